//! New contracts, in batches and blocks.

use std::ops::Range;

use super::batch::{BATCH, Batch};
use super::block::Block;
use super::columns::BLOCK;
use super::context::Context;
use super::deferring::Deferring;
use super::threads::map;
use super::{arrange, draws};
use crate::engine::cohort::CohortId;
use crate::engine::world::World;
use crate::machine::cpu::wide;
use crate::record::Record;

/// So many new contracts are worth several threads.
const MANY: usize = 6000;

/// The batches that enter in a quarter.
pub(super) fn draw(world: &World<'_>, quarter: u32, reach: f64) -> Vec<Batch> {
    let mut parts = Vec::new();
    for (cohort, count) in world.arrivals.at(quarter) {
        let count = count as u64;
        let batches = count.div_ceil(BATCH as u64);
        let bound = |part: u64| (count * part / batches) as u32;
        parts.extend((0..batches).map(|part| (cohort, bound(part)..bound(part + 1))));
    }
    let parallel = parts.iter().map(|(_, positions)| positions.len()).sum::<usize>() > MANY;
    map(parts, parallel, |(cohort, positions): (CohortId, Range<u32>)| {
        enter(Context { world, cohort, quarter }, positions, reach)
    })
}

fn enter(at: Context<'_>, positions: Range<u32>, reach: f64) -> Batch {
    let order = arrange::by_pace(positions.len(), || paces(at, positions.clone()));
    let entered = map(arrange::blocks(&order).collect(), order.len() > MANY, |indices| {
        let own = indices.iter().map(|&index| positions.start + u32::from(index));
        let (savers, fees) = draws::open(at, own.collect());
        (Block::bare(savers, at, reach), fees)
    });
    let mut record = Record::default();
    for (Block { stock, .. }, fees) in &entered {
        record.new_contracts += stock.count as f64;
        record.new_sum += stock.sum;
        record.savings_paid += stock.deposits;
        record.closing_fees += fees;
    }
    let blocks = entered.into_iter().map(|(block, _)| block).collect();
    Batch::new(at.cohort, blocks, Deferring::default(), record)
}

fn paces(at: Context<'_>, positions: Range<u32>) -> Vec<u32> {
    let mut paces = vec![0; positions.len()];
    for (paces, first) in paces.chunks_mut(BLOCK).zip(positions.step_by(BLOCK)) {
        paces.iter_mut().zip(0..).for_each(|(position, index)| *position = first + index);
        let [deposits, savings] = draws::payments(at, paces);
        wide!({
            for ((pace, &deposit), &saving) in paces.iter_mut().zip(&deposits).zip(&savings) {
                *pace = arrange::pace(0.0, deposit, saving);
            }
        });
    }
    paces
}
