//! Whose files a result may replace.

use std::process::Stdio;

use super::{RUN, repeatable, run_with, snapshot, with_plan};

#[test]
fn the_folder_is_named_after_the_scenario() {
    let folder = with_plan();
    folder.ok(&["run", "plan.toml"]);
    assert!(folder.path("output/plan/quarters.csv").is_file());
}

#[test]
fn a_new_result_removes_the_programs_stale_files_and_keeps_the_users() {
    let folder = with_plan();
    folder.ok(&RUN);
    folder.write("out/notes.txt", "mine").write("out/charts/mine.svg", "mine");
    folder.ok(&run_with(&["--format", "parquet"]));
    assert!(!folder.path("out/quarters.csv").exists());
    assert_eq!([folder.read("out/notes.txt"), folder.read("out/charts/mine.svg")], ["mine"; 2]);
}

#[test]
fn a_users_file_with_one_of_the_programs_names_is_never_overwritten() {
    for name in ["scenario.toml", "quarters.csv", "charts/gap.svg", "charts"] {
        let folder = with_plan();
        folder.write(name, "mine");
        let before = snapshot(&folder.path("."));
        let message = folder.refused(&["run", "plan.toml", "--out", "."]);
        assert!(message.contains(name) && message.contains("--out"), "{message}");
        assert!(snapshot(&folder.path(".")) == before && !folder.path(".bauspar").exists());
    }
}

#[test]
fn a_resolved_scenario_repeats_its_result_in_place_until_it_is_edited() {
    let folder = with_plan();
    folder.ok(&run_with(&["--seed", "7", "--set", "new_business.arrivals=poisson"]));
    let first = folder.read("out/quarters.csv");
    let again = ["run", "out/scenario.toml", "--out", "out"];
    folder.ok(&again);
    assert!(folder.read("out/quarters.csv") == first);

    let edited = folder.read("out/scenario.toml") + "# my remark\n";
    folder.write("out/scenario.toml", &edited);
    assert!(folder.refused(&again).contains("edited"));
    assert_eq!(folder.read("out/scenario.toml"), edited);
}

#[test]
fn a_result_folder_repeats_without_the_files_that_its_scenario_named() {
    let folder = with_plan();
    folder.ok(&run_with(&["--set", "horizon=12 years", "--save-portfolio", "stock.csv"]));
    folder.ok(&run_with(&["--set", "start.portfolio=stock.csv"]));
    std::fs::remove_file(folder.path("stock.csv")).unwrap();
    folder.ok(&["run", "out/scenario.toml", "--out", "again"]);
    assert!(folder.read("again/quarters.csv") == folder.read("out/quarters.csv"));
}

#[test]
fn bad_input_does_not_even_make_the_folder() {
    let folder = with_plan();
    let faults: [&[&str]; 10] = [
        &["--set", "horizon=20"],
        &["--set", "horizon"],
        &["--threads", "0"],
        &["--threads", "100000"],
        &["--runs", "0"],
        &["--format", "pdf"],
        &["--trace", "nobody"],
        &["--trace-sample", "3", "--engine", "cohorts"],
        &["--save-portfolio", "stock.pdf"],
        &["--save-portfolio", "out/quarters.csv"],
    ];
    for fault in faults {
        folder.refused(&run_with(fault));
        assert!(!folder.path("out").exists(), "{fault:?}");
    }
    assert!(folder.refused(&["run", "plan.toml", "--out", "plan.toml/x"]).contains("not a folder"));
}

#[test]
fn runs_aimed_at_one_folder_leave_one_whole_result() {
    let folder = with_plan();
    let variants = [
        ("horizon=30 years", "csv"),
        ("horizon=31 years", "parquet"),
        ("horizon=32 years", "csv,parquet"),
    ];
    let commands =
        variants.map(|(horizon, format)| run_with(&["--set", horizon, "--format", format]));
    let alone = commands.clone().map(|command| {
        folder.ok(&command);
        repeatable(&folder.path("out"))
    });
    let together = commands.map(|command| folder.command(&command).stdout(Stdio::null()).spawn());
    for child in together {
        assert!(child.unwrap().wait().unwrap().success());
    }
    assert!(alone.contains(&repeatable(&folder.path("out"))));
}
