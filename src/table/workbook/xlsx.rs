//! Excel's xlsx, read cell by cell so that a far-off cell costs nothing.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use calamine::{DataRef, Reader, Style, Xlsx};

use super::archive::damaged;
use super::rows::{check_width, push};
use crate::error::Problem;
use crate::table::cell::Cell;
use crate::table::cells::Cells;
use crate::table::{RowVisitor, open, quoted};

type Loaded = Xlsx<BufReader<File>>;

pub(super) struct Book {
    file: PathBuf,
    /// Loading takes time, so it is kept from one pass to the next.
    spare: Mutex<Option<Loaded>>,
    /// Its writer has not computed the formulas, or is not sure of them.
    awaits_recalculation: bool,
    /// Of the one sheet that is read.
    formulas: OnceLock<Result<Formulas, Problem>>,
}

#[derive(Default)]
struct Formulas {
    /// Where they have no value, or only the 0 that a writer puts in its place.
    uncomputed: HashSet<(u32, u32)>,
    /// Where they are all 0 although others have a value.
    columns_of_zeros: Vec<usize>,
}

impl Book {
    /// With its sheets, and whether it counts days from 1904.
    pub fn open(
        file: &Path,
        awaits_recalculation: bool,
    ) -> Result<(Self, Vec<calamine::Sheet>, bool), Problem> {
        let (spare, formulas) = Default::default();
        let book = Self { file: file.to_owned(), spare, awaits_recalculation, formulas };
        let (sheets, is_1904) =
            book.with(|all| Ok((all.sheets_metadata().to_vec(), all.has_1904_epoch())))?;
        Ok((book, sheets, is_1904))
    }

    fn with<T>(&self, work: impl FnOnce(&mut Loaded) -> Result<T, Problem>) -> Result<T, Problem> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.take());
        let load = || Xlsx::new(BufReader::new(open(&self.file)?)).map_err(undecodable);
        let mut workbook = spare.map_or_else(load, Ok)?;
        let outcome = work(&mut workbook);
        if let Ok(mut spare) = self.spare.lock() {
            *spare = Some(workbook);
        }
        outcome
    }

    pub fn columns_of_zeros(&self, sheet: &str) -> Result<Vec<usize>, Problem> {
        match self.awaits_recalculation {
            true => Ok(self.formulas(sheet)?.columns_of_zeros.clone()),
            false => Ok(Vec::new()),
        }
    }

    /// It takes a pass of its own, since the library gives a cell either with its formula or with
    /// its style.
    fn formulas(&self, sheet: &str) -> Result<&Formulas, Problem> {
        let find = |workbook: &mut Loaded| {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(undecodable)?;
            let (mut found, mut zeros, mut has_values) =
                (Formulas::default(), Vec::new(), BTreeMap::new());
            while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(undecodable)? {
                match cell.value {
                    _ if cell.formula.is_none() => {}
                    DataRef::Empty => drop(found.uncomputed.insert(cell.pos)),
                    value => {
                        let is_zero = is_zero(&value);
                        zeros.extend((is_zero && self.awaits_recalculation).then_some(cell.pos));
                        *has_values.entry(cell.pos.1 as usize).or_insert(false) |= !is_zero;
                    }
                }
            }
            if has_values.values().any(|&has_values| has_values) {
                found
                    .columns_of_zeros
                    .extend(has_values.iter().filter(|(_, has)| !**has).map(|(at, _)| *at));
            } else {
                found.uncomputed.extend(zeros);
            }
            Ok(found)
        };
        self.formulas.get_or_init(|| self.with(find)).as_ref().map_err(Problem::clone)
    }

    /// Visits the rows that hold something.
    pub fn rows(&self, sheet: &str, has_formulas: bool, visit: RowVisitor) -> Result<(), Problem> {
        self.with(|workbook| {
            let mut reader = workbook.worksheet_cells_reader(sheet).map_err(undecodable)?;
            let widths: Vec<_> = reader.styles().iter().map(padded_width).collect();
            let (mut cells, mut number) = (Cells::default(), 0);
            while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(undecodable)? {
                let (position, value) = (cell.get_position(), cell.get_value());
                let (row, column) = (u64::from(position.0) + 1, position.1 as usize);
                let is_empty = *value == DataRef::Empty;
                let is_uncomputed = has_formulas
                    && (is_empty || self.awaits_recalculation && is_zero(value))
                    && self.formulas(sheet)?.uncomputed.contains(&position);
                if is_empty && !is_uncomputed {
                    continue;
                } else if (row, column) < (number, cells.len()) {
                    return Err(damaged(format!("row {row} is out of order")));
                }
                if row > number {
                    if number > 0 && visit(number, &cells)?.is_break() {
                        return Ok(());
                    }
                    cells.clear();
                    number = row;
                }
                check_width(row, column)?;
                (cells.len()..column).for_each(|_| cells.push(Cell::Empty));
                match is_uncomputed {
                    true => cells.push(Cell::Uncomputed),
                    false => push(&mut cells, value, widths.get(style).copied().flatten()),
                }
            }
            if number > 0 { visit(number, &cells).map(drop) } else { Ok(()) }
        })
    }
}

fn is_zero(value: &DataRef) -> bool {
    match value {
        DataRef::Float(number) => *number == 0.0,
        DataRef::DateTime(time) => time.as_f64() == 0.0,
        _ => false,
    }
}

/// The digits of a format such as `000000`, by which Excel shows an id with its leading zeros.
fn padded_width(style: &Style) -> Option<usize> {
    let code = &style.number_format.as_ref()?.format_code;
    ((2..=30).contains(&code.len()) && code.bytes().all(|byte| byte == b'0')).then_some(code.len())
}

/// Every part has passed its checksum by now, so the file is as it was written.
fn undecodable(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("this xlsx workbook cannot be decoded: {}", quoted(&cause.to_string())))
        .help("open it in a spreadsheet, and save it again as .xlsx or .csv")
}
