//! `--vary KEY=FROM..TO:STEPS` and `--vary KEY=A,B,C`.

use std::collections::HashMap;

use super::shares;
use crate::error::Problem;
use crate::scenario::QuantityRange;
use crate::sorting::Sorting;
use crate::{Error, Result, Scenario};

/// The most runs in one study, over all its cases or points.
pub(super) const MAX_RUNS: u64 = 250_000;

/// A key and the values it takes.
#[derive(Clone, Debug)]
pub(crate) struct Varied {
    pub key: String,
    /// As `--set` would take them.
    pub values: Vec<String>,
    /// The same as numbers in `unit`, where they are all numbers in one unit.
    pub numbers: Option<Vec<f64>>,
    pub unit: String,
}

/// A key and a range, with the number of values if that is given.
#[derive(Debug)]
pub(crate) struct Span {
    pub key: String,
    pub range: QuantityRange,
    pub steps: Option<usize>,
}

impl Span {
    /// `None` if the text is a list. The `..` in the path of a file makes no range.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let (key, values) = assignment(text)?;
        let is_range = |(from, to): &(&str, &str)| {
            !to.starts_with(['/', '\\']) && !from.starts_with(['[', '{'])
        };
        let Some((from, rest)) = values.split_once("..").filter(is_range) else { return Ok(None) };
        let (to, steps) =
            rest.rsplit_once(':').map_or((rest, None), |(to, n)| (to, Some(n.trim())));
        let count = |steps: &str| {
            let count =
                steps.parse().ok().filter(|&count| (2..=MAX_RUNS as usize).contains(&count));
            let message =
                format!("the steps must be a whole number from 2 to {MAX_RUNS}, not \"{steps}\"");
            count.ok_or_else(|| refuse(key, message, "they count the values, both ends included"))
        };
        let (range, steps) = (QuantityRange::new(key, from, to)?, steps.map(count).transpose()?);
        if range.from == range.to {
            return Err(refuse(key, "the range ends where it begins", "write two different ends"));
        }
        Ok(Some(Self { key: key.into(), range, steps }))
    }

    /// Evenly spaced from the first end to the last. A key that takes only whole numbers may get fewer.
    pub fn numbers(&self, count: usize) -> Vec<f64> {
        let QuantityRange { from, to, .. } = self.range;
        let at = |step: usize| match step + 1 == count {
            true => to,
            false => from + (to - from) * step as f64 / (count - 1) as f64,
        };
        let mut numbers: Vec<f64> = (0..count).map(|step| self.range.snap(at(step))).collect();
        numbers.dedup();
        numbers
    }
}

impl Varied {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let Some(span) = Span::parse(text)? else { return Self::listed(text) };
        let help = format!("add the number of values, as in {}:11", text.trim());
        let count = span.steps.ok_or_else(|| refuse(&span.key, "the range has no steps", &help))?;
        let numbers = span.numbers(count);
        Ok(Self {
            values: numbers.iter().map(|&number| span.range.write(number)).collect(),
            numbers: Some(numbers),
            unit: span.range.unit.trim().into(),
            key: span.key,
        })
    }

    fn listed(text: &str) -> Result<Self> {
        let (key, list) = assignment(text)?;
        let values = split_list(list);
        if values.iter().any(String::is_empty) {
            return Err(refuse(key, "a value is missing", "write KEY=A,B,C or KEY=FROM..TO:STEPS"));
        }
        Ok(Self::of(key, values))
    }

    /// The values that occur in a column, numbers in ascending order, and the place of each cell's.
    pub(super) fn distinct(key: &str, column: &[String]) -> (Self, Vec<usize>) {
        let all = Self::of(key, column.to_vec());
        let mut rows: Vec<usize> = (0..column.len()).collect();
        if let Some(numbers) = &all.numbers {
            rows.order_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        }
        let mut places = HashMap::new();
        rows.retain(|&row| {
            let next = places.len();
            *places.entry(&column[row]).or_insert(next) == next
        });
        let varied = Self {
            values: rows.iter().map(|&row| column[row].clone()).collect(),
            numbers: all.numbers.as_ref().map(|all| rows.iter().map(|&row| all[row]).collect()),
            ..all
        };
        (varied, column.iter().map(|value| places[value]).collect())
    }

    /// There is at least one value.
    fn of(key: &str, values: Vec<String>) -> Self {
        let last = &values[values.len() - 1];
        let ranges: Option<Vec<_>> =
            values.iter().map(|value| QuantityRange::new(key, value, last).ok()).collect();
        let ranges = ranges.filter(|ranges| ranges.iter().all(|r| r.unit == ranges[0].unit));
        Self {
            key: key.into(),
            unit: ranges.as_ref().map_or("", |ranges| ranges[0].unit.trim()).into(),
            numbers: ranges.map(|ranges| ranges.iter().map(|range| range.from).collect()),
            values,
        }
    }
}

/// The scenario at one point of a sweep or a search.
pub(super) fn apply(base: &Scenario, assignments: &[(&str, &str)]) -> Result<Scenario> {
    let others = shares::rescaled(base, assignments);
    let others = others.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let scenario = base.with_all(&assignments.iter().copied().chain(others).collect::<Vec<_>>())?;
    Ok(with_case(scenario, assignments.iter().find_map(|(key, _)| case_of(key))))
}

/// The NAME of a key `stress.NAME.…`.
pub(super) fn case_of(key: &str) -> Option<&str> {
    let rest = key.strip_prefix("stress.")?;
    match rest.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(['"', '\'']).next(),
        None => rest.split(['.', '[']).next(),
    }
}

/// Moves a stress case's shocks among the scenario's own, or varying them would change nothing.
pub(super) fn with_case(mut scenario: Scenario, name: Option<&str>) -> Scenario {
    if let Some(index) = scenario.stress.iter().position(|case| Some(&*case.name) == name) {
        let case = scenario.stress.remove(index);
        scenario.shocks.extend(case.shocks);
    }
    scenario
}

fn assignment(text: &str) -> Result<(&str, &str)> {
    let parts = text.split_once('=').map(|(key, values)| (key.trim(), values.trim()));
    parts.filter(|(key, _)| !key.is_empty()).ok_or_else(|| {
        let help = "write KEY=FROM..TO:STEPS, as in new_business.growth=0%/year..4%/year:5";
        Problem::new(format!("\"{text}\" names no key and values")).at("--vary").help(help).into()
    })
}

/// Splits outside quotes and brackets: at semicolons if there are any, which leaves the comma free
/// for decimals, and otherwise at commas.
fn split_list(list: &str) -> Vec<String> {
    let split = |separator: char| {
        let (mut depth, mut quoted) = (0, false);
        let separates = move |c: char| {
            quoted ^= c == '"';
            depth +=
                i32::from(!quoted) * (i32::from("[{".contains(c)) - i32::from("]}".contains(c)));
            c == separator && depth == 0 && !quoted
        };
        list.split(separates).map(|value| value.trim().to_owned()).collect::<Vec<_>>()
    };
    Some(split(';')).filter(|values| values.len() > 1).unwrap_or_else(|| split(','))
}

pub(super) fn refuse(key: &str, message: impl Into<String>, help: &str) -> Error {
    Problem::new(message).at(format!("--vary {key}")).help(help).into()
}

/// [`of_flag`] for `--vary`.
pub(super) fn of_vary(error: Error) -> Error {
    of_flag(error, "--vary")
}

/// An error about a value of `flag`, which the scenario takes for one of `--set`.
pub(super) fn of_flag(error: Error, flag: &str) -> Error {
    let renamed = |problem: Problem| Problem {
        place: problem.place.map(|place| place.replacen("--set", flag, 1)),
        ..problem
    };
    Error::problems(error.into_problems().into_iter().map(renamed).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<String> {
        Varied::parse(text).unwrap().values
    }

    #[test]
    fn ranges_hold_both_ends_and_whole_keys_no_value_twice() {
        assert_eq!(values("a=1..0.7:4"), ["1", "0.9", "0.8", "0.7"]);
        assert_eq!(values("a=-2..2%/year:3"), ["-2%/year", "0%/year", "2%/year"]);
        assert_eq!(values("shocks.1.from=1..3:9"), ["1", "2", "3"]);
    }

    #[test]
    fn lists_keep_their_brackets_paths_and_decimal_commas() {
        assert_eq!(values("a={ min = 1, max = 2 },[1,2]"), ["{ min = 1, max = 2 }", "[1,2]"]);
        assert_eq!(values("a=../x.csv,../y.csv"), ["../x.csv", "../y.csv"]);
        assert_eq!(Varied::parse("a=4,75%; 5%").unwrap().numbers, Some(vec![4.75, 5.0]));
        assert_eq!(Varied::parse("a=age,valuation").unwrap().numbers, None);
    }
}
