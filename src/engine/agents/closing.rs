//! The contracts that are alive at the horizon, one by one.

use std::collections::BTreeMap;
use std::iter::successors;

use rayon::prelude::*;

use super::batch::Batch;
use super::columns::Saver;
use super::deferring::Deferring;
use super::event::Event;
use super::ids::{ContractId, Ids};
use crate::contract::{Loan, Tariff};
use crate::engine::cohort::CohortId;
use crate::engine::loan_book::Ending;
use crate::engine::world::World;
use crate::scenario::portfolio::{Holding, Phase, Portfolio, Status};

/// A single loan, which the calendar holds only as part of a total.
#[derive(Clone, Copy, Debug)]
pub(super) struct Borrower {
    pub cohort: CohortId,
    pub position: u32,
    pub sum: f64,
    /// At the end of quarter `since`.
    pub loan: Loan,
    pub since: u32,
    pub ending: Ending,
}

impl Borrower {
    /// The loan that was paid out in this event, if any was.
    pub fn of(event: &Event, cohort: CohortId, quarter: u32) -> Option<Self> {
        let Saver { position, sum, .. } = event.saver;
        event.loan.map(|(loan, ending)| Self {
            cohort,
            position,
            sum,
            loan,
            since: quarter,
            ending,
        })
    }

    /// Pays the instalments up to and including that of `quarter`.
    pub fn repay_until(&mut self, world: &World<'_>, quarter: u32) {
        let loan_rate =
            world.scenario.tariff_of(&world.scenario.groups[self.cohort.group]).loan_rate;
        for due in self.since + 1..=quarter {
            self.loan.repay(loan_rate, due == self.ending.quarter);
        }
        self.since = quarter;
    }
}

/// The loans that outlast the horizon, gathered as they are paid out.
#[derive(Default)]
pub(super) struct ClosingStock(BTreeMap<Section, Members>);

/// A stretch of the closing stock: `None` for the opening stock, and then each later cohort.
type Section = Option<(i32, usize)>;

#[derive(Default)]
struct Members {
    borrowers: Vec<Borrower>,
    batches: Vec<Batch>,
}

impl ClosingStock {
    fn members(&mut self, cohort: CohortId) -> &mut Members {
        self.0.entry((cohort.entry > 0).then_some((cohort.entry, cohort.group))).or_default()
    }

    pub fn keep(&mut self, world: &World<'_>, borrower: Borrower) {
        if borrower.ending.quarter > world.scenario.horizon {
            self.members(borrower.cohort).borrowers.push(borrower);
        }
    }

    pub fn keep_new_loans(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        cohort: CohortId,
        events: &[Event],
    ) {
        let loans = events.iter().filter_map(|event| Borrower::of(event, cohort, quarter));
        let lasting = loans.filter(|borrower| borrower.ending.quarter > world.scenario.horizon);
        self.members(cohort).borrowers.extend(lasting);
    }

    /// The opening stock in its own order, then the others in the order of their entry.
    pub fn into_portfolio(mut self, world: &World<'_>, batches: Vec<Batch>) -> Portfolio {
        batches.into_iter().for_each(|batch| self.members(batch.id).batches.push(batch));
        let (ids, growth) = (Ids::new(world), Growth::new(world));
        let section = |(_, members): (Section, Members)| {
            let live = members.into_holdings(world, &growth);
            // Positions with their indices, which are far less to move than the holdings.
            let key = |((_, position), _): &(ContractId, Holding)| u64::from(*position) << 32;
            let mut order: Vec<u64> = live.iter().zip(0..).map(|(own, at)| key(own) | at).collect();
            order.sort_unstable();
            let list = |order: &[u64]| {
                let (mut id, mut part) = (String::new(), Portfolio::default());
                // Fetched in a loop of their own, many are on their way from memory at once.
                let fetch = |keys: &[u64]| {
                    Vec::from_iter(keys.iter().map(|&key| live[key as u32 as usize]))
                };
                for fetched in order.chunks(256).map(fetch) {
                    for &(contract, holding) in &fetched {
                        ids.write(contract, &mut id);
                        part.push(&id, holding);
                    }
                }
                part.trim();
                part
            };
            order.par_chunks(1 << 16).map(list).collect::<Vec<_>>()
        };
        let parts: Vec<_> = self.0.into_par_iter().flat_map_iter(section).collect();
        let mut portfolio = Portfolio::default();
        parts.into_iter().for_each(|part| portfolio.append(part));
        portfolio
    }
}

/// By tariff and quarters: what becomes of a debt of 1, and of an instalment of 1, in a loan that goes on.
struct Growth(Vec<Vec<[Loan; 2]>>);

impl Growth {
    fn new(world: &World<'_>) -> Self {
        let units = [Loan { debt: 1.0, instalment: 0.0 }, Loan { debt: 0.0, instalment: 1.0 }];
        let of = |tariff: &Tariff| {
            let later = |&(mut loans): &[Loan; 2]| {
                loans.iter_mut().for_each(|loan| _ = loan.repay(tariff.loan_rate, false));
                Some(loans)
            };
            successors(Some(units), later).take(world.scenario.horizon as usize + 1).collect()
        };
        Self(world.scenario.tariffs.iter().map(of).collect())
    }
}

impl Members {
    fn into_holdings(self, world: &World<'_>, growth: &Growth) -> Vec<(ContractId, Holding)> {
        let horizon = world.scenario.horizon;
        let savers: usize = self.batches.iter().map(|batch| batch.stock.count).sum();
        let mut live = Vec::with_capacity(savers + self.borrowers.len());
        let mut add = |cohort: CohortId, position: u32, sum: f64, phase: Phase| {
            let age = u16::try_from(cohort.age(horizon)).unwrap_or(u16::MAX);
            live.push((
                (cohort, position),
                Holding { group: cohort.group as u16, age, sum, phase },
            ));
        };
        for Borrower { cohort, position, sum, loan, since, .. } in self.borrowers {
            let tariff = world.scenario.groups[cohort.group].tariff;
            let [of_debt, of_instalment] = growth.0[tariff][(horizon - since) as usize];
            let debt = loan.debt * of_debt.debt + loan.instalment * of_instalment.debt;
            add(cohort, position, sum, Phase::Borrower(Loan { debt, ..loan }));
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
