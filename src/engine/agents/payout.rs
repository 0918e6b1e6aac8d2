//! What happens to the savers who are served.

use super::batch::Batch;
use super::block::{Block, Context};
use super::claims::Outcome;
use super::columns::{Columns, Saver};
use super::deferring::{DeferralLuck, Deferring};
use super::kernel::{indices_where, least};
use super::lending::{Lending, together};
use crate::Result;
use crate::contract::Loan;
use crate::engine::loan_book::{Ending, LoanBook};
use crate::record::Record;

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
    lending: Lending<'a>,
    record: Record,
    /// `None` unless a trace or the closing stock needs them.
    events: Option<Vec<Event>>,
    /// Room for the savers at hand.
    indices: Vec<u16>,
    served: Columns,
}

impl<'a> Teller<'a> {
    pub fn new(at: Context<'a>, traced: bool) -> Self {
        Self {
            at,
            lending: Lending::new(at),
            record: Record::default(),
            events: (traced || at.world.settings.closing_stock).then(Vec::new),
            indices: Vec::new(),
            served: Columns::default(),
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
        for outcome in [Outcome::Borrows, Outcome::Waives] {
            if self.serve(callers, outcomes, outcome, deferring)? {
                self.record.serve_call(together(&self.served).0);
            }
        }
        indices_where(outcomes, |outcome| outcome != Outcome::Stays, &mut self.indices);
        self.indices.iter_mut().for_each(|caller| *caller = indices[usize::from(*caller)]);
        deferring.remove(&self.indices);
        Ok(())
    }

    pub fn serve_queue(
        &mut self,
        block: &mut Block,
        outcomes: &[Outcome],
        deferring: &mut Deferring,
    ) -> Result<()> {
        let Context { world, cohort, quarter } = self.at;
        let (tariff, mut any) = (world.behaviour(cohort.group, quarter).tariff, false);
        for outcome in [Outcome::Borrows, Outcome::Waives, Outcome::Defers] {
            if self.serve(&block.savers, outcomes, outcome, deferring)? {
                let lowest = least(&self.served.accounts.balance_sum);
                self.record.allocate(
                    together(&self.served).0,
                    cohort.age(quarter),
                    tariff.valuation(lowest),
                );
                any = true;
            }
        }
        if any {
            indices_where(outcomes, |outcome| outcome == Outcome::Stays, &mut self.indices);
            block.keep(&self.indices);
        }
        Ok(())
    }

    /// Serves those with this outcome, and leaves them in `self.served`. False if there are none.
    fn serve(
        &mut self,
        savers: &Columns,
        outcomes: &[Outcome],
        outcome: Outcome,
        deferring: &mut Deferring,
    ) -> Result<bool> {
        indices_where(outcomes, |own| own == outcome, &mut self.indices);
        if self.indices.is_empty() {
            return Ok(false);
        }
        self.served.clear();
        self.served.extend(savers, &self.indices);
        match outcome {
            Outcome::Borrows => self.lending.grant(&self.served, &mut self.record)?,
            Outcome::Waives => {
                let (lot, account) = together(&self.served);
                self.record.waive(lot, &account);
            }
            Outcome::Defers => {
                self.record.defer(together(&self.served).0);
                deferring.extend(savers, &self.indices, DeferralLuck::new(self.at));
            }
            Outcome::Stays => {}
        }
        if let Some(events) = &mut self.events {
            events.extend((0..self.served.len()).map(|index| {
                let loan = (outcome == Outcome::Borrows).then(|| self.lending.granted(index));
                Event { saver: self.served.get(index), outcome, loan }
            }));
        }
        Ok(true)
    }

    /// Brings the batch up to date, and hands the new loans over.
    pub fn finish(self, batch: &mut Batch) -> LoanBook {
        if self.record.called + self.record.deferred > 0.0 {
            batch.deferring.weigh();
        }
        batch.record.add(&self.record, 1.0);
        batch.events = self.events.unwrap_or_default();
        batch.take_stock();
        self.lending.book
    }
}
