//! Allocation among cohorts: in rank order, and pro rata among those that tie at the cut.

use std::collections::BinaryHeap;

use super::cells::{Cell, Cohort, State};
use crate::Result;
use crate::engine::books::Books;
use crate::engine::loan_book::Ending;
use crate::engine::world::{Budget, Priority, World};
use crate::record::Loans;

/// A cell's priority and age, its cohort and its index there.
type Claim = ((Priority, u32), usize, usize);

/// Gives the lowest rank that was allocated.
pub(super) fn allocate(
    cohorts: &mut [Cohort],
    world: &World<'_>,
    quarter: u32,
    budget: Budget,
    books: &mut Books,
) -> Result<Option<f64>> {
    let Budget { amount: budget, allowance, standby, standby_from } = budget;
    let (callers, mut queue) = claims(cohorts, world, quarter);
    let unaided = match standby_from > 0.0 {
        true => {
            queue.extract_if(.., |claim| claim.0.0 < Priority::in_queue(standby_from)).collect()
        }
        false => Vec::new(),
    };
    let mut payer =
        Payer { cohorts, world, quarter, books, budget, allowance, standby, lowest: None };
    if payer.serve_in_order(callers)? && payer.serve_in_order(queue)? {
        payer.standby = 0.0;
        payer.serve_in_order(unaided)?;
    }
    Ok(payer.lowest.and_then(Priority::rank))
}

struct Payer<'a> {
    cohorts: &'a mut [Cohort],
    world: &'a World<'a>,
    quarter: u32,
    books: &'a mut Books,
    budget: f64,
    /// The part of the budget that allows for rounding. It lets a cell fit, but is not handed out.
    allowance: f64,
    /// What the claims at hand may spend beyond the budget.
    standby: f64,
    /// Of all that were served.
    lowest: Option<Priority>,
}

impl Payer<'_> {
    /// False if the money ran out.
    fn serve_in_order(&mut self, claims: Vec<Claim>) -> Result<bool> {
        // Where all can be paid, their order does not matter.
        let add = |cost: f64, claim: &Claim| {
            Some(cost + self.cost(&[*claim])).filter(|&cost| cost <= self.budget + self.standby)
        };
        if let Some(cost) = claims.iter().try_fold(0.0, add) {
            return self.serve(&claims, cost);
        }
        let (mut queue, mut tied) = (BinaryHeap::from(claims), Vec::new());
        while let Some(&(place, ..)) = queue.peek() {
            tied.clear();
            while queue.peek().is_some_and(|claim| claim.0 == place) {
                tied.extend(queue.pop());
            }
            if !self.serve(&tied, self.cost(&tied))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn cost(&self, claims: &[Claim]) -> f64 {
        claims
            .iter()
            .map(|&(_, cohort, cell)| self.cohorts[cohort].cost(cell, self.world, self.quarter))
            .sum()
    }

    /// Serves the claims pro rata. False unless in full.
    fn serve(&mut self, claims: &[Claim], cost: f64) -> Result<bool> {
        let available = self.budget + self.standby;
        let in_full = cost <= available;
        if in_full || available > 2.0 * self.allowance {
            let share = if in_full { 1.0 } else { (available - self.allowance) / cost };
            for &((priority, _), cohort, cell) in claims {
                self.lowest = Some(self.lowest.map_or(priority, |lowest| lowest.min(priority)));
                self.cohorts[cohort].serve(cell, share, self.world, self.quarter, self.books)?;
            }
        }
        self.budget -= cost;
        Ok(in_full)
    }
}

/// Of the callers, and of the queue.
fn claims(cohorts: &[Cohort], world: &World<'_>, quarter: u32) -> (Vec<Claim>, Vec<Claim>) {
    let (mut callers, mut queue) = (Vec::new(), Vec::new());
    for (index, cohort) in cohorts.iter().enumerate().filter(|(_, own)| own.stock.may_claim()) {
        let age = cohort.id.age(quarter);
        for (position, cell) in
            cohort.cells.iter().enumerate().filter(|(_, cell)| !cell.lot.is_empty())
        {
            let (claims, priority) = match cell.state {
                State::Queueing => (
                    &mut queue,
                    Priority::in_queue(world.rank(cohort.id.group, age, &cell.account)),
                ),
                State::Called(called) => (&mut callers, Priority::of_caller(called)),
                State::Saving | State::Deferring(_) => continue,
            };
            claims.push(((priority, age), index, position));
        }
    }
    (callers, queue)
}

impl Cohort {
    /// What serving a whole cell takes from the pool.
    fn cost(&self, cell: usize, world: &World<'_>, quarter: u32) -> f64 {
        let (cell, behaviour) = (&self.cells[cell], world.behaviour(self.id.group, quarter));
        let drawn = if cell.state == State::Queueing { 1.0 - behaviour.defer_share() } else { 1.0 };
        let loan = (1.0 - behaviour.waiver_share()) * behaviour.tariff.loan(cell.account.balance);
        cell.lot.sum * drawn * world.scenario.allocation.cost(cell.account.balance, loan)
    }

    fn serve(
        &mut self,
        cell: usize,
        share: f64,
        world: &World<'_>,
        quarter: u32,
        books: &mut Books,
    ) -> Result<()> {
        let behaviour = world.behaviour(self.id.group, quarter);
        let mut lot = self.cells[cell].lot.split_off(share);
        let served = self.cells[cell];
        self.is_served = true;
        let account = &served.account;
        if served.state == State::Queueing {
            self.record.allocate(lot, self.id.age(quarter), behaviour.tariff.valuation(account));
            let deferred = lot.split_off(behaviour.defer_share());
            if !deferred.is_empty() {
                self.record.defer(deferred);
                self.cells.push(Cell {
                    lot: deferred,
                    state: State::Deferring(quarter as i32),
                    ..served
                });
            }
        } else {
            self.record.serve_call(lot);
        }

        let debt = behaviour.tariff.loan(account.balance);
        let borrowing =
            lot.split_off(if debt > 0.0 { 1.0 - behaviour.waiver_share() } else { 0.0 });
        self.record.waive(lot, account);
        if !borrowing.is_empty() {
            let new = world.lender(self.id.group).grant(debt, &self.latest_loan)?;
            self.latest_loan = new;
            self.record.borrow(borrowing, account, debt, new.debt_sum);
            let ending = Ending::on_schedule(quarter + new.term);
            books.lend(quarter, self.id, ending, &Loans::of(borrowing, new.loan));
        }
        Ok(())
    }
}
