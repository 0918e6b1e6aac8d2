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
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NewLoan {
    /// With the instalment that the borrower really pays.
    pub loan: Loan,
    pub term: u32,
    /// The term and the debt sum on the tariff's schedule, which the SKLV figures keep to.
    on_schedule: Option<u32>,
    pub debt_sum: f64,
}

impl Lender<'_> {
    /// It is fastest where the terms are those of a loan that it is `like`.
    #[inline(always)]
    pub fn grant(self, debt: f64, like: &NewLoan) -> Result<NewLoan> {
        let (schedule, scheduled) = (self.schedule, self.schedule.scheduled(debt));
        let loan = scheduled.paid_at(self.group.repayment_factor);
        let term = schedule.term_near(loan, like.term).ok_or_else(|| self.never_clears(loan))?;
        let on_schedule = match self.group.repayment_factor {
            1.0 => Some(term),
            _ => schedule.term_near(scheduled, like.on_schedule.unwrap_or(0)),
        };
        let debt_sum = on_schedule.map_or(f64::INFINITY, |term| schedule.debt_sum(scheduled, term));
        Ok(NewLoan { loan, term, on_schedule, debt_sum })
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
