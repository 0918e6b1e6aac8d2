//! Savers, one vector per field.

use super::pick::gather;
use super::removal::Removal;
use crate::contract::{Account, Credit, Payment, SavingTerms, Subsidy};

/// One saver, taken out of the columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Saver {
    /// Its number within its cohort, or within the opening stock. Its luck is read there.
    pub position: u32,
    pub sum: f64,
    pub saving: f64,
    pub account: Account,
}

impl Saver {
    /// One quarter of saving.
    #[inline(always)]
    pub fn save(&mut self, terms: SavingTerms, subsidy: Option<Subsidy>) -> Credit {
        self.account.save(Payment::new(self.saving, self.sum, subsidy), terms)
    }
}

/// The part of the savers that changes every quarter. New accounts with nothing in them may be left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Accounts {
    pub balance: Vec<f64>,
    pub balance_sum: Vec<f64>,
    /// Empty where nobody owes a closing fee.
    pub fee_due: Vec<f64>,
}

impl Accounts {
    #[inline(always)]
    pub fn get(&self, index: usize) -> Account {
        let of = |column: &[f64]| column.get(index).copied().unwrap_or(0.0);
        Account {
            balance: of(&self.balance),
            balance_sum: of(&self.balance_sum),
            fee_due: of(&self.fee_due),
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, account: Account) {
        (self.balance[index], self.balance_sum[index]) = (account.balance, account.balance_sum);
        if let Some(fee_due) = self.fee_due.get_mut(index) {
            *fee_due = account.fee_due;
        }
    }

    pub fn are_left_out(&self) -> bool {
        self.balance.is_empty()
    }

    /// Writes out those of so many savers, if they were left out.
    #[inline]
    pub fn spell_out(&mut self, len: usize) {
        if self.are_left_out() {
            (self.balance, self.balance_sum) = (vec![0.0; len], vec![0.0; len]);
        }
    }

    /// Frees the column of fees once they are all paid.
    pub fn drop_paid_fees(&mut self) {
        if self.fee_due.iter().all(|&due| due == 0.0) {
            self.fee_due = Vec::new();
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    pub position: Vec<u32>,
    pub sum: Vec<f64>,
    pub saving: Vec<f64>,
    pub accounts: Accounts,
}

impl Columns {
    /// Whether it has only the positions.
    pub fn is_bare(&self) -> bool {
        self.sum.len() < self.len()
    }

    pub fn len(&self) -> usize {
        self.position.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Saver {
        Saver {
            position: self.position[index],
            sum: self.sum[index],
            saving: self.saving[index],
            account: self.accounts.get(index),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, saver: Saver) {
        if saver.account.fee_due > 0.0 || !self.accounts.fee_due.is_empty() {
            self.accounts.fee_due.resize(self.len(), 0.0);
            self.accounts.fee_due.push(saver.account.fee_due);
        }
        self.position.push(saver.position);
        self.sum.push(saver.sum);
        self.saving.push(saver.saving);
        self.accounts.balance.push(saver.account.balance);
        self.accounts.balance_sum.push(saver.account.balance_sum);
    }

    /// The savers at these indices, in this order.
    pub fn gather(&self, indices: &[u16]) -> Self {
        let of = |column: &Vec<f64>| gather(column, if column.is_empty() { &[] } else { indices });
        let Accounts { balance, balance_sum, fee_due } = &self.accounts;
        Self {
            position: gather(&self.position, indices),
            sum: of(&self.sum),
            saving: of(&self.saving),
            accounts: Accounts {
                balance: of(balance),
                balance_sum: of(balance_sum),
                fee_due: of(fee_due),
            },
        }
    }

    pub fn append(&mut self, mut other: Self) {
        if !(self.accounts.fee_due.is_empty() && other.accounts.fee_due.is_empty()) {
            self.accounts.fee_due.resize(self.len(), 0.0);
            other.accounts.fee_due.resize(other.len(), 0.0);
        }
        self.position.append(&mut other.position);
        self.amounts().zip(other.amounts()).for_each(|(ours, theirs)| ours.append(theirs));
    }

    pub fn remove(&mut self, removal: &Removal) {
        removal.apply(&mut self.position);
        self.amounts().for_each(|column| removal.apply(column));
    }

    #[inline]
    fn amounts(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        let Accounts { balance, balance_sum, fee_due } = &mut self.accounts;
        [&mut self.sum, &mut self.saving, balance, balance_sum, fee_due].into_iter()
    }
}
