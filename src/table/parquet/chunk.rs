//! One column of one row group, from its pages to its cells.

use polars_parquet::parquet::compression::DecompressionContext;
use polars_parquet::parquet::encoding::Encoding;
use polars_parquet::parquet::page::{CompressedPage, DataPage, Page, split_buffer};
use polars_parquet::parquet::read::{PageReader, decompress};
use polars_parquet::parquet::schema::types::PhysicalType;

use super::encoding::{self, Sink, Stored};
use super::values::Meaning;
use crate::table::cell::Cells;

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
        self.cells.push_numbers(values);
        Some(())
    }
}

/// The first `wanted` cells, or as many as there are. No page unpacks to more than `largest` bytes.
pub(super) fn cells(
    pages: PageReader,
    largest: usize,
    kind: PhysicalType,
    meaning: &Meaning,
    wanted: usize,
) -> Result<Cells, Box<dyn std::error::Error>> {
    let mut chunk = Chunk { meaning, cells: Cells::with_capacity(wanted) };
    let mut dictionary = Chunk { meaning, cells: Cells::default() };
    let mut context = DecompressionContext::Unset;
    for page in pages {
        // Polars would fill a buffer that is too short a byte at a time.
        let page = page?;
        let size = match &page {
            CompressedPage::Data(page) => page.uncompressed_size(),
            CompressedPage::Dict(_) => largest,
        };
        match decompress(page, &mut vec![0; size], &mut context)? {
            Page::Dict(page) if dictionary.cells.len() + chunk.cells.len() == 0 => {
                let (bytes, count) = (&page.buffer, page.num_values);
                encoding::values(Encoding::Plain, kind, bytes, count, &mut dictionary)
                    .map(|()| chunk.cells.share_text(&dictionary.cells))
            }
            Page::Dict(_) => None,
            Page::Data(page) => {
                let rows = page.num_values().min(wanted - chunk.cells.len());
                chunk.append(&page, kind, rows, &dictionary.cells)
            }
        }
        .ok_or("its values do not fit their type or their page")?;
        if chunk.cells.len() == wanted {
            break;
        }
    }
    Ok(chunk.cells)
}

impl Chunk<'_> {
    fn append(
        &mut self,
        page: &DataPage,
        kind: PhysicalType,
        rows: usize,
        dictionary: &Cells,
    ) -> Option<()> {
        let parts = split_buffer(page).ok()?;
        // 1 for each row that has a value.
        let levels = match (page.descriptor.max_def_level, page.definition_level_encoding()) {
            (0, _) => Vec::new(),
            (1, Encoding::Rle) => encoding::runs(parts.def, 1, rows)?,
            _ => return None,
        };
        let count = rows - levels.iter().filter(|&&level| level == 0).count();
        match page.encoding() {
            Encoding::PlainDictionary | Encoding::RleDictionary if count > 0 => {
                let (&width, indices) = parts.values.split_first()?;
                self.cells.look_up(dictionary, &encoding::runs(indices, width, count)?)?;
            }
            other => encoding::values(other, kind, parts.values, count, self)?,
        }
        if count < rows {
            self.cells.spread(count, &levels);
        }
        Some(())
    }
}
