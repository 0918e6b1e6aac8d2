//! What `--save-portfolio` and `--trace` write.

use super::quarters;
use crate::common::{Folder, column, project};

fn present_day() -> Folder {
    let folder = Folder::new();
    let scenario = std::fs::read_to_string(project("configs/present-day.toml")).unwrap();
    folder.write("plan.toml", scenario.replace("groups.builders", r#"groups."=1+1""#));
    folder
}

#[test]
fn a_saved_stock_reads_back_to_the_cent_in_every_format() {
    let folder = present_day();
    for file in ["stock.csv", "stock.xlsx", "stock.parquet"] {
        let settings = ["horizon=15 years", "new_business.contracts_per_quarter=50"];
        let run = quarters(&folder, "plan.toml", &settings, &["--save-portfolio", file]);
        let last = |name: &str| *column(&run, name).last().unwrap();
        let start = format!("start={{ portfolio = \"{file}\" }}");
        let summary =
            folder.json(&["run", "plan.toml", "--set", &start, "--set", "horizon=1 year"]);
        let read = |name: &str| summary["reconciliation"]["total"][name].as_f64().unwrap();

        for name in ["savers", "borrowers", "deferring", "deposits", "loans"] {
            assert!(last(name) > 0.0 && (read(name) - last(name)).abs() < 0.0051, "{file}: {name}");
        }
        assert!((read("contract_sum") - last("savers_sum") - last("borrowers_sum")).abs() < 0.0051);
        assert!(!summary["warnings"].to_string().contains(file), "{}", summary["warnings"]);
    }
    let text = folder.read("stock.csv");
    assert!(text.contains("\n'=1+1/60/1,'=1+1,0,") && !text.contains(",="));
}

#[test]
fn a_bad_target_or_portfolio_is_refused_before_anything_is_written() {
    let folder = present_day();
    let message = folder.refused(&["run", "plan.toml", "--save-portfolio", "stock.xls"]);
    assert!(message.contains(".csv, .xlsx or .parquet"), "{message}");

    folder.write("stock.csv", "Gruppe;Alter;Bausparsumme;Guthaben\nsavers;4;20.000;1.234\n");
    let message = folder.refused(&["run", "plan.toml", "--set", "start.portfolio=stock.csv"]);
    assert!(message.contains("stock.csv: row 2") && message.contains(r#"decimal = ",""#));
    assert!(!folder.path("output").exists());

    let settled = ["--set", "start.portfolio=stock.csv", "--set", "start.decimal=,"];
    folder.ok(&[&["check", "plan.toml"], &settled[..]].concat());
}

#[test]
fn a_traced_contract_lives_the_ledger_of_its_group() {
    let folder = Folder::new();
    let contracts = folder.json(&["contract", "laux-contract", "--ledger"]);
    let (group, contract) = contracts.as_object().unwrap().iter().next().unwrap();
    let (ledger, id) = (contract["ledger"].as_array().unwrap(), format!("{group}/1/1"));
    let settings = ["horizon=20 years", "allocation.limit=none"];
    quarters(&folder, "laux-contract", &settings, &["--trace", &id]);
    let trace = folder.parquet("result/trace.parquet");

    // Laux's task 1: the entry, 32 quarters of saving and 41 instalments.
    assert_eq!((trace.height(), ledger.len()), (74, 74));
    let sum = column(&trace, "contract_sum")[0];
    for (name, unit) in [("balance", sum), ("valuation", 1.0), ("debt", sum)] {
        for (traced, line) in column(&trace, name).into_iter().zip(ledger) {
            let share = traced / unit;
            let agrees = (share - line[name].as_f64().unwrap()).abs() < 1e-12;
            assert!(agrees, "{name}: {traced} against {line}");
        }
    }
    let events = trace.column("event").unwrap().str().unwrap();
    assert!(events.iter().eq(ledger.iter().map(|line| line["event"].as_str())));
}

#[test]
fn each_run_of_a_chain_has_its_own_luck_and_its_own_ids() {
    let folder = Folder::new();
    let mut new_sums = Vec::new();
    for (start, saved) in [
        ("start=empty", "1.csv"),
        ("start.portfolio=1.csv", "2.csv"),
        ("start.portfolio=2.csv", "3.csv"),
    ] {
        let small = ["--set", "horizon=1 year", "--set", "new_business.contracts_per_quarter=20"];
        folder.ok(&[
            &["run", "--set", start, "--save-portfolio", saved, "--out", "out"],
            &small[..],
        ]
        .concat());
        new_sums.extend(column(&folder.parquet("out/quarters.parquet"), "new_sum"));
    }
    new_sums.sort_by(f64::total_cmp);
    new_sums.dedup();
    assert_eq!(new_sums.len(), 12);
    assert!(
        ["waivers/1/1,", "waivers/1/1/2,", "waivers/1/1/3,"]
            .iter()
            .all(|id| folder.read("3.csv").contains(id))
    );

    let before = folder.read("3.csv");
    let message =
        folder.refused(&["run", "--set", "start.portfolio=3.csv", "--save-portfolio", "./3.csv"]);
    assert!(message.contains("the scenario reads this file") && folder.read("3.csv") == before);
}

#[test]
fn a_result_is_not_saved_with_an_input_that_has_changed_since() {
    let folder = Folder::new();
    let path = folder.write("path.csv", "quarter,contracts\n1,10\n").path("path.csv");
    let scenario =
        bauspar::Scenario::load("default", &[("new_business.path", path.to_str().unwrap())])
            .unwrap();
    let run = bauspar::run(&scenario, bauspar::Engine::Cohorts).unwrap();
    folder.write("path.csv", "quarter,contracts\n1,99\n");
    assert!(run.save(folder.path("out")).unwrap_err().to_string().contains("has changed"));
    assert!(!folder.path("out/quarters.csv").exists());
}

#[test]
fn a_study_from_a_portfolio_shows_its_reconciliation() {
    let folder = Folder::new();
    let sweep = ["sweep", "present-day-portfolio", "--vary", "seed=1,2", "--out", "out"];
    assert!(folder.ok(&sweep).contains("231 contracts"));
    assert!(folder.read("out/report.html").contains("The portfolio, as it was read"));
    assert_eq!(folder.json(&sweep)["reconciliation"]["total"]["contracts"], 231);
}
