//! The tables, the summary and the charts of `run`.

use std::fs;

use calamine::{Data, Reader, Xlsx, open_workbook};
use serde_json::json;

use super::{RUN, repeatable, run_with, snapshot, with_plan};
use crate::common::{assert_close, column, project};

const TABLES: [&str; 4] = ["quarters", "groups", "cohorts", "trace"];
const EVERYTHING: [&str; 4] = ["--format", "csv,parquet,xlsx", "--trace-sample", "3"];

#[test]
fn the_summary_holds_the_stages_the_steady_state_and_the_breaches() {
    let folder = with_plan();
    let limits = ["--set", "limits.borrowers.max=100", "--set", "limits.pool.min=0"];
    let summary = folder.json(&run_with(&limits));
    assert_eq!([&summary["format"], &summary["seed"]], [1, 1]);
    assert_eq!(summary["version"], env!("CARGO_PKG_VERSION"));
    let stages = json!([
        { "stage": "development", "from": 1, "until": 66 },
        { "stage": "steady", "from": 67, "until": 200 },
    ]);
    assert_eq!(summary["stages"], stages);
    assert_close(summary["steady_state"]["deposits"].as_f64().unwrap(), 6.429_646_8, 1e-7);

    // 50 loans are granted a quarter from quarter 31, so the third of them passes 100.
    let breaches = summary["breached_limits"].as_array().unwrap();
    assert_eq!(breaches.len(), 1);
    assert_eq!(
        (&breaches[0]["column"], &breaches[0]["first_quarter"]),
        (&json!("borrowers"), &json!(33))
    );

    let quarters = folder.parquet("out/quarters.parquet");
    let at_starts = |name| column(&quarters, name)[..199].iter().sum::<f64>();
    assert_eq!(
        summary["contract_quarters"].as_f64(),
        Some(at_starts("savers") + at_starts("borrowers"))
    );
}

#[test]
fn the_three_formats_hold_the_same_numbers() {
    let folder = with_plan();
    folder.ok(&run_with(&EVERYTHING));
    let mut workbook: Xlsx<_> = open_workbook(folder.path("out/run.xlsx")).unwrap();
    for table in TABLES {
        let frame = folder.parquet(&format!("out/{table}.parquet"));
        let sheet = workbook.worksheet_range(table).unwrap();
        let mut text = csv::Reader::from_path(folder.path(&format!("out/{table}.csv"))).unwrap();
        let rows: Vec<_> = text.records().map(Result::unwrap).collect();
        assert_eq!([rows.len(), sheet.height() - 1], [frame.height(); 2]);
        let numeric =
            frame.columns().iter().enumerate().filter(|(_, c)| c.dtype().is_primitive_numeric());
        for (index, name) in numeric.map(|(index, column)| (index, column.name())) {
            for (row, value) in column(&frame, name).into_iter().enumerate() {
                let value = (!value.is_nan()).then_some(value);
                assert_eq!(rows[row][index].parse().ok(), value, "{table}.{name}");
                assert_eq!(sheet[(row + 1, index)], value.map_or(Data::Empty, Data::Float));
            }
        }
    }
}

#[test]
fn every_column_and_key_is_explained() {
    let folder = with_plan();
    let summary = folder.json(&run_with(&EVERYTHING));
    let mut workbook: Xlsx<_> = open_workbook(folder.path("out/run.xlsx")).unwrap();
    let explained = workbook.worksheet_range("columns").unwrap();
    let mut names: Vec<String> = summary.as_object().unwrap().keys().cloned().collect();
    for table in TABLES {
        for name in folder.parquet(&format!("out/{table}.parquet")).get_column_names() {
            let entry = explained.rows().find(|row| row[0] == table && row[1] == name.as_str());
            assert!(entry.is_some_and(|row| row[4].to_string().len() > 9), "{table}.{name}");
            names.push(name.to_string());
        }
    }
    names.extend(snapshot(&folder.path("out/charts")).into_keys());
    let manual = fs::read_to_string(project("docs/results.md")).unwrap();
    names.retain(|name| !manual.contains(&format!("`{name}`")));
    assert!(names.is_empty(), "docs/results.md lacks {names:?}");
}

#[test]
fn all_files_are_the_same_bytes_for_any_number_of_threads() {
    let folder = with_plan();
    let [one, three] = ["1", "3"].map(|threads| {
        let random = "groups.borrowers.cancel_rate=3%/year";
        folder.ok(&run_with(&[&EVERYTHING[..], &["--threads", threads, "--set", random]].concat()));
        repeatable(&folder.path("out"))
    });
    assert_eq!(one.keys().filter(|name| one[*name] != three[*name]).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_groups_name_stays_text_in_every_file() {
    let folder = with_plan();
    let name = "=1+1<i>&";
    folder.write(
        "plan.toml",
        folder.read("plan.toml").replace("groups.waivers", &format!("groups.'{name}'")),
    );
    folder.ok(&run_with(&EVERYTHING));
    assert!(folder.read("out/groups.csv").contains(&format!(",'{name},")));
    let mut workbook: Xlsx<_> = open_workbook(folder.path("out/run.xlsx")).unwrap();
    assert!(workbook.worksheet_formula("groups").unwrap().is_empty());
    assert!(workbook.worksheet_range("groups").unwrap().cells().any(|(_, _, cell)| cell == name));
    let report = folder.read("out/report.html");
    assert!(report.contains("=1+1&lt;i&gt;&amp;") && !report.contains("<i>"));
}

#[test]
fn every_chart_is_drawn_however_little_happens() {
    let folder = with_plan();
    folder.ok(&RUN);
    let usual: Vec<_> = snapshot(&folder.path("out/charts")).into_keys().collect();
    let cases: [&[&str]; 4] = [
        &["--set", "horizon=1 quarter"],
        &["--set", "start=steady", "--engine", "cohorts"],
        &["--set", "shocks.1.from=1", "--set", "shocks.1.new_business_factor=0"],
        &["--set", "shocks.1.from=9", "--set", "shocks.1.new_business_factor=0"],
    ];
    for case in cases {
        folder.ok(&run_with(case));
        let files = snapshot(&folder.path("out"));
        for chart in &usual {
            let svg = str::from_utf8(&files[&format!("charts/{chart}")]).unwrap();
            assert!(roxmltree::Document::parse(svg).unwrap().root_element().has_tag_name("svg"));
        }
        let has_nan = |name: &&String| String::from_utf8_lossy(&files[*name]).contains("NaN");
        assert_eq!(
            files.keys().filter(|name| !name.ends_with("parquet")).find(has_nan),
            None,
            "{case:?}"
        );
    }
}
