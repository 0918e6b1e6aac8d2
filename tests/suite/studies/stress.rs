//! `stress`.

use bauspar::{Engine, Scenario, Study};
use serde_json::Value;

use super::{highest, path, small};
use crate::common::{Folder, assert_close, column, project};

pub(super) fn summary(scenario: &Scenario, engine: Engine, runs: u32) -> Value {
    Study::stress(scenario, engine, runs).unwrap().run().unwrap().summary()
}

pub(super) fn case<'a>(summary: &'a Value, name: &str) -> &'a Value {
    summary["cases"].as_array().unwrap().iter().find(|case| case["case"] == name).unwrap()
}

pub(super) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_halving_has_the_peak_and_recovery_of_the_reference_path() {
    let mut reference =
        csv::Reader::from_path(project("tests/cases/halved-new-business.quarters.csv")).unwrap();
    let place =
        reference.headers().unwrap().iter().position(|name| name == "waiting_time").unwrap();
    let waits: Vec<f64> =
        reference.records().map(|row| row.unwrap()[place].parse().unwrap()).collect();
    let peak = waits.iter().position(|&wait| wait == highest(&waits)).unwrap();
    let last_above = waits.iter().rposition(|&wait| wait > 1.01 * waits[0]).unwrap() + 1;

    let as_case = [
        ("shocks", ""),
        ("stress.half.1.from", "9"),
        ("stress.half.1.new_business_factor", "0.5"),
        ("limits.waiting_time.max", "28"),
    ];
    let scenario =
        Scenario::load(project("tests/cases/halved-new-business.toml"), &as_case).unwrap();
    let summary = summary(&scenario, Engine::Cohorts, 1);
    let half = case(&summary, "half");
    assert_close(number(&half["longest_wait"]), waits[peak], 1e-8);
    assert_close(number(&half["extra_wait"]), waits[peak] - waits[0], 1e-7);
    assert_eq!(half["longest_wait_quarter"], peak + 1);
    assert_eq!(half["time_to_recover"], last_above + 1 - 9);
    assert_eq!(half["first_breach"], waits.iter().position(|&wait| wait > 28.0).unwrap() + 1);
    assert_eq!(case(&summary, "base")["first_breach"], Value::Null);
}

#[test]
fn the_outside_funds_keep_the_waits_at_the_base_level_and_a_little_less_does_not() {
    for start in ["steady", "empty"] {
        let base =
            Scenario::load("laux-stress", &[("start", start), ("stress.fall-25.1.from", "61")])
                .unwrap();
        let share = number(&case(&summary(&base, Engine::Cohorts, 1), "fall-25")["outside_funds"]);
        let shocked = base.with("shocks.1", "{ from = 61, new_business_factor = 0.75 }").unwrap();
        let level = column(&path(&base), "waiting_time");
        let keeps = |share: f64| {
            let waits = column(
                &path(&shocked.with("allocation.outside_funds", share).unwrap()),
                "waiting_time",
            );
            (60..200).all(|quarter| waits[quarter] <= 1.01 * level[quarter])
        };
        assert!(keeps(share) && !keeps(share - 0.001), "{start}: {share}");
    }
}

#[test]
fn pairing_narrows_the_interval_of_the_difference_in_mean_wait() {
    let scenario = small(&[
        ("new_business.noise", "{ sd = 20%, persistence = 0.8 }"),
        ("stress.fall.1", "{ from = 5, new_business_factor = 0.8 }"),
    ]);
    let result = Study::stress(&scenario, Engine::Agents, 16).unwrap().run().unwrap();
    let runs = result.table("runs").unwrap();
    let [waits, sums] = ["waiting_time", "allocated_sum"].map(|name| column(&runs, name));
    let mean_wait = |(waits, sums): (&[f64], &[f64])| {
        waits.iter().zip(sums).map(|(wait, sum)| wait * sum).sum::<f64>() / sums.iter().sum::<f64>()
    };
    let means: Vec<f64> = waits.chunks(80).zip(sums.chunks(80)).map(mean_wait).collect();
    let se = |shift: usize| {
        let differences: Vec<f64> =
            (0..16).map(|k| means[16 + k] - means[(k + shift) % 16]).collect();
        let mean = differences.iter().sum::<f64>() / 16.0;
        (differences.iter().map(|d| (d - mean).powi(2)).sum::<f64>() / 15.0 / 16.0).sqrt()
    };
    let found = &result.summary()["differences"][1];
    assert_close(number(&found["se"]), se(0), 1e-9);
    // Student's quantile for 15 degrees of freedom.
    assert_close(number(&found["high"]) - number(&found["difference"]), 2.131_45 * se(0), 1e-5);
    // Against another run of the base case, the draws are not shared.
    assert!(se(0) < 0.6 * se(1) && se(0) < 0.6 * number(&found["unpaired_se"]), "{found}");
}

#[test]
fn a_case_that_changes_nothing_equals_the_base_case() {
    let scenario = small(&[("stress.same.1", "{ from = 5, new_business_factor = 1 }")]);
    let result = Study::stress(&scenario, Engine::Agents, 3).unwrap().run().unwrap();
    let table = result.table("stress").unwrap().drop("case").unwrap();
    assert!(table.head(Some(80)).equals_missing(&table.tail(Some(80))));
    assert_eq!(result.summary()["worst_case"], Value::Null);
}

#[test]
fn the_built_in_cases_fit_the_scenario_and_any_horizon() {
    let growing = summary(&small(&[("new_business.growth", "4%/year")]), Engine::Cohorts, 1);
    assert_eq!(growing["cases"].as_array().unwrap().len(), 9);
    assert_eq!(case(&growing, "closure")["recovery"], "runs_off");
    assert!(
        number(&case(&growing, "fall-50")["extra_wait"])
            > number(&case(&growing, "fall-25")["extra_wait"])
    );

    for horizon in ["1 quarter", "2 quarters", "7 quarters"] {
        let scenario = Scenario::load("vogt-linear", &[("horizon", horizon)]).unwrap();
        let result = Study::stress(&scenario, Engine::Cohorts, 1).unwrap().run().unwrap();
        let left_out = &result.summary()["left_out"];
        assert_eq!(
            [0, 1, 2].map(|k| &left_out[k]["case"]),
            ["growth-stops", "cancellation-wave", "waivers-borrow"]
        );
        assert!(result.to_html().unwrap().contains("no growth to stop"));
    }
}

#[test]
fn a_stall_that_lasts_to_the_horizon_is_not_hidden_by_its_nulls() {
    let scenario = small(&[
        ("horizon", "3 years"),
        ("stress.flight.1", "{ from = 5, cancel_factor = 100, new_business_factor = 0.1 }"),
    ]);
    let summary = summary(&scenario, Engine::Cohorts, 1);
    let flight = case(&summary, "flight");
    assert_eq!(summary["worst_case"], "flight");
    assert_eq!(flight["stalled_quarters"], 8.0);
    assert_close(number(&flight["extra_wait"]), 8.0, 1e-6);
    assert!(number(&flight["funding_gap"]) > 0.0);
    assert_eq!(flight["recovery"], "not_within_horizon");
}

#[test]
fn a_case_that_fails_is_reported_and_the_others_stand() {
    let folder = Folder::new();
    let endless = [
        "--set=groups.waivers.repayment_factor=0.1",
        "--set=start=steady",
        "--set=horizon=10 years",
    ];
    let summary = folder
        .json(&[&["stress", "default", "--engine=cohorts", "--out=out"], &endless[..]].concat());
    assert!(case(&summary, "waivers-borrow")["error"].as_str().unwrap().contains("never clears"));
    assert_eq!(folder.parquet("out/stress.parquet").height(), 7 * 40);
    assert!(folder.read("out/report.html").contains("could not be run"));
}
