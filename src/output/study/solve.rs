//! The answer of `solve`: its sentences, its table of trials, its chart and its report.

use std::path::Path;

use polars::prelude::DataFrame;
use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{axis, command, engine_name, horizon, laid_over, names, titled};
use crate::Result;
use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::output::report::{Page, Section};
use crate::output::words::{self, Language, Text, say};
use crate::output::{Destination, Results};
use crate::record::Unit;
use crate::scenario::Group;
use crate::study::{Answer, Met, Solution, Subject, Trial, giving_way};

/// The tables and other files of a solution.
pub(crate) fn file_names() -> Vec<&'static str> {
    [&["solve", "charts/solve.svg"], &Destination::REPORT[..]].concat()
}

impl Solution {
    /// A row for each value tried, from FROM to TO.
    pub fn trials(&self) -> Result<DataFrame> {
        self.sheet().frame()
    }

    /// The content of `summary.json`.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("halved-new-business", &[])?;
    /// let vary = "shocks.1.new_business_factor=1..0.9:5";
    /// let solution = bauspar::solve(&scenario, bauspar::Engine::Cohorts, vary, "waiting_time > 99")?;
    /// assert_eq!(solution.summary()["outcome"], "never");
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn summary(&self) -> Value {
        let search = &self.search;
        let (range, hit, miss) = (&search.span.range, self.hit(), self.miss());
        let findings = json!({
            "engine": search.engine,
            "key": search.span.key,
            "from": range.from,
            "to": range.to,
            "unit": range.unit.trim(),
            "until": search.condition.text,
            "outcome": self.answer,
            "value": self.value(),
            "setting": hit.map(|hit| format!("{}={}", search.span.key, range.write(hit.number))),
            "quarter": hit.and_then(|hit| hit.quarter()),
            "stalled": hit.map(|hit| matches!(hit.met(), Some(Met::Stalled(_)))),
            "last_not_met": miss.map(|miss| miss.number),
            "not_met_again": self.relapse().map(|trial| trial.number),
            "scanned": search.scan.len(),
            "trials": self.trials.len(),
            "invalid_trials": self.trials.iter().filter(|trial| trial.seen.is_err()).count(),
            "open_trials": self.trials.iter().filter(|trial| self.is_open(trial)).count(),
            "findings": self.findings(),
            "accounts": self.accounts(),
            "warnings": search.scenario.warnings,
            "rescaled": self.rescaled().iter().map(|group| &*group.name).collect::<Value>(),
        });
        crate::output::summary("solve", &search.scenario, findings)
    }

    /// The outcome in plain sentences, the answer first.
    pub fn findings(&self) -> Vec<String> {
        self.findings_in(Language::English)
    }

    /// [`Self::findings`] in another language.
    pub fn findings_in(&self, language: Language) -> Vec<String> {
        words::worded(&self.sentences(), language)
    }

    pub(crate) fn sentences(&self) -> Vec<Text> {
        let search = &self.search;
        let mut findings = vec![self.verdict()];
        findings.extend(self.hit().and_then(|hit| match hit.met()? {
            Met::Stalled(_) => Some(say!("solve-stall", setting = self.setting(hit.number))),
            Met::Endlessly => Some(say!("solve-endless", grows = hit.extreme().is_some())),
            Met::Shown(_) | Met::ByTheFigure => None,
        }));
        findings.extend(self.open_trials().next().map(|trial| {
            let (count, value) = (self.open_trials().count(), self.written(trial.number));
            say!("solve-blank", count = count, value = value, column = self.subject())
        }));
        findings.extend(self.miss().map(|miss| match &miss.seen {
            Ok(_) => say!("solve-miss", value = self.written(miss.number)),
            Err(_) => say!("solve-miss-invalid", value = self.written(miss.number)),
        }));
        findings.extend(
            self.relapse().map(|trial| say!("solve-relapse", value = self.written(trial.number))),
        );
        // Where runs cannot tell, that they have no value has been said.
        let has_more = self.nearest().is_some() || self.open_trials().next().is_none();
        findings.extend((self.answer == Answer::Never && has_more).then(|| self.nearest_miss()));
        findings.extend(search.case().map(laid_over));
        findings.extend(names::rescaled(&self.rescaled()));
        let before = self.trials.iter().take_while(|trial| !trial.is_met());
        let mut ended = before
            .filter(|trial| trial.seen.as_ref().is_ok_and(|seen| seen.digest.ran_away.is_some()));
        findings.extend(ended.next().map(|trial| {
            say!("solve-ran-away", count = 1 + ended.count(), value = self.written(trial.number))
        }));
        findings.extend(
            search
                .has_chance()
                .then(|| say!("solve-chance", seed = search.scenario.seed.to_string())),
        );
        let mut invalid =
            self.trials.iter().filter_map(|t| Some((t.number, t.seen.as_ref().err()?)));
        findings.extend(invalid.next().map(|(number, reason)| {
            say!(
                "solve-invalid",
                count = 1 + invalid.count(),
                value = self.written(number),
                reason = &**reason
            )
        }));
        let (range, count) = (&search.span.range, search.scan.len());
        let step = (range.to - range.from).abs() / (count.max(2) - 1) as f64;
        findings.push(if range.grain.is_some_and(|grain| step <= grain) {
            say!("solve-scan-all", count = count)
        } else {
            say!(
                "solve-scan",
                count = count,
                step = words::readable(step) + words::unit(&range.unit)
            )
        });
        findings
    }

    /// The column's extreme over the range, as SVG.
    pub fn to_svg(&self) -> Result<String> {
        self.to_svg_in(Language::English)
    }

    /// [`Self::to_svg`] in another language.
    pub fn to_svg_in(&self, language: Language) -> Result<String> {
        self.chart().svg(language)
    }

    /// The report, as one HTML page that needs no other file.
    pub fn to_html(&self) -> Result<String> {
        self.to_html_in(Language::English)
    }

    /// [`Self::to_html`] in another language.
    pub fn to_html_in(&self, language: Language) -> Result<String> {
        self.page().html(language)
    }

    /// Writes what `bauspar solve --out FOLDER` writes.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.save_with(folder, &crate::SaveOptions::default()).map(drop)
    }

    pub(crate) fn results(&self) -> Result<Results<'_>> {
        Ok(Results {
            tables: vec![self.sheet().table()?],
            summary: Some(self.summary()),
            scenario: Some(&self.search.scenario),
            report: Some(self.page()),
            ..Results::default()
        })
    }

    pub(crate) fn subtitle(&self) -> Text {
        let scenario = &self.search.scenario;
        let tried = say!("solve-tried", count = self.trials.len());
        words::join([engine_name(self.search.engine, scenario), horizon(scenario), tried], ", ")
    }

    fn written(&self, number: f64) -> Text {
        words::value(&self.search.span.range.write(number))
    }

    fn setting(&self, number: f64) -> Text {
        names::key(&self.search.span.key) + " = " + self.written(number)
    }

    fn rescaled(&self) -> Vec<&Group> {
        giving_way(&self.search.scenario, [&*self.search.span.key])
    }

    /// A figure of the whole run has no quarter.
    fn when(&self, quarter: Option<u32>) -> Option<Text> {
        quarter.map(|quarter| words::quarter(self.search.scenario.calendar, quarter))
    }

    fn verdict(&self) -> Text {
        let (span, until) = (&self.search.span, &self.search.condition.text);
        let [from, to] = [span.range.from, span.range.to].map(|end| self.written(end));
        let key = names::key(&span.key);
        let hit = self.hit().map(|hit| (self.setting(hit.number), self.when(hit.quarter())));
        match (self.answer, hit) {
            (Answer::Never, _) if self.open_trials().next().is_some() => {
                say!("solve-undecided", until = until, key = key, from = from, to = to)
            }
            (Answer::Never, _) | (_, None) => {
                say!("solve-never", until = until, key = key, from = from, to = to)
            }
            (Answer::Always, _) => {
                say!("solve-always", until = until, key = key, from = from, to = to)
            }
            (Answer::AtStart, Some((setting, at))) => {
                say!("solve-at-start", until = until, setting = setting, at = at)
            }
            (Answer::Found, Some((setting, at))) => {
                say!("solve-found", until = until, setting = setting, at = at)
            }
        }
    }

    /// The runs before the hit that cannot tell.
    fn open_trials(&self) -> impl Iterator<Item = &Trial> {
        self.trials.iter().take_while(|trial| !trial.is_met()).filter(|trial| self.is_open(trial))
    }

    fn subject(&self) -> Text {
        match self.search.condition.subject {
            Subject::Column(column) => words::column(column),
            Subject::Figure(figure) => words::both(figure.name, names::figure(figure.name)),
        }
    }

    fn nearest_miss(&self) -> Text {
        let (subject, column) = (self.search.condition.subject, self.subject());
        match self.nearest() {
            // A run without an overshoot that is not left open has failed by its lower bound.
            None if matches!(subject, Subject::Figure(figure) if figure.name == "overshoot") => {
                say!("solve-past", column = column)
            }
            None => say!("solve-no-value", column = column),
            Some(trial) => say!(
                "solve-nearest",
                setting = self.setting(trial.number),
                column = column,
                value = words::figure(trial.extreme(), subject.unit()),
                at = self.when(trial.extreme_quarter()),
            ),
        }
    }

    fn sheet(&self) -> Sheet {
        let trials = || self.trials.iter();
        let unit = self.search.condition.subject.unit();
        Sheet::new("solve")
            .numbers(
                "value",
                Unit::Number,
                say!("solve-about-value"),
                trials().map(|t| Some(t.number)),
            )
            .integers("first_quarter", say!("solve-about-first"), trials().map(|t| t.quarter()))
            .numbers("extreme", unit, say!("solve-about-extreme"), trials().map(|t| t.extreme()))
            .integers(
                "extreme_quarter",
                say!("solve-about-quarter"),
                trials().map(|t| t.extreme_quarter()),
            )
            .texts(
                "error",
                say!("solve-about-error"),
                trials().map(|t| t.seen.as_ref().err().map(|e| &**e)),
            )
            .flags(
                "met",
                say!("solve-about-met"),
                trials().map(|t| (t.seen.is_ok() && !self.is_open(t)).then(|| t.is_met())),
            )
    }

    fn chart(&self) -> Chart {
        let (span, condition) = (&self.search.span, &self.search.condition);
        let x = match span.range.unit.trim() {
            "" => names::key(&span.key),
            unit => names::key(&span.key) + " (" + words::unit(unit) + ")",
        };
        let lowest = condition.margin(condition.threshold + 1.0) < 0.0;
        let (title, y) = match condition.subject {
            Subject::Column(column) => {
                (say!("solve-chart", lowest = lowest, column = titled(column)), axis(column))
            }
            Subject::Figure(figure) => {
                (names::meaning(figure.name), names::axis(figure.name, figure.unit))
            }
        };
        let shown = |trial: &Trial| trial.extreme().filter(|_| trial.met() != Some(Met::Endlessly));
        let points = self.trials.iter().map(|trial| (trial.number, shown(trial)));
        let panel = Panel::new(Axis::new(x), y)
            .with(Series::line(say!("solve-series-tried"), points).marked())
            .with(
                Series::level(say!("solve-series-threshold"), condition.threshold)
                    .color(Color::RED),
            )
            .with_all(self.value().map(|value| Series::mark(say!("solve-series-met"), value)));
        Chart::new("solve", title, [panel])
    }

    fn page(&self) -> Page {
        let search = &self.search;
        let options = [("vary", search.vary.clone()), ("until", search.condition.text.clone())];
        Page {
            findings: self.sentences(),
            sections: vec![Section::new(say!("solve-response")).chart(self.chart())],
            accounts: Some(self.accounts()),
            ..Page::new(
                &search.scenario,
                self.subtitle(),
                command("solve", search.engine, &options),
            )
        }
    }
}
