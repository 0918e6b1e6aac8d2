//! One reader for tables as people save them: CSV, a workbook or Parquet.
//!
//! A [`Layout`] names the wanted columns. [`Table::open`] finds their header, and [`Table::read`]
//! hands out the rows in batches, each with the way the file writes its numbers and dates.

mod batch;
mod batcher;
mod cell;
mod cells;
mod codes;
mod date;
mod delimited;
mod faults;
mod foreign;
mod format;
mod formula;
mod head;
mod header;
mod inspect;
mod layout;
mod moment;
mod notation;
mod number;
mod panics;
mod parquet;
mod parts;
pub(crate) mod series;
pub(crate) mod text;
mod varint;
mod whole;
mod words;
mod workbook;

use std::fs::File;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use batch::{Batch, Notation, Row};
pub(crate) use cell::Cell;
pub(crate) use cells::Cells;
pub(crate) use codes::Codes;
pub(crate) use date::parse as parse_date;
pub(crate) use faults::{Faults, quoted};
pub(crate) use format::{Payments, TableFormat, time_zone};
pub(crate) use formula::guard_formula;
pub(crate) use inspect::Column;
pub(crate) use layout::{ANY_PERIOD, Content, Field, Layout, USUAL};
pub(crate) use parts::parts;
pub(crate) use varint::push_varint;
pub(crate) use whole::Whole;
pub(crate) use words::{flag, fold, is_totals_label, may_be_totals_label, squash};

use crate::error::Problem;
use batcher::Batcher;
use codes::Translation;
use header::{Header, Search};
use notation::Survey;

/// The rows of one file.
const MAX_ROWS: u64 = 200_000_000;
/// The columns of one file, not counting empty ones at the end.
const MAX_COLUMNS: usize = 1000;
/// The rows below the header that are looked at before the table is read.
const SAMPLE: usize = 200;

/// Whether to read on, or the fault that ends the reading. The file's name is added later.
type Step = Result<ControlFlow<()>, Problem>;
const GO_ON: Step = Ok(ControlFlow::Continue(()));
const STOP: Step = Ok(ControlFlow::Break(()));

/// Is shown each row of a sheet or a text file, with its number from 1.
type RowVisitor<'a> = &'a mut dyn FnMut(u64, &Cells) -> Step;
type BatchVisitor<'a> = &'a mut dyn FnMut(Batch) -> Step;

enum Source {
    Delimited { separator: u8 },
    Workbook(Arc<workbook::Sheet>),
    Parquet(parquet::Parts),
}

/// A file whose header has been found.
pub(crate) struct Table<'a> {
    file: PathBuf,
    source: Source,
    header: Header,
    layout: &'a Layout,
    format: &'a TableFormat,
    translations: Vec<Translation<'a>>,
}

impl<'a> Table<'a> {
    /// Tells the kind of file by its first bytes, and finds the columns of `layout` in it.
    pub fn open(
        file: &Path,
        format: &'a TableFormat,
        layout: &'a Layout,
        warnings: &mut Vec<String>,
    ) -> crate::Result<Self> {
        let table = Self::locate(file, format, layout)?;
        table.review(warnings).map_err(|fault| table.refuse(fault))?;
        Ok(table)
    }

    /// The first half of [`Self::open`]. The header may still lack what is needed.
    pub fn locate(file: &Path, format: &'a TableFormat, layout: &'a Layout) -> crate::Result<Self> {
        let (source, header) = locate(file, Search { layout, format })
            .map_err(|fault| fault.at(file.display().to_string()))?;
        let translations = format.values.iter().map(Translation::new).collect();
        Ok(Self { file: file.to_owned(), source, header, layout, format, translations })
    }

    /// The second half of [`Self::open`].
    pub fn review(&self, warnings: &mut Vec<String>) -> Result<(), Problem> {
        let mut doubts = self.header.review(Search { layout: self.layout, format: self.format })?;
        doubts.extend(self.doubts_about_times());
        match &self.source {
            Source::Workbook(sheet) => doubts.extend(sheet.doubts(&self.header, self.layout)?),
            _ if self.format.sheet.is_some() => {
                doubts.push("`sheet` has no effect, as this is not a workbook".into());
            }
            _ => {}
        }
        warnings.extend(doubts.iter().map(|doubt| self.warning(doubt)));
        Ok(())
    }

    /// The header of a field's column as written, if the file has that column.
    pub fn title(&self, field: usize) -> Option<&str> {
        self.header.columns[field].map(|column| self.header.titles[column].as_str())
    }

    /// Leaves a field's column unread.
    pub fn ignore(&mut self, field: usize) {
        self.header.columns[field] = None;
    }

    /// The headers of the columns that are not read, safe to print.
    pub fn ignored_columns(&self) -> Vec<String> {
        self.header.unread_titles().map(quoted).collect()
    }

    /// Hands over all rows below the header, in order.
    ///
    /// The first batch that shows how numbers or dates are written settles it. If a cell that
    /// could be read in two ways comes sooner, the rest of the file is searched first.
    pub fn read(
        &self,
        mut take: impl FnMut(&Batch, Notation) -> Result<(), Problem>,
    ) -> crate::Result<()> {
        let own_zero =
            if let Source::Workbook(sheet) = &self.source { sheet.day_zero } else { None };
        let mut survey = Survey::new(self.format, self.layout, own_zero);
        let show = |field, cell: Cell| self.show(field, cell);
        let read = self.batches(&mut |batch| {
            survey.add(&batch);
            if survey.doubt(&show).is_some() {
                self.batches(&mut |ahead| {
                    survey.add(&ahead);
                    if survey.doubt(&show).is_some() { GO_ON } else { STOP }
                })?;
                survey.doubt(&show).map_or(Ok(()), Err)?;
            }
            take(&batch, survey.notation()).and(GO_ON)
        });
        read.map_err(|fault| self.refuse(fault))
    }

    fn batches(&self, visit: BatchVisitor) -> Result<(), Problem> {
        match &self.source {
            Source::Parquet(parts) => {
                parts.batches(&self.header.columns, &mut |batch| visit(self.prepared(batch)))
            }
            _ => self.gather(visit),
        }
    }

    /// The rows of a sheet or a text file, the header and those above it included.
    fn rows(&self, visit: RowVisitor) -> Result<(), Problem> {
        match &self.source {
            Source::Delimited { separator } => {
                let shape = delimited::Shape::new(&self.header, self.layout);
                delimited::rows(&self.file, *separator, Some(&shape), visit)
            }
            Source::Workbook(sheet) => sheet.rows(self.header.row, visit),
            Source::Parquet(_) => Ok(()),
        }
    }

    /// Applies the scenario's settings.
    fn prepared(&self, mut batch: Batch) -> Batch {
        batch.time_zone.clone_from(&self.format.time_zone);
        for translation in &self.translations {
            let column = &mut batch.columns[translation.field];
            let written = std::mem::replace(column, translation.apply(column));
            batch.written.push((translation.field, written));
        }
        batch
    }

    /// Makes batches of the rows. Where there is a second thread, it does so while the first
    /// visits the batch before.
    fn gather(&self, visit: BatchVisitor) -> Result<(), Problem> {
        let produce = |deliver: BatchVisitor| {
            let deliver = &mut |batch| deliver(self.prepared(batch));
            let mut batcher = Batcher::new(&self.header, self.layout);
            self.rows(&mut |number, cells| batcher.add(number, cells, deliver))?;
            batcher.finish(deliver)
        };
        if rayon::current_num_threads() == 1 {
            return produce(visit);
        }
        std::thread::scope(|scope| {
            let (sender, receiver) = std::sync::mpsc::sync_channel(1);
            scope.spawn(move || {
                let outcome = produce(&mut |batch| sender.send(Ok(batch)).map_or(STOP, |()| GO_ON));
                if let Err(fault) = outcome {
                    // This fails only if the visits have ended.
                    let _ = sender.send(Err(fault));
                }
            });
            for batch in receiver {
                if visit(batch?)?.is_break() {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Bad input, with the file's name before it.
    pub fn refuse(&self, fault: Problem) -> crate::Error {
        fault.at(self.place()).into()
    }

    /// A doubt, with the file's name before it.
    pub fn warning(&self, doubt: &str) -> String {
        format!("{}: {doubt}", self.place())
    }

    /// `column "Guthaben": "n/a"`, for messages.
    pub fn show(&self, field: usize, cell: Cell) -> String {
        let title = self.title(field).filter(|title| !title.is_empty());
        let column = quoted(title.unwrap_or(self.layout.fields[field].name()));
        match cell {
            Cell::Empty => format!("column {column}: the empty cell"),
            _ => format!("column {column}: {}", quoted(&cell.text())),
        }
    }

    fn place(&self) -> String {
        match &self.source {
            Source::Workbook(sheet) => {
                format!("{}, sheet {}", self.file.display(), quoted(&sheet.name))
            }
            _ => self.file.display().to_string(),
        }
    }
}

fn locate(file: &Path, search: Search) -> Result<(Source, Header), Problem> {
    let start = if file.is_dir() { b"PAR1".into() } else { start_of(file, 8)? };
    match start.as_slice() {
        [] => Err(Problem::new("the file is empty")),
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::locate(file, search)
            .map(|(sheet, header)| (Source::Workbook(sheet.into()), header)),
        [b'P', b'A', b'R', b'1', ..] => {
            let parts = parquet::Parts::open(file)?;
            let mut header = Header::from_titles(parts.titles(), search);
            header.sample = parts.sample();
            Ok((Source::Parquet(parts), header))
        }
        _ => delimited::locate(file, search)
            .map(|(separator, header)| (Source::Delimited { separator }, header)),
    }
}

/// A table is read more than once, so a pipe will not do.
fn open(file: &Path) -> Result<File, Problem> {
    if !file.metadata().map_err(unreadable)?.is_file() {
        return Err(unreadable("it is not an ordinary file"));
    }
    File::open(file).map_err(unreadable)
}

fn start_of(file: &Path, bytes: u64) -> Result<Vec<u8>, Problem> {
    let mut start = Vec::new();
    open(file)?.take(bytes).read_to_end(&mut start).map_err(unreadable)?;
    Ok(start)
}

fn unreadable(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("cannot read the file: {cause}"))
}

fn past_limit(what: impl std::fmt::Display) -> Problem {
    Problem::new(format!("{what}, which is the limit"))
}
