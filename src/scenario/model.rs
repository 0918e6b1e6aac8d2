//! The validated scenario. Rates are per quarter, times are quarters and shares are fractions.

use std::sync::Arc;

use super::allocation::Allocation;
use super::business::NewBusiness;
use super::calendar::Calendar;
use super::group::Group;
use super::inputs::InputFile;
use super::market::{Market, Society};
use super::portfolio::{Portfolio, Reconciliation};
use super::shock::{Shock, StressCase};
use super::source::Source;
use crate::contract::Tariff;
use crate::record::Column;
use crate::table::TableFormat;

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
    pub(crate) calendar: Calendar,
    pub(crate) start: Start,
    pub(crate) new_business: NewBusiness,
    pub(crate) tariffs: Vec<Tariff>,
    /// At least one, in the order of the file.
    pub(crate) groups: Vec<Group>,
    pub(crate) allocation: Allocation,
    pub(crate) market: Option<Market>,
    /// Only with a market.
    pub(crate) society: Option<Society>,
    pub(crate) fit: Option<FitDefaults>,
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

    /// Whether new business or the market has noise: the only chance that cohorts know.
    pub(crate) fn has_noise(&self) -> bool {
        let of_market = self.market.as_ref().and_then(|market| market.noise);
        self.new_business.noise.is_some_and(|noise| noise.sd > 0.0)
            || of_market.is_some_and(|noise| noise.sd > 0.0)
    }

    /// The same scenario without that noise.
    pub(crate) fn noise_free(&self) -> Self {
        let mut quiet = self.clone();
        quiet.new_business.noise = None;
        quiet.market.iter_mut().for_each(|market| market.noise = None);
        quiet
    }

    /// The same scenario, ending with this quarter.
    pub(crate) fn until(self, horizon: u32) -> Self {
        Self { horizon, ..self }
    }

    /// Whether some group is on sale only for a time.
    pub(crate) fn has_generations(&self) -> bool {
        self.groups.iter().any(|group| group.on_sale != Group::ALWAYS)
    }

    /// The factor on the contract sums of a quarter's entrants that gives the path's `mean_sum`.
    pub(crate) fn sum_factor(&self, quarter: u32) -> f64 {
        let Some(wanted) = self.new_business.mean_sum(quarter) else { return 1.0 };
        let weighted = |amount: fn(&Group) -> f64| {
            self.groups.iter().map(|group| group.weight_in(quarter) * amount(group)).sum::<f64>()
        };
        let factor = wanted * weighted(|_| 1.0) / weighted(|group| group.contract_sum.mean());
        if factor > 0.0 { factor } else { 1.0 }
    }

    /// The same collective, opened empty and left under its base assumptions, with no shock, cycle,
    /// noise or path: the way to the steady state and nothing else.
    pub(crate) fn undisturbed(&self) -> Self {
        let mut calm = self.noise_free();
        calm.start = Start::Empty;
        calm.shocks.clear();
        calm.new_business.contracts_per_quarter = self.new_business.level(1).max(1.0);
        calm.new_business.cycle = None;
        calm.new_business.path = None;
        calm.market = self.market.as_ref().map(Market::frozen);
        calm.society = None;
        for group in &mut calm.groups {
            (group.weight, group.on_sale) = (group.share, Group::ALWAYS);
            group.contract_sum = group.contract_sum.times(self.sum_factor(1));
        }
        calm
    }

    /// Whether [`Self::undisturbed`] changes nothing.
    pub(crate) fn is_undisturbed(&self) -> bool {
        matches!(self.start, Start::Empty)
            && format!("{self:?}") == format!("{:?}", self.undisturbed())
    }
}

/// The table `[fit]`: the defaults of `fit` and `backtest`.
#[derive(Clone, Debug)]
pub(crate) struct FitDefaults {
    pub history: Option<InputFile>,
    pub format: TableFormat,
    /// The last quarter that is fitted.
    pub until: Option<u32>,
    /// Each key with its range.
    pub vary: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Start {
    Empty,
    Steady,
    Portfolio(Arc<Portfolio>),
}

/// Bounds on a column of the quarters table or the books, whose breach is reported.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub column: &'static Column,
    pub min: Option<f64>,
    pub max: Option<f64>,
}
