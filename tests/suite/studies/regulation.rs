//! The two checks of § 1(3) no. 4 of the Bausparkassen-Verordnung, and a shock that is none.

use bauspar::{Engine, Scenario, Stage};

use super::SMALL;
use crate::common::{Folder, assert_close, column};

const ENGINES: [Engine; 2] = [Engine::Agents, Engine::Cohorts];
const FEW: (&str, &str) = ("new_business.contracts_per_quarter", "400");

#[test]
fn constant_parameters_lead_to_a_steady_state() {
    let scenario = Scenario::load("default", &[FEW]).unwrap();
    let exact =
        Folder::new().json(&["steady", "default"])["exact"]["waiting_time"].as_f64().unwrap();
    for engine in ENGINES {
        let run = bauspar::run(&scenario, engine).unwrap();
        assert_eq!(run.stages().last().unwrap().stage, Stage::Steady);
        assert_close(column(&run.quarters().unwrap(), "waiting_time")[239], exact, 0.01);
    }
}

#[test]
fn a_closed_tariff_runs_off_to_nothing_with_nulls_and_no_nan() {
    let closed =
        [FEW, ("start", "steady"), ("shocks.1.from", "1"), ("shocks.1.new_business_factor", "0")];
    for engine in ENGINES {
        let run = bauspar::run(&Scenario::load("default", &closed).unwrap(), engine).unwrap();
        let quarters = run.quarters().unwrap();
        for stock in
            ["savers", "borrowers", "deposits", "loans"].map(|name| column(&quarters, name))
        {
            assert!(stock[0] > 0.0 && stock[239].abs() < 1e-9 * stock[0], "{}", stock[239]);
        }
        assert_eq!(quarters.column("waiting_time").unwrap().f64().unwrap().get(239), None);
        let numbers = quarters.columns().iter().filter_map(|column| column.f64().ok());
        assert!(numbers.flat_map(|column| column.iter().flatten()).all(f64::is_finite));
    }
}

#[test]
fn a_factor_of_one_changes_no_byte_of_the_tables() {
    let folder = Folder::new();
    let neutral = "--set=shocks.1={ from = 7, ramp = 5 quarters, new_business_factor = 1, \
                   saving_factor = 1, cancel_factor = 1, waiver_factor = 1, prepay_factor = 1 }";
    for engine in ["--engine=agents", "--engine=cohorts"] {
        folder.ok(&[&["run"], &SMALL[..], &[engine, "--out=plain"]].concat());
        folder.ok(&[&["run"], &SMALL[..], &[engine, "--out=shocked", neutral]].concat());
        for table in ["quarters.csv", "groups.csv", "cohorts.csv", "quarters.parquet"] {
            let [plain, shocked] = ["plain", "shocked"]
                .map(|out| std::fs::read(folder.path(out).join(table)).unwrap());
            assert!(plain == shocked, "{engine} {table}");
        }
    }
}
