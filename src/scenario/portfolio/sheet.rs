//! Reading a block of rows, column by column.
//!
//! A short loop takes the cells of a column that are stored as numbers and are in order. Any other
//! cell goes to an [`Entry`], which reads it or says what is wrong with it.

use std::ops::Range;

use super::cells::{Entry, is_amount, is_contract_sum, is_quarters};
use super::columns::{
    AGE, ALLOCATED_ON, BALANCE, CONTRACT_SUM, COUNT, CURRENCY, DEBT, DEFERRING, FEE_DUE, FREQUENCY,
    GROUP, ID, INSTALMENT, SAVING, START_DATE, VALUATION,
};
use super::contract::Facts;
use super::doubts::Doubt;
use super::ledger::Ledger;
use super::profile::Span;
use super::reading::Reading;
use super::row::{LABELLED, is_no_code};
use crate::table::{Batch, Cell, Notation, Payments, is_totals_label, may_be_totals_label};

/// In a column of numbers: the cell's fault has been reported. An empty cell is NaN.
pub(super) const FAULTY: f64 = -1.0;

/// What becomes of these rows, which are no more than one part of a portfolio takes.
pub(super) fn read(
    reading: &Reading,
    batch: &Batch,
    notation: Notation,
    rows: Range<usize>,
) -> Ledger {
    let mut sheet =
        Sheet { reading, batch, notation, rows: rows.collect(), ledger: Ledger::default() };
    let mut ids = batch.column(ID).texts(&sheet.rows);
    let (groups, counts) = sheet.keep_contracts(&mut ids);
    // In the order in which the faults of one row are listed.
    let (text, spelt) = sheet.spell_ids(&ids);
    spelt.into_iter().for_each(|(at, id)| ids[at] = &text.as_bytes()[id]);
    for at in places(groups.iter().map(Option::is_none)) {
        sheet.entry(at).refuse_group();
    }
    let age = sheet.ages(&groups);
    let sum = sheet.numbers(CONTRACT_SUM, is_contract_sum, &mut |entry, _| entry.sum().map(Some));
    let [balance, valuation, saving, fee_due, debt, instalment] =
        [BALANCE, VALUATION, SAVING, FEE_DUE, DEBT, INSTALMENT].map(|field| sheet.amounts(field));
    if reading.has(CURRENCY) {
        for row in sheet.rows.iter().map(|&row| batch.row(row, notation)) {
            sheet.ledger.doubts.note_currency(row.cell(CURRENCY), row.line.number);
        }
    }
    let counts = &counts;
    let facts =
        Facts { groups, counts, age, sum, balance, valuation, saving, fee_due, debt, instalment };
    let holdings = facts.holdings(&mut sheet);

    let Sheet { rows, mut ledger, .. } = sheet;
    let numbers = Vec::from_iter(rows.iter().map(|&row| batch.line(row).number));
    ledger.hidden = numbers.iter().filter(|&&number| reading.table.hides(number)).count() as u64;
    ledger.set_contracts(&numbers, &ids, &holdings, counts);
    ledger
}

/// Where something holds. That it holds nowhere is found out at the speed of vectors.
#[inline(always)]
pub(super) fn places(holds: impl Iterator<Item = bool> + Clone) -> Vec<usize> {
    match holds.clone().fold(0, |any, holds| any | u64::from(holds)) {
        0 => Vec::new(),
        _ => holds.enumerate().filter_map(|(at, holds)| holds.then_some(at)).collect(),
    }
}

pub(super) struct Sheet<'a> {
    pub reading: &'a Reading<'a>,
    batch: &'a Batch,
    notation: Notation,
    /// Its rows of the batch. Each column has a value for each of these.
    rows: Vec<usize>,
    pub ledger: Ledger,
}

impl<'a> Sheet<'a> {
    #[inline(always)]
    pub fn entry(&mut self, at: usize) -> Entry<'_> {
        let row = self.batch.row(self.rows[at], self.notation);
        Entry { reading: self.reading, row, ledger: &mut self.ledger }
    }

    #[inline(never)]
    pub fn doubt(&mut self, at: usize, doubt: Doubt) {
        self.ledger.doubts.note(doubt, self.batch.line(self.rows[at]).number);
    }

    pub fn doubt_at(&mut self, places: Vec<usize>, doubt: Doubt) {
        places.into_iter().for_each(|at| self.doubt(at, doubt));
    }

    /// Enters the rows that are no contracts, and drops them and their ids. Gives the groups and counts
    /// of the others.
    fn keep_contracts(&mut self, ids: &mut Vec<&[u8]>) -> (Vec<Option<u16>>, Vec<u32>) {
        let mut groups = self.groups();
        let (mut counts, mut dropped) = (vec![1; groups.len()], 0);
        for at in places(self.stand_out(ids, &groups).iter().copied()) {
            counts[at] = self.entry(at).contracts(groups[at].is_some(), at - dropped).unwrap_or(0);
            dropped += usize::from(counts[at] == 0);
        }
        fn keep<T: Copy>(values: &[T], counts: &[u32]) -> Vec<T> {
            values.iter().zip(counts).filter_map(|(&own, &n)| (n > 0).then_some(own)).collect()
        }
        if dropped > 0 {
            (self.rows, groups, *ids) =
                (keep(&self.rows, &counts), keep(&groups, &counts), keep(ids, &counts));
            counts.retain(|&count| count > 0);
        }
        (groups, counts)
    }

    fn groups(&self) -> Vec<Option<u16>> {
        let (cells, mut latest) = (self.batch.column(GROUP), (&b" "[..], None));
        let group = |(name, &row): (&'a [u8], &usize)| {
            // The cells of a dictionary share their text.
            if name.is_empty() || !std::ptr::eq(name, latest.0) && name != latest.0 {
                latest = (name, self.reading.group(&cells.get(row).text()));
            }
            latest.1
        };
        cells.texts(&self.rows).into_iter().zip(&self.rows).map(group).collect()
    }

    /// For each row, whether it might be anything but one contract.
    fn stand_out(&self, ids: &[&[u8]], groups: &[Option<u16>]) -> Vec<bool> {
        let (batch, rows, all) = (self.batch, &self.rows, self.reading.has(COUNT));
        let mut odd: Vec<_> = groups.iter().map(|group| all | group.is_none()).collect();
        batch.uneven(rows).for_each(|at| odd[at] = true);
        let [ages, dates] = [AGE, START_DATE].map(|field| batch.column(field));
        for at in places(ages.figures(rows, f64::NAN).iter().map(|age| !age.is_finite())) {
            odd[at] |= ages.get(rows[at]).is_missing() && dates.get(rows[at]).is_missing();
        }
        for field in LABELLED.into_iter().filter(|&field| batch.written(field).has_text()) {
            let written = batch.written(field);
            let own =
                (field != ID || self.reading.table.translates(ID)).then(|| written.texts(rows));
            for (at, text) in own.as_deref().unwrap_or(ids).iter().enumerate() {
                if may_be_totals_label(text) {
                    odd[at] |= is_totals_label(written.get(rows[at]));
                }
            }
        }
        if self.reading.table.translates(GROUP) {
            let written = rows.iter().map(|&row| batch.written(GROUP).get(row));
            odd.iter_mut().zip(written).for_each(|(odd, cell)| *odd |= is_no_code(cell));
        }
        odd
    }

    /// The ids of the rows whose cells are not text: all in one, and where each row's is in that.
    fn spell_ids(&mut self, ids: &[&[u8]]) -> (String, Vec<(usize, Range<usize>)>) {
        let (ids, mut text) = (if self.reading.has(ID) { ids } else { &[] }, String::new());
        let spell = |at: usize| {
            let start = text.len();
            match self.batch.column(ID).get(self.rows[at]) {
                Cell::Integer(number) => text.push_str(itoa::Buffer::new().format(number)),
                _ => text.push_str(&self.entry(at).id()),
            }
            (at, start..text.len())
        };
        let spelt = places(ids.iter().map(|id| id.is_empty())).into_iter().map(spell).collect();
        (text, spelt)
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
        for at in places(numbers.iter().map(|&number| !in_order(number))) {
            numbers[at] =
                read(&mut self.entry(at), at).map_or(FAULTY, |read| read.unwrap_or(f64::NAN));
        }
        numbers
    }

    fn ages(&mut self, groups: &[Option<u16>]) -> Vec<u16> {
        let stands_alone = self.reading.reads_age && !self.reading.has(START_DATE);
        let ages = self.numbers(AGE, |age| stands_alone & is_quarters(age), &mut |entry, at| {
            let (age, start) = entry.age()?;
            if let Some(group) = groups[at] {
                Span::widen(&mut entry.ledger.profile(group).start_dates, start.map(Span::of));
            }
            Some(Some(age.into()))
        });
        // Adding this leaves a whole number in the lowest bits, and `FAULTY` as all ones.
        ages.iter().map(|age| (age + 1.5 * (1u64 << 52) as f64).to_bits() as u16).collect()
    }

    /// In money, and payments by the quarter.
    fn amounts(&mut self, field: usize) -> Vec<f64> {
        let other = if matches!(field, DEBT | INSTALMENT) { BALANCE } else { DEBT };
        if self.batch.column(field).is_blank() {
            return vec![f64::NAN; self.rows.len()];
        }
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

    /// The rows in which a cell may say that it is allocated.
    pub fn with_status(&self) -> Vec<usize> {
        let mut any = Vec::new();
        let is_filled = |&field: &usize| !self.batch.column(field).is_blank();
        for field in (DEFERRING..=ALLOCATED_ON).filter(is_filled) {
            let for_false = if field == DEFERRING { f64::NAN } else { 0.0 };
            let figures = self.batch.column(field).figures(&self.rows, for_false);
            for at in places(figures.iter().map(|figure| !figure.is_nan())) {
                any.resize(self.rows.len(), false);
                any[at] = true;
            }
        }
        places(any.iter().copied())
    }
}
