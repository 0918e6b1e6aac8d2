//! What users stored with format 1 still opens, whole, and gives the same result.

use std::fs;

use polars::prelude::DataType;
use serde_json::Value;

use crate::common::{Folder, column, project};

const TABLES: [&str; 4] = ["quarters", "groups", "cohorts", "trace"];

/// A copy of the stored files.
fn stored() -> Folder {
    fn copy(folder: &Folder, name: &str) {
        let source = project("tests/formats/1").join(name);
        match fs::read_dir(&source) {
            Ok(entries) => entries.for_each(|entry| {
                copy(folder, &format!("{name}/{}", entry.unwrap().file_name().display()))
            }),
            Err(_) => drop(folder.write(name, fs::read(source).unwrap())),
        }
    }
    let folder = Folder::new();
    copy(&folder, ".");
    folder
}

fn is_close(new: f64, old: f64) -> bool {
    (new - old).abs() <= 1e-9 * old.abs().max(1.0) || new.is_nan() && old.is_nan()
}

/// Every stored column is still there, with its type and its values. There may be new ones.
fn assert_reproduces(new: &Folder, out: &str) {
    let old = stored();
    for table in TABLES {
        let (found, expected) = (
            new.parquet(&format!("{out}/{table}.parquet")),
            old.parquet(&format!("result/{table}.parquet")),
        );
        for stored in expected.columns() {
            let (name, now) = (stored.name(), found.column(stored.name()).unwrap());
            assert_eq!((now.dtype(), now.len()), (stored.dtype(), stored.len()), "{table}.{name}");
            let same = match stored.dtype() {
                DataType::Float64 => column(&found, name)
                    .into_iter()
                    .zip(column(&expected, name))
                    .all(|(a, b)| is_close(a, b)),
                _ => now.equals_missing(stored),
            };
            assert!(same, "{table}.{name}");
        }
    }
}

fn assert_keeps_keys(new: &Value, old: &Value, path: &str) {
    match old {
        Value::Object(keys) => keys.iter().for_each(|(key, old)| {
            assert_keeps_keys(
                new.get(key).unwrap_or_else(|| panic!("{path}.{key} is gone")),
                old,
                &format!("{path}.{key}"),
            );
        }),
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(k, old)| assert_keeps_keys(&new[k], old, path))
        }
        _ => assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{path}"),
    }
}

#[test]
fn the_stored_scenario_reproduces_its_result_and_its_closing_stock() {
    let folder = stored();
    let summary = folder.json(&[
        "run",
        "scenario.toml",
        "--out",
        "new",
        "--trace-sample",
        "5",
        "--save-portfolio",
        "new.csv",
    ]);
    assert_reproduces(&folder, "new");
    let old: Value = serde_json::from_str(&folder.read("result/summary.json")).unwrap();
    assert_keeps_keys(&summary, &old, "summary");
    assert_eq!(summary["stages"], old["stages"]);

    let ids = |name| {
        folder
            .read(name)
            .lines()
            .map(|line| line.split(',').next().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(ids("new.csv"), ids("closing.csv"));
}

#[test]
fn the_stored_result_repeats_itself_in_its_own_folder() {
    let folder = stored();
    folder.ok(&["run", "result/scenario.toml", "--out", "result", "--trace-sample", "5"]);
    assert_reproduces(&folder, "result");
}

#[test]
fn the_stored_closing_stock_opens_with_the_stocks_of_the_last_quarter() {
    let folder = stored();
    let checked =
        folder.json(&["check", "scenario.toml", "--set", r#"start={ portfolio = "closing.csv" }"#]);
    let quarters = folder.parquet("result/quarters.parquet");
    for stock in ["savers", "borrowers", "deposits", "loans"] {
        let read = checked["reconciliation"]["total"][stock].as_f64().unwrap();
        assert!(is_close(read, column(&quarters, stock).pop().unwrap()), "{stock}");
    }
}
