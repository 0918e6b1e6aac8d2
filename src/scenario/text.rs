//! From a file's bytes to its text, however it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

/// Reads UTF-8 or UTF-16 by its mark, and otherwise UTF-8 or Windows-1252. The error is the cause.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| format!("it is marked as {} but is not valid", encoding.name())),
        None => Ok(std::str::from_utf8(bytes)
            .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)),
    }
}
