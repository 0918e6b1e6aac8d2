//! The encodings of Parquet's pages. Whatever does not fit its page gives `None`.
//!
//! Polars' decoders fill Arrow arrays, which the reader has no use for, and are only fast in an
//! optimised build of them, which takes longer than that of any other dependency.

use polars_parquet::parquet::encoding::Encoding;
use polars_parquet::parquet::schema::types::PhysicalType;

use super::pages::{signed, unsigned};

/// A value as a file stores it, whatever it means.
#[derive(Clone, Copy)]
pub(super) enum Stored<'a> {
    Flag(bool),
    Int32(i32),
    Int64(i64),
    Float(f32),
    Double(f64),
    Bytes(&'a [u8]),
}

/// Takes the values in turn, or refuses one.
pub(super) trait Sink {
    fn take(&mut self, value: Stored) -> Option<()>;

    /// The most common values, which a sink may take faster at once.
    fn take_doubles(&mut self, mut values: impl Iterator<Item = f64>) -> Option<()> {
        values.try_for_each(|value| self.take(Stored::Double(value)))
    }

    fn take_int32s(&mut self, mut values: impl Iterator<Item = i32>) -> Option<()> {
        values.try_for_each(|value| self.take(Stored::Int32(value)))
    }

    /// The same for parts of a page that is UTF-8.
    fn take_texts(&mut self, _page: &str, values: &[&str]) -> Option<()> {
        values.iter().try_for_each(|text| self.take(Stored::Bytes(text.as_bytes())))
    }
}

/// The first `count` values of a page that has no dictionary.
pub(super) fn values(
    encoding: Encoding,
    kind: PhysicalType,
    mut bytes: &[u8],
    count: usize,
    sink: &mut impl Sink,
) -> Option<()> {
    use PhysicalType::{Boolean, ByteArray, FixedLenByteArray, Int32, Int64};
    match (encoding, kind) {
        _ if count == 0 => Some(()),
        (Encoding::Plain, _) => plain(kind, bytes, count, sink),
        (Encoding::Rle, Boolean) => runs(bytes.get(4..)?, 1, count)?
            .iter()
            .try_for_each(|&n| sink.take(Stored::Flag(n > 0))),
        (Encoding::DeltaBinaryPacked, Int32 | Int64) => {
            let stored = |n| if kind == Int32 { Stored::Int32(n as i32) } else { Stored::Int64(n) };
            deltas(&mut bytes, count)?.into_iter().try_for_each(|n| sink.take(stored(n)))
        }
        (Encoding::DeltaLengthByteArray, ByteArray) => deltas(&mut bytes, count)?
            .into_iter()
            .try_for_each(|length| sink.take(Stored::Bytes(take(&mut bytes, length)?))),
        (Encoding::DeltaByteArray, ByteArray | FixedLenByteArray(_)) => {
            let (shared, mut value) = (deltas(&mut bytes, count)?, Vec::new());
            shared.into_iter().zip(deltas(&mut bytes, count)?).try_for_each(|(shared, length)| {
                value.truncate(usize::try_from(shared as i32).ok().filter(|&n| n <= value.len())?);
                value.extend_from_slice(take(&mut bytes, length)?);
                sink.take(Stored::Bytes(&value))
            })
        }
        (Encoding::ByteStreamSplit, _) => {
            let width = width(kind)?;
            let stream = Some(bytes.len() / width).filter(|&length| length >= count)?;
            let joined = (0..count).flat_map(|k| (0..width).map(move |at| bytes[at * stream + k]));
            plain(kind, &joined.collect::<Vec<_>>(), count, sink)
        }
        _ => None,
    }
}

fn take<'a>(bytes: &mut &'a [u8], length: i64) -> Option<&'a [u8]> {
    bytes.split_off(..usize::try_from(length as i32).ok()?)
}

/// The bytes of one value, where all have as many.
fn width(kind: PhysicalType) -> Option<usize> {
    match kind {
        PhysicalType::Int32 | PhysicalType::Float => Some(4),
        PhysicalType::Int64 | PhysicalType::Double => Some(8),
        PhysicalType::FixedLenByteArray(width @ 1..) => Some(width),
        _ => None,
    }
}

fn plain(kind: PhysicalType, mut bytes: &[u8], count: usize, sink: &mut impl Sink) -> Option<()> {
    macro_rules! each {
        ($width:literal, $stored:expr) => {
            bytes
                .as_chunks::<$width>()
                .0
                .get(..count)?
                .iter()
                .try_for_each(|&b| sink.take($stored(b)))
        };
    }
    match kind {
        PhysicalType::Boolean => {
            unpack(bytes, 1, count)?.try_for_each(|n| sink.take(Stored::Flag(n > 0)))
        }
        PhysicalType::Int32 => sink
            .take_int32s(bytes.as_chunks().0.get(..count)?.iter().map(|&b| i32::from_le_bytes(b))),
        PhysicalType::Int64 => each!(8, |b| Stored::Int64(i64::from_le_bytes(b))),
        PhysicalType::Int96 => each!(12, |b| Stored::Int64(milliseconds(b))),
        PhysicalType::Float => each!(4, |b| Stored::Float(f32::from_le_bytes(b))),
        PhysicalType::Double => sink
            .take_doubles(bytes.as_chunks().0.get(..count)?.iter().map(|&b| f64::from_le_bytes(b))),
        PhysicalType::ByteArray => {
            // Short lengths are ASCII, so as a rule a page of text can be checked as a whole.
            let page = str::from_utf8(bytes).ok();
            match page.zip(page.and_then(|page| texts(page, count))) {
                Some((page, texts)) => sink.take_texts(page, &texts),
                None => {
                    (0..count).try_for_each(|_| sink.take(Stored::Bytes(with_length(&mut bytes)?)))
                }
            }
        }
        PhysicalType::FixedLenByteArray(_) => {
            let width = width(kind)?;
            (0..count).try_for_each(|_| sink.take(Stored::Bytes(bytes.split_off(..width)?)))
        }
    }
}

/// Takes a value that follows its length.
#[inline(always)]
fn with_length<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length;
    (length, *bytes) = bytes.split_first_chunk()?;
    take(bytes, i32::from_le_bytes(*length).into())
}

/// The first `count` values of a plain page, if each is text by itself.
fn texts(page: &str, count: usize) -> Option<Vec<&str>> {
    let (mut texts, mut rest) = (vec![""; count.min(page.len())], page.as_bytes());
    for text in texts.get_mut(..count)? {
        let length = with_length(&mut rest)?.len();
        let end = page.len() - rest.len();
        *text = page.get(end - length..end)?;
    }
    Some(texts)
}

/// Since 1970 began, from the nanoseconds of a day and its Julian number.
fn milliseconds([nanoseconds @ .., a, b, c, d]: [u8; 12]) -> i64 {
    let days = i64::from(i32::from_le_bytes([a, b, c, d])) - 2_440_588;
    days * 86_400_000 + i64::from_le_bytes(nanoseconds).div_euclid(1_000_000)
}

enum Run<'a> {
    Packed(&'a [u8]),
    Repeated(u32),
}

/// Shows the runs that hold the first `count` numbers of `width` bits each, with their lengths.
fn visit_runs(
    mut bytes: &[u8],
    width: u8,
    mut count: usize,
    visit: &mut dyn FnMut(Run<'_>, usize),
) -> Option<()> {
    while count > 0 {
        let (head, width) = (unsigned(&mut bytes)?, usize::from(width));
        let length = usize::try_from(head >> 1).ok().filter(|_| width <= 32)?;
        let (run, length) = if head & 1 == 1 {
            // Some writers leave out the padding of the last run.
            let packed = bytes.split_off(..length.checked_mul(width)?.min(bytes.len()))?;
            let length = length.checked_mul(8)?.min(count);
            (Run::Packed(packed.get(..(length * width).div_ceil(8))?), length)
        } else {
            let number = bytes.split_off(..width.div_ceil(8))?;
            let number = number.iter().rfold(0, |high, &low| high << 8 | u32::from(low));
            (Run::Repeated(number), length.min(count))
        };
        visit(run, length);
        count -= length;
    }
    Some(())
}

/// Numbers of `width` bits each, in runs that are either packed or repeat one number.
pub(super) fn runs(bytes: &[u8], width: u8, count: usize) -> Option<Vec<u32>> {
    let mut numbers = Vec::with_capacity(count + 7);
    visit_runs(bytes, width, count, &mut |run, length| {
        let end = numbers.len() + length;
        match run {
            Run::Repeated(number) => numbers.resize(end, number),
            // Eight of them are in one word.
            Run::Packed(packed) if (1..=8).contains(&width) => {
                numbers.extend(packed.chunks(width.into()).flat_map(|eight| {
                    let word = eight.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
                    std::array::from_fn::<_, 8, _>(|k| {
                        (word >> (k as u8 * width)) as u32 & ((1 << width) - 1)
                    })
                }));
                numbers.truncate(end);
            }
            Run::Packed(packed) => {
                let unpacked = unpack(packed, width, length).into_iter().flatten();
                numbers.extend(unpacked.map(|number| number as u32));
            }
        }
    })?;
    Some(numbers)
}

/// How many [`runs`] would give of `count` single bits that are not zero.
pub(super) fn ones(bytes: &[u8], count: usize) -> Option<usize> {
    let mut ones = 0;
    visit_runs(bytes, 1, count, &mut |run, length| match run {
        Run::Repeated(bit) => ones += length * usize::from(bit > 0),
        Run::Packed(packed) => {
            let padding = packed.get(length / 8).map_or(0, |last| last >> (length % 8));
            ones += packed.iter().map(|byte| byte.count_ones() as usize).sum::<usize>();
            ones -= padding.count_ones() as usize;
        }
    })?;
    Some(ones)
}

/// Takes a list of numbers, stored as differences in packed blocks, and gives the first `count`.
fn deltas(bytes: &mut &[u8], count: usize) -> Option<Vec<i64>> {
    let mut size = || usize::try_from(unsigned(bytes)?).ok();
    let (block, parts, total) = (size()?, size()?, size()?);
    let part = block.checked_div(parts).filter(|&part| part > 0 && total >= count)?;
    let (mut latest, mut left) = (signed(bytes)?, total.checked_sub(1)?);
    let mut numbers = vec![latest];
    while left > 0 {
        let least = signed(bytes)?;
        for &width in bytes.split_off(..parts)?.iter().take(left.div_ceil(part)) {
            let length = part.checked_mul(width.into())? / 8;
            let packed = bytes.split_off(..length.min(bytes.len()))?;
            for step in unpack(packed, width, part.min(count - numbers.len()))? {
                latest = latest.wrapping_add(least).wrapping_add(step as i64);
                numbers.push(latest);
            }
            left = left.saturating_sub(part);
        }
    }
    Some(numbers)
}

/// The first `count` numbers of `width` bits, the lowest bits first.
#[inline(always)]
fn unpack(bytes: &[u8], width: u8, count: usize) -> Option<impl Iterator<Item = u64>> {
    let width = usize::from(width);
    let number = move |k: usize| {
        let rest = &bytes[k * width / 8..];
        let window = rest.first_chunk().map_or_else(
            || rest.iter().rfold(0, |high, &low| high << 8 | u128::from(low)),
            |&window| u128::from_le_bytes(window),
        );
        (window >> (k * width % 8) & ((1 << width) - 1)) as u64
    };
    (width <= 64 && count.checked_mul(width)?.div_ceil(8) <= bytes.len())
        .then(|| (0..count).map(number))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    impl Sink for usize {
        fn take(&mut self, _: Stored) -> Option<()> {
            *self += 1;
            Some(())
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn any_bytes_give_the_values_asked_for_or_are_refused(
            bytes in prop::collection::vec(prop_oneof![0..9_u8, 0..9_u8, any::<u8>()], 0..90),
            count in 0..12_usize,
        ) {
            use Encoding::*;
            use PhysicalType::*;
            for encoding in [Plain, Rle, DeltaBinaryPacked, DeltaLengthByteArray, DeltaByteArray, ByteStreamSplit] {
                for kind in [Boolean, Int32, Int64, Int96, Double, ByteArray, FixedLenByteArray(3)] {
                    let mut taken = 0;
                    let outcome = values(encoding, kind, &bytes, count, &mut taken);
                    prop_assert!(outcome.is_none() || taken == count);
                }
            }
            prop_assert!((0..40).filter_map(|width| runs(&bytes, width, count)).all(|all| all.len() == count));
            let set = runs(&bytes, 1, count).map(|bits| bits.iter().filter(|&&bit| bit > 0).count());
            prop_assert_eq!(ones(&bytes, count), set);
        }
    }

    #[test]
    fn the_examples_of_the_format_decode() {
        // 0 to 7 in three bits each, then a 5 three times.
        let bytes = [0b11, 0b1000_1000, 0b1100_0110, 0b1111_1010, 3 << 1, 5];
        assert_eq!(runs(&bytes, 3, 11).unwrap(), [0, 1, 2, 3, 4, 5, 6, 7, 5, 5, 5]);
        assert_eq!(runs(&bytes, 3, 12), None);
        // From 7, steps of -2 plus 0, 0, 0, 3, 3, 3, 3 in two bits each. One more byte follows.
        let mut bytes = &[8, 1, 8, 14, 3, 2, 0b1100_0000, 0b0011_1111, 99][..];
        assert_eq!(deltas(&mut { bytes }, 8).unwrap(), [7, 5, 3, 1, 2, 3, 4, 5]);
        assert_eq!(deltas(&mut { bytes }, 9), None);
        assert_eq!((deltas(&mut bytes, 2).unwrap(), bytes), (vec![7, 5], &[99][..]));
    }
}
