//! One cell, and many of them stored compactly.

use std::borrow::Cow;

use jiff::civil::Date;

use super::moment::{Clock, Moment};

/// The bytes of one cell in a column that is read.
pub(super) const MAX_CELL: usize = 1000;

/// A cell as its file holds it. In a text file all are text.
#[derive(Clone, Copy, Debug, PartialEq)]
// With a tag of a whole word, a cell is moved in whole words, which a processor forwards at once.
#[repr(u64)]
pub(crate) enum Cell<'a> {
    Empty,
    /// Never empty, and without spaces around it.
    Text(&'a str),
    /// The beginning of a text past [`MAX_CELL`].
    Overlong(&'a str),
    /// A formula that was saved without its value.
    Uncomputed,
    Number(f64),
    Integer(i64),
    Date(Date),
    /// A day with a time, whose date may depend on the zone.
    Moment(Moment),
    Flag(bool),
}

impl<'a> Cell<'a> {
    /// Midnight without a zone is how many programs store a plain date.
    pub(super) fn at(moment: Moment) -> Self {
        match moment.clock == Clock::Unknown && moment.seconds % 86_400 == 0 {
            true => moment.day(None).map_or(Self::Moment(moment), Self::Date),
            false => Self::Moment(moment),
        }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        matches!(self, Self::Empty)
    }

    /// Whether it is empty, or holds what R, SAS, SPSS, pandas and databases write for that.
    #[inline(always)]
    pub fn is_missing(self) -> bool {
        match self {
            Self::Empty => true,
            Self::Text(text) => {
                !text.as_bytes().first().is_some_and(u8::is_ascii_digit) && is_missing_mark(text)
            }
            _ => false,
        }
    }

    /// Whether it holds what Excel and pandas write both for an empty cell and for a calculation
    /// that failed.
    #[inline(always)]
    pub fn is_void(self) -> bool {
        matches!(self, Self::Text(text) if matches!(text.len(), 3 | 4) && is_void_mark(text))
    }

    /// As a person would write it: the number 17 is `17`.
    #[inline(always)]
    pub fn text(self) -> Cow<'a, str> {
        if let Self::Text(text) = self { text.into() } else { self.spelt() }
    }

    fn spelt(self) -> Cow<'a, str> {
        match self {
            Self::Empty => "".into(),
            Self::Uncomputed => "=…".into(),
            Self::Text(text) | Self::Overlong(text) => text.into(),
            Self::Number(number) => number.to_string().into(),
            Self::Integer(number) => number.to_string().into(),
            Self::Date(date) => date.to_string().into(),
            Self::Moment(moment) => {
                moment.as_written().map_or("?".into(), |at| at.to_string().into())
            }
            Self::Flag(flag) => flag.to_string().into(),
        }
    }
}

#[inline(never)]
fn is_void_mark(text: &str) -> bool {
    matches!(text, "NaN" | "nan" | "NAN" | "#N/A" | "#NV" | "#N/V" | "N/A" | "n/a")
}

#[inline(never)]
fn is_missing_mark(text: &str) -> bool {
    matches!(text.as_bytes(), [b'.'] | [b'.', b'A'..=b'Z' | b'a'..=b'z' | b'_'])
        || matches!(
            text,
            "NA" | "<NA>"
                | "NaT"
                | "None"
                | "NULL"
                | "null"
                | "Null"
                | "(null)"
                | "[NULL]"
                | "<null>"
                | "\\N"
                | "ᴺᵁᴸᴸ"
                | "#NULL!"
                | "$sysmis"
                | "$SYSMIS"
                | "$null$"
        )
}

#[derive(Clone, Copy)]
enum Slot {
    Empty,
    Uncomputed,
    Text { start: usize, len: u32 },
    Overlong { start: usize, len: u32 },
    Number(f64),
    Integer(i64),
    Date(Date),
    Moment { seconds: i64, clock: Clock },
    Flag(bool),
}

/// A row or a column of cells, with all their text in one allocation.
#[derive(Clone, Default)]
pub(super) struct Cells {
    slots: Vec<Slot>,
    text: String,
}

impl Cells {
    pub fn with_capacity(cells: usize) -> Self {
        Self { slots: Vec::with_capacity(cells), text: String::new() }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    pub fn clear(&mut self) {
        self.slots.clear();
        self.text.clear();
    }

    /// Empty past the end.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell<'_> {
        // Tests for the usual kinds are cheaper than a jump table, and merge with those of the caller.
        match self.slots.get(index) {
            None | Some(Slot::Empty) => Cell::Empty,
            Some(&Slot::Number(number)) => Cell::Number(number),
            Some(&Slot::Text { start, len }) => Cell::Text(&self.text[start..][..len as usize]),
            Some(slot) => self.cell(slot),
        }
    }

    #[inline(never)]
    fn cell(&self, slot: &Slot) -> Cell<'_> {
        let text = |start: usize, len: u32| &self.text[start..][..len as usize];
        match *slot {
            Slot::Empty => Cell::Empty,
            Slot::Uncomputed => Cell::Uncomputed,
            Slot::Text { start, len } => Cell::Text(text(start, len)),
            Slot::Overlong { start, len } => Cell::Overlong(text(start, len)),
            Slot::Number(number) => Cell::Number(number),
            Slot::Integer(number) => Cell::Integer(number),
            Slot::Date(date) => Cell::Date(date),
            Slot::Moment { seconds, clock } => Cell::Moment(Moment { seconds, clock }),
            Slot::Flag(flag) => Cell::Flag(flag),
        }
    }

    /// A cell that is stored as a number, or `Some(None)` for an empty one.
    #[inline(always)]
    pub fn figure(&self, index: usize) -> Option<Option<f64>> {
        match self.slots.get(index) {
            None | Some(Slot::Empty) => Some(None),
            Some(&Slot::Number(number)) => Some(Some(number)),
            Some(&Slot::Integer(number)) => Some(Some(number as f64)),
            Some(_) => None,
        }
    }

    /// Whether a cell is a number, or text that may be one.
    #[inline(always)]
    pub fn begins_with_digit(&self, index: usize) -> bool {
        match self.slots.get(index) {
            Some(&Slot::Text { start, .. }) => {
                self.text.as_bytes().get(start).is_some_and(u8::is_ascii_digit)
            }
            slot => matches!(slot, Some(Slot::Number(_) | Slot::Integer(_))),
        }
    }

    /// The cells that hold something, with their positions.
    pub fn filled(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        (0..self.len()).map(|index| (index, self.get(index))).filter(|(_, cell)| !cell.is_empty())
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        let start = self.text.len();
        let mut keep = |text: &str| {
            self.text.push_str(text);
            text.len() as u32
        };
        let slot = match cell {
            Cell::Empty => Slot::Empty,
            Cell::Uncomputed => Slot::Uncomputed,
            Cell::Text(text) => Slot::Text { start, len: keep(text) },
            Cell::Overlong(text) => Slot::Overlong { start, len: keep(text) },
            Cell::Number(number) => Slot::Number(number),
            Cell::Integer(number) => Slot::Integer(number),
            Cell::Date(date) => Slot::Date(date),
            Cell::Moment(Moment { seconds, clock }) => Slot::Moment { seconds, clock },
            Cell::Flag(flag) => Slot::Flag(flag),
        };
        self.slots.push(slot);
    }

    /// Adds many numbers. NaN is how pandas marks a missing one.
    #[inline(always)]
    pub fn push_numbers(&mut self, numbers: impl Iterator<Item = f64>) {
        self.slots.extend(numbers.map(|x| if x.is_nan() { Slot::Empty } else { Slot::Number(x) }));
    }

    /// Lets cells that are still empty take those of a dictionary, by sharing its text.
    pub fn share_text(&mut self, dictionary: &Self) {
        self.text.clone_from(&dictionary.text);
    }

    /// Adds cells of the dictionary whose text it shares. `None` if an index is beyond that.
    pub fn look_up(&mut self, dictionary: &Self, indices: &[u32]) -> Option<()> {
        let slots = &dictionary.slots[..];
        let fit = indices.iter().max().is_none_or(|&last| (last as usize) < slots.len());
        fit.then(|| self.slots.extend(indices.iter().map(|&index| slots[index as usize])))
    }

    /// Spreads the last `count` cells over as many more as there are `levels`, leaving an empty one
    /// at each zero.
    pub fn spread(&mut self, count: usize, levels: &[u32]) {
        let first = self.len() - count;
        let (filled, mut seen) = ([&[Slot::Empty], &self.slots[first..]].concat(), 0);
        self.slots.truncate(first);
        // Without a branch, since which cells are empty is all but random.
        self.slots.extend(levels.iter().map(move |&level| {
            let is_filled = usize::from(level > 0);
            seen += is_filled;
            filled[seen * is_filled]
        }));
    }

    /// Adds text as a file has it, with whatever padding.
    #[inline(always)]
    pub fn push_text(&mut self, raw: &str) {
        self.push(match trim(raw) {
            "" => Cell::Empty,
            text if text.len() > MAX_CELL => Cell::Overlong(&text[..text.floor_char_boundary(60)]),
            text => Cell::Text(text),
        });
    }
}

/// Drops spaces, and the invisible padding that exports and pasting leave.
#[inline(always)]
fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => trim_all(text),
    }
}

#[inline(never)]
fn trim_all(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\0' | '\x1A' | '\u{200B}' | '\u{FEFF}')
    })
}
