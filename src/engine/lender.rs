//! A loan's whole course, settled at its payout.

use crate::contract::{Loan, LoanTerms, Tariff};
use crate::error::Problem;
use crate::scenario::Group;
use crate::{Error, Result};

/// Grants the loans of one group.
#[derive(Clone, Copy)]
pub(super) struct Lender<'a> {
    pub group: &'a Group,
    pub tariff: &'a Tariff,
    pub schedule: &'a LoanTerms,
}

/// A loan at its payout.
#[derive(Clone, Copy, Debug)]
pub(super) struct NewLoan {
    /// With the instalment that the borrower really pays.
    pub loan: Loan,
    pub term: u32,
    /// On the tariff's schedule, which the SKLV figures keep to.
    pub debt_sum: f64,
}

impl Lender<'_> {
    #[inline(always)]
    pub fn grant(self, debt: f64) -> Result<NewLoan> {
        let loan = self.schedule.scheduled(debt).paid_at(self.group.repayment_factor);
        let term = self.term(loan)?;
        let debt_sum = match self.group.repayment_factor {
            1.0 => self.schedule.debt_sum(loan, term),
            _ => self.schedule.scheduled_debt_sum(debt),
        };
        Ok(NewLoan { loan, term, debt_sum })
    }

    /// The instalments that a loan has left.
    #[inline(always)]
    pub fn term(self, loan: Loan) -> Result<u32> {
        self.schedule.term(loan).ok_or_else(|| self.never_clears(loan))
    }

    #[cold]
    fn never_clears(self, loan: Loan) -> Error {
        let message = format!(
            "in group \"{}\", an instalment of {:.3} % of the contract sum a quarter never clears a loan of {:.1} %",
            self.group.name,
            100.0 * loan.instalment,
            100.0 * loan.debt,
        );
        Problem::new(message)
            .help(format!("raise `repayment` or `min_balance` in tariff \"{}\"", self.tariff.name))
            .into()
    }
}
