//! The agents' error against the exact steady state, over a ladder of population sizes.
//!
//! Every run starts in the steady state and is left undisturbed, so that the transition adds nothing
//! to the error. What remains is chance, and the rounding to whole contracts.

use super::outcome::{Digest, Outcome, root_mean_square};
use super::statistics::Estimate;
use crate::error::Problem;
use crate::scenario::{Conditions, Start};
use crate::sorting::Sorting;
use crate::theory::exact::{self, Resolution};
use crate::{Result, Scenario};

/// An error below this is the arithmetic's own.
const ROUNDING: f64 = 1e-9;
/// The slope of an error that falls with the root of the population.
const CHANCE: f64 = -0.5;
/// A slope this near to it is taken for that of chance, even where its interval is narrower.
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
        sizes.order();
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
        let (slope, single) = (slope(&rungs), rungs[0].errors.len() == 1);
        let falls = |slope: Estimate| slope.interval().is_some_and(|[_, high]| high < 0.0);
        let is_half = |slope: Estimate| is_near_half(slope) || allows_half(slope) && falls(slope);
        let regime = match slope {
            _ if rungs.iter().all(|rung| rung.error == 0.0) => Regime::Exact,
            _ if !has_chance(&rungs) && !single => Regime::Rounding,
            Some(slope) if is_half(slope) => Regime::Chance,
            _ => Regime::Mixed,
        };
        Convergence { ladder: self.clone(), rungs, slope, regime }
    }
}

/// Whether the runs differ at most sizes.
fn has_chance(rungs: &[Rung]) -> bool {
    let differ = |rung: &&Rung| rung.errors.iter().any(|e| (e - rung.errors[0]).abs() > ROUNDING);
    2 * rungs.iter().filter(differ).count() > rungs.len()
}

/// Each size and error. Runs that hardly differ count once, or an interval would be too narrow.
fn points(rungs: &[Rung]) -> impl Iterator<Item = (f64, f64)> {
    let each_run = has_chance(rungs);
    rungs.iter().flat_map(move |rung| {
        let errors = if each_run { &rung.errors } else { std::slice::from_ref(&rung.error) };
        errors.iter().map(|&error| (rung.size, error))
    })
}

fn slope(rungs: &[Rung]) -> Option<Estimate> {
    let logs = points(rungs).filter(|&(_, e)| e > 0.0).map(|(n, e)| (libm::log(n), libm::log(e)));
    Estimate::slope(&logs.collect::<Vec<_>>())
}

fn is_near_half(slope: Estimate) -> bool {
    (slope.value - CHANCE).abs() <= NEAR
}

fn allows_half(slope: Estimate) -> bool {
    slope.interval().is_some_and(|[low, high]| (low..=high).contains(&CHANCE))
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

/// The population at which the error is the accuracy wanted.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Needed {
    pub contracts_per_quarter: f64,
    pub contracts: f64,
    /// It lies outside the ladder.
    pub extrapolated: bool,
    /// 95 % intervals; `None` where there are too few runs for one.
    pub contracts_per_quarter_interval: Option<[f64; 2]>,
    pub contracts_interval: Option<[f64; 2]>,
    /// Of the line that it is read from.
    pub slope: f64,
    pub basis: Basis,
}

/// Which line the population is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Basis {
    /// The root law, which the ladder does not contradict.
    Chance,
    /// The root law from the largest sizes on, although the ladder is steeper. Rounding fades as the
    /// population grows, and leaves chance, so the steeper line gives only the interval's lower end.
    Capped,
    /// The fitted line: within the ladder, or where it is the more cautious.
    Fitted,
}

/// `ln error = level + slope·(ln size − centre)`.
#[derive(Clone, Copy)]
struct Line {
    centre: f64,
    level: f64,
    slope: f64,
    /// Half the 95 % intervals of the level and of the slope, whose errors are independent.
    margins: Option<[f64; 2]>,
}

impl Line {
    /// With the fitted slope, through the middle of the rungs.
    fn fitted(rungs: &[Rung], slope: Estimate) -> Option<Self> {
        let mean = |of: &dyn Fn(&Rung) -> f64| {
            Some(Estimate::mean(rungs.iter().filter(|rung| rung.error > 0.0).map(of))?.value)
        };
        let centre = mean(&|rung| libm::log(rung.size))?;
        let spread = mean(&|rung| (libm::log(rung.size) - centre).powi(2))?.sqrt();
        let margins = margin(slope).map(|margin| [margin * spread, margin]);
        Some(Self {
            centre,
            level: mean(&|rung| libm::log(rung.error))?,
            slope: slope.value,
            margins,
        })
    }

    /// The root law, by which `size · error²` has one mean at all sizes. The smallest sizes are left
    /// out until the rest agree with it.
    fn of_chance(rungs: &[Rung]) -> Option<Self> {
        let last = rungs.iter().rposition(|rung| rung.error > 0.0)?;
        let agree =
            |rungs: &&[Rung]| slope(rungs).is_none_or(|s| is_near_half(s) || allows_half(s));
        let largest = (0..=last).map(|first| &rungs[first..=last]).find(agree)?;
        let scale = Estimate::mean(points(largest).map(|(size, error)| size * error * error))?;
        // Squares are skewed, so the interval is that of their mean's logarithm.
        let margins = margin(scale).map(|margin| [0.5 * margin / scale.value, 0.0]);
        Some(Self { centre: 0.0, level: 0.5 * libm::log(scale.value), slope: CHANCE, margins })
    }

    fn error(&self, size: f64) -> f64 {
        libm::exp(self.level + self.slope * (libm::log(size) - self.centre))
    }

    fn size(&self, error: f64) -> f64 {
        libm::exp(self.centre + (libm::log(error) - self.level) / self.slope)
    }

    /// Fieller's interval for [`Self::size`]: the sizes at which the line's own interval holds `error`.
    /// `None` unless the line clearly falls.
    fn sizes(&self, error: f64) -> Option<[f64; 2]> {
        let [level, slope] = self.margins?.map(|margin| margin * margin);
        let (rise, steepness) = (libm::log(error) - self.level, self.slope * self.slope - slope);
        let half = (rise * rise * slope + steepness * level).sqrt();
        let end = |half: f64| libm::exp(self.centre + (rise * self.slope + half) / steepness);
        (self.slope < 0.0 && steepness > 0.0).then(|| [-half, half].map(end))
    }
}

fn margin(estimate: Estimate) -> Option<f64> {
    estimate.interval().map(|[_, high]| high - estimate.value)
}

impl Convergence {
    /// The error at a size, on the line with the fitted slope through the middle of the rungs.
    pub fn fitted(&self, size: f64) -> Option<f64> {
        Some(Line::fitted(&self.rungs, self.slope?)?.error(size))
    }

    /// Whether the runs are too few to tell the slope from that of chance.
    pub fn is_vague(&self) -> bool {
        self.slope.is_some_and(|slope| slope.se.is_none() || allows_half(slope))
    }

    /// `None` unless the error clearly falls.
    pub fn needed(&self) -> Option<Needed> {
        let slope = self.slope.filter(|s| s.interval().map_or(s.value, |[_, high]| high) < 0.0)?;
        let (fitted, chance) = (Line::fitted(&self.rungs, slope)?, Line::of_chance(&self.rungs)?);
        let (smallest, largest) = (self.rungs.first()?, self.rungs.last()?);
        let accuracy = self.ladder.accuracy;
        let is_beyond = fitted.size(accuracy) > largest.size;
        let (basis, line) = match self.regime {
            Regime::Chance => (Basis::Chance, chance),
            _ if is_beyond && fitted.slope < CHANCE => (Basis::Capped, chance),
            _ if is_beyond && self.is_vague() => (Basis::Chance, chance),
            _ => (Basis::Fitted, fitted),
        };
        let (mut size, mut interval) = (line.size(accuracy), line.sizes(accuracy));
        if basis == Basis::Capped {
            size = size.max(fitted.size(accuracy));
            let least = fitted.sizes(accuracy).map_or(fitted.size(accuracy), |[low, _]| low);
            let [low, high] = interval.unwrap_or([size; 2]);
            interval = Some([low.min(least), high.max(size)]);
        }
        let size = size.ceil();
        let interval =
            interval.map(|ends| ends.map(f64::ceil)).filter(|[_, high]| high.is_finite());
        let live = |size: f64| (size * largest.contracts / largest.size).round();
        size.is_finite().then(|| Needed {
            contracts_per_quarter: size,
            contracts: live(size),
            extrapolated: !(smallest.size..=largest.size).contains(&size),
            contracts_per_quarter_interval: interval,
            contracts_interval: interval.map(|ends| ends.map(live)),
            slope: line.slope,
            basis,
        })
    }
}
