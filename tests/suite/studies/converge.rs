//! `converge`.

use crate::common::{Folder, column};

#[test]
fn where_chance_rules_the_slope_is_a_half_and_the_population_named_gives_the_accuracy() {
    let folder = Folder::new();
    let summary =
        folder.json(&["converge", "default", "--sizes=20,80,320", "--runs=16", "--accuracy=1.2%"]);
    let [low, high] = [0, 1].map(|end| summary["slope_interval"][end].as_f64().unwrap());
    assert!(low < -0.5 && -0.5 < high && high - low < 0.3, "{low} {high}");
    assert_eq!(summary["regime"], "chance");

    let sizes =
        format!("--sizes=1,{}", summary["needed"]["contracts_per_quarter"].as_f64().unwrap());
    folder.ok(&["converge", "default", &sizes, "--runs=16", "--seed=2", "--out=check"]);
    let table = folder.parquet("check/converge.parquet");
    // The fitted line is about as uncertain as the check.
    let allowed = 3.0 * 2_f64.sqrt() * column(&table, "error_se")[1];
    assert!((column(&table, "error")[1] - 0.012).abs() < allowed);
}

#[test]
fn without_chance_it_says_what_the_error_is() {
    let folder = Folder::new();
    for (example, regime) in [("vogt-linear", "rounding"), ("laux-collective", "exact")] {
        let summary = folder.json(&["converge", example, "--sizes=10,50,200", "--runs=2"]);
        assert_eq!(summary["regime"], regime);
    }
}

#[test]
fn what_cannot_converge_is_refused() {
    let folder = Folder::new();
    assert!(
        folder.refused(&["converge", "default", "--sizes=5,5"]).contains("two different sizes")
    );
    assert!(folder.refused(&["converge", "default", "--accuracy=5"]).contains("0.1%"));
    assert!(
        folder.refused(&["converge", "default", "--engine=cohorts"]).contains("no population size")
    );
    let stuck = [
        "converge",
        "laux-stress",
        "--set=groups.savers.save_until=10%",
        "--set=tariffs.classic.deposit_rate=0%",
    ];
    assert!(folder.refused(&stuck).contains("no steady state"));
}
