//! Scenarios from the command line: `check`, `examples`, `schema`, and files as editors save them.

mod examples;
mod schema;

use serde_json::{Value, json};

use crate::common::Folder;

fn default_text() -> &'static str {
    bauspar::examples()[0].text()
}

fn reading<'a>(checked: &'a Value, key: &str) -> &'a Value {
    checked["assumptions"].as_array().unwrap().iter().find(|row| row["key"] == key).unwrap()
}

#[test]
fn check_says_how_it_read_each_value() {
    let args = ["check", "default", "--set", "groups.waivers.saving=5 ‰ / Monat", "--seed", "7"];
    let checked = Folder::new().json(&args);
    let saving = json!({
        "key": "groups.waivers.saving",
        "written": "5 ‰ / Monat",
        "read": "1.5% of the contract sum a quarter",
        "default": false,
    });
    assert_eq!(reading(&checked, "groups.waivers.saving"), &saving);
    assert_eq!(reading(&checked, "seed")["read"], "7");
    assert_eq!(reading(&checked, "allocation.order")["default"], true);
    assert!(Folder::new().ok(&args).contains("240 quarters (60 years)"));
}

#[test]
fn a_scenario_saved_by_notepad_reads_like_a_clean_one() {
    let text = default_text().replace("Borrowers,", "Kündiger,");
    let windows = text.replace('\n', "\r\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{windows}").encode_utf16().flat_map(bytes).collect()
    };
    let folder = Folder::new();
    let read = |bytes: &[u8]| {
        folder.write("plan.toml", bytes).json(&["check", "plan.toml"])["assumptions"].take()
    };
    let clean = read(text.as_bytes());
    for saved in [
        format!("\u{feff}{windows}").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&windows).0.into_owned(),
    ] {
        assert_eq!(read(&saved), clean);
    }
}

#[test]
fn all_problems_are_reported_at_once_with_file_line_and_key() {
    let faults = [
        ("\"60 years\"", "60", "horizon: 60 has no unit"),
        ("loan_fee", "laon_fee", "tariffs.classic.laon_fee: unknown key"),
        ("\"40%\"", "40", "tariffs.classic.min_balance: 40 would be 4000%"),
        ("mean = 20000", "mean = nan", "groups.waivers.contract_sum.mean: nan is not"),
        (
            "\"15%/year\"",
            "\"-15%/year\"",
            "groups.cancellers.cancel_rate: \"-15%/year\" is negative",
        ),
    ];
    let text = faults
        .iter()
        .fold(default_text().to_owned(), |text, (good, bad, _)| text.replace(good, bad));
    let folder = Folder::new();
    let message =
        folder.write("plan.toml", text).refused(&["check", "plan.toml", "--set", "seed=x"]);
    assert!(message.contains("6 problems") && message.contains("--set seed: \"x\""), "{message}");
    for (good, _, expected) in faults {
        let line = 1 + default_text().lines().position(|line| line.contains(good)).unwrap();
        assert!(message.contains(&format!("plan.toml:{line}: {expected}")), "{message}");
    }
}

#[test]
fn a_file_is_found_beside_its_scenario_or_from_an_override_in_the_current_folder() {
    let folder = Folder::new();
    let text = default_text().replace("contracts_per_quarter = 5000", "path = \"sales.csv\"");
    folder.write("study/plan.toml", text).write("sales.csv", "year,new_contracts\n2020,400\n");
    assert!(folder.refused(&["check", "study/plan.toml"]).contains("no file \"sales.csv\""));
    folder.ok(&["check", "study/plan.toml", "--set", "new_business.path=sales.csv"]);
    folder
        .write("study/sales.csv", "year,new_contracts\n2020,400\n")
        .ok(&["check", "study/plan.toml"]);
}

#[test]
fn a_scenario_that_is_not_there_gets_a_suggestion() {
    let folder = Folder::new();
    folder.write("plan.toml.txt", default_text());
    assert!(folder.refused(&["check", "plan.toml"]).contains("did you mean plan.toml.txt?"));
    assert!(folder.refused(&["check", "vogt"]).contains("the example `vogt-linear`"));
}
