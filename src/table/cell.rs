//! One cell.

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

    /// Of text as a file has it, with whatever padding.
    #[inline(always)]
    pub(super) fn written(raw: &'a str) -> Self {
        match trim(raw) {
            "" => Self::Empty,
            text if text.len() > MAX_CELL => Self::Overlong(&text[..text.floor_char_boundary(60)]),
            text => Self::Text(text),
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
