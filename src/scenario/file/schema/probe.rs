//! The JSON Schema of a kind of quantity, found by asking its parser what it reads.
//!
//! So a kind's units and bounds are written once. Where a pattern cannot be exact, it allows more
//! than the parser, never less.

use schemars::Schema;
use serde_json::{Value as Json, json};

use super::patterns::{self, AMBIGUOUS, FILLER, FRACTION, Reach, ZERO, any_of};
use crate::scenario::file::Value;
use crate::scenario::file::reader::Scalar;
use crate::scenario::quantity::{EUROS, PERIODS, Period, Scale};

/// A bound beyond this is taken for none.
const UNBOUNDED: u64 = 1 << 50;

/// Replaces the type in the `schema` of a `T` by the forms that it reads.
pub(crate) fn describe<T: Scalar>(schema: &mut Schema) {
    let reads = |value: Value| T::parse(&value).is_ok();
    let number = |number: f64| reads(Value::Number(number, number.to_string()));
    let truth = reads(Value::Word("true".into())).then(|| json!({ "type": "boolean" }));
    let text = texts(&|text| reads(Value::Text(text)));
    schema.remove("type");
    schema.insert("anyOf".into(), [text, numbers(&number), truth].into_iter().flatten().collect());
}

/// How far below and above zero numbers are read; `None` if none is.
fn reach(reads: &dyn Fn(f64) -> bool) -> Option<[Reach; 2]> {
    let side = |sign: f64| {
        let reads = |size: f64| reads(sign * size);
        // A duration takes only every third number of months.
        let goes_to = |whole: u64| (whole..whole + 3).any(|n| reads(n as f64));
        if goes_to(UNBOUNDED) {
            return Reach::ANY;
        }
        let whole = first_where(0, UNBOUNDED, |whole| !goes_to(whole)) - 1;
        Reach { whole, and_more: [1e-3, 0.25, 0.5].iter().any(|more| reads(whole as f64 + more)) }
    };
    Some([-1.0, 1.0].map(side)).filter(|sides| *sides != [Reach::ZERO; 2] || reads(0.0))
}

fn numbers(reads: &dyn Fn(f64) -> bool) -> Option<Json> {
    let [below, above] = reach(reads)?;
    if [below, above] == [Reach::ZERO; 2] {
        return Some(json!({ "const": 0 }));
    }
    let has_fractions = [1e-3, 0.5, 1.5].into_iter().any(reads);
    let mut schema = json!({ "type": if has_fractions { "number" } else { "integer" } });
    for (side, sign, [closed, open]) in
        [(below, -1, ["minimum", "exclusiveMinimum"]), (above, 1, ["maximum", "exclusiveMaximum"])]
    {
        if side != Reach::ANY {
            let is_open = side.and_more || side == Reach::ZERO && !reads(0.0);
            let bound = sign * (side.whole as i64 + i64::from(side.and_more));
            schema[if is_open { open } else { closed }] = bound.into();
        }
    }
    // Years begin far from zero.
    if !reads(1.0) && above.whole > 1 {
        let least = first_where(1, above.whole, |whole| reads(whole as f64));
        schema = json!({ "type": schema["type"], "minimum": least, "maximum": above.whole });
    }
    Some(schema)
}

/// The least number above `fails` that passes, as `passes` does.
fn first_where(mut fails: u64, mut passes: u64, test: impl Fn(u64) -> bool) -> u64 {
    while fails + 1 < passes {
        let middle = fails.midpoint(passes);
        *(if test(middle) { &mut passes } else { &mut fails }) = middle;
    }
    passes
}

/// What follows a number, up to a period: one spelling, and the pattern of them all.
fn signs() -> Vec<(&'static str, String)> {
    let scales = [("", Scale::One), ("%", Scale::Percent), ("‰", Scale::Permille)];
    let scales = scales.map(|(sign, scale)| (sign, patterns::scale(scale)));
    scales.into_iter().chain([(EUROS[0], patterns::euro())]).collect()
}

fn texts(reads: &dyn Fn(String) -> bool) -> Option<Json> {
    let mut units: Vec<String> = Vec::new();
    let mut reach_with = |unit: String| {
        units.push(unit.clone());
        let reads = |number: f64| reads(format!("{number} {unit}"));
        // One that takes only years has the pattern of dates.
        reach(&reads).filter(|_| [0.0, 1.0, 3.0].into_iter().any(reads))
    };
    // Each form is a number with a unit. That of several periods goes as far as the furthest.
    let mut forms: Vec<([Reach; 2], String)> = Vec::new();
    let mut by_period = Vec::new();
    for (sign, pattern) in signs() {
        let alone = if sign.is_empty() { r"\s*".into() } else { format!("{FILLER}{pattern}") };
        forms.extend(reach_with(sign.into()).map(|reach| (reach, alone)));
        let rates =
            PERIODS.map(|(period, words)| (period, reach_with(format!("{sign}/{}", words[0]))));
        by_period.extend(furthest(&rates).map(|(reach, periods)| (reach, pattern, periods)));
    }
    let lengths = PERIODS.map(|(period, words)| (period, reach_with(words[0].into())));
    for (period, reach) in lengths {
        forms
            .extend(reach.map(|reach| (reach, FILLER.to_owned() + &patterns::duration(&[period]))));
    }
    let mut forms = merged(forms);
    // The words for the periods are long, so they stand once for all signs that share them.
    for alike in by_period.chunk_by(|a, b| a.2 == b.2) {
        let heads = alike.iter().map(|(reach, sign, _)| (*reach, format!("{FILLER}{sign}")));
        forms.push(any_of(merged(heads.collect())) + &patterns::per(&alike[0].2));
    }
    forms.extend(reads("2027Q3".into()).then(patterns::dated));
    if forms.is_empty() {
        return None;
    }
    let mut schema = json!({ "type": "string", "pattern": format!(r"^\s*{}$", any_of(forms)) });
    let mut counting = units.iter().filter(|unit| reads(format!("3 {unit}"))).peekable();
    let is_wary = counting.peek().is_some() && !counting.any(|unit| reads(format!("3.000 {unit}")));
    let is_positive = !units.iter().any(|unit| reads(format!("0 {unit}")));
    let is_whole = reads("3".into()) && !reads("2.5".into());
    let refused =
        [is_wary.then_some(AMBIGUOUS), is_positive.then_some(ZERO), is_whole.then_some(FRACTION)];
    if refused != [None; 3] {
        schema["not"] = json!({ "pattern": any_of(refused.into_iter().flatten().map(Into::into)) });
    }
    Some(schema)
}

/// The periods that are read, and the widest of their ranges.
fn furthest(rates: &[(Period, Option<[Reach; 2]>)]) -> Option<([Reach; 2], Vec<Period>)> {
    let read = rates.iter().filter_map(|&(period, reach)| Some((period, reach?)));
    let side = |side: usize| read.clone().map(|(_, reach)| reach[side]).max();
    Some(([side(0)?, side(1)?], read.map(|(period, _)| period).collect()))
}

/// Patterns for numbers with their units, where neighbours of one range share its pattern.
fn merged(forms: Vec<([Reach; 2], String)>) -> Vec<String> {
    let form = |alike: &[([Reach; 2], String)]| {
        patterns::number(alike[0].0) + &any_of(alike.iter().map(|(_, unit)| unit.clone()))
    };
    forms.chunk_by(|a, b| a.0 == b.0).map(form).collect()
}
