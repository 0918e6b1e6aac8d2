//! Tests of the portfolios: saving a stock, and continuing from it.

mod continued;
mod exports;
mod memory;
mod saved;
mod shapes;

use polars::prelude::DataFrame;

use crate::common::Folder;

/// Runs a scenario with these settings and further arguments, and gives its quarters.
fn quarters(folder: &Folder, scenario: &str, settings: &[&str], more: &[&str]) -> DataFrame {
    let mut args = vec!["run", scenario, "--out", "result", "--format", "parquet"];
    args.extend(settings.iter().flat_map(|&setting| ["--set", setting]));
    folder.ok(&[&args, more].concat());
    folder.parquet("result/quarters.parquet")
}
