//! One descent by Levenberg and Marquardt's method, within the unit box.

use rmpfit::{MPConfig, MPError, MPFitter, MPMaxFev, MPPar, MPResult, MPSide};

use crate::machine::parallel;
use crate::{Error, Result};

/// Stands for each residual at an invalid point, so that the step there is taken back.
const INVALID: f64 = 1e4;
/// A step over a key's whole range weighs this share of the residuals' length. That keeps a key
/// of little effect from being thrown against its bounds, and vanishes as the fit becomes exact.
const RESTRAINT: f64 = 0.2;

/// What is minimised: residuals of a point whose values each lie from 0 to 1.
pub(super) trait Objective: Sync {
    /// `None` where the scenario is invalid.
    fn residuals(&self, point: &[f64]) -> Result<Option<Vec<f64>>>;
    /// For each key the distance between two values that it takes, or 0 if it takes any.
    fn grains(&self) -> &[f64];
    /// Notes that steps are done, or were not needed.
    fn advance(&self, steps: usize);

    fn trial(&self, point: Vec<f64>) -> Result<Option<Trial>> {
        let residuals = self.residuals(&point)?;
        Ok(residuals.map(|residuals| Trial { cost: dot(&residuals, &residuals), point, residuals }))
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A valid point.
#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub point: Vec<f64>,
    pub residuals: Vec<f64>,
    /// The sum of their squares.
    pub cost: f64,
}

impl Trial {
    /// Whether nothing but rounding is left.
    pub fn is_exact(&self) -> bool {
        self.cost <= 1e-16 * self.residuals.len() as f64
    }

    /// The point with one value moved, as far as the box allows; `None` if that is not at all.
    pub fn moved(&self, key: usize, by: f64) -> Option<Vec<f64>> {
        let mut point = self.point.clone();
        point[key] = (point[key] + by).clamp(0.0, 1.0);
        ((point[key] - self.point[key]).abs() > 0.5 * by.abs()).then_some(point)
    }

    /// The valid trial at that point, if there is one.
    pub fn beside(&self, key: usize, by: f64, objective: &dyn Objective) -> Result<Option<Self>> {
        Ok(self.moved(key, by).map(|point| objective.trial(point)).transpose()?.flatten())
    }

    /// How the residuals change with a key from here to `other`; `None` if only by rounding.
    pub fn slope_to(&self, other: &Self, key: usize) -> Option<Vec<f64>> {
        let changes = other.residuals.iter().zip(&self.residuals).map(|(there, here)| there - here);
        let way = other.point[key] - self.point[key];
        changes
            .clone()
            .any(|change| change.abs() > 1e-12)
            .then(|| changes.map(|by| by / way).collect())
    }
}

#[derive(Clone, Copy)]
pub(super) struct Descent {
    /// Slopes are taken over this share of a key's range.
    pub span: f64,
    pub iterations: usize,
    /// It ends once a step gains less than this share of the sum of squares.
    pub tolerance: f64,
    /// Whether keys that take only whole numbers stay as they are.
    pub holds_whole: bool,
}

impl Descent {
    /// The lowest trial on the way, which is `start` at worst.
    pub fn from(self, start: Trial, objective: &dyn Objective) -> Result<Trial> {
        let bounded = |grain: &f64| MPPar {
            fixed: self.holds_whole && *grain > 0.0,
            limited_low: true,
            limited_up: true,
            limit_low: 1.0,
            limit_up: 2.0,
            side: MPSide::User,
            ..MPPar::new()
        };
        let mut walk = Walk {
            descent: self,
            objective,
            bounds: objective.grains().iter().map(bounded).collect(),
            config: MPConfig::new(),
            last: start.clone(),
            best: start,
            iterations: 0,
            failure: None,
        };
        // The method also stops where a bound has cut a step short, so it is begun anew while it gains.
        while walk.iterations < self.iterations && !walk.best.is_exact() {
            let (before, left) = (walk.best.cost, self.iterations - walk.iterations);
            walk.config = MPConfig {
                ftol: self.tolerance,
                xtol: 1e-3 * self.span,
                max_iter: left + 1,
                max_fev: MPMaxFev::Limited(4 * left + 4),
                ..MPConfig::new()
            };
            walk.last = walk.best.clone();
            // It measures steps against the values themselves, so these go from 1 to 2.
            let mut values: Vec<f64> = walk.best.point.iter().map(|value| value + 1.0).collect();
            let outcome = walk.mpfit(&mut values);
            walk.failure.take().map_or(Ok(()), Err)?;
            if outcome.is_err() || walk.best.cost >= (1.0 - self.tolerance) * before {
                break;
            }
        }
        objective.advance(self.iterations.saturating_sub(walk.iterations));
        Ok(walk.best)
    }
}

/// A descent under way.
struct Walk<'a> {
    descent: Descent,
    objective: &'a dyn Objective,
    bounds: Vec<MPPar>,
    config: MPConfig,
    /// The last valid trial that the method asked for.
    last: Trial,
    best: Trial,
    iterations: usize,
    failure: Option<Error>,
}

impl Walk<'_> {
    fn fail(&mut self, error: Error) -> MPError {
        self.failure = Some(error);
        MPError::Eval
    }

    fn note(&mut self, trial: &Trial) {
        if trial.cost < self.best.cost {
            self.best = trial.clone();
        }
    }

    /// A trial beside the last that shows a key's effect: on whichever side is valid, and farther
    /// off if the key acts only in steps.
    fn neighbour(&self, key: usize) -> Result<Option<Trial>> {
        let span = self.descent.span.max(self.objective.grains()[key]);
        let side = if self.iterations.is_multiple_of(2) { 1.0 } else { -1.0 };
        let spans =
            [span, 5.0 * span].into_iter().take(if self.descent.holds_whole { 1 } else { 2 });
        for by in spans.map(|span| side * span.min(1.0)) {
            let found = match self.last.beside(key, by, self.objective)? {
                None => self.last.beside(key, -by, self.objective)?,
                found => found,
            };
            if found.as_ref().is_some_and(|found| self.last.slope_to(found, key).is_some()) {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

/// After the residuals come a zero for each key, whose slope is the [`RESTRAINT`].
impl MPFitter for Walk<'_> {
    fn eval(&mut self, values: &[f64], deviates: &mut [f64]) -> MPResult<()> {
        let point: Vec<f64> = values.iter().map(|value| value - 1.0).collect();
        if point.iter().zip(&self.last.point).any(|(new, old)| (new - old).abs() > 1e-15) {
            let Some(trial) = self.objective.trial(point).map_err(|error| self.fail(error))? else {
                deviates.fill(INVALID);
                return Ok(());
            };
            self.note(&trial);
            self.last = trial;
        }
        deviates.fill(0.0);
        deviates[..self.last.residuals.len()].copy_from_slice(&self.last.residuals);
        Ok(())
    }

    fn jacobian(
        &mut self,
        values: &[f64],
        deviates: &mut [f64],
        slopes: &mut [Option<Vec<f64>>],
    ) -> MPResult<()> {
        self.eval(values, deviates)?;
        let neighbour = |(key, slope): (usize, &Option<_>)| match slope {
            Some(_) => self.neighbour(key),
            None => Ok(None),
        };
        let neighbours = parallel::try_map(slopes.iter().enumerate(), neighbour);
        let neighbours = neighbours.map_err(|error| self.fail(error))?;
        let count = self.last.residuals.len();
        for (key, (slope, neighbour)) in slopes.iter_mut().zip(neighbours).enumerate() {
            let Some(slope) = slope else { continue };
            slope[count + key] = RESTRAINT * self.last.cost.sqrt();
            if let Some(neighbour) = neighbour {
                let found = self.last.slope_to(&neighbour, key).into_iter().flatten();
                slope.iter_mut().zip(found).for_each(|(slope, found)| *slope = found);
                self.note(&neighbour);
            }
        }
        self.iterations += 1;
        self.objective.advance(1);
        Ok(())
    }

    fn number_of_points(&self) -> usize {
        self.last.residuals.len() + self.bounds.len()
    }

    fn config(&self) -> &MPConfig {
        &self.config
    }

    fn parameters(&self) -> &[MPPar] {
        &self.bounds
    }
}
