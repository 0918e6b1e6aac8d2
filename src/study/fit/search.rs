//! The search for the point of least squares in the unit box.
//!
//! Ages are whole quarters, so the sum of squares has kinks and steps. Descents therefore begin at
//! several points and first take their slopes over wide spans, which pass over the steps. The best
//! is then refined, and shaken in case it rests against one.

use super::descent::{Descent, Objective, Trial};
use super::lot::uniform;
use crate::Result;
use crate::machine::parallel;
use crate::sorting::Sorting;

/// Points are scattered in batches, until there are enough valid ones to start from.
const BATCHES: usize = 8;
/// How far a shake moves each value at most, round by round; `None` scans each key's whole range.
/// Shaking ends once three rounds in a row have gained nothing, or one if most starts agree.
const SHAKES: [Option<f64>; 8] =
    [None, Some(0.04), Some(0.15), None, Some(0.015), Some(0.08), None, Some(0.04)];
/// The values that a scan tries for each key.
const SCAN: usize = 16;
const SHAKES_A_ROUND: usize = 3;
/// A smaller share of the sum of squares is no gain.
const GAIN: f64 = 0.005;

const ROUGH: Descent = Descent { span: 0.02, iterations: 20, tolerance: 3e-3, holds_whole: false };
const CLOSE: Descent = Descent { span: 1e-3, iterations: 20, tolerance: 3e-4, holds_whole: true };
const FINE: Descent = Descent { span: 1e-6, iterations: 30, tolerance: 1e-7, holds_whole: true };

pub(super) struct Search<'a> {
    pub objective: &'a dyn Objective,
    pub seed: u64,
    pub starts: usize,
}

pub(super) struct Found {
    pub best: Trial,
    /// Where the descent from each start ended.
    pub ends: Vec<Trial>,
}

impl Search<'_> {
    /// About how many steps it reports to [`Objective::advance`].
    pub fn steps(starts: usize) -> usize {
        let shakes = 2 * SHAKES_A_ROUND.min(starts);
        (starts + shakes) * (ROUGH.iterations + CLOSE.iterations) + FINE.iterations
    }

    /// `own` if it is valid, and the best of points that are spread evenly along every key.
    pub fn starting_points(&self, own: Vec<f64>) -> Result<Vec<Trial>> {
        let keys = self.objective.grains().len();
        let count = (2 * self.starts).max(4 * keys + 8);
        let mut valid = Vec::new();
        for batch in 0..BATCHES {
            let along = |key: usize| {
                let draw = |purpose, index| uniform(self.seed, [purpose, batch, key, index]);
                let mut slices: Vec<usize> = (0..count).collect();
                slices.order_by(|&a, &b| draw(0, a).total_cmp(&draw(0, b)));
                slices
                    .into_iter()
                    .map(|slice| (slice as f64 + draw(1, slice)) / count as f64)
                    .collect()
            };
            let columns: Vec<Vec<f64>> = (0..keys).map(along).collect();
            let point = |index: usize| columns.iter().map(|column| column[index]).collect();
            valid.extend(self.valid((0..count).map(point).collect())?);
            if valid.len() >= self.starts {
                break;
            }
        }
        valid.order_by(|a: &Trial, b| a.cost.total_cmp(&b.cost));
        let own = self.objective.trial(own)?;
        Ok(own.into_iter().chain(valid).take(self.starts).collect())
    }

    /// There is at least one start.
    pub fn run(&self, starts: Vec<Trial>) -> Result<Found> {
        let ends = self.settle(starts, ROUGH)?;
        let mut best = self.refine(lowest(&ends).clone())?;
        let agreeing = ends.iter().filter(|end| (1.0 - GAIN) * end.cost <= best.cost).count();
        let (patience, mut idle) = (if 2 * agreeing > ends.len() { 1 } else { 3 }, 0);
        for (round, reach) in SHAKES.into_iter().enumerate() {
            if idle == patience || best.is_exact() {
                break;
            }
            let shakes = match reach {
                Some(reach) => self.shaken(&best, reach, round)?,
                None => self.scanned(&best, round)?,
            };
            let span = reach.map_or(CLOSE.span, |reach| reach / 4.0);
            let mut rivals = self.settle(shakes, Descent { span, ..ROUGH })?;
            rivals.retain(|rival| rival.cost < best.cost);
            let before = best.cost;
            if !rivals.is_empty() {
                best = self.refine(lowest(&rivals).clone())?;
            }
            idle = if best.cost < (1.0 - GAIN) * before { 0 } else { idle + 1 };
        }
        Ok(Found { best, ends })
    }

    fn shaken(&self, best: &Trial, reach: f64, round: usize) -> Result<Vec<Trial>> {
        let shaken = |shake: usize| {
            let moved = |(key, value): (usize, &f64)| {
                let draw = 2.0 * uniform(self.seed, [2, round, shake, key]) - 1.0;
                (value + reach * draw).clamp(0.0, 1.0)
            };
            best.point.iter().enumerate().map(moved).collect()
        };
        self.valid((0..SHAKES_A_ROUND.min(self.starts)).map(shaken).collect())
    }

    /// The best points that differ from `best` in one key, and by more than a descent would see.
    fn scanned(&self, best: &Trial, round: usize) -> Result<Vec<Trial>> {
        let along = |key: usize| {
            let offset = uniform(self.seed, [6, round, key, 0]);
            let ways =
                (0..SCAN).map(move |step| (step as f64 + offset) / SCAN as f64 - best.point[key]);
            ways.filter(|way| way.abs() > ROUGH.span).filter_map(move |way| best.moved(key, way))
        };
        let mut trials = self.valid((0..best.point.len()).flat_map(along).collect())?;
        // A key without effect leads nowhere new.
        trials.retain(|trial| trial.cost != best.cost);
        trials.order_by(|a, b| a.cost.total_cmp(&b.cost));
        trials.truncate(SHAKES_A_ROUND.min(self.starts));
        Ok(trials)
    }

    fn valid(&self, points: Vec<Vec<f64>>) -> Result<Vec<Trial>> {
        let trials = parallel::try_map(points, |point| self.objective.trial(point))?;
        Ok(trials.into_iter().flatten().collect())
    }

    fn settle(&self, starts: Vec<Trial>, first: Descent) -> Result<Vec<Trial>> {
        let descend = |start| CLOSE.from(first.from(start, self.objective)?, self.objective);
        parallel::try_map(starts, descend)
    }

    /// Moves whole numbers by one for as long as that gains, and then takes the last digits.
    fn refine(&self, mut best: Trial) -> Result<Trial> {
        loop {
            let grains =
                self.objective.grains().iter().enumerate().filter(|(_, grain)| **grain > 0.0);
            let moves = grains.flat_map(|(key, grain)| [(key, -grain), (key, *grain)]);
            let neighbours =
                self.valid(moves.filter_map(|(key, by)| best.moved(key, by)).collect())?;
            let descend = |start| CLOSE.from(start, self.objective);
            let rivals = parallel::try_map(neighbours, descend)?;
            if rivals.is_empty() || lowest(&rivals).cost >= (1.0 - CLOSE.tolerance) * best.cost {
                return FINE.from(best, self.objective);
            }
            best = lowest(&rivals).clone();
        }
    }
}

/// The first of equals, so that the scenario's own values win a tie.
fn lowest(trials: &[Trial]) -> &Trial {
    trials.iter().fold(&trials[0], |best, trial| if trial.cost < best.cost { trial } else { best })
}
