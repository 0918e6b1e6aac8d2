//! One simulation, and what follows from its records.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use super::comparison::Comparison;
use super::long_run::LongRun;
use super::rows::{self, Year};
use super::stages::{self, Stage, StageSpan, Verdict};
use super::targets::{Distance, Targets};
use super::transition::Transition;
use super::waits::Peak;
use crate::Result;
use crate::engine::{self, Engine, Footprint, History, Observer, Settings};
use crate::machine::parallel;
use crate::record::{Lot, Record, Row};
use crate::scenario::{Scenario, Start};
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
/// close. New business that answers the wait and runs away is no error: the run ends early, and says
/// so in its findings.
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
    transition: OnceLock<Transition>,
    standby_to_serve_all: OnceLock<Option<Peak>>,
}

impl Run {
    /// Refuses a run that cannot fit in memory, and otherwise makes it.
    pub(crate) fn new(
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        Self::ensure_fits(scenario, settings)?;
        Self::against(Targets::new(scenario, settings.engine).into(), scenario, settings, observer)
    }

    /// [`Self::new`], with the comparison worked out at the same time.
    pub(crate) fn compared(
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        Self::ensure_fits(scenario, settings)?;
        let theory = || {
            let targets = Targets::new(scenario, settings.engine);
            let comparison = Comparison::new(scenario, settings, &targets);
            // The report of a portfolio will ask for this.
            if let (Start::Portfolio(_), Some(path)) = (&scenario.start, &comparison.expected) {
                path.standby_to_serve_all();
            }
            (comparison, targets)
        };
        let (simulated, (comparison, targets)) =
            parallel::join(|| Self::simulate(scenario, settings, observer), theory);
        let run = Self::judged(targets.into(), scenario, settings, simulated?)?;
        // That of a run which ended early is of another horizon.
        Ok(if run.history.runaway.is_some() {
            run
        } else {
            Self { comparison: comparison.into(), ..run }
        })
    }

    fn ensure_fits(scenario: &Scenario, settings: &Settings) -> Result<()> {
        let footprint = Footprint::estimate(scenario, settings.engine);
        if settings.closing_stock { footprint.with_closing_stock() } else { footprint }
            .ensure_fits()
    }

    /// One of many runs that share their targets. The caller has seen to it that it fits in memory.
    pub(crate) fn against(
        targets: Arc<Targets>,
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<Self> {
        Self::judged(targets, scenario, settings, Self::simulate(scenario, settings, observer)?)
    }

    /// With the seconds that it took.
    fn simulate(
        scenario: &Scenario,
        settings: &Settings,
        observer: Observer<'_>,
    ) -> Result<(History, f64)> {
        let started = Instant::now();
        Ok((engine::simulate(scenario, settings, observer)?, started.elapsed().as_secs_f64()))
    }

    fn judged(
        targets: Arc<Targets>,
        scenario: &Scenario,
        settings: &Settings,
        (mut history, seconds): (History, f64),
    ) -> Result<Self> {
        let mut rows = rows::of_collective(scenario, &mut history)?;
        let scenario = scenario.clone().until(rows.len() as u32);
        let judge = |(quarter, row): (u32, &mut Row)| {
            let distance = targets.distance(quarter, &row.now, history.demand(quarter));
            row.gap = distance.map(|distance| distance.gap());
            distance
        };
        let distances: Vec<_> = (1..).zip(&mut rows).map(judge).collect();
        let (stage_by_quarter, verdict) = stages::classify(&scenario, &targets, &rows, &distances);
        let verdict = history.runaway.map_or(verdict, Verdict::RanAway);
        let (settings, comparison) = (settings.clone(), OnceLock::new());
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
            transition: OnceLock::new(),
            standby_to_serve_all: OnceLock::new(),
        })
    }

    /// The noise-free path at coarse slices, judged against their own steady state.
    pub(super) fn sketch(scenario: &Scenario, run: u32) -> Result<Self> {
        Self::sketch_beside(scenario, run, None)
    }

    /// [`Self::sketch`], where the scenario's own targets may be `known` already.
    pub(super) fn sketch_beside(
        scenario: &Scenario,
        run: u32,
        known: Option<&Targets>,
    ) -> Result<Self> {
        let settings =
            Settings { run, resolution: Resolution::Sketch, ..Settings::new(Engine::Cohorts) };
        let targets = Targets::sketched(scenario, known);
        Self::against(targets.into(), scenario, &settings, &|_| true)
    }

    /// The quarters of a sketch up to an earlier horizon, without the cohorts and the census.
    pub(super) fn beginning(self, horizon: u32) -> Option<Self> {
        let History { mut records, market_rates, demand, runaway, .. } = self.history;
        (runaway.is_none() && horizon <= self.scenario.horizon).then_some(())?;
        records.truncate(horizon as usize + 1);
        let (history, scenario) = (
            History { records, market_rates, demand, ..History::default() },
            self.scenario.until(horizon),
        );
        let targets = Targets::sketched(&scenario, None).into();
        Self::judged(targets, &scenario, &self.settings, (history, self.seconds)).ok()
    }

    /// The stages that the collective went through, in order.
    pub fn stages(&self) -> Vec<StageSpan> {
        stages::spans(&self.stage_by_quarter)
    }

    /// The way to the steady state of the last quarter's assumptions. Unlike [`Self::stages`], it
    /// depends on neither chance nor the population's size.
    pub fn transition(&self) -> &Transition {
        // Not inside `get_or_init`, for the reason given in `comparison`.
        self.transition.get().unwrap_or_else(|| {
            let transition = Transition::of(self, self.comparison.get());
            self.transition.get_or_init(|| transition)
        })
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

    /// The quarters of one group.
    pub(crate) fn group_rows(&self, group: usize) -> Vec<Row> {
        rows::of_groups(&self.scenario, &self.history, |member| member == group)
    }

    /// The quarters of all groups of one tariff.
    pub(crate) fn tariff_rows(&self, tariff: usize) -> Vec<Row> {
        let groups = &self.scenario.groups;
        rows::of_groups(&self.scenario, &self.history, |member| groups[member].tariff == tariff)
    }

    pub(crate) fn year_rows(&self) -> Vec<Year> {
        rows::years(self.scenario.calendar, &self.rows)
    }

    /// The quarter's new business before cycle, noise and chance.
    pub(crate) fn planned(&self, quarter: u32) -> Lot {
        self.targets.planned(quarter).times(self.history.demand(quarter))
    }

    /// `None` in a quarter whose assumptions have no steady state.
    pub(crate) fn distance(&self, quarter: u32) -> Option<Distance> {
        self.targets.distance(quarter, &self.row(quarter).now, self.history.demand(quarter))
    }

    pub(crate) fn long_run(&self) -> Option<LongRun> {
        LongRun::of(self)
    }

    /// The most standby funds that would be in use if nobody had to queue; `None` if none.
    pub(crate) fn standby_to_serve_all(&self) -> Option<Peak> {
        // Where savers queue it follows from the scenario alone, so the expected path may know it.
        let queues = |run: &Self| run.rows.iter().any(|row| row.now.queue > 0.0);
        if let Some(path) = self.comparison.get().and_then(|beside| beside.expected.as_deref())
            && path.rows.len() == self.rows.len()
            && queues(path)
            && queues(self)
        {
            return path.standby_to_serve_all();
        }
        *self.standby_to_serve_all.get().unwrap_or_else(|| {
            let need = super::standby_to_serve_all(&self.scenario, &self.rows, &|_| true);
            self.standby_to_serve_all.get_or_init(|| need.ok().flatten())
        })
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
