//! The single values that are not quantities of one fixed kind: text, choices, dates and seeds.

use jiff::civil;

use super::reader::{Fault, Scalar};
use super::units::{duration, plain, quantity, quarters};
use super::{Value, nearest};
use crate::scenario::quantity::{Quantity, Unit};

const MAX_TEXT: usize = 2000;

/// Text, up to 2,000 characters.
#[derive(Clone, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline, description = ""))]
#[cfg_attr(test, schemars(extend("type" = ["string", "number", "boolean"], "maxLength" = MAX_TEXT)))]
pub(crate) struct Text(pub String);

impl Scalar for Text {
    fn expected() -> String {
        "text in quotes".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        match value.spelling().ok_or("is not text")? {
            text if text.chars().count() > MAX_TEXT => {
                Err(Fault::new("is too long", "write at most 2,000 characters"))
            }
            text => Ok(Self(text.to_owned())),
        }
    }

    fn meaning(&self) -> String {
        self.0.replace(char::is_control, " ")
    }
}

/// The words that a key may hold, and what each stands for.
pub(crate) trait Options: Copy + PartialEq + 'static {
    const OPTIONS: &[(&str, Self)];
    /// Another form that the key takes, for a message.
    const OR_ELSE: &str = "";
}

/// One of the [`Options`], in any letter case.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<T>(pub T);

impl<T: Options> Choice<T> {
    pub(super) fn words() -> impl Iterator<Item = &'static str> {
        T::OPTIONS.iter().map(|(word, _)| *word)
    }
}

impl<T: Options> Default for Choice<T> {
    fn default() -> Self {
        Self(T::OPTIONS[0].1)
    }
}

impl<T: Options> Scalar for Choice<T> {
    fn expected() -> String {
        let words: Vec<_> = Self::words().map(|word| format!("\"{word}\"")).collect();
        words.join(" or ") + T::OR_ELSE
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let given =
            value.spelling().unwrap_or_default().trim().to_lowercase().replace(['_', ' '], "-");
        let found = T::OPTIONS.iter().find(|(word, _)| *word == given);
        found.map(|(_, option)| Self(*option)).ok_or_else(|| Fault {
            text: "is not one of the choices".into(),
            help: nearest(&given, Self::words())
                .map(|word| format!("did you mean \"{word}\"? Write {}", Self::expected())),
        })
    }

    fn meaning(&self) -> String {
        T::OPTIONS.iter().filter(|(_, option)| *option == self.0).map(|(word, _)| *word).collect()
    }
}

/// A whole number from 0 to 2^64 − 1. Above 2^63 − 1, TOML needs it in quotes.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(extend("type" = ["integer", "string"], "minimum" = 0)))]
#[cfg_attr(test, schemars(extend("pattern" = r"^\s*[+_]*([0-9][0-9_]*|0_*x[+_]*[0-9a-fA-F][0-9a-fA-F_]*)\s*$")))]
pub(crate) struct Seed(#[cfg_attr(test, schemars(with = "String"))] pub u64);

impl Scalar for Seed {
    fn expected() -> String {
        format!("a whole number from 0 to {}", u64::MAX)
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let digits = value.spelling().unwrap_or_default().trim().replace('_', "");
        let seed = match digits.strip_prefix("0x") {
            Some(hex) => u64::from_str_radix(hex, 16),
            None => digits.parse(),
        };
        seed.map(Self).map_err(|_| "is not a seed".into())
    }

    fn meaning(&self) -> String {
        self.0.to_string()
    }
}

/// The version of the scenario format.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline, with = "String", extend("type" = ["integer", "string"], "enum" = [1, "1"])))]
pub(crate) enum Format {
    #[default]
    First,
}

impl Scalar for Format {
    fn expected() -> String {
        "format = 1, or use the version of bauspar that wrote this scenario".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        (value.spelling() == Some("1"))
            .then_some(Self::First)
            .ok_or("is not a format of this version".into())
    }

    fn meaning(&self) -> String {
        "1".into()
    }
}

/// A date, such as 2025-12-31 or "31.12.2025".
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(transform = super::schema::dates))]
pub(crate) struct Date(#[cfg_attr(test, schemars(with = "String"))] pub civil::Date);

impl Scalar for Date {
    fn expected() -> String {
        "a date such as 2025-12-31".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let text = value.spelling().unwrap_or_default().trim();
        let date = text.parse().or_else(|_| civil::Date::strptime("%d.%m.%Y", text));
        date.ok().filter(|date| date.year() >= 1000).map(Self).ok_or("is not a date".into())
    }

    fn meaning(&self) -> String {
        self.0.strftime("%-d %B %Y").to_string()
    }
}

/// A duration such as "2 years", a number of quarters, or true for all of `from` to `until`.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(transform = super::schema::describe::<Self>))]
pub(crate) struct Ramp(#[cfg_attr(test, schemars(with = "String"))] pub Option<u32>);

impl Scalar for Ramp {
    fn expected() -> String {
        "a duration such as \"2 years\"".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        Ok(Self(match value {
            Value::Word(word) if word == "true" => None,
            Value::Word(word) if word == "false" => Some(0),
            // Beside `from` and `until`, a bare number can only be quarters.
            Value::Number(count, _) => Some(duration(&Value::Text(format!("{count} quarters")))?),
            _ => Some(duration(value)?),
        }))
    }

    fn meaning(&self) -> String {
        match self.0 {
            None => "over the whole shock".into(),
            Some(0 | 1) => "sudden".into(),
            Some(count) => format!("over {}", quarters(count)),
        }
    }
}

/// A number in the column's own unit. A ratio may be written as "90%" and a time as "10 years".
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(transform = super::schema::describe::<Self>))]
pub(crate) struct Bound(#[cfg_attr(test, schemars(with = "String"))] pub Quantity);

impl Bound {
    /// With times in quarters and shares as fractions.
    pub fn value(&self) -> f64 {
        match self.0.unit {
            Unit::Duration(period) => self.0.number * period.months() / 3.0,
            _ => self.0.fraction(),
        }
    }
}

impl Scalar for Bound {
    fn expected() -> String {
        "a number such as 40, \"90%\" or \"10 years\"".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let bound = Self(quantity(value)?);
        if bound.value().is_finite() { Ok(bound) } else { Err("is too large".into()) }
    }

    fn meaning(&self) -> String {
        let unit = if matches!(self.0.unit, Unit::Duration(_)) { " quarters" } else { "" };
        plain(self.value()) + unit
    }
}
