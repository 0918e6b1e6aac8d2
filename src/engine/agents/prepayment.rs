//! When a borrower clears its loan early, drawn at payout.

use super::context::Context;
use super::pick::count_below;
use crate::contract::Chance;
use crate::engine::loan_book::Ending;
use crate::engine::random::{Purpose, Stream, uniform};

/// Draws how the loans end that a cohort holds at the end of one quarter (Sondertilgung).
pub(super) struct Prepayment {
    /// `None` for a group that never prepays.
    stream: Option<Stream>,
    /// The chance of not having prepaid after 1, 2, … more quarters, as far as it has been needed.
    survival: Vec<f64>,
}

impl Prepayment {
    pub fn new(at: Context<'_>) -> Self {
        let prepays = at.world.scenario.groups[at.cohort.group].prepay_rate != Chance::NEVER;
        Self {
            stream: prepays.then(|| at.world.luck.of_cohort(at.cohort, Purpose::Prepay)),
            survival: Vec::new(),
        }
    }

    /// A loan can be prepaid after any instalment but its last. Beyond the horizon it does not matter.
    #[inline(always)]
    pub fn chances(at: Context<'_>, term: u32) -> u32 {
        (term - 1).min(at.world.scenario.horizon - at.quarter)
    }

    /// The ending of a loan with `term` instalments to go.
    #[inline]
    pub fn ending(&mut self, at: Context<'_>, position: u32, term: u32) -> Ending {
        let survived = self.stream.map_or(u32::MAX, |stream| {
            let luck = stream.uniform(position);
            self.survival(at, term).partition_point(|&survival| luck < survival) as u32
        });
        let prepaid = survived < Self::chances(at, term);
        Ending { quarter: at.quarter + if prepaid { survived + 1 } else { term }, prepaid }
    }

    /// How many of its chances each would let pass, had it the `longest` term. `None` if nobody prepays.
    pub fn survived(
        &mut self,
        at: Context<'_>,
        positions: &[u32],
        longest: u32,
    ) -> Option<Vec<u64>> {
        let lucks = self.stream?.each(positions, uniform);
        Some(count_below(&lucks, self.survival(at, longest), 0.0, |luck, survival| luck < survival))
    }

    /// For each quarter in which a loan of this term could be prepaid.
    fn survival(&mut self, at: Context<'_>, term: u32) -> &[f64] {
        while self.survival.len() < Self::chances(at, term) as usize {
            let behaviour =
                at.world.behaviour(at.cohort.group, at.quarter + 1 + self.survival.len() as u32);
            self.survival.push(
                self.survival.last().unwrap_or(&1.0) * behaviour.prepay_chance().complement(),
            );
        }
        &self.survival[..Self::chances(at, term) as usize]
    }
}
