//! A table that is a folder of Parquet files, as Spark, DuckDB and pandas write it.

use std::path::{Path, PathBuf};

use super::unreadable;
use crate::error::Problem;
use crate::sorting::Sorting;

/// Folders within folders, a level for each column that the table is partitioned by.
const MAX_DEPTH: usize = 8;

/// The parts, relative to the folder and in the order of their names. What begins with `_` or `.`
/// is the writer's own, such as `_SUCCESS`.
pub(crate) fn parts(folder: &Path) -> Result<Vec<PathBuf>, Problem> {
    for (inside, what) in [
        ("_delta_log", "a Delta table, whose folder also holds rows that were deleted"),
        (".hoodie", "a Hudi table, whose folder also holds rows that were deleted"),
        ("metadata/version-hint.text", "an Iceberg table, whose folder also holds deleted rows"),
        ("_temporary", "a folder that Spark has not finished writing"),
    ] {
        if folder.join(inside).exists()
            && !(inside == "_temporary" && folder.join("_SUCCESS").exists())
        {
            return Err(Problem::new(format!("this is {what}"))
                .help("write the table to a new folder as plain Parquet"));
        }
    }
    let mut found = Vec::new();
    gather(folder, Path::new(""), &mut found).map_err(unreadable)?;
    found.order();
    if found.is_empty() {
        return Err(Problem::new("this is a folder without Parquet files").help(
            "name one file; only Parquet is read in parts, so join parts of CSV under one header",
        ));
    }
    Ok(found)
}

fn gather(folder: &Path, within: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in folder.join(within).read_dir()? {
        let name = entry?.file_name();
        let (part, name) = (within.join(&name), name.to_string_lossy().to_lowercase());
        let path = folder.join(&part);
        if name.starts_with('.') || name.starts_with('_') && !name.contains('=') {
            continue;
        } else if path.is_dir() && part.components().count() > MAX_DEPTH {
            return Err(std::io::Error::other("its folders are nested too deeply"));
        } else if path.is_dir() {
            gather(folder, &part, found)?;
        } else if name.ends_with(".parquet") || is_parquet(&path) {
            found.push(part);
        }
    }
    Ok(())
}

/// Hive names its parts without an extension.
fn is_parquet(file: &Path) -> bool {
    super::start_of(file, 4).is_ok_and(|start| start == b"PAR1")
}
