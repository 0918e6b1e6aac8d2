//! From a workbook's cells to rows.

use calamine::{DataRef, Dimensions};
use jiff::civil::Date;

use crate::error::Problem;
use crate::sorting::Sorting;
use crate::table::cell::Cell;
use crate::table::cells::Cells;
use crate::table::moment::{Clock, Moment};
use crate::table::{MAX_COLUMNS, RowVisitor, Step, past_limit};

/// Cells of one column that are merged over several rows, which count from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merged {
    pub first: u64,
    pub last: u64,
    pub column: usize,
}

impl Merged {
    /// Those of the regions that span rows, from the top.
    pub fn among(regions: impl IntoIterator<Item = Dimensions>) -> Vec<Self> {
        let merged = regions.into_iter().map(|Dimensions { start, end }| Self {
            first: u64::from(start.0) + 1,
            last: u64::from(end.0) + 1,
            column: start.1 as usize,
        });
        let mut merged: Vec<_> =
            merged.filter(|m| m.first < m.last && m.column < MAX_COLUMNS).collect();
        merged.order();
        merged
    }
}

/// Gives each row the value of a merged cell that covers it, if that begins in row `from` or later.
pub(super) fn filling<'a>(
    merged: &'a [Merged],
    from: u64,
    visit: RowVisitor<'a>,
) -> impl FnMut(u64, &Cells) -> Step + 'a {
    let mut ahead = merged.iter().filter(move |merged| merged.first >= from).peekable();
    // By column: the last row that is covered, and a row of just that cell.
    let (mut covers, mut filled) = (Vec::<(u64, Cells)>::new(), Cells::default());
    move |number, cells| {
        while let Some(merged) = ahead.next_if(|merged| merged.first <= number) {
            let mut value = Cells::default();
            value.push(if merged.first == number { cells.get(merged.column) } else { Cell::Empty });
            covers.resize_with(covers.len().max(merged.column + 1), Default::default);
            covers[merged.column] = (merged.last, value);
        }
        if covers.iter().all(|(last, _)| *last < number) {
            return visit(number, cells);
        }
        filled.clear();
        for column in 0..cells.len().max(covers.len()) {
            let cover = covers.get(column).filter(|(last, _)| *last >= number);
            filled.push(cover.map_or(cells.get(column), |(_, value)| value.get(0)));
        }
        visit(number, &filled)
    }
}

pub(super) fn check_width(row: u64, column: usize) -> Result<(), Problem> {
    if column < MAX_COLUMNS {
        return Ok(());
    }
    let column = column + 1;
    Err(past_limit(format!("row {row} has a cell in column {column}, past column {MAX_COLUMNS}")))
}

/// `padded_width` is the digits with which a whole number is shown.
pub(super) fn push(cells: &mut Cells, value: &DataRef, padded_width: Option<usize>) {
    match (value, padded_width) {
        (DataRef::Float(number), Some(width)) if number.fract() == 0.0 => {
            cells.push_text(&format!("{number:0width$}"));
        }
        (DataRef::Float(number), _) => cells.push(Cell::Number(*number)),
        (DataRef::Int(number), _) => cells.push(Cell::Integer(*number)),
        (DataRef::Bool(flag), _) => cells.push(Cell::Flag(*flag)),
        (DataRef::SharedString(text), _) => cells.push_text(text),
        (DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text), _) => {
            cells.push_text(text);
        }
        (DataRef::DateTime(time), _) => {
            // Excel's dates end with the year 9999.
            let parts =
                (1.0..2_958_466.0).contains(&time.as_f64()).then(|| time.to_ymd_hms_milli());
            let moment = parts.and_then(|(year, month, day, hour, minute, second, _)| {
                let day = Date::new(year as i16, month as i8, day as i8).ok()?;
                let seconds = 3600 * i64::from(hour) + 60 * i64::from(minute) + i64::from(second);
                Some(Moment::on(day, (seconds, Clock::Unknown)))
            });
            cells.push(moment.map_or(Cell::Number(time.as_f64()), Cell::at));
        }
        (DataRef::Error(error), _) => cells.push_text(&error.to_string()),
        (DataRef::Empty, _) => cells.push(Cell::Empty),
    }
}
