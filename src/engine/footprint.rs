//! What a run will need, estimated before it starts.

use super::Engine;
use crate::Result;
use crate::machine::memory::{self, Room};
use crate::scenario::{Conditions, Scenario, Start, Timeline};
use crate::theory::exact::{self, Resolution};

/// Enough for a saver even if most of them queue. One who sleeps takes a quarter of it.
const BYTES_PER_SAVER: f64 = 40.0;
/// A steady start's savers cannot be drawn again, and keep their columns while they sleep.
const BYTES_PER_STEADY_SAVER: f64 = 60.0;
/// What a saver takes besides while it defers.
const BYTES_PER_DEFERRAL: f64 = 64.0;
/// A contract of the closing stock, while it is gathered and written.
const BYTES_PER_HOLDING: f64 = 120.0;
const BYTES_PER_CELL: f64 = 96.0;
/// A cohort's record and bookkeeping, however few contracts it has.
const BYTES_PER_COHORT: f64 = 1200.0;
/// A group's quarter: its record, and its rows in the tables.
const BYTES_PER_RECORD: f64 = 2200.0;
/// With what reading it leaves in the allocator.
const ROOM_PER_PORTFOLIO_BYTE: f64 = 1.25;
const BYTES_FOR_THE_PROGRAM: f64 = 40e6;

/// The size of a run, from its planned new business and its steady state.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct Footprint {
    /// The most contracts alive at once.
    pub contracts: f64,
    pub contract_quarters: f64,
    /// Peak memory, beside that of a portfolio already read.
    pub bytes: f64,
    /// The memory of that portfolio.
    pub portfolio_bytes: f64,
    /// Whether most of the contracts are the portfolio's.
    #[serde(skip)]
    is_the_portfolios: bool,
}

impl Footprint {
    pub fn estimate(scenario: &Scenario, engine: Engine) -> Self {
        let horizon = f64::from(scenario.horizon);
        let steady = exact::solve(scenario, &Conditions::base(scenario), Resolution::Sketch).ok();
        let defers = scenario.groups.iter().any(|group| group.defer_share > 0.0);
        let (saving_time, deferring_time, life) = match steady {
            Some(state) => (state.row.now.savers, state.row.now.deferring, state.mean_life()),
            None => (horizon, if defers { horizon } else { 0.0 }, horizon),
        };
        let opening = match &scenario.start {
            Start::Empty => 0.0,
            Start::Steady => life * scenario.new_business.level(1),
            Start::Portfolio(portfolio) => portfolio.contracts() as f64,
        };

        // Each quarter the stock takes in its new business and loses what the steady state would.
        let timeline = Timeline::new(scenario);
        let stays = scenario.new_business.growth * (1.0 - 1.0 / life.max(1.0));
        let (mut stock, mut entered) = (opening, opening);
        let (mut contracts, mut young, mut contract_quarters) = (opening, 0.0_f64, 0.0);
        for quarter in 1..=scenario.horizon {
            contract_quarters += stock;
            let planned: f64 = timeline.at(quarter).iter().map(|group| group.planned).sum();
            entered += planned;
            stock = (stock * stays + planned).max(life * planned).min(entered);
            contracts = contracts.max(stock);
            // Until the first are allocated, all are savers.
            young = young.max(stock.min(saving_time * planned));
        }

        let groups = scenario.groups.len() as f64;
        let cohorts =
            groups * (3.0 * saving_time).min(horizon + if opening > 0.0 { 200.0 } else { 0.0 });
        let held = match engine {
            Engine::Agents => {
                // A portfolio's contracts may all be savers.
                let (read, read_deferring, each) = match &scenario.start {
                    Start::Portfolio(portfolio) => {
                        let found = portfolio.reconciliation();
                        (opening, found.map_or(0, |found| found.total.deferring), BYTES_PER_SAVER)
                    }
                    Start::Steady => (0.0, 0, BYTES_PER_STEADY_SAVER),
                    Start::Empty => (0.0, 0, BYTES_PER_SAVER),
                };
                let savers = (contracts * saving_time / life).max(young).max(read);
                let deferring = (savers * deferring_time / saving_time).max(read_deferring as f64);
                savers * each
                    + deferring * BYTES_PER_DEFERRAL
                    + cohorts.min(savers) * BYTES_PER_COHORT
            }
            Engine::Cohorts => {
                let slices: usize =
                    scenario.groups.iter().map(|g| Resolution::Path.count(scenario, g)).sum();
                cohorts * (BYTES_PER_COHORT + slices as f64 / groups * BYTES_PER_CELL)
            }
        };
        let bytes = BYTES_FOR_THE_PROGRAM + held + groups * horizon * BYTES_PER_RECORD;
        let portfolio_bytes = match &scenario.start {
            Start::Portfolio(portfolio) => portfolio.bytes() as f64 * ROOM_PER_PORTFOLIO_BYTE,
            Start::Empty | Start::Steady => 0.0,
        };
        let is_the_portfolios = portfolio_bytes > 0.0 && 2.0 * opening > contracts;
        Self { contracts, contract_quarters, bytes, portfolio_bytes, is_the_portfolios }
    }

    /// With every live contract listed at the end.
    pub fn with_closing_stock(self) -> Self {
        Self { bytes: self.bytes + self.contracts * BYTES_PER_HOLDING, ..self }
    }

    /// The memory that this process may still take, in bytes, where the system tells.
    pub fn available() -> Option<f64> {
        Room::now().map(|room| room.bytes)
    }

    /// Refuses a run that cannot fit in memory.
    pub fn ensure_fits(&self) -> Result<()> {
        let besides =
            if self.portfolio_bytes > 0.0 { ", besides the portfolio itself" } else { "" };
        let purpose =
            format!("for up to {:.1} million live contracts{besides}", self.contracts / 1e6);
        let (key, first) = match self.is_the_portfolios {
            true => ("start.portfolio", "give it more memory"),
            false => (
                "new_business.contracts_per_quarter",
                "lower the new business, its growth or the horizon",
            ),
        };
        let help = format!(
            "{first}, or use the cohort engine (--engine cohorts), whose memory does not grow with the contracts"
        );
        memory::ensure("the run", self.bytes, &purpose)
            .map_err(|problem| problem.at(key).help(help).into())
    }
}
