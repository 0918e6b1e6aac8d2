//! The saving phase (Sparphase) of one contract.

use super::TOLERANCE;

/// A saver's account.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Account {
    /// Bausparguthaben.
    pub balance: f64,
    /// The opening balances of all quarters so far, added up (Habensaldensumme).
    pub balance_sum: f64,
    /// What is still unpaid of the closing fee (Abschlussgebühr).
    pub fee_due: f64,
}

/// How one payment was split.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Credit {
    pub saved: f64,
    pub fee: f64,
    /// What the state added.
    pub subsidy: f64,
}

/// A contract's regular payment, before any factor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Payment {
    /// Sparbeitrag.
    pub own: f64,
    pub subsidy: f64,
}

/// The state's subsidy (Bausparförderung), in money a quarter: `up_to · min(1, y / for_saving)` for
/// a regular payment of `y`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Subsidy {
    up_to: f64,
    /// `up_to / for_saving`.
    rate: f64,
}

impl Subsidy {
    /// `for_saving` is above zero.
    pub fn new(up_to: f64, for_saving: f64) -> Self {
        Self { up_to, rate: up_to / for_saving }
    }
}

impl Payment {
    /// That of a contract of this `sum`, which saves the share `own` of it.
    #[inline(always)]
    pub fn new(own: f64, sum: f64, subsidy: Option<Subsidy>) -> Self {
        let subsidy = subsidy.map_or(0.0, |Subsidy { up_to, rate }| {
            let (earned, most) = (rate * own, up_to / sum);
            // In this order, the 0/0 of no subsidy on no sum gives `earned`.
            if most < earned { most } else { earned }
        });
        Self { own, subsidy }
    }
}

/// What all savers of a group have in common during one quarter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SavingTerms {
    pub deposit_rate: f64,
    pub save_until: f64,
    /// The factor on the regular payment.
    pub saving_factor: f64,
    /// The factor on the subsidy, which holds that on the payment too.
    pub subsidy_factor: f64,
}

impl SavingTerms {
    /// Whether a saver with this opening balance makes its regular payment.
    #[inline(always)]
    pub fn is_paying(&self, balance: f64) -> bool {
        balance < self.save_until - TOLERANCE
    }
}

impl Account {
    /// One that owes no fee.
    #[inline(always)]
    pub fn of(balance: f64, balance_sum: f64) -> Self {
        Self { balance, balance_sum, fee_due: 0.0 }
    }

    /// A new contract, after its initial deposit.
    pub fn open(initial_deposit: f64, closing_fee: f64) -> (Self, Credit) {
        let mut account = Self { fee_due: closing_fee, ..Self::default() };
        let credit = account.cover_fee(initial_deposit);
        account.balance = credit.saved;
        (account, credit)
    }

    /// One quarter: `balance_sum += balance`, then `balance = balance·(1 + i) + payment`. The
    /// payment is made in full while the opening balance is below `save_until`. Its subsidy never
    /// goes to the closing fee.
    #[inline(always)]
    pub fn save(&mut self, payment: Payment, terms: SavingTerms) -> Credit {
        self.save_with::<true, true>(payment, terms)
    }

    /// [`Self::save`] for the hot loops, which know whether a fee is due or a subsidy paid.
    #[inline(always)]
    pub fn save_with<const FEE: bool, const SUBSIDY: bool>(
        &mut self,
        payment: Payment,
        terms: SavingTerms,
    ) -> Credit {
        let pays = terms.is_paying(self.balance);
        let own = payment.own * if pays { terms.saving_factor } else { 0.0 };
        let mut credit =
            if FEE { self.cover_fee(own) } else { Credit { saved: own, ..Credit::default() } };
        self.balance_sum += self.balance;
        self.balance = self.balance * (1.0 + terms.deposit_rate) + credit.saved;
        if SUBSIDY {
            credit.subsidy = payment.subsidy * if pays { terms.subsidy_factor } else { 0.0 };
            self.balance += credit.subsidy;
        }
        credit
    }

    #[inline(always)]
    fn cover_fee(&mut self, payment: f64) -> Credit {
        let fee = if payment < self.fee_due { payment } else { self.fee_due };
        self.fee_due -= fee;
        Credit { saved: payment - fee, fee, subsidy: 0.0 }
    }
}
