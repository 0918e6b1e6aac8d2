//! Stands in for the Parquet reader, which needs Polars. Only our own decoders see the file.

mod decimal;
mod pages;

use std::path::Path;

use super::cells::Cells;
use super::{BatchVisitor, Codes};
use crate::error::Problem;

pub(super) struct Parts;

impl Parts {
    pub fn open(file: &Path) -> Result<Self, Problem> {
        let mut bytes = std::fs::read(file).unwrap_or_default();
        let bytes = bytes.get_mut(4..).unwrap_or_default();
        let _ = (pages::read(bytes, 8, 1 << 20).is_ok(), pages::hide_new_types(bytes));
        if let Some((&scale, digits)) = bytes.split_first() {
            let scale = usize::from(scale) % (decimal::MAX_SCALE + 1);
            decimal::push_bytes(digits, scale, &mut Cells::default());
        }
        Err(Problem::new("Polars' decoder is not fuzzed"))
    }

    pub fn titles(&self) -> Vec<String> {
        Vec::new()
    }

    pub fn sample(&self) -> Vec<Cells> {
        Vec::new()
    }

    pub fn count(&self, _: &mut [Codes]) {}

    pub fn batches(&self, _: &[Option<usize>], _: BatchVisitor) -> Result<(), Problem> {
        Ok(())
    }
}
