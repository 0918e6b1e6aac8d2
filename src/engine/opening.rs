//! The stock of a steady start, at the size of the scenario's new business.

use super::books::Books;
use super::world::World;
use crate::Result;
use crate::record::Lot;
use crate::scenario::portfolio::{Holding, Phase, Portfolio, Status};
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

    /// The new business of quarter 0.
    fn size(&self) -> Lot {
        let contracts = self.scenario.new_business.level(1) / self.state.growth;
        self.scenario.planned(&self.conditions).times(contracts)
    }

    /// Enters the steady flow that the delay counts back through.
    pub fn note_flows(&self, books: &mut Books) {
        let sum = self.size().sum;
        books.open_with_eligible(self.state.groups.iter().map(|row| sum * row.now.eligible_sum));
    }

    /// Hands every part of the stock to `visit` with its group, in contracts and money.
    pub fn visit(&self, mut visit: impl FnMut(usize, Stock)) -> Result<()> {
        let size = self.size();
        let scaled = |group: usize, mut stock: Stock| {
            let (Stock::Savers { lot, .. } | Stock::Borrowers { lot, .. }) = &mut stock;
            *lot = Lot { count: lot.count * size.count, sum: lot.sum * size.sum };
            visit(group, stock);
        };
        self.state
            .stock(self.scenario, &self.conditions, scaled)
            .map_err(NoSteadyState::prevents_start)
    }
}

/// Shows each holding of a portfolio that is allocated, with its index and, for a loan, the instalments
/// that it has left. The savers come in their order, and so do the loans.
#[inline(always)]
pub(super) fn visit_allocated(
    world: &World<'_>,
    portfolio: &Portfolio,
    mut visit: impl FnMut(usize, Holding, u32),
) -> Result<()> {
    // The terms come first: an entry in a calendar would hold up all that follows until its term is known.
    let (mut loans, mut terms) = (Vec::new(), Vec::new());
    for part in portfolio.parts() {
        for (index, holding) in part {
            match holding {
                Holding { group, age, sum, phase: Phase::Borrower(loan) } => {
                    loans.push((index, group, age, sum, loan))
                }
                Holding { phase: Phase::Saver { status: Status::Saving, .. }, .. } => {}
                _ => visit(index, holding, 0),
            }
        }
        terms.resize(loans.len(), 0);
        for (term, &(_, group, .., loan)) in terms.iter_mut().zip(&loans) {
            *term = world.lender(group.into()).term(loan)?;
        }
        for (&(index, group, age, sum, loan), &term) in loans.iter().zip(&terms) {
            visit(index, Holding { group, age, sum, phase: Phase::Borrower(loan) }, term);
        }
        loans.clear();
    }
    Ok(())
}
