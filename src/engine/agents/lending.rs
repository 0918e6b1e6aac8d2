//! The loans of the savers who borrow at once, worked out a column at a time.

use super::columns::Columns;
use super::context::Context;
use super::kernel::weigh;
use super::prepayment::Prepayment;
use crate::Result;
use crate::contract::{Courses, Loan};
use crate::engine::loan_book::{Ending, LoanBook};
use crate::machine::cpu::wide;
use crate::record::Lot;

/// Grants the loans of one cohort in one quarter. The columns are those of the latest call.
pub(super) struct Lending<'a> {
    at: Context<'a>,
    prepayment: Prepayment,
    debts: Vec<f64>,
    /// As the borrowers pay, and on the tariff's schedule where that differs.
    paid: Courses,
    scheduled: Courses,
    endings: Vec<Ending>,
    pub book: LoanBook,
}

impl<'a> Lending<'a> {
    pub fn new(at: Context<'a>) -> Self {
        Self {
            at,
            prepayment: Prepayment::new(at),
            debts: Vec::new(),
            paid: Courses::default(),
            scheduled: Courses::default(),
            endings: Vec::new(),
            book: LoanBook::at(at.quarter),
        }
    }

    /// Gives each saver its own loan. Returns their debts and scheduled debt sums, in money.
    pub fn grant(&mut self, savers: &Columns) -> Result<(f64, f64)> {
        let lender = self.at.world.lender(self.at.cohort.group);
        work_out(self, &savers.accounts.balance);
        if let Some(endless) = self.paid.terms.iter().position(|&term| term == 0) {
            return Err(lender.never_clears(self.loan(endless)));
        }
        self.prepayment.endings(self.at, &savers.position, &self.paid.terms, &mut self.endings);
        for (index, (&sum, &ending)) in savers.sum.iter().zip(&self.endings).enumerate() {
            let loan = self.loan(index);
            self.book.ending(ending).add(Lot::one(sum), loan);
        }

        let scheduled =
            if lender.group.repayment_factor == 1.0 { &self.paid } else { &self.scheduled };
        Ok((weigh(&savers.sum, &self.debts).1, weigh(&savers.sum, &scheduled.debt_sums).1))
    }

    #[inline]
    fn loan(&self, index: usize) -> Loan {
        Loan { debt: self.debts[index], instalment: self.paid.instalments[index] }
    }

    /// The loan of the saver at this index of the latest call.
    pub fn granted(&self, index: usize) -> (Loan, Ending) {
        (self.loan(index), self.endings[index])
    }
}

fn work_out(lending: &mut Lending<'_>, balances: &[f64]) {
    wide!({
        let lender = lending.at.world.lender(lending.at.cohort.group);
        let lends = lender.tariff.lends();
        lending.debts.resize(balances.len(), 0.0);
        for (debt, &balance) in lending.debts.iter_mut().zip(balances) {
            *debt = lends(balance);
        }
        lender.schedule.courses(&lending.debts, lender.group.repayment_factor, &mut lending.paid);
        if lender.group.repayment_factor != 1.0 {
            lender.schedule.courses(&lending.debts, 1.0, &mut lending.scheduled);
        }
    })
}
