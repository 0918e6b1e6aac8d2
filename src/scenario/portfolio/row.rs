//! Telling the rows of contracts from totals and empty rows.

use super::cells::Entry;
use super::columns::{AGE, BALANCE, CONTRACT_SUM, COUNT, DEBT, GROUP, ID, LAYOUT, START_DATE};
use super::doubts::Doubt;
use super::ledger::ZERO_COUNT;
use super::totals::Totals;
use crate::table::{Cell, Row, is_totals_label, squash};

/// Any row with a group and an age is a contract, unless one of these holds a word such as `Summe`.
pub(super) const LABELLED: [usize; 3] = [ID, AGE, START_DATE];

/// Of a group's cell as written: a pattern such as `*` gives a group to totals and empty rows too.
pub(super) fn is_no_code(written: Cell) -> bool {
    written.is_empty() || is_totals_label(written)
}

impl Entry<'_> {
    /// The contracts that the row stands for. One that stands for none is entered as what it is,
    /// with so many rows of contracts `above` it.
    pub fn contracts(&mut self, is_given_group: bool, above: usize) -> Option<u32> {
        let (row, translates) = (self.row, |field| self.reading.table.translates(field));
        let has_group = is_given_group && !(translates(GROUP) && is_no_code(row.written(GROUP)));
        if !has_group && row.is_blank() {
            self.ledger.skip("empty", 1);
            return None;
        } else if let Some(totals) = as_totals(&row, has_group, is_given_group, above) {
            self.ledger.add_totals(totals);
            return None;
        } else if row.line.too_long {
            self.ledger.faults.add(row.line.number, || Row::TOO_LONG.into());
            return None;
        }
        let count = self.count();
        self.ledger.has_unknown_codes |= count.is_none()
            && !row.cell(COUNT).text().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if count == Some(0) {
            self.doubt_if(!self.reading.table.translates(COUNT), Doubt::ZeroCount);
            self.ledger.skip(ZERO_COUNT, 1);
            return None;
        }
        self.doubt_if(row.line.too_short, Doubt::ShortRow);
        Some(count.unwrap_or(1))
    }
}

/// A row is totals if its id is a word such as `Summe`, or if it lacks a group or an age and has
/// such a word elsewhere. One with neither id nor group is totals only if its amounts prove it.
fn as_totals(row: &Row, has_group: bool, is_given_group: bool, above: usize) -> Option<Totals> {
    let has_age = !row.is_missing(AGE) || !row.is_missing(START_DATE);
    let has_id = !row.is_missing(ID);
    let says_so = |field| is_totals_label(row.written(field));
    let labelled = if has_group && has_age {
        says_so(ID) && !could_be_id(&row.cell(ID).text()) || says_so(AGE) || says_so(START_DATE)
    } else {
        LABELLED.into_iter().any(says_so)
            || !has_group && says_so(GROUP) && !(has_id && has_age)
            || !has_id
                && (row.line.labelled_as_totals || (CONTRACT_SUM..LAYOUT.fields.len()).any(says_so))
    };
    let is_anonymous = !has_id && row.written(GROUP).is_empty() && !(is_given_group && has_age);
    (labelled || is_anonymous).then(|| Totals {
        row: row.line.number,
        contracts_above: above,
        labelled,
        has_age,
        amounts: [CONTRACT_SUM, BALANCE, DEBT].map(|field| row.amount(field).ok().flatten()),
    })
}

/// `Total 17` could name a contract; `Total` and `Total 17 contracts` could not.
fn could_be_id(label: &str) -> bool {
    let key = squash(label);
    key.contains(|c: char| c.is_ascii_digit())
        && !["vertraege", "contracts"].iter().any(|noun| key.contains(noun))
}
