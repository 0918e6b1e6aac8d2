//! The cohorts at the end of quarter 0.

use std::collections::BTreeMap;

use super::cells::{Cell, Cohort, State};
use super::compress;
use crate::Result;
use crate::engine::books::Books;
use crate::engine::cohort::CohortId;
use crate::engine::history::Compression;
use crate::engine::loan_book::{Ending, LoanBook};
use crate::engine::opening::{SteadyStart, visit_allocated};
use crate::engine::world::World;
use crate::record::{Lot, slot};
use crate::scenario::Start;
use crate::scenario::portfolio::{Portfolio, Status, Waiting};
use crate::theory::exact::Stock;

#[derive(Clone, Default)]
struct Opening {
    savers: BTreeMap<CohortId, Vec<Cell>>,
    loans: BTreeMap<CohortId, LoanBook>,
}

/// The savers of the scenario's start. Its loans go into the books.
pub(super) fn stock(
    world: &World<'_>,
    books: &mut Books,
) -> Result<(Vec<Cohort>, Option<Compression>)> {
    let mut opening = Opening::default();
    let mut compression = None;
    match &world.scenario.start {
        Start::Empty => {}
        Start::Steady => opening.add_steady_state(world, books)?,
        Start::Portfolio(portfolio) => {
            let groups = world.scenario.groups.iter().map(|g| (g.subsidy, g.tariff));
            let context = format!("{:?}", (groups.collect::<Vec<_>>(), &world.scenario.tariffs));
            let made = portfolio.digest(context, || Opening::of_portfolio(world, portfolio))?;
            (opening, compression) = (made.0.clone(), Some(made.1));
        }
    }
    opening.loans.iter().for_each(|(&cohort, loans)| books.lend_all(0, cohort, loans));
    let cohorts = opening.savers.into_iter().map(|(id, cells)| Cohort::new(id, cells)).collect();
    Ok((cohorts, compression))
}

impl Opening {
    fn add_steady_state(&mut self, world: &World<'_>, books: &mut Books) -> Result<()> {
        let start = SteadyStart::new(world.scenario, world.settings.resolution)?;
        start.note_flows(books);
        start.visit(|group, stock| match stock {
            Stock::Savers { age, lot, saving, account, status, eligible } => {
                let payment = world.scenario.groups[group].payment(saving, lot.sum / lot.count);
                let cell = Cell { lot, payment, account, state: State::opening(status, eligible) };
                self.savers.entry(CohortId::aged(age, 0, group)).or_default().push(cell);
            }
            Stock::Borrowers { age, lot, loan, left } => {
                let loans = self.loans.entry(CohortId::aged(age, 0, group)).or_default();
                loans.ending(Ending::on_schedule(left)).add(lot, loan);
            }
        })
    }

    fn of_portfolio(world: &World<'_>, portfolio: &Portfolio) -> Result<(Self, Compression)> {
        // By group and age: the loans, and the indices of the allocated savers of each status.
        type Members = (LoanBook, BTreeMap<Status, Vec<u32>>);
        let mut members: Vec<Vec<Members>> = vec![Vec::new(); world.scenario.groups.len()];
        visit_allocated(world, portfolio, |id, streak, terms| {
            let (loans, allocated) = slot(&mut members[id.group], id.age(0));
            if let Some(mut status) = streak.status() {
                // How long they have deferred matters only until they are terminated.
                if let Status::Deferring { since } = &mut status {
                    let tariff = world.lender(id.group).tariff;
                    *since = (*since).min(tariff.terminate_after.unwrap_or(0) as u16);
                }
                allocated.entry(status).or_default().extend(streak.indices().map(|at| at as u32));
            }
            for (((sum, loan), &term), index) in streak.loans().zip(terms).zip(streak.indices()) {
                let lot = Lot::one(sum).times(portfolio.count(index).into());
                loans.ending(Ending::on_schedule(term)).add(lot, loan);
            }
        })?;
        let (mut opening, mut alike) = (Self::default(), BTreeMap::new());
        for (group, by_age) in members.into_iter().enumerate() {
            for ((loans, savers), age) in by_age.into_iter().zip(0..) {
                let id = CohortId::aged(age, 0, group);
                alike.extend(
                    savers.into_iter().map(|(status, indices)| ((id, status), indices.into())),
                );
                if loans.entries().next().is_some() {
                    opening.loans.insert(id, loans);
                }
            }
        }
        for Waiting { group, age, indices } in portfolio.waiting() {
            let id = CohortId::aged((*age).into(), 0, (*group).into());
            alike.insert((id, Status::Saving), indices.into());
        }
        let (cells, compression) = compress::compress(alike, portfolio, &world.scenario.groups);
        cells.into_iter().for_each(|(id, cell)| opening.savers.entry(id).or_default().push(cell));
        Ok((opening, compression))
    }
}
