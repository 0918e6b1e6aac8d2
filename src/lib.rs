//! Simulates a building-society collective (Bausparkollektiv) contract by contract, and checks it
//! against the analytic steady state (Beharrungszustand).
//!
//! Load a [`Scenario`], [`run`] it on an [`Engine`], and read the [`Run`]'s tables as Polars frames:
//!
//! ```
//! use bauspar::{Engine, Scenario, Stage};
//!
//! let scenario = Scenario::load("vogt-linear", &[("horizon", "70 years")])?;
//! let run = bauspar::run(&scenario, Engine::Agents)?;
//! assert_eq!(run.stages().last().unwrap().stage, Stage::Steady);
//!
//! let simulated = run.quarters()?.column("waiting_time")?.f64()?.last().unwrap();
//! let exact = bauspar::steady(&scenario)?.figure("waiting_time").unwrap();
//! assert!((simulated - exact).abs() < 0.01);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Call |
//! |---|---|
//! | one simulation | [`run`], or [`run_observed`] to follow or stop it |
//! | single contracts' histories, or the closing stock | [`run_with`] |
//! | the steady state, without simulating | [`steady`] |
//! | one contract's figures | [`contract`] |
//! | many runs, a stress test or a sweep | [`Study`] |
//! | the breaking point | [`solve`] |
//! | behaviour from two extracts of a portfolio | [`estimate`] |
//! | the model beside a history, or fitted to it | [`backtest`], [`fit`] |
//! | scenarios or earlier results side by side | [`compare`] |
//!
//! Times are in quarters. Work runs on rayon's current thread pool, and no result depends on its
//! size. The manual is in the repository's `docs` folder.

mod analysis;
mod cli;
mod contract;
mod engine;
mod error;
mod machine;
mod output;
mod record;
mod scenario;
mod society;
mod sorting;
mod study;
mod table;
mod theory;

pub use analysis::{Run, Stage, StageSpan, Steady, Transition, run, run_observed, steady};
#[doc(hidden)]
pub use cli::{main, main_with};
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
#[doc(hidden)]
pub use machine::{Host, thread_pool};
pub use output::portfolio::{RunOptions, check_portfolio_file, run_with};
pub use output::tables::Format;
pub use output::words::Language;
pub use output::{SaveOptions, Saved};
pub use scenario::{Example, Scenario, examples};
pub use study::estimate::{Estimates, Rate, estimate};
pub use study::fit::{
    Backtest, Errors, Fit, FitOptions, Parameter, backtest, backtest_observed, fit, fit_observed,
};
pub use study::{
    Checkpoint, Comparison, Points, Side, Solution, Study, StudyResult, compare, compare_observed,
    solve, solve_observed,
};
pub use theory::modes::Mode;
pub use theory::single::{ContractOptions, Contracts, Cover, Mortality, contract};
