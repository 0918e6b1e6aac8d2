//! Allocation (Zuteilung) among whole contracts, without looking at those far from the cut.
//!
//! Claims are gathered from the top down, starting just below last quarter's cut, until they cost
//! more than the pool holds. The first that it cannot pay is then among them.

use super::batch::Batch;
use super::block::NOT_ELIGIBLE;
use super::payout::Queue;
use super::{Agents, for_each, select};
use crate::Result;
use crate::engine::books::Books;
use crate::engine::world::{Place, World};

/// How far below the highest rank that is expected the gathering goes, round by round.
const MARGINS: [f64; 7] = [0.004, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0];

pub(super) fn allocate(
    agents: &mut Agents,
    world: &World<'_>,
    quarter: u32,
    budget: f64,
    books: &mut Books,
) -> Result<()> {
    let top_rank =
        agents.batches.iter().fold(NOT_ELIGIBLE, |top, batch| top.max(batch.stock.top_rank));
    let expected = agents.reach.min(top_rank).max(0.0);
    let has_claims = |batch: &&mut Batch| batch.stock.queue > 0 || batch.deferring.stock.count > 0;
    let mut idle: Vec<&mut Batch> = agents.batches.iter_mut().filter(has_claims).collect();

    let mut queues: Vec<Queue<'_>> = Vec::new();
    let mut cut = None;
    for margin in MARGINS {
        let lowest = if margin < 1.0 { expected * (1.0 - margin) } else { 0.0 };
        let reached = |batch: &mut &mut Batch| {
            batch.stock.top_rank >= lowest || batch.deferring.stock.count > 0
        };
        queues.extend(idle.extract_if(.., reached).map(Queue::new));
        for_each(&mut queues, agents.parallel, |queue| queue.gather(world, quarter, lowest));
        if queues.iter().map(|queue| queue.cost).sum::<f64>() > budget {
            let claims: Vec<_> = queues.iter().map(|queue| queue.claims.as_slice()).collect();
            cut = select::first_unserved(&claims, budget);
        }
        if cut.is_some() || lowest == 0.0 {
            break;
        }
    }
    agents.reach = match cut {
        Some(key) => Place::rank_of(key).unwrap_or(top_rank.max(0.0)),
        None => 0.0,
    };

    for_each(&mut queues, agents.parallel, |queue| queue.serve(world, quarter, cut));
    queues.into_iter().try_for_each(|queue| queue.lend(quarter, books))
}
