//! The report for a board, of a stress test and of a run from a portfolio.

use bauspar::{ContractOptions, Engine, Language, Scenario, Study};

use super::stress::number;
use super::{highest, path};
use crate::common::{assert_close, column};

fn sample(overrides: &[(&str, &str)]) -> Scenario {
    Scenario::load("sample-society", overrides).unwrap()
}

/// The page's text between two marks.
fn between<'a>(page: &'a str, from: &str, to: &str) -> &'a str {
    page.split_once(from).unwrap().1.split_once(to).unwrap().0
}

const RUSH: &str = "{ from = \"2027\", waiver_factor = 0, new_business_factor = 0.3 }";

#[test]
fn the_answer_comes_first_and_the_method_last_in_both_languages() {
    let result = Study::stress(&sample(&[]), Engine::Cohorts, 1).unwrap().run().unwrap();
    let english = [
        "Pool and delay",
        "Limits",
        "Year by year",
        "Tariffs",
        "Earnings, Fonds and equity",
        "Method",
    ];
    let german = [
        "Zuteilungslage",
        "Grenzwerte",
        "Fortschreibung nach Jahren",
        "Tarife",
        "Ertragslage, Fonds und Eigenkapital",
        "Methode",
    ];
    for (language, headings) in [(Language::English, english), (Language::German, german)] {
        let page = result.to_html_in(language).unwrap();
        assert_eq!(between(&page, "class=\"findings\"", "</section>").matches("<p>").count(), 3);
        assert_eq!(between(&page, "class=\"headlines\"", "</dl>").matches("<dt>").count(), 4);
        assert!(
            headings.map(|heading| page.find(&format!(">{heading}</h2>")).unwrap()).is_sorted()
        );
        assert!(!page.contains("NaN") && !page.contains("--runs"));
    }
}

#[test]
fn the_grid_has_the_year_of_each_first_breach_and_marks_those_within_five_years() {
    let scenario = sample(&[("limits", "{}"), ("limits.new_contracts.min", "4000")]);
    let fall = |from: &str| format!("{{ from = \"{from}\", new_business_factor = 0.5 }}");
    let scenario = scenario.with("stress.early.1", fall("2030Q4")).unwrap();
    let scenario = scenario.with("stress.late.1", fall("2031Q1")).unwrap();
    let page =
        Study::stress(&scenario, Engine::Cohorts, 1).unwrap().run().unwrap().to_html().unwrap();
    let grid = between(&page, ">Limits</h2>", "</table>");
    for (case, cell) in
        [(">base case<", ">held<"), (">early<", ">in 2030 !<"), (">late<", ">in 2031<")]
    {
        assert!(between(grid, case, "</tr>").contains(cell), "{grid}");
    }
}

#[test]
fn the_ranking_of_several_runs_says_what_the_brackets_beside_a_breach_count() {
    let limit = [("limits.new_contracts.min", "1e9"), ("horizon", "2 years")];
    let result = Study::stress(&sample(&limit), Engine::Agents, 2).unwrap().run().unwrap();
    let words = |page: String| page.split_whitespace().collect::<Vec<_>>().join(" ");
    let page = words(result.to_html().unwrap());
    assert!(page.contains("(2&#x2f;2)") && page.contains("the runs in which a limit is breached"));
}

#[test]
fn a_closure_has_a_scale_of_its_own_and_flattens_no_other_case() {
    let cases =
        [("stress.shut.1", "{ from = 5, new_business_factor = 0 }"), ("stress.fall-50", "")];
    let result = Study::stress(&Scenario::load("laux-stress", &cases).unwrap(), Engine::Cohorts, 1);
    let result = result.unwrap().run().unwrap();
    let (page, chart) = (result.to_html().unwrap(), result.to_svg().unwrap());
    assert!(page.contains("shut (own scale)") && !page.contains("fall-25 (own scale)"));
    assert!(chart.contains("fall-25") && chart.contains("run off the scale"));
    assert!(result.findings()[2].starts_with("Of the cases that keep the society open, fall-25"));
}

#[test]
fn a_run_from_a_portfolio_says_whether_everyone_is_served_and_what_that_takes() {
    let calm = bauspar::run(&sample(&[]), Engine::Cohorts).unwrap();
    assert!(calm.findings()[0].starts_with("Everyone can be served"), "{:?}", calm.findings());
    assert!(!calm.to_html().unwrap().contains("converged"));

    let scenario = sample(&[("shocks.1", RUSH)]);
    let run = bauspar::run(&scenario, Engine::Cohorts).unwrap();
    let quarters = run.quarters().unwrap();
    let [delays, years] = ["delay", "year"].map(|name| column(&quarters, name));
    let year_of =
        |holds: &dyn Fn(f64) -> bool| years[delays.iter().position(|&delay| holds(delay)).unwrap()];
    let findings = run.findings();
    assert_eq!(findings.len(), 3);
    assert!(
        findings[0].contains(&format!("first in {}", year_of(&|delay| delay > 0.0))),
        "{findings:?}"
    );
    let queues = column(&quarters, "queue_sum");
    let tightest = years[queues.iter().position(|&queue| queue == highest(&queues)).unwrap()];
    let longest = year_of(&|delay| delay == highest(&delays));
    assert!(findings[1].starts_with(&format!("It is tightest in {tightest},")), "{findings:?}");
    assert!(findings[1].contains(&format!("in {longest});")), "{findings:?}");

    let unlimited = column(&path(&scenario.with("allocation.limit", "none").unwrap()), "pool");
    let needed = unlimited.iter().map(|pool| -pool).fold(0.0, f64::max);
    assert_close(number(&run.summary()["outlook"]["standby_to_serve_all"]["value"]), needed, 1e-9);
}

#[test]
fn the_tariffs_with_an_isklv_above_one_are_given_with_their_share_of_each_phase() {
    let scenario = sample(&[("horizon", "1 year")]);
    let summary = bauspar::run(&scenario, Engine::Cohorts).unwrap().summary();
    let contracts = bauspar::contract(&scenario, &ContractOptions::default()).unwrap();
    let contracts = serde_json::to_value(contracts).unwrap();
    // The saving phase and the loan phase: of the tariffs above 1, and of all.
    let mut sums = [[0.0; 2]; 2];
    let mut file =
        csv::Reader::from_path(crate::common::project("configs/sample-society.csv")).unwrap();
    for row in file.records().map(Result::unwrap) {
        let sum = row[1].parse::<f64>().unwrap() * row[3].parse::<f64>().unwrap();
        let phase = &mut sums[usize::from(!row[7].is_empty())];
        phase[0] += if number(&contracts[&row[0]]["individual_sklv"]) > 1.0 { sum } else { 0.0 };
        phase[1] += sum;
    }
    let found = &summary["outlook"]["sklv_above_one"];
    for (phase, [above, all]) in ["savers", "borrowers"].into_iter().zip(sums) {
        assert!(0.0 < above && above < all);
        assert_close(number(&found[format!("{phase}_sum")]), above, 1e-12);
        assert_close(number(&found[format!("{phase}_share")]), above / all, 1e-12);
    }
}

#[test]
fn the_books_of_the_rate_fall_tell_of_the_fonds_and_the_hidden_losses() {
    let mut reference =
        csv::Reader::from_path(crate::common::project("tests/cases/rate-fall.society.csv"))
            .unwrap();
    let rows: Vec<Vec<f64>> = reference
        .records()
        .map(|row| row.unwrap().iter().map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let year = |row: &Vec<f64>| 1995 + (row[0] as u32 - 1) / 4;
    let no_fund = year(rows.iter().find(|row| row[3] < 1.0).unwrap());
    let deepest = year(rows.iter().min_by(|a, b| a[6].total_cmp(&b[6])).unwrap());
    let run = bauspar::run(&Scenario::load("rate-fall", &[]).unwrap(), Engine::Cohorts).unwrap();
    let findings = run.findings().concat();
    assert!(findings.contains(&format!("the Fonds is used up in {no_fund}")), "{findings}");
    assert!(
        findings.split_once("hidden losses reach").unwrap().1.contains(&format!("in {deepest}"))
    );
    assert!(run.to_html().unwrap().contains("Earnings by source"));
}

#[test]
fn what_whole_contracts_leave_in_an_empty_pool_is_not_shown_as_its_lowest() {
    let scenario =
        Scenario::load("present-day-portfolio", &[("shocks.1", "{ from = 1, waiver_factor = 0 }")])
            .unwrap();
    let run = bauspar::run(&scenario, Engine::Agents).unwrap();
    assert!(number(&run.summary()["outlook"]["lowest_pool"]["value"]) > 0.0);
    assert!(between(&run.to_html().unwrap(), "<dt>Lowest pool</dt>", "</dd>").ends_with(">0"));
}
