//! `solve`.

use bauspar::{Engine, Scenario};
use serde_json::Value;

use super::{highest, path};
use crate::common::{Folder, column};

const FACTOR: &str = "shocks.1.new_business_factor";

fn halved() -> Scenario {
    Scenario::load("halved-new-business", &[("horizon", "30 years")]).unwrap()
}

fn solved(vary: &str, until: &str) -> Value {
    bauspar::solve(&halved(), Engine::Cohorts, vary, until).unwrap().summary()
}

fn longest_wait(key: &str, value: impl std::fmt::Display) -> f64 {
    highest(&column(&path(&halved().with(key, value).unwrap()), "waiting_time"))
}

#[test]
fn the_value_found_meets_the_condition_and_its_neighbour_does_not() {
    let factor =
        solved(&format!("{FACTOR}=1..0"), "waiting_time > 8 years")["value"].as_f64().unwrap();
    assert!(longest_wait(FACTOR, factor) > 32.0 && longest_wait(FACTOR, factor + 1e-6) <= 32.0);
}

#[test]
fn of_two_crossings_the_one_nearest_from_is_found() {
    // A passing change shortens the wait either way: a boom while it lasts, a fall when it ends.
    let scenario = halved().with("shocks.1.until", 28).unwrap();
    let solve = |range: &str| {
        let vary = format!("{FACTOR}={range}");
        bauspar::solve(&scenario, Engine::Cohorts, &vary, "waiting_time < 24").unwrap().summary()
    };
    let [upwards, downwards] = ["1..4", "1..0"].map(solve);
    assert!(
        upwards["value"].as_f64() > Some(1.0) && downwards["outcome"] == "found",
        "{downwards}"
    );
    let across = solve("0..4");
    assert_eq!(
        [&across["outcome"], &across["value"]],
        [&Value::from("at_start"), &Value::from(0.0)]
    );
    assert!(across["not_met_again"].as_f64() > downwards["value"].as_f64());
}

#[test]
fn never_and_always_are_said_plainly() {
    for (until, outcome) in [("waiting_time > 99", "never"), ("waiting_time >= 1", "always")] {
        let summary = solved(&format!("{FACTOR}=1..0.5:5"), until);
        assert_eq!(summary["outcome"], outcome);
        assert!(summary["findings"][0].as_str().unwrap().contains(&format!("is {outcome} met")));
    }
}

#[test]
fn whole_keys_and_durations_give_the_first_whole_value() {
    for (key, range, unit) in [
        ("shocks.1.until", "1..120", ""),
        ("tariffs.classic.min_saving_time", "0..60 quarters", " quarters"),
    ] {
        let value = solved(&format!("{key}={range}:7"), "waiting_time > 30.5")["value"].as_f64();
        let meets = |&number: &u32| longest_wait(key, format!("{number}{unit}")) > 30.5;
        assert_eq!(value, (9..=120).find(meets).map(f64::from), "{key}");
    }
}

#[test]
fn a_bad_question_is_refused_with_its_cause() {
    let folder = Folder::new();
    for (vary, until, cause) in [
        ("seed=1..5", "waiting_tme > 40", "waiting_time"),
        ("seed=1..5", "waiting_time", "COLUMN > NUMBER"),
        ("seed=1..5", "waiting_time > 40%", "unit"),
        ("seed=1,5", "pool < 0", "no range"),
        ("sed=1..5", "pool < 0", "seed"),
    ] {
        let message = folder.refused(&["solve", "default", "--vary", vary, "--until", until]);
        assert!(message.contains(cause), "{message}");
    }
    assert!(!folder.path("output").exists());
}

fn searched(name: &str, changes: &[(&str, &str)], vary: &str, until: &str) -> bauspar::Solution {
    let scenario = bauspar::Scenario::load(name, changes).unwrap();
    bauspar::solve(&scenario, bauspar::Engine::Cohorts, vary, until).unwrap()
}

#[test]
fn a_half_life_turns_negative_at_the_critical_elasticity_and_is_long_before() {
    let changes = [
        ("horizon", "3 years"),
        ("new_business.wait_response", "{ elasticity = 0, memory = 2 years }"),
    ];
    let at = |until| {
        searched(
            "halved-new-business",
            &changes,
            "new_business.wait_response.elasticity=0..10:3",
            until,
        )
    };
    assert!((at("half_life < 0").value().unwrap() - 6.219124).abs() < 2e-5);
    // The scan steps from 5 to 10, where the half-life is negative: that counts as long.
    let long = at("half_life > 100 years");
    assert!((5.0..6.219).contains(&long.value().unwrap()) && long.summary()["quarter"].is_null());
    assert!((at("half_life > 64.32614").value().unwrap() - 4.0).abs() < 2e-5);
}

#[test]
fn a_path_that_has_not_settled_by_the_horizon_settles_late() {
    let vary = "convergence.tolerance=0.01%..1%:2";
    let late = searched("vogt-linear", &[("horizon", "30 years")], vary, "settles_from > 116");
    assert_eq!(late.summary()["outcome"], "at_start");
    assert!(late.findings()[1].contains("has not settled by the horizon"), "{:?}", late.findings());
}

#[test]
fn a_search_over_the_rate_crosses_zero_to_where_equity_is_gone() {
    let changes = [
        ("market.path", ""),
        ("market.rate", "5%"),
        ("horizon", "6 years"),
        ("society.equity", "3e9"),
    ];
    let solution = searched("rate-fall", &changes, "market.rate=5%..-25%:7", "lowest_equity < 0");
    let (rate, before) =
        (solution.value().unwrap(), solution.summary()["last_not_met"].as_f64().unwrap());
    assert!(rate < 0.0 && before - rate < 1e-4, "{rate}");
    let lowest = |rate: f64| {
        let scenario = bauspar::Scenario::load("rate-fall", &changes).unwrap();
        let run = bauspar::run(
            &scenario.with("market.rate", format!("{rate}%")).unwrap(),
            bauspar::Engine::Cohorts,
        );
        let books = run.unwrap().tables().unwrap().into_iter().find(|(name, _)| *name == "society");
        crate::common::column(&books.unwrap().1, "equity").into_iter().fold(f64::NAN, f64::min)
    };
    assert!(lowest(rate) < 0.0 && lowest(before) >= 0.0);
    assert_eq!(
        searched("rate-fall", &changes, "market.rate=5%..-25%:7", "equity < 0").value(),
        Some(rate)
    );
}

#[test]
fn a_figure_that_is_misspelt_or_needs_the_books_is_refused() {
    let scenario = bauspar::Scenario::load("vogt-linear", &[]).unwrap();
    for (until, cause) in [
        ("settles_form > 9", "did you mean `settles_from`?"),
        ("half_life > 9%", "does not fit `half_life`"),
        ("lowest_equity < 0", "[society]"),
    ] {
        let error =
            bauspar::solve(&scenario, bauspar::Engine::Cohorts, "seed=1..3", until).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn runs_too_short_to_show_a_figure_are_not_taken_for_a_no() {
    // This collective settles in quarter 115, and its wait does not pass the steady one by 900 %.
    let scenario = Scenario::load("vogt-linear", &[]).unwrap();
    let vary = "horizon=4..200 quarters:3";
    let findings =
        bauspar::solve(&scenario, Engine::Cohorts, vary, "overshoot > 900%").unwrap().findings();
    assert!(findings[0].contains("in any run that can tell"), "{findings:?}");
    assert!(findings[1].contains("first at 4 quarters"), "{findings:?}");
}

#[test]
fn a_run_that_has_overshot_already_fails_a_lower_bound_however_short_it_is() {
    let scenario = Scenario::load("default", &[]).unwrap();
    let waits = |horizon: u32| {
        let short = scenario.with("horizon", format!("{horizon} quarters")).unwrap();
        let run = bauspar::run(&short, Engine::Cohorts).unwrap();
        (
            crate::common::column(&run.quarters().unwrap(), "waiting_time"),
            run.transition().overshoot,
        )
    };
    // The quarter of the longest wait, which lies well above the steady one and has not turned yet.
    let all = waits(200).0;
    let peak = (0..200).fold(199, |best, k| if all[k] > all[best] { k } else { best });
    assert!(all[peak] > 1.01 * all[199] && waits(peak as u32 + 1).1.is_none());
    let vary = format!("horizon={}..{} quarters:2", peak + 1, peak + 2);
    let solved = bauspar::solve(&scenario, Engine::Cohorts, &vary, "overshoot < 0.5%").unwrap();
    let findings = solved.findings();
    assert!(findings[0].contains("is never met"), "{findings:?}");
    assert!(findings[1].contains("has passed the threshold by then"), "{findings:?}");
}

#[test]
fn an_overshoot_that_is_past_the_threshold_meets_it_before_it_has_turned() {
    let file = crate::common::project("tests/cases/wait-response.toml");
    let whole = Scenario::load(file, &[("start", "empty"), ("shocks", "")]).unwrap();
    let waits =
        column(&bauspar::run(&whole, Engine::Cohorts).unwrap().quarters().unwrap(), "waiting_time");
    let longest = waits.iter().copied().fold(0.0, f64::max);
    let peak = waits.iter().position(|&wait| wait == longest).unwrap() + 1;
    let until = format!("overshoot > {}%", 50.0 * (longest / waits[waits.len() - 1] - 1.0));
    let vary = format!("horizon={peak}..{} quarters:2", peak + 1);
    let summary = bauspar::solve(&whole, Engine::Cohorts, &vary, &until).unwrap().summary();
    assert_eq!(summary["outcome"], "always", "{summary}");
}
