//! What was read or filled in, but deserves a second look.

use std::collections::BTreeMap;

use super::reconciliation::counted;
use crate::table::{Cell, quoted, squash};

#[derive(Clone, Copy)]
pub(super) enum Doubt {
    ShortRow,
    NoId,
    AgeAgainstDate,
    HighAge,
    NoBalance,
    NoValuation,
    NoInstalment,
    HighValuation,
    HighAmount,
    NeverCalls,
    Repays,
    NoCount,
    ZeroCount,
    NoAllocation,
    AllocatedYetSaving,
    AllocatedOutOfTime,
    OpenDate,
    UnknownFrequency,
    UnknownSide,
    OddDebit,
}

/// In the order of [`Doubt`]. Each follows `12 contracts`.
const TEXTS: [&str; 20] = [
    "in a row that ends before the header does; the missing cells are read as empty",
    "without an id, named by the row instead",
    "with an age that does not fit the start date; the age is used",
    "more than 100 years old; check for a date or an age that stands for a missing one",
    "with neither balance nor debt, read as saving with a balance of 0",
    "without a valuation; it is estimated from age and balance",
    "without an instalment, in a tariff with a `loan_term`; it is estimated as the annuity of the group's usual loan",
    "with a valuation that this balance cannot have earned at this age; check its scale against `valuation_factor`",
    "with a balance or debt of more than 1.5 times the contract sum",
    "deferring in a group without a `call_rate`, so never calling the money",
    "with an instalment but neither a saving nor a debt, read as saving; if the balance is a debt, name the column that says so in `columns.side`",
    "without a count, read as one contract for the row",
    "with a count of 0, and so left out; if that column is no count of contracts, set `columns.count = \"\"`",
    "deferring without `allocated_on`, in a tariff with `terminate_after`; the allocation is dated to when the minimum was reached",
    "with an allocation behind it, but not deferring; it is read as not allocated",
    "deferring with an allocation before its start or after `start.date`; that date is left aside",
    "with an allocation date whose day and month could be swapped, read with the day first; `dates` settles it",
    "with a period of payment (Zahlweise) that is not known, read as `payments` says or else as quarterly; translate it in `values.frequency`",
    "with a mark that is neither debit nor credit, read as a credit; translate it in `values.side`",
    "marked as a debit (Soll/Haben), but read with a balance, as it saves or the file has a column of debts; `columns.side` makes the mark count, and `columns.side = \"\"` leaves it aside",
];

/// How often each doubt arose, and in which row first.
#[derive(Default)]
pub(super) struct Doubts {
    arisen: [(u64, u64); TEXTS.len()],
    /// By field: the cells that were read as empty, the row of the first, and what is wrong with it.
    passed_over: BTreeMap<usize, (u64, u64, String)>,
    /// The first few distinct cells of the column `currency`, each with its first row.
    currencies: Vec<(String, u64)>,
}

impl Doubts {
    pub fn note(&mut self, doubt: Doubt, row: u64) {
        self.add(doubt as usize, (1, row));
    }

    pub fn pass_over(&mut self, field: usize, row: u64, describe: impl FnOnce() -> String) {
        let (count, first, text) =
            self.passed_over.entry(field).or_insert((0, u64::MAX, String::new()));
        if row < *first {
            (*first, *text) = (row, describe());
        }
        *count += 1;
    }

    pub fn note_currency(&mut self, cell: Cell, row: u64) {
        let text = cell.text();
        if !cell.is_missing()
            && self.currencies.len() < 8
            && self.currencies.iter().all(|(known, _)| *known != text)
        {
            self.currencies.push((text.into_owned(), row));
        }
    }

    /// Whether `values` could settle some.
    pub fn concern_codes(&self) -> bool {
        [Doubt::UnknownFrequency, Doubt::UnknownSide]
            .iter()
            .any(|&doubt| self.arisen[doubt as usize].0 > 0)
    }

    /// Adds the doubts about later rows.
    pub fn absorb(&mut self, later: Self) {
        later.arisen.iter().enumerate().for_each(|(kind, &entry)| self.add(kind, entry));
        for (field, (count, row, text)) in later.passed_over {
            self.passed_over.entry(field).or_insert((0, row, text)).0 += count;
        }
        later.currencies.iter().for_each(|(text, row)| self.note_currency(Cell::Text(text), *row));
    }

    fn add(&mut self, kind: usize, (more, row): (u64, u64)) {
        let (count, first) = &mut self.arisen[kind];
        if *count == 0 || more > 0 && row < *first {
            *first = row;
        }
        *count += more;
    }

    /// `currency` is the header of that column.
    pub fn sentences(&self, currency: Option<&str>) -> impl Iterator<Item = String> {
        let contracts = |count: u64, row: u64| {
            let first = if count > 1 { "the first in " } else { "" };
            format!("{} ({first}row {row})", counted(count, "contract"))
        };
        let arisen = self.arisen.iter().zip(TEXTS).filter(|((count, _), _)| *count > 0);
        let passed_over = self.passed_over.values().map(move |(count, row, text)| {
            format!("{} with a cell that is read as empty: {text}", contracts(*count, *row))
        });
        let arisen =
            arisen.map(move |(&(count, row), text)| format!("{} {text}", contracts(count, row)));
        arisen.chain(passed_over).chain(currency.and_then(|title| self.about_currencies(title)))
    }

    fn about_currencies(&self, title: &str) -> Option<String> {
        let key = |text: &str| squash(text).replace("euro", "eur");
        let first = key(&self.currencies.first()?.0);
        let is_scaled = |key: &str| {
            ["teur", "keur", "tchf", "tdm", "ct"].contains(&key)
                || ["tsd", "tausend", "thousand", "000", "mio", "cent"]
                    .iter()
                    .any(|scale| key.contains(scale))
        };
        let (odd, row) =
            self.currencies.iter().find(|(text, _)| key(text) != first || is_scaled(&key(text)))?;
        Some(format!(
            "the column {} has {} in row {row}, but all amounts are read as they stand, in one unscaled currency; convert them in the file",
            quoted(title),
            quoted(odd)
        ))
    }
}
