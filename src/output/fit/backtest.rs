//! A back-test's table, summary and report.

use std::path::Path;

use polars::prelude::DataFrame;
use serde_json::{Map, Value, json};

use crate::output::report::{Page, Section};
use crate::output::study::sheet::Sheet;
use crate::output::text::{TextTable, shell_word};
use crate::output::words::{self, Text, say};
use crate::output::{Destination, Results, SaveOptions, Saved};
use crate::record::Unit;
use crate::sorting::Sorting;
use crate::study::fit::{Backtest, Compared};
use crate::{Engine, Language, Result};

/// A longer list of values is left to the table's file.
const MOST_ROWS_SHOWN: usize = 250;

/// The tables and other files of a back-test.
pub(crate) fn file_names() -> Vec<&'static str> {
    [&["backtest", "charts/backtest.svg", "charts/errors.svg"], &Destination::REPORT[..]].concat()
}

impl Backtest {
    /// A row for each period and column that is compared. `docs/fitting.md` explains the columns.
    pub fn table(&self) -> Result<DataFrame> {
        self.sheet().frame()
    }

    /// [`Self::table`] with the name of its file.
    pub fn tables(&self) -> Result<Vec<(&'static str, DataFrame)>> {
        Ok(vec![("backtest", self.table()?)])
    }

    /// The content of `summary.json`.
    pub fn summary(&self) -> Value {
        crate::output::summary("backtest", &self.question.scenario, self.json(self.sentences()))
    }

    /// The outcome in plain sentences, the answer first.
    pub fn findings(&self) -> Vec<String> {
        self.findings_in(Language::English)
    }

    /// [`Self::findings`] in a language.
    pub fn findings_in(&self, language: Language) -> Vec<String> {
        words::worded(&self.sentences(), language)
    }

    /// The model beside the history, as SVG.
    pub fn to_svg(&self) -> Result<String> {
        self.to_svg_in(Language::English)
    }

    /// [`Self::to_svg`] in a language.
    pub fn to_svg_in(&self, language: Language) -> Result<String> {
        self.chart().svg(language)
    }

    /// The report, as one HTML page that needs no other file.
    pub fn to_html(&self) -> Result<String> {
        self.to_html_in(Language::English)
    }

    /// [`Self::to_html`] in a language.
    pub fn to_html_in(&self, language: Language) -> Result<String> {
        self.page().html(language)
    }

    /// Writes what `bauspar backtest --out FOLDER` writes.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.save_with(folder, &SaveOptions::default()).map(drop)
    }

    /// [`Self::save`] with options, as [`Run::save_with`](crate::Run::save_with).
    pub fn save_with(&self, folder: impl AsRef<Path>, options: &SaveOptions) -> Result<Saved> {
        Destination::open_with(
            folder.as_ref(),
            &self.question.scenario,
            "backtest",
            options,
            &file_names(),
        )?
        .save(&self.results()?)
    }

    pub(crate) fn results(&self) -> Result<Results<'_>> {
        Ok(Results {
            tables: vec![self.sheet().table()?],
            summary: Some(self.summary()),
            scenario: Some(&self.question.scenario),
            report: Some(self.page()),
            ..Results::default()
        })
    }

    /// The keys of `summary.json` that a fit has too.
    pub(super) fn json(&self, findings: Vec<Text>) -> Value {
        let (question, history) = (&self.question, &self.question.history);
        let errors = |compared: &Compared| (compared.column.name.into(), json!(compared.errors()));
        let foreign = history.foreign.iter().map(|title| title.trim_matches('"'));
        json!({
            "engine": self.engine,
            "step": if history.length == 4 { "year" } else { "quarter" },
            "until": question.until(),
            "errors": self.columns.iter().map(errors).collect::<Map<_, _>>(),
            "ignored_columns": foreign.collect::<Vec<_>>(),
            "findings": findings,
            "warnings": self.warnings(),
        })
    }

    pub(crate) fn subtitle(&self) -> Text {
        say!(
            "backtest-subtitle",
            agents = self.engine == Engine::Agents,
            values = self.points().count(),
            span = self.span(|_| true),
        )
    }

    /// Each column's error and bias.
    pub(crate) fn overview(&self) -> TextTable {
        let holds_out = self.holds_out();
        let model = |span: Text| [say!("backtest-error-in", span = span), say!("backtest-bias")];
        let spans = [false, true].map(|held_out| self.span(|point| point.held_out == held_out));
        let shown = [self.points().any(|point| !point.held_out), holds_out, true];
        let pick = |pairs: [[Text; 2]; 3]| {
            pairs.into_iter().zip(shown).filter(|(_, shown)| *shown).flat_map(|(pair, _)| pair)
        };
        let [before, after] = spans.map(model);
        let header = pick([before, after, [say!("backtest-naive-error"), say!("backtest-bias")]]);
        let mut table = TextTable::new([say!("backtest-column")].into_iter().chain(header));
        let has_error = |compared: &&Compared| compared.points.iter().any(|p| p.actual != 0.0);
        for compared in self.columns.iter().filter(has_error) {
            let errors = compared.errors();
            let pair = |error: Option<f64>, bias: Option<f64>| {
                [words::figure(error, Unit::Ratio), words::or_none(bias.map(words::signed_percent))]
            };
            let cells = pick([
                pair(errors.fitted, errors.fitted_bias),
                pair(errors.held_out, errors.held_out_bias),
                pair(errors.naive, errors.naive_bias),
            ]);
            table.row([words::column(compared.column)].into_iter().chain(cells));
        }
        table
    }

    /// What a reader of the [overview](Self::overview) has to know.
    pub(crate) fn caption(&self) -> Text {
        say!("backtest-caption", held = self.holds_out())
    }

    pub(super) fn sheet(&self) -> Sheet {
        let calendar = self.question.scenario.calendar;
        let mut rows: Vec<_> = self
            .columns
            .iter()
            .flat_map(|c| c.points.iter().map(|point| (c.column.name, point)))
            .collect();
        rows.order_by_key(|(_, point)| point.quarter);
        let points = || rows.iter().map(|(_, point)| *point);
        let name = |quarter: u32| match calendar.date(quarter) {
            _ if self.is_year(quarter) => calendar.year(quarter).to_string(),
            Some((year, part)) => format!("{year}Q{part}"),
            None => quarter.to_string(),
        };
        let periods: Vec<String> = points().map(|point| name(point.quarter)).collect();
        Sheet::new("backtest")
            .texts(
                "period",
                say!("backtest-about-period"),
                periods.iter().map(|name| Some(&**name)),
            )
            .integers(
                "year",
                say!("backtest-about-year"),
                points().map(|p| calendar.year(p.quarter).try_into().ok()),
            )
            .integers("quarter", say!("backtest-about-quarter"), points().map(|p| Some(p.quarter)))
            .texts(
                "column",
                say!("backtest-about-column"),
                rows.iter().map(|(name, _)| Some(*name)),
            )
            .numbers(
                "actual",
                Unit::Number,
                say!("backtest-about-actual"),
                points().map(|p| Some(p.actual)),
            )
            .numbers("model", Unit::Number, say!("backtest-about-model"), points().map(|p| p.model))
            .numbers(
                "error",
                Unit::Ratio,
                say!("backtest-about-error"),
                points().map(|p| p.error()),
            )
            .flags("held_out", say!("backtest-about-held-out"), points().map(|p| Some(p.held_out)))
            .numbers("naive", Unit::Number, say!("backtest-about-naive"), points().map(|p| p.naive))
    }

    /// The command that repeats a result from within its folder.
    pub(super) fn command(&self, name: &str) -> String {
        let mut command = format!("bauspar {name} scenario.toml");
        if self.engine == Engine::Agents {
            command += " --engine agents";
        }
        if !self.question.columns.is_empty() {
            command += &format!(" --columns {}", shell_word(&self.question.columns.join(",")));
        }
        command
    }

    fn values(&self) -> Option<Section> {
        let mut table = TextTable::new([
            say!("backtest-column"),
            say!("backtest-period"),
            say!("backtest-actual"),
            say!("backtest-model"),
            say!("backtest-error"),
        ]);
        let holds_out = self.holds_out();
        for compared in &self.columns {
            for point in compared.points.iter().filter(|point| point.held_out == holds_out) {
                // Counts that are whole in the history are not set beside millions.
                let unit = compared.column.unit;
                let is_whole = unit == Unit::Contracts && point.actual >= 1e3;
                let figure = |value: Option<f64>| {
                    words::figure(
                        value.map(|value| if is_whole { value.round() } else { value }),
                        unit,
                    )
                };
                table.row([
                    words::column(compared.column),
                    self.period(point.quarter),
                    figure(Some(point.actual)),
                    figure(point.model),
                    words::or_none(point.error().map(words::signed_percent)),
                ]);
            }
        }
        let section = Section::new(say!("backtest-values", held = holds_out));
        (table.rows.len() <= MOST_ROWS_SHOWN).then(|| section.table(table))
    }

    pub(super) fn page(&self) -> Page {
        let holds_out = self.holds_out();
        let headline = |compared: &Compared| {
            let errors = compared.errors();
            let error = if holds_out { errors.held_out } else { errors.fitted };
            [
                say!("backtest-headline", column = words::title(compared.column), held = holds_out),
                words::or_none(error.map(words::percent)),
                errors
                    .naive
                    .map(|naive| say!("backtest-headline-naive", error = words::percent(naive)))
                    .unwrap_or_default(),
            ]
        };
        let sections = [
            Section::new(say!("backtest-beside")).chart(self.chart()),
            Section::new(say!("backtest-errors"))
                .table(self.overview())
                .note(self.caption())
                .chart(self.error_chart()),
        ];
        Page {
            findings: self.sentences(),
            // Four of many would be a choice that flatters or slanders.
            headlines: self
                .columns
                .iter()
                .filter(|_| self.columns.len() <= 4)
                .map(headline)
                .collect(),
            warnings: self.warnings().into_iter().map(Into::into).collect(),
            sections: sections.into_iter().chain(self.values()).collect(),
            ..Page::new(&self.question.scenario, self.subtitle(), self.command("backtest"))
        }
    }
}
