//! The cells of one contract, each by itself.

use jiff::civil::Date;

use super::columns::{
    AGE, ALLOCATED_ON, ALLOCATED_SINCE, BALANCE, CALLED, CONTRACT_SUM, COUNT, DEBT, DEFERRING,
    FREQUENCY, GROUP, ID, INSTALMENT, SAVING, SIDE, START_DATE, VALUATION,
};
use super::doubts::Doubt;
use super::estimates::MAX_AGE;
use super::holding::Status;
use super::ledger::Ledger;
use super::reading::Reading;
use crate::table::{Cell, Payments, Row, quoted, squash};

/// Sums of amounts up to this stay far from overflow.
const MAX_AMOUNT: f64 = 1e18;
/// Shares of a contract sum from this upwards stay finite.
pub(super) const MIN_CONTRACT_SUM: f64 = 1e-18;

#[inline(always)]
pub(super) fn is_amount(number: f64) -> bool {
    (0.0..=MAX_AMOUNT).contains(&number)
}

#[inline(always)]
pub(super) fn is_contract_sum(number: f64) -> bool {
    (MIN_CONTRACT_SUM..=MAX_AMOUNT).contains(&number)
}

#[inline(always)]
pub(super) fn is_quarters(number: f64) -> bool {
    // Adding this rounds to a whole number, in a way that vectorises on every CPU.
    const ROUND: f64 = (1u64 << 52) as f64;
    (0.0..=MAX_AGE.into()).contains(&number) & (number + ROUND - ROUND == number)
}

/// One contract being read. A method that finds a fault reports it and gives `None`; the other
/// cells are still looked at, so that all faults are named at once.
pub(super) struct Entry<'a> {
    pub reading: &'a Reading<'a>,
    pub row: Row<'a>,
    pub ledger: &'a mut Ledger,
}

impl Entry<'_> {
    /// That of a row whose cell is not text.
    pub fn id(&mut self) -> String {
        let id = self.checked(ID, self.row.text(ID)).filter(|id| !id.is_empty());
        self.doubt_if(self.row.cell(ID).is_empty(), Doubt::NoId);
        id.map_or_else(|| format!("row-{}", self.row.line.number), String::from)
    }

    pub fn refuse_group(&mut self) {
        self.ledger.has_unknown_codes |= !self.row.is_missing(GROUP);
        self.ledger.faults.add(self.row.line.number, || {
            let names = self.reading.scenario.groups.iter().map(|group| quoted(&group.name));
            let mut names: Vec<_> = names.take(9).collect();
            names.iter_mut().skip(8).for_each(|name| *name = "…".into());
            let cell = self.reading.show(self.row, GROUP);
            format!("{cell} is not a group of the scenario, which has {}", names.join(", "))
        });
    }

    /// With the start date, where the file gives one.
    pub fn age(&mut self) -> Option<(u16, Option<Date>)> {
        let given = if self.reading.reads_age { self.quarters(AGE) } else { Some(None) };
        let start = match self.row.date_or_month(START_DATE) {
            Err(_) if given.flatten().is_some() && self.reading.table.is_assumed(START_DATE) => {
                None
            }
            start => self.checked(START_DATE, start)?,
        };
        let age = match (given?, start.zip(self.reading.date).map(quarters_between)) {
            (Some(age), counted) => {
                let differs = counted.is_some_and(|other| other.abs_diff(age.into()) > 1);
                self.doubt_if(differs, Doubt::AgeAgainstDate);
                age
            }
            (None, Some(..0)) => self.fault(START_DATE, "is after `start.date`")?,
            (None, Some(age)) if age <= MAX_AGE.into() => age as u16,
            (None, Some(_)) => {
                self.fault(START_DATE, "is more than 1,000 years before `start.date`")?
            }
            (None, None) if !self.reading.reads_age => self.fault(START_DATE, "needs a date")?,
            (None, None) => {
                self.fault(AGE, "needs an age in quarters, or else a start date and `start.date`")?
            }
        };
        Some((age, start))
    }

    pub fn sum(&mut self) -> Option<f64> {
        let sum = self.amount(CONTRACT_SUM)?.filter(|&sum| is_contract_sum(sum));
        sum.or_else(|| self.fault(CONTRACT_SUM, "needs to be an amount above zero"))
    }

    /// The equal contracts that the row stands for.
    pub fn count(&mut self) -> Option<u32> {
        if !self.reading.has(COUNT) {
            return Some(1);
        }
        match self.row.amount(COUNT) {
            Ok(None) => {
                self.doubt_if(true, Doubt::NoCount);
                Some(1)
            }
            Ok(Some(count)) if count.fract() == 0.0 && count <= u32::MAX.into() => {
                Some(count as u32)
            }
            other => {
                let why =
                    other.err().unwrap_or("is not a whole number of contracts up to 4 billion");
                self.fault(
                    COUNT,
                    format!(
                        "{why}; if this column is no count of contracts, set `columns.count = \"\"`"
                    ),
                )
            }
        }
    }

    pub fn frequency(&mut self) -> Option<Payments> {
        if self.row.is_missing(FREQUENCY) {
            return None;
        }
        let named = self.reading.frequency(&self.row.cell(FREQUENCY).text());
        self.doubt_if(named.is_none(), Doubt::UnknownFrequency);
        named
    }

    /// Whether a column such as `Soll/Haben` marks the balance as owed.
    pub fn is_debit(&mut self) -> bool {
        if self.row.is_missing(SIDE) {
            return false;
        }
        let side = is_debit(&self.row.cell(SIDE).text());
        self.doubt_if(side.is_none(), Doubt::UnknownSide);
        side == Some(true)
    }

    /// An amount that a contract has no use for if `other` is above zero.
    #[inline(always)]
    pub fn unless(&mut self, field: usize, other: usize) -> Option<Option<f64>> {
        if self.row.cell(field).is_void() { self.void(field, other) } else { self.amount(field) }
    }

    /// `NaN` and `#N/A` may be an empty cell or a calculation that failed. They are surely the first
    /// where the contract has no use for the amount. Where it has, only a balance or a debt is
    /// too much to fill in.
    fn void(&mut self, field: usize, other: usize) -> Option<Option<f64>> {
        let given = |field| self.row.amount(field).ok().flatten();
        let is_new_saver = given(BALANCE).is_some()
            && given(INSTALMENT) <= Some(0.0)
            && given(SAVING).or(given(VALUATION)).is_some();
        match field {
            _ if given(other) > Some(0.0) => Some(None),
            DEBT | INSTALMENT if is_new_saver => Some(None),
            BALANCE | DEBT => self.amount(field),
            _ => self.pass_over(field, "is not a number"),
        }
    }

    /// The status, and whether the file says since when a deferring contract is allocated.
    pub fn status(&mut self, age: u16, is_saver: bool) -> Option<(Status, bool)> {
        let flag = match self.row.cell(DEFERRING) {
            Cell::Flag(flag) => Ok(Some(flag)),
            cell if cell.is_empty() || cell.is_void() => Ok(None),
            _ => self.row.flag(DEFERRING),
        };
        self.ledger.has_unknown_codes |= flag.is_err();
        let (called, deferring) = (self.quarters(CALLED), self.checked(DEFERRING, flag));
        let since = if is_saver { self.allocated_since()? } else { None };
        let fits = |since: &i32| (0..=i32::from(age)).contains(since);
        let waiting = Status::Deferring { since: since.filter(fits).unwrap_or(0) as u16 };
        let status = match (called?, deferring?) {
            (Some(_), Some(false)) => {
                self.fault(CALLED, "is a call, but the contract is not deferring; leave it empty")?
            }
            (Some(since), _) => Status::Called(since),
            (None, Some(true)) => waiting,
            (None, _) if since >= Some(0) && !self.reading.has(DEFERRING) => waiting,
            (None, _) => Status::Saving,
        };
        if status == Status::Saving {
            self.doubt_if(since >= Some(0), Doubt::AllocatedYetSaving);
            return Some((status, false));
        }
        self.doubt_if(since.is_some_and(|since| !fits(&since)), Doubt::AllocatedOutOfTime);
        Some((status, since.as_ref().is_some_and(fits)))
    }

    /// Negative for an allocation that is only expected.
    fn allocated_since(&mut self) -> Option<Option<i32>> {
        match self.quarters(ALLOCATED_SINCE)? {
            None if self.reading.has(ALLOCATED_ON) => self.allocated_on(),
            since => Some(since.map(i32::from)),
        }
    }

    fn allocated_on(&mut self) -> Option<Option<i32>> {
        let cell = self.row.cell(ALLOCATED_ON);
        // Systems without an empty date write zeros, or the first or last day that they have.
        if cell.is_missing() || cell.is_void() || cell.text().chars().all(|c| "0.-/ :".contains(c))
        {
            return Some(None);
        }
        self.doubt_if(self.row.is_open_date(ALLOCATED_ON), Doubt::OpenDate);
        let day = match self.row.date_or_month(ALLOCATED_ON) {
            Ok(day) => day.filter(|day| (1901..2200).contains(&day.year()) && *day != UNIX_ZERO),
            Err(why) => self.pass_over(ALLOCATED_ON, why)?,
        };
        Some(day.zip(self.reading.date).map(quarters_between))
    }

    fn quarters(&mut self, field: usize) -> Option<Option<u16>> {
        let cell = self.row.cell(field);
        if cell.is_empty() || cell.is_void() || cell == Cell::Text("-") {
            return Some(None);
        }
        match self.amount(field)? {
            Some(n) if !is_quarters(n) => {
                self.fault(field, "is not a whole number of quarters from 0 to 4,000")
            }
            quarters => Some(quarters.map(|n| n as u16)),
        }
    }

    #[inline(never)]
    fn amount(&mut self, field: usize) -> Option<Option<f64>> {
        match self.row.amount(field) {
            Ok(amount) if amount.is_none_or(is_amount) => Some(amount),
            read => self.bad_amount(field, read.err().unwrap_or("is above the limit of 1e18")),
        }
    }

    #[cold]
    fn bad_amount(&mut self, field: usize, why: &'static str) -> Option<Option<f64>> {
        let is_owed = || is_debit(&self.row.cell(SIDE).text()) == Some(true);
        let owed = self.row.number(field).ok().flatten().map(f64::abs);
        match (field, why) {
            (BALANCE | DEBT, Row::NEGATIVE) if is_owed() && owed <= Some(MAX_AMOUNT) => Some(owed),
            (BALANCE, Row::NEGATIVE) => self.fault(
                field,
                "is negative; give an unpaid closing fee as `fee_due` and a loan as `debt`, without the sign, or mark the row in `side`",
            ),
            (DEBT, Row::NEGATIVE) => {
                self.fault(field, "is negative; write a debt without the sign, or mark the row in `side`")
            }
            (VALUATION | SAVING | INSTALMENT, _)
                if self.reading.table.is_assumed(field) && self.row.cell(field) != Cell::Uncomputed =>
            {
                self.pass_over(field, why)
            }
            (_, Row::NEGATIVE) => self.fault(field, "is negative; write it without the sign"),
            _ => self.fault(field, why),
        }
    }

    #[inline(always)]
    pub fn checked<T>(&mut self, field: usize, read: Result<T, impl AsRef<str>>) -> Option<T> {
        read.map_or_else(|why| self.fault(field, why), Some)
    }

    #[inline(always)]
    pub fn fault<T>(&mut self, field: usize, why: impl AsRef<str>) -> Option<T> {
        self.report(field, why.as_ref());
        None
    }

    #[cold]
    fn report(&mut self, field: usize, why: &str) {
        let describe = || format!("{} {why}", self.reading.show(self.row, field));
        self.ledger.faults.add(self.row.line.number, describe);
    }

    /// Reads a cell as empty that the contract can do without, and says so.
    #[cold]
    pub fn pass_over<T>(&mut self, field: usize, why: &str) -> Option<Option<T>> {
        let describe = || format!("{} {why}", self.reading.show(self.row, field));
        self.ledger.doubts.pass_over(field, self.row.line.number, describe);
        Some(None)
    }

    #[inline(always)]
    pub fn doubt_if(&mut self, holds: bool, doubt: Doubt) {
        if holds {
            self.ledger.doubts.note(doubt, self.row.line.number);
        }
    }
}

/// What ClickHouse writes for a date that is not there.
const UNIX_ZERO: Date = Date::constant(1970, 1, 1);

/// Whether a mark is that of a debit or of a credit, if it is either.
pub(super) fn is_debit(mark: &str) -> Option<bool> {
    match mark {
        "S" | "-" => Some(true),
        "H" | "+" => Some(false),
        _ => match &*squash(mark) {
            "s" | "soll" | "d" | "dr" | "debit" => Some(true),
            "h" | "haben" | "c" | "cr" | "credit" => Some(false),
            _ => None,
        },
    }
}

/// The whole quarters from one day to another; negative if the second comes first. The last day
/// of a month completes it, so a contract from the quarter just ended has age 0.
pub(super) fn quarters_between((from, to): (Date, Date)) -> i32 {
    let month = |date: Date| 12 * i32::from(date.year()) + i32::from(date.month());
    let is_incomplete = to.day() < from.day() && to != to.last_of_month();
    (month(to) - month(from) - i32::from(is_incomplete)).div_euclid(3)
}
