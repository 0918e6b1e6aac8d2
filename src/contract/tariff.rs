//! A tariff's conditions, and the rules of allocation (Zuteilung) that follow from them.

use super::{Account, LoanTerms, TOLERANCE};

/// The conditions of a tariff (Tarif).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tariff {
    pub name: String,
    /// `i`, a quarter of the nominal yearly rate (Guthabenzins).
    pub deposit_rate: f64,
    /// `j`, a quarter of the nominal yearly rate (Darlehenszins).
    pub loan_rate: f64,
    pub repays: Repays,
    /// Mindestsparguthaben.
    pub min_balance: f64,
    /// Mindestbewertungszahl.
    pub min_valuation: f64,
    /// Mindestsparzeit.
    pub min_saving_time: u32,
    /// Above zero.
    pub valuation_factor: f64,
    /// What the balance itself counts in the valuation.
    pub valuation_balance_factor: f64,
    /// Darlehensgebühr, a share of the loan that is added to it.
    pub loan_fee: f64,
    /// Darlehensanspruch, where the tariff fixes it; otherwise the sum less the balance.
    pub loan_claim: Option<f64>,
    /// Abschlussgebühr.
    pub closing_fee: f64,
    /// The quarters after its allocation at which the society ends a deferring contract.
    pub terminate_after: Option<u32>,
    /// Kontogebühr, in money a quarter, paid beside the account.
    pub account_fee: f64,
    /// Zinsbonus, a quarter's rate on the balance sum of a saver who takes no loan.
    pub waiver_bonus: f64,
    /// The quarters for which the guarantee reserve covers its deposit rate.
    pub duration: Option<u32>,
}

/// How a tariff sets the instalment (Tilgungsbeitrag).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Repays {
    /// A fixed share of the contract sum a quarter.
    Instalment(f64),
    /// The annuity that clears the loan in this many quarters.
    Term(u32),
}

/// What ranks the eligible savers, highest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    Valuation,
    Age,
    PerformanceRatio,
}

impl Tariff {
    /// Bewertungszahl.
    #[inline(always)]
    pub fn valuation(&self, account: &Account) -> f64 {
        self.valuation_factor * account.balance_sum
            + self.valuation_balance_factor * account.balance
    }

    pub fn is_old_enough(&self, age: u32) -> bool {
        age >= self.min_saving_time.max(1)
    }

    #[inline(always)]
    pub fn has_min_balance(&self, opening_balance: f64) -> bool {
        opening_balance >= self.min_balance - TOLERANCE
    }

    /// Whether the quarter's *opening* balance and the valuation reach the tariff's minimums.
    #[inline(always)]
    pub fn has_saved_enough(&self, opening_balance: f64, account: &Account) -> bool {
        self.has_min_balance(opening_balance)
            & (self.valuation(account) >= self.min_valuation - TOLERANCE)
    }

    pub fn is_eligible(&self, age: u32, opening_balance: f64, account: &Account) -> bool {
        self.is_old_enough(age) && self.has_saved_enough(opening_balance, account)
    }

    /// Whether the society ends a contract that was allocated so many quarters ago and has not
    /// called its money (Kündigung durch die Bausparkasse).
    #[inline(always)]
    pub fn terminates(&self, since_allocation: u32, opening_balance: f64) -> bool {
        self.terminate_after
            .is_some_and(|after| (since_allocation >= after) | (opening_balance >= 1.0 - TOLERANCE))
    }

    /// The loan, fee included, that goes with this balance. Zero where nothing is left to lend.
    #[inline(always)]
    pub fn loan(&self, balance: f64) -> f64 {
        self.lends()(balance)
    }

    /// [`Self::loan`], with its own copy of the conditions for a hot loop.
    #[inline(always)]
    pub fn lends(&self) -> impl Fn(f64) -> f64 + Copy + use<> {
        let (whole, falls) = self.loan_claim.map_or((1.0, 1.0), |claim| (claim, 0.0));
        let with_fee = 1.0 + self.loan_fee;
        move |balance| {
            let claim = whole - falls * balance;
            if claim > TOLERANCE { claim * with_fee } else { 0.0 }
        }
    }
}

impl Order {
    /// A saver's rank, never negative, in whole steps of [`TOLERANCE`]: ranks that differ only by
    /// rounding are ties. It never falls when the age, the balance or the balance sum rises.
    #[inline(always)]
    pub fn rank(self, tariff: &Tariff, loans: &LoanTerms, age: u32, account: &Account) -> f64 {
        self.rank_given(tariff, age, account, |debt| loans.scheduled_debt_sum(debt))
    }

    /// [`Self::rank`], for a caller who knows the scheduled debt sum of the saver's loan.
    #[inline(always)]
    pub fn rank_given(
        self,
        tariff: &Tariff,
        age: u32,
        account: &Account,
        debt_sum: impl Fn(f64) -> f64,
    ) -> f64 {
        let rank = match self {
            Self::Valuation => tariff.valuation(account),
            Self::Age => f64::from(age),
            Self::PerformanceRatio => match tariff.loan(account.balance) {
                0.0 => f64::INFINITY,
                debt => account.balance_sum / debt_sum(debt),
            },
        };
        Self::in_steps(rank)
    }

    /// A rank in the order's own unit, as [`Self::rank`] counts it.
    #[inline(always)]
    pub fn in_steps(rank: f64) -> f64 {
        (rank * (1.0 / TOLERANCE)).round_ties_even()
    }
}
