//! Rows in batches, reduced to the columns that are wanted.

use std::ops::Range;

use jiff::civil::Date;
use jiff::tz::TimeZone;

use super::cell::{Cell, MAX_CELL};
use super::cells::Cells;
use super::moment::{self, Moment};
use super::{date, number, words};

const UNCOMPUTED: &str =
    "is a formula without a saved value; open the workbook in a spreadsheet and save it";

/// Consecutive rows of a table.
#[derive(Default)]
pub(crate) struct Batch {
    /// A column per field of the layout; without cells where the file lacks it.
    pub(super) columns: Vec<Cells>,
    pub(super) lines: Vec<Line>,
    /// In the place of lines, the numbers of rows of which nothing else is known.
    pub(super) numbers: Range<u64>,
    /// The reasons for which rows were left out of it, with their counts.
    pub skipped: Vec<(&'static str, u64)>,
    /// The row of a footer that counts the table's rows, and that count.
    pub announced: Option<(u64, u64)>,
    /// The fields that `values` has translated, with their cells as the file has them.
    pub(super) written: Vec<(usize, Cells)>,
    pub(super) time_zone: Option<TimeZone>,
}

/// How a file writes numbers and dates.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub(super) decimal: char,
    /// `None` while nothing has settled it.
    pub(super) day_first: Option<bool>,
    /// `None` for Excel's.
    pub(super) day_zero: Option<Date>,
}

/// What is known of a row besides its wanted cells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Line {
    /// As a spreadsheet counts, from 1.
    pub number: u64,
    /// Another column holds something.
    pub has_more: bool,
    /// Another column holds a word such as `Summe`.
    pub labelled_as_totals: bool,
    /// A line of text has more cells than the header, so they may have slipped.
    pub too_long: bool,
    /// A line of text ends before a column that is read.
    pub too_short: bool,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.lines.len() + (self.numbers.end - self.numbers.start) as usize
    }

    #[inline(always)]
    pub fn line(&self, index: usize) -> Line {
        let plain = || Line { number: self.numbers.start + index as u64, ..Line::default() };
        self.lines.get(index).copied().unwrap_or_else(plain)
    }

    /// Which of these rows are lines that are too long or too short, by their places among them.
    pub fn uneven(&self, rows: &[usize]) -> impl Iterator<Item = usize> {
        let lines = rows.iter().map_while(|&row| self.lines.get(row)).enumerate();
        lines.filter(|(_, line)| line.too_long | line.too_short).map(|(at, _)| at)
    }

    #[inline(always)]
    pub fn column(&self, field: usize) -> &Cells {
        &self.columns[field]
    }

    /// The column before `values` translated it.
    pub fn written(&self, field: usize) -> &Cells {
        let translated = self.written.iter().find(|(own, _)| *own == field);
        translated.map_or(&self.columns[field], |(_, cells)| cells)
    }

    #[inline(always)]
    pub fn row(&self, index: usize, notation: Notation) -> Row<'_> {
        Row { line: self.line(index), columns: &self.columns, batch: self, index, notation }
    }
}

/// One row. The errors of its methods complete a sentence that starts with the cell.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub line: Line,
    columns: &'a [Cells],
    batch: &'a Batch,
    index: usize,
    notation: Notation,
}

impl<'a> Row<'a> {
    /// What to say of a row that is [`Line::too_long`].
    pub const TOO_LONG: &'static str = "with more cells than the header, cannot be read; put quotes around a value that holds the separator";
    /// What [`Self::amount`] says of a number below zero.
    pub const NEGATIVE: &'static str = "is negative";

    #[inline(always)]
    pub fn cell(&self, field: usize) -> Cell<'a> {
        self.columns[field].get(self.index)
    }

    /// The cell before `values` translated it.
    pub fn written(&self, field: usize) -> Cell<'a> {
        self.batch.written(field).get(self.index)
    }

    pub fn is_blank(&self) -> bool {
        !self.line.has_more && (0..self.columns.len()).all(|field| self.written(field).is_empty())
    }

    #[inline(always)]
    pub fn is_missing(&self, field: usize) -> bool {
        self.cell(field).is_missing()
    }

    /// The cell as text, unless it is too long.
    pub fn text(&self, field: usize) -> Result<std::borrow::Cow<'a, str>, String> {
        match self.cell(field) {
            Cell::Overlong(_) => Err(format!("is longer than the limit of {MAX_CELL} bytes")),
            Cell::Uncomputed => Err(UNCOMPUTED.into()),
            cell => Ok(cell.text()),
        }
    }

    #[inline(always)]
    pub fn number(&self, field: usize) -> Result<Option<f64>, &'static str> {
        let decimal = self.notation.decimal;
        Ok(Some(match self.cell(field) {
            Cell::Number(number) => number,
            Cell::Integer(number) => number as f64,
            cell if cell.is_missing() => return Ok(None),
            Cell::Text(text) => number::parse(text, decimal).ok_or_else(|| number::fault(text))?,
            Cell::Uncomputed => return Err(UNCOMPUTED),
            Cell::Date(_) | Cell::Moment(_) => return Err("is a date, not a number"),
            _ => return Err("is not a number"),
        }))
    }

    /// A finite number that is not negative.
    #[inline(always)]
    pub fn amount(&self, field: usize) -> Result<Option<f64>, &'static str> {
        let Some(number) = self.number(field)? else { return Ok(None) };
        match number {
            // Adding zero turns -0 into 0.
            0.0..=f64::MAX => Ok(Some(number + 0.0)),
            f64::MIN..0.0 => Err(Self::NEGATIVE),
            _ => Err("is not a finite number"),
        }
    }

    pub fn date(&self, field: usize) -> Result<Option<Date>, &'static str> {
        let (day_first, zone) =
            (self.notation.day_first != Some(false), self.batch.time_zone.as_ref());
        let timed = |day: Date, text: &str| match moment::time_in(text) {
            Some(time) => Moment::on(day, time).day(zone),
            None => Some(day),
        };
        let date = match self.cell(field) {
            cell if cell.is_missing() => return Ok(None),
            Cell::Uncomputed => return Err(UNCOMPUTED),
            Cell::Date(date) => Some(date),
            Cell::Moment(moment) => moment.day(zone),
            Cell::Text(text) => date::parse(text, day_first).and_then(|day| timed(day, text)),
            _ => None,
        };
        let counted =
            || date::from_number(self.number(field).ok()??, self.notation.day_zero)?.day(zone);
        date.or_else(counted).map(Some).ok_or_else(|| match self.number(field) {
            Ok(Some(1900.0..=2100.0)) => "is a year, which does not settle the quarter",
Ok(Some(..100_000.0 | 1e8..)) if self.notation.day_zero.is_none() => {
                "is not a date such as 2025-12-31; if it counts days or seconds, name the first day in `day_zero`"
            }
            _ if day_first => "is not a date such as 2025-12-31 or 31.12.2025",
            _ => "is not a date such as 2025-12-31 or, with the month first, 12/31/2025",
        })
    }

    /// As [`Self::date`], but a month or a quarter, such as `202103`, gives its first day.
    #[inline]
    pub fn date_or_month(&self, field: usize) -> Result<Option<Date>, &'static str> {
        self.date(field).or_else(|why| date::month(&self.cell(field).text()).map(Some).ok_or(why))
    }

    /// Whether the cell is a date such as `03/04/2025` whose order nothing has settled.
    pub fn is_open_date(&self, field: usize) -> bool {
        self.notation.day_first.is_none()
            && matches!(self.cell(field), Cell::Text(text) if date::leaves_order_open(text)
                && date::parse(text, true) != date::parse(text, false))
    }

    #[inline]
    pub fn flag(&self, field: usize) -> Result<Option<bool>, &'static str> {
        match self.cell(field) {
            cell if cell.is_missing() => Ok(None),
            Cell::Uncomputed => Err(UNCOMPUTED),
            Cell::Flag(flag) => Ok(Some(flag)),
            cell => words::flag(&cell.text()).map(Some).ok_or("is neither yes nor no"),
        }
    }
}
