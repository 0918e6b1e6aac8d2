//! The two engines, each yielding the same record per quarter.
//!
//! [`step`] is the model's quarter. The engines differ only in what they hold: whole contracts with
//! their own luck, or cohorts that split in proportion to every chance.

mod agents;
mod arrivals;
mod books;
mod census;
mod cohorts;
mod footprint;
mod lender;
mod loan_book;
mod opening;
mod random;
mod world;

pub(crate) use agents::{Trace, TraceRow};
pub(crate) use books::CohortTally;
pub(crate) use census::Snapshot;
pub(crate) use cohorts::Compression;
pub(crate) use footprint::Footprint;

use crate::record::{Imbalance, Record};
use crate::scenario::Scenario;
use crate::scenario::portfolio::Portfolio;
use crate::theory::exact::Resolution;
use crate::{Error, Result};
use books::Books;
use world::{Budget, World};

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

/// What to simulate beside the scenario itself.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub engine: Engine,
    /// Which of the scenario's independent runs this is, from 1.
    pub run: u32,
    /// How finely the cohort engine cuts distributed payments.
    pub resolution: Resolution,
    /// The contracts whose own histories are wanted. Agents only.
    pub trace: Option<Trace>,
    /// Whether the contracts alive at the end are wanted. Agents only.
    pub closing_stock: bool,
}

impl Settings {
    pub fn new(engine: Engine) -> Self {
        Self { engine, run: 1, resolution: Resolution::Path, trace: None, closing_stock: false }
    }
}

/// All that happened in one run.
#[derive(Debug, Default)]
pub(crate) struct History {
    /// By quarter and group. Quarter 0 holds the opening stocks.
    pub records: Vec<Vec<Record>>,
    /// The worst that any account of any group was off in any quarter.
    pub imbalance: Imbalance,
    /// By entry quarter, then by group.
    pub cohorts: Vec<CohortTally>,
    pub census: Vec<Snapshot>,
    /// By contract, then by quarter.
    pub trace: Vec<TraceRow>,
    pub closing_stock: Option<Portfolio>,
    /// How the cohort engine compressed a portfolio.
    pub compression: Option<Compression>,
}

/// Told of each finished quarter; returns false to stop the run.
pub(crate) type Observer<'a> = &'a (dyn Fn(u32) -> bool + Sync);

/// The savers, as one engine holds them. The borrowers are in the [`Books`].
trait Savers: Sized {
    /// The stock at the end of quarter 0.
    fn open(world: &World<'_>, books: &mut Books) -> Result<Self>;
    fn save_and_cancel(&mut self, world: &World<'_>, quarter: u32);
    fn enter(&mut self, world: &World<'_>, quarter: u32);
    fn deposits(&self) -> f64;
    /// Serves the callers, then the queue, for as long as `budget` lasts.
    fn allocate(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        budget: Budget,
        books: &mut Books,
    ) -> Result<()>;
    /// Posts each cohort's flows and closing stock.
    fn measure(&mut self, world: &World<'_>, quarter: u32, books: &mut Books) -> Result<()>;
    fn close(self, world: &World<'_>, history: &mut History);
}

/// One quarter. Everything happens at its end, in this order.
fn step(
    savers: &mut impl Savers,
    books: &mut Books,
    world: &World<'_>,
    quarter: u32,
) -> Result<()> {
    books.repay(world, quarter);
    savers.save_and_cancel(world, quarter);
    savers.enter(world, quarter);
    if let Some(budget) = world.budget(savers.deposits(), books.loans()) {
        savers.allocate(world, quarter, budget, books)?;
    }
    savers.measure(world, quarter, books)?;
    books.close_quarter(world, quarter)
}

/// Simulates the scenario to its horizon.
pub(crate) fn simulate(
    scenario: &Scenario,
    settings: &Settings,
    observer: Observer<'_>,
) -> Result<History> {
    if settings.engine == Engine::Cohorts && (settings.trace.is_some() || settings.closing_stock) {
        return Err(Error::input(
            "the cohort engine has no single contracts to trace or save; use the agent engine",
        ));
    }
    let world = World::new(scenario, settings)?;
    match settings.engine {
        // Inside the pool, handing work to the other threads costs less than from outside.
        Engine::Agents => rayon::scope(|_| run::<agents::Agents>(&world, observer)),
        Engine::Cohorts => run::<cohorts::Cohorts>(&world, observer),
    }
}

fn run<S: Savers>(world: &World<'_>, observer: Observer<'_>) -> Result<History> {
    let mut books = Books::new(world);
    let mut savers = S::open(world, &mut books)?;
    savers.measure(world, 0, &mut books)?;
    books.close_quarter(world, 0)?;
    for quarter in 1..=world.scenario.horizon {
        step(&mut savers, &mut books, world, quarter)?;
        if !observer(quarter) {
            return Err(Error::interrupted());
        }
    }
    let mut history = books.into_history();
    savers.close(world, &mut history);
    Ok(history)
}
