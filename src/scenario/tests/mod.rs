//! What is read from a scenario, and what is refused.

mod overrides;
mod problems;
mod values;

use super::Scenario;

const PLAIN: &str = r#"horizon = "20 years"

[new_business]
contracts_per_quarter = 1000

[tariffs.classic]
deposit_rate = "2%"
loan_rate = "4%"
repayment = "6‰/month"

[groups.savers]
tariff = "classic"
contract_sum = 30000
saving = "5‰/month"
"#;

/// The plain scenario with overrides, each written `KEY=VALUE`.
fn attempt(overrides: &[&str]) -> crate::Result<Scenario> {
    let overrides: Vec<_> = overrides.iter().map(|set| set.split_once('=').unwrap()).collect();
    Scenario::from_toml_in(PLAIN, "plan", "", &overrides)
}

#[track_caller]
fn read(overrides: &[&str]) -> Scenario {
    attempt(overrides).unwrap_or_else(|error| panic!("{overrides:?}: {error}"))
}

/// Everything that the engines see, to the last bit.
fn model(s: &Scenario) -> String {
    let collective =
        (&s.title, s.horizon, s.seed, &s.start, &s.new_business, &s.tariffs, &s.groups);
    format!("{:?}", (collective, s.allocation, s.tolerance, &s.shocks, &s.stress, &s.limits))
}
