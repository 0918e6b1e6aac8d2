//! The results of the theory as tables, sentences and charts.

pub(crate) mod charts;
pub(crate) mod contract;
pub(crate) mod steady;
