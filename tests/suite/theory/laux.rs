//! Tasks 1 to 3 of Laux's exam report of October 2001. Task 4 is tested beside its formulas.
//!
//! He rounds his intermediate results, so his printed values hold to about 1e-3. The values with
//! more digits were recomputed from his formulas in double precision.

use serde_json::Value;

use super::{arguments, assert_prints, case, number, steady_of};
use crate::common::{Folder, assert_close};

const PRINTED: f64 = 1e-3;

fn contract(changes: &[&str], options: &[&str]) -> Value {
    let args = [&arguments("contract", "laux-contract", changes), options].concat();
    Folder::new().json(&args)["savers"].take()
}

#[test]
fn task_1_by_the_formulas() {
    let found = contract(&[], &[]);
    assert_eq!((&found["payments_end"], &found["saving_time"]), (&26.into(), &32.into()));
    for (name, printed, exact) in [
        ("balance", 0.42800, "0.4279968"),
        ("loan", 0.57200, "0.5720032"),
        ("instalment", 0.018, "0.0180000"),
        ("loan_term", 40.13439, "40.134697"),
        ("valuation", 7.600, "7.5993656"),
        ("saver_performance", 7.600, "7.5993656"),
        ("society_performance", 12.667, "12.667063"),
        ("individual_sklv", 0.600, "0.599931"),
    ] {
        assert_close(number(&found[name]), printed, PRINTED);
        assert_prints(number(&found[name]), exact);
    }
}

#[test]
fn task_1_by_the_ledger() {
    let found = contract(&[], &["--ledger"]);
    let ledger = found["ledger"].as_array().unwrap();
    assert_eq!(ledger.len(), 1 + 32 + 41);
    assert_prints(number(&ledger[26]["balance"]), "0.41538");
    assert_eq!((number(&ledger[26]["payment"]), number(&ledger[27]["payment"])), (0.015, 0.0));
    assert_prints(number(&ledger[73]["payment"]), "0.0024369");
    assert_prints(ledger.iter().map(|entry| number(&entry["debt"])).sum(), "12.668107");
}

#[test]
fn task_2_by_the_formulas_and_exactly() {
    let steady = steady_of("laux-collective", &[]);
    for method in [&steady["laux"], &steady["exact"]] {
        let figure = |name: &str| number(&method[name]);
        assert_eq!(method["binding"], "tariff");
        assert_close(figure("waiting_time"), 30.0, 1e-14);
        assert_eq!(figure("loan_term"), 36.0);
        assert_prints(figure("deposits"), "6.4296468");
        assert_prints(figure("loans"), "5.1324837");
        for (name, percent) in [
            ("investment_ratio", "79.83"),
            ("allocation_ratio", "37.50"),
            ("saved_ratio", "21.43"),
            ("cancellation_ratio", "1.00"),
            ("waiver_ratio", "0.67"),
            ("refund_ratio", "13.74"),
            ("saving_intensity", "1.41"),
            ("repayment_intensity", "5.08"),
            ("collective_sklv", "125.274"),
        ] {
            assert_prints(100.0 * figure(name), percent);
        }
        assert_close(figure("individual_sklv"), 0.6663, PRINTED);
        assert_close(figure("collective_sklv"), 1.2526, PRINTED);
        let inflow =
            figure("savings_paid") + figure("deposit_interest") + figure("principal_repaid");
        assert_close(inflow, 0.715628, 1e-5);
    }
    let contracts = Folder::new().json(&["contract", &case("laux-collective")]);
    assert_prints(number(&contracts["borrowers"]["instalment"]), "0.017679");
}

#[test]
fn task_3_exactly_and_by_the_straight_line() {
    let tariff = [
        "tariffs.classic.loan_rate=5%",
        "tariffs.classic.loan_claim=50%",
        "tariffs.classic.loan_fee=2%",
        "tariffs.classic.repayment=6‰/month",
    ];
    let found = contract(&tariff, &["--monthly", "--loan-multiples", "1.2,1.5,2"]);
    assert_prints(number(&found["loan_term_months"]), "105.14977");
    assert_prints(number(&found["society_performance_months"]), "29.015667");
    assert_close(number(&found["loan_term_months"]), 105.148, PRINTED);
    assert_close(number(&found["society_performance_months"]), 29.0129, PRINTED);
    assert_close(number(&found["loan_term"]), 105.14977 / 3.0, 1e-7);
    assert_close(number(&found["instalment"]), 0.018, 1e-14);

    let expected = [
        [("0.00828905", "88.4176"), ("0.00835112", "87.6248")],
        [("0.01241848", "71.3371"), ("0.01260679", "70.0998")],
        [("0.02117334", "53.8837"), ("0.02164365", "52.5749")],
    ];
    for (index, methods) in expected.into_iter().enumerate() {
        let multiple = &found["loan_multiples"][index];
        for (method, (instalment, months)) in ["exact", "straight_line"].into_iter().zip(methods) {
            assert_prints(number(&multiple[method]["monthly_instalment"]), instalment);
            assert_prints(number(&multiple[method]["loan_term_months"]), months);
        }
        assert_prints(number(&multiple["exact"]["society_performance_months"]), "29.015667");
    }
}

/// His (3.27) prints 52.8679 months, but his result in (3.28) follows from 52.968, and only with
/// the divisor 0.0041667 in place of the printed 0.041667.
#[test]
fn the_misprints_of_task_3() {
    for (claim, instalment, months, performance) in
        [("75%", "1.25%", 70.7970, 28.7909), ("100%", "2.15%", 52.968, 28.5141)]
    {
        let claim = format!("tariffs.classic.loan_claim={claim}");
        let repayment = format!("tariffs.classic.repayment={instalment}/month");
        let tariff =
            ["tariffs.classic.loan_rate=5%", "tariffs.classic.loan_fee=2%", &claim, &repayment];
        let found = contract(&tariff, &["--monthly"]);
        assert_close(number(&found["loan_term_months"]), months, 1e-4);
        assert_close(number(&found["society_performance_months"]), performance, PRINTED);
    }
}

/// Stiftung Warentest's examples: 30,000, which is 60 % of a sum of 50,000, at 300 a month.
#[test]
fn effective_rates() {
    for (rate, fee, percent) in [("4.25%", "0%", "4.33"), ("4.5%", "2%", "5.01")] {
        let rate = format!("tariffs.classic.loan_rate={rate}");
        let fee = format!("tariffs.classic.loan_fee={fee}");
        let tariff =
            ["tariffs.classic.loan_claim=60%", "tariffs.classic.repayment=6‰/month", &rate, &fee];
        assert_prints(
            100.0 * number(&contract(&tariff, &["--monthly"])["effective_rate"]),
            percent,
        );
    }
    assert_close(number(&contract(&[], &[])["effective_rate"]), 1.011875_f64.powi(4) - 1.0, 1e-13);
}
