//! What was read or filled in, but deserves a second look.

use super::reconciliation::counted;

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
}

/// In the order of [`Doubt`]. Each follows `12 contracts`.
const TEXTS: [&str; 10] = [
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
];

/// How often each doubt arose, and in which row first.
#[derive(Default)]
pub(super) struct Doubts([(u64, u64); TEXTS.len()]);

impl Doubts {
    pub fn note(&mut self, doubt: Doubt, row: u64) {
        self.add(doubt as usize, (1, row));
    }

    /// Adds the doubts about later rows.
    pub fn absorb(&mut self, later: &Self) {
        later.0.iter().enumerate().for_each(|(kind, &entry)| self.add(kind, entry));
    }

    fn add(&mut self, kind: usize, (more, row): (u64, u64)) {
        let (count, first) = &mut self.0[kind];
        if *count == 0 {
            *first = row;
        }
        *count += more;
    }

    pub fn sentences(&self) -> impl Iterator<Item = String> {
        let arisen = self.0.iter().zip(TEXTS).filter(|((count, _), _)| *count > 0);
        arisen.map(|(&(count, row), text)| {
            let first = if count > 1 { "the first in " } else { "" };
            format!("{} ({first}row {row}) {text}", counted(count, "contract"))
        })
    }
}
