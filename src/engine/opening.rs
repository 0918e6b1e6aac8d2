//! The stock of a steady start, at the size of the scenario's new business.

use crate::Result;
use crate::record::Lot;
use crate::scenario::{Conditions, Scenario};
use crate::theory::exact::{self, NoSteadyState, Resolution, SteadyState, Stock};

/// The steady state of the assumptions before any shock, at the end of quarter 0.
pub(super) struct SteadyStart<'a> {
    scenario: &'a Scenario,
    conditions: Vec<Conditions>,
    state: SteadyState,
}

impl<'a> SteadyStart<'a> {
    pub fn new(scenario: &'a Scenario, resolution: Resolution) -> Result<Self> {
        let conditions = Conditions::base(scenario);
        let state = exact::solve(scenario, &conditions, resolution)
            .map_err(NoSteadyState::prevents_start)?;
        Ok(Self { scenario, conditions, state })
    }

    /// Hands every part of the stock to `visit` with its group, in contracts and money.
    pub fn visit(&self, mut visit: impl FnMut(usize, Stock)) -> Result<()> {
        let contracts = self.scenario.new_business.level(1) / self.state.growth;
        let sum = contracts * self.scenario.planned(&self.conditions).sum;
        let scale = |lot: &mut Lot| *lot = Lot { count: lot.count * contracts, sum: lot.sum * sum };
        let scaled = |group: usize, mut stock: Stock| {
            match &mut stock {
                Stock::Savers { waiting, deferring, .. } => {
                    [waiting, deferring].into_iter().for_each(scale)
                }
                Stock::Borrowers { lot, .. } => scale(lot),
            }
            visit(group, stock);
        };
        self.state
            .stock(self.scenario, &self.conditions, scaled)
            .map_err(NoSteadyState::prevents_start)
    }
}
