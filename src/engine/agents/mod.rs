//! The agent engine: every contract has its own sum, saving rate and fate.
//!
//! Savers lie in columns, in [`block`]s that fit the cache. A block is stepped many quarters
//! ahead in one go, and left alone until allocation comes near it. Work is split along
//! [`batch`]es, whose bounds and order depend on the scenario alone, so every sum is taken in the
//! same order on any number of threads.

mod allocation;
mod arrange;
mod batch;
mod block;
mod claims;
mod closing;
mod columns;
mod context;
mod deferring;
mod draws;
mod entrants;
mod event;
mod ids;
mod kernel;
mod lanes;
mod leavers;
mod lending;
mod opening;
mod outlook;
mod payout;
mod pick;
mod prepayment;
mod preview;
mod reach;
mod removal;
mod select;
mod stock;
mod stretch;
mod survey;
mod trace;
mod whole;

use super::books::Books;
use super::history::History;
use super::savers::Savers;
use super::world::{Budget, World};
use crate::Result;
use crate::machine::parallel::{for_each, join};
use batch::Batch;
use closing::ClosingStock;
use reach::Reach;
use trace::Tracer;

/// With fewer savers than this, handing work to other threads costs more than it gains.
const PARALLEL_FROM: usize = 30_000;

pub(super) struct Agents {
    batches: Vec<Batch>,
    reach: Reach,
    /// The reach of a quarter earlier. Entrants go by it, whether or not they are drawn ahead.
    earlier_reach: Reach,
    parallel: bool,
    /// The next quarter's new contracts, where they have been drawn already.
    entrants: Option<Vec<Batch>>,
    tracer: Tracer,
    closing: Option<ClosingStock>,
}

impl Savers for Agents {
    fn open(world: &World<'_>, books: &mut Books) -> Result<Self> {
        let mut agents = Self {
            batches: Vec::new(),
            reach: Reach::default(),
            earlier_reach: Reach::default(),
            parallel: false,
            entrants: None,
            tracer: Tracer::new(world)?,
            closing: world.settings.closing_stock.then(ClosingStock::default),
        };
        agents.batches = opening::stock(world, books, &mut agents.tracer, agents.closing.as_mut())?;
        agents.batches.iter_mut().for_each(|batch| batch.watched = agents.tracer.watched(batch));
        Ok(agents)
    }

    fn save_and_cancel(&mut self, world: &World<'_>, quarter: u32) {
        let reach = self.reach;
        for_each(self.parallel, &mut self.batches, |batch| {
            batch.save_and_cancel(world, quarter, reach)
        });
    }

    fn enter(&mut self, world: &World<'_>, quarter: u32) {
        let (drawn, reach) =
            (self.entrants.take(), std::mem::replace(&mut self.earlier_reach, self.reach));
        for mut batch in drawn.unwrap_or_else(|| entrants::draw(world, quarter, reach)) {
            batch.watched = self.tracer.watched(&batch);
            self.batches.push(batch);
        }
    }

    fn deposits(&self) -> f64 {
        self.batches.iter().map(|batch| batch.stock.deposits).sum()
    }

    fn allocate(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        budget: Budget,
        books: &mut Books,
    ) -> Result<()> {
        let Self { batches, reach, parallel, .. } = self;
        let mut allocate =
            || allocation::allocate(batches, *reach, *parallel, world, quarter, budget, books);
        // Allocation has serial steps. The next entrants depend on nothing, and fill those gaps.
        let (reached, entrants) = match *parallel && quarter < world.arrivals.settled() {
            true => join(allocate, || Some(entrants::draw(world, quarter + 1, *reach))),
            false => (allocate(), None),
        };
        (self.reach, self.entrants) = (reached?, entrants);
        Ok(())
    }

    fn measure(&mut self, world: &World<'_>, quarter: u32, books: &mut Books) -> Result<()> {
        self.tracer.follow_loans(world, quarter);
        let mut savers = 0;
        self.batches.retain_mut(|batch| {
            let events = std::mem::take(&mut batch.events);
            self.tracer.follow_savers(world, quarter, batch, &events);
            if let Some(closing) = &mut self.closing {
                closing.keep(batch.id, quarter, std::mem::take(&mut batch.lasting));
            }
            batch.post(quarter, books);
            savers += batch.stock.count;
            batch.stock.count > 0
        });
        self.parallel = savers >= PARALLEL_FROM;
        if quarter == 0 { self.tracer.check_opening(world) } else { Ok(()) }
    }

    fn close(self, world: &World<'_>, history: &mut History) {
        history.trace = self.tracer.into_rows(world);
        history.closing_stock =
            self.closing.map(|closing| closing.into_portfolio(world, self.batches));
    }
}
