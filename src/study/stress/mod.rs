//! The base case beside each stress case, all with the same random draws.

mod cases;
mod funding;
mod waits;

pub(crate) use cases::{Case, Cases};
pub(crate) use funding::Funding;
pub(crate) use waits::Recovery;

use super::ensemble::{LimitRisk, across};
use super::outcome::{Digest, Outcome, Peak, Yield};
use super::statistics::{Estimate, median_quarter};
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
            runs[0].iter().flatten().map(|run| waits::running(quarters(run))).collect();
        let base_mean = values(&means(base.iter().cloned()));

        let found =
            |search| if let Yield::Funding(funding) = search { Some(funding) } else { None };
        let fundings = [None].into_iter().chain(searches.into_iter().map(found));
        let effect = |runs: Vec<Outcome>, funding| {
            let pairs = runs.iter().zip(&base);
            let excess = means(
                pairs.map(|(run, base)| waits::excess(&waits::seeded(quarters(run), base), base)),
            );
            let sampled = engine == Engine::Agents;
            let recovery = match runs[0].digest.closed {
                true => Recovery::RunsOff,
                false => Recovery::of(&values(&excess), &base_mean, scenario.tolerance, sampled),
            };
            Effect { limits: LimitRisk::all(scenario, &runs), runs, excess, recovery, funding }
        };
        let effects =
            runs.into_iter().zip(fundings).map(|(runs, funding)| Ok(effect(runs?, funding)));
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
            let wait = effect.extra_wait().filter(|_| effect.recovery != Recovery::Unharmed);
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
            Recovery::NotWithinHorizon | Recovery::RunsOff => None,
        }
    }
}

fn means(runs: impl Iterator<Item = Vec<Option<f64>>>) -> Vec<Option<Estimate>> {
    across(runs.map(Vec::into_iter)).into_iter().map(Estimate::mean).collect()
}

fn values(estimates: &[Option<Estimate>]) -> Vec<Option<f64>> {
    estimates.iter().map(|estimate| estimate.map(|estimate| estimate.value)).collect()
}
