//! `--until 'waiting_time > 40'`.

use crate::analysis::{Peak, Run, Waits};
use crate::error::Problem;
use crate::record::Column;
use crate::{Error, Result, Scenario};

/// A comparison of a column of the quarters table with a number. A null never meets it, but
/// the running wait of a stall does where `waiting_time` itself never rises so far.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    /// As it was written.
    pub text: String,
    pub column: &'static Column,
    pub threshold: f64,
    /// 1 for a value above the threshold, −1 for one below.
    sign: f64,
    or_equal: bool,
}

impl Condition {
    /// The number may have a unit, as a bound in `[limits]` may: it is read as one.
    pub fn parse(text: &str, scenario: &Scenario) -> Result<Self> {
        let refuse = |problem: Problem| problem.at("--until");
        let malformed =
            || {
                let problem = Problem::new(format!("\"{text}\" is not one comparison"));
                refuse(problem.help(
                    "write COLUMN > NUMBER in quotes, as in 'waiting_time > 40' or 'pool < 0'",
                ))
            };
        let plain = text.replace('≥', ">=").replace('≤', "<=");
        let (name, rest) = plain.split_once(['>', '<']).ok_or_else(malformed)?;
        let (name, number) =
            (name.trim(), rest.strip_prefix('=').unwrap_or(rest).trim().trim_matches('"'));
        let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || number.is_empty() || number.contains(['>', '<', '=', '"', '\\']) {
            return Err(malformed().into());
        }
        let bound = format!("{{ {name} = {{ max = \"{number}\" }} }}");
        let bounded = scenario.with("limits", bound).map_err(|error| {
            Error::problems(error.into_problems().into_iter().map(refuse).collect())
        })?;
        let limit = bounded.limits.first().ok_or_else(malformed)?;
        Ok(Self {
            text: text.trim().into(),
            column: limit.column,
            threshold: limit.max.ok_or_else(malformed)?,
            sign: if plain.contains('>') { 1.0 } else { -1.0 },
            or_equal: rest.starts_with('='),
        })
    }

    /// How far a value lies beyond the threshold; below zero, how far it falls short.
    pub fn margin(&self, value: f64) -> f64 {
        self.sign * (value - self.threshold)
    }

    /// A wait of 30 that comes out as 30.000000000000004 is not above 30.
    fn holds(&self, value: f64) -> bool {
        let rounding = 1e-12 * self.threshold.abs();
        if self.or_equal { self.margin(value) >= -rounding } else { self.margin(value) > rounding }
    }

    /// The run's waits, if the condition is one that a stall can meet.
    fn waits(&self, run: &Run) -> Option<Waits> {
        (self.column.name == "waiting_time" && self.sign > 0.0).then(|| run.waits())
    }

    /// The first quarter that meets the condition, and whether it is a stalled one.
    pub fn first_quarter(&self, run: &Run) -> Option<(u32, bool)> {
        let meets = |value: Option<f64>| value.is_some_and(|value| self.holds(value));
        let shown = run.rows.iter().map(|row| self.column.value(row)).position(meets);
        let index = shown.or_else(|| self.waits(run)?.running.into_iter().position(meets))?;
        Some((index as u32 + 1, shown.is_none()))
    }

    /// The column's highest value, or its lowest if it is to fall below the threshold.
    pub fn extreme(&self, run: &Run) -> Option<Peak> {
        if let Some(waits) = self.waits(run) {
            return waits.longest(1);
        }
        let peak = Peak::of(run.rows.iter().map(|row| Some(self.sign * self.column.value(row)?)))?;
        Some(Peak { value: self.sign * peak.value + 0.0, ..peak })
    }
}
