//! One Parquet file: what it says about itself, and the way to its columns.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use polars_arrow::datatypes::ArrowSchema;
use polars_parquet::parquet::compression::Compression;
use polars_parquet::parquet::read::deserialize_metadata;
use polars_parquet::parquet::schema::Repetition;
use polars_parquet::read::schema::{read_custom_key_value_metadata, read_schema_from_metadata};
use polars_parquet::read::{FileMetadata, ParquetType};

use super::pages::{self, Flaw, Page};
use super::values::Meaning;
use crate::error::Problem;
use crate::table::cells::Cells;
use crate::table::{MAX_COLUMNS, MAX_ROWS, open, panics, past_limit, quoted, unreadable};

/// The bytes that one column of a row group may unpack to, per row and besides.
const MAX_UNPACKED: (u64, u64) = (1100, 16 << 20);
/// The bytes of a column that are fetched for its first rows alone.
const MAX_GLANCE: u64 = 4 << 20;

pub(super) struct Footer {
    file: PathBuf,
    metadata: FileMetadata,
    /// What Arrow's writers add, such as a timestamp's zone. A file is sound without it.
    hints: Option<ArrowSchema>,
}

impl Footer {
    pub fn read(file: PathBuf) -> Result<Self, Problem> {
        let size = file.metadata().map_err(unreadable)?.len();
        let tail = read_range(&file, size.saturating_sub(8)..size)?;
        let length = match tail[..] {
            [a, b, c, d, b'P', b'A', b'R', b'1'] => u64::from(u32::from_le_bytes([a, b, c, d])),
            _ => return Err(damaged("its end is missing")),
        };
        let start = size.checked_sub(8 + length).ok_or_else(|| damaged("its start is missing"))?;
        let mut bytes = read_range(&file, start..size)?;
        pages::hide_new_types(&mut bytes).ok_or_else(|| damaged("its footer is garbled"))?;
        let metadata = decoded(|| deserialize_metadata(bytes.into()))
            .map_err(|cause| undecodable("its footer", &cause))?;
        let mut pairs = read_custom_key_value_metadata(metadata.key_value_metadata());
        let hints = decoded(|| read_schema_from_metadata(&mut pairs)).ok().flatten();
        let footer = Self { file, metadata, hints };
        let rows = footer.heights().fold(0, usize::saturating_add);
        if rows as u64 > MAX_ROWS {
            Err(past_limit(format!("the file has more than {MAX_ROWS} rows")))
        } else if footer.fields().len() > MAX_COLUMNS {
            Err(past_limit(format!("the file has more than {MAX_COLUMNS} columns")))
        } else if rows != footer.metadata.num_rows {
            Err(damaged("its counts of rows disagree"))
        } else {
            footer.check_memory().map(|()| footer)
        }
    }

    /// A few bytes can announce a row group of any height, and it is decoded whole.
    fn check_memory(&self) -> Result<(), Problem> {
        let rows = self.heights().max().unwrap_or(0);
        Vec::<[u8; 200]>::new().try_reserve_exact(rows).map_err(|_| {
            Problem::new(format!("a row group of {rows} rows does not fit in memory"))
                .help("write the file with smaller row groups")
        })
    }

    fn fields(&self) -> &[ParquetType] {
        self.metadata.schema().fields()
    }

    pub fn titles(&self) -> impl Iterator<Item = String> {
        self.fields().iter().map(|field| field.name().trim().to_owned())
    }

    /// The rows of each row group.
    pub fn heights(&self) -> impl Iterator<Item = usize> {
        self.metadata.row_groups.iter().map(|group| group.num_rows())
    }

    /// The first `wanted` cells of one column of one row group.
    pub fn cells(&self, group: usize, column: usize, wanted: usize) -> Result<Cells, Problem> {
        let (group, field) = (&self.metadata.row_groups[group], &self.fields()[column]);
        let (name, rows) =
            (format!("the column {}", quoted(field.name())), group.num_rows() as u64);
        let unsupported = || Problem::new(format!("{name} holds neither text, numbers nor dates"));
        let kind = match field {
            ParquetType::PrimitiveType(kind)
                if kind.field_info.repetition != Repetition::Repeated =>
            {
                kind
            }
            _ => return Err(unsupported()),
        };
        let hint = self.hints.as_ref().and_then(|hints| hints.get(field.name()));
        let meaning = Meaning::of(kind, hint).ok_or_else(unsupported)?;
        let namesakes = self.fields()[..column].iter().filter(|f| f.name() == field.name()).count();
        let chunk =
            group.columns_under_root_iter(field.name()).and_then(|mut all| all.nth(namesakes));
        let chunk = chunk.ok_or_else(|| damaged(format!("{name} is missing")))?;
        let most = MAX_UNPACKED.0 * rows + MAX_UNPACKED.1;
        if chunk.uncompressed_size() as u64 > most {
            return Err(past_limit(format!("{name} has cells of more than 1000 bytes")));
        } else if chunk.compression() == Compression::Lzo {
            return Err(Problem::new(format!("{name} is compressed with LZO, which is not read"))
                .help("write the file with Snappy, Zstandard or gzip"));
        }
        let mut range =
            panics::caught(|| chunk.byte_range()).ok_or_else(|| damaged("a size is negative"))?;
        let is_glance = (wanted as u64) < rows;
        if is_glance {
            range.end = range.end.min(range.start.saturating_add(MAX_GLANCE));
        }
        let bytes = read_range(&self.file, range)?;
        let is_whole = |pages: &[Page]| pages.iter().map(Page::rows).sum::<usize>() as u64 == rows;
        let pages = match pages::read(&bytes, wanted as u64, most) {
            Ok(pages) if (is_glance || is_whole(&pages)) && chunk.num_values() == rows as i64 => {
                pages
            }
            Err(Flaw::Checksum) => return Err(damaged(format!("a checksum fails in {name}"))),
            _ => return Err(damaged(format!("the sizes disagree in {name}"))),
        };
        let decode = || super::chunk::cells(&pages, chunk.compression(), kind, &meaning, wanted);
        let cells = decoded(decode).map_err(|cause| undecodable(&name, &cause))?;
        if cells.len() == wanted { Ok(cells) } else { Err(damaged(format!("{name} lacks rows"))) }
    }
}

fn read_range(file: &Path, range: Range<u64>) -> Result<Vec<u8>, Problem> {
    let mut file = open(file)?;
    if range.start > range.end || range.end > file.metadata().map_err(unreadable)?.len() {
        return Err(damaged("a column lies outside the file"));
    }
    let length = range.end - range.start;
    let mut bytes = Vec::with_capacity(length as usize);
    file.seek(SeekFrom::Start(range.start)).map_err(unreadable)?;
    file.take(length).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 == length {
        Ok(bytes)
    } else {
        Err(damaged("it was cut short while being read"))
    }
}

/// The error is the cause.
fn decoded<T, E: std::fmt::Display>(work: impl FnOnce() -> Result<T, E>) -> Result<T, String> {
    panics::caught(work).ok_or("the decoder gave up")?.map_err(|cause| cause.to_string())
}

/// For what is certainly broken.
fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("this is not a whole Parquet file: {cause}"))
        .help("export or copy it again")
}

/// For what may just as well be a sound file with something new in it.
fn undecodable(what: &str, cause: &str) -> Problem {
    Problem::new(format!("this is a Parquet file, but {what} cannot be decoded: {}", quoted(cause)))
        .help("write it again with the writer's default settings, or as .csv")
}
