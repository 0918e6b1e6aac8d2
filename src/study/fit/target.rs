//! The sum of squares of a scenario's keys: from a point to the log ratios of model to history.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::backtest::{Question, ensure_reaches};
use super::descent::Objective;
use super::history::{History, Observation};
use crate::analysis::bare_rows;
use crate::engine::Settings;
use crate::error::Problem;
use crate::machine::parallel;
use crate::record::Row;
use crate::scenario::Start;
use crate::study::Watcher;
use crate::study::vary::{self, Span};
use crate::{Engine, Error, ErrorKind, Result, Scenario};

const MAX_KEYS: usize = 30;
/// Below this ratio of model to history the logarithm is mirrored, so that it stays finite and
/// still leads the way where the model has nothing, or the wrong sign.
const LEAST_RATIO: f64 = 1e-3;
/// The agent runs that show what chance does to a history, and the contract-quarters of each. A
/// larger collective is scaled down to that, since its noise falls with the root of its size.
const CHANCE_RUNS: u32 = 60;
const CHANCE_SIZE: f64 = 5e6;

/// The keys of `[fit]` with their ranges.
pub(super) fn spans(scenario: &Scenario) -> Result<Vec<Span>> {
    let vary = scenario.fit.as_ref().map_or(&[][..], |fit| &fit.vary);
    if !(1..=MAX_KEYS).contains(&vary.len()) {
        let message = format!("a fit varies from 1 to {MAX_KEYS} keys, not {}", vary.len());
        let help = "give each as --vary KEY=FROM..TO, or in `vary` under [fit] in the scenario";
        return Err(Problem::new(message).at("--vary").help(help).into());
    }
    let span = |(key, range): &(String, String)| {
        let help = "write KEY=FROM..TO, as in groups.*.cancel_rate=0..10%/year";
        match Span::parse(&format!("{key}={range}"))? {
            None => Err(vary::refuse(key, "this is no range", help)),
            Some(Span { steps: Some(_), .. }) => {
                Err(vary::refuse(key, "a fit takes no steps", help))
            }
            _ if key.starts_with("groups.")
                && key.ends_with(".share")
                && !scenario.has_generations() =>
            {
                let help =
                    "give a group `on_sale`, which makes the shares weights that can be fitted";
                Err(vary::refuse(
                    key,
                    "shares that add up to 100% cannot be fitted one by one",
                    help,
                ))
            }
            _ if matches!(
                key.split('.').next(),
                Some("horizon" | "seed" | "first_quarter" | "fit" | "stress" | "limits")
            ) =>
            {
                Err(vary::refuse(
                    key,
                    "this key cannot be fitted",
                    "vary what describes the collective",
                ))
            }
            Some(span) => Ok(span),
        }
    };
    vary.iter().map(span).collect()
}

pub(super) struct Target<'a> {
    /// Without `[fit]`, whose file no run needs.
    base: Scenario,
    spans: &'a [Span],
    grains: Vec<f64>,
    history: &'a History,
    /// By column, then by period. None is zero.
    pub observations: Vec<Observation>,
    watcher: Watcher<'a>,
    steps: (AtomicUsize, usize),
    pub runs: AtomicUsize,
    pub invalid: AtomicUsize,
}

impl<'a> Target<'a> {
    pub fn new(
        question: &'a Question,
        spans: &'a [Span],
        steps: usize,
        watcher: Watcher<'a>,
    ) -> Result<Self> {
        let (history, until) = (&question.history, question.until().unwrap_or(u32::MAX));
        let all = (0..history.columns.len()).flat_map(|column| history.of_column(column));
        let observations: Vec<_> =
            all.filter(|seen| seen.quarter <= until && seen.actual != 0.0).collect();
        if observations.len() < spans.len() {
            let (known, keys) = (observations.len(), spans.len());
            let message = format!(
                "there are more keys to fit ({keys}) than values in the history to fit them to ({known})"
            );
            let help = "vary fewer keys, or set a later `until`; zeros and periods outside the run do not count";
            return Err(Problem::new(message).help(help).into());
        }
        let grain = |span: &Span| span.range.grain.map_or(0.0, |grain| grain / span.range.width());
        Ok(Self {
            base: question.scenario.with("fit", "")?,
            spans,
            grains: spans.iter().map(grain).collect(),
            history,
            observations,
            watcher,
            steps: (AtomicUsize::new(0), steps),
            runs: AtomicUsize::new(0),
            invalid: AtomicUsize::new(0),
        })
    }

    /// The point nearest the scenario's own values, with `None` for a key that it does not give.
    pub fn own_values(&self) -> Vec<Option<f64>> {
        let own = |span: &Span| span.range.number_in(&self.base, &span.key);
        self.spans
            .iter()
            .map(|span| Some(span.range.share_of(own(span)?).clamp(0.0, 1.0)))
            .collect()
    }

    /// The overrides of a point. Where two name the same value, the later holds.
    pub fn overrides(&self, point: &[f64]) -> Vec<(&'a str, String)> {
        let set =
            |(span, share): (&'a Span, &f64)| (&*span.key, span.range.write(span.range.at(*share)));
        self.spans.iter().zip(point).map(set).collect()
    }

    /// The scenario at a point, up to the last period that is fitted.
    fn scenario(&self, point: &[f64]) -> Result<Scenario> {
        let mut scenario = self.base.with_all(&self.overrides(point))?;
        scenario.horizon = self.observations.iter().map(|seen| seen.quarter).max().unwrap_or(1);
        Ok(scenario)
    }

    fn rows(&self, scenario: &Scenario, settings: &Settings) -> Result<Vec<Row>> {
        let (done, total) = &self.steps;
        if !(self.watcher)(done.load(Ordering::Relaxed).min(total - 1), *total) {
            return Err(Error::interrupted());
        }
        let rows = bare_rows(scenario, settings)?;
        ensure_reaches(&rows, scenario.horizon, scenario).map(|()| rows)
    }

    fn modelled(&self, scenario: &Scenario, settings: &Settings) -> Result<Vec<Option<f64>>> {
        Ok(self.history.modelled(&self.rows(scenario, settings)?, &self.observations))
    }

    /// Why a point is invalid.
    pub fn fault(&self, point: &[f64]) -> Error {
        let run =
            self.scenario(point).and_then(|at| self.modelled(&at, &Settings::new(Engine::Cohorts)));
        run.err()
            .map_or_else(|| Error::internal("a valid point was taken for invalid"), vary::of_vary)
    }

    /// How chance alone would move each observation, relative to its mean, in some histories of the
    /// scenario at this point. Empty if that would take too long to find out.
    pub fn chance(&self, point: &[f64]) -> Result<Vec<Vec<f64>>> {
        let mut scenario = self.scenario(point)?.noise_free();
        let rows = self.rows(&scenario, &Settings::new(Engine::Cohorts))?;
        let size: f64 = rows.iter().map(|row| row.now.contracts()).sum();
        let scale = match scenario.start {
            Start::Portfolio(_) if size > 20.0 * CHANCE_SIZE => return Ok(Vec::new()),
            Start::Portfolio(_) => 1.0,
            _ => (CHANCE_SIZE / size).min(1.0),
        };
        scenario.new_business.contracts_per_quarter *= scale;
        if let Some(path) = &mut scenario.new_business.path {
            path.contracts = path.contracts.iter().map(|contracts| contracts * scale).collect();
        }
        // Run 1 may be the very history.
        let run =
            |run| self.modelled(&scenario, &Settings { run, ..Settings::new(Engine::Agents) });
        let runs = match parallel::try_map(2..2 + CHANCE_RUNS, run) {
            Err(error) if error.kind() == ErrorKind::Input => return Ok(Vec::new()),
            runs => runs?,
        };
        let mean = |index: usize| {
            let values: Vec<f64> = runs.iter().filter_map(|run| run[index]).collect();
            // The society's own funds were not scaled down with its contracts.
            let column = self.history.columns[self.observations[index].column].column;
            let mean = values.iter().sum::<f64>() / values.len() as f64;
            Some(mean).filter(|_| scale == 1.0 || !column.is_of_the_books())
        };
        let means: Vec<_> = (0..self.observations.len()).map(mean).collect();
        let moved = |(value, mean): (&Option<f64>, &Option<f64>)| {
            let share = value.zip(*mean).map(|(value, mean)| value / mean - 1.0);
            share.filter(|share| share.is_finite()).unwrap_or(0.0) * scale.sqrt()
        };
        Ok(runs.iter().map(|run| run.iter().zip(&means).map(moved).collect()).collect())
    }
}

impl Objective for Target<'_> {
    fn residuals(&self, point: &[f64]) -> Result<Option<Vec<f64>>> {
        self.runs.fetch_add(1, Ordering::Relaxed);
        let settings = Settings::new(Engine::Cohorts);
        let modelled = match self.scenario(point).and_then(|at| self.modelled(&at, &settings)) {
            Err(error) if error.kind() == ErrorKind::Input => {
                self.invalid.fetch_add(1, Ordering::Relaxed);
                return Ok(None);
            }
            modelled => modelled?,
        };
        let residual = |(model, seen): (Option<f64>, &Observation)| {
            log_ratio(model.unwrap_or(0.0) / seen.actual)
        };
        Ok(Some(modelled.into_iter().zip(&self.observations).map(residual).collect()))
    }

    fn grains(&self) -> &[f64] {
        &self.grains
    }

    fn advance(&self, steps: usize) {
        self.steps.0.fetch_add(steps, Ordering::Relaxed);
    }
}

fn log_ratio(ratio: f64) -> f64 {
    match ratio.clamp(-1e100, 1e100) {
        ratio @ LEAST_RATIO.. => libm::log(ratio),
        ratio => libm::log(LEAST_RATIO / (2.0 - ratio / LEAST_RATIO)),
    }
}
