//! `--set`, and the files that a changed scenario shares with the original.

use std::fs;
use std::sync::Arc;

use super::{PLAIN, model, read};
use crate::contract::Repays;
use crate::scenario::{Scenario, Start};

#[test]
fn values_need_no_inner_quotes_but_may_have_them() {
    let cycle = |value: &str| model(&read(&[&format!("new_business.cycle={value}")]));
    assert_eq!(
        cycle("{amplitude=25%, period=10 years}"),
        cycle(r#"{ amplitude = "25%", period = "10 years" }"#)
    );
    for title in ["2025", "true", "a = b, c", "5 # six", "2025-12-31", "[draft] plan"] {
        assert_eq!(read(&[&format!("title={title}")]).title.unwrap(), title);
    }
}

#[test]
fn tables_and_list_entries_are_created_and_removed() {
    let scenario = read(&[
        "shocks.1.from=3",
        "shocks.2.from=4",
        "shocks.3.from=5",
        "shocks.2=",
        "shocks.2.groups.1=savers",
        "stress.2020.1.from=9",
        "groups.savers.cancel_rate=1%/quarter",
        "groups.savers.cancel_rate.2=2%/quarter",
        "tariffs.classic.repayment=",
        "tariffs.classic.loan_term=9 years",
    ]);
    let shocks: Vec<_> = scenario.shocks.iter().map(|s| (s.from, s.groups.clone())).collect();
    assert_eq!(shocks, [(3, None), (5, Some(vec![0]))]);
    assert_eq!((scenario.stress[0].name.as_str(), scenario.stress[0].shocks[0].from), ("2020", 9));
    assert_eq!(
        scenario.groups[0].cancel_rate.iter().map(|c| c.0).collect::<Vec<_>>(),
        [0.01, 0.02]
    );
    assert_eq!(scenario.tariffs[0].repays, Repays::Term(36));
}

#[test]
fn a_name_may_have_umlauts_and_in_quotes_a_dot() {
    let scenario = read(&[
        "groups.savers=",
        "groups.\"Kündiger 1.5\".tariff=classic",
        "groups.\"Kündiger 1.5\".contract_sum=1",
        "stress.Rückgang.from=1",
    ]);
    assert_eq!(
        (&*scenario.groups[0].name, &*scenario.stress[0].name),
        ("Kündiger 1.5", "Rückgang")
    );
}

#[test]
fn a_file_is_read_again_only_for_a_change_that_concerns_it() {
    let folder = tempfile::tempdir().unwrap();
    let stock = folder.path().join("stock.csv");
    let load = |balance: u32| {
        fs::write(&stock, format!("group,age,contract_sum,balance\nsavers,4,1000,{balance}\n"))
            .unwrap();
        Scenario::from_toml_in(PLAIN, "plan", folder.path(), &[("start.portfolio", "stock.csv")])
            .unwrap()
    };
    let (other, scenario) = (load(61), load(60));
    assert_ne!(scenario.fingerprint(), other.fingerprint());
    let shares_portfolio =
        |key, value| match (&scenario.start, scenario.with(key, value).unwrap().start) {
            (Start::Portfolio(first), Start::Portfolio(second)) => Arc::ptr_eq(first, &second),
            _ => panic!("the start was lost"),
        };
    assert!(shares_portfolio("new_business.contracts_per_quarter", "0"));
    assert!(shares_portfolio("groups.savers.cancel_rate", "5%/year"));
    // The file has no column for the saving rate, so its contracts take the group's.
    assert!(!shares_portfolio("groups.savers.saving", "1%/month"));
}

#[test]
fn two_files_of_one_name_get_two_copies() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("a", "group,age,contract_sum,balance\nsavers,4,1000,60\n"),
        ("b", "quarter,new_contracts\n1,70\n"),
    ];
    for (name, content) in files {
        fs::create_dir(folder.path().join(name)).unwrap();
        fs::write(folder.path().join(name).join("data.csv"), content).unwrap();
    }
    let named = [
        ("start.portfolio", "a\\data.csv"),
        ("new_business.path", "b/data.csv"),
        ("new_business.path.decimal", "."),
    ];
    let scenario = Scenario::from_toml_in(PLAIN, "plan", folder.path(), &named).unwrap();
    assert_eq!(scenario.new_business.level(9), 70.0);
    assert!(scenario.warnings[0].contains("contracts_per_quarter: this is not used"));
    let (text, copies) = scenario.portable();
    assert_eq!([&copies[0].name, &copies[1].name], ["inputs/data.csv", "inputs/path-data.csv"]);
    assert!(text.contains(r#"path = { file = "inputs/path-data.csv", decimal = "." }"#), "{text}");
}
