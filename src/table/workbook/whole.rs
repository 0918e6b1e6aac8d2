//! The workbooks that are held in memory as a whole: .xls, .xlsb and .ods.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Mutex;

use calamine::{Data, DataRef, Ods, Reader, Sheets, Xls, Xlsb};

use super::archive::{Kind, Marks};
use super::rows::{Merged, check_width, push};
use crate::error::Problem;
use crate::table::cell::Cell;
use crate::table::cells::Cells;
use crate::table::{RowVisitor, foreign, open, panics, quoted, start_of};

pub(super) struct Book {
    sheets: Mutex<Sheets<BufReader<File>>>,
    extension: &'static str,
}

impl Book {
    /// With its sheets, their marks, and whether it counts days from 1904. An .xls is no archive.
    pub fn open(
        file: &Path,
        kind: Option<Kind>,
    ) -> Result<(Self, Vec<calamine::Sheet>, Vec<Marks>, bool), Problem> {
        let extension = match kind {
            None => refuse_other_documents(file).map(|()| ".xls")?,
            Some(Kind::Ods) => ".ods",
            Some(_) => ".xlsb",
        };
        let reader = BufReader::new(open(file)?);
        decoded(extension, || {
            let mut sheets = match kind {
                None => Sheets::Xls(Xls::new(reader)?),
                Some(Kind::Ods) => Sheets::Ods(Ods::new(reader)?),
                Some(_) => Sheets::Xlsb(Xlsb::new(reader)?),
            };
            let all = sheets.sheets_metadata().to_vec();
            let (mut marks, mut is_1904) = (Vec::new(), false);
            for calamine::Sheet { name, .. } in &all {
                let regions;
                (regions, is_1904) = match &mut sheets {
                    Sheets::Xls(book) => {
                        (book.merge_cells_by_sheet_name(name).ok(), book.has_1904_epoch())
                    }
                    Sheets::Xlsb(book) => {
                        (book.merge_cells_by_sheet_name(name).ok(), book.has_1904_epoch())
                    }
                    _ => (None, false),
                };
                marks.push(Marks {
                    merged: Merged::among(regions.unwrap_or_default()),
                    ..Marks::default()
                });
            }
            Ok((Self { sheets: Mutex::new(sheets), extension }, all, marks, is_1904))
        })
    }

    pub fn rows(&self, sheet: &str, visit: RowVisitor) -> Result<(), Problem> {
        let range = decoded(self.extension, || {
            self.sheets
                .lock()
                .map_err(|_| calamine::Error::Msg("it failed before"))?
                .worksheet_range(sheet)
        })?;
        let ((top, left), mut cells) = (range.start().unwrap_or_default(), Cells::default());
        for (values, number) in range.rows().zip(u64::from(top) + 1..) {
            cells.clear();
            for (value, column) in values.iter().zip(left as usize..) {
                let value = match value {
                    Data::Empty => continue,
                    Data::Int(number) => DataRef::Int(*number),
                    Data::Float(number) => DataRef::Float(*number),
                    Data::Bool(flag) => DataRef::Bool(*flag),
                    Data::DateTime(time) => DataRef::DateTime(*time),
                    Data::Error(error) => DataRef::Error(error.clone()),
                    Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
                        DataRef::SharedString(text)
                    }
                };
                check_width(number, column)?;
                (cells.len()..column).for_each(|_| cells.push(Cell::Empty));
                push(&mut cells, &value, None);
            }
            if cells.len() > 0 && visit(number, &cells)?.is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// The container of an .xls also holds Word's documents, and any workbook that has a password.
fn refuse_other_documents(file: &Path) -> Result<(), Problem> {
    let bytes = start_of(file, 1 << 24)?;
    // The names of its streams are in UTF-16, each at the start of 128 bytes.
    let has = |name: &str| {
        let name: Vec<u8> = name.bytes().flat_map(|letter| [letter, 0]).collect();
        bytes.chunks(128).any(|entry| entry.starts_with(&name))
    };
    match () {
        () if has("Workbook") || has("Book") => Ok(()),
        () if has("EncryptedPackage") => Err(with_password()),
        () if has("WordDocument") => Err(foreign::this_is("a Word document", foreign::EXPORT)),
        () => Ok(()),
    }
}

fn with_password() -> Problem {
    foreign::this_is("a workbook with a password", "save a copy without one")
}

fn decoded<T>(
    extension: &str,
    work: impl FnOnce() -> Result<T, calamine::Error>,
) -> Result<T, Problem> {
    let outcome = panics::caught(work).unwrap_or(Err(calamine::Error::Msg("the decoder gave up")));
    outcome.map_err(|cause| match cause.to_string() {
        cause if cause.contains("password") => with_password(),
        cause => {
            Problem::new(format!("this {extension} workbook cannot be decoded: {}", quoted(&cause)))
                .help("open it in a spreadsheet, and save it as .xlsx or .csv")
        }
    })
}
