//! Reading a file through, without holding it.

use std::io;

/// Hands all that `source` has to `take`, piece by piece.
pub(crate) fn pour(
    mut source: impl io::Read,
    mut take: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 17];
    loop {
        match source.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(length) => take(&buffer[..length])?,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
}

/// [`pour`], for a hash or the like.
pub(crate) fn scan(source: impl io::Read, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    pour(source, |piece| {
        take(piece);
        Ok(())
    })
}
