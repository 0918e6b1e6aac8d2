//! The base case beside each stress case, all with the same random draws.

mod cases;
mod funding;
mod waits;

pub(crate) use cases::{Case, Cases};
pub(crate) use funding::Funding;
pub(crate) use waits::Recovery;
use waits::Yardstick;

use super::ensemble::{LimitRisk, across};
use super::outcome::{Digest, Outcome, Yield};
use super::statistics::{Estimate, median_quarter};
use crate::analysis::{Peak, Waits};
use crate::{Engine, Scenario};

#[derive(Debug)]
pub(crate) struct Stress {
    pub cases: Cases,
    /// For each case, the base first: what happened, or why it could not be run.
    pub effects: Vec<Result<Effect, String>>,
}

/// What happened in one case.
#[derive(Debug)]
pub(crate) struct Effect {
    pub runs: Vec<Outcome>,
    /// Those of each run.
    waits: Vec<Waits>,
    /// By quarter: the running wait less the base case's, paired run by run.
    pub excess: Vec<Option<Estimate>>,
    pub recovery: Recovery,
    /// `None` for the base case, and where the cohort engine cannot run the case.
    pub funding: Option<Funding>,
    pub limits: Vec<LimitRisk>,
}

/// A figure of a case against the base case's, run by run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Difference {
    pub base: f64,
    pub paired: Estimate,
    /// What the standard error would be if the cases did not share their draws.
    pub unpaired_se: Option<f64>,
}

impl Stress {
    pub(super) fn new(
        scenario: &Scenario,
        engine: Engine,
        cases: &Cases,
        runs: impl Iterator<Item = Result<Vec<Outcome>, String>>,
        searches: Vec<Yield>,
    ) -> Self {
        let runs: Vec<_> = runs.collect();
        fn quarters(run: &Outcome) -> impl Iterator<Item = (Option<f64>, f64)> {
            run.series("waiting_time").zip(run.series("queue").map(Option::unwrap_or_default))
        }
        let base: Vec<_> =
            runs[0].iter().flatten().map(|run| Waits::new(None, quarters(run)).running).collect();
        let calm = runs[0].iter().flatten().next().map(|run| &run.digest);
        let (calm_wait, life) =
            (calm.and_then(Digest::steady_wait), calm.and_then(|run| run.mean_life));
        let yardstick = Yardstick {
            base: &values(&means(base.iter().cloned())),
            tolerance: scenario.tolerance,
            sampled: engine == Engine::Agents,
            life: life.unwrap_or(0.0),
        };
        let stays_higher = |run: &Digest| {
            let waits = run.steady_wait().zip(calm_wait);
            waits.is_some_and(|(wait, calm)| wait > (1.0 + scenario.tolerance) * calm + 1e-9)
        };

        let found =
            |search| if let Yield::Funding(funding) = search { Some(funding) } else { None };
        let fundings = [None].into_iter().chain(searches.into_iter().map(found));
        let effect = |case: &Case, runs: Vec<Outcome>, funding| {
            let pairs = runs.iter().zip(&base);
            let waits: Vec<_> =
                pairs.map(|(run, base)| Waits::new(base[0], quarters(run))).collect();
            let pairs = waits.iter().zip(&base);
            let excess = means(pairs.map(|(own, base)| waits::excess(&own.running, base)));
            let recovery = match yardstick.recovery(&values(&excess), case.from()) {
                _ if runs[0].digest.closed => Recovery::RunsOff,
                Recovery::NotWithinHorizon if stays_higher(&runs[0].digest) => Recovery::Never,
                recovery => recovery,
            };
            Effect {
                limits: LimitRisk::all(scenario, &runs),
                runs,
                waits,
                excess,
                recovery,
                funding,
            }
        };
        let effects = cases.list.iter().zip(runs).zip(fundings);
        let effects = effects.map(|((case, runs), funding)| Ok(effect(case, runs?, funding)));
        Self { cases: cases.clone(), effects: effects.collect() }
    }

    /// The cases that could be run, the base first.
    pub fn completed(&self) -> impl Iterator<Item = (&Case, &Effect)> + Clone {
        let all = self.cases.list.iter().zip(&self.effects);
        all.filter_map(|(case, effect)| Some((case, effect.as_ref().ok()?)))
    }

    /// The case that lengthens the wait most, if any does; otherwise that with the deepest funding gap
    /// beyond the base case's.
    pub fn worst(&self) -> Option<(&Case, &Effect)> {
        self.worst_of(|_| true)
    }

    pub fn worst_of(&self, counts: fn(&Effect) -> bool) -> Option<(&Case, &Effect)> {
        let base_gap = self.completed().next()?.1.funding_gap();
        let harm = |effect: &Effect| {
            let wait = effect.extra_wait().filter(|_| effect.recovery.follows_harm());
            (wait.map_or(0.0, |peak| peak.value), effect.funding_gap() - base_gap)
        };
        let harmful =
            self.completed().filter(|(_, effect)| counts(effect) && harm(effect) > (0.0, 0.0));
        harmful.reduce(|worst, next| if harm(next.1) > harm(worst.1) { next } else { worst })
    }

    /// Over the runs in which both cases have the figure.
    pub fn difference(
        &self,
        effect: &Effect,
        figure: fn(&Digest) -> Option<f64>,
    ) -> Option<Difference> {
        let pairs = effect.runs.iter().zip(&self.completed().next()?.1.runs);
        let pairs = pairs.filter_map(|(case, base)| figure(&case.digest).zip(figure(&base.digest)));
        let case = Estimate::mean(pairs.clone().map(|(case, _)| case))?;
        let base = Estimate::mean(pairs.clone().map(|(_, base)| base))?;
        Some(Difference {
            base: base.value,
            paired: Estimate::mean(pairs.map(|(case, base)| case - base))?,
            unpaired_se: case.se.zip(base.se).map(|(a, b)| (a * a + b * b).sqrt()),
        })
    }
}

impl Effect {
    /// A figure's mean over the runs that have it.
    pub fn mean(&self, figure: impl Fn(&Digest) -> Option<f64>) -> Option<f64> {
        Some(Estimate::mean(self.runs.iter().filter_map(|run| figure(&run.digest)))?.value)
    }

    /// A quarter's median over the runs that have it.
    pub fn median(&self, quarter: impl Fn(&Digest) -> Option<u32>) -> Option<u32> {
        median_quarter(self.runs.iter().filter_map(|run| quarter(&run.digest)))
    }

    /// A column's mean over the runs, by quarter.
    pub fn path(&self, column: &str) -> Vec<Option<f64>> {
        values(&means(self.runs.iter().map(|run| run.series(column).collect())))
    }

    pub fn longest_wait(&self) -> Option<Peak> {
        let value = self.mean(|run| Some(run.longest_wait?.value))?;
        Some(Peak { value, quarter: self.median(|run| Some(run.longest_wait?.quarter))? })
    }

    /// The longest wait from a quarter on, and whether a stall sets it in most runs.
    pub fn longest_wait_from(&self, from: u32) -> Option<(Peak, bool)> {
        let peaks = self.waits.iter().filter_map(|waits| Some((waits, waits.longest(from)?)));
        let peaks: Vec<_> = peaks.collect();
        let value = Estimate::mean(peaks.iter().map(|(_, peak)| peak.value))?.value;
        let quarter = median_quarter(peaks.iter().map(|(_, peak)| peak.quarter))?;
        let stalls = peaks.iter().filter(|(waits, peak)| waits.is_stalled(peak.quarter)).count();
        Some((Peak { value, quarter }, 2 * stalls > peaks.len()))
    }

    /// The longest wait from the case's first shock on; for the base case, of the whole run.
    pub fn longest_stressed_wait(&self, case: &Case) -> Option<Peak> {
        Some(self.longest_wait_from(case.from().unwrap_or(1))?.0)
    }

    /// Whether any eligible saver is left waiting from the case's first shock on.
    pub fn has_queue(&self, case: &Case) -> bool {
        let before = case.from().map_or(0, |from| from as usize - 1);
        self.path("queue").into_iter().skip(before).flatten().any(|queue| queue > 1e-9)
    }

    /// The most by which the running wait exceeds the base case's in the same quarter.
    pub fn extra_wait(&self) -> Option<Peak> {
        // Less than this is the arithmetic's own rounding.
        let excess =
            |mean: &Option<Estimate>| mean.map(|m| if m.value < 1e-9 { 0.0 } else { m.value });
        Peak::of(self.excess.iter().map(excess))
    }

    pub fn funding_gap(&self) -> f64 {
        self.mean(|run| Some(run.deepest_gap())).unwrap_or(0.0)
    }

    pub fn stalled_quarters(&self) -> f64 {
        self.mean(|run| Some(run.stalled_quarters.into())).unwrap_or(0.0)
    }

    /// The quarters from the case's first shock until the waits are back at the base level.
    pub fn time_to_recover(&self, case: &Case) -> Option<u32> {
        let from = case.from()?;
        match self.recovery {
            Recovery::Unharmed => Some(0),
            Recovery::From(quarter) => Some(quarter.saturating_sub(from)),
            _ => None,
        }
    }
}

fn means(runs: impl Iterator<Item = Vec<Option<f64>>>) -> Vec<Option<Estimate>> {
    across(runs.map(Vec::into_iter)).into_iter().map(Estimate::mean).collect()
}

fn values(estimates: &[Option<Estimate>]) -> Vec<Option<f64>> {
    estimates.iter().map(|estimate| estimate.map(|estimate| estimate.value)).collect()
}
