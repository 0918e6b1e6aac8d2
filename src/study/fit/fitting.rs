//! The values of some keys that explain a history best.

use std::sync::atomic::Ordering;

use serde::Serialize;

use super::backtest::{Backtest, Question};
use super::descent::{Objective, Trial, dot};
use super::history::Observation;
use super::options::FitOptions;
use super::precision::{Linear, Residuals, Slope};
use super::search::Search;
use super::target::{self, Target};
use crate::engine::Footprint;
use crate::error::Problem;
use crate::machine::parallel;
use crate::scenario::quantity::rounded;
use crate::study::Watcher;
use crate::study::vary::Span;
use crate::{Engine, Result, Scenario};

const MAX_STARTS: u32 = 1000;
/// A value's interval is this many standard errors to either side: 95 % of a normal distribution.
const REACH: f64 = 1.96;

/// Finds the values of some keys, within bounds, at which the cohort engine is closest to a history,
/// and back-tests them.
///
/// It minimises the squared log ratios of model to history up to `until`. The result depends on the
/// scenario's seed, and not on the number of threads.
///
/// ```
/// let mut options = bauspar::FitOptions::default();
/// options.vary = vec!["new_business.contracts_per_quarter=50000..250000".into()];
/// options.until = Some("2000".into());
/// options.starts = Some(1);
/// let fit = bauspar::fit(&bauspar::Scenario::load("czech", &[])?, &options)?;
/// assert!((100_000.0..150_000.0).contains(&fit.parameters()[0].value));
/// bauspar::run(fit.scenario(), bauspar::Engine::Cohorts)?;
/// # Ok::<(), bauspar::Error>(())
/// ```
///
/// # Errors
///
/// As [`backtest`](crate::backtest), and if a range cannot be read, there are more keys than values
/// to fit, or no point gives a valid scenario.
pub fn fit(scenario: &Scenario, options: &FitOptions) -> Result<Fit> {
    fit_observed(scenario, options, |_, _| true)
}

/// [`fit`], with an observer like that of [`Study::run_observed`](crate::Study::run_observed).
pub fn fit_observed(
    scenario: &Scenario,
    options: &FitOptions,
    observer: impl Fn(usize, usize) -> bool + Sync,
) -> Result<Fit> {
    Fitting::new(scenario, options)?.run(&observer)
}

/// What [`fit`] found.
#[derive(Debug)]
pub struct Fit {
    pub(crate) backtest: Backtest,
    pub(crate) parameters: Vec<Parameter>,
    /// Indices into `parameters`.
    pub(crate) confounded: Vec<Vec<usize>>,
    /// The sum of squares, and how many values of the history are in it.
    pub(crate) cost: f64,
    pub(crate) values: usize,
    /// The column with the largest share of that sum, and the share.
    pub(crate) heaviest: (usize, f64),
    /// The sum at which each start ended.
    pub(crate) ends: Vec<f64>,
    pub(crate) starts: Option<u32>,
    pub(crate) runs: usize,
    pub(crate) invalid: usize,
}

impl Fit {
    /// The scenario with the fitted values, ready to run.
    pub fn scenario(&self) -> &Scenario {
        &self.backtest.question.scenario
    }

    /// That scenario beside the history.
    pub fn backtest(&self) -> &Backtest {
        &self.backtest
    }

    /// The fitted values, in the order of their keys.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The sets of keys that the history cannot tell apart.
    pub fn confounded(&self) -> Vec<Vec<&str>> {
        let keys =
            |set: &Vec<usize>| set.iter().map(|&index| &*self.parameters[index].key).collect();
        self.confounded.iter().map(keys).collect()
    }
}

/// One fitted value. Its numbers are in the unit in which its range was written.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Parameter {
    /// As it was written.
    #[serde(skip)]
    pub key: String,
    /// The value that fits best.
    pub value: f64,
    /// Its standard error; `None` if the history does not determine it.
    pub se: Option<f64>,
    /// The lower end of its 95 % interval, within the bounds.
    pub low: Option<f64>,
    /// The upper end.
    pub high: Option<f64>,
    /// Such as `%/year`; empty for a plain number.
    pub unit: String,
    /// The lower bound.
    pub from: f64,
    /// The upper bound.
    pub to: f64,
    /// Whether the value is one of the two.
    pub on_bound: bool,
    /// The value with its unit, as the scenario has it.
    pub setting: String,
    pub(crate) standing: Standing,
    /// The lowest and the highest value that give the very same run, if it acts in steps.
    #[serde(skip)]
    pub(crate) same: Option<[f64; 2]>,
    /// The value and the bounds as written, where they are times.
    #[serde(skip)]
    pub(crate) dates: Option<[String; 3]>,
}

/// What a reader has to know of a value, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Standing {
    NoEffect,
    LowerBound,
    UpperBound,
    /// Other keys can have the very same effect.
    Undetermined,
    /// Just beside it the scenario is invalid.
    Edge,
    /// Its interval is wider than its range.
    Loose,
    /// It acts in steps, and the values around it give the same run.
    Stepped,
    Determined,
}

/// The question of a fit, read and checked.
pub(crate) struct Fitting {
    pub question: Question,
    spans: Vec<Span>,
    starts: Option<u32>,
}

impl Fitting {
    pub fn new(scenario: &Scenario, options: &FitOptions) -> Result<Self> {
        if let Some(starts) = options.starts.filter(|starts| !(1..=MAX_STARTS).contains(starts)) {
            let message = format!("a fit has from 1 to {MAX_STARTS} starts, not {starts}");
            return Err(Problem::new(message).at("--starts").into());
        }
        let question = Question::new(scenario, options)?;
        Footprint::estimate(&question.scenario, Engine::Cohorts).ensure_fits()?;
        Ok(Self { spans: target::spans(&question.scenario)?, question, starts: options.starts })
    }

    fn starts(&self) -> usize {
        self.starts.map_or(4 + self.spans.len() / 2, |starts| starts as usize)
    }

    /// The total that the observer is told.
    pub fn steps(&self) -> usize {
        Search::steps(self.starts())
    }

    pub fn run(&self, watcher: Watcher<'_>) -> Result<Fit> {
        let target = Target::new(&self.question, &self.spans, self.steps(), watcher)?;
        let seed = self.question.scenario.seed;
        let search = Search { objective: &target, seed, starts: self.starts() };
        let own = target.own_values();
        let first: Vec<f64> = own.iter().map(|share| share.unwrap_or(0.5)).collect();
        let starts = search.starting_points(first.clone())?;
        ensure_room(&target, &starts, &first)?;
        let found = search.run(starts)?;

        let mut best = self.tidied(found.best, &target)?;
        let slope = |key| Slope::new(&best, key, self.span_of_slope(&best, key), &target);
        let slopes = parallel::try_map(0..own.len(), slope)?;
        // A key that the history says nothing of keeps the scenario's value.
        for key in (0..own.len()).filter(|&key| slopes[key].values.is_none()) {
            let mut point = best.point.clone();
            point[key] = first[key];
            best = target.trial(point)?.filter(|kept| is_as_good(kept, &best)).unwrap_or(best);
        }
        let linear = Linear::new(&slopes);
        let chance = if best.is_exact() { Vec::new() } else { target.chance(&best.point)? };
        let residuals = Residuals::new(&best.residuals, &target.observations, seed);
        let errors = linear.standard_errors(own.len(), &residuals, chance);

        let scenario = self.question.scenario.with_all(&target.overrides(&best.point))?;
        let question = Question { scenario, ..self.question.clone() };
        let parameter = |key: usize| {
            Parameter::new(&self.spans[key], best.point[key], errors[key], &slopes[key])
        };
        Ok(Fit {
            backtest: question.answer(Engine::Cohorts, &|_| watcher(self.steps(), self.steps()))?,
            parameters: (0..own.len()).map(parameter).collect(),
            confounded: linear.confounded(&errors),
            cost: best.cost,
            values: best.residuals.len(),
            heaviest: heaviest(&best, &target),
            ends: found.ends.iter().map(|end| end.cost).collect(),
            starts: self.starts,
            runs: target.runs.load(Ordering::Relaxed),
            invalid: target.invalid.load(Ordering::Relaxed),
        })
    }

    /// With values of six digits, and those at a bound exactly there, unless that costs anything.
    fn tidied(&self, best: Trial, target: &Target) -> Result<Trial> {
        let tidy = |(span, &share): (&Span, &f64)| match share {
            ..1e-6 => 0.0,
            0.999_999.. => 1.0,
            _ => span
                .range
                .share_of(rounded(span.range.snap(span.range.at(share)), 6))
                .clamp(0.0, 1.0),
        };
        let tidy = target.trial(self.spans.iter().zip(&best.point).map(tidy).collect())?;
        Ok(tidy.filter(|tidy| is_as_good(tidy, &best)).unwrap_or(best))
    }

    /// Wide enough to pass over small steps, and narrow beside the value if the range is vast.
    fn span_of_slope(&self, best: &Trial, key: usize) -> f64 {
        let range = &self.spans[key].range;
        (0.01 * range.at(best.point[key]).abs() / range.width()).clamp(2e-4, 5e-3)
    }
}

fn is_as_good(trial: &Trial, best: &Trial) -> bool {
    trial.cost <= 1.0001 * best.cost + 1e-10 * best.residuals.len() as f64
}

/// Fails with the scenario's own reason if no point is valid, or a key cannot move from the only one.
fn ensure_room(target: &Target, starts: &[Trial], first: &[f64]) -> Result<()> {
    match starts {
        [] => Err(target.fault(first)),
        [only] => (0..first.len()).try_for_each(|key| {
            let step = target.grains()[key].max(1e-3);
            match (only.beside(key, step, target)?, only.beside(key, -step, target)?) {
                (None, None) => {
                    let point = only.moved(key, step).or(only.moved(key, -step));
                    point.map_or(Ok(()), |point| Err(target.fault(&point)))
                }
                _ => Ok(()),
            }
        }),
        _ => Ok(()),
    }
}

fn heaviest(best: &Trial, target: &Target) -> (usize, f64) {
    let mut residuals = &best.residuals[..];
    let share = |seen: &[Observation]| {
        let own = residuals.split_off(..seen.len()).unwrap_or_default();
        (seen[0].column, dot(own, own) / best.cost)
    };
    let shares = target.observations.chunk_by(|a, b| a.column == b.column).map(share);
    shares.fold((0, 0.0), |most, share| if share.1 > most.1 { share } else { most })
}

impl Parameter {
    fn new(span: &Span, share: f64, error: Option<f64>, slope: &Slope) -> Self {
        let range = &span.range;
        let (from, to) = (range.from.min(range.to), range.from.max(range.to));
        let value = range.snap(range.at(share));
        // The interval takes in all values that give the very same run.
        let flat = slope.leeway.map_or(0.0, |[down, up]| down.max(up) / REACH);
        let se = error.map(|error| error.max(flat) * range.width());
        let same = slope.leeway.map(|[down, up]| {
            let [one, other] = [share - down, share + up].map(|share| range.at(share));
            [one.min(other), one.max(other)]
        });
        let standing = match se {
            _ if slope.values.is_none() => Standing::NoEffect,
            _ if value <= from => Standing::LowerBound,
            _ if value >= to => Standing::UpperBound,
            None => Standing::Undetermined,
            _ if slope.at_edge => Standing::Edge,
            Some(se) if 2.0 * REACH * se > to - from => Standing::Loose,
            _ if same.is_some() => Standing::Stepped,
            _ => Standing::Determined,
        };
        Self {
            key: span.key.clone(),
            value,
            se,
            low: se.map(|se| (value - REACH * se).max(from)),
            high: se.map(|se| (value + REACH * se).min(to)),
            unit: range.unit.trim().into(),
            from,
            to,
            on_bound: value <= from || value >= to,
            setting: range.write(value),
            standing,
            same,
            dates: (range.grain.is_some() && range.unit.is_empty())
                .then(|| [value, from, to].map(|time| range.write(time))),
        }
    }
}
