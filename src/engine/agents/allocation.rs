//! Allocation (Zuteilung) among whole contracts, without looking at those far from the cut.
//!
//! Blocks are woken from the top down, starting just below last quarter's cut, until their claims
//! cost more than the pool holds. The first claim that it cannot pay is then among them.

use std::ops::ControlFlow;

use super::batch::Batch;
use super::claims::{Claims, Cut};
use super::columns::Columns;
use super::kernel;
use super::payout::Teller;
use super::pick::indices_where;
use super::reach::Reach;
use super::select::{self, Threshold};
use super::stock::NOT_ELIGIBLE;
use crate::Result;
use crate::engine::books::Books;
use crate::engine::loan_book::LoanBook;
use crate::engine::world::{Budget, Priority, World};
use crate::machine::parallel::for_each;
use crate::sorting::Sorting;

/// How far below the expected cut blocks are woken, round by round, as a share of its rank.
const MARGINS: [f64; 7] = [0.003, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0];

/// Gives the `reach` for the next quarter.
pub(super) fn allocate(
    batches: &mut [Batch],
    reach: Reach,
    parallel: bool,
    world: &World<'_>,
    quarter: u32,
    budget: Budget,
    books: &mut Books,
) -> Result<Reach> {
    let top_rank = batches.iter().fold(NOT_ELIGIBLE, |top, batch| top.max(batch.stock.top_rank));
    let expected = if quarter == 1 { first_guess(batches, budget) } else { reach.next() };
    let expected = expected.min(top_rank).max(0.0);
    let has_claims =
        |batch: &&mut Batch| !batch.stock.queue.is_empty() || batch.deferring.stock.count > 0;
    let mut asleep: Vec<&mut Batch> = batches.iter_mut().filter(has_claims).collect();

    // Where this money runs out among the claims from the rank `floor` up, or else their cost.
    let mut queues = Vec::new();
    let mut search = |budget: f64, floor: f64| {
        let mut cost = 0.0;
        for margin in MARGINS {
            let lowest = (expected * (1.0 - margin)).max(floor);
            let reached = |batch: &mut &mut Batch| {
                batch.stock.top_rank >= lowest || batch.deferring.stock.count > 0
            };
            queues.extend(asleep.extract_if(.., reached).map(Queue::new));
            // As a rule the claims as far above the expected cut are all served, and need no search.
            let ranks = [lowest, (expected * (1.0 + margin)).max(lowest)];
            for_each(parallel, &mut queues, |queue| queue.wake(world, quarter, ranks));
            let [all, above] = [0, 1].map(|k| queues.iter().map(|queue| queue.costs[k]).sum());
            cost = all;
            let claims = &mut queues.iter().flat_map(Queue::claims).map(Claims::all);
            let [low, high] = ranks.map(|rank| Priority::in_queue(rank).0);
            let found = (cost > budget).then(|| match above > budget {
                true => select::threshold(claims, (low, u64::MAX), budget),
                false => select::threshold(claims, (low, high - 1), budget - above),
            });
            if let Some(found) = found.flatten() {
                return ControlFlow::Break(found);
            } else if lowest == floor {
                break;
            }
        }
        ControlFlow::Continue(cost)
    };
    let Budget { amount, standby, standby_from, .. } = budget;
    let (threshold, floor) = match search(amount + standby, standby_from) {
        ControlFlow::Break(threshold) => (Some(threshold), 0.0),
        ControlFlow::Continue(cost) if cost > amount || standby_from == 0.0 => (None, standby_from),
        ControlFlow::Continue(_) => (search(amount, 0.0).break_value(), 0.0),
    };

    let (mut cut, mut reached) = (Cut::serving_from(floor), floor);
    if let Some(Threshold { key, budget }) = threshold {
        for_each(parallel, &mut queues, |queue| queue.break_ties(world, quarter, key));
        let ties = &mut queues.iter().flat_map(Queue::claims).map(Claims::ties);
        cut =
            Cut { key, tie_key: select::threshold(ties, (0, u64::MAX), budget).map(|tie| tie.key) };
        reached = Priority(key).rank().unwrap_or(top_rank.max(0.0));
    }

    let reach = reach.then(reached);
    for_each(parallel, &mut queues, |queue| queue.loans = queue.serve(world, quarter, cut, reach));
    for queue in queues {
        books.lend_all(quarter, queue.batch.id, &queue.loans?);
    }
    Ok(reach)
}

/// The rank at which the money would run out if each block claimed its queue's contract sum at its top.
fn first_guess(batches: &[Batch], budget: Budget) -> f64 {
    let blocks = batches.iter().flat_map(|batch| &batch.blocks).map(|block| block.stock);
    let mut queues: Vec<_> = blocks.map(|stock| (stock.top_rank, stock.queue.sum)).collect();
    queues.order_by(|a, b| b.0.total_cmp(&a.0));
    let mut left = budget.amount + budget.standby;
    let is_last = |&(_, sum): &(f64, f64)| {
        left -= sum;
        left < 0.0
    };
    queues.into_iter().find(is_last).map_or(0.0, |(rank, _)| rank)
}

/// A batch's callers in this quarter: a copy of them, and where they are among the deferring.
struct Callers {
    savers: Columns,
    indices: Vec<u16>,
    claims: Claims,
}

/// The claims of one batch in this quarter.
struct Queue<'a> {
    batch: &'a mut Batch,
    callers: Option<Callers>,
    /// By block; `None` while it sleeps.
    blocks: Vec<Option<Claims>>,
    /// Of the claims down to each of the ranks that it was last woken for.
    costs: [f64; 2],
    loans: Result<LoanBook>,
}

impl<'a> Queue<'a> {
    fn new(batch: &'a mut Batch) -> Self {
        Self {
            batch,
            callers: None,
            blocks: Vec::new(),
            costs: [0.0; 2],
            loans: Ok(LoanBook::default()),
        }
    }

    fn claims(&self) -> impl Iterator<Item = &Claims> {
        self.callers.iter().map(|callers| &callers.claims).chain(self.blocks.iter().flatten())
    }

    /// Gathers the claims of the callers, and of every block in which someone may have the first rank.
    fn wake(&mut self, world: &World<'_>, quarter: u32, ranks: [f64; 2]) {
        let (at, deferring) = (self.batch.at(world, quarter), &self.batch.deferring);
        if self.callers.is_none() && deferring.stock.count > 0 {
            let indices = indices_where(&deferring.call, move |call| call <= quarter as i32);
            let savers = deferring.savers.gather(&indices);
            let claims = Claims::of_callers(
                &savers,
                indices.iter().map(|&k| deferring.call[usize::from(k)]),
                at,
            );
            self.callers = Some(Callers { savers, indices, claims });
        }
        self.blocks.resize_with(self.batch.blocks.len(), || None);
        for (block, claims) in self.batch.blocks.iter_mut().zip(&mut self.blocks) {
            if claims.is_none() && block.stock.top_rank >= ranks[0] {
                *claims = Some(block.wake(at));
            }
        }
        self.costs = ranks.map(|rank| {
            let from = |select::Claims { keys, costs }| {
                kernel::cost_from(keys, costs, Priority::in_queue(rank).0)
            };
            self.claims().map(Claims::all).map(from).sum()
        });
    }

    fn break_ties(&mut self, world: &World<'_>, quarter: u32, key: u64) {
        let at = self.batch.at(world, quarter);
        if let Some(Callers { savers, claims, .. }) = &mut self.callers {
            claims.break_ties(key, savers, at);
        }
        for (block, claims) in self.batch.blocks.iter().zip(&mut self.blocks) {
            claims.iter_mut().for_each(|claims| claims.break_ties(key, &block.savers, at));
        }
    }

    /// Serves every claim above the cut, and returns the new loans.
    fn serve(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        cut: Cut,
        reach: Reach,
    ) -> Result<LoanBook> {
        let batch = &mut *self.batch;
        let at = batch.at(world, quarter);
        let mut teller = Teller::new(at, !batch.watched.is_empty());
        if let Some(Callers { savers, indices, mut claims }) = self.callers.take() {
            claims.apply(cut);
            teller.serve_callers(savers, &claims, &indices, &mut batch.deferring)?;
        }
        for (block, claims) in batch.blocks.iter_mut().zip(self.blocks.drain(..)) {
            if let Some(mut claims) = claims {
                claims.apply(cut);
                teller.serve_queue(block, &claims, &mut batch.deferring, batch.survival)?;
                // While those who are left are in the cache.
                if block.stock.count > 0 && quarter < world.scenario.horizon {
                    block.look_ahead(at, batch.survival, reach);
                }
            }
        }
        Ok(teller.finish(batch))
    }
}
