//! The steady state that each quarter is judged against: that of the assumptions then in force.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::engine::Engine;
use crate::record::{Lot, Record};
use crate::scenario::{Conditions, Scenario, Timeline};
use crate::theory::exact::{self, NoSteadyState, Resolution, SteadyState};

/// The band is widened by this many standard deviations of a finite population's sampling noise.
const NOISE_WIDTH: f64 = 3.5;

/// The stocks whose distance from the steady state makes up the gap.
pub(crate) const GAP_STOCKS: [&str; 4] = ["savers_sum", "borrowers_sum", "deposits", "loans"];

fn gap_stocks(record: &Record) -> [f64; 4] {
    [record.savers_sum, record.borrowers_sum, record.deposits, record.loans]
}

/// A quarter's distance from its steady state, in the order of [`GAP_STOCKS`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Distance {
    /// Signed and relative.
    pub deviations: [f64; 4],
    /// The tolerance, widened for sampling noise.
    pub band: [f64; 4],
}

impl Distance {
    pub fn gap(&self) -> f64 {
        self.deviations.iter().fold(0.0, |gap, deviation| deviation.abs().max(gap))
    }

    pub fn in_band(&self) -> bool {
        self.deviations.iter().zip(self.band).all(|(deviation, band)| deviation.abs() <= band)
    }
}

/// It depends on neither seed nor run, so one serves a whole ensemble.
#[derive(Debug)]
pub(crate) struct Targets {
    states: Vec<Result<SteadyState, NoSteadyState>>,
    /// By quarter from 1: the index of its state, and its planned new business.
    quarters: Vec<(usize, Lot)>,
    tolerance: f64,
    sampled: bool,
}

impl Targets {
    /// The cohort engine is judged against the steady state of its own slices, which it can reach.
    pub fn new(scenario: &Scenario, engine: Engine) -> Self {
        let resolution = if engine == Engine::Agents { Resolution::Fine } else { Resolution::Path };
        Self::at_resolution(scenario, engine, resolution)
    }

    pub fn at_resolution(scenario: &Scenario, engine: Engine, resolution: Resolution) -> Self {
        let timeline = Timeline::new(scenario);
        let (mut known, mut distinct) = (HashMap::new(), Vec::new());
        let quarters = (1..=scenario.horizon).map(|quarter| {
            let conditions = timeline.at(quarter);
            let planned = scenario.planned(conditions);
            let index = *known.entry(key(conditions, planned)).or_insert_with(|| {
                distinct.push(conditions);
                distinct.len() - 1
            });
            (index, planned)
        });
        let quarters = quarters.collect();
        let states = distinct
            .par_iter()
            .map(|conditions| exact::solve(scenario, conditions, resolution))
            .collect();
        Self { states, quarters, tolerance: scenario.tolerance, sampled: engine == Engine::Agents }
    }

    /// The steady state in force in a quarter from 1 to the horizon.
    pub fn state(&self, quarter: u32) -> Result<&SteadyState, &NoSteadyState> {
        self.states[self.quarters[quarter as usize - 1].0].as_ref()
    }

    /// The quarter's new business before cycle, noise and chance.
    pub fn planned(&self, quarter: u32) -> Lot {
        self.quarters[quarter as usize - 1].1
    }

    /// The last quarter in which the assumptions in force, or the level of new business apart from its
    /// growth, changed; 1 if they never did.
    pub fn last_change(&self) -> u32 {
        let changes = |&quarter: &u32| {
            let [(before, earlier), (index, planned)] =
                [quarter - 2, quarter - 1].map(|k| self.quarters[k as usize]);
            let growth = self.state(quarter).map_or(1.0, |state| state.growth);
            before != index || (earlier.count * growth - planned.count).abs() > 1e-9 * planned.count
        };
        (2..=self.quarters.len() as u32).rev().find(changes).unwrap_or(1)
    }

    /// `None` where there is no steady state. A stock that is zero in the steady state, as loans can
    /// be, is set against the savers' counterpart.
    pub fn distance(&self, quarter: u32, record: &Record) -> Option<Distance> {
        let (state, planned) = (self.state(quarter).ok()?, self.planned(quarter));
        let (found, target) = (gap_stocks(record), gap_stocks(&state.row.now));
        let deviations = std::array::from_fn(|k| {
            let scale =
                [target[k], target[k & 2], target[0]].into_iter().find(|&stock| stock > 0.0);
            (found[k] / planned.sum - target[k]) / scale.unwrap_or(1.0)
        });
        let width = if self.sampled { NOISE_WIDTH / planned.count.sqrt() } else { 0.0 };
        Some(Distance { deviations, band: state.noise.map(|noise| self.tolerance + width * noise) })
    }
}

/// All that the steady state depends on. The shares are rounded, since growth shakes their last bits.
fn key(conditions: &[Conditions], planned: Lot) -> Vec<[u64; 6]> {
    let of_group = |group: &Conditions| {
        let share = if group.planned > 0.0 {
            1.0 + (group.planned / planned.count * 1e12).round()
        } else {
            0.0
        };
        let Conditions {
            growth, saving_factor, cancel_factor, waiver_factor, prepay_factor, ..
        } = *group;
        [share, growth, saving_factor, cancel_factor, waiver_factor, prepay_factor]
            .map(f64::to_bits)
    };
    conditions.iter().map(of_group).collect()
}
