//! One series as a statistical office serves it, under a code or a description of its own.
//!
//! FRED heads the values with the series' id, and the ECB with its title, after two columns for the
//! period. The Bundesbank puts a block of notes above them and a column of flags beside them. So
//! the columns are told by what they hold.

use std::path::Path;

use super::period::{self, DATE};
use crate::error::Result;
use crate::table::cell::Cell;
use crate::table::cells::Cells;
use crate::table::header::{Header, Search};
use crate::table::{GO_ON, Layout, STOP, Source, Table, TableFormat, delimited};

/// The rows that are looked at. A daily series may begin with weeks without a value.
const ROWS: usize = 400;

/// Opens a table of periods and the one field `value`, whether its header names them or not.
/// Also gives all that is written above the values, where their unit may stand.
pub(crate) fn open_download<'a>(
    file: &Path,
    format: &'a TableFormat,
    layout: &'a Layout,
    value: usize,
    warnings: &mut Vec<String>,
) -> Result<(Table<'a>, Vec<String>)> {
    let opened = Table::open(file, format, layout, warnings);
    let texts = b";\t,|".map(|separator| Source::Delimited { separator });
    let sources = match opened.as_ref().map(|table| &table.source) {
        Ok(Source::Workbook(sheet)) => vec![Source::Workbook(sheet.clone())],
        Ok(Source::Delimited { separator }) => vec![Source::Delimited { separator: *separator }],
        Ok(_) => Vec::new(),
        Err(_) => texts.into(),
    };
    let found = sources.into_iter().find_map(|source| {
        let rows = first_rows(file, &source);
        Some((Shape::of(&rows)?, rows, source))
    });
    let Some((shape, rows, source)) = found else {
        let table = opened?;
        let title = table.title(value).map(String::from);
        return Ok((table, title.into_iter().collect()));
    };
    let (head, body) = rows.split_at(shape.first);
    let above = |column: usize| {
        let cells = head.iter().map(move |(_, cells)| cells.get(column));
        cells.filter(|cell| !cell.is_empty()).map(|cell| cell.text().into_owned())
    };
    // Without a known header, a row of the series itself may have been taken for one.
    if let Some(table) = opened.ok().filter(|table| table.header.row < body[0].0) {
        let notes = table.header.columns[value].into_iter().flat_map(above).collect();
        return Ok((table, notes));
    }
    let width = head.iter().chain(&body[..1]).map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let mut titles = vec![String::new(); width.max(shape.values + 1)];
    titles[shape.periods] = layout.fields[DATE].name().into();
    titles[shape.values] = layout.fields[value].name().into();
    let mut header = Header::from_titles(titles, Search { layout, format });
    for (column, title) in header.titles.iter_mut().enumerate() {
        *title = above(column).next().filter(|_| column >= shape.values).unwrap_or_default();
    }
    header.row = body[0].0 - 1;
    header.is_text = matches!(source, Source::Delimited { .. });
    let table =
        Table { file: file.to_owned(), source, header, layout, format, translations: Vec::new() };
    Ok((table, above(shape.values).collect()))
}

/// A fault that ends the reading is met again when the table is read.
fn first_rows(file: &Path, source: &Source) -> Vec<(u64, Cells)> {
    let mut rows = Vec::new();
    let mut keep = |number: u64, cells: &Cells| {
        rows.extend(cells.filled().next().map(|_| (number, cells.clone())));
        if rows.len() == ROWS || number > 1 << 20 { STOP } else { GO_ON }
    };
    let _ = match source {
        Source::Delimited { separator } => delimited::rows(file, *separator, None, &mut keep),
        Source::Workbook(sheet) => sheet.rows(0, &mut keep),
        _ => Ok(()),
    };
    rows
}

/// Where the series lies among the rows.
struct Shape {
    /// The index of its first row.
    first: usize,
    periods: usize,
    values: usize,
}

impl Shape {
    /// Periods in the first column, and numbers in exactly one other.
    fn of(rows: &[(u64, Cells)]) -> Option<Self> {
        let dated = |(_, cells): &(u64, Cells)| {
            let (column, cell) = cells.filled().next()?;
            (cells.filled().count() > 1 && period::is_dated(cell)).then_some(column)
        };
        let first = rows.iter().position(|row| dated(row).is_some())?;
        let periods = dated(&rows[first])?;
        let is_number = |(_, cell): &(usize, Cell)| {
            let text = cell.text();
            let figures = text.trim_start_matches(['-', '−', '+']).trim_end_matches(['%', ' ']);
            figures.replace(',', ".").parse::<f64>().is_ok() && !period::is_dated(*cell)
        };
        let body = rows[first..].iter().filter(|row| dated(row) == Some(periods));
        let mut columns = body.flat_map(|(_, cells)| cells.filled().skip(1).filter(is_number));
        let (values, _) = columns.next()?;
        columns.all(|(column, _)| column == values).then_some(Self { first, periods, values })
    }
}
