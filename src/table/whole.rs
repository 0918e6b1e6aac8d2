//! A small table read whole, under whatever headers it has.

use std::path::Path;

use super::cell::Cell;
use super::cells::Cells;
use super::header::Search;
use super::{GO_ON, Layout, RowVisitor, STOP, Source, TableFormat, delimited, locate, past_limit};
use crate::error::Problem;

/// The header is among this many rows that hold something.
const HEAD_ROWS: usize = 20;
/// It asks for no column, so that any file will do.
const ANY: Layout = Layout { fields: &[], required: &[], may_be_bare: false, key: "" };

/// Every cell as text. Rows without any are left out.
#[derive(Debug, Default)]
pub(crate) struct Whole {
    pub titles: Vec<String>,
    /// Each with its number as a spreadsheet counts, and as long as the titles.
    pub rows: Vec<(u64, Vec<String>)>,
}

impl Whole {
    /// Reads CSV, xlsx or Parquet. A workbook with several sheets needs `sheet`.
    pub fn read(file: &Path, sheet: Option<&str>, most_rows: usize) -> crate::Result<Self> {
        Self::of(file, sheet, most_rows)
            .map_err(|fault| fault.at(file.display().to_string()).into())
    }

    fn of(file: &Path, sheet: Option<&str>, most_rows: usize) -> Result<Self, Problem> {
        let format = TableFormat { sheet: sheet.map(Into::into), ..TableFormat::default() };
        let (source, header) =
            locate(file, Search { layout: &ANY, format: &format }).map_err(|fault| {
                let names_a_setting =
                    fault.help.as_ref().is_some_and(|help| help.contains("sheet"));
                if names_a_setting {
                    fault.help("save the table as a file of its own")
                } else {
                    fault
                }
            })?;
        let mut table = Self::default();
        let mut read = |rows: &dyn Fn(RowVisitor) -> Result<(), Problem>| {
            let (_, first) = widest_header(rows);
            rows(&mut |number, cells| match number < first {
                true => GO_ON,
                false => table.add(number, cells, most_rows).and(GO_ON),
            })
        };
        match source {
            Source::Delimited { .. } => {
                // The last wins a tie, so that a single column may hold decimal commas.
                let width =
                    |&&by: &&u8| widest_header(&|visit| delimited::rows(file, by, None, visit)).0;
                let separator = *b"|,\t;".iter().max_by_key(width).unwrap_or(&b';');
                read(&|visit| delimited::rows(file, separator, None, visit))?;
            }
            Source::Workbook(sheet) => read(&|visit| sheet.rows(header.row, visit))?,
            Source::Parquet(parts) => {
                let columns: Vec<_> = (0..header.titles.len()).map(Some).collect();
                table.titles = header.titles;
                parts.batches(&columns, &mut |batch| {
                    for row in 0..batch.len() {
                        let mut cells = Cells::default();
                        batch.columns.iter().for_each(|column| cells.push(column.get(row)));
                        table.add(batch.line(row).number, &cells, most_rows)?;
                    }
                    GO_ON
                })?;
            }
        }
        Ok(table)
    }

    fn add(&mut self, number: u64, cells: &Cells, most_rows: usize) -> Result<(), Problem> {
        let Some((last, _)) = cells.filled().last() else { return Ok(()) };
        let text = |column: usize| {
            let fault = match cells.get(column) {
                Cell::Overlong(_) => "is too long",
                Cell::Uncomputed => "is a formula without a saved value",
                cell if cell.is_missing() => return Ok(String::new()),
                cell => return Ok(cell.text().into_owned()),
            };
            Err(Problem::new(format!("row {number}, column {}: the cell {fault}", column + 1)))
        };
        if self.titles.is_empty() {
            self.titles = (0..=last).map(text).collect::<Result<_, _>>()?;
        } else if last >= self.titles.len() {
            return Err(Problem::new(format!("row {number} has more cells than the header"))
                .help("put quotes around a value that holds the separator"));
        } else if self.rows.len() == most_rows {
            return Err(past_limit(format!("the file has more than {most_rows} rows")));
        } else {
            self.rows.push((number, (0..self.titles.len()).map(text).collect::<Result<_, _>>()?));
        }
        Ok(())
    }

    /// The place of the column with this title.
    pub fn column(&self, title: &str) -> Option<usize> {
        self.titles.iter().position(|known| known == title)
    }
}

/// The width and number of the first of the widest rows that hold only words, so that a title above
/// the table is passed over. Without one it is the first row.
fn widest_header(rows: &dyn Fn(RowVisitor) -> Result<(), Problem>) -> (usize, u64) {
    let (mut widest, mut seen) = ((0, 0), 0);
    // A fault shows when the rows are read.
    let _ = rows(&mut |number, cells| {
        let width = cells.filled().count();
        let is_word = |(_, cell): (usize, Cell)| cell.text().starts_with(char::is_alphabetic);
        if width > widest.0 && cells.filled().all(is_word) {
            widest = (width, number);
        }
        seen += usize::from(width > 0);
        if seen < HEAD_ROWS { GO_ON } else { STOP }
    });
    widest
}
