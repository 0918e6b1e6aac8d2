//! How each event in a contract's life is entered in the record.

use super::totals::Record;
use crate::contract::{Account, Chance, Credit, Loan, Tariff};

/// Some contracts in the same state: one whole contract, or any fraction of a cohort.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Lot {
    pub count: f64,
    /// Their contract sum together.
    pub sum: f64,
}

impl Lot {
    #[inline]
    pub fn one(sum: f64) -> Self {
        Self { count: 1.0, sum }
    }

    #[inline]
    pub fn times(self, share: f64) -> Self {
        Self { count: self.count * share, sum: self.sum * share }
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        self.count += other.count;
        self.sum += other.sum;
    }

    /// What is left without a part of it: nothing at all, if no contract is.
    #[inline]
    pub fn without(self, part: Self) -> Self {
        match self.count - part.count {
            count if count > 0.0 => Self { count, sum: (self.sum - part.sum).max(0.0) },
            _ => Self::default(),
        }
    }

    /// Takes a share of the lot out of it.
    #[inline]
    pub fn split_off(&mut self, share: f64) -> Self {
        let part = self.times(share);
        *self = self.times(1.0 - share);
        part
    }

    pub fn is_empty(self) -> bool {
        self.count == 0.0
    }
}

/// Loans that end in the same quarter, with their debts and instalments in money.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Loans {
    pub lot: Lot,
    pub total: Loan,
}

impl Loans {
    /// Contracts that each owe `loan` per unit of their sum.
    pub fn of(lot: Lot, loan: Loan) -> Self {
        let mut loans = Self::default();
        loans.add(lot, loan);
        loans
    }

    /// Adds contracts that each owe `loan` per unit of their sum.
    #[inline]
    pub fn add(&mut self, lot: Lot, loan: Loan) {
        self.lot.add(lot);
        self.total.add(loan, lot.sum);
    }

    pub fn merge(&mut self, other: &Self) {
        self.lot.add(other.lot);
        self.total.add(other.total, 1.0);
    }

    pub fn times(&self, share: f64) -> Self {
        let mut total = Loan::default();
        total.add(self.total, share);
        Self { lot: self.lot.times(share), total }
    }
}

impl Record {
    #[inline]
    pub fn enter(&mut self, lot: Lot, deposit: Credit) {
        self.new_contracts += lot.count;
        self.new_sum += lot.sum;
        self.credit(lot, deposit, 0.0);
    }

    /// A payment, and interest per unit of contract sum.
    #[inline]
    pub fn credit(&mut self, lot: Lot, payment: Credit, interest: f64) {
        self.savings_paid += lot.sum * payment.saved;
        self.closing_fees += lot.sum * payment.fee;
        self.subsidies += lot.sum * payment.subsidy;
        self.deposit_interest += lot.sum * interest;
    }

    #[inline]
    pub fn cancel(&mut self, lot: Lot, account: &Account) {
        self.cancelled += lot.count;
        self.cancelled_sum += lot.sum;
        self.refunds += lot.sum * account.balance;
        self.exit_balance_sums += lot.sum * account.balance_sum;
    }

    /// The society refunds a deferring saver. It counts as a cancellation too.
    #[inline]
    pub fn terminate(&mut self, lot: Lot, account: &Account) {
        self.terminated += lot.count;
        self.cancel(lot, account);
    }

    #[inline]
    pub fn allocate(&mut self, lot: Lot, age: u32, valuation: f64) {
        self.allocated += lot.count;
        self.allocated_sum += lot.sum;
        self.allocated_age_sum += lot.sum * f64::from(age);
        self.note_allocated(valuation);
    }

    #[inline]
    pub fn defer(&mut self, lot: Lot) {
        self.deferred += lot.count;
        self.deferred_sum += lot.sum;
    }

    #[inline]
    pub fn serve_call(&mut self, lot: Lot) {
        self.called += lot.count;
        self.called_sum += lot.sum;
    }

    #[inline]
    pub fn waive(&mut self, lot: Lot, account: &Account) {
        self.waived += lot.count;
        self.waived_sum += lot.sum;
        self.waived_balance_sums += lot.sum * account.balance_sum;
        self.pay_balance(lot, account);
    }

    /// A payout with a loan of `debt`, whose debts on the tariff's schedule add up to `debt_sum`.
    #[inline]
    pub fn borrow(&mut self, lot: Lot, account: &Account, debt: f64, debt_sum: f64) {
        self.borrowed += lot.count;
        self.loans_granted += lot.sum * debt;
        self.debt_sums += lot.sum * debt_sum;
        self.borrower_balance_sums += lot.sum * account.balance_sum;
        self.pay_balance(lot, account);
    }

    #[inline]
    fn pay_balance(&mut self, lot: Lot, account: &Account) {
        self.balances_paid_out += lot.sum * account.balance;
        self.exit_balance_sums += lot.sum * account.balance_sum;
    }

    /// Collects an instalment. If it is the `last` the loans end; otherwise a share is prepaid.
    pub fn repay(&mut self, loans: &mut Loans, loan_rate: f64, last: bool, prepay: Chance) {
        let repayment = loans.total.repay(loan_rate, last);
        self.principal_repaid += repayment.principal;
        self.loan_interest += repayment.interest;
        if last {
            self.completed += loans.lot.count;
            *loans = Loans::default();
        } else if prepay != Chance::NEVER {
            let cleared = loans.times(prepay.0);
            self.completed += cleared.lot.count;
            self.prepaid += cleared.lot.count;
            self.principal_repaid += cleared.total.debt;
            self.prepayments += cleared.total.debt;
            *loans = loans.times(prepay.complement());
        }
    }

    /// Enters the fees and the bonus, which follow from a group's whole quarter. `fee_payers` are
    /// its opening savers.
    pub fn settle(&mut self, tariff: &Tariff, fee_payers: f64) {
        self.loan_fees = self.loans_granted * tariff.loan_fee / (1.0 + tariff.loan_fee);
        self.account_fees = fee_payers * tariff.account_fee;
        self.bonus = self.waived_balance_sums * tariff.waiver_bonus;
    }

    /// Counts savers of the closing stock into the queue.
    #[inline]
    pub fn hold_queue(&mut self, lot: Lot) {
        self.queue += lot.count;
        self.queue_sum += lot.sum;
    }

    /// Counts savers into the closing stock.
    #[inline]
    pub fn hold_savers(&mut self, lot: Lot, balance: f64) {
        self.savers += lot.count;
        self.savers_sum += lot.sum;
        self.deposits += lot.sum * balance;
    }

    /// Counts borrowers into the closing stock.
    #[inline]
    pub fn hold_loans(&mut self, loans: &Loans) {
        self.borrowers += loans.lot.count;
        self.borrowers_sum += loans.lot.sum;
        self.loans += loans.total.debt;
    }
}
