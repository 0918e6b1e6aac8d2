//! The kinds of quantity of the market and the books.

use super::reader::{Fault, Scalar};
use super::tree::Value;
use super::units::{at_most, kind, not_negative, percent, plain, quantity, unambiguous};
use crate::scenario::quantity::{Period, Quantity, Unit};

kind! {
    /// A rate a year, or a difference of rates, from -50% to 50%, such as "3%" or "-0.5%".
    MarketRate(f64), "a yearly rate from -50% to 50%, such as \"3%\" or \"-0.5%\"",
    market_rate,
    |rate| format!("{} a year", percent(rate))
}

fn market_rate(value: &Value) -> Result<f64, Fault> {
    let quantity = quantity(value)?;
    let rate = match quantity.unit {
        Unit::None if quantity.number != 0.0 => {
            let mut help = format!("write \"{}%\"", plain(quantity.number));
            if quantity.number.abs() < 0.2 {
                help += &format!(" or \"{}\", whichever is meant", percent(quantity.number));
            }
            return Err(Fault::new("has no unit", help));
        }
        Unit::None | Unit::Share(_) => quantity.fraction(),
        Unit::Rate(_, period) => 4.0 * quantity.linear(period),
        _ => return Err("is not a rate".into()),
    };
    at_most(rate.abs(), 0.5, "50% from zero").map(|_| rate)
}

kind! {
    /// Money with its period, such as "12/year" or "12 €/Jahr". It converts linearly.
    MoneyRate(f64), "an amount of money with its period, such as \"12/year\"",
    money_rate,
    |amount| format!("{} a quarter ({} a year)", plain(amount), plain(4.0 * amount))
}

fn money_rate(value: &Value) -> Result<f64, Fault> {
    let amount: Quantity = not_negative(value)?;
    let period = match amount.unit {
        Unit::EuroRate(period) => period,
        Unit::Rate(scale, period) if scale.decimals() == 0 => period,
        Unit::None | Unit::Euro if amount.number == 0.0 => Period::Quarter,
        Unit::None | Unit::Euro => {
            let help = format!("write \"{0}/year\" or \"{0}/month\"", plain(amount.number));
            return Err(Fault::new("has no period", help));
        }
        _ => return Err("is not an amount of money".into()),
    };
    at_most(unambiguous(amount)? * period.per_quarter(), 1e12, "1e12 a quarter")
}
