//! From text to a validated [`Scenario`]: units, groups, shocks, and tables read from files.

mod conditions;
mod distribution;
mod model;
mod path;
pub(crate) mod portfolio;
pub(crate) mod table;
mod text;

pub(crate) use conditions::{Behaviour, Conditions, Timeline};
pub(crate) use distribution::Distribution;
pub use model::Scenario;
pub(crate) use model::{
    Allocation, Arrivals, Cycle, Group, Limit, NewBusiness, Noise, Shape, Shock, Start, StressCase,
};
