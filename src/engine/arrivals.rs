//! How many contracts enter in each quarter (Neuzugang).

use rand_distr::{Distribution as _, Poisson};

use super::cohort::CohortId;
use super::random::{Luck, Purpose};
use super::settings::Engine;
use crate::contract::TOLERANCE;
use crate::scenario::{self, Distribution, Noise, Scenario, Timeline};
use crate::sorting::Sorting;
use crate::{Error, Result};

/// A group's contracts of one quarter are numbered with 32 bits.
const MOST_CONTRACTS: f64 = 4e9;

/// The new contracts by quarter and group: whole ones for the agent engine.
pub(super) struct Arrivals {
    /// For the whole horizon, before new business answers the wait.
    expected: Vec<Vec<f64>>,
    /// For the quarters that are settled.
    counts: Vec<Vec<f64>>,
    /// `None` where cohorts may be fractions.
    whole: Option<scenario::Arrivals>,
    /// The fractions that carry over, by group.
    owed: Vec<f64>,
}

impl Arrivals {
    /// With no quarter settled yet.
    pub fn new(scenario: &Scenario, timeline: &Timeline, luck: &Luck, engine: Engine) -> Self {
        let business = &scenario.new_business;
        let mut noise = business.noise.map(|noise| noise_factors(noise, luck));
        let expected = |quarter| {
            let cycle = business.cycle.map_or(1.0, |cycle| cycle.factor(quarter));
            let factor = cycle * noise.as_mut().and_then(Iterator::next).unwrap_or(1.0);
            timeline.at(quarter).iter().map(|group| group.planned * factor).collect()
        };
        Self {
            expected: (1..=scenario.horizon).map(expected).collect(),
            counts: Vec::with_capacity(scenario.horizon as usize),
            whole: (engine == Engine::Agents).then_some(business.arrivals),
            owed: vec![0.0; scenario.groups.len()],
        }
    }

    /// The last quarter that is settled.
    pub fn settled(&self) -> u32 {
        self.counts.len() as u32
    }

    /// The contracts that the next quarter expects in all.
    pub fn expected(&self) -> f64 {
        self.expected[self.counts.len()].iter().sum()
    }

    /// Settles the next quarter, whose new business is scaled by `demand`.
    pub fn settle(&mut self, demand: f64, luck: &Luck) -> Result<()> {
        let quarter = self.settled() + 1;
        let expected: Vec<f64> =
            self.expected[self.counts.len()].iter().map(|count| count * demand).collect();
        if self.whole.is_some() && !expected.iter().all(|&count| count <= MOST_CONTRACTS) {
            return Err(Error::input(format!(
                "a group would have more than 4 billion new contracts in quarter {quarter}; \
                 lower the new business or its growth, or use the cohort engine"
            )));
        }
        self.counts.push(match self.whole {
            None => expected,
            Some(scenario::Arrivals::Fixed) => apportion(&expected, &mut self.owed),
            Some(scenario::Arrivals::Poisson) => poisson(&expected, quarter, luck),
        });
        Ok(())
    }

    /// The cohorts that enter in a settled quarter, with their numbers of contracts.
    pub fn at(&self, quarter: u32) -> impl Iterator<Item = (CohortId, f64)> {
        let quarter_counts = self.counts.get(quarter as usize - 1).into_iter().flatten();
        let counts = quarter_counts.enumerate().filter(|(_, count)| **count > 0.0);
        counts.map(move |(group, &count)| (CohortId::aged(0, quarter, group), count))
    }
}

/// `exp(x)` for a stationary AR(1) process `x`, centred so that the factor's mean is one.
fn noise_factors(noise: Noise, luck: &Luck) -> impl Iterator<Item = f64> + use<> {
    let (centre, sigma) = Distribution::log_moments(1.0, noise.sd);
    let stream = luck.of_run(Purpose::Noise);
    let fresh = (1.0 - noise.persistence * noise.persistence).sqrt();
    (1..).scan(stream.normal(0), move |x, quarter| {
        *x = noise.persistence * *x + fresh * stream.normal(quarter);
        Some(libm::exp(centre + sigma * *x))
    })
}

/// Whole contracts, with fractions carried over in `owed`. The total is the whole part of what is
/// due in all; each contract beyond the groups' own whole parts goes to the open group owed most.
fn apportion(expected: &[f64], owed: &mut [f64]) -> Vec<f64> {
    let slack = TOLERANCE + 1e-14 * expected.iter().sum::<f64>();
    let mut open: Vec<usize> = (0..expected.len()).filter(|&g| expected[g] > 0.0).collect();
    let mut counts = vec![0.0; expected.len()];
    for &g in &open {
        owed[g] += expected[g];
        counts[g] = (owed[g] + slack).floor().max(0.0);
        owed[g] -= counts[g];
    }
    let spare = (open.iter().map(|&g| owed[g]).sum::<f64>() + slack).floor();
    open.order_by(|&a, &b| owed[b].total_cmp(&owed[a]));
    if spare < 0.0 {
        open.retain(|&g| counts[g] > 0.0);
        open.reverse();
    }
    for &g in open.iter().take(spare.abs() as usize) {
        counts[g] += spare.signum();
        owed[g] -= spare.signum();
    }
    counts
}

fn poisson(expected: &[f64], quarter: u32, luck: &Luck) -> Vec<f64> {
    let draw = |(group, &mean): (usize, &f64)| {
        let stream = luck.of_cohort(CohortId::aged(0, quarter, group), Purpose::Arrivals);
        Poisson::new(mean).map_or(0.0, |poisson| poisson.sample(&mut stream.generator(0)))
    };
    expected.iter().enumerate().map(draw).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_carry_over_in_total_and_in_every_group() {
        let expected = [100.0 / 3.0, 0.0, 100.0 / 3.0, 33.2, 100.0 / 3.0 - 33.2, 0.25];
        let (mut owed, mut given) = ([0.0; 6], [0.0; 6]);
        for quarter in (1..=400).map(f64::from) {
            let counts = apportion(&expected, &mut owed);
            given.iter_mut().zip(counts).for_each(|(given, count)| *given += count);
            assert_eq!(given.iter().sum::<f64>(), (100.25 * quarter).floor());
            assert!(
                given.iter().zip(expected).all(|(given, due)| (given - due * quarter).abs() < 1.5)
            );
            assert_eq!(given[1], 0.0);
        }
    }
}
