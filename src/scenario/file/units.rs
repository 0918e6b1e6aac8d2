//! The kinds of quantity that keys hold, each with its unit and its bounds.

use super::Value;
use super::reader::{Fault, Scalar};
use crate::contract::Chance;
use crate::scenario::quantity::{Period, Quantity, Unit, rounded};

/// The longest horizon, and the longest duration of any kind: 1,000 years.
pub(crate) const MAX_QUARTERS: u32 = 4000;
/// The most new contracts in one quarter.
pub(crate) const MAX_CONTRACTS: f64 = 4e9;

/// A number for people to read, to 6 digits.
pub(crate) fn plain(value: f64) -> String {
    match value.abs() {
        size if size >= 1e15 || (size > 0.0 && size < 1e-9) => format!("{:e}", rounded(value, 6)),
        size if size >= 1e5 => rounded(value, 15).to_string(),
        _ => (rounded(value, 6) + 0.0).to_string(),
    }
}

pub(crate) fn percent(share: f64) -> String {
    format!("{}%", plain(100.0 * share))
}

pub(super) fn quantity(value: &Value) -> Result<Quantity, Fault> {
    match value {
        Value::Text(text) => Quantity::parse(text).map_err(|fault| {
            let garbled = text
                .contains(|c: char| !(c.is_ascii() || c.is_whitespace() || "‰€ä−’".contains(c)));
            let help = "if the file's encoding garbled a ‰, save it as UTF-8 or write \"permille\"";
            Fault { text: fault, help: garbled.then(|| help.into()) }
        }),
        Value::Number(number, _) if !number.is_finite() => Err("is not a finite number".into()),
        Value::Number(number, spelling) => {
            // TOML reads 30.000 as 30, which is not what anybody who writes it means.
            let ambiguous =
                spelling.ends_with('0') && Quantity::parse(spelling).is_ok_and(|q| q.ambiguous);
            Ok(Quantity { number: number + 0.0, unit: Unit::None, ambiguous })
        }
        _ => Err("is not a number".into()),
    }
}

pub(super) fn not_negative(value: &Value) -> Result<Quantity, Fault> {
    let quantity = quantity(value)?;
    if quantity.number < 0.0 { Err("is negative".into()) } else { Ok(quantity) }
}

pub(super) fn at_most(value: f64, max: f64, limit: &str) -> Result<f64, Fault> {
    if value <= max { Ok(value) } else { Err(format!("is more than {limit}").into()) }
}

pub(crate) fn unambiguous(quantity: Quantity) -> Result<f64, Fault> {
    let (small, large) = (plain(quantity.number), plain(1000.0 * quantity.number));
    match quantity.ambiguous {
        true => Err(Fault::new(
            format!("could mean {large} or {small}"),
            format!("write {large} or {:.4}", quantity.number),
        )),
        false => Ok(quantity.number),
    }
}

/// A rate with its period. Zero needs none.
pub(super) fn rate(quantity: Quantity) -> Result<Period, Fault> {
    let number = plain(quantity.number);
    let sign = match quantity.unit {
        Unit::Rate(_, period) => return Ok(period),
        Unit::None | Unit::Share(_) if quantity.number == 0.0 => return Ok(Period::Quarter),
        Unit::None => return Err("has no unit".into()),
        Unit::Share(scale) if scale.decimals() == 3 => "‰",
        Unit::Share(_) => "%",
        Unit::EuroRate(_) => return Err("is money, not a share".into()),
        Unit::Euro | Unit::Duration(_) => return Err("is not a rate".into()),
    };
    let [month, quarter, year] =
        ["month", "quarter", "year"].map(|p| format!("\"{number}{sign}/{p}\""));
    Err(Fault::new("has no period", format!("write {month}, {quarter} or {year}")))
}

fn share(value: &Value, max: f64) -> Result<f64, Fault> {
    let quantity = not_negative(value)?;
    let number = plain(quantity.number);
    match quantity.unit {
        Unit::None if quantity.number > 1.0 => {
            let help = format!("write \"{number}%\" or {}", plain(quantity.number / 100.0));
            Err(Fault::new(format!("would be {}", percent(quantity.number)), help))
        }
        Unit::None | Unit::Share(_) => at_most(quantity.fraction(), max, &percent(max)),
        _ => Err("is not a share".into()),
    }
}

fn number(value: &Value, max: f64) -> Result<f64, Fault> {
    match not_negative(value)? {
        quantity @ Quantity { unit: Unit::None | Unit::Share(_), .. } => {
            at_most(quantity.fraction(), max, &plain(max))
        }
        _ => Err("is not a plain number".into()),
    }
}

/// Declares a kind of quantity: what to write, how it is read, and how its meaning is told.
macro_rules! kind {
    ($(#[doc = $doc:literal])* $name:ident($inner:ty), $expected:literal, $parse:expr, $meaning:expr) => {
        $(#[doc = $doc])*
        #[derive(Clone, Copy, Debug, Default)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[cfg_attr(test, schemars(transform = super::schema::describe::<Self>))]
        pub(crate) struct $name(#[cfg_attr(test, schemars(with = "String"))] pub $inner);

        impl Scalar for $name {
            fn expected() -> String {
                $expected.into()
            }

            fn parse(value: &Value) -> Result<Self, Fault> {
                let parse: fn(&Value) -> Result<$inner, Fault> = $parse;
                parse(value).map(Self)
            }

            fn meaning(&self) -> String {
                let meaning: fn($inner) -> String = $meaning;
                meaning(self.0)
            }
        }

        impl From<$name> for $inner {
            fn from(value: $name) -> Self {
                value.0
            }
        }
    };
}

pub(super) use kind;

kind! {
    /// A share from 0 to 100%, such as "40%", "6‰" or 0.4.
    Share(f64), "a share from 0 to 100%, such as \"40%\" or 0.4",
    |value| share(value, 1.0),
    percent
}

kind! {
    /// A share from 0 to 1000%, such as "50%" or 0.5.
    LargeShare(f64), "a share from 0 to 1000%, such as \"50%\" or 0.5",
    |value| share(value, 10.0),
    percent
}

kind! {
    /// A number from 0 to 1000 that multiplies another.
    Factor(f64), "a factor from 0 to 1000, such as 0.5",
    |value| number(value, 1e3),
    |factor| format!("× {}", plain(factor))
}

kind! {
    /// A valuation (Bewertungszahl), as a plain number.
    Valuation(f64), "a number such as 7.2",
    |value| number(value, 1e9),
    plain
}

kind! {
    /// An amount of money, up to 1e12.
    Money(f64), "an amount of money such as 30000",
    |value| match not_negative(value)? {
        amount @ Quantity { unit: Unit::None | Unit::Euro, .. } => {
            at_most(unambiguous(amount)?, 1e12, "1e12")
        }
        _ => Err("is not an amount of money".into()),
    },
    plain
}

kind! {
    /// An amount of money that may be negative, up to 1e12 from zero.
    Balance(f64), "an amount of money such as 30000",
    |value| match quantity(value)? {
        amount @ Quantity { unit: Unit::None | Unit::Euro, .. } => {
            let amount = unambiguous(amount)?;
            at_most(amount.abs(), 1e12, "1e12 from zero").map(|_| amount)
        }
        _ => Err("is not an amount of money".into()),
    },
    plain
}

kind! {
    /// A number of contracts, up to 4e9. Fractions carry over to later quarters.
    Contracts(f64), "a number of contracts such as 10000",
    |value| match not_negative(value)? {
        count @ Quantity { unit: Unit::None, .. } => {
            at_most(unambiguous(count)?, MAX_CONTRACTS, "4 billion")
        }
        _ => Err("is not a plain number".into()),
    },
    |count| format!("{} contracts", plain(count))
}

kind! {
    /// A nominal interest rate a year from 0 to 100%, such as "4.75%".
    Interest(f64), "a yearly rate from 0 to 100%, such as \"4.75%\"",
    interest,
    |rate| format!("{} a quarter ({} a year, nominal)", percent(rate), percent(4.0 * rate))
}

fn interest(value: &Value) -> Result<f64, Fault> {
    let quantity = not_negative(value)?;
    let period = match quantity.unit {
        Unit::Share(_) => Period::Year,
        Unit::None if quantity.number > 0.0 => {
            let mut help = format!("write \"{}%\"", plain(quantity.number));
            if quantity.number < 0.2 {
                help += &format!(" or \"{}\", whichever is meant", percent(quantity.number));
            }
            return Err(Fault::new("has no unit", help));
        }
        _ => rate(quantity)?,
    };
    at_most(quantity.linear(period), 0.25, "100% a year")
}

kind! {
    /// A share of the contract sum with its period, such as "5‰/month". It converts linearly.
    Payment(f64), "a share of the contract sum with its period, such as \"5‰/month\" or \"1.5%/quarter\"",
    |value| {
        let quantity = not_negative(value)?;
        at_most(quantity.linear(rate(quantity)?), 1.0, "the whole contract sum each quarter")
    },
    |payment| format!("{} of the contract sum a quarter", percent(payment))
}

kind! {
    /// A chance with its period, such as "3%/year". It compounds.
    ChanceRate(Chance), "a chance with its period, such as \"3%/year\"",
    |value| {
        let quantity = not_negative(value)?;
        let period = rate(quantity)?;
        Ok(Chance(at_most(quantity.fraction(), 1.0, "100%")?).scaled(period.per_quarter()))
    },
    |chance| format!("a chance of {} a quarter ({} a year)", percent(chance.0), percent(chance.scaled(4.0).0))
}

kind! {
    /// Growth with its period, such as "4%/year" or "-1%/quarter". It compounds.
    Growth(f64), "a rate with its period, such as \"4%/year\" or \"-1%/quarter\"",
    growth,
    |p| format!("{} a quarter ({} a year)", percent(p - 1.0), percent(p.powi(4) - 1.0))
}

/// The factor `p` a quarter.
fn growth(value: &Value) -> Result<f64, Fault> {
    let quantity = quantity(value)?;
    let p = libm::pow(1.0 + quantity.fraction(), rate(quantity)?.per_quarter());
    if quantity.fraction() <= -1.0 || p < 0.5 {
        let help = "to close the society, give a shock with new_business_factor = 0";
        return Err(Fault::new("is a fall of more than 50% a quarter", help));
    }
    at_most(p, 2.0, "100% a quarter")
}

kind! {
    /// Whole quarters up to 1,000 years, such as "18 months", "30 quarters" or "20 years".
    Duration(u32), "a duration such as \"18 months\", \"30 quarters\" or \"20 years\"",
    duration,
    quarters
}

pub(super) fn quarters(count: u32) -> String {
    match count {
        1 => "1 quarter".into(),
        0..=4 => format!("{count} quarters"),
        _ => format!("{count} quarters ({} years)", f64::from(count) / 4.0),
    }
}

pub(super) fn duration(value: &Value) -> Result<u32, Fault> {
    let quantity = not_negative(value)?;
    let number = plain(quantity.number);
    let period = match quantity.unit {
        Unit::Duration(period) => period,
        Unit::None if quantity.number == 0.0 => Period::Quarter,
        Unit::None => {
            let help =
                format!("write \"{number} years\", \"{number} quarters\" or \"{number} months\"");
            return Err(Fault::new("has no unit", help));
        }
        _ => return Err("is not a duration".into()),
    };
    let count = unambiguous(quantity)? * period.months() / 3.0;
    let count = at_most(count, MAX_QUARTERS.into(), "1,000 years")?;
    if (count - count.round()).abs() > 1e-9 {
        let help =
            format!("write a multiple of 3 months, such as \"{} months\"", 3.0 * count.ceil());
        return Err(Fault::new("is not a whole number of quarters", help));
    }
    Ok(count.round() as u32)
}

/// The number of a quarter, counted from 1.
pub(super) fn quarter(value: &Value) -> Result<u32, Fault> {
    let quantity = not_negative(value)?;
    if let (Unit::Duration(_), Ok(count)) = (quantity.unit, duration(value)) {
        let help = format!(
            "write {count} for the last quarter of that time, or {} for the next",
            count + 1
        );
        return Err(Fault::new("is a duration, not the number of a quarter", help));
    }
    match unambiguous(quantity)? {
        number if quantity.unit == Unit::None && number >= 1.0 && number.fract() == 0.0 => {
            Ok(at_most(number, MAX_QUARTERS.into(), "4000, the end of the longest horizon")? as u32)
        }
        _ => Err("is not the number of a quarter".into()),
    }
}
