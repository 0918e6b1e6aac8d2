//! Simulates a building-society collective (Bausparkollektiv).

mod analysis;
mod cli;
mod contract;
mod engine;
mod error;
mod output;
mod record;
mod scenario;
mod study;
mod theory;

pub use analysis::{Run, Stage, StageSpan, Steady, run, run_observed, steady};
#[doc(hidden)]
pub use cli::main;
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
pub use scenario::{Example, Scenario, examples};
pub use study::{Solution, Study, StudyResult, solve, solve_observed};
pub use theory::single::{ContractOptions, Contracts, contract};
