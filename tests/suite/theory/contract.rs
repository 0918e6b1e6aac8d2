//! What `contract` says about contracts that are not the textbook's.

use super::{arguments, assert_mentions, number};
use crate::common::{Folder, assert_close, column};

/// Standard output and standard error.
fn said(changes: &[&str], options: &[&str]) -> (String, String) {
    let output =
        Folder::new().run(&[&arguments("contract", "laux-contract", changes), options].concat());
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success() && !stdout.contains("NaN"), "{stdout}{stderr}");
    (stdout, stderr)
}

fn figures(changes: &[&str], options: &[&str]) -> serde_json::Value {
    let (json, _) = said(changes, &[options, &["--json"]].concat());
    serde_json::from_str::<serde_json::Value>(&json).unwrap()["savers"].take()
}

#[test]
fn an_isklv_below_the_legal_minimum_is_warned_of() {
    assert_eq!(said(&[], &[]).1, "");
    let quick = ["tariffs.classic.min_valuation=1", "groups.savers.saving=10%/quarter"];
    assert_mentions(&said(&quick, &["--json"]).1, "below the legal minimum of 0.400");
}

#[test]
fn a_saver_who_never_becomes_eligible_has_nulls_and_the_cause() {
    let stuck = [
        "tariffs.classic.deposit_rate=0%",
        "groups.savers.save_until=30%",
        "groups.savers.cancel_after=10 years",
    ];
    let found = figures(&stuck, &["--ledger"]);
    assert!(found["saving_time"].is_null() && found["individual_sklv"].is_null());
    assert_eq!(found["payments_end"], 20);
    assert_eq!(found["ledger"][40]["event"], "cancelled");
    assert_mentions(&said(&stuck, &[]).0, "does not reach `min_balance`");
}

#[test]
fn a_saver_of_the_whole_sum_borrows_nothing() {
    let found =
        figures(&["groups.savers.initial_deposit=100%"], &["--ledger", "--loan-multiples", "2"]);
    assert_eq!((number(&found["payments_end"]), number(&found["loan"])), (0.0, 0.0));
    assert!(found["loan_term"].is_null() && found["effective_rate"].is_null());
    assert_mentions(&found["notes"].to_string(), "nothing is left to lend");
}

#[test]
fn a_closing_fee_takes_the_first_payments() {
    let found = figures(&["tariffs.classic.closing_fee=3%"], &["--ledger"]);
    assert_eq!((&found["payments_end"], &found["saving_time"]), (&28.into(), &34.into()));
    assert_close(number(&found["balance"]), 0.4279968, 1e-7);
    assert_close(number(&found["ledger"][2]["closing_fee"]), 0.015, 1e-14);
}

#[test]
fn a_distribution_is_taken_at_its_mean_and_that_is_said() {
    let spread = r#"groups.savers.saving={ distribution = "uniform", min = "1%/quarter", max = "2%/quarter" }"#;
    let found = figures(&[spread], &[]);
    assert_close(number(&found["balance"]), 0.4279968, 1e-7);
    assert_mentions(&found["notes"].to_string(), "pays the mean");
}

#[test]
fn without_interest_the_figures_are_plain_sums() {
    let found = figures(&["tariffs.classic.deposit_rate=0%", "tariffs.classic.loan_rate=0%"], &[]);
    // 27 payments make 0.405 and a balance sum of 5.265; five more quarters add 0.405 each.
    assert_close(number(&found["saver_performance"]), 7.29, 1e-14);
    let term = 0.595 / 0.018;
    assert_close(number(&found["loan_term"]), term, 1e-14);
    assert_close(number(&found["society_performance"]), 0.018 * term * (term + 1.0) / 2.0, 1e-14);
    assert_eq!(number(&found["effective_rate"]), 0.0);
}

#[test]
fn the_monthly_ledger_has_a_line_a_month_and_the_text_shows_months() {
    let found = figures(&[], &["--monthly", "--ledger"]);
    let last = found["ledger"].as_array().unwrap().last().unwrap();
    assert_eq!(number(&last["month"]), 96.0 + number(&found["loan_term_months"]).ceil());
    assert_eq!(number(&last["debt"]), 0.0);
    assert_mentions(&said(&[], &["--monthly"]).0, "loan term (months)");
}

#[test]
fn a_multiple_without_a_root_names_the_cause_and_a_bad_one_is_refused() {
    let found = figures(&[], &["--loan-multiples", "1,30"]);
    assert_close(number(&found["loan_multiples"][0]["exact"]["instalment"]), 0.018, 1e-13);
    assert!(found["loan_multiples"][1]["exact"].is_null());
    assert_mentions(&found["notes"].to_string(), "even if one instalment repays it");
    for bad in ["0", "-1", "NaN", "inf"] {
        let message =
            Folder::new().refused(&["contract", "laux-contract", "--loan-multiples", bad]);
        assert_mentions(&message, "above zero");
    }
}

#[test]
fn a_loan_that_never_ends_is_named() {
    let args = arguments("contract", "laux-contract", &["tariffs.classic.repayment=0.5%/quarter"]);
    assert_mentions(&Folder::new().refused(&args), "never");
}

#[test]
fn a_traced_contract_lives_the_ledger() {
    let unlimited = "allocation.limit=none";
    let further = [
        unlimited,
        "tariffs.classic.closing_fee=1.6%",
        "tariffs.classic.loan_fee=2%",
        "groups.savers.initial_deposit=1%",
        "groups.savers.repayment_factor=1.2",
    ];
    for changes in [&[unlimited][..], &further] {
        let folder = Folder::new();
        let options = ["--set", "horizon=20 years", "--trace", "savers/1/1", "--out", "out"];
        folder.ok(&[&arguments("run", "laux-contract", changes), &options[..]].concat());
        let trace = folder.parquet("out/trace.parquet");
        let ledger = figures(changes, &["--ledger"])["ledger"].take();
        assert_eq!(trace.height(), ledger.as_array().unwrap().len());
        for (name, unit) in [("balance", 30_000.0), ("valuation", 1.0), ("debt", 30_000.0)] {
            for (age, traced) in column(&trace, name).into_iter().enumerate() {
                let traced = traced / unit;
                assert!((traced - number(&ledger[age][name])).abs() < 1e-12, "{name} at age {age}");
            }
        }
    }
}

#[test]
fn files_are_written_only_where_a_folder_is_named() {
    let folder = Folder::new();
    folder.ok(&["contract", "laux-contract", "--ledger"]);
    assert!(!folder.path("output").exists());
    folder.ok(&["contract", "laux-contract", "--ledger", "--out", "out"]);
    assert_eq!(column(&folder.parquet("out/contract.parquet"), "saving_time"), [32.0]);
    assert_close(
        column(&folder.parquet("out/ledger.parquet"), "debt").iter().sum(),
        12.668107,
        1e-7,
    );
}
