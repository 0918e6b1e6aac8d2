//! The validated scenario. Rates are per quarter, times are quarters and shares are fractions.

use std::sync::Arc;

use super::Distribution;
use super::load::Source;
use super::portfolio::{Portfolio, Reconciliation};
use crate::contract::{Chance, Order, Tariff};
use crate::error::Problem;
use crate::record::Column;

/// A collective and the assumptions about it, read and checked.
///
/// ```
/// let scenario = bauspar::Scenario::load("default", &[("horizon", "20 years")])?;
/// let growing = scenario.with("new_business.growth", "2%/year")?;
/// assert!(growing.to_toml().contains("growth = \"2%/year\""));
/// # Ok::<(), bauspar::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scenario {
    /// The file's stem or the example's name.
    pub(crate) name: String,
    pub(crate) title: Option<String>,
    /// From 1 to 4,000 quarters.
    pub(crate) horizon: u32,
    pub(crate) seed: u64,
    pub(crate) start: Start,
    pub(crate) new_business: NewBusiness,
    pub(crate) tariffs: Vec<Tariff>,
    /// At least one, in the order of the file.
    pub(crate) groups: Vec<Group>,
    pub(crate) allocation: Allocation,
    /// `convergence.tolerance`.
    pub(crate) tolerance: f64,
    pub(crate) shocks: Vec<Shock>,
    pub(crate) stress: Vec<StressCase>,
    pub(crate) limits: Vec<Limit>,
    /// What was read but deserves a second look.
    pub(crate) warnings: Vec<String>,
    /// What it was read from. Changing a field above does not change this; [`Self::with`] does.
    pub(super) source: Arc<Source>,
}

impl Scenario {
    pub(crate) fn tariff_of(&self, group: &Group) -> &Tariff {
        &self.tariffs[group.tariff]
    }

    /// What the file of its portfolio held, if it starts from one.
    pub(crate) fn reconciliation(&self) -> Option<&Reconciliation> {
        match &self.start {
            Start::Portfolio(portfolio) => portfolio.reconciliation(),
            Start::Empty | Start::Steady => None,
        }
    }

    /// The same collective, opened empty, with no shock, cycle, noise or path: the way to the
    /// steady state and nothing else.
    pub(crate) fn undisturbed(&self) -> Self {
        let mut calm = self.clone();
        calm.start = Start::Empty;
        calm.shocks.clear();
        calm.new_business.contracts_per_quarter = self.new_business.level(1).max(1.0);
        calm.new_business.cycle = None;
        calm.new_business.noise = None;
        calm.new_business.path = None;
        calm
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Start {
    Empty,
    Steady,
    Portfolio(Arc<Portfolio>),
}

/// Neugeschäft.
#[derive(Clone, Debug)]
pub(crate) struct NewBusiness {
    /// Unused where there is a path.
    pub contracts_per_quarter: f64,
    /// The factor `p` a quarter; 1 for no growth.
    pub growth: f64,
    pub arrivals: Arrivals,
    pub cycle: Option<Cycle>,
    pub noise: Option<Noise>,
    /// Contracts in quarter 1, 2, …, never empty. It replaces `contracts_per_quarter`.
    pub path: Option<Arc<[f64]>>,
}

impl NewBusiness {
    /// The contracts of a quarter before growth, shocks, cycle and noise. A path's last level holds.
    pub fn level(&self, quarter: u32) -> f64 {
        match &self.path {
            Some(path) => path[(quarter as usize).clamp(1, path.len()) - 1],
            None => self.contracts_per_quarter,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrivals {
    Fixed,
    Poisson,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cycle {
    /// From 0 to 1.
    pub amplitude: f64,
    /// At least 2 quarters.
    pub period: u32,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Sine,
    Triangle,
}

impl Cycle {
    /// The factor on new business: 1 in the first quarter, then rising.
    pub fn factor(&self, quarter: u32) -> f64 {
        let phase = f64::from((quarter - 1) % self.period) / f64::from(self.period);
        let wave = match self.shape {
            Shape::Sine => libm::sin(std::f64::consts::TAU * phase),
            Shape::Triangle => 1.0 - 4.0 * ((phase + 0.25).fract() - 0.5).abs(),
        };
        1.0 + self.amplitude * wave
    }
}

/// A lognormal factor of mean one on new business, whose logarithm is an AR(1) process.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Noise {
    /// The factor's standard deviation.
    pub sd: f64,
    /// The logarithm's correlation from one quarter to the next, from 0 to below 1.
    pub persistence: f64,
}

/// Savers who share a tariff and a behaviour.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub name: String,
    /// An index into the scenario's tariffs.
    pub tariff: usize,
    /// Of the new contracts. It may be zero; the shares add up to 1.
    pub share: f64,
    /// Bausparsumme, in money and above zero.
    pub contract_sum: Distribution,
    pub initial_deposit: Distribution,
    /// Sparbeitrag.
    pub saving: Distribution,
    pub save_until: f64,
    /// By contract year, never empty; the last entry holds from then on.
    pub cancel_rate: Vec<Chance>,
    /// At least 1.
    pub cancel_after: Option<u32>,
    pub waiver_share: f64,
    pub defer_share: f64,
    pub call_rate: Chance,
    pub prepay_rate: Chance,
    /// Above zero.
    pub repayment_factor: f64,
}

/// The rules of allocation (Zuteilung).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allocation {
    pub order: Order,
    /// `limit = "pool"`; otherwise every eligible contract is served.
    pub limited: bool,
    /// From 0 to below 1.
    pub reserve: f64,
    /// From 0 to 1.
    pub outside_funds: f64,
}

impl Allocation {
    /// A pool within this share of the deposits and loans is rounding, and counts as zero.
    pub const ROUNDING: f64 = 1e-12;

    /// Zuteilungsmasse: `(1 − reserve)·deposits − (1 − outside_funds)·loans`.
    pub fn pool(&self, deposits: f64, loans: f64) -> f64 {
        let pool = (1.0 - self.reserve) * deposits - (1.0 - self.outside_funds) * loans;
        if pool.abs() <= Self::ROUNDING * (deposits + loans) { 0.0 } else { pool }
    }

    /// What paying out a balance and a loan takes from the pool.
    #[inline(always)]
    pub fn cost(&self, balance: f64, loan: f64) -> f64 {
        (1.0 - self.reserve) * balance + (1.0 - self.outside_funds) * loan
    }
}

/// A change of assumptions from quarter `from` through `until`. Factors are 1 where not given.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shock {
    pub from: u32,
    pub until: Option<u32>,
    /// The factors reach their values in the last of this many quarters; 0 and 1 are sudden.
    pub ramp: u32,
    /// Indices into the scenario's groups; `None` for all.
    pub groups: Option<Vec<usize>>,
    /// The factor `p` a quarter that replaces the scenario's. It is not ramped.
    pub growth: Option<f64>,
    pub new_business_factor: f64,
    pub saving_factor: f64,
    pub cancel_factor: f64,
    pub waiver_factor: f64,
    pub prepay_factor: f64,
}

impl Shock {
    /// A shock that changes nothing, from this quarter on.
    pub fn neutral(from: u32) -> Self {
        Self {
            from,
            until: None,
            ramp: 0,
            groups: None,
            growth: None,
            new_business_factor: 1.0,
            saving_factor: 1.0,
            cancel_factor: 1.0,
            waiver_factor: 1.0,
            prepay_factor: 1.0,
        }
    }
}

/// Shocks that only `stress` adds.
#[derive(Clone, Debug)]
pub(crate) struct StressCase {
    pub name: String,
    pub shocks: Vec<Shock>,
}

impl StressCase {
    /// Other commands leave the case aside, so only one that runs it needs this.
    pub fn ensure_begins_by(&self, horizon: u32) -> crate::Result<()> {
        let Some((number, late)) = (1..).zip(&self.shocks).find(|(_, shock)| shock.from > horizon)
        else {
            return Ok(());
        };
        let problem = Problem::new(format!(
            "quarter {} lies outside the horizon, which ends in quarter {horizon}",
            late.from
        ));
        Err(problem
            .at(format!("stress.{}.{number}.from", self.name))
            .help("write an earlier quarter, or lengthen `horizon`")
            .into())
    }
}

/// Bounds on a column of the quarters table, whose breach is reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub column: &'static Column,
    pub min: Option<f64>,
    pub max: Option<f64>,
}
