//! Times: a quarter by its number or by its date, or a year.

use super::reader::{Fault, Scalar};
use super::tree::Value;
use super::units::quarter;

/// A number from this one on can be a year.
pub(crate) const FIRST_YEAR: u32 = 1800;

/// The number of a quarter from 1, a quarter such as "2027Q3", or a year such as "2027".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(with = "String", transform = super::schema::describe::<Self>))]
pub(crate) enum Time {
    Number(u32),
    /// Four digits in quotes.
    Year(u32),
    /// `4·year + quarter − 1`.
    Dated(i32),
}

impl Default for Time {
    fn default() -> Self {
        Self::Number(1)
    }
}

impl Scalar for Time {
    fn expected() -> String {
        "the number of a quarter, counted from 1, such as 9; or \"2027Q3\" or \"2027\"".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let text = value.spelling().unwrap_or_default().trim();
        if let Some(dated) = dated(text) {
            return dated.map(Self::Dated);
        }
        match (value, text.parse()) {
            (Value::Text(_), Ok(year @ FIRST_YEAR..=9999)) => Ok(Self::Year(year)),
            _ if text.parse::<jiff::civil::Date>().is_ok() => {
                Err(Fault::new("is a day, not a quarter", "write its quarter, such as \"2027Q3\""))
            }
            _ => quarter(value).map(Self::Number),
        }
    }

    fn meaning(&self) -> String {
        match *self {
            Self::Number(number @ FIRST_YEAR..) | Self::Year(number) => number.to_string(),
            Self::Number(quarter) => format!("quarter {quarter} (in year {})", quarter.div_ceil(4)),
            Self::Dated(dated) => format!("quarter {} of {}", dated % 4 + 1, dated / 4),
        }
    }
}

/// A quarter of the calendar, such as "2026Q1". A year stands for its first quarter.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(transform = super::schema::describe::<Self>))]
pub(crate) struct DatedQuarter(#[cfg_attr(test, schemars(with = "String"))] pub i32);

impl Scalar for DatedQuarter {
    fn expected() -> String {
        "a quarter such as \"2026Q1\"".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let text = value.spelling().unwrap_or_default().trim();
        let year = text.parse().ok().filter(|year| (FIRST_YEAR..=9999).contains(year));
        let quarter = dated(text).or(year.map(|year: u32| Ok(4 * year as i32)));
        quarter.unwrap_or_else(|| Err("is not a quarter of a year".into())).map(Self)
    }

    fn meaning(&self) -> String {
        Time::Dated(self.0).meaning()
    }
}

/// Reads `2027Q3`, `2027-Q3` or `Q3/2027`; `None` for text of another form.
pub(crate) fn dated(text: &str) -> Option<Result<i32, Fault>> {
    let is_gap = |c: char| matches!(c, '-' | '/') || c.is_whitespace();
    let (year, quarter) = match text.split_once(['Q', 'q'])? {
        ("", rest) => rest.split_once(is_gap).map(|(quarter, year)| (year, quarter))?,
        parts => parts,
    };
    let number = |digits: &str| digits.trim_matches(is_gap).parse::<u32>().ok();
    Some(match (number(year)?, number(quarter)?) {
        (year @ FIRST_YEAR..=9999, quarter @ 1..=4) => Ok((4 * year + quarter - 1) as i32),
        (FIRST_YEAR..=9999, _) => Err(Fault::new("is not a quarter", "a year has Q1 to Q4")),
        _ => Err(Fault::new(
            "has no year from 1800 to 9999",
            "write all four digits, as in \"2027Q3\"",
        )),
    })
}
