//! A cohort as cells of savers who are alike, and their quarter before allocation.

use crate::contract::{Account, Chance, Payment};
use crate::engine::books::TallyId;
use crate::engine::cohort::CohortId;
use crate::engine::lender::NewLoan;
use crate::engine::world::World;
use crate::record::{Lot, Record};
use crate::scenario::portfolio::Status;
use crate::theory::exact::Resolution;

/// A cell that has dwindled to this share of its cohort leaves whole at its next chance, so that a
/// cohort ends. It is far below the rounding of any total.
const NEGLIGIBLE: f64 = 1e-20;
/// The same, for a path that is only sketched.
const NEGLIGIBLE_IN_A_SKETCH: f64 = 1e-14;

/// Savers of one cohort who are all in the same state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub lot: Lot,
    pub payment: Payment,
    pub account: Account,
    pub state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Saving,
    /// Eligible, and not served yet.
    Queueing,
    /// Allocated in this quarter, and has not called the money.
    Deferring(i32),
    /// Called the money in this quarter, and not served yet.
    Called(i32),
}

impl State {
    /// That of a saver of the opening stock.
    pub fn opening(status: Status, queueing: bool) -> Self {
        match status {
            Status::Saving if queueing => Self::Queueing,
            Status::Saving => Self::Saving,
            Status::Deferring { since } => Self::Deferring(-i32::from(since)),
            Status::Called(ago) => Self::Called(-i32::from(ago)),
        }
    }
}

/// What some cells hold together.
#[derive(Clone, Copy, Default)]
pub(super) struct Stock {
    lot: Lot,
    pub deposits: f64,
    queue: Lot,
    deferring: f64,
    has_empty_cells: bool,
}

impl Stock {
    fn of(cells: &[Cell]) -> Self {
        cells.iter().fold(Self::default(), Self::with)
    }

    #[inline(always)]
    fn with(mut self, cell: &Cell) -> Self {
        if cell.lot.is_empty() {
            return Self { has_empty_cells: true, ..self };
        }
        self.lot.add(cell.lot);
        self.deposits += cell.lot.sum * cell.account.balance;
        match cell.state {
            State::Saving => {}
            State::Queueing => self.queue.add(cell.lot),
            State::Deferring(_) | State::Called(_) => self.deferring += cell.lot.count,
        }
        self
    }

    pub fn may_claim(&self) -> bool {
        self.queue.count + self.deferring > 0.0
    }
}

pub(super) struct Cohort {
    pub id: CohortId,
    pub tally: Option<TallyId>,
    pub cells: Vec<Cell>,
    /// The contracts that it began with.
    pub size: f64,
    /// Before this quarter's allocation.
    pub stock: Stock,
    /// Whether that has served any of its cells.
    pub is_served: bool,
    pub latest_loan: NewLoan,
    /// This quarter's flows.
    pub record: Record,
}

impl Cohort {
    pub fn new(id: CohortId, cells: Vec<Cell>) -> Self {
        let (stock, record) = (Stock::of(&cells), Record::default());
        Self {
            id,
            tally: None,
            cells,
            size: stock.lot.count,
            stock,
            is_served: false,
            latest_loan: NewLoan::default(),
            record,
        }
    }

    pub fn save_and_cancel(&mut self, world: &World<'_>, quarter: u32) {
        let behaviour = world.behaviour(self.id.group, quarter);
        let (age, terms) = (self.id.age(quarter), behaviour.saving_terms());
        let (tariff, cancel, mut call) = (behaviour.tariff, behaviour.cancel_chance(age), None);
        let sketched = world.settings.resolution == Resolution::Sketch;
        let dust = self.size * if sketched { NEGLIGIBLE_IN_A_SKETCH } else { NEGLIGIBLE };
        let leaving = |lot: &mut Lot, chance: Chance| {
            lot.split_off(if lot.count < dust { 1.0 } else { chance.0 })
        };
        // In a record of their own, the sums stay in registers.
        let (mut callers, mut record, mut stock) =
            (Vec::new(), Record::default(), Stock::default());
        for cell in &mut self.cells {
            let opening = cell.account.balance;
            let payment = cell.account.save(cell.payment, terms);
            record.credit(cell.lot, payment, terms.deposit_rate * opening);
            if cancel != Chance::NEVER {
                record.cancel(leaving(&mut cell.lot, cancel), &cell.account);
            }
            match cell.state {
                State::Saving if tariff.is_eligible(age, opening, &cell.account) => {
                    cell.state = State::Queueing;
                    record.eligible_sum += cell.lot.sum;
                }
                State::Deferring(since)
                    if tariff.terminates(since.abs_diff(quarter as i32), opening) =>
                {
                    record.terminate(std::mem::take(&mut cell.lot), &cell.account);
                }
                State::Deferring(_) => {
                    let call = *call.get_or_insert_with(|| behaviour.call_chance());
                    if call != Chance::NEVER {
                        let lot = leaving(&mut cell.lot, call);
                        callers.push(Cell { lot, state: State::Called(quarter as i32), ..*cell });
                    }
                }
                _ => {}
            }
            stock = stock.with(cell);
        }
        (self.record, self.stock) = (record, callers.iter().fold(stock, Stock::with));
        self.cells.append(&mut callers);
    }

    /// Enters the closing stock in the record.
    pub fn measure(&mut self) {
        if std::mem::take(&mut self.is_served) {
            self.stock = Stock::of(&self.cells);
        }
        let Stock { lot, deposits, queue, deferring, has_empty_cells } = self.stock;
        if has_empty_cells {
            self.cells.retain(|cell| !cell.lot.is_empty());
        }
        (self.record.savers, self.record.savers_sum) = (lot.count, lot.sum);
        (self.record.deposits, self.record.deferring) = (deposits, deferring);
        self.record.hold_queue(queue);
    }
}
