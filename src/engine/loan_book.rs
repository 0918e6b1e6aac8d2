//! A group's loans, in a calendar by the quarter in which they end.
//!
//! A loan's course is known at payout and its recursion is linear, so the loans that end together
//! are stepped as one. No entry outlives its loans, so rounding cannot compound at the loan rate.

use crate::contract::Chance;
use crate::record::{Loans, Record, slot};

/// When and how a loan ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ending {
    pub quarter: u32,
    /// By Sondertilgung, after that quarter's instalment.
    pub prepaid: bool,
}

impl Ending {
    pub fn on_schedule(quarter: u32) -> Self {
        Self { quarter, prepaid: false }
    }
}

/// The loans that end in one quarter.
#[derive(Clone, Copy, Debug, Default)]
struct Due {
    on_schedule: Loans,
    prepaid: Loans,
}

#[derive(Clone, Debug, Default)]
pub(super) struct LoanBook {
    /// The first entry is due in the quarter after `quarter`.
    calendar: Vec<Due>,
    quarter: u32,
}

impl LoanBook {
    /// An empty book at the end of a quarter.
    pub fn at(quarter: u32) -> Self {
        Self { calendar: Vec::new(), quarter }
    }

    /// The loans with this ending, to add to.
    #[inline]
    pub fn ending(&mut self, ending: Ending) -> &mut Loans {
        let due = slot(&mut self.calendar, ending.quarter - self.quarter - 1);
        if ending.prepaid { &mut due.prepaid } else { &mut due.on_schedule }
    }

    pub fn entries(&self) -> impl Iterator<Item = (Ending, &Loans)> {
        let both = (self.quarter + 1..).zip(&self.calendar).flat_map(|(quarter, due)| {
            [
                (Ending::on_schedule(quarter), &due.on_schedule),
                (Ending { quarter, prepaid: true }, &due.prepaid),
            ]
        });
        both.filter(|(_, loans)| !loans.lot.is_empty())
    }

    /// Collects one quarter's instalments. `prepay` is the share of the running loans that is then
    /// cleared; it is never for loans whose prepayment was drawn at payout.
    pub fn repay(&mut self, loan_rate: f64, prepay: Chance, record: &mut Record) {
        for (ahead, due) in self.calendar.iter_mut().enumerate() {
            if !due.on_schedule.lot.is_empty() {
                record.repay(&mut due.on_schedule, loan_rate, ahead == 0, prepay);
            }
            if !due.prepaid.lot.is_empty() {
                let prepay = if ahead == 0 { Chance::CERTAIN } else { Chance::NEVER };
                record.repay(&mut due.prepaid, loan_rate, false, prepay);
            }
        }
        self.calendar.drain(..self.calendar.len().min(1));
        self.quarter += 1;
    }

    pub fn debt(&self) -> f64 {
        self.calendar.iter().map(|due| due.on_schedule.total.debt + due.prepaid.total.debt).sum()
    }
}
