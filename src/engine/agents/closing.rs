//! The contracts that are alive at the horizon, one by one.

use std::collections::BTreeMap;

use super::batch::Batch;
use super::columns::Saver;
use super::deferring::Deferring;
use super::event::Lasting;
use super::ids::{ContractId, Ids};
use crate::contract::Loan;
use crate::engine::cohort::CohortId;
use crate::engine::world::World;
use crate::machine::parallel;
use crate::scenario::portfolio::{Holding, Phase, Portfolio, Status};

/// The loans that outlast the horizon, gathered as they are paid out.
#[derive(Default)]
pub(super) struct ClosingStock(BTreeMap<Section, Members>);

/// A stretch of the closing stock: `None` for the opening stock, and then each later cohort.
type Section = Option<(i32, usize)>;

#[derive(Default)]
struct Members {
    /// Loans of a cohort, as they are at the end of a quarter.
    loans: Vec<(CohortId, u32, Vec<Lasting>)>,
    batches: Vec<Batch>,
}

impl ClosingStock {
    fn members(&mut self, cohort: CohortId) -> &mut Members {
        self.0.entry((cohort.entry > 0).then_some((cohort.entry, cohort.group))).or_default()
    }

    /// Takes loans as they are at the end of this quarter.
    pub fn keep(&mut self, cohort: CohortId, quarter: u32, loans: Vec<Lasting>) {
        if !loans.is_empty() {
            self.members(cohort).loans.push((cohort, quarter, loans));
        }
    }

    /// The opening stock in its own order, then the others in the order of their entry.
    pub fn into_portfolio(mut self, world: &World<'_>, batches: Vec<Batch>) -> Portfolio {
        batches.into_iter().for_each(|batch| self.members(batch.id).batches.push(batch));
        let ids = Ids::new(world);
        let section = |(_, members): (Section, Members)| {
            let live = members.into_holdings(world);
            // Positions with their indices, which are far less to move than the holdings.
            let key = |((_, position), _): &(ContractId, Holding)| u64::from(*position) << 32;
            let mut order: Vec<u64> = live.iter().zip(0..).map(|(own, at)| key(own) | at).collect();
            order.sort_unstable();
            let list = |order: &[u64]| {
                // Fetched in a loop of their own, many are on their way from memory at once.
                let fetched = Vec::from_iter(order.iter().map(|&key| live[key as u32 as usize]));
                let (mut text, mut bounds) = (String::new(), vec![0]);
                for &(contract, _) in &fetched {
                    ids.write(contract, &mut text);
                    bounds.push(text.len());
                }
                let names = Vec::from_iter(bounds.windows(2).map(|ends| &text[ends[0]..ends[1]]));
                Portfolio::of(&names, fetched.iter().map(|&(_, holding)| holding))
            };
            parallel::map(order.chunks(Portfolio::PART), list)
        };
        let parts = parallel::map(self.0, section);
        let mut portfolio = Portfolio::default();
        parts.into_iter().flatten().for_each(|part| portfolio.append(part));
        portfolio
    }
}

impl Members {
    fn into_holdings(self, world: &World<'_>) -> Vec<(ContractId, Holding)> {
        let horizon = world.scenario.horizon;
        let savers: usize = self.batches.iter().map(|batch| batch.stock.count).sum();
        let loans: usize = self.loans.iter().map(|(.., loans)| loans.len()).sum();
        let mut live = Vec::with_capacity(savers + loans);
        let mut add = |cohort: CohortId, position: u32, sum: f64, phase: Phase| {
            let age = u16::try_from(cohort.age(horizon)).unwrap_or(u16::MAX);
            live.push((
                (cohort, position),
                Holding { group: cohort.group as u16, age, sum, phase },
            ));
        };
        for (cohort, since, loans) in self.loans {
            // Repaying is linear, so a debt of 1 and an instalment of 1 stand for all.
            let units = [Loan { debt: 1.0, instalment: 0.0 }, Loan { debt: 0.0, instalment: 1.0 }];
            let loan_rate = world.lender(cohort.group).tariff.loan_rate;
            let [of_debt, of_instalment] = units.map(|mut unit| {
                (since..horizon).for_each(|_| _ = unit.repay(loan_rate, false));
                unit.debt
            });
            for Lasting { position, sum, loan } in loans {
                let debt = loan.debt * of_debt + loan.instalment * of_instalment;
                add(cohort, position, sum, Phase::Borrower(Loan { debt, ..loan }));
            }
        }
        for mut batch in self.batches {
            let at = batch.at(world, horizon);
            let mut add = |Saver { position, sum, saving, account }, status| {
                add(at.cohort, position, sum, Phase::Saver { account, saving, status });
            };
            for block in &mut batch.blocks {
                block.catch_up(at);
                (0..block.savers.len())
                    .for_each(|index| add(block.savers.get(index), Status::Saving));
            }
            let Deferring { call, allocated, .. } = &batch.deferring;
            for (index, (&call, &allocated)) in call.iter().zip(allocated).enumerate() {
                let [ago, since] = [call, allocated]
                    .map(|then| u16::try_from(i64::from(horizon) - i64::from(then)));
                let deferring = Status::Deferring { since: since.unwrap_or(u16::MAX) };
                add(batch.deferring.savers.get(index), ago.map_or(deferring, Status::Called));
            }
        }
        live
    }
}
