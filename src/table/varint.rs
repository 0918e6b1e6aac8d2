//! Whole numbers in as few bytes as they need, as Parquet stores its lengths.

/// Seven bits a byte, the lowest first.
#[inline]
pub(crate) fn push_varint(bytes: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
