//! A tariff and one contract's arithmetic, written once for the theory and both engines.
//!
//! Amounts are shares of the contract sum, rates are per quarter and times are quarters.

mod chance;
mod loan;
mod saving;
mod tariff;

pub(crate) use chance::Chance;
pub(crate) use loan::{Loan, LoanTerms, MAX_LOAN_TERM};
pub(crate) use saving::{Account, Credit, Payment, SavingTerms, Subsidy};
pub(crate) use tariff::{Order, Repays, Tariff};

/// Thresholds and the end of a loan are compared with this tolerance.
pub(crate) const TOLERANCE: f64 = 1e-9;
