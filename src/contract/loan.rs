//! The loan phase (Darlehensphase) of one contract.

use super::{Repays, TOLERANCE, Tariff};

/// A loan that would take longer than this many quarters (1,000 years) counts as never ending.
pub(crate) const MAX_LOAN_TERM: u32 = 4000;

/// The index of terms covers debts of up to 128 instalments. Others are searched for.
const STEPS_PER_INSTALMENT: f64 = 4.0;
const STEPS: u16 = 512;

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
    #[inline(always)]
    pub fn add(&mut self, other: Self, weight: f64) {
        self.debt += weight * other.debt;
        self.instalment += weight * other.instalment;
    }

    /// The same debt, with the instalment scaled by a borrower's `repayment_factor`.
    #[inline(always)]
    pub fn paid_at(self, repayment_factor: f64) -> Self {
        Self { instalment: self.instalment * repayment_factor, ..self }
    }

    /// One quarter: `debt = debt·(1 + j) − instalment`. The `last` instalment is what is left.
    #[inline(always)]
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

impl Annuity {
    #[inline(always)]
    fn clears(&self, loan: Loan) -> bool {
        loan.debt <= loan.instalment * self.present + TOLERANCE * self.discount
    }

    /// For a loan of this term, whose last instalment may be short.
    #[inline(always)]
    fn debt_sum(&self, loan: Loan) -> f64 {
        loan.instalment * self.debt_sum
            - (loan.instalment * self.present - loan.debt) * self.accumulated
    }
}

/// A tariff's loans, tabulated by term so that a loan's whole course is known at payout.
#[derive(Clone, Debug)]
pub(crate) struct LoanTerms {
    repays: Repays,
    annuities: Vec<Annuity>,
    /// By debt over instalment, in steps: the longest term that is too short for all such loans.
    too_short: Vec<u16>,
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
        let annuities: Vec<_> = annuities.take(MAX_LOAN_TERM as usize + 1).collect();
        let too_short = |step: u16| {
            let instalments = f64::from(step) / STEPS_PER_INSTALMENT - 1e-3;
            annuities.partition_point(|n| n.present < instalments).saturating_sub(1) as u16
        };
        let too_short = (0..STEPS).map(too_short).collect();
        Self { repays: tariff.repays, annuities, too_short }
    }

    /// The loan of `debt` with the tariff's own instalment.
    #[inline(always)]
    pub fn scheduled(&self, debt: f64) -> Loan {
        let instalment = match self.repays {
            Repays::Instalment(instalment) => instalment,
            Repays::Term(term) => debt / self.annuities[term as usize].present,
        };
        Loan { debt, instalment }
    }

    /// Whether the loan has a [`Self::term`].
    #[inline(always)]
    pub fn ends(&self, loan: Loan) -> bool {
        // Nearly all end within a hundred years, which takes no search.
        self.annuities[400].clears(loan) || self.term(loan).is_some()
    }

    /// The number of instalments that clear the loan, or `None` if it never ends.
    #[inline(always)]
    pub fn term(&self, loan: Loan) -> Option<u32> {
        let clears = |n: &Annuity| n.clears(loan);
        let step = (loan.debt * (STEPS_PER_INSTALMENT / loan.instalment)) as i32;
        if let Some(&short) = self.too_short.get(step as usize)
            && let Some([short_of, next, second]) = self.annuities[short as usize..].first_chunk()
            && !clears(short_of) & clears(second)
        {
            return Some(u32::from(short) + 2 - u32::from(clears(next)));
        }
        let term = self.annuities.partition_point(|n| !clears(n)).max(1);
        (term <= MAX_LOAN_TERM as usize).then_some(term as u32)
    }

    /// [`Self::term`], but at once where the `guess` is right.
    #[inline(always)]
    pub fn term_near(&self, loan: Loan, guess: u32) -> Option<u32> {
        match self.annuities.get(guess.wrapping_sub(1) as usize..).and_then(<[_]>::first_chunk) {
            Some([short, right]) if !short.clears(loan) && right.clears(loan) => Some(guess),
            _ => self.term(loan),
        }
    }

    /// The sum of the debts that a loan of this term runs through (Kassenleistung).
    #[inline(always)]
    pub fn debt_sum(&self, loan: Loan, term: u32) -> f64 {
        self.annuities[term as usize].debt_sum(loan)
    }

    /// [`Self::debt_sum`] on the tariff's schedule, by debt, for a hot loop over loans of one term.
    #[inline(always)]
    pub fn debt_sums(&self, term: u32) -> impl Fn(f64) -> f64 + Copy + use<> {
        let annuity = self.annuities[term as usize];
        let (fixed, clears_in) = match self.repays {
            Repays::Instalment(instalment) => (instalment, f64::INFINITY),
            Repays::Term(term) => (0.0, self.annuities[term as usize].present),
        };
        move |debt| annuity.debt_sum(Loan { debt, instalment: fixed + debt / clears_in })
    }

    /// The highest debt that so many instalments clear, paid at `repayment_factor`.
    pub fn most_cleared(&self, term: u32, repayment_factor: f64) -> f64 {
        let Annuity { present, discount, .. } = self.annuities[term as usize];
        let cleared = self.scheduled(1.0).paid_at(repayment_factor).instalment * present;
        match self.repays {
            Repays::Instalment(_) => cleared + TOLERANCE * discount,
            Repays::Term(_) => TOLERANCE * discount / (1.0 - cleared).max(f64::MIN_POSITIVE),
        }
    }

    /// The terms of all debts from the least to the most, each with the debts above and up to which
    /// it holds. The last is `None` if some never end. Similar loans have only a few between them.
    pub fn terms_between(
        &self,
        [least, most]: [f64; 2],
        repayment_factor: f64,
    ) -> impl Iterator<Item = (Option<u32>, [f64; 2])> {
        let [shortest, longest] = [least, most].map(|debt| {
            self.term(self.scheduled(debt).paid_at(repayment_factor)).unwrap_or(MAX_LOAN_TERM + 1)
        });
        (shortest.min(longest)..=longest).scan(0.0, move |above, term| {
            let up_to = match term < longest {
                true => self.most_cleared(term, repayment_factor).max(*above),
                false => f64::INFINITY,
            };
            let term = Some(term).filter(|&term| term <= MAX_LOAN_TERM);
            Some((term, [std::mem::replace(above, up_to), up_to]))
        })
    }

    /// [`Self::debt_sum`] on the tariff's schedule; infinite for a loan that never ends.
    #[inline(always)]
    pub fn scheduled_debt_sum(&self, debt: f64) -> f64 {
        let loan = self.scheduled(debt);
        self.term(loan).map_or(f64::INFINITY, |term| self.debt_sum(loan, term))
    }
}
