//! `--until 'waiting_time > 40'`.

use serde::{Deserialize, Serialize};

use super::figures::Figure;
use super::outcome::Digest;
use crate::analysis::{Peak, Run, Waits};
use crate::error::Problem;
use crate::record::{Column, Unit};
use crate::{Error, Result, Scenario};

/// A comparison of a number with a column in any quarter, or with a figure of the whole run.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    /// As it was written.
    pub text: String,
    pub subject: Subject,
    pub threshold: f64,
    /// 1 for a value above the threshold, −1 for one below.
    sign: f64,
    or_equal: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Subject {
    /// Of the quarters table or the books. A null never meets the condition, but the running wait of
    /// a stall does where `waiting_time` itself never rises so far.
    Column(&'static Column),
    /// As a sweep has it.
    Figure(&'static Figure),
}

/// What one run shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Seen {
    pub met: Option<Met>,
    /// The run ends too soon to meet the condition or to fail it.
    #[serde(default)]
    pub is_open: bool,
    /// The column's highest value, or its lowest if it is to fall below the threshold; or the figure.
    pub extreme: Option<f64>,
    pub extreme_quarter: Option<u32>,
    pub digest: Digest,
}

/// How the condition is met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Met {
    /// First in this quarter.
    Shown(u32),
    /// Only by the running wait of a stall, first in this quarter.
    Stalled(u32),
    ByTheFigure,
    /// A time that is to be long has no end: the run does not settle, or a disturbance never halves.
    Endlessly,
}

impl Subject {
    pub fn unit(self) -> Unit {
        match self {
            Self::Column(column) => column.unit,
            Self::Figure(figure) => figure.unit,
        }
    }
}

/// A column whose bounds are written as this figure's are.
fn stand_in(figure: &Figure) -> &'static str {
    match figure.unit {
        _ if figure.name == "lowest_equity" => "equity",
        Unit::Quarters => "waiting_time",
        Unit::Money => "deposits",
        Unit::Ratio => "investment_ratio",
        _ => "structure",
    }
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
        let figure = Figure::find(name);
        let column = figure.map_or(name, |figure| stand_in(figure));
        let is_near = |figure: &&Figure| strsim::damerau_levenshtein(figure.name, name) <= 2;
        let meant = Figure::all().find(is_near).filter(|_| Column::find(column).is_none());
        let renamed = |problem: Problem| Problem {
            message: problem.message.replace(&format!("`{column}`"), &format!("`{name}`")),
            help: meant.map(|meant| format!("did you mean `{}`?", meant.name)).or(problem.help),
            place: None,
        };
        let bound = format!("{{ {column} = {{ max = \"{number}\" }} }}");
        let bounded = scenario.with("limits", bound).map_err(|error| {
            Error::problems(error.into_problems().into_iter().map(renamed).map(refuse).collect())
        })?;
        let limit = bounded.limits.first().ok_or_else(malformed)?;
        Ok(Self {
            text: text.trim().into(),
            subject: figure.map_or(Subject::Column(limit.column), Subject::Figure),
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

    pub fn see(&self, run: &Run) -> Seen {
        let digest = Digest::of(run);
        match self.subject {
            Subject::Column(column) => {
                let waits = (column.name == "waiting_time" && self.sign > 0.0).then(|| run.waits());
                let peak = self.extreme(column, run, waits.as_ref());
                let (extreme, extreme_quarter) =
                    peak.map(|peak| (peak.value, peak.quarter)).unzip();
                Seen {
                    met: self.first_quarter(column, run, waits),
                    is_open: false,
                    extreme,
                    extreme_quarter,
                    digest,
                }
            }
            Subject::Figure(figure) => {
                let value = figure.of(&digest, || run.transition());
                let (met, is_open) = self.by_figure(figure, value, run);
                Seen { met, is_open, extreme: value, extreme_quarter: None, digest }
            }
        }
    }

    /// How it is met, and whether that is open. Where the horizon hides a figure, the run gives a lower
    /// bound: what has not settled by then settles later if at all, and what doubles never halves.
    fn by_figure(&self, figure: &Figure, value: Option<f64>, run: &Run) -> (Option<Met>, bool) {
        let (at_least, how) = match (figure.name, value) {
            ("half_life", Some(..0.0)) if self.threshold > 0.0 => (f64::INFINITY, Met::Endlessly),
            ("settles_from", None) => (run.transition().settles_no_sooner.into(), Met::Endlessly),
            ("steady_from", None) => (run.steady_no_sooner().into(), Met::Endlessly),
            ("overshoot", None) => (run.transition().overshoot_so_far, Met::ByTheFigure),
            _ => {
                return (value.filter(|&value| self.holds(value)).map(|_| Met::ByTheFigure), false);
            }
        };
        // Once the bound is past the threshold, so is the figure. A time without an end is a plain no.
        let is_past = self.holds(at_least) == (self.sign > 0.0);
        ((is_past && self.sign > 0.0).then_some(how), !is_past && how == Met::ByTheFigure)
    }

    fn first_quarter(&self, column: &Column, run: &Run, waits: Option<Waits>) -> Option<Met> {
        let meets = |value: Option<f64>| value.is_some_and(|value| self.holds(value));
        let quarter = |index: usize| index as u32 + 1;
        let shown = run.rows.iter().map(|row| column.value(row)).position(meets);
        let stalled = || waits?.running.into_iter().position(meets).map(quarter).map(Met::Stalled);
        shown.map(quarter).map(Met::Shown).or_else(stalled)
    }

    fn extreme(&self, column: &Column, run: &Run, waits: Option<&Waits>) -> Option<Peak> {
        if let Some(waits) = waits {
            return waits.longest(1);
        }
        let peak = Peak::of(run.rows.iter().map(|row| Some(self.sign * column.value(row)?)))?;
        Some(Peak { value: self.sign * peak.value + 0.0, ..peak })
    }
}
