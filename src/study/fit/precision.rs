//! How firmly a history fixes the fitted values.
//!
//! Near the best point, errors `e` in the history move the values by `(JᵀJ)⁻¹·Jᵀe`. The textbook
//! formula takes those errors as independent, which a stock's never are: one saver too many stays
//! for years. So errors are drawn as they would really be, and the standard error is the spread of
//! the moves. They are drawn in two ways, and the larger spread counts: like the residuals, with
//! their persistence, and as chance makes them in the agent engine.

use super::descent::{Objective, Trial, dot};
use super::history::Observation;
use super::lot::uniform;
use crate::Result;
use crate::machine::parallel;
use crate::sorting::Sorting;

/// Added to the diagonal of the keys' correlations, so that they always have an inverse.
const RIDGE: f64 = 1e-9;
/// A key is undetermined if the others can imitate its effect but for a share of one in this root.
const UNDETERMINED: f64 = 1e6;
/// Two loosely known values are not told apart if their errors have a correlation beyond this.
const ALIKE: f64 = 0.95;
/// A value is loosely known if its standard error is more than this share of its range.
const LOOSE: f64 = 0.025;
const MOST_PERSISTENCE: f64 = 0.98;
const DRAWS: usize = 400;

/// A key's effect on the residuals at the best point.
pub(super) struct Slope {
    /// `None` if it has none.
    pub values: Option<Vec<f64>>,
    /// Whether the scenario is invalid just beside the point.
    pub at_edge: bool,
    /// For a key that acts in steps: how far it can move down and up without any effect.
    pub leeway: Option<[f64; 2]>,
}

impl Slope {
    /// Across `span` to both sides, or farther if the key acts only in steps.
    pub fn new(best: &Trial, key: usize, span: f64, objective: &dyn Objective) -> Result<Self> {
        let least = span.max(objective.grains()[key]);
        let mut slope = Self { values: None, at_edge: false, leeway: None };
        for span in [least, least.max(0.05), least.max(0.3)] {
            let (below, above) =
                (best.beside(key, -span, objective)?, best.beside(key, span, objective)?);
            let is_invalid =
                |by: f64, found: &Option<Trial>| found.is_none() && best.moved(key, by).is_some();
            slope.at_edge |=
                span == least && (is_invalid(-span, &below) || is_invalid(span, &above));
            slope.values =
                below.as_ref().unwrap_or(best).slope_to(above.as_ref().unwrap_or(best), key);
            if slope.values.is_some() {
                break;
            }
        }
        if slope.values.is_some() && objective.grains()[key] == 0.0 {
            let both = [leeway(best, key, -1.0, objective)?, leeway(best, key, 1.0, objective)?];
            slope.leeway = Some(both).filter(|[down, up]| down + up > 0.0);
        }
        Ok(slope)
    }
}

/// How far a key can move to one side before any residual changes.
fn leeway(best: &Trial, key: usize, side: f64, objective: &dyn Objective) -> Result<f64> {
    let is_same = |way: f64| -> Result<bool> {
        let there = best.beside(key, side * way, objective)?;
        Ok(there.is_some_and(|there| best.slope_to(&there, key).is_none()))
    };
    let (mut same, mut other) =
        (1e-5, if side < 0.0 { best.point[key] } else { 1.0 - best.point[key] });
    if other < same || !is_same(same)? {
        return Ok(0.0);
    }
    for _ in 0..14 {
        let middle = f64::midpoint(same, other);
        *if is_same(middle)? { &mut same } else { &mut other } = middle;
    }
    Ok(other)
}

/// The model made linear in the keys that have an effect.
pub(super) struct Linear {
    /// The index of each among all keys, and the length of its slope.
    keys: Vec<(usize, f64)>,
    /// Each of length 1.
    slopes: Vec<Vec<f64>>,
    /// `(JᵀJ)⁻¹` of those.
    inverse: Vec<Vec<f64>>,
}

impl Linear {
    pub fn new(slopes: &[Slope]) -> Self {
        let scaled = |(key, slope): (usize, &Slope)| {
            let values = slope.values.as_ref()?;
            let length = dot(values, values).sqrt();
            Some(((key, length), values.iter().map(|value| value / length).collect::<Vec<_>>()))
        };
        let (keys, slopes): (Vec<_>, Vec<_>) = slopes.iter().enumerate().filter_map(scaled).unzip();
        let mut inverse: Vec<Vec<f64>> =
            slopes.iter().map(|a| slopes.iter().map(|b| dot(a, b)).collect()).collect();
        (0..keys.len()).for_each(|key| inverse[key][key] += RIDGE);
        // Gauss and Jordan's elimination in place; a positive definite matrix needs no pivoting.
        for key in 0..keys.len() {
            let pivot = std::mem::replace(&mut inverse[key][key], 1.0);
            inverse[key].iter_mut().for_each(|value| *value /= pivot);
            let own = inverse[key].clone();
            for (_, row) in inverse.iter_mut().enumerate().filter(|(other, _)| *other != key) {
                let factor = std::mem::take(&mut row[key]);
                row.iter_mut().zip(&own).for_each(|(value, own)| *value -= factor * own);
            }
        }
        Self { keys, slopes, inverse }
    }

    /// How these errors would move the values, and the residuals that a fit would leave of them.
    fn absorb(&self, mut errors: Vec<f64>) -> Absorbed {
        let pulls: Vec<f64> = self.slopes.iter().map(|slope| dot(slope, &errors)).collect();
        let moves: Vec<f64> = self.inverse.iter().map(|row| dot(row, &pulls)).collect();
        for (slope, by) in self.slopes.iter().zip(&moves) {
            errors.iter_mut().zip(slope).for_each(|(error, slope)| *error -= by * slope);
        }
        Absorbed { moves, left: errors }
    }

    fn is_determined(&self, index: usize) -> bool {
        self.inverse[index][index] < UNDETERMINED
    }

    /// For each of `count` keys, as a share of its range; `None` where the history does not fix it.
    /// `chance` holds errors that chance alone would make.
    pub fn standard_errors(
        &self,
        count: usize,
        residuals: &Residuals,
        chance: Vec<Vec<f64>>,
    ) -> Vec<Option<f64>> {
        let mut errors = vec![None; count];
        if residuals.values.len() <= self.keys.len() {
            return errors;
        }
        let (like, scale) = residuals.imitations(self);
        let chance: Vec<_> = chance.into_iter().map(|errors| self.absorb(errors)).collect();
        // A history that is far smoother than chance would leave it is not that of whole contracts.
        let left = mean(&chance, |draw| dot(&draw.left, &draw.left));
        let roughness = (3.0 * (dot(residuals.values, residuals.values) / left).sqrt()).min(1.0);
        for (index, &(key, length)) in self.keys.iter().enumerate() {
            let spread = |draws: &[Absorbed]| mean(draws, |draw| draw.moves[index].powi(2)).sqrt();
            let error = f64::max(scale * spread(&like), roughness * spread(&chance));
            errors[key] = self.is_determined(index).then_some(error.max(0.0) / length);
        }
        errors
    }

    /// The sets of keys in which a change of one can be made up for by the others.
    pub fn confounded(&self, errors: &[Option<f64>]) -> Vec<Vec<usize>> {
        let are_alike = |a: usize, b: usize| {
            let correlation =
                self.inverse[a][b].abs() / (self.inverse[a][a] * self.inverse[b][b]).sqrt();
            let is_loose =
                |index: usize| errors[self.keys[index].0].is_some_and(|error| error > LOOSE);
            match (self.is_determined(a), self.is_determined(b)) {
                (true, true) => correlation > ALIKE && is_loose(a) && is_loose(b),
                (false, false) => correlation > 0.1,
                _ => correlation > ALIKE,
            }
        };
        let mut sets: Vec<Vec<usize>> = Vec::new();
        for index in 0..self.keys.len() {
            let linked =
                sets.extract_if(.., |set| set.iter().any(|&other| are_alike(index, other)));
            let joined = linked.flatten().chain([index]).collect();
            sets.push(joined);
        }
        sets.retain(|set| set.len() > 1);
        sets.iter_mut().for_each(|set| set.order());
        sets.order();
        sets.iter().map(|set| set.iter().map(|&index| self.keys[index].0).collect()).collect()
    }
}

struct Absorbed {
    moves: Vec<f64>,
    left: Vec<f64>,
}

fn mean(draws: &[Absorbed], of: impl Fn(&Absorbed) -> f64) -> f64 {
    draws.iter().map(of).sum::<f64>() / draws.len() as f64
}

/// What the best point leaves unexplained.
pub(super) struct Residuals<'a> {
    values: &'a [f64],
    /// By column, then by period.
    observations: &'a [Observation],
    seed: u64,
}

impl<'a> Residuals<'a> {
    pub fn new(values: &'a [f64], observations: &'a [Observation], seed: u64) -> Self {
        Self { values, observations, seed }
    }

    /// Each column's observations, with its part of these values.
    fn columns<'b>(
        &self,
        mut values: &'b [f64],
    ) -> impl Iterator<Item = (&'a [Observation], &'b [f64])> {
        let columns = self.observations.chunk_by(|a, b| a.column == b.column);
        columns.map(move |seen| (seen, values.split_off(..seen.len()).unwrap_or_default()))
    }

    /// The sum of squares of other values and that of their products with the period before, in
    /// which each column weighs the same.
    fn moments(&self, values: &[f64]) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for ((_, own), (_, values)) in self.columns(self.values).zip(self.columns(values)) {
            let weight = own.len() as f64 / dot(own, own);
            if weight.is_finite() {
                sums[0] += weight * dot(values, values);
                sums[1] += weight * dot(values, &values[1..]);
            }
        }
        sums
    }

    /// Errors that keep this share of the period before. The rest is the residuals of a period
    /// drawn by lot, with either sign, so that the columns err together as they do here.
    fn draw(&self, persistence: f64, draw: usize) -> Vec<f64> {
        let periods = self.observations.iter().map(|seen| seen.period + 1).max().unwrap_or(0);
        let fresh = (1.0 - persistence * persistence).sqrt();
        let mut errors = Vec::with_capacity(self.values.len());
        for (observations, own) in self.columns(self.values) {
            let mut before = None;
            for seen in observations {
                let lot = |purpose| uniform(self.seed, [purpose, draw, seen.period, 0]);
                let period = (lot(3) * periods as f64) as usize;
                let found = observations.binary_search_by_key(&period, |seen| seen.period);
                let size = own[found.unwrap_or((lot(4) * own.len() as f64) as usize)];
                let new = if lot(5) < 0.5 { size } else { -size };
                let error = before.map_or(new, |before: f64| persistence * before + fresh * new);
                errors.push(*before.insert(error));
            }
        }
        errors
    }

    /// Errors of which a fit would leave residuals like these, and the factor that gives them the
    /// same size. A fit absorbs the lasting part of an error most, so the residuals' own persistence
    /// would be too low.
    fn imitations(&self, linear: &Linear) -> (Vec<Absorbed>, f64) {
        let imitate = |persistence: f64, draws: usize| {
            let draw = |draw| linear.absorb(self.draw(persistence, draw));
            parallel::map(0..draws, draw)
        };
        let correlation = |[squares, products]: [f64; 2]| products / squares;
        let own = self.moments(self.values);
        let (mut low, mut high) = (0.0, MOST_PERSISTENCE);
        for _ in 0..7 {
            let middle = f64::midpoint(low, high);
            let found =
                mean(&imitate(middle, DRAWS / 4), |draw| correlation(self.moments(&draw.left)));
            *if found < correlation(own) { &mut low } else { &mut high } = middle;
        }
        let draws = imitate(low.midpoint(high), DRAWS);
        let scale = (own[0] / mean(&draws, |draw| self.moments(&draw.left)[0])).sqrt();
        (draws, scale)
    }
}
