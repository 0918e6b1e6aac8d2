//! When a borrower clears its loan early, drawn at payout.

use super::block::Context;
use crate::contract::Chance;
use crate::engine::loan_book::Ending;
use crate::engine::random::{Purpose, Stream};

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

    /// The ending of a loan with `term` instalments to go.
    #[inline(always)]
    pub fn ending(&mut self, at: Context<'_>, position: u32, term: u32) -> Ending {
        let on_schedule = Ending::on_schedule(at.quarter + term);
        let Some(stream) = self.stream else { return on_schedule };
        let chances = (term - 1).min(at.world.scenario.horizon - at.quarter) as usize;
        while self.survival.len() < chances {
            let behaviour =
                at.world.behaviour(at.cohort.group, at.quarter + 1 + self.survival.len() as u32);
            self.survival.push(
                self.survival.last().unwrap_or(&1.0) * behaviour.prepay_chance().complement(),
            );
        }
        let luck = stream.uniform(position);
        match self.survival[..chances].partition_point(|&survival| luck < survival) {
            survived if survived < chances => {
                Ending { quarter: at.quarter + 1 + survived as u32, prepaid: true }
            }
            _ => on_schedule,
        }
    }
}
