//! From text to a validated [`Scenario`]: units, groups, shocks, and tables read from files.

mod allocation;
mod assemble;
mod bundled;
mod business;
mod calendar;
mod conditions;
mod distribution;
mod examples;
mod factors;
mod feasibility;
mod file;
mod group;
mod inputs;
mod load;
mod market;
mod model;
mod path;
pub(crate) mod portfolio;
pub(crate) mod quantity;
mod range;
mod rates;
mod resolve;
mod shock;
mod source;

pub(crate) use allocation::{Allocation, Standby};
pub(crate) use business::{Arrivals, Cycle, Noise, Shape, WaitResponse};
pub(crate) use calendar::Calendar;
pub(crate) use conditions::{Behaviour, Conditions, Timeline};
pub(crate) use distribution::Distribution;
pub use examples::{Example, examples};
pub(crate) use factors::Factor;
pub(crate) use file::{Assumption, quoted, split_key};
pub(crate) use group::Group;
pub(crate) use inputs::{Content, InputFile};
pub(crate) use market::{Market, RateNoise, Response, Society};
pub use model::Scenario;
pub(crate) use model::{Limit, Start};
pub(crate) use range::QuantityRange;
pub(crate) use shock::Shock;

#[cfg(test)]
mod tests;
