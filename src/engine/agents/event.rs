//! What happens to one contract, for a trace or the closing stock.

use super::claims::Outcome;
use super::columns::Saver;
use crate::contract::Loan;
use crate::engine::cohort::CohortId;
use crate::engine::loan_book::Ending;
use crate::engine::world::World;

/// A saver who was served.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub saver: Saver,
    pub outcome: Outcome,
    pub loan: Option<(Loan, Ending)>,
}

/// A loan that outlasts the horizon.
#[derive(Clone, Copy)]
pub(super) struct Lasting {
    pub position: u32,
    pub sum: f64,
    pub loan: Loan,
}

/// A single loan, which the calendar holds only as part of a total.
#[derive(Clone, Copy, Debug)]
pub(super) struct Borrower {
    pub cohort: CohortId,
    pub position: u32,
    pub sum: f64,
    /// At the end of quarter `since`.
    pub loan: Loan,
    pub since: u32,
    pub ending: Ending,
}

impl Borrower {
    /// The loan that was paid out in this event, if any was.
    pub fn of(event: &Event, cohort: CohortId, quarter: u32) -> Option<Self> {
        let Saver { position, sum, .. } = event.saver;
        event.loan.map(|(loan, ending)| Self {
            cohort,
            position,
            sum,
            loan,
            since: quarter,
            ending,
        })
    }

    /// Pays the instalments up to and including that of `quarter`.
    pub fn repay_until(&mut self, world: &World<'_>, quarter: u32) {
        let loan_rate =
            world.scenario.tariff_of(&world.scenario.groups[self.cohort.group]).loan_rate;
        for due in self.since + 1..=quarter {
            self.loan.repay(loan_rate, due == self.ending.quarter);
        }
        self.since = quarter;
    }
}
