//! Writing to the terminal.

pub(super) fn error(error: &crate::Error) {
    eprintln!("error: {error}");
}
