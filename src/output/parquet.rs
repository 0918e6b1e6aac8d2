//! Tables as Parquet.
//!
//! Polars' own writer tries a dictionary for every column, which gains nothing on amounts, works on
//! threads that know nothing of `--threads`, and is slow unless it is optimised. So the pages are
//! filled here, plainly, and Polars writes the file around them.

use std::io::{self, Write};

use polars::prelude::{
    Column, CompatLevel, DataFrame, DataType, PolarsError, PolarsResult, Schema, SchemaExt,
};
use polars_parquet::parquet::compression::Compression;
use polars_parquet::parquet::page::{
    CompressedDataPage, CompressedDictPage, DataPageHeader, DataPageHeaderV1,
};
use polars_parquet::parquet::{CowBuffer, fallible_streaming_iterator::convert};
use polars_parquet::write::{
    CompressedPage, CompressionOptions, Descriptor, DynIter, DynStreamingIterator, Encoding,
    FileWriter, StatisticsOptions, Version, WriteOptions,
};

use crate::machine::parallel;
use crate::table::push_varint;

/// No statistics at all. With null counts but no minima, Polars writes a page index that marks every
/// page as null, and a reader that trusts it finds no rows.
const OPTIONS: WriteOptions = WriteOptions {
    statistics: StatisticsOptions {
        min_value: false,
        max_value: false,
        distinct_count: false,
        null_count: false,
        binary_statistics_truncate_length: None,
    },
    compression: CompressionOptions::Snappy,
    version: Version::V1,
    data_page_size: None,
};

/// Bits in bytes, the lowest first.
fn packed(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |high, &low| high << 1 | u8::from(low));
    let (eights, rest) = bits.as_chunks::<8>();
    eights.iter().map(|eight| byte(eight)).chain(rest.chunks(8).map(byte)).collect()
}

/// One column of one row group. All its values are of one type.
#[derive(Default)]
pub(super) struct Values {
    /// Whether each row has a value.
    present: Vec<bool>,
    bytes: Vec<u8>,
    flags: Vec<bool>,
    /// For a column of few texts: how many there are, and each after its length.
    dictionary: Option<(usize, Vec<u8>)>,
}

impl Values {
    /// A column without gaps, each row of which has the one of a few `texts` that its index says.
    pub fn chosen<'a>(texts: impl Iterator<Item = &'a str>, indices: &[u16]) -> Self {
        let (mut listed, mut bytes) = (Self::default(), vec![u16::BITS as u8]);
        texts.for_each(|text| listed.text(Some(text)));
        for run in indices.chunk_by(u16::eq) {
            push_varint(&mut bytes, run.len() << 1);
            bytes.extend(run[0].to_le_bytes());
        }
        let dictionary = Some((listed.present.len(), listed.bytes));
        Self { present: vec![true; indices.len()], bytes, flags: Vec::new(), dictionary }
    }

    /// Takes the numbers' bytes, the lowest first.
    #[inline(always)]
    pub fn numbers<const N: usize>(
        &mut self,
        numbers: impl ExactSizeIterator<Item = Option<[u8; N]>>,
    ) {
        let (start, mut count) = (self.bytes.len(), 0);
        self.bytes.resize(start + N * numbers.len(), 0);
        let room = self.bytes[start..].as_chunks_mut().0;
        self.present.extend(numbers.map(|number| {
            room[count] = number.unwrap_or([0; N]);
            count += usize::from(number.is_some());
            number.is_some()
        }));
        self.bytes.truncate(start + N * count);
    }

    #[inline(always)]
    pub fn text(&mut self, text: Option<&str>) {
        self.present.push(text.is_some());
        if let Some(text) = text {
            self.bytes.extend((text.len() as u32).to_le_bytes());
            self.bytes.extend_from_slice(text.as_bytes());
        }
    }

    #[inline(always)]
    pub fn flag(&mut self, flag: Option<bool>) {
        self.present.push(flag.is_some());
        self.flags.extend(flag);
    }

    fn of(column: &Column) -> PolarsResult<Self> {
        let (series, mut values) = (column.as_materialized_series(), Self::default());
        macro_rules! numbers {
            ($native:ident) => {
                values.numbers(series.$native()?.iter().map(|n| n.map($native::to_le_bytes)))
            };
        }
        match series.dtype() {
            DataType::Float64 => numbers!(f64),
            DataType::Int32 => numbers!(i32),
            DataType::Int64 => numbers!(i64),
            DataType::UInt32 => numbers!(u32),
            DataType::UInt64 => numbers!(u64),
            DataType::Boolean => series.bool()?.iter().for_each(|flag| values.flag(flag)),
            _ => series.str()?.iter().for_each(|text| values.text(text)),
        }
        Ok(values)
    }

    fn into_pages(self, column: &Descriptor) -> PolarsResult<Vec<CompressedPage>> {
        // The rows that have a value are one packed run.
        let (rows, present, mut run) = (self.present.len(), packed(&self.present), Vec::new());
        push_varint(&mut run, present.len() << 1 | 1);
        run.extend(present);
        let length = (run.len() as u32).to_le_bytes();
        let content = [&length[..], &run, &self.bytes, &packed(&self.flags)].concat();
        let header = DataPageHeader::V1(DataPageHeaderV1 {
            num_values: rows as i32,
            encoding: if self.dictionary.is_some() {
                Encoding::RleDictionary
            } else {
                Encoding::Plain
            }
            .into(),
            definition_level_encoding: Encoding::Rle.into(),
            repetition_level_encoding: Encoding::Rle.into(),
            statistics: None,
        });
        let pack = |content: &[u8]| {
            let packed = snap::raw::Encoder::new().compress_vec(content);
            packed.map(CowBuffer::Owned).map_err(io::Error::other)
        };
        let (codec, mut pages) = (Compression::Snappy, Vec::new());
        if let Some((count, texts)) = self.dictionary {
            let page = CompressedDictPage::new(pack(&texts)?, codec, texts.len(), count, false);
            pages.push(CompressedPage::Dict(page));
        }
        let page = CompressedDataPage::new(
            header,
            pack(&content)?,
            codec,
            content.len(),
            column.clone(),
            rows,
        );
        pages.push(CompressedPage::Data(page));
        Ok(pages)
    }
}

/// Rows that are ready to be written: their number, and the pages of each column.
pub(super) struct RowGroup(usize, Vec<Vec<CompressedPage>>);

/// A file's columns.
pub(super) struct Layout(Vec<Descriptor>);

impl Layout {
    pub fn pack(&self, columns: Vec<Values>) -> PolarsResult<RowGroup> {
        let rows = columns.first().map_or(0, |column| column.present.len());
        let columns = columns.into_iter().zip(&self.0);
        Ok(RowGroup(rows, parallel::try_map(columns, |(own, kind)| own.into_pages(kind))?))
    }
}

pub(crate) struct Writer<W: Write>(FileWriter<W>);

impl<W: Write> Writer<W> {
    pub fn new(out: W, schema: &Schema) -> PolarsResult<Self> {
        // Text is stored alike either way. Declared as `string_view`, pyarrow could not filter it.
        FileWriter::try_new(out, schema.to_arrow(CompatLevel::oldest()), OPTIONS).map(Self)
    }

    pub(super) fn layout(&self) -> Layout {
        Layout(self.0.parquet_schema().columns().iter().map(|own| own.descriptor.clone()).collect())
    }

    /// Appends the frame as one row group.
    pub fn write(&mut self, frame: &DataFrame) -> PolarsResult<()> {
        let columns = parallel::try_map(frame.columns(), Values::of)?;
        self.append(&self.layout().pack(columns)?)
    }

    pub(super) fn append(&mut self, RowGroup(rows, pages): &RowGroup) -> PolarsResult<()> {
        let chunks = pages.iter().map(|own| {
            Ok(DynStreamingIterator::new(convert(own.iter().map(Ok::<_, PolarsError>))))
        });
        if *rows == 0 { Ok(()) } else { self.0.write(*rows as u64, DynIter::new(chunks)) }
    }

    pub fn finish(mut self) -> PolarsResult<()> {
        self.0.end(None).map(drop)
    }
}
