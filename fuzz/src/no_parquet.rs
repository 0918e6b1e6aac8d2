//! Stands in for the Parquet reader, which needs Polars.

use std::path::Path;

use super::BatchVisitor;
use crate::error::Problem;

pub(super) fn titles(_: &Path) -> Result<Vec<String>, Problem> {
    Err(Problem::new("Parquet is not fuzzed"))
}

pub(super) fn batches(file: &Path, _: &[Option<usize>], _: BatchVisitor) -> Result<(), Problem> {
    titles(file).map(drop)
}
