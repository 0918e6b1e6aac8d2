//! What a back-test shows, in sentences.

use crate::output::words::{self, Text, say};
use crate::sorting::Sorting;
use crate::study::fit::{Backtest, Compared, Errors, Point};

/// More columns than this are not named one by one.
const MOST_NAMED: usize = 6;
/// A smaller error is too small for its sign to matter.
const NOTABLE: f64 = 0.02;

impl Backtest {
    /// The answer first.
    pub(crate) fn sentences(&self) -> Vec<Text> {
        let unproven = self.holds_out().then(|| say!("backtest-only-if"));
        self.verdict(false).into_iter().chain(unproven).chain(self.remarks()).collect()
    }

    /// How far off the model is, on the periods held out before the others. To beat the forecast
    /// that nothing changes is no feat in periods that the model `was_fitted` to.
    pub(super) fn verdict(&self, was_fitted: bool) -> Vec<Text> {
        let (earlier, later) = (self.accuracy(false), self.accuracy(true));
        let sentences = match self.holds_out() {
            true => [self.contest(), later, earlier],
            false => [earlier, self.contest().filter(|_| !was_fitted), None],
        };
        let sentences: Vec<_> = sentences.into_iter().flatten().collect();
        if sentences.is_empty() { vec![say!("backtest-nothing")] } else { sentences }
    }

    fn accuracy(&self, held_out: bool) -> Option<Text> {
        let error = |errors: Errors| if held_out { errors.held_out } else { errors.fitted };
        let mut errors: Vec<_> =
            self.columns.iter().filter_map(|c| Some((c.column, error(c.errors())?))).collect();
        let span = self.span(|point| point.held_out == held_out);
        let worded = |&(column, error): &(_, f64)| {
            say!("backtest-off-in", error = shown(error), column = words::column(column))
        };
        if errors.len() <= MOST_NAMED {
            let list = words::list(errors.iter().map(worded));
            return (!errors.is_empty()).then(|| say!("backtest-off", span = span, errors = list));
        }
        errors.order_by(|a, b| a.1.total_cmp(&b.1));
        let (middle, worst) =
            (shown(errors[errors.len() / 2].1), worded(&errors[errors.len() - 1]));
        Some(say!(
            "backtest-off-many",
            span = span,
            columns = errors.len(),
            middle = middle,
            worst = worst
        ))
    }

    /// The model against the forecast that nothing changes.
    fn contest(&self) -> Option<Text> {
        let outcomes: Vec<_> =
            self.columns.iter().filter_map(|c| Some((c, c.errors().beats_naive?))).collect();
        let lost: Vec<&Compared> =
            outcomes.iter().filter(|(_, won)| !won).map(|(c, _)| *c).collect();
        let (all, won) = (outcomes.len(), outcomes.len() - lost.len());
        let (span, held) = (self.span(|point| point.naive.is_some()), self.holds_out());
        Some(match (all, won) {
            (0, _) => return None,
            (_, 0) => say!("backtest-beats-none", span = span, held = held, columns = all),
            _ if won == all => say!("backtest-beats-all", span = span, held = held, columns = all),
            _ => say!(
                "backtest-beats-some",
                span = span,
                held = held,
                columns = all,
                won = won,
                lost = named(&lost)
            ),
        })
    }

    /// What else a reader should know.
    pub(super) fn remarks(&self) -> Vec<Text> {
        let mut remarks = Vec::new();
        for compared in &self.columns {
            remarks.extend(compared.suspect_scale().map(|scale| {
                say!(
                    "backtest-scale",
                    column = words::column(compared.column),
                    factor = scale,
                    percent = scale < 1.0
                )
            }));
        }
        let holds_out = self.holds_out();
        let having = |test: &dyn Fn(&Compared) -> bool| {
            let found: Vec<_> = self.columns.iter().filter(|compared| test(compared)).collect();
            (!found.is_empty()).then(|| named(&found))
        };
        for (high, sign) in [(true, 1.0), (false, -1.0)] {
            let leans = |compared: &Compared| {
                let points = compared.points.iter().filter(|point| point.held_out == holds_out);
                let errors: Vec<f64> =
                    points.filter_map(Point::error).map(|error| sign * error).collect();
                errors.len() > 2
                    && errors.iter().all(|&error| error > 0.0)
                    && errors.iter().sum::<f64>() > NOTABLE * errors.len() as f64
            };
            let said =
                |columns| say!("backtest-leans", columns = columns, high = high, held = holds_out);
            remarks.extend(having(&leans).map(said));
        }
        let count = |test: fn(&Point) -> bool| {
            let columns = having(&|compared| compared.points.iter().any(test))?;
            Some((self.points().filter(|point| test(point)).count(), columns))
        };
        let zeros = count(|point| point.actual == 0.0);
        remarks.extend(
            zeros.map(|(count, columns)| say!("backtest-zeros", count = count, columns = columns)),
        );
        let lacking = count(|point| point.model.is_none() && point.actual != 0.0);
        remarks
            .extend(lacking.map(|(count, columns)| {
                say!("backtest-lacking", count = count, columns = columns)
            }));
        remarks.extend(self.question.scenario.has_noise().then(|| say!("backtest-noise")));
        let foreign = &self.question.history.foreign;
        if !foreign.is_empty() {
            let titles = at_most(foreign.iter().map(Text::from).collect());
            remarks.push(say!("backtest-foreign", count = foreign.len(), columns = titles));
        }
        remarks
    }

    /// Whether the period that ends with this quarter is a year of the calendar.
    pub(super) fn is_year(&self, quarter: u32) -> bool {
        self.question.history.length == 4 && self.question.scenario.calendar.ends_year(quarter)
    }

    /// The period that ends with this quarter.
    pub(super) fn period(&self, quarter: u32) -> Text {
        let calendar = self.question.scenario.calendar;
        match self.is_year(quarter) {
            true => words::year_label(calendar, quarter),
            false => words::quarter_label(calendar, quarter),
        }
    }

    /// From the first to the last period of these points: `1997 to 2015`, `quarters 1 to 8`.
    pub(super) fn span(&self, chosen: impl Fn(&Point) -> bool) -> Text {
        let quarters = self.points().filter(|point| chosen(point)).map(|point| point.quarter);
        let Some((from, to)) = quarters.fold(None, |ends: Option<(u32, u32)>, quarter| {
            Some(ends.map_or((quarter, quarter), |(from, to)| (from.min(quarter), to.max(quarter))))
        }) else {
            return Text::default();
        };
        let kind = match self.question.scenario.calendar.is_dated() {
            true => "dated",
            false if self.is_year(to) => "years",
            false => "quarters",
        };
        match from == to {
            true => say!("backtest-single", kind = kind, at = self.period(to)),
            false => {
                say!("backtest-span", kind = kind, from = self.period(from), to = self.period(to))
            }
        }
    }
}

/// Rounding is no error worth three digits.
fn shown(error: f64) -> Text {
    words::percent(if error < 5e-7 { 0.0 } else { error })
}

fn named(columns: &[&Compared]) -> Text {
    at_most(columns.iter().map(|compared| words::column(compared.column)).collect())
}

fn at_most(mut names: Vec<Text>) -> Text {
    if names.len() > MOST_NAMED + 1 {
        let more = names.split_off(MOST_NAMED).len();
        names.push(say!("backtest-more", count = more));
    }
    words::list(names)
}
