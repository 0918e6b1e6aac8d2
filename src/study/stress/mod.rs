//! The base case beside each stress case, all with the same random draws.

mod cases;
mod harm;
mod waits;

pub(crate) use cases::{BuiltIn, Case, Cases};
pub(crate) use harm::{Gravest, Harm};
pub(crate) use waits::Recovery;
use waits::Yardstick;

use super::course::{Course, excess, means, typical, values};
use super::funding::{Funds, Standing};
use super::outcome::{Digest, Outcome, Yield};
use super::statistics::Estimate;
use crate::analysis::{Peak, Waits};
use crate::scenario::Start;
use crate::sorting::Sorting;
use crate::{Engine, Error, Result, Scenario};

#[derive(Debug)]
pub(crate) struct Stress {
    pub cases: Cases,
    /// For each case, the base first: what happened, or why it could not be run.
    pub effects: Vec<Result<Effect, String>>,
}

/// What happened in one case.
#[derive(Debug)]
pub(crate) struct Effect {
    pub course: Course,
    pub harm: Harm,
    /// Whether the standby needed is known. It is not where the cohort engine cannot run the case.
    pub is_funded: bool,
    /// `None` for the base case too.
    pub standing: Option<Standing>,
    /// Those of each run.
    waits: Vec<Waits>,
    /// By quarter: the running wait less the base case's, paired run by run.
    pub excess: Vec<Option<Estimate>>,
    pub recovery: Recovery,
}

/// A figure of a case against the base case's, run by run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Difference {
    pub base: f64,
    pub paired: Estimate,
    /// What the standard error would be if the cases did not share their draws.
    pub unpaired_se: Option<f64>,
}

/// Each quarter's `waiting_time` and `queue`.
fn quarters(run: &Outcome) -> impl Iterator<Item = (Option<f64>, f64)> {
    run.series("waiting_time").zip(run.series("queue").map(Option::unwrap_or_default))
}

impl Stress {
    pub(super) fn new(
        scenario: &Scenario,
        engine: Engine,
        cases: &Cases,
        runs: impl Iterator<Item = Result<Vec<Outcome>, String>>,
        searches: Vec<Yield>,
    ) -> Result<Self> {
        // An empty society's first years are not what is tested.
        let first_shock = cases.list.iter().filter_map(Case::from).min().unwrap_or(1);
        let since = if matches!(scenario.start, Start::Empty) { first_shock } else { 1 };
        let courses: Vec<_> = runs.map(|runs| Ok(Course::new(scenario, runs?, since))).collect();
        let base = courses[0].as_ref().map_err(|reason: &String| Error::input(reason.clone()))?;

        let found = |search| if let Yield::Funding(funds) = search { Some(funds) } else { None };
        let funds: Vec<_> = [None].into_iter().chain(searches.into_iter().map(found)).collect();
        let harm = |(course, funds): (&Result<Course, String>, &Option<Funds>)| {
            let needed = funds.and_then(|funds| funds.standby_needed);
            Some(Harm::new(scenario, engine, course.as_ref().ok()?, base, needed))
        };
        let harms: Vec<_> = courses.iter().zip(&funds).map(harm).collect();

        let calm = base.runs[0].digest.clone();
        let base: Vec<_> =
            base.runs.iter().map(|run| Waits::new(None, quarters(run)).running).collect();
        let yardstick = Yardstick {
            base: &values(&means(base.iter().map(|waits| waits.iter().copied()))),
            tolerance: scenario.tolerance,
            sampled: engine == Engine::Agents,
            life: calm.mean_life.unwrap_or(0.0),
        };
        let stays_higher = |run: &Digest| {
            let waits = run.steady_wait().zip(calm.steady_wait());
            waits.is_some_and(|(wait, calm)| wait > (1.0 + scenario.tolerance) * calm + 1e-9)
        };
        let effect = |index: usize, course: Course, harm| {
            let (case, pairs) = (&cases.list[index], course.runs.iter().zip(&base));
            let waits: Vec<_> =
                pairs.map(|(run, base)| Waits::new(base[0], quarters(run))).collect();
            let pairs = waits.iter().zip(&base);
            let excess = means(
                pairs.map(|(own, base)| excess(own.running.iter().copied(), base.iter().copied())),
            );
            let recovery = match yardstick.recovery(&values(&excess), case.from()) {
                _ if course.is_closed() => Recovery::RunsOff,
                _ if course.ran_away().is_some() && index > 0 => Recovery::NotWithinHorizon,
                Recovery::NotWithinHorizon if stays_higher(&course.runs[0].digest) => {
                    Recovery::Never
                }
                recovery => recovery,
            };
            let standing = funds[index].map(|funds| funds.standing);
            Effect {
                course,
                harm,
                is_funded: index == 0 || standing.is_some(),
                standing,
                waits,
                excess,
                recovery,
            }
        };
        let effects = courses.into_iter().zip(harms).enumerate().map(|(index, (course, harm))| {
            Ok(effect(index, course?, harm.ok_or_else(String::new)?))
        });
        Ok(Self { cases: cases.clone(), effects: effects.collect() })
    }

    /// The cases that could be run, the base first.
    pub fn completed(&self) -> impl Iterator<Item = (&Case, &Effect)> + Clone {
        let all = self.cases.list.iter().zip(&self.effects);
        all.filter_map(|(case, effect)| Some((case, effect.as_ref().ok()?)))
    }

    pub fn base(&self) -> &Effect {
        self.effects[0].as_ref().expect("a stress test fails with its base case")
    }

    /// The stress cases that could be run, the worst first.
    pub fn ranked(&self) -> Vec<(&Case, &Effect)> {
        let mut cases: Vec<_> = self.completed().skip(1).collect();
        cases.order_by(|a, b| a.1.harm.order(&b.1.harm));
        cases
    }

    /// The first of those that is in any way worse than the base case.
    pub fn worst(&self) -> Option<&Case> {
        let harmful = self.ranked().into_iter().find(|(_, effect)| effect.harm.gravest().is_some());
        harmful.map(|(case, _)| case)
    }

    /// Over the runs in which both cases have the figure.
    pub fn difference(
        &self,
        effect: &Effect,
        figure: fn(&Digest) -> Option<f64>,
    ) -> Option<Difference> {
        let pairs = effect.course.runs.iter().zip(&self.base().course.runs);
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
    pub fn longest_wait(&self) -> Option<Peak> {
        typical(self.course.runs.iter().filter_map(|run| run.digest.longest_wait))
    }

    pub fn longest_wait_from(&self, from: u32) -> Option<Peak> {
        typical(self.waits.iter().filter_map(|waits| waits.longest(from)))
    }

    /// The most by which the running wait exceeds the base case's in the same quarter.
    pub fn extra_wait(&self) -> Option<Peak> {
        // Less than this is the arithmetic's own rounding.
        let excess =
            |mean: &Option<Estimate>| mean.map(|m| if m.value < 1e-9 { 0.0 } else { m.value });
        Peak::of(self.excess.iter().map(excess))
    }

    pub fn funding_gap(&self) -> f64 {
        self.course.mean(|run| Some(run.deepest_gap())).unwrap_or(0.0)
    }

    pub fn stalled_quarters(&self) -> f64 {
        self.course.mean(|run| Some(run.stalled_quarters.into())).unwrap_or(0.0)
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
