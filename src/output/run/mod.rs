//! All that a single run writes and says.

mod charts;
pub(crate) mod convergence;
pub(crate) mod figures;
pub(crate) mod findings;
mod gap_chart;
mod portfolio;
pub(crate) mod report;
mod summary;
pub(crate) mod tables;

use std::path::Path;

use serde_json::Value;

use super::board::{self, Board};
use super::responses::{self, Responses};
use super::words::{self, Language, Text, say};
use super::{Destination, Results};
use crate::analysis::Run;
use crate::engine::{Engine, Settings};
use crate::machine::parallel;
use crate::{Result, Scenario};

/// The tables and other files of a run with these settings.
pub(crate) fn file_names(settings: &Settings) -> Vec<&'static str> {
    let trace = settings.trace.as_ref().map(|_| "trace");
    let tables =
        ["quarters", "groups", "cohorts", "years", "tariffs", "society"].into_iter().chain(trace);
    tables
        .chain(Destination::REPORT)
        .chain(charts::FILES)
        .chain([responses::FILE])
        .chain(board::FILES)
        .collect()
}

pub(crate) fn results(run: &Run) -> Result<Results<'_>> {
    let summary = Some(run.summary());
    let (tables, report) = parallel::join(|| tables::all(run), || Some(report::page(run)));
    Ok(Results {
        tables: tables?,
        summary,
        report,
        charts: report::left_out(run),
        scenario: Some(&run.scenario),
        ..Results::default()
    })
}

/// Otherwise its question is whether everyone can be served, and its stages are left out.
pub(crate) fn is_about_convergence(run: &Run) -> bool {
    !board::suits(&run.scenario)
}

/// Reads the run as a board would.
pub(crate) fn as_board<T>(run: &Run, read: impl FnOnce(&Board) -> T) -> T {
    read(&Board::new(&run.scenario, &board::course(run)))
}

/// With the seed, where that matters.
pub(crate) fn engine_name(engine: Engine, scenario: &Scenario) -> Text {
    let seed = scenario.seed.to_string();
    match engine {
        Engine::Agents => say!("run-agents", seed = seed),
        Engine::Cohorts => say!("run-cohorts", seed = scenario.has_noise().then_some(seed)),
    }
}

/// From the first date to the last or, without dates, its length.
pub(crate) fn horizon(scenario: &Scenario) -> Text {
    let (calendar, horizon) = (scenario.calendar, scenario.horizon);
    if calendar.is_dated() {
        words::range(words::quarter(calendar, 1), words::quarter(calendar, horizon))
    } else {
        words::span(horizon.into())
    }
}

fn responses(run: &Run) -> Option<Responses<'_>> {
    let rates: Vec<f64> = run.rows.iter().filter_map(|row| row.market_rate).collect();
    Responses::new(&run.scenario, &rates)
}

impl Run {
    /// The content of `summary.json`.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// let summary = bauspar::run(&scenario, bauspar::Engine::Cohorts)?.summary();
    /// assert_eq!(summary["stages"][0]["until"], 66);
    /// assert_eq!(summary["steady_state"]["binding"], "tariff");
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn summary(&self) -> Value {
        summary::of(self)
    }

    /// The outcome in plain sentences, the answer first. From a portfolio that is whether everyone
    /// can be served, and otherwise the verdict on convergence.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// let findings = bauspar::run(&scenario, bauspar::Engine::Cohorts)?.findings();
    /// assert!(findings[0].contains("steady from quarter 67"));
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn findings(&self) -> Vec<String> {
        self.findings_in(Language::English)
    }

    /// [`Self::findings`] in another language.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// let run = bauspar::run(&scenario, bauspar::Engine::Cohorts)?;
    /// assert!(run.findings_in(bauspar::Language::German)[0].contains("ab dem 67. Quartal"));
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn findings_in(&self, language: Language) -> Vec<String> {
        words::worded(&findings::all(self), language)
    }

    /// The main chart, the waiting time, as SVG.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// let svg = bauspar::run(&scenario, bauspar::Engine::Cohorts)?.to_svg()?;
    /// assert!(svg.starts_with("<svg") && svg.contains("Wartezeit"));
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn to_svg(&self) -> Result<String> {
        self.to_svg_in(Language::English)
    }

    /// [`Self::to_svg`] in another language.
    pub fn to_svg_in(&self, language: Language) -> Result<String> {
        charts::waiting_time(self).svg(language)
    }

    /// The report, as one HTML page that needs no other file.
    ///
    /// ```
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// let html = bauspar::run(&scenario, bauspar::Engine::Cohorts)?.to_html()?;
    /// assert!(html.starts_with("<!DOCTYPE html>") && html.contains("Anlagegrad"));
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn to_html(&self) -> Result<String> {
        self.to_html_in(Language::English)
    }

    /// [`Self::to_html`] in another language.
    pub fn to_html_in(&self, language: Language) -> Result<String> {
        report::page(self).html(language)
    }

    /// Writes what `bauspar run --out FOLDER` writes. An earlier result there is replaced only
    /// once the new one is complete.
    ///
    /// ```
    /// let folder = tempfile::tempdir()?;
    /// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
    /// bauspar::run(&scenario, bauspar::Engine::Cohorts)?.save(&folder)?;
    /// assert!(folder.path().join("quarters.parquet").is_file());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the folder cannot be written, or a file that bauspar did not write is in the way.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.save_with(folder, &crate::SaveOptions::default()).map(drop)
    }
}
