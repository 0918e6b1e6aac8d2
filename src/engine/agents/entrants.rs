//! New contracts, in batches and blocks.

use std::ops::Range;

use super::batch::{BATCH, Batch};
use super::block::Block;
use super::context::Context;
use super::deferring::Deferring;
use super::reach::Reach;
use super::{arrange, draws};
use crate::engine::cohort::CohortId;
use crate::engine::random::Purpose;
use crate::engine::world::World;
use crate::machine::cpu::wide;
use crate::machine::parallel::map_if;
use crate::record::Record;
use crate::scenario::Distribution;

/// So many new contracts are worth several threads.
const MANY: usize = 6000;
/// So many are sorted together. More would make a block no more alike, with 256 steps of pace.
const SORTED: u64 = 200_000;

/// The batches that enter in a quarter.
pub(super) fn draw(world: &World<'_>, quarter: u32, reach: Reach) -> Vec<Batch> {
    let mut parts = Vec::new();
    for (cohort, count) in world.arrivals.at(quarter) {
        let count = count as u64;
        let spans = count.div_ceil(SORTED);
        let bound = |part: u64| (count * part / spans) as u32;
        parts.extend((0..spans).map(|part| (cohort, bound(part)..bound(part + 1))));
    }
    let parallel = parts.iter().map(|(_, positions)| positions.len()).sum::<usize>() > MANY;
    let batches = map_if(parallel, parts, |(cohort, positions): (CohortId, Range<u32>)| {
        let at = Context { world, cohort, quarter };
        let order = arrange::by_pace(positions.clone(), || levels(at, positions));
        let size = arrange::block_size(order.len());
        Vec::from_iter(arrange::parts(&order, BATCH).map(|own| enter(at, own, size, reach)))
    });
    batches.into_iter().flatten().collect()
}

fn enter(at: Context<'_>, positions: &[u32], block_size: usize, reach: Reach) -> Batch {
    let entered = map_if(positions.len() > MANY, arrange::parts(positions, block_size), |own| {
        let mut fees = 0.0;
        let savers = draws::open(at, own.to_vec(), Some(&mut fees));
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

/// The [`arrange::levels`] of new contracts.
fn levels(at: Context<'_>, positions: Range<u32>) -> Vec<u8> {
    let group = &at.world.scenario.groups[at.cohort.group];
    let (mut levels, mut paces) = (Vec::new(), Vec::new());
    // So few at a time stay in the fastest cache.
    let mut some = [0; 1024];
    for first in positions.clone().step_by(some.len()) {
        some.iter_mut()
            .zip(0..)
            .for_each(|(position, index)| *position = first.wrapping_add(index));
        let some = &some[..some.len().min((first..positions.end).len())];
        if let (Distribution::Fixed(_), Distribution::Uniform { .. }) =
            (group.initial_deposit, group.saving)
        {
            // The highest bits of an even draw are a level already.
            let stream = at.world.luck.of_cohort(at.cohort, Purpose::Saving);
            levels.append(&mut stream.each(some, |bits| (bits >> 56) as u8));
        } else {
            let [deposits, savings] = draws::payments(at, some);
            let pace = |(&deposit, &saving)| arrange::pace(0.0, deposit, saving);
            wide!(paces.extend(deposits.iter().zip(&savings).map(pace)));
        }
    }
    if paces.is_empty() { levels } else { arrange::levels(&paces) }
}
