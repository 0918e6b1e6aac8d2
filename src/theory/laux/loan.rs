//! The loan phase by Laux's formulas. A period is a quarter, or a month in the monthly model.

use crate::contract::{Repays, Tariff};
use crate::theory::difference::{log_quotient, power};

/// A loan `D` at the rate `j`, cleared by `t` instalments `B`, where `t` need not be whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Annuity {
    pub debt: f64,
    pub rate: f64,
    pub instalment: f64,
    pub term: f64,
}

impl Annuity {
    /// The tariff's loan of `debt`, with `periods` instalments a quarter; `None` if it never ends.
    pub fn scheduled(tariff: &Tariff, debt: f64, periods: u32) -> Option<Self> {
        Self::paid(tariff, debt, periods, 1.0)
    }

    /// [`Self::scheduled`] for a borrower who pays `factor` times the tariff's instalment.
    pub fn paid(tariff: &Tariff, debt: f64, periods: u32, factor: f64) -> Option<Self> {
        let periods = f64::from(periods);
        let rate = tariff.loan_rate / periods;
        let over = |term: u32| Self::with_term(debt, rate, f64::from(term) * periods);
        let instalment = match tariff.repays {
            Repays::Term(term) if factor == 1.0 => return Some(over(term)),
            Repays::Term(term) => over(term).instalment,
            Repays::Instalment(instalment) => instalment / periods,
        };
        Self::with_instalment(debt, rate, factor * instalment)
    }

    /// `t = ln(B/(B − j·D))/ln q`; `None` if the instalment does not exceed the interest.
    pub fn with_instalment(debt: f64, rate: f64, instalment: f64) -> Option<Self> {
        let interest_share = rate * debt / instalment;
        let term = debt / instalment * log_quotient(-interest_share) / log_quotient(rate);
        (interest_share < 1.0).then_some(Self { debt, rate, instalment, term })
    }

    /// `B = D·j/(1 − q^−t)`.
    pub fn with_term(debt: f64, rate: f64, term: f64) -> Self {
        Self { debt, rate, instalment: -debt / power(-term, [1.0, 1.0 + rate]), term }
    }

    /// The debts of the loans of ages `k < t`, each weighing `p^−k`: `B·p·g[1, p, q]` with
    /// `g(x) = x^−t`. It is Laux's `DS` over `p^t`, and for `p = 1` his `(t·B − D)/j`.
    pub fn debt_sum(&self, p: f64) -> f64 {
        self.instalment * p * power(-self.term, [1.0, p, 1.0 + self.rate])
    }
}
