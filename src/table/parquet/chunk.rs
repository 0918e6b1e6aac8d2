//! One column of one row group, from its pages to its cells.

use std::io;

use polars_parquet::parquet::compression::Compression;
use polars_parquet::parquet::encoding::Encoding;
use polars_parquet::parquet::schema::Repetition;
use polars_parquet::parquet::schema::types::{PhysicalType, PrimitiveType};

use super::codec::unpack;
use super::encoding::{self, Sink, Stored};
use super::pages::{Kind, Page};
use super::values::Meaning;
use crate::table::cells::{Cells, Meant};

struct Chunk<'a> {
    meaning: &'a Meaning,
    cells: Cells,
}

impl Sink for Chunk<'_> {
    #[inline(always)]
    fn take(&mut self, value: Stored) -> Option<()> {
        self.meaning.append(value, &mut self.cells)
    }

    fn take_doubles(&mut self, values: impl Iterator<Item = f64>) -> Option<()> {
        self.cells.push_floats(values);
        Some(())
    }

    fn take_int32s(&mut self, mut values: impl Iterator<Item = i32>) -> Option<()> {
        match self.meaning {
            Meaning::Plain => self.take_doubles(values.map(f64::from)),
            _ => values.try_for_each(|value| self.take(Stored::Int32(value))),
        }
    }

    fn take_texts(&mut self, page: &str, values: &[&str]) -> Option<()> {
        if !matches!(self.meaning, Meaning::Text) {
            return values.iter().try_for_each(|text| self.take(Stored::Bytes(text.as_bytes())));
        }
        self.cells.push_parts(page, values);
        Some(())
    }
}

/// The first `wanted` cells, or as many as there are.
pub(super) fn cells(
    pages: &[Page],
    codec: Compression,
    column: &PrimitiveType,
    meaning: &Meaning,
    wanted: usize,
) -> io::Result<Cells> {
    let (kind, has_levels) =
        (column.physical_type, column.field_info.repetition == Repetition::Optional);
    let meant = match (kind, meaning) {
        (PhysicalType::Float | PhysicalType::Double, _) => Some(Meant::Number),
        (PhysicalType::Int32, Meaning::Plain) => Some(Meant::Integer),
        (PhysicalType::Boolean, _) => Some(Meant::Flag),
        _ => None,
    };
    let [mut chunk, mut dictionary] = [wanted, 0].map(|room| {
        let cells = meant
            .map_or_else(|| Cells::with_capacity(room), |meant| Cells::for_floats(meant, room));
        Chunk { meaning, cells }
    });
    let unfit = || io::Error::other("its values do not fit their type or their page");
    for page in pages {
        let [repeats, defines] = if page.kind == Kind::DataV2 { page.levels } else { [0, 0] };
        let (before, packed) =
            page.content.split_at_checked(repeats + defines).ok_or_else(unfit)?;
        let codec = if page.is_plain { Compression::Uncompressed } else { codec };
        let bytes = unpack(codec, packed, page.size.saturating_sub(before.len()))?;
        let rows = page.rows().min(wanted - chunk.cells.len());
        let mut append = |levels: Option<&[u8]>, values: &[u8]| {
            chunk.append(
                levels,
                (encoding(page.encodings[0])?, values),
                kind,
                rows,
                &dictionary.cells,
            )
        };
        match page.kind {
            Kind::Data if has_levels => {
                split_levels(page, &bytes).and_then(|(levels, values)| append(Some(levels), values))
            }
            Kind::Data | Kind::DataV2 => append(has_levels.then(|| &before[repeats..]), &bytes),
            _ if dictionary.cells.len() + chunk.cells.len() == 0 => {
                encoding::values(Encoding::Plain, kind, &bytes, page.values, &mut dictionary)
                    .map(|()| chunk.cells.share_text(&dictionary.cells))
            }
            _ => None,
        }
        .ok_or_else(unfit)?;
    }
    Ok(chunk.cells)
}

/// By its number in the format.
fn encoding(number: usize) -> Option<Encoding> {
    Some(match number {
        0 => Encoding::Plain,
        2 | 8 => Encoding::RleDictionary,
        3 => Encoding::Rle,
        5 => Encoding::DeltaBinaryPacked,
        6 => Encoding::DeltaLengthByteArray,
        7 => Encoding::DeltaByteArray,
        9 => Encoding::ByteStreamSplit,
        _ => return None,
    })
}

/// The levels of a data page of version 1, which follow their length, and its values.
fn split_levels<'a>(page: &Page, bytes: &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    (encoding(page.encodings[1])? == Encoding::Rle).then_some(())?;
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u32::from_le_bytes(*length) as usize)
}

impl Chunk<'_> {
    /// Without `levels`, every row has a value.
    fn append(
        &mut self,
        levels: Option<&[u8]>,
        (encoding, values): (Encoding, &[u8]),
        kind: PhysicalType,
        rows: usize,
        dictionary: &Cells,
    ) -> Option<()> {
        // The level is 1 for each row that has a value.
        let count = levels.map_or(Some(rows), |levels| encoding::ones(levels, rows))?;
        if count == 0 {
            self.cells.skip(rows);
            return Some(());
        }
        self.cells.store();
        if encoding == Encoding::RleDictionary {
            let (&width, indices) = values.split_first()?;
            self.cells.look_up(dictionary, &encoding::runs(indices, width, count)?)?;
        } else {
            encoding::values(encoding, kind, values, count, self)?;
        }
        if let Some(levels) = levels.filter(|_| count < rows) {
            self.cells.spread(count, &encoding::runs(levels, 1, rows)?);
        }
        Some(())
    }
}
