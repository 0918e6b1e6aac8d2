//! The way to the steady state: the noise-free path against the theory.

use bauspar::{Engine, Stage};

use super::vogt::ROWS;
use super::{assert_prints, number, solved, steady_of, vogt_scenario};
use crate::common::{Folder, assert_close, column};

#[test]
fn the_measured_decay_and_period_near_the_predicted_ones_as_the_step_shrinks() {
    for row in [0, 1, 3] {
        let [coarse, fine] =
            [1, 8].map(|steps| solved(&vogt_scenario(ROWS[row], steps))["approach"].take());
        assert_eq!(fine["measured"]["period"].is_null(), row == 0);
        for figure in
            ["half_life", "period"].into_iter().filter(|&f| !fine["predicted"][f].is_null())
        {
            let [coarse, fine] = [&coarse, &fine].map(|approach| {
                (number(&approach["measured"][figure]) / number(&approach["predicted"][figure])
                    - 1.0)
                    .abs()
            });
            assert!(coarse < 0.04 && fine < coarse / 4.0, "row {row}, {figure}: {coarse}, {fine}");
        }
    }
}

#[test]
fn at_a_quarter_of_the_step_the_decay_is_the_published_one() {
    let steady = solved(&vogt_scenario(ROWS[0], 4));
    assert_prints(16.0 * number(&steady["approach"]["measured"]["rate"]), "0.294");
}

/// A contract served at age 32 instead of 33 adds `c − b = 1 %` to the pool in each of the 29
/// quarters of its loan, so by quarters the rate solves `1 = 0.01·Σ e^(rate·y)`.
#[test]
fn the_measured_decay_solves_the_quarterly_models_own_equation() {
    let rate = number(&steady_of("vogt-linear", &[])["approach"]["measured"]["rate"]);
    assert_close((1..=29).map(|y| 0.01 * (rate * f64::from(y)).exp()).sum(), 1.0, 1e-4);
}

#[test]
fn where_the_tariff_binds_the_last_savers_to_leave_set_the_decay() {
    assert!(steady_of("laux-collective", &[])["approach"]["measured"].is_null());
    let lingering = [
        "tariffs.classic.deposit_rate=0%",
        "groups.waivers.save_until=50%",
        "groups.waivers.defer_share=50%",
        "groups.waivers.call_rate=50%/year",
    ];
    let steady = steady_of("laux-collective", &lingering);
    assert_eq!(steady["exact"]["binding"], "tariff");
    assert_close(number(&steady["approach"]["measured"]["half_life"]), 4.0, 1e-3);
}

#[test]
fn with_b_equal_c_there_is_no_critical_stage() {
    let scenario = vogt_scenario(ROWS[2], 1);
    let stages = bauspar::run(&scenario, Engine::Cohorts).unwrap().stages();
    let stages: Vec<Stage> = stages.iter().map(|span| span.stage).collect();
    assert_eq!(stages, [Stage::Development, Stage::Steady]);
    let approach = &solved(&scenario)["approach"];
    assert!(approach["predicted"].is_null() && approach["measured"].is_null());
}

/// The two share no code. The engine's error is proportional to its step, so twice the wait at one
/// step less the wait at twice that step is free of it.
#[test]
fn the_cohort_path_extrapolated_to_no_step_is_the_solution_of_equation_24() {
    for row in [ROWS[1], ROWS[3]] {
        let folder = Folder::new();
        folder.write("vogt.toml", vogt_scenario(row, 1).to_toml()).ok(&[
            "steady",
            "vogt.toml",
            "--out",
            "out",
        ]);
        let continuous = column(&folder.parquet("out/continuous-wait.parquet"), "waiting_time");
        // The savers of a constant new business are as many quarters of it as the wait is long.
        let [coarse, fine] = [4, 8].map(|steps| {
            let quarters = bauspar::run(&vogt_scenario(row, steps), Engine::Cohorts)
                .unwrap()
                .quarters()
                .unwrap();
            let savers = column(&quarters, "savers")
                .into_iter()
                .skip(steps as usize - 1)
                .step_by(steps as usize);
            savers.map(|savers| savers / 1000.0 / f64::from(steps)).collect::<Vec<_>>()
        });
        for (t, wait) in continuous.iter().enumerate() {
            let extrapolated = 2.0 * fine[t] - coarse[t];
            assert!(
                (extrapolated - wait).abs() < 5e-3,
                "quarter {}: {extrapolated}, {wait}",
                t + 1
            );
        }
    }
}

fn notes(name: &str, changes: &[(&str, &str)]) -> (serde_json::Value, String) {
    let scenario = bauspar::Scenario::load(name, changes).unwrap();
    let steady = serde_json::to_value(bauspar::steady(&scenario).unwrap()).unwrap();
    let notes = steady["notes"].to_string();
    (steady, notes)
}

#[test]
fn a_path_that_never_settles_is_called_unstable() {
    let deferral =
        [("groups.savers.defer_share", "80%"), ("groups.savers.call_rate", "50%/quarter")];
    assert!(notes("vogt-linear", &deferral).1.contains("comes no closer"));
    assert_eq!(notes("vogt-linear", &[]).1, "[]");
}

#[test]
fn savers_whose_mean_wait_is_infinite_have_no_steady_state() {
    let mut changes = vec![
        (
            "groups.savers.saving",
            r#"{ distribution = "uniform", min = "0%/year", max = "8%/year" }"#,
        ),
        ("tariffs.linear.min_balance", "40%"),
    ];
    assert!(notes("vogt-linear", &changes).0["exact"].is_null());
    // With any lower bound it is finite, but hangs on the slowest.
    changes.push(("groups.savers.saving.min", "0.001%/year"));
    assert!(notes("vogt-linear", &changes).1.contains("few slowest savers"));
}
