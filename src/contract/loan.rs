//! The loan phase (Darlehensphase) of one contract.

use super::{Repays, TOLERANCE, Tariff};

/// A loan that would take longer than this many quarters (1,000 years) counts as never ending.
pub(crate) const MAX_LOAN_TERM: u32 = 4000;

/// A running loan (Bauspardarlehen). It is linear, so it also serves for the total of loans that
/// end in the same quarter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Loan {
    pub debt: f64,
    pub instalment: f64,
}

/// What a borrower paid in one quarter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Repayment {
    pub principal: f64,
    pub interest: f64,
}

impl Loan {
    /// Adds `weight` times another loan.
    #[inline]
    pub fn add(&mut self, other: Self, weight: f64) {
        self.debt += weight * other.debt;
        self.instalment += weight * other.instalment;
    }

    /// The same debt, with the instalment scaled by a borrower's `repayment_factor`.
    #[inline]
    pub fn paid_at(self, repayment_factor: f64) -> Self {
        Self { instalment: self.instalment * repayment_factor, ..self }
    }

    /// One quarter: `debt = debt·(1 + j) − instalment`. The `last` instalment is what is left.
    #[inline]
    pub fn repay(&mut self, loan_rate: f64, last: bool) -> Repayment {
        let interest = self.debt * loan_rate;
        let principal = if last { self.debt } else { self.instalment - interest };
        self.debt -= principal;
        Repayment { principal, interest }
    }
}

/// What `n` instalments of 1 amount to.
#[derive(Clone, Copy, Debug)]
struct Annuity {
    /// The debt that they clear: `a(n) = v + … + v^n`, with `v = 1/(1 + j)`.
    present: f64,
    /// `v^n`.
    discount: f64,
    /// The debts that this loan runs through: `a(1) + … + a(n)`.
    debt_sum: f64,
    /// What one more unit of debt adds to that sum: `1 + q + … + q^(n−1)`.
    accumulated: f64,
}

/// A tariff's loans, tabulated by term so that a loan's whole course is known at payout.
#[derive(Clone, Debug)]
pub(crate) struct LoanTerms {
    repays: Repays,
    annuities: Vec<Annuity>,
}

impl LoanTerms {
    pub fn new(tariff: &Tariff) -> Self {
        Self::fading(tariff, 1.0)
    }

    /// Terms whose debt sums weigh the debt `k` quarters after payout by `fade^k`.
    pub fn fading(tariff: &Tariff, fade: f64) -> Self {
        let q = 1.0 + tariff.loan_rate;
        let none = Annuity { present: 0.0, discount: 1.0, debt_sum: 0.0, accumulated: 0.0 };
        let annuities = std::iter::successors(Some(none), |shorter| {
            let discount = shorter.discount / q;
            let present = shorter.present + discount;
            let debt_sum = shorter.debt_sum * fade + present;
            let accumulated = shorter.accumulated * q * fade + 1.0;
            Some(Annuity { present, discount, debt_sum, accumulated })
        });
        let annuities = annuities.take(MAX_LOAN_TERM as usize + 1).collect();
        Self { repays: tariff.repays, annuities }
    }

    /// The loan of `debt` with the tariff's own instalment.
    #[inline]
    pub fn scheduled(&self, debt: f64) -> Loan {
        let instalment = match self.repays {
            Repays::Instalment(instalment) => instalment,
            Repays::Term(term) => debt / self.annuities[term as usize].present,
        };
        Loan { debt, instalment }
    }

    /// The number of instalments that clear the loan, or `None` if it never ends.
    #[inline]
    pub fn term(&self, loan: Loan) -> Option<u32> {
        // The interest only lengthens a loan, so the search starts from the term without it.
        self.term_near(loan, (loan.debt / loan.instalment) as u32)
    }

    /// [`Self::term`], fastest when `guess` is right, as the term of a similar loan tends to be.
    #[inline]
    pub fn term_near(&self, loan: Loan, guess: u32) -> Option<u32> {
        let clears =
            |n: &Annuity| loan.debt <= loan.instalment * n.present + TOLERANCE * n.discount;
        let guess = guess.clamp(1, MAX_LOAN_TERM) as usize;
        let term = match (clears(&self.annuities[guess - 1]), clears(&self.annuities[guess])) {
            (false, true) => guess,
            (true, _) => self.annuities[..guess].partition_point(|n| !clears(n)).max(1),
            (false, false) => {
                let near = (2 * guess).min(MAX_LOAN_TERM as usize);
                let end = if clears(&self.annuities[near]) { near } else { self.annuities.len() };
                guess + self.annuities[guess..end].partition_point(|n| !clears(n))
            }
        };
        (term <= MAX_LOAN_TERM as usize).then_some(term as u32)
    }

    /// The sum of the debts that a loan of this term runs through (Kassenleistung).
    #[inline]
    pub fn debt_sum(&self, loan: Loan, term: u32) -> f64 {
        let n = &self.annuities[term as usize];
        loan.instalment * n.debt_sum - (loan.instalment * n.present - loan.debt) * n.accumulated
    }

    /// [`Self::debt_sum`] on the tariff's schedule; infinite for a loan that never ends.
    #[inline]
    pub fn scheduled_debt_sum(&self, debt: f64) -> f64 {
        let loan = self.scheduled(debt);
        self.term(loan).map_or(f64::INFINITY, |term| self.debt_sum(loan, term))
    }
}
