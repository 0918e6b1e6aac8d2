//! One simulation, and what follows from its records.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::comparison::Comparison;
use super::long_run::LongRun;
use super::stages::{self, Stage, StageSpan, Verdict};
use super::targets::{Distance, Targets};
use crate::Result;
use crate::engine::{self, Engine, Footprint, History, Observer, Settings};
use crate::record::{Record, Row};
use crate::scenario::Scenario;
use crate::theory::exact::Resolution;

/// Simulates a scenario to its horizon, on rayon's current thread pool.
///
/// The result depends on the scenario and the engine alone, not on the threads or the CPU.
///
/// ```
/// use bauspar::{Engine, Scenario, Stage};
///
/// let scenario = Scenario::load("vogt-linear", &[])?;
/// let run = bauspar::run(&scenario, Engine::Cohorts)?;
/// let steady = run.stages().pop().unwrap();
/// assert_eq!((steady.stage, steady.from), (Stage::Steady, 115));
/// # Ok::<(), bauspar::Error>(())
/// ```
///
/// # Errors
///
/// If the run would not fit in memory, a shock leaves a loan that never ends, or the books do not
/// close.
pub fn run(scenario: &Scenario, engine: Engine) -> Result<Run> {
    run_observed(scenario, engine, |_| true)
}

/// [`run`], calling `observer` with each finished quarter. If that returns false, the run stops with
/// an error of the kind [`Interrupted`](crate::ErrorKind::Interrupted).
///
/// ```
/// use bauspar::{Engine, ErrorKind, Scenario};
///
/// let scenario = Scenario::load("vogt-linear", &[])?;
/// let stopped = bauspar::run_observed(&scenario, Engine::Agents, |quarter| quarter < 10);
/// assert_eq!(stopped.unwrap_err().kind(), ErrorKind::Interrupted);
/// # Ok::<(), bauspar::Error>(())
/// ```
pub fn run_observed(
    scenario: &Scenario,
    engine: Engine,
    observer: impl Fn(u32) -> bool + Sync,
) -> Result<Run> {
    Run::new(scenario, &Settings::new(engine), &observer)
}

/// A finished simulation: its tables, and its stages.
#[derive(Debug)]
pub struct Run {
    pub(crate) scenario: Scenario,
    pub(crate) settings: Settings,
    pub(crate) targets: Arc<Targets>,
    pub(crate) history: History,
    /// The whole collective, by quarter from 1.
    pub(crate) rows: Vec<Row>,
    pub(crate) stage_by_quarter: Vec<Stage>,
    pub(crate) verdict: Verdict,
    /// The engine's own time.
    pub(crate) seconds: f64,
    comparison: OnceLock<Comparison>,
}

impl Run {
    /// Refuses a run that cannot fit in memory, and otherwise makes it.
    pub(crate) fn new(
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        Self::against(Self::prepare(scenario, settings)?, scenario, settings, observer)
    }

    /// [`Self::new`], with the comparison worked out at the same time.
    pub(crate) fn compared(
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        let targets = Self::prepare(scenario, settings)?;
        let (run, comparison) = rayon::join(
            || Self::against(targets.clone(), scenario, settings, observer),
            || Comparison::new(scenario, settings, &targets),
        );
        Ok(Self { comparison: comparison.into(), ..run? })
    }

    fn prepare(scenario: &Scenario, settings: &Settings) -> Result<Arc<Targets>> {
        let footprint = Footprint::estimate(scenario, settings.engine);
        if settings.closing_stock { footprint.with_closing_stock() } else { footprint }
            .ensure_fits()?;
        Ok(Targets::new(scenario, settings.engine).into())
    }

    /// One of many runs that share their targets. The caller has seen to it that it fits in memory.
    pub(crate) fn against(
        targets: Arc<Targets>,
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        let started = Instant::now();
        let history = engine::simulate(scenario, settings, observer)?;
        let seconds = started.elapsed().as_secs_f64();

        let totals: Vec<Record> = history.records.iter().map(Record::total).collect();
        let row = |(quarter, pair): (u32, &[Record])| {
            let (mut row, distance) =
                (Row::new(&pair[0], pair[1]), targets.distance(quarter, &pair[1]));
            row.pool = Some(scenario.allocation.pool(row.now.deposits, row.now.loans));
            row.gap = distance.map(|distance| distance.gap());
            (row, distance.is_some_and(|distance| distance.in_band()))
        };
        let (rows, in_band): (Vec<_>, Vec<_>) = (1..).zip(totals.windows(2)).map(row).unzip();
        let (stage_by_quarter, verdict) = stages::classify(scenario, &targets, &rows, &in_band);
        let (scenario, settings, comparison) =
            (scenario.clone(), settings.clone(), OnceLock::new());
        Ok(Self {
            scenario,
            settings,
            targets,
            history,
            rows,
            stage_by_quarter,
            verdict,
            seconds,
            comparison,
        })
    }

    /// The noise-free path at coarse slices, judged against their own steady state.
    pub(super) fn sketch(scenario: &Scenario, run: u32) -> Result<Self> {
        let settings =
            Settings { run, resolution: Resolution::Sketch, ..Settings::new(Engine::Cohorts) };
        let targets = Targets::at_resolution(scenario, settings.engine, settings.resolution);
        Self::against(targets.into(), scenario, &settings, &|_| true)
    }

    /// The stages that the collective went through, in order.
    pub fn stages(&self) -> Vec<StageSpan> {
        stages::spans(&self.stage_by_quarter)
    }

    /// The contracts alive at each quarter's start, added up over all quarters.
    pub fn contract_quarters(&self) -> f64 {
        self.history.records.iter().rev().skip(1).flatten().map(Record::contracts).sum()
    }

    pub(crate) fn row(&self, quarter: u32) -> &Row {
        &self.rows[quarter as usize - 1]
    }

    pub(crate) fn stage(&self, quarter: u32) -> Stage {
        self.stage_by_quarter[quarter as usize - 1]
    }

    /// One group's quarter.
    pub(crate) fn group_row(&self, quarter: u32, group: usize) -> Row {
        let records = &self.history.records;
        Row::new(&records[quarter as usize - 1][group], records[quarter as usize][group])
    }

    /// `None` in a quarter whose assumptions have no steady state.
    pub(crate) fn distance(&self, quarter: u32) -> Option<Distance> {
        self.targets.distance(quarter, &self.row(quarter).now)
    }

    pub(crate) fn long_run(&self) -> Option<LongRun> {
        LongRun::of(self)
    }

    pub(crate) fn comparison(&self) -> &Comparison {
        // Not inside `get_or_init`: while it waits for rayon, this thread may be handed other work
        // that asks for the comparison too, and would then wait for itself.
        self.comparison.get().unwrap_or_else(|| {
            let comparison = Comparison::new(&self.scenario, &self.settings, &self.targets);
            self.comparison.get_or_init(|| comparison)
        })
    }
}
