//! The memory that a portfolio start is said to need.

use serde_json::Value;

use crate::common::Folder;

#[test]
fn check_counts_the_portfolio_itself() {
    let folder = Folder::new();
    let rows: String = (0..10_000).map(|k| format!("c{k},borrowers,4,40000,3000\n")).collect();
    folder.write("p.csv", format!("id,group,age,contract_sum,balance\n{rows}"));
    let checked = folder.ok(&["check", "large", "--set=start.portfolio=p.csv", "--json"]);
    let found: Value = serde_json::from_str(&checked).unwrap();
    // A saver has four amounts of eight bytes, its group and age, and its id.
    let each = found["needs"]["portfolio_bytes"].as_f64().unwrap() / 1e4;
    assert!((36.0..80.0).contains(&each), "{each}");
}
