//! Unpacking a page. Polars' features for this would also build packers and outdated formats.

use std::borrow::Cow;
use std::io::{self, Read};

use polars_parquet::parquet::compression::Compression;

/// The `size` bytes that were packed.
pub(super) fn unpack(codec: Compression, packed: &[u8], size: usize) -> io::Result<Cow<'_, [u8]>> {
    // Writers leave out the codec's frame where a page of version 2 has no values.
    if codec == Compression::Uncompressed || packed.is_empty() {
        return Ok(packed.into());
    }
    let mut bytes = vec![0; size];
    let mut fill = |reader: &mut dyn Read| reader.read_exact(&mut bytes).map(|()| size);
    let length = match codec {
        Compression::Gzip => fill(&mut flate2::bufread::MultiGzDecoder::new(packed))?,
        Compression::Brotli => fill(&mut brotli_decompressor::Decompressor::new(packed, 1 << 12))?,
        Compression::Snappy => snap::raw::Decoder::new().decompress(packed, &mut bytes)?,
        Compression::Zstd => zstd_safe::decompress(&mut bytes[..], packed)
            .map_err(|code| io::Error::other(zstd_safe::get_error_name(code)))?,
        Compression::Lz4 if in_hadoop_frames(packed, &mut bytes).is_some() => size,
        Compression::Lz4 | Compression::Lz4Raw => {
            lz4_flex::block::decompress_into(packed, &mut bytes).map_err(io::Error::other)?
        }
        _ => return Err(io::Error::other("its codec is not known")),
    };
    bytes.truncate(length);
    Ok(bytes.into())
}

/// Blocks of LZ4, each after its two sizes. Other writers put one bare block under the same name.
fn in_hadoop_frames(mut packed: &[u8], mut bytes: &mut [u8]) -> Option<()> {
    while !packed.is_empty() {
        let mut size =
            || Some(u32::from_be_bytes(packed.split_off(..4)?.try_into().ok()?) as usize);
        let (whole, length) = (size()?, size()?);
        let (block, room) = (packed.split_off(..length)?, bytes.split_off_mut(..whole)?);
        (lz4_flex::block::decompress_into(block, room).ok()? == whole).then_some(())?;
    }
    bytes.is_empty().then_some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_old_lz4_is_read_in_hadoops_frames_and_bare() {
        // A token whose upper half counts the literal bytes that follow.
        let (first, second) = (*b"\x30abc", *b"\x20de");
        let framed =
            [&[0, 0, 0, 3, 0, 0, 0, 4][..], &first, &[0, 0, 0, 2, 0, 0, 0, 3], &second].concat();
        assert_eq!(*unpack(Compression::Lz4, &framed, 5).unwrap(), *b"abcde");
        assert_eq!(*unpack(Compression::Lz4, &first, 3).unwrap(), *b"abc");
        assert!(unpack(Compression::Lz4, &framed[..framed.len() - 1], 5).is_err());
    }
}
