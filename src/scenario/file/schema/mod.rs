//! The JSON Schema of a scenario: its keys, and the rules among them that a schema can state.
//!
//! It never changes while the program runs, so only a test works it out, and the program prints
//! `docs/scenario.schema.json`. `tests/suite/scenarios/agreement.rs` holds that to the parser, in both
//! directions.

mod kinds;
mod patterns;
mod probe;

pub(super) use kinds::{NAME, dates};
pub(super) use probe::describe;

use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::{Value, json};

use super::keys;
use crate::record::{Column, Unit};
use crate::scenario::quantity::{PERIODS, Scale};

/// By table, the keys whose kind allows a zero that they do not.
const ABOVE_ZERO: [(&str, &[&str]); 11] = [
    ("", &["horizon"]),
    ("Convergence", &["tolerance"]),
    ("Cycle", &["period"]),
    ("WaitResponse", &["memory"]),
    ("Tariff", &["repayment", "loan_term", "valuation_factor", "terminate_after"]),
    ("Group", &["contract_sum", "cancel_after", "repayment_factor"]),
    ("Subsidy", &["for_saving"]),
    ("RateNoise", &["half_life"]),
    ("Response", &["width"]),
    ("Society", &["investment_term"]),
    ("Guarantee", &["mean_over"]),
];

#[test]
fn the_shipped_schema_is_current() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/scenario.schema.json");
    let shipped = std::fs::read_to_string(file).unwrap();
    let current = json_schema();
    if serde_json::from_str::<Value>(&shipped).ok().as_ref() != Some(&current) {
        std::fs::write(file, format!("{current:#}\n")).unwrap();
        panic!("docs/scenario.schema.json was out of date and is rewritten; review and commit it");
    }
}

/// In draft 7, which the editors that check TOML against a schema understand.
fn json_schema() -> Value {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(drop_null));
    let mut schema = settings.into_generator().into_root_schema_for::<keys::Scenario>().to_value();
    schema["definitions"]["Zero"] =
        json!({ "anyOf": [{ "const": 0 }, { "type": "string", "pattern": patterns::ZERO }] });
    for (name, keys) in ABOVE_ZERO {
        keys.iter().for_each(|key| add(table(&mut schema, name), &each(&[key], not(zero()))));
    }
    for (name, rule) in rules() {
        add(table(&mut schema, name), &rule);
    }
    schema
}

/// TOML has no null: an optional key is left out.
fn drop_null(schema: &mut Schema) {
    for keyword in ["type", "enum", "anyOf"] {
        if let Some(Value::Array(options)) = schema.get_mut(keyword) {
            options
                .retain(|option| !option.is_null() && option != "null" && option["type"] != "null");
        }
    }
}

/// Those of `scenario::assemble`, by table.
fn rules() -> Vec<(&'static str, Value)> {
    let one_of = |keys: [&str; 2]| json!({ "oneOf": keys.map(has) });
    let any_of = |keys: [&str; 2]| json!({ "anyOf": keys.map(has) });
    let (not_empty, below_one) = (json!({ "minItems": 1 }), json!({ "exclusiveMaximum": 1 }));
    let several = each(&["groups"], json!({ "minProperties": 2 }));
    let base = json!({ "pattern": patterns::choice(["base"].into_iter()) });
    let cases = json!({ "propertyNames": not(base), "additionalProperties": not_empty });
    let needs_level = json!({ "allOf": [
        not(with("start", json!({ "type": "object" }))),
        not(with("new_business", has("path"))),
    ] });
    let level = each(&["new_business"], each(&["contracts_per_quarter"], not(zero())));
    let lacks_duration = with("society", with("guarantee", not(has("duration"))));
    vec![
        ("", each(&["tariffs", "groups"], json!({ "minProperties": 1 }))),
        ("", when(several, each(&["groups"], all(has("share"))))),
        ("", when(needs_level, level)),
        ("", each(&["stress"], cases)),
        ("", each(&["limits"], limits())),
        ("", when(not(has("society")), each(&["limits"], names(|c| !c.is_of_the_books())))),
        ("", when(not(has("market")), without_market())),
        ("", when(lacks_duration, each(&["tariffs"], all(has("duration"))))),
        ("NewBusiness", any_of(["contracts_per_quarter", "path"])),
        ("Noise", each(&["persistence"], below_one.clone())),
        ("Tariff", one_of(["repayment", "loan_term"])),
        ("Group", when(with("defer_share", not(zero())), has("call_rate"))),
        ("Group", each(&["cancel_rate"], not_empty.clone())),
        ("Span", any_of(["from", "until"])),
        ("Allocation", each(&["reserve"], below_one)),
        ("Standby", each(&["from"], json!({ "minimum": 0 }))),
        ("Market", one_of(["rate", "path"])),
        ("Shock", each(&["groups"], not_empty)),
        ("Shock", when(with("ramp", json!({ "const": true })), has("until"))),
        ("Limit", any_of(["min", "max"])),
    ]
}

fn without_market() -> Value {
    let no_shift = each(&["rate_shift"], zero());
    let shocks = json!({ "allOf": [no_shift, { "items": no_shift }] });
    json!({ "properties": {
        "society": false,
        "groups": all(each(&["response"], json!({ "maxProperties": 0 }))),
        "shocks": shocks,
        "stress": all(shocks.clone()),
    } })
}

/// A limit is named after a column, and is a bare number or in that column's unit.
fn limits() -> Value {
    let shares = patterns::any_of([Scale::Percent, Scale::Permille].map(patterns::scale));
    let units: [(&[Unit], String); 4] = [
        (&[Unit::Contracts], String::new()),
        (&[Unit::Money], patterns::euro()),
        (&[Unit::Ratio, Unit::Number], shares),
        (&[Unit::Quarters], patterns::duration(&PERIODS.map(|(period, _)| period))),
    ];
    let in_unit = |(units, pattern): (&[Unit], String)| {
        let columns = Column::all().filter(|column| units.contains(&column.unit));
        let names = patterns::any_of(columns.map(|column| column.name.into()));
        (
            format!("^{names}$"),
            each(&["min", "max"], json!({ "pattern": patterns::bare_or(&pattern) })),
        )
    };
    let mut rule = names(|_| true);
    rule["patternProperties"] = units.into_iter().map(in_unit).collect();
    rule
}

fn names(is_allowed: fn(&Column) -> bool) -> Value {
    let columns = Column::all().filter(|column| is_allowed(column));
    json!({ "propertyNames": { "enum": columns.map(|column| column.name).collect::<Vec<_>>() } })
}

fn has(key: &str) -> Value {
    json!({ "required": [key] })
}

/// The key is given, and keeps to the rule.
fn with(key: &str, rule: Value) -> Value {
    json!({ "required": [key], "properties": { key: rule } })
}

/// A rule for the values of all named tables.
fn all(rule: Value) -> Value {
    json!({ "additionalProperties": rule })
}

fn when(condition: Value, then: Value) -> Value {
    json!({ "if": condition, "then": then })
}

/// A rule for the values of these keys, where they are given.
fn each(keys: &[&str], rule: Value) -> Value {
    json!({ "properties": keys.iter().map(|&key| (key, rule.clone())).collect::<Value>() })
}

fn not(rule: Value) -> Value {
    json!({ "not": rule })
}

fn zero() -> Value {
    json!({ "$ref": "#/definitions/Zero" })
}

/// The scenario itself has no name.
fn table<'a>(schema: &'a mut Value, name: &str) -> &'a mut Value {
    if name.is_empty() { schema } else { &mut schema["definitions"][name] }
}

fn add(table: &mut Value, rule: &Value) {
    match table["allOf"].as_array_mut() {
        Some(rules) => rules.push(rule.clone()),
        None => table["allOf"] = json!([rule]),
    }
}
