//! What a [`Stretch`](super::stretch::Stretch) needs to know of its savers.

use std::ops::Add;

use super::columns::Accounts;
use super::lanes::{LANES, add_up, each, fold_in, max, min};
use crate::contract::{Account, Payment, Subsidy};
use crate::machine::cpu::wide;

/// The amounts that decide a saver's course.
#[derive(Clone, Copy, Default)]
pub(super) struct Start {
    pub balance: f64,
    pub balance_sum: f64,
    pub own: f64,
    pub subsidy: f64,
}

impl Start {
    #[inline(always)]
    pub fn new(sum: f64, saving: f64, account: Account, subsidy: Option<Subsidy>) -> Self {
        let Payment { own, subsidy } = Payment::new(saving, sum, subsidy);
        Self { balance: account.balance, balance_sum: account.balance_sum, own, subsidy }
    }

    #[inline(always)]
    pub fn with(self, other: Self, op: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            balance: op(self.balance, other.balance),
            balance_sum: op(self.balance_sum, other.balance_sum),
            own: op(self.own, other.own),
            subsidy: op(self.subsidy, other.subsidy),
        }
    }

    #[inline(always)]
    pub fn payment(self) -> Payment {
        Payment { own: self.own, subsidy: self.subsidy }
    }

    #[inline(always)]
    pub fn map(self, op: impl Fn(f64) -> f64) -> Self {
        self.with(self, |amount, _| op(amount))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Survey {
    pub sum: f64,
    /// Weighted by contract sum, so in money.
    pub total: Start,
    pub least: Start,
    pub most: Start,
}

impl Survey {
    pub fn of(sum: &[f64], saving: &[f64], accounts: &Accounts, subsidy: Option<Subsidy>) -> Self {
        let columns = wide!([
            column(sum, sum, |_, _| 1.0),
            column(sum, &accounts.balance, |_, balance| balance),
            column(sum, &accounts.balance_sum, |_, balance_sum| balance_sum),
            column(sum, saving, |_, own| own),
            match subsidy {
                Some(paid) =>
                    column(sum, saving, |sum, own| Payment::new(own, sum, Some(paid)).subsidy),
                None => [0.0; 3],
            },
        ]);
        let [total, least, most] = [0, 1, 2].map(|k| {
            let [_, balance, balance_sum, own, subsidy] = columns.map(|column| column[k]);
            Start { balance, balance_sum, own, subsidy }
        });
        Self { sum: columns[0][0], total, least, most }
    }
}

/// The weighted total, the least and the most of an amount, which is zero where it is left out.
#[inline(always)]
fn column(sums: &[f64], values: &[f64], amount: impl Fn(f64, f64) -> f64) -> [f64; 3] {
    if values.is_empty() {
        return [0.0; 3];
    }
    let ((sums, last_sums), (values, last_values)) =
        (sums.as_chunks::<LANES>(), values[..sums.len()].as_chunks::<LANES>());
    let [mut total, mut least, mut most] = [[0.0; LANES], [f64::INFINITY; LANES], [0.0; LANES]];
    for (sum, value) in sums.iter().zip(values) {
        let amounts = each(|lane| amount(sum[lane], value[lane]));
        fold_in(&mut total, each(|lane| sum[lane] * amounts[lane]), f64::add);
        fold_in(&mut least, amounts, min);
        fold_in(&mut most, amounts, max);
    }
    let [total, least, most] = std::hint::black_box([total, least, most]);
    let found = [
        add_up(total),
        least.into_iter().fold(f64::INFINITY, min),
        most.into_iter().fold(0.0, max),
    ];
    last_sums.iter().zip(last_values).fold(found, |[total, least, most], (&sum, &value)| {
        let amount = amount(sum, value);
        [total + sum * amount, min(least, amount), max(most, amount)]
    })
}
