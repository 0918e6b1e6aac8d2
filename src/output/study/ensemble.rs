//! An ensemble: its runs, their bands and fan charts, and the spread of its figures.

use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{KEY_FIGURES, Present, STOCKS, axis, column, over_time, titled};
use crate::analysis::Bound;
use crate::machine::parallel;
use crate::output::board::Board;
use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::output::report::Section;
use crate::output::run::{self, convergence};
use crate::output::text::{GERMAN, TextTable};
use crate::output::words::{self, Text, say};
use crate::record::{Column, Unit};
use crate::study::course::Course;
use crate::study::ensemble::{Ensemble, LimitRisk, by_quarter};
use crate::study::statistics::Sample;
use crate::study::{Digest, StudyResult};

pub(super) const FILES: &[&str] =
    &["runs.parquet", "bands", "outcomes", "charts/fan-waiting-time.svg", "charts/fan-stocks.svg"];

const QUANTILES: [(&str, f64); 7] = [
    ("min", 0.0),
    ("q05", 0.05),
    ("q25", 0.25),
    ("q50", 0.5),
    ("q75", 0.75),
    ("q95", 0.95),
    ("max", 1.0),
];

/// Something that is told of each run.
struct Figure {
    name: &'static str,
    german: &'static str,
    unit: Unit,
    about: Text,
    of: fn(&Digest) -> Option<f64>,
}

fn steady_from(run: &Digest) -> Option<f64> {
    run.steady_from.map(f64::from)
}

fn longest_wait(run: &Digest) -> Option<f64> {
    Some(run.longest_wait?.value)
}

#[rustfmt::skip]
fn figures() -> [Figure; 11] {
    use Unit::{Money, Number, Quarters};
    let figure = |name, german, unit, about, of: fn(&Digest) -> Option<f64>| Figure { name, german, unit, about, of };
    [
        figure("steady_from", "Beharrungszustand ab", Quarters, say!("outcomes-steady-from"), steady_from),
        figure("longest_wait", "längste Wartezeit", Quarters, say!("outcomes-longest-wait"), longest_wait),
        figure("final_wait", "Wartezeit am Ende", Quarters, say!("outcomes-final-wait"), Digest::final_wait),
        figure("funding_gap", "Finanzierungslücke", Money, say!("outcomes-funding-gap"), |run| Some(run.deepest_gap())),
        figure("mean_structure", "mittlere Struktur", Number, say!("outcomes-mean-structure"), |run| run.mean_structure),
        figure("structure_of_means", "Struktur der Mittel", Number, say!("outcomes-structure-of-means"), |run| run.structure_of_means),
        figure("damping", "Dämpfung", Number, say!("outcomes-damping"), |run| run.damping),
        figure("lag", "Nachlauf", Quarters, say!("outcomes-lag"), |run| run.lag),
        figure("longest_delay", "längste Verzögerung", Quarters, say!("outcomes-longest-delay"), |run| Some(run.longest_delay?.value)),
        figure("lowest_pool", "tiefste Zuteilungsmasse", Money, say!("outcomes-lowest-pool"), |run| Some(run.lowest_pool?.value)),
        figure("lowest_equity", "tiefstes Eigenkapital", Money, say!("cases-lowest-equity"), |run| Some(run.lowest_equity?.value)),
    ]
}

impl Present for Ensemble {
    fn sheets(&self, study: &StudyResult) -> Vec<Sheet> {
        let runs = || (1..=study.runs).zip(self.runs.iter().cycle());
        let numbered = Sheet::new("outcomes").integers("run", "", runs().map(|(run, _)| Some(run)));
        let outcomes =
            figures().into_iter().fold(numbered, |sheet, Figure { name, unit, about, of, .. }| {
                sheet.numbers(name, unit, about, runs().map(|(_, run)| of(&run.digest)))
            });
        vec![Sheet::new("runs").with_runs(&study.scenario, runs()), bands(self, study), outcomes]
    }

    fn summary(&self, study: &StudyResult) -> Value {
        let mut ensemble = json!({ "identical": self.are_all_alike() });
        for Figure { name, of: figure, .. } in figures() {
            let statistics = statistics(&self.spread(figure), study);
            ensemble[name] = statistic_names().zip(statistics).collect();
            ensemble[name]["runs"] = count(&self.spread(figure), study).into();
        }
        ensemble["limits"] = json!(LimitRisk::all(&study.scenario, &self.runs));
        ensemble["contract_quarters"] = study.contract_quarters.into();
        ensemble["settles_from"] = self.first.transition().settles_from.into();
        json!({ "ensemble": ensemble, "outlook": as_board(self, study, |board| board.summary()) })
    }

    fn findings(&self, study: &StudyResult) -> Vec<Text> {
        if let Some(findings) = as_board(self, study, |board| board.findings()) {
            return findings;
        }
        let mut findings = long_run(self).unwrap_or_else(|| convergence(self, study));
        let ended = self.spread(|run| run.ran_away.map(f64::from));
        if let Some(earliest) = ended.quantile(0.0) {
            let at = words::quarter(study.scenario.calendar, earliest as u32);
            findings.insert(
                0,
                say!("ensemble-ran-away", ended = count(&ended, study), runs = study.runs, at = at),
            );
        }
        findings.extend(convergence::settling(&self.first));
        findings.extend(self.spread(Digest::final_wait).mean().map(|mean| {
            say!(
                "ensemble-final-wait",
                mean = words::fixed(mean.value, 2),
                se = mean.se.map(|se| words::trimmed(se, 2)),
                exact = self.runs[0].digest.steady_wait().map(|exact| words::fixed(exact, 2)),
            )
        }));
        findings.extend(
            LimitRisk::all(&study.scenario, &self.runs).iter().map(|risk| chance(risk, study)),
        );
        if self.runs.len() > 1 && self.are_all_alike() {
            findings.push(say!("ensemble-alike"));
        }
        findings.push(say!("ensemble-tables"));
        findings
    }

    fn overview(&self, study: &StudyResult) -> TextTable {
        let mut table = TextTable::new([
            say!("run-figure"),
            say!("ensemble-runs"),
            say!("run-mean"),
            say!("ensemble-se"),
            "5 %".into(),
            say!("ensemble-median"),
            "95 %".into(),
        ]);
        for Figure { name, german, unit, of, .. } in figures() {
            let sample = self.spread(of);
            let [mean, se, _, low, _, median, _, high, _] = statistics(&sample, study);
            let mut cells = [mean, se, low, median, high].map(|value| words::figure(value, unit));
            let calendar = study.scenario.calendar;
            if name == "steady_from" && calendar.is_dated() {
                let date = |at: Option<f64>| {
                    words::or_none(at.map(|at| words::quarter_label(calendar, at.ceil() as u32)))
                };
                cells = [date(mean), words::figure(se, unit), date(low), date(median), date(high)];
            }
            if sample.count() > 0 {
                let runs = words::fixed(count(&sample, study).into(), 0);
                table.row([words::both(name, german), runs].into_iter().chain(cells));
            }
        }
        table
    }

    fn overviews(&self, study: &StudyResult) -> Vec<TextTable> {
        as_board(self, study, |board| board.overviews())
            .unwrap_or_else(|| vec![self.overview(study)])
    }

    fn caption(&self, study: &StudyResult) -> Text {
        as_board(self, study, |board| board.screen_caption())
            .unwrap_or_else(|| say!("ensemble-caption"))
    }

    fn is_for_a_board(&self) -> bool {
        !run::is_about_convergence(&self.first)
    }

    fn charts(&self, study: &StudyResult) -> Vec<Chart> {
        let mut charts = run::report::left_out(&self.first);
        if self.is_for_a_board() {
            charts.extend(
                run::report::stocks(&self.first).into_iter().chain([self.main_chart(study)]),
            );
        }
        charts
    }

    fn main_chart(&self, study: &StudyResult) -> Chart {
        let steady = (1..=study.scenario.horizon)
            .map(|quarter| self.first.targets.state(quarter).ok()?.row.get("waiting_time"));
        let steady = Series::line(say!("series-steady"), over_time(steady)).reference();
        let panel = fan(self, column("waiting_time"), Axis::new(say!("axis-wait")))
            .with_all(run::is_about_convergence(&self.first).then_some(steady));
        Chart::new("fan-waiting-time", say!("ensemble-chart-wait"), [panel])
    }

    fn headlines(&self, study: &StudyResult) -> Vec<[Text; 3]> {
        if let Some(headlines) = as_board(self, study, |board| board.headlines()) {
            return headlines;
        }
        let headline =
            |label, sample: Sample, shown: &dyn Fn(f64) -> Text, end: &dyn Fn(f64) -> Text| {
                let range = sample.quantile(0.05).zip(sample.quantile(0.95));
                let range = range.map(|(low, high)| {
                    say!("ensemble-most-runs", range = words::range(end(low), end(high)))
                });
                [label, words::or_none(sample.quantile(0.5).map(shown)), range.unwrap_or_default()]
            };
        let calendar = study.scenario.calendar;
        let quarter = |quarter: f64| words::quarter(calendar, quarter.ceil() as u32);
        let label = |quarter: f64| words::quarter_label(calendar, quarter.ceil() as u32);
        vec![
            [
                say!("ensemble-runs").capitalised(),
                words::fixed(study.runs.into(), 0),
                say!("ensemble-medians"),
            ],
            headline(say!("run-steady-from"), self.spread(steady_from), &quarter, &label),
            headline(
                say!("run-longest"),
                self.spread(longest_wait),
                &words::quarters,
                &words::readable,
            ),
            headline(
                say!("run-final-wait"),
                self.spread(Digest::final_wait),
                &words::quarters,
                &words::readable,
            ),
        ]
    }

    fn sections(&self, study: &StudyResult) -> Vec<Section> {
        let spread = || Section::new(say!("ensemble-all")).chart(stocks(self));
        if let Some(sections) = as_board(self, study, |board| {
            run::report::for_a_board(&self.first, board, Some(spread()))
        }) {
            return sections;
        }
        let all = Section::new(say!("ensemble-all"))
            .chart(self.main_chart(study))
            .table(self.overview(study))
            .note(self.caption(study))
            .chart(stocks(self))
            .text(say!("ensemble-beside"))
            .table(beside_theory(self, study));
        let first = Section::new(say!("ensemble-first")).text(say!("ensemble-first-text"));
        let first = run::findings::all(&self.first).into_iter().fold(first, Section::text);
        [all, first].into_iter().chain(run::report::sections(&self.first)).collect()
    }
}

/// Reads the runs as a board would; `None` where the question is convergence.
fn as_board<T>(
    ensemble: &Ensemble,
    study: &StudyResult,
    read: impl FnOnce(&Board) -> T,
) -> Option<T> {
    let course = ensemble
        .is_for_a_board()
        .then(|| Course::new(&study.scenario, ensemble.runs.clone(), 1))?;
    Some(read(&Board::new(&study.scenario, &course)))
}

/// Fans of the stocks and the delay, and of the standby funds, the market and the books where there are any.
fn stocks(ensemble: &Ensemble) -> Chart {
    let scenario = &ensemble.first.scenario;
    let optional = [
        scenario.allocation.standby.map(|_| "standby"),
        scenario.market.as_ref().map(|_| "market_rate"),
        scenario.society.map(|_| "equity"),
    ];
    let names = STOCKS.into_iter().chain(["delay"]).chain(optional.into_iter().flatten());
    let panels = names
        .map(column)
        .map(|column| fan(ensemble, column, axis(column).including(0.0)).title(titled(column)));
    Chart::new("fan-stocks", say!("ensemble-chart-stocks"), panels)
}

fn chance(risk: &LimitRisk, study: &StudyResult) -> Text {
    let interval = risk.chance_low.zip(risk.chance_high);
    say!(
        "ensemble-risk",
        column = words::column(column(risk.column)),
        above = risk.bound == Bound::Max,
        limit = run::findings::limit_value(risk.column, risk.limit),
        chance = words::percent(risk.chance),
        interval =
            interval.map(|(low, high)| words::range(words::percent(low), words::percent(high))),
        first = risk.first_quarter.map(|quarter| words::quarter(study.scenario.calendar, quarter)),
        stalled = risk.stalled,
    )
}

/// Under noise or a cycle the collective does not come to rest, so it is its means that count.
fn long_run(ensemble: &Ensemble) -> Option<Vec<Text>> {
    let first = ensemble.first.long_run()?;
    let mean = |figure: fn(&Digest) -> Option<f64>| Some(ensemble.spread(figure).mean()?.value);
    let structure = say!(
        "ensemble-long-run",
        mean = convergence::structure(&first, mean(|run| run.mean_structure)?),
        steady = words::significant(first.steady_structure, 4),
        of_means = convergence::structure(&first, mean(|run| run.structure_of_means)?),
    );
    let caveat = (!first.settled).then(|| say!("ensemble-unsettled"));
    let cycle = mean(|run| run.damping).zip(ensemble.spread(|run| run.lag).quantile(0.5));
    let cycle = cycle.map(|(damping, lag)| {
        say!("ensemble-cycle", damping = words::percent(damping), lag = words::quarters(lag))
    });
    Some([Some(structure), caveat, cycle].into_iter().flatten().collect())
}

fn convergence(ensemble: &Ensemble, study: &StudyResult) -> Vec<Text> {
    let steady = ensemble.spread(steady_from);
    let (reached, runs) = (count(&steady, study), study.runs);
    let of_first = convergence::verdict(&ensemble.first);
    if runs == 1 {
        return vec![of_first];
    }
    let who = say!("ensemble-who", all = reached == runs, reached = reached, runs = runs);
    let when = |quarter: f64| words::quarter(study.scenario.calendar, quarter.ceil() as u32);
    match [0.0, 0.5, 1.0].map(|share| steady.quantile(share)) {
        [_, _, Some(1.0)] => vec![say!("ensemble-steady", who = who)],
        [Some(first), _, Some(last)] if first == last => {
            vec![say!("ensemble-converge-alike", who = who, from = when(first))]
        }
        [Some(first), Some(median), Some(last)] => {
            vec![say!(
                "ensemble-converge",
                who = who,
                first = when(first),
                last = when(last),
                median = when(median)
            )]
        }
        _ => {
            vec![say!("ensemble-none", runs = runs), say!("ensemble-of-first", finding = of_first)]
        }
    }
}

/// One run may stand for all.
fn count(sample: &Sample, study: &StudyResult) -> u32 {
    sample.count() as u32 * if study.repeats { study.runs } else { 1 }
}

fn statistic_names() -> impl Iterator<Item = &'static str> {
    ["mean", "se"].into_iter().chain(QUANTILES.map(|(name, _)| name))
}

/// In the order of [`statistic_names`].
fn statistics(sample: &Sample, study: &StudyResult) -> [Option<f64>; 9] {
    let mean = sample.mean();
    std::array::from_fn(|index| match index {
        0 => Some(mean?.value),
        1 => mean?.se.or(study.repeats.then_some(0.0)),
        _ => sample.quantile(QUANTILES[index - 2].1),
    })
}

fn bands(ensemble: &Ensemble, study: &StudyResult) -> Sheet {
    let of_column = |column: &Column| -> Vec<_> {
        let quarters = (1..).zip(by_quarter(&ensemble.runs, column.name));
        quarters
            .map(|(q, sample)| (column.name, q, count(&sample, study), statistics(&sample, study)))
            .collect()
    };
    let columns = parallel::map(super::sheet::columns(&study.scenario), of_column);
    let rows: Vec<_> = columns.into_iter().flatten().collect();
    let keys = Sheet::new("bands")
        .texts("column", say!("bands-column"), rows.iter().map(|row| Some(row.0)))
        .integers("quarter", "", rows.iter().map(|row| Some(row.1)))
        .integers("runs", say!("bands-runs"), rows.iter().map(|row| Some(row.2)));
    statistic_names().enumerate().fold(keys, |sheet, (index, name)| {
        let about = match index {
            0 => say!("bands-mean"),
            1 => say!("bands-se"),
            _ => say!("bands-quantile", share = words::percent(QUANTILES[index - 2].1)),
        };
        sheet.numbers(name, Unit::Number, &about, rows.iter().map(|row| row.3[index]))
    })
}

fn fan(ensemble: &Ensemble, column: &Column, y: Axis) -> Panel {
    let samples = by_quarter(&ensemble.runs, column.name);
    let band = |share: f64| {
        let name = say!("ensemble-share", share = words::percent(1.0 - 2.0 * share));
        let ends =
            |sample: &Sample| [share, 1.0 - share].map(|q| sample.quantile(q).unwrap_or(f64::NAN));
        Series::band(
            name,
            over_time(samples.iter().map(ends)).map(|(x, [low, high])| [x, low, high]),
        )
    };
    let means = samples.iter().map(|sample| Some(sample.mean()?.value));
    let drawn =
        samples.iter().flat_map(|sample| [0.05, 0.95].map(|q| sample.quantile(q))).flatten();
    Panel::new(Axis::time(ensemble.first.scenario.calendar), y)
        .with(band(0.05).color(Color::SKY).opacity(0.3))
        .with(band(0.25).opacity(0.35))
        .with(Series::line(say!("run-mean"), over_time(means)).width(1.3))
        .with_all(super::limit_lines(&ensemble.first.scenario, column, drawn))
}

fn beside_theory(ensemble: &Ensemble, study: &StudyResult) -> TextTable {
    let state = ensemble.first.comparison().steady_state.as_ref().ok();
    let mut table = TextTable::new([
        say!("run-figure"),
        GERMAN.into(),
        say!("run-mean"),
        say!("ensemble-se"),
        say!("run-analytic"),
    ]);
    for column in KEY_FIGURES.map(column) {
        let [mean, se, ..] = statistics(&ensemble.spread(|run| run.last(column.name)), study);
        let exact = state.and_then(|state| column.value(&state.row));
        let cells = [mean, se, exact].map(|value| words::figure(value, column.unit));
        table.row([column.name.into(), column.german.into()].into_iter().chain(cells));
    }
    table
}
