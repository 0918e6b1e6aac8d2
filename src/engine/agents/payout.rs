//! What happens to the savers who are served.

use super::batch::Batch;
use super::block::{Block, Context};
use super::claims::Outcome;
use super::columns::{Columns, Saver};
use super::deferring::{DeferralLuck, Deferring};
use super::kernel::indices_where;
use super::prepayment::Prepayment;
use crate::Result;
use crate::contract::Loan;
use crate::engine::loan_book::{Ending, LoanBook};
use crate::record::{Lot, Record};

/// A saver who was served.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub saver: Saver,
    pub outcome: Outcome,
    pub loan: Option<(Loan, Ending)>,
}

/// Serves the savers of one batch in one quarter, an outcome at a time, so that no loop branches on
/// luck.
pub(super) struct Teller<'a> {
    at: Context<'a>,
    prepayment: Prepayment,
    record: Record,
    loans: LoanBook,
    /// `None` unless a trace or the closing stock needs them.
    events: Option<Vec<Event>>,
    /// The savers at hand, and the loans of those among them who borrow.
    indices: Vec<u16>,
    granted: Vec<(f64, Loan, Ending)>,
}

impl<'a> Teller<'a> {
    pub fn new(at: Context<'a>, traced: bool) -> Self {
        Self {
            at,
            prepayment: Prepayment::new(at),
            record: Record::default(),
            loans: LoanBook::at(at.quarter),
            events: (traced || at.world.settings.closing_stock).then(Vec::new),
            indices: Vec::new(),
            granted: Vec::new(),
        }
    }

    /// `callers` is a copy of the deferring savers at `indices`.
    pub fn serve_callers(
        &mut self,
        callers: &Columns,
        outcomes: &[Outcome],
        indices: &[u16],
        deferring: &mut Deferring,
    ) -> Result<()> {
        self.pay_out(callers, outcomes)?;
        indices_where(outcomes, |outcome| outcome != Outcome::Stays, &mut self.indices);
        self.record.serve_call(at_hand(&self.indices, callers).0);
        deferring.remove(self.indices.iter().map(|&caller| indices[usize::from(caller)]));
        Ok(())
    }

    pub fn serve_queue(
        &mut self,
        block: &mut Block,
        outcomes: &[Outcome],
        deferring: &mut Deferring,
    ) -> Result<()> {
        let Context { world, cohort, quarter } = self.at;
        let (savers, behaviour) = (&block.savers, world.behaviour(cohort.group, quarter));
        indices_where(outcomes, |outcome| outcome != Outcome::Stays, &mut self.indices);
        if self.indices.is_empty() {
            return Ok(());
        }
        let (allocated, lowest_balance_sum) = at_hand(&self.indices, savers);
        self.record.allocate(
            allocated,
            cohort.age(quarter),
            behaviour.tariff.valuation(lowest_balance_sum),
        );

        if behaviour.group.defer_share > 0.0 {
            indices_where(outcomes, |outcome| outcome == Outcome::Defers, &mut self.indices);
            self.record.defer(at_hand(&self.indices, savers).0);
            let luck = DeferralLuck::new(self.at);
            self.indices
                .iter()
                .for_each(|&index| deferring.push(savers.get(index.into()), luck, None));
            self.log(savers, Outcome::Defers);
        }
        self.pay_out(savers, outcomes)?;
        indices_where(outcomes, |outcome| outcome == Outcome::Stays, &mut self.indices);
        block.keep(&self.indices);
        Ok(())
    }

    fn pay_out(&mut self, savers: &Columns, outcomes: &[Outcome]) -> Result<()> {
        let (at, mut record) = (self.at, Record::default());
        indices_where(outcomes, |outcome| outcome == Outcome::Waives, &mut self.indices);
        for saver in self.indices.iter().map(|&index| savers.get(index.into())) {
            record.waive(Lot::one(saver.sum), &saver.account);
        }
        self.log(savers, Outcome::Waives);

        // The calendar is written in a loop of its own: finding a loan's term takes long, and a write
        // whose address waits for it would hold up the next saver.
        indices_where(outcomes, |outcome| outcome == Outcome::Borrows, &mut self.indices);
        let (tariff, lender) = (
            at.world.behaviour(at.cohort.group, at.quarter).tariff,
            at.world.lender(at.cohort.group),
        );
        self.granted.clear();
        self.granted.resize(self.indices.len(), (0.0, Loan::default(), Ending::on_schedule(0)));
        for (granted, &index) in self.granted.iter_mut().zip(&self.indices) {
            let saver = savers.get(index.into());
            let new = lender.grant(tariff.loan(saver.account.balance))?;
            record.borrow(Lot::one(saver.sum), &saver.account, new.loan.debt, new.debt_sum);
            *granted = (saver.sum, new.loan, self.prepayment.ending(at, saver.position, new.term));
        }
        for &(sum, loan, ending) in &self.granted {
            self.loans.ending(ending).add(Lot::one(sum), loan);
        }
        self.log(savers, Outcome::Borrows);
        self.record.add(&record, 1.0);
        Ok(())
    }

    fn log(&mut self, savers: &Columns, outcome: Outcome) {
        if let Some(events) = &mut self.events {
            events.extend(self.indices.iter().enumerate().map(|(nth, &index)| {
                let granted = (outcome == Outcome::Borrows).then(|| self.granted[nth]);
                Event {
                    saver: savers.get(index.into()),
                    outcome,
                    loan: granted.map(|(_, loan, ending)| (loan, ending)),
                }
            }));
        }
    }

    /// Brings the batch up to date, and hands the new loans over.
    pub fn finish(self, batch: &mut Batch) -> LoanBook {
        if self.record.called + self.record.deferred > 0.0 {
            batch.deferring.weigh();
        }
        batch.record.add(&self.record, 1.0);
        batch.events = self.events.unwrap_or_default();
        batch.take_stock();
        self.loans
    }
}

/// The savers at these indices together, and their lowest balance sum.
fn at_hand(indices: &[u16], savers: &Columns) -> (Lot, f64) {
    let (mut sum, mut lowest) = (0.0, f64::INFINITY);
    for index in indices.iter().map(|&index| usize::from(index)) {
        let balance_sum = savers.accounts.balance_sum[index];
        sum += savers.sum[index];
        lowest = if balance_sum < lowest { balance_sum } else { lowest };
    }
    (Lot { count: indices.len() as f64, sum }, lowest)
}
