//! The stock of a steady start, at the size of the scenario's new business.

use super::books::Books;
use super::cohort::CohortId;
use super::world::World;
use crate::Result;
use crate::record::Lot;
use crate::scenario::portfolio::{Portfolio, Status, Streak};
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

/// Shows each streak of a portfolio that is allocated and, for loans, the instalments that each has left.
#[inline(always)]
pub(super) fn visit_allocated(
    world: &World<'_>,
    portfolio: &Portfolio,
    mut visit: impl FnMut(CohortId, Streak<'_>, &[u32]),
) -> Result<()> {
    // The terms come first: an entry in a calendar would hold up all that follows until its term is known.
    let mut terms = vec![0; Portfolio::PART];
    for part in portfolio.parts() {
        let part = part.filter(|streak| streak.status() != Some(Status::Saving));
        let mut rest = &mut terms[..];
        for streak in part.clone() {
            let (lender, own);
            (lender, (own, rest)) =
                (world.lender(streak.group().into()), rest.split_at_mut(streak.indices().len()));
            for (term, (_, loan)) in own.iter_mut().zip(streak.loans()) {
                *term = lender.term(loan)?;
            }
        }
        part.fold(&terms[..], |terms, streak| {
            let (own, rest) = terms.split_at(streak.indices().len());
            visit(CohortId::aged(streak.age().into(), 0, streak.group().into()), streak, own);
            rest
        });
    }
    Ok(())
}
