//! What each fuzz target does with its input, and what must hold whatever the input.

include!(concat!(env!("OUT_DIR"), "/modules.rs"));

/// The fuzzer has a limit on memory of its own.
mod machine {
    pub(crate) use crate::{cpu, parallel, pieces};

    pub mod memory {
        pub fn ensure(_: &str, _: f64, _: &str) -> Result<(), crate::error::Problem> {
            Ok(())
        }
    }
}

#[path = "../../src/machine/cpu.rs"]
pub(crate) mod cpu;
#[path = "../../src/machine/parallel.rs"]
pub(crate) mod parallel;
#[path = "../../src/machine/pieces.rs"]
pub(crate) mod pieces;
#[path = "../../src/sorting.rs"]
mod sorting;

use std::fs;
use std::sync::LazyLock;

use error::{Error, ErrorKind, Result};
use scenario::portfolio::Phase;
use scenario::{Factor, QuantityRange, Scenario, Start, Timeline};
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

static PLAIN: LazyLock<Scenario> = LazyLock::new(|| {
    let text = include_str!("../../configs/default.toml");
    let more = [("horizon", "2 years"), ("shocks.1.from", "2")];
    Scenario::from_toml_in(text, "plain", FOLDER.path(), &more).unwrap()
});

/// A key of each kind of quantity.
const KEYS: [&str; 14] = [
    "horizon",
    "seed",
    "new_business.contracts_per_quarter",
    "new_business.growth",
    "tariffs.classic.loan_rate",
    "tariffs.classic.min_balance",
    "tariffs.classic.min_valuation",
    "groups.waivers.contract_sum",
    "groups.waivers.saving",
    "groups.waivers.cancel_rate",
    "shocks.1.until",
    "shocks.1.ramp",
    "shocks.1.saving_factor",
    "limits.waiting_time.max",
];

/// The first byte chooses a key. The rest is its value, or a range `FROM..TO`.
pub fn quantity(input: &[u8]) {
    let Some((choice, value)) = input.split_first() else { return };
    let (key, value) = (KEYS[usize::from(*choice) % KEYS.len()], String::from_utf8_lossy(value));
    let range =
        value.split_once("..").and_then(|(from, to)| QuantityRange::new(key, from, to).ok());
    let value = range.map_or(value.into(), |range| range.write(0.5 * range.from + 0.5 * range.to));
    accepted(PLAIN.with(key, value)).inspect(is_sound);
}

/// A scenario's text. Lines that begin with `--set ` are overrides.
pub fn scenario(input: &[u8]) {
    let input = String::from_utf8_lossy(input);
    // Only the empty scratch folder may be searched for files.
    if (input.contains("portfolio") || input.contains("path")) && input.contains(['/', '\\']) {
        return;
    }
    let mut parts = input.split("\n--set ");
    let text = parts.next().unwrap_or_default();
    let overrides: Vec<_> = parts.filter_map(|set| set.split_once('=')).collect();
    accepted(Scenario::from_toml_in(text, "fuzzed", FOLDER.path(), &overrides)).inspect(is_sound);
}

/// The scenario that the files in tests/exports are for.
static EIGHT: LazyLock<Scenario> = LazyLock::new(|| {
    let text = include_str!("../../tests/exports/eight.toml");
    Scenario::from_toml_in(
        text,
        "eight",
        FOLDER.path(),
        &[("start", "empty"), ("new_business.contracts_per_quarter", "1")],
    )
    .unwrap()
});

/// The ways in which a table is read. Each input gets the first, and one other by its length.
const READINGS: [&[(&str, &str)]; 5] = [
    &[("start", "{ portfolio = table, date = 2025-12-31 }")],
    &[
        (
            "start",
            r#"{ portfolio = "table", date = 2025-12-31, payments = "monthly", day_zero = 1960-01-01, time_zone = "Europe/Berlin", values.group = { "k*i*" = "klassik", "*" = "flex" } }"#,
        ),
        ("tariffs.t.terminate_after", "2 years"),
    ],
    &[(
        "start",
        r#"{ portfolio = "table", date = 2025-12-31, columns = { deferring = "Status", count = "Status" }, values = { deferring = { zugeteilt = "yes", "*" = "no" }, count = { "" = 0, "S*" = 3, "*" = 1 } } }"#,
    )],
    &[("new_business.path", "table")],
    &[("market.path", "table"), ("market.unit", "%")],
];

/// A file's bytes, read as a portfolio, with and without a mapping, and as a path.
pub fn table(input: &[u8]) {
    fs::write(FOLDER.path().join("table"), input).unwrap();
    for overrides in [READINGS[0], READINGS[1 + input.len() % 4]] {
        let outcome = EIGHT.with_all(overrides);
        let offered = match &outcome {
            Ok(scenario) => scenario.start_to_complete().unwrap(),
            Err(error) => {
                error.to_string().split_once("complete it:\n").map(|(_, table)| table.into())
            }
        };
        offered.inspect(|table| drop(table.parse::<toml_edit::DocumentMut>().expect(table)));
        let Some(scenario) = accepted(outcome) else { continue };
        let levels = scenario.new_business.path.iter().flat_map(|path| path.contracts.iter());
        levels.for_each(|&level| assert!(is_amount(level)));
        let Start::Portfolio(portfolio) = &scenario.start else { continue };
        for (index, holding) in portfolio.holdings().enumerate() {
            let amounts = match holding.phase {
                Phase::Saver { account, saving, .. } => {
                    vec![account.balance, account.balance_sum, account.fee_due, saving]
                }
                Phase::Borrower(loan) => vec![loan.debt, loan.instalment],
            };
            assert!(
                portfolio.count(index) > 0 && holding.sum > 0.0 && is_amount(holding.sum),
                "{holding:?}"
            );
            assert!(amounts.into_iter().all(is_amount), "{holding:?}");
        }
        let found = portfolio.reconciliation().unwrap();
        assert_eq!(found.total.contracts, portfolio.contracts());
        assert_eq!(
            found.total.contracts,
            found.groups.iter().map(|g| g.stock.contracts).sum::<u64>()
        );
    }
}

fn is_amount(value: f64) -> bool {
    value.is_finite() && value >= 0.0
}

/// Whatever is refused is refused as bad input.
fn accepted(outcome: Result<Scenario>) -> Option<Scenario> {
    outcome.inspect_err(|error| assert_eq!(error.kind(), ErrorKind::Input, "{error}")).ok()
}

/// The engines get finite numbers, and the resolved scenario reads back to the same bits.
fn is_sound(scenario: &Scenario) {
    let model = |s: &Scenario| {
        let collective = (&s.title, s.horizon, s.seed, &s.new_business, &s.tariffs, &s.groups);
        format!("{:?}", (collective, s.allocation, s.tolerance, &s.shocks, &s.stress, &s.limits))
    };
    let again = Scenario::from_toml(&scenario.to_toml()).unwrap();
    assert_eq!((model(&again), again.to_toml()), (model(scenario), scenario.to_toml()));
    assert!((scenario.groups.iter().map(|group| group.share).sum::<f64>() - 1.0).abs() < 1e-11);
    for group in &scenario.groups {
        let spreads = [group.contract_sum, group.initial_deposit, group.saving];
        assert!(
            spreads.iter().flat_map(|spread| spread.slice_means(2)).all(is_amount),
            "{group:?}"
        );
        assert!(group.cancel_rate.iter().all(|chance| (0.0..=1.0).contains(&chance.0)));
    }
    for group in Timeline::new(scenario).at(scenario.horizon) {
        assert!(is_amount(group.planned) && is_amount(group.factors[Factor::Saving]), "{group:?}");
    }
}
