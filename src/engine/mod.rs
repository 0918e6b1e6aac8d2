//! The two engines, each yielding the same record per quarter.

/// How a collective is simulated.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Whole contracts, each with its own amounts and fate
    #[default]
    Agents,
    /// Infinitely divisible cohorts: the expected path, without sampling noise
    Cohorts,
}
