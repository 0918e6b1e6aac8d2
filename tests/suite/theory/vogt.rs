//! Vogt's continuous model: values computed from his formulas, and his remarks.

use std::f64::consts::{LN_2, TAU};

use serde_json::Value;

use super::{assert_prints, case, number, solved, steady_of, vogt_scenario};
use crate::common::{Folder, assert_close, column};

/// His yearly `a`, `b`, `c`, `δ1` and `δ2`.
pub(super) const ROWS: [[f64; 5]; 5] = [
    [0.1, 0.04, 0.08, 0.0, 0.0],
    [0.0, 0.10, 0.05, 0.0, 0.0],
    [0.2, 0.06, 0.06, 0.0, 0.0],
    [0.1, 0.05, 0.07, 0.02, 0.04],
    [0.1, 0.05, 0.07, 0.03, 0.03],
];

fn continuous(row: [f64; 5]) -> Value {
    solved(&vogt_scenario(row, 1))["vogt"].take()
}

fn years(quarters: &Value) -> f64 {
    number(quarters) / 4.0
}

#[test]
fn waits_and_loan_terms() {
    let expected = [
        ("8.031676", "7.234162"),
        ("5.857864", "8.284271"),
        ("5.333333", "8.000000"),
        ("7.253592", "8.293709"),
        ("6.890938", "7.935044"),
    ];
    for (row, (wait, term)) in ROWS.into_iter().zip(expected) {
        let vogt = continuous(row);
        assert_prints(years(&vogt["waiting_time"]), wait);
        assert_prints(years(&vogt["loan_term"]), term);
        assert_close(number(&vogt["deposits"]), number(&vogt["loans"]), 1e-13);
    }
}

#[test]
fn rightmost_roots() {
    for (row, real, imaginary) in
        [(0, "0.29292", None), (1, "0.29382", Some("0.51551")), (3, "0.47143", Some("0.46951"))]
    {
        let vogt = continuous(ROWS[row]);
        assert_prints(LN_2 / years(&vogt["half_life"]), real);
        match imaginary {
            Some(imaginary) => assert_prints(TAU / years(&vogt["period"]), imaginary),
            None => assert!(vogt["period"].is_null()),
        }
    }
    assert!(continuous(ROWS[2])["half_life"].is_null());
}

#[test]
fn outside_funds_shorten_the_wait() {
    for (row, wait) in [(3, "6.813010"), (4, "6.471694")] {
        let scenario = vogt_scenario(ROWS[row], 1).with("allocation.outside_funds", "20%").unwrap();
        assert_prints(years(&solved(&scenario)["vogt"]["waiting_time"]), wait);
    }
}

#[test]
fn the_wait_five_years_after_the_opening() {
    let folder = Folder::new();
    folder.ok(&["steady", &case("vogt-linear"), "--out", "out"]);
    let waits = column(&folder.parquet("out/continuous-wait.parquet"), "waiting_time");
    assert_close(waits[19] / 4.0, 3.911424, 2e-7);
    assert_close(waits[239] / 4.0, 8.031676, 2e-7);
}

#[test]
fn the_quarterly_wait_nears_the_continuous_one_with_the_step() {
    for (steps, wait) in [(1, "8.190141"), (4, "8.071272")] {
        let steady = solved(&vogt_scenario(ROWS[0], steps));
        assert_prints(years(&steady["exact"]["waiting_time"]) / f64::from(steps), wait);
    }
}

/// His (43) and the remark after it, in his model and by quarters.
#[test]
fn with_equal_rates_the_saver_pays_exactly_the_sum_and_higher_rates_shorten_the_wait() {
    let states = [0.0, 0.01, 0.03, 0.05]
        .map(|rate| solved(&vogt_scenario([0.1, 0.05, 0.07, rate, rate], 1)));
    for method in ["vogt", "laux", "exact"] {
        for state in &states {
            let paid = ["savings_paid", "principal_repaid", "loan_interest"]
                .map(|flow| number(&state[method][flow]));
            assert_close(paid.iter().sum(), 1.0, 1e-12);
        }
        assert!(
            states
                .iter()
                .map(|state| number(&state[method]["waiting_time"]))
                .is_sorted_by(|a, b| a > b)
        );
    }
}

/// His § 11.
#[test]
fn more_cancellations_shorten_the_wait() {
    let waits = ["0%", "2%", "5%", "10%"].map(|rate| {
        let steady = steady_of("vogt-linear", &[&format!("groups.savers.cancel_rate={rate}/year")]);
        number(&steady["exact"]["waiting_time"])
    });
    assert!(waits.is_sorted_by(|a, b| a > b), "{waits:?}");
}
