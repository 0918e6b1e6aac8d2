//! What happens to the savers who are served.

use super::batch::Batch;
use super::block::Block;
use super::claims::{Claims, Outcome};
use super::columns::{Accounts, Columns};
use super::context::Context;
use super::deferring::{DeferralLuck, Deferring};
use super::event::Event;
use super::kernel::{least_valuation, weigh};
use super::lending::{Granted, Lending};
use super::pick::gather;
use crate::Result;
use crate::contract::Account;
use crate::engine::loan_book::LoanBook;
use crate::record::{Lot, Record};

/// Serves the savers of one batch in one quarter, an outcome at a time, so that no loop branches on
/// luck.
pub(super) struct Teller<'a> {
    at: Context<'a>,
    lending: Lending<'a>,
    record: Record,
    /// Whether a trace needs all events. The closing stock needs the loans that outlast the horizon.
    traced: bool,
    events: Vec<Event>,
}

impl<'a> Teller<'a> {
    pub fn new(at: Context<'a>, traced: bool) -> Self {
        Self {
            at,
            lending: Lending::new(at),
            record: Record::default(),
            traced,
            events: Vec::new(),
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
            let lot = self.serve(served, outcome, deferring)?;
            self.record.serve_call(lot);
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
            if served.len() > 0 {
                let Accounts { balance, balance_sum, .. } = &served.accounts;
                let least = least_valuation(self.at.behaviour().tariff, balance, balance_sum);
                let lot = self.serve(served, outcome, deferring)?;
                self.record.allocate(lot, self.at.age(), least);
            }
        }
        Ok(())
    }

    /// Serves savers who all have this outcome.
    fn serve(
        &mut self,
        served: Columns,
        outcome: Outcome,
        deferring: &mut Deferring,
    ) -> Result<Lot> {
        if served.len() == 0 {
            return Ok(Lot::default());
        }
        let (lot, mean) = together(&served);
        let (Context { world, quarter, .. }, mut last_end) = (self.at, 0);
        match outcome {
            Outcome::Borrows => {
                let Granted { debts, debt_sums, longest_term } = self.lending.grant(&served)?;
                self.record.borrow(lot, &mean, debts / lot.sum, debt_sums / lot.sum);
                last_end = quarter + longest_term;
            }
            Outcome::Waives => self.record.waive(lot, &mean),
            Outcome::Defers => self.record.defer(lot),
            Outcome::Stays => {}
        }
        if self.traced || (world.settings.closing_stock && last_end > world.scenario.horizon) {
            for saver in (0..served.len()).map(|index| served.get(index)) {
                let lend = || self.lending.single(saver.position, saver.account.balance);
                let loan = (outcome == Outcome::Borrows).then(lend).transpose()?;
                self.events.push(Event { saver, outcome, loan });
            }
        }
        if outcome == Outcome::Defers {
            deferring.append(served, DeferralLuck::new(self.at));
        }
        Ok(lot)
    }

    /// Brings the batch up to date, and hands the new loans over.
    pub fn finish(self, batch: &mut Batch) -> LoanBook {
        if self.record.called + self.record.deferred > 0.0 {
            batch.deferring.weigh();
        }
        batch.record.add(&self.record, 1.0);
        batch.events = self.events;
        batch.take_stock();
        self.lending.book
    }
}

/// Some savers as one lot, and their mean account, weighted by contract sum.
fn together(savers: &Columns) -> (Lot, Account) {
    let (sum, deposits) = weigh(&savers.sum, &savers.accounts.balance);
    let balance_sum = weigh(&savers.sum, &savers.accounts.balance_sum).1 / sum;
    (
        Lot { count: savers.len() as f64, sum },
        Account { balance: deposits / sum, balance_sum, fee_due: 0.0 },
    )
}
