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
}

/// What all savers of a group have in common during one quarter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SavingTerms {
    pub deposit_rate: f64,
    pub save_until: f64,
    /// The shocks' factor on the regular payment.
    pub saving_factor: f64,
}

impl Account {
    /// A new contract, after its initial deposit.
    pub fn open(initial_deposit: f64, closing_fee: f64) -> (Self, Credit) {
        let mut account = Self { fee_due: closing_fee, ..Self::default() };
        let credit = account.cover_fee(initial_deposit);
        account.balance = credit.saved;
        (account, credit)
    }

    /// One quarter: `balance_sum += balance`, then `balance = balance·(1 + i) + payment`. The
    /// payment is made in full while the opening balance is below `save_until`.
    #[inline(always)]
    pub fn save(&mut self, saving: f64, terms: SavingTerms) -> Credit {
        let credit = self.cover_fee(self.payment(saving, terms));
        self.accrue(credit.saved, terms);
        credit
    }

    /// [`Self::save`] for an account that owes no fee, which spares the hot loops a column.
    #[inline(always)]
    pub fn save_without_fee(&mut self, saving: f64, terms: SavingTerms) -> Credit {
        let saved = self.payment(saving, terms);
        self.accrue(saved, terms);
        Credit { saved, fee: 0.0 }
    }

    #[inline(always)]
    fn payment(&self, saving: f64, terms: SavingTerms) -> f64 {
        let pays = self.balance < terms.save_until - TOLERANCE;
        saving * if pays { terms.saving_factor } else { 0.0 }
    }

    #[inline(always)]
    fn cover_fee(&mut self, payment: f64) -> Credit {
        let fee = if payment < self.fee_due { payment } else { self.fee_due };
        self.fee_due -= fee;
        Credit { saved: payment - fee, fee }
    }

    #[inline(always)]
    fn accrue(&mut self, saved: f64, terms: SavingTerms) {
        self.balance_sum += self.balance;
        self.balance = self.balance * (1.0 + terms.deposit_rate) + saved;
    }
}
