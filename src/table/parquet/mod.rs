//! Parquet files, and folders of them. This is the only part of the reader that uses Polars.
//!
//! Columns are decoded one by one, and only those that are read.

mod chunk;
mod codec;
mod decimal;
mod encoding;
mod footer;
mod pages;
mod values;

use std::path::{Path, PathBuf};

use super::batch::Batch;
use super::cells::Cells;
use super::{BatchVisitor, Codes, GO_ON, MAX_ROWS, SAMPLE, past_limit, quoted, squash};
use crate::error::Problem;
use crate::machine::parallel;
use footer::Footer;

/// Row groups are decoded side by side until they hold this many rows for each thread.
const WAVE: usize = 1 << 15;

/// A table in one file or in many.
pub(super) struct Parts {
    parts: Vec<Part>,
    /// The columns of any part, in the order in which they first appear.
    titles: Vec<String>,
}

struct Part {
    /// Its path within the folder; empty for a single file.
    name: PathBuf,
    footer: Footer,
    /// Where it has each of the table's columns.
    places: Vec<Place>,
}

enum Place {
    Column(usize),
    /// In the name of a folder, as in `tariff=K94`.
    Name(String),
    Nowhere,
}

impl Parts {
    pub fn open(path: &Path) -> Result<Self, Problem> {
        let names = if path.is_dir() { super::parts(path)? } else { vec![PathBuf::new()] };
        let (mut parts, mut titles, mut rows) = (Vec::new(), Vec::<String>::new(), 0);
        for name in names {
            let file = if path.is_dir() { path.join(&name) } else { path.to_owned() };
            let footer = Footer::read(file).map_err(|fault| within(&name, fault))?;
            rows += footer.heights().sum::<usize>() as u64;
            if rows > MAX_ROWS {
                return Err(past_limit(format!("the file has more than {MAX_ROWS} rows")));
            }
            let mut own: Vec<_> = footer.titles().zip((0..).map(Place::Column)).collect();
            for (key, value) in partitions(&name) {
                if own.iter().all(|(title, _)| *title != key) {
                    own.push((key, Place::Name(value)));
                }
            }
            let mut take = |title: &String| {
                let found = own.iter().position(|(own, _)| squash(own) == squash(title));
                found.map_or(Place::Nowhere, |at| own.remove(at).1)
            };
            let mut places: Vec<_> = titles.iter().map(&mut take).collect();
            for (title, place) in own {
                titles.push(title);
                places.push(place);
            }
            parts.push(Part { name, footer, places });
        }
        Ok(Self { parts, titles })
    }

    pub fn titles(&self) -> Vec<String> {
        self.titles.clone()
    }

    /// Each row group with its part and its rows.
    fn groups(&self) -> impl Iterator<Item = (&Part, usize, usize)> {
        let all = self.parts.iter().flat_map(|part| {
            part.footer.heights().enumerate().map(move |(group, rows)| (part, group, rows))
        });
        all.filter(|&(.., rows)| rows > 0)
    }

    /// The first rows. A column that cannot be decoded is empty in them.
    pub fn sample(&self) -> Vec<Cells> {
        let Some((part, group, rows)) = self.groups().next() else { return Vec::new() };
        let rows = rows.min(SAMPLE);
        let cells = |column| self.cells(part, group, column, rows).unwrap_or_default();
        let columns = parallel::map(0..self.titles.len(), cells);
        let row = |index| {
            let mut row = Cells::default();
            columns.iter().for_each(|column| row.push(column.get(index)));
            row
        };
        (0..rows).map(row).collect()
    }

    /// Counts the codes of each column that can be decoded.
    pub fn count(&self, codes: &mut [Codes]) {
        for (part, group, rows) in self.groups() {
            let open = codes.iter_mut().enumerate().filter(|(_, codes)| !codes.overflows);
            parallel::map(open, |(column, codes)| {
                let cells = self.cells(part, group, column, rows).unwrap_or_default();
                cells.filled().for_each(|(_, cell)| codes.add(cell));
            });
        }
    }

    /// A batch per row group, with these columns.
    pub fn batches(&self, columns: &[Option<usize>], visit: BatchVisitor) -> Result<(), Problem> {
        let groups: Vec<_> = self.groups().collect();
        let highest = groups.iter().map(|&(.., rows)| rows).max().unwrap_or(1);
        let (mut ready, mut before) = (Vec::new(), 0);
        let wave = WAVE * rayon::current_num_threads().min(16);
        // Each wave is decoded while the one before it is visited.
        for wave in groups.chunks((wave / highest).max(1)).chain([&[][..]]) {
            let mut decoded = Vec::new();
            let step = rayon::in_place_scope(|scope| {
                let next = &mut decoded;
                let decode = |&group| self.batch(group, columns);
                scope.spawn(move |_| *next = parallel::map(wave, decode));
                let deliver = |batch: Result<Batch, Problem>| {
                    let batch = batch?;
                    let first = before + 1;
                    before += batch.len() as u64;
                    visit(Batch { numbers: first..before + 1, ..batch })
                };
                ready.drain(..).map(deliver).find(|step| *step != GO_ON)
            });
            if let Some(step) = step {
                return step.map(drop);
            }
            ready = decoded;
        }
        Ok(())
    }

    /// One row group, with its rows numbered from 0.
    fn batch(
        &self,
        (part, group, rows): (&Part, usize, usize),
        columns: &[Option<usize>],
    ) -> Result<Batch, Problem> {
        let cells = |at: &Option<usize>| {
            at.map_or(Ok(Cells::default()), |at| self.cells(part, group, at, rows))
        };
        let columns = parallel::try_map(columns, cells)?;
        Ok(Batch { columns, numbers: 0..rows as u64, ..Batch::default() })
    }

    /// The first `rows` cells of a column in a row group.
    fn cells(
        &self,
        part: &Part,
        group: usize,
        column: usize,
        rows: usize,
    ) -> Result<Cells, Problem> {
        let cells = match part.places.get(column).unwrap_or(&Place::Nowhere) {
            Place::Column(column) => part.footer.cells(group, *column, rows),
            Place::Name(value) => {
                let mut cells = Cells::with_capacity(rows);
                (0..rows).for_each(|_| cells.push_text(value));
                Ok(cells)
            }
            Place::Nowhere => {
                let title = quoted(&self.titles[column]);
                Err(Problem::new(format!("it lacks the column {title}, which other parts have"))
                    .help("keep only the parts of one table in the folder"))
            }
        };
        cells.map_err(|fault| within(&part.name, fault))
    }
}

/// Names the part of a folder that has the fault.
fn within(part: &Path, fault: Problem) -> Problem {
    match &*part.to_string_lossy() {
        "" => fault,
        name => {
            Problem { message: format!("in {}, {}", name.escape_debug(), fault.message), ..fault }
        }
    }
}

/// The columns in a path such as `tariff=K94/year=2025/part-0.parquet`.
fn partitions(part: &Path) -> Vec<(String, String)> {
    let pair = |folder: &std::ffi::OsStr| {
        let folder = folder.to_string_lossy();
        let (key, value) = folder.split_once('=')?;
        let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { value };
        Some((unescaped(key), unescaped(value)))
    };
    part.parent().into_iter().flatten().filter_map(pair).collect()
}

/// `K%C3%BCndiger` is `Kündiger`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
