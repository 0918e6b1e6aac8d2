//! Reading a block of rows, column by column.
//!
//! A short loop takes the cells of a column that are stored as numbers and are in order. Any other
//! cell goes to an [`Entry`], which reads it or says what is wrong with it.

use std::borrow::Cow;
use std::ops::Range;

use super::cells::{Amounts, Entry, is_amount, is_contract_sum, is_quarters};
use super::columns::{
    AGE, ALLOCATED_ON, BALANCE, CONTRACT_SUM, COUNT, CURRENCY, DEBT, DEFERRING, FEE_DUE, FREQUENCY,
    GROUP, ID, INSTALMENT, SAVING, START_DATE, VALUATION,
};
use super::contract::Facts;
use super::holding::{Holding, Phase};
use super::ledger::Ledger;
use super::packed::Packed;
use super::profile::Span;
use super::reading::Reading;
use super::row::{LABELLED, is_no_code};
use crate::contract::Loan;
use crate::table::{Batch, Cell, Notation, Payments, is_totals_label};

/// In a column of numbers: the cell's fault has been reported. An empty cell is NaN.
const FAULTY: f64 = -1.0;

/// A faulty contract is kept as this, so that its id is checked too.
const BLANK: Holding = Holding {
    group: 0,
    age: 0,
    sum: 0.0,
    phase: Phase::Borrower(Loan { debt: 0.0, instalment: 0.0 }),
};

/// What becomes of these rows, which are no more than a [`Packed`] takes.
pub(super) fn read(
    reading: &Reading,
    batch: &Batch,
    notation: Notation,
    rows: Range<usize>,
) -> Ledger {
    let mut sheet =
        Sheet { reading, batch, notation, rows: rows.collect(), ledger: Ledger::default() };
    let (groups, counts) = sheet.keep_contracts();
    // In the order in which the faults of one row are listed.
    let ids = sheet.ids();
    for at in (0..groups.len()).filter(|&at| groups[at].is_none()) {
        sheet.entry(at).refuse_group();
    }
    let ages = sheet.ages(&groups);
    let sums = sheet.numbers(CONTRACT_SUM, is_contract_sum, &mut |entry, _| entry.sum().map(Some));
    let amounts =
        [BALANCE, VALUATION, SAVING, FEE_DUE, DEBT, INSTALMENT].map(|field| sheet.amounts(field));
    let has_status = sheet.have_status();
    if reading.has(CURRENCY) {
        for row in sheet.rows.iter().map(|&row| batch.row(row, notation)) {
            sheet.ledger.doubts.note_currency(row.cell(CURRENCY), row.line.number);
        }
    }

    let (mut holdings, len, is_sound) =
        (Packed::roomy(), sheet.rows.len(), sheet.ledger.faults.is_empty());
    let (groups, ages, sums, has_status) =
        (&groups[..len], &ages[..len], &sums[..len], &has_status[..len]);
    let [balance, valuation, saving, fee_due, debt, instalment] =
        amounts.each_ref().map(|own| &own[..len]);
    for (at, &count) in counts[..len].iter().enumerate() {
        let own = [balance[at], valuation[at], saving[at], fee_due[at], debt[at], instalment[at]];
        let given = |k: usize| Some(own[k]).filter(|amount| !amount.is_nan());
        let facts = Facts {
            group: groups[at],
            count,
            age: (ages[at] >= 0.0).then(|| ages[at] as u16),
            sum: Some(sums[at]).filter(|&sum| sum >= 0.0),
            amounts: (is_sound || !own.contains(&FAULTY)).then(|| Amounts {
                balance: given(0),
                valuation: given(1),
                saving: given(2),
                fee_due: given(3),
                debt: given(4),
                instalment: given(5),
            }),
            has_status: has_status[at],
        };
        match sheet.entry(at).holding(facts) {
            Some(holding) => holdings.push(holding),
            None => holdings.push(BLANK),
        }
    }
    let Sheet { rows, mut ledger, .. } = sheet;
    let numbers = rows.iter().map(|&row| batch.line(row).number);
    ledger.hidden = numbers.clone().filter(|&number| reading.table.hides(number)).count() as u64;
    ledger.set_contracts(numbers, &ids, holdings, &counts);
    ledger
}

struct Sheet<'a> {
    reading: &'a Reading<'a>,
    batch: &'a Batch,
    notation: Notation,
    /// Its rows of the batch. Each column has a value for each of these.
    rows: Vec<usize>,
    ledger: Ledger,
}

impl<'a> Sheet<'a> {
    #[inline(always)]
    fn entry(&mut self, at: usize) -> Entry<'_> {
        let row = self.batch.row(self.rows[at], self.notation);
        Entry { reading: self.reading, row, ledger: &mut self.ledger }
    }

    #[inline(always)]
    fn cells(&self, field: usize) -> impl Iterator<Item = Cell<'a>> {
        let cells = self.batch.column(field);
        self.rows.iter().map(
            #[inline(always)]
            move |&row| cells.get(row),
        )
    }

    /// Enters the rows that are no contracts, and drops them. Gives the groups and counts of the others.
    fn keep_contracts(&mut self) -> (Vec<Option<u16>>, Vec<u32>) {
        let mut latest = ("", None);
        let group = |cell: Cell<'a>| match cell {
            Cell::Text(name) => {
                if name != latest.0 {
                    latest = (name, self.reading.group(name));
                }
                latest.1
            }
            _ => self.reading.group(&cell.text()),
        };
        let mut groups: Vec<_> = self.cells(GROUP).map(group).collect();
        let (mut counts, mut kept) = (vec![1; groups.len()], 0);
        for (at, stands_out) in self.stand_out().into_iter().enumerate() {
            let group = groups[at];
            if stands_out || group.is_none() {
                let Some(count) = self.entry(at).contracts(group.is_some(), kept) else { continue };
                counts[kept] = count;
            }
            if kept < at {
                (self.rows[kept], groups[kept]) = (self.rows[at], group);
            }
            kept += 1;
        }
        self.rows.truncate(kept);
        groups.truncate(kept);
        counts.truncate(kept);
        (groups, counts)
    }

    /// For each row, whether it might be anything but one contract even if it has a group.
    fn stand_out(&self) -> Vec<bool> {
        let (batch, all) = (self.batch, self.reading.has(COUNT));
        let [ages, dates] = [AGE, START_DATE].map(|field| batch.column(field));
        let is_odd = |&row: &usize| {
            let (line, lacks_age) =
                (batch.line(row), ages.get(row).is_missing() && dates.get(row).is_missing());
            all | line.too_long | line.too_short | lacks_age
        };
        let mut odd: Vec<_> = self.rows.iter().map(is_odd).collect();
        for written in
            LABELLED.map(|field| batch.written(field)).into_iter().filter(|cells| cells.has_text())
        {
            for (odd, &row) in odd.iter_mut().zip(&self.rows) {
                *odd |= is_totals_label(written.get(row));
            }
        }
        if self.reading.table.translates(GROUP) {
            let written = self.rows.iter().map(|&row| batch.written(GROUP).get(row));
            odd.iter_mut().zip(written).for_each(|(odd, cell)| *odd |= is_no_code(cell));
        }
        odd
    }

    fn ids(&mut self) -> Vec<Cow<'a, str>> {
        let (cells, has_ids) = (self.batch.column(ID), self.reading.has(ID));
        let all = 0..self.rows.len();
        let id = |at: usize| match cells.get(self.rows[at]) {
            Cell::Text(id) => id.into(),
            _ if has_ids => self.entry(at).id().into(),
            _ => "".into(),
        };
        all.map(id).collect()
    }

    /// A column of numbers. `read` gets the cells that are not `in_order` as they are stored.
    #[inline(always)]
    fn numbers(
        &mut self,
        field: usize,
        in_order: impl Fn(f64) -> bool,
        read: &mut dyn FnMut(&mut Entry, usize) -> Option<Option<f64>>,
    ) -> Vec<f64> {
        let mut numbers = self.batch.column(field).figures(&self.rows, f64::NEG_INFINITY);
        if numbers.iter().fold(0, |others, &number| others | u64::from(!in_order(number))) > 0 {
            for (at, number) in numbers.iter_mut().enumerate().filter(|(_, own)| !in_order(**own)) {
                *number =
                    read(&mut self.entry(at), at).map_or(FAULTY, |read| read.unwrap_or(f64::NAN));
            }
        }
        numbers
    }

    fn ages(&mut self, groups: &[Option<u16>]) -> Vec<f64> {
        let stands_alone = self.reading.reads_age && !self.reading.has(START_DATE);
        self.numbers(AGE, |age| stands_alone & is_quarters(age), &mut |entry, at| {
            let (age, start) = entry.age()?;
            if let Some(group) = groups[at] {
                Span::widen(&mut entry.ledger.profile(group).start_dates, start.map(Span::of));
            }
            Some(Some(age.into()))
        })
    }

    /// In money, and payments by the quarter.
    fn amounts(&mut self, field: usize) -> Vec<f64> {
        let other = if matches!(field, DEBT | INSTALMENT) { BALANCE } else { DEBT };
        let in_order = |amount: f64| amount.is_nan() | is_amount(amount);
        let mut amounts = self.numbers(field, in_order, &mut |entry, _| entry.unless(field, other));
        // The header's period counts first, then the row's, then the scenario's.
        let stated = self.reading.period(field);
        let usual = stated.or(self.reading.payments).unwrap_or(Payments::Quarterly);
        let by_row = stated.is_none() && self.reading.has(FREQUENCY);
        if matches!(field, SAVING | INSTALMENT) && (by_row || usual != Payments::Quarterly) {
            for (at, amount) in amounts.iter_mut().enumerate().filter(|(_, own)| **own > 0.0) {
                let own = by_row.then(|| self.entry(at).frequency()).flatten();
                *amount = own.unwrap_or(usual).per_quarter(*amount);
            }
        }
        amounts
    }

    /// For each row, whether a cell may say that it is allocated.
    fn have_status(&self) -> Vec<bool> {
        let mut any = vec![false; self.rows.len()];
        for field in (DEFERRING..=ALLOCATED_ON).filter(|&field| self.reading.has(field)) {
            let for_false = if field == DEFERRING { f64::NAN } else { 0.0 };
            let figures = self.batch.column(field).figures(&self.rows, for_false);
            any.iter_mut().zip(figures).for_each(|(any, figure)| *any |= !figure.is_nan());
        }
        any
    }
}
