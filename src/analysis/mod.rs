//! From the records of a run to its frames, key figures, stages and limits.

pub(crate) mod decay;
mod methods;

pub use methods::{Steady, steady};
