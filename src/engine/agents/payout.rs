//! What happens to the savers who are served.

use super::batch::Batch;
use super::block::Block;
use super::claims::{Claims, Outcome};
use super::columns::Columns;
use super::context::Context;
use super::deferring::{DeferralLuck, Deferring};
use super::event::{Event, Lasting};
use super::kernel::together;
use super::lending::{Granted, Lending};
use super::pick::gather;
use crate::Result;
use crate::engine::loan_book::LoanBook;
use crate::record::{Lot, Record};

/// Serves the savers of one batch in one quarter, an outcome at a time, so that no loop branches on
/// luck.
pub(super) struct Teller<'a> {
    at: Context<'a>,
    lending: Lending<'a>,
    record: Record,
    /// Whether a trace needs the events.
    traced: bool,
    events: Vec<Event>,
    lasting: Vec<Lasting>,
}

impl<'a> Teller<'a> {
    pub fn new(at: Context<'a>, traced: bool) -> Self {
        Self {
            at,
            lending: Lending::new(at),
            record: Record::default(),
            traced,
            events: Vec::new(),
            lasting: Vec::new(),
        }
    }

    /// `callers` is a copy of the deferring savers at `indices`.
    pub fn serve_callers(
        &mut self,
        mut callers: Columns,
        claims: &Claims,
        indices: &[u16],
        deferring: &mut Deferring,
    ) -> Result<()> {
        deferring.remove(&gather(indices, &claims.indices(Outcome::Stays, false)));
        for (outcome, served) in Outcome::SERVED.into_iter().zip(claims.split(&mut callers)) {
            if let Some((lot, _)) = self.serve(served, outcome, deferring)? {
                self.record.serve_call(lot);
            }
        }
        Ok(())
    }

    pub fn serve_queue(
        &mut self,
        block: &mut Block,
        claims: &Claims,
        deferring: &mut Deferring,
        survival: f64,
    ) -> Result<()> {
        let parts = block.hand_over(claims, self.at, survival);
        for (outcome, served) in Outcome::SERVED.into_iter().zip(parts) {
            if let Some((lot, least)) = self.serve(served, outcome, deferring)? {
                self.record.allocate(lot, self.at.age(), least);
            }
        }
        Ok(())
    }

    /// Serves savers who all have this outcome. Gives their lot and their least valuation.
    fn serve(
        &mut self,
        served: Columns,
        outcome: Outcome,
        deferring: &mut Deferring,
    ) -> Result<Option<(Lot, f64)>> {
        if served.len() == 0 {
            return Ok(None);
        }
        let (lot, mean, least) = together(&served, self.at.behaviour().tariff);
        let Context { world, quarter, .. } = self.at;
        match outcome {
            Outcome::Borrows => {
                let Granted { debts, debt_sums, longest_term } = self.lending.grant(&served)?;
                self.record.borrow(lot, &mean, debts / lot.sum, debt_sums / lot.sum);
                if world.settings.closing_stock && quarter + longest_term > world.scenario.horizon {
                    self.keep_lasting(&served)?;
                }
            }
            Outcome::Waives => self.record.waive(lot, &mean),
            Outcome::Defers => self.record.defer(lot),
            Outcome::Stays => {}
        }
        if self.traced {
            for saver in (0..served.len()).map(|index| served.get(index)) {
                let lend = || self.lending.single(saver.position, saver.account.balance);
                let loan = (outcome == Outcome::Borrows).then(lend).transpose()?;
                self.events.push(Event { saver, outcome, loan });
            }
        }
        if outcome == Outcome::Defers {
            deferring.append(served, DeferralLuck::new(self.at));
        }
        Ok(Some((lot, least)))
    }

    fn keep_lasting(&mut self, borrowers: &Columns) -> Result<()> {
        let amounts = borrowers.sum.iter().zip(&borrowers.accounts.balance);
        for (&position, (&sum, &balance)) in borrowers.position.iter().zip(amounts) {
            let (loan, ending) = self.lending.single(position, balance)?;
            if ending.quarter > self.at.world.scenario.horizon {
                self.lasting.push(Lasting { position, sum, loan });
            }
        }
        Ok(())
    }

    /// Brings the batch up to date, and hands the new loans over.
    pub fn finish(self, batch: &mut Batch) -> LoanBook {
        if self.record.called + self.record.deferred > 0.0 {
            batch.deferring.weigh();
        }
        batch.record.add(&self.record, 1.0);
        // A copy, since an allocator may keep what is merely shrunk.
        (batch.events, batch.lasting) = (self.events, self.lasting.to_vec());
        batch.take_stock();
        self.lending.book
    }
}
