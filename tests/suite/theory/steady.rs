//! What `steady` says and writes.

use super::{arguments, assert_mentions, assert_prints, case, number, steady_of};
use crate::common::{Folder, assert_close};

#[test]
fn the_gap_to_vogt_is_called_the_step_and_the_root_is_charted() {
    let folder = Folder::new();
    let text = folder.ok(&["steady", &case("vogt-linear"), "--out", "out"]);
    assert_mentions(&text, "The pool binds");
    assert_mentions(
        &text,
        "The 1.93 % between the quarterly wait (8.19 years) and Vogt's continuous one (8.03 years) is the step, not an error",
    );
    let chart = folder.read("out/charts/balance.svg");
    roxmltree::Document::parse(&chart).unwrap();
    assert_mentions(&chart, "root: 32.13 quarters");
    assert_eq!(folder.parquet("out/steady.parquet").height(), 3);
}

/// Without interest `GS = s·E + A·s·(s − 1)/2` and `DS = D·(D/B + 1)/2`, with `D = 1 − E − s·A`.
/// For this contract they meet where `s² + 220·s − 8280 = 0`.
#[test]
fn lauxs_wait_without_interest_solves_a_quadratic() {
    let laux = &steady_of("vogt-linear", &[])["laux"];
    let wait = ((220.0_f64.powi(2) + 4.0 * 8280.0).sqrt() - 220.0) / 2.0;
    assert_close(number(&laux["waiting_time"]), wait, 1e-13);
    assert_eq!(laux["binding"], "pool");
}

#[test]
fn lauxs_wait_is_smooth_through_the_singular_growth_rates_and_near_the_exact_one() {
    for rate in [0.0, 0.0075, 0.0125] {
        let waits = [-1e-11, 0.0, 1e-11].map(|distance: f64| {
            let yearly = 100.0 * ((1.0 + rate + distance).powi(4) - 1.0);
            let steady = steady_of(
                "halved-new-business",
                &[&format!("new_business.growth={yearly:.14}%/year")],
            );
            ["laux", "exact"].map(|method| number(&steady[method]["waiting_time"]))
        });
        assert_close(waits[1][0], waits[1][1], 1e-3);
        assert!(waits[0][0] > waits[1][0] && waits[1][0] > waits[2][0], "{waits:?}");
        assert_close(waits[0][0] + waits[2][0], 2.0 * waits[1][0], 1e-13);
    }
}

#[test]
fn a_method_that_does_not_apply_is_null_with_its_reason() {
    for (scenario, change, method, reason) in [
        ("mixed-growing", "seed=1", "laux", "`cancel_rate`"),
        ("laux-collective", "seed=1", "vogt", "several groups"),
        ("laux-collective", "allocation.reserve=30%", "laux", "the pool binds"),
        ("vogt-linear", "new_business.growth=2%/year", "vogt", "`growth`"),
        ("vogt-linear", "tariffs.linear.loan_fee=1%", "vogt", "`loan_fee`"),
        ("vogt-linear", "tariffs.linear.min_balance=50%", "vogt", "minimum"),
        ("vogt-linear", "groups.savers.save_until=30%", "vogt", "`save_until`"),
        ("vogt-linear", "groups.savers.cancel_after=30 quarters", "laux", "`cancel_after`"),
        ("vogt-linear", "allocation.outside_funds=100%", "vogt", "nobody waits"),
    ] {
        let steady = steady_of(scenario, &[change]);
        assert!(steady[method].is_null() && steady["exact"].is_object(), "{change}");
        assert_mentions(steady["reasons"][method].as_str().unwrap(), reason);
    }
}

#[test]
fn the_exact_state_has_its_groups() {
    let groups = &steady_of("laux-collective", &[])["exact"]["groups"];
    for (group, share, deposits) in
        [("borrowers", 0.5, "6.8400"), ("waivers", 0.2, "10.944"), ("cancellers", 0.3, "2.7360")]
    {
        assert_prints(number(&groups[group]["deposits"]) / share, deposits);
    }
}

#[test]
fn no_steady_state_is_a_result_with_its_cause() {
    let stuck = ["tariffs.linear.min_balance=50%", "groups.savers.save_until=30%"];
    let steady = steady_of("vogt-linear", &stuck);
    assert!(["exact", "laux", "vogt"].iter().all(|method| steady[method].is_null()));
    let text = Folder::new().ok(&arguments("steady", &case("vogt-linear"), &stuck));
    assert_mentions(
        &text,
        "There is no steady state: savers of group \"savers\" never become eligible",
    );
}

#[test]
fn an_equation_without_a_root_is_named() {
    let steady = steady_of(
        "vogt-linear",
        &["groups.savers.saving=0%/year", "groups.savers.initial_deposit=0.1%"],
    );
    for method in ["laux", "vogt"] {
        assert_mentions(steady["reasons"][method].as_str().unwrap(), "no root");
    }
}

#[test]
fn shocks_are_left_out_and_that_is_said() {
    let steady = steady_of("halved-new-business", &[]);
    assert_close(number(&steady["exact"]["waiting_time"]), 26.0327576712, 1e-10);
    assert_mentions(&steady["notes"].to_string(), "without the scenario's shocks");
}

#[test]
fn the_result_of_a_run_in_the_same_folder_stays() {
    let folder = Folder::new();
    folder.ok(&["run", "vogt-linear", "--engine", "cohorts", "--out", "out"]);
    let files = || {
        ["out/summary.json", "out/quarters.csv", "out/charts/gap.svg"].map(|name| folder.read(name))
    };
    let before = files();
    folder.ok(&["steady", "vogt-linear", "--out", "out"]);
    assert!(files() == before && folder.path("out/charts/balance.svg").exists());
}
