//! What some savers add up to: their stock, and a quarter's flows.

use super::columns::Columns;
use super::kernel::{self, Totals};
use crate::contract::{Account, Payment, SavingTerms};
use crate::record::{Lot, Record};

/// The top rank of savers of whom none is eligible.
pub(super) const NOT_ELIGIBLE: f64 = -1.0;

/// Some savers at the end of a quarter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stock {
    pub count: usize,
    pub sum: f64,
    pub deposits: f64,
    /// The eligible among them.
    pub queue: Lot,
    /// No eligible saver ranks higher.
    pub top_rank: f64,
}

impl Stock {
    pub const EMPTY: Self = Self {
        count: 0,
        sum: 0.0,
        deposits: 0.0,
        queue: Lot { count: 0.0, sum: 0.0 },
        top_rank: NOT_ELIGIBLE,
    };

    /// Savers of whom none is in the queue.
    pub fn of(savers: &Columns) -> Self {
        let (sum, deposits) = match savers.accounts.are_left_out() {
            true => (kernel::weigh(&savers.sum, &savers.sum).0, 0.0),
            false => kernel::weigh(&savers.sum, &savers.accounts.balance),
        };
        Self { count: savers.len(), sum, deposits, ..Self::EMPTY }
    }

    pub fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.deposits += other.deposits;
        self.queue.add(other.queue);
        self.top_rank = self.top_rank.max(other.top_rank);
    }
}

/// One quarter of saving and cancelling, in money.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flows {
    saved: f64,
    fees: f64,
    subsidies: f64,
    /// The contract sum that first became eligible.
    pub eligible: f64,
    cancelled: Lot,
    refunds: f64,
    refunded_balance_sums: f64,
}

impl Flows {
    /// Savers who are alike save one last time, and are refunded.
    #[inline]
    pub fn cancel(&mut self, lot: Lot, payment: Payment, mut account: Account, terms: SavingTerms) {
        let (credit, sum) = (account.save(payment, terms), lot.sum);
        self.subsidies += sum * credit.subsidy;
        self.saved += sum * credit.saved;
        self.fees += sum * credit.fee;
        self.cancelled.add(lot);
        self.refunds += sum * account.balance;
        self.refunded_balance_sums += sum * account.balance_sum;
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.saved += other.saved;
        self.fees += other.fees;
        self.subsidies += other.subsidies;
        self.eligible += other.eligible;
        self.cancelled.add(other.cancelled);
        self.refunds += other.refunds;
        self.refunded_balance_sums += other.refunded_balance_sums;
    }

    pub fn add_stayers(&mut self, totals: &Totals) {
        self.saved += totals.saved;
        self.fees += totals.fees;
        self.subsidies += totals.subsidies;
    }

    pub fn post(&self, record: &mut Record) {
        record.savings_paid += self.saved;
        record.closing_fees += self.fees;
        record.subsidies += self.subsidies;
        record.eligible_sum += self.eligible;
        record.cancelled += self.cancelled.count;
        record.cancelled_sum += self.cancelled.sum;
        record.refunds += self.refunds;
        record.exit_balance_sums += self.refunded_balance_sums;
    }
}
