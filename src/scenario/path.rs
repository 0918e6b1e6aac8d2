//! New business from a file, by year or by quarter.

use std::path::Path;

use super::table::TableFormat;

/// The contracts of quarter 1, 2, …, never empty. Doubts are added to `warnings`.
pub(crate) fn read(
    _file: &Path,
    _format: &TableFormat,
    _warnings: &mut Vec<String>,
) -> crate::Result<Vec<f64>> {
    Err(crate::Error::internal("a path cannot be read yet"))
}
