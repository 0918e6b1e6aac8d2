//! New business that answers the wait.

use bauspar::{Engine, Scenario};
use proptest::prelude::*;

use super::spec::{Spec, seeded, spec};
use super::{case, quarters, run};
use crate::common::{Folder, column};

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn new_business_follows_the_perceived_wait(spec in spec(50.0..100.0, false), elasticity in 0.0..1f64, memory in 1..20u32) {
        let mut spec = Spec { horizon: 60, ..spec };
        spec.groups.iter_mut().for_each(|group| group.subsidy = None);
        let steady = bauspar::steady(&spec.scenario()).unwrap().figure("waiting_time");
        let Some(steady) = steady else { return Err(TestCaseError::reject("none")) };
        let response = format!("{{ elasticity = {elasticity:e}, memory = {memory} quarters }}");
        let scenario = spec.scenario().with("new_business.wait_response", response).unwrap();
        let planned = column(&quarters(&spec.scenario(), Engine::Cohorts), "new_contracts");
        for (engine, rounding) in [(Engine::Cohorts, 1e-6), (Engine::Agents, 3.0)] {
            let table = quarters(&scenario, engine);
            let [arrived, waits, queue] = ["new_contracts", "waiting_time", "queue"].map(|name| column(&table, name));
            let (mut perceived, mut running) = (steady, f64::NAN);
            for k in 0..planned.len() {
                let due = planned[k] * f64::powf(perceived / steady, -elasticity);
                prop_assert!((arrived[k] - due).abs() <= rounding, "quarter {}: {} against {due}", k + 1, arrived[k]);
                let now = if waits[k].is_nan() && queue[k] > 0.0 { running + 1.0 } else { waits[k] };
                if !now.is_nan() {
                    (running, perceived) = (now, perceived + (now - perceived) / f64::from(memory));
                }
            }
        }
    }
}

#[test]
fn a_run_that_runs_away_ends_early_with_a_finding() {
    let wild = [
        ("new_business.wait_response", "{ elasticity = 300, memory = 1 quarter }"),
        ("new_business.contracts_per_quarter", "200"),
    ];
    for engine in [Engine::Agents, Engine::Cohorts] {
        let run = run(&case("wait-response", &wild), engine);
        let verdict = &run.findings()[0];
        assert!(verdict.contains("collapse") || verdict.contains("explode"), "{verdict}");
        assert!(run.quarters().unwrap().height() < 400);
        assert!(run.to_html().unwrap().contains(&verdict[..20]));
    }
}

#[test]
fn a_trace_and_a_closing_stock_change_nothing() {
    let small = [("new_business.contracts_per_quarter", "20"), ("horizon", "20 years")];
    assert_the_same_when_traced(&case("wait-response", &small));
    // Large enough for entrants to be drawn ahead, which needs their number to be known.
    let large = [
        ("new_business.contracts_per_quarter", "2000"),
        ("new_business.wait_response", "{ elasticity = 0.8, memory = \"2 years\" }"),
        ("horizon", "25 years"),
    ];
    assert_the_same_when_traced(&case("large", &large));
}

fn assert_the_same_when_traced(scenario: &Scenario) {
    let folder = Folder::new();
    folder.write("s.toml", scenario.to_toml());
    folder.ok(&["run", "s.toml", "--out", "plain"]);
    folder.ok(&[
        "run",
        "s.toml",
        "--out",
        "traced",
        "--trace-sample",
        "9",
        "--save-portfolio",
        "stock.csv",
    ]);
    assert_eq!(folder.read("traced/quarters.csv"), folder.read("plain/quarters.csv"));
}

#[test]
fn it_needs_a_steady_wait_to_compare_with() {
    let never = case("wait-response", &[("start", "empty"), ("groups.regular.saving", "0")]);
    let refused = bauspar::run(&never, Engine::Cohorts).unwrap_err().to_string();
    assert!(
        refused.contains("wait_response") && refused.contains("never become eligible"),
        "{refused}"
    );
}
