//! The steady state that each quarter is judged against: that of the assumptions then in force.

use std::collections::HashMap;

use crate::engine::Engine;
use crate::machine::parallel;
use crate::record::{Lot, Record};
use crate::scenario::{Conditions, Factor, Group, Scenario, Timeline};
use crate::theory::exact::{self, NoSteadyState, Resolution, SteadyState};

/// The band is widened by this many standard deviations of a finite population's sampling noise.
const NOISE_WIDTH: f64 = 3.5;

/// A band that sampling noise widens by more than this is too wide to tell anything.
const TOO_WIDE: f64 = 0.3;

/// Where savers answer the market, each new rate has a steady state of its own. One that is in force
/// for fewer quarters than this has no time to be reached, and is solved at coarse slices.
const FLEETING: usize = 20;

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
    /// So few contracts are planned that being in the band confirms nothing.
    pub is_too_wide: bool,
}

impl Distance {
    pub fn gap(&self) -> f64 {
        self.deviations.iter().fold(0.0, |gap, deviation| deviation.abs().max(gap))
    }

    pub fn in_band(&self) -> bool {
        !self.is_too_wide
            && self
                .deviations
                .iter()
                .zip(self.band)
                .all(|(deviation, band)| deviation.abs() <= band)
    }
}

/// It depends on neither seed nor run, so one serves a whole ensemble.
#[derive(Debug)]
pub(crate) struct Targets {
    states: Vec<Result<SteadyState, NoSteadyState>>,
    /// Which of them are [`FLEETING`].
    fleeting: Vec<bool>,
    /// By quarter from 1: the index of its state, and its planned new business.
    quarters: Vec<(usize, Lot)>,
    tolerance: f64,
    sampled: bool,
}

impl Targets {
    /// The cohort engine is judged against the steady state of its own slices, which it can reach.
    pub fn new(scenario: &Scenario, engine: Engine) -> Self {
        let resolution = if engine == Engine::Agents { Resolution::Fine } else { Resolution::Path };
        Self::solve(scenario, engine, resolution, None)
    }

    /// Those of a sketched path. `known` are the same scenario's, if they have been solved.
    pub fn sketched(scenario: &Scenario, known: Option<&Self>) -> Self {
        Self::solve(scenario, Engine::Cohorts, Resolution::Sketch, known)
    }

    fn solve(
        scenario: &Scenario,
        engine: Engine,
        resolution: Resolution,
        known: Option<&Self>,
    ) -> Self {
        let timeline = Timeline::new(scenario);
        let (mut indices, mut distinct) = (HashMap::new(), Vec::new());
        let quarters = (1..=scenario.horizon).map(|quarter| {
            let conditions = timeline.at(quarter);
            let planned = scenario.planned(conditions);
            let index = *indices.entry(key(scenario, conditions, planned)).or_insert_with(|| {
                distinct.push(conditions);
                distinct.len() - 1
            });
            (index, planned)
        });
        let quarters: Vec<(usize, Lot)> = quarters.collect();

        let mut lasts = vec![0; distinct.len()];
        quarters.iter().for_each(|&(index, _)| lasts[index] += 1);
        // The first can be the start, and the last is what the run is judged by.
        let ends = [quarters[0].0, quarters[quarters.len() - 1].0];
        let responds = scenario.groups.iter().any(|group| !group.responses.is_empty());
        let is_fleeting =
            |index: usize| responds && lasts[index] < FLEETING && !ends.contains(&index);
        let fleeting: Vec<bool> = (0..distinct.len()).map(is_fleeting).collect();
        let solve = |(index, conditions): (usize, &&[Conditions])| match (fleeting[index], known) {
            (true, Some(known)) if known.fleeting.get(index) == Some(&true) => {
                known.states[index].clone()
            }
            (true, _) => exact::solve(scenario, conditions, Resolution::Sketch),
            (false, _) => exact::solve(scenario, conditions, resolution),
        };
        let states = parallel::map(distinct.iter().enumerate(), solve);
        let (tolerance, sampled) = (scenario.tolerance, engine == Engine::Agents);
        Self { states, fleeting, quarters, tolerance, sampled }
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
            let strays = |earlier: f64, now: f64| (earlier * growth - now).abs() > 1e-9 * now;
            before != index
                || strays(earlier.count, planned.count)
                || strays(earlier.sum, planned.sum)
        };
        (2..=self.quarters.len() as u32).rev().find(changes).unwrap_or(1)
    }

    /// `None` where there is no steady state. A stock that is zero in the steady state, as loans can
    /// be, is set against the savers' counterpart. `demand` is the factor by which new business answered
    /// the wait.
    pub fn distance(&self, quarter: u32, record: &Record, demand: f64) -> Option<Distance> {
        let (state, planned) = (self.state(quarter).ok()?, self.planned(quarter).times(demand));
        let (found, target) = (gap_stocks(record), gap_stocks(&state.row.now));
        let deviations = std::array::from_fn(|k| {
            let scale =
                [target[k], target[k & 2], target[0]].into_iter().find(|&stock| stock > 0.0);
            (found[k] / planned.sum - target[k]) / scale.unwrap_or(1.0)
        });
        let width = if self.sampled { NOISE_WIDTH / planned.count.sqrt() } else { 0.0 };
        let band = state.noise.map(|noise| self.tolerance + width * noise);
        let is_too_wide = state.noise.iter().any(|noise| width * noise > TOO_WIDE);
        Some(Distance { deviations, band, is_too_wide })
    }
}

/// All that the steady state depends on. The shares are rounded, since growth shakes their last bits.
fn key(scenario: &Scenario, conditions: &[Conditions], planned: Lot) -> Vec<u64> {
    let of_group = |(now, group): (&Conditions, &Group)| {
        let share = 1.0 + (now.planned / planned.count * 1e12).round();
        let has_amounts = group.subsidy.is_some() || scenario.tariff_of(group).account_fee > 0.0;
        let size = if has_amounts { now.sum_factor } else { 1.0 };
        let factors = now.factors.with(Factor::NewBusiness, 1.0).values();
        // A group without new business leaves no trace.
        let is_open = now.planned > 0.0;
        [share, now.growth, size]
            .into_iter()
            .chain(factors)
            .map(move |value| if is_open { value.to_bits() } else { 0 })
    };
    conditions.iter().zip(&scenario.groups).flat_map(of_group).collect()
}
