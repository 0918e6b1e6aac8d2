//! The agents' error against the exact steady state, over a ladder of population sizes.
//!
//! Every run starts in the steady state and is left undisturbed, so that the transition adds nothing
//! to the error. What remains is chance, and the rounding to whole contracts.

use super::outcome::{Digest, Outcome, root_mean_square};
use super::statistics::Estimate;
use crate::error::Problem;
use crate::scenario::{Conditions, Start};
use crate::theory::exact::{self, Resolution};
use crate::{Result, Scenario};

/// An error below this is the arithmetic's own.
const ROUNDING: f64 = 1e-9;
/// A slope this near to −1/2 is taken for that of chance, even where its interval is narrower.
const NEAR: f64 = 0.1;
/// The longest horizon that a scenario may have, in quarters.
const LONGEST: f64 = 4000.0;

#[derive(Clone, Debug)]
pub(crate) struct Ladder {
    /// New contracts in the first quarter, ascending.
    pub sizes: Vec<u32>,
    /// The error wanted.
    pub accuracy: f64,
    /// Two mean contract lives, whatever the scenario's horizon: the error needs time to build up.
    pub horizon: u32,
}

impl Ladder {
    pub(super) fn new(scenario: &Scenario, sizes: &[u32], accuracy: f64) -> Result<Self> {
        let mut sizes = sizes.to_vec();
        sizes.sort_unstable();
        sizes.dedup();
        if sizes.len() < 2 {
            let problem = Problem::new("a slope needs at least two different sizes").at("--sizes");
            return Err(problem.help("write new contracts a quarter, as in 100,400,1600").into());
        }
        let state = exact::solve(scenario, &Conditions::base(scenario), Resolution::Sketch);
        let state = state.map_err(|cause| {
            Problem::new(format!("there is no steady state to converge to: {cause}"))
        })?;
        let horizon = (2.0 * state.mean_life()).ceil().clamp(8.0, LONGEST) as u32;
        Ok(Self { sizes, accuracy, horizon })
    }

    pub(super) fn rung(&self, base: &Scenario, index: usize) -> Scenario {
        let mut rung = base.undisturbed();
        rung.start = Start::Steady;
        rung.horizon = self.horizon;
        rung.new_business.contracts_per_quarter = self.sizes[index].into();
        rung
    }

    pub(super) fn judge(&self, rungs: impl Iterator<Item = Vec<Outcome>>) -> Convergence {
        let rungs: Vec<Rung> = self.sizes.iter().zip(rungs).map(Rung::new).collect();
        let differ =
            |rung: &Rung| rung.errors.iter().any(|e| (e - rung.errors[0]).abs() > ROUNDING);
        let has_chance = 2 * rungs.iter().filter(|rung| differ(rung)).count() > rungs.len();
        let single = rungs[0].errors.len() == 1;
        // Runs that hardly differ count once, or the interval would be too narrow.
        let points = rungs.iter().flat_map(|rung| {
            let errors = if has_chance { &rung.errors } else { std::slice::from_ref(&rung.error) };
            errors.iter().filter(|&&e| e > 0.0).map(|e| (libm::log(rung.size), libm::log(*e)))
        });
        let slope = Estimate::slope(&points.collect::<Vec<_>>());
        let is_half = |slope: Estimate| {
            (slope.value + 0.5).abs() <= NEAR
                || slope
                    .interval()
                    .is_some_and(|[low, high]| low <= -0.5 && (-0.5..0.0).contains(&high))
        };
        let regime = match slope {
            _ if rungs.iter().all(|rung| rung.error == 0.0) => Regime::Exact,
            _ if !has_chance && !single => Regime::Rounding,
            Some(slope) if is_half(slope) => Regime::Chance,
            _ => Regime::Mixed,
        };
        Convergence { ladder: self.clone(), rungs, slope, regime }
    }
}

/// The runs at one size.
#[derive(Debug)]
pub(crate) struct Rung {
    pub size: f64,
    /// The mean number of live contracts while the error is measured.
    pub contracts: f64,
    /// Each run's error: the root mean square of its gap over the second half of the horizon.
    pub errors: Vec<f64>,
    /// The root mean square of those.
    pub error: f64,
    /// The same for the waiting time's relative distance from the steady one.
    pub wait_error: Option<f64>,
    pub runs: Vec<Digest>,
}

impl Rung {
    fn new((&size, runs): (&u32, Vec<Outcome>)) -> Self {
        let digests = || runs.iter().map(|run| &run.digest);
        let clean = |error: f64| if error > ROUNDING { error } else { 0.0 };
        let errors: Vec<f64> = digests().filter_map(|run| run.late_gap).map(clean).collect();
        Self {
            size: size.into(),
            contracts: digests().map(|run| run.late_contracts).sum::<f64>() / runs.len() as f64,
            error: root_mean_square(errors.iter().copied()).unwrap_or(0.0),
            errors,
            wait_error: root_mean_square(digests().filter_map(|run| run.late_wait_error))
                .map(clean),
            runs: digests().cloned().collect(),
        }
    }

    /// The standard error of [`Self::error`], from that of the mean square.
    pub fn se(&self) -> Option<f64> {
        let se = Estimate::mean(self.errors.iter().map(|error| error * error))?.se?;
        Some(if se > 0.0 { se / (2.0 * self.error) } else { 0.0 })
    }
}

/// What the error comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Regime {
    /// It falls with the root of the population.
    Chance,
    /// At most sizes all runs agree: only whole contracts keep them from the exact state.
    Rounding,
    /// There is none.
    Exact,
    /// The runs differ, but the slope is not −1/2.
    Mixed,
}

#[derive(Debug)]
pub(crate) struct Convergence {
    pub ladder: Ladder,
    pub rungs: Vec<Rung>,
    /// Of the logarithm of each run's error on that of the size.
    pub slope: Option<Estimate>,
    pub regime: Regime,
}

/// The population at which the fitted error is the accuracy wanted.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Needed {
    pub contracts_per_quarter: f64,
    pub contracts: f64,
    /// It lies outside the ladder.
    pub extrapolated: bool,
}

impl Convergence {
    /// The error at a size, on the line with the fitted slope through the middle of the rungs.
    pub fn fitted(&self, size: f64) -> Option<f64> {
        let slope = self.slope?.value;
        let rungs = self.rungs.iter().filter(|rung| rung.error > 0.0);
        let logs = rungs.map(|rung| libm::log(rung.error) + slope * libm::log(size / rung.size));
        Some(libm::exp(Estimate::mean(logs)?.value))
    }

    /// `None` unless the error clearly falls.
    pub fn needed(&self) -> Option<Needed> {
        let slope = self.slope.filter(|s| s.interval().map_or(s.value, |[_, high]| high) < 0.0)?;
        let size = libm::pow(self.ladder.accuracy / self.fitted(1.0)?, 1.0 / slope.value).ceil();
        let (smallest, largest) = (self.rungs.first()?, self.rungs.last()?);
        size.is_finite().then(|| Needed {
            contracts_per_quarter: size,
            contracts: (size * largest.contracts / largest.size).round(),
            extrapolated: !(smallest.size..=largest.size).contains(&size),
        })
    }
}
