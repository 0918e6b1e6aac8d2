//! Sorts a batch's savers into blocks, once, so that they need little work later.
//!
//! Savers who will reach allocation at about the same time share a block, which then sleeps until
//! that time. Within a block, those who cancel soonest come last, so cancelling only shortens it.

use multiversion::multiversion;

use super::block::BLOCK;
use super::columns::Columns;
use crate::contract::Chance;
use crate::engine::random::{Purpose, Stream};
use crate::engine::world::{CohortId, World};

/// A cohort's draws for cancelling. A saver leaves once the cohort's chance of having stayed so long
/// falls below its draw, so one draw at entry serves for any rates and any shocks.
#[derive(Clone, Copy)]
pub(super) struct CancelLuck(Stream);

impl CancelLuck {
    const BITS: u32 = 24;

    pub fn new(world: &World<'_>, cohort: CohortId) -> Self {
        Self(world.luck.of_cohort(cohort, Purpose::Cancel))
    }

    #[inline(always)]
    pub fn of(self, position: u32) -> u32 {
        (self.0.bits(position) >> (64 - Self::BITS)) as u32
    }

    #[inline(always)]
    pub fn runs_out(luck: u32, survival: f64) -> bool {
        f64::from(luck) + 0.5 > survival * f64::from(1 << Self::BITS)
    }
}

/// Cuts savers of one cohort into blocks.
pub(super) fn into_blocks(savers: &Columns, world: &World<'_>, cohort: CohortId) -> Vec<Columns> {
    let rates = &world.scenario.groups[cohort.group].cancel_rate;
    let lucks = rates
        .iter()
        .any(|&rate| rate != Chance::NEVER)
        .then(|| lucks(CancelLuck::new(world, cohort), &savers.position));

    let mut order: Vec<u16> = (0..savers.len()).map(|index| index as u16).collect();
    let mut ends = vec![order.len() as u16];
    if let Some(lucks) = &lucks {
        if order.len() < ROUGH_LUCKS / 32 {
            order.sort_by_key(|&index| lucks[usize::from(index)]);
        } else {
            order = sort_by_digit::<ROUGH_LUCKS>(&order, |index| {
                (lucks[index] >> (CancelLuck::BITS - ROUGH_LUCKS.ilog2())) as usize
            })
            .0;
        }
    }
    if savers.len() > BLOCK {
        let strata = strata(savers);
        let (by_stratum, stratum_ends) =
            sort_by_digit::<LEVELS>(&order, |index| strata[index].into());
        (order, ends) = (by_stratum, stratum_ends.to_vec());
    }

    let (mut blocks, mut start) = (Vec::with_capacity(order.len() / BLOCK + 2), 0);
    for end in ends.into_iter().map(usize::from) {
        let stratum = &mut order[std::mem::replace(&mut start, end)..end];
        if !stratum.is_empty() {
            lucks.iter().for_each(|lucks| finish_sorting(stratum, lucks));
            let even = stratum.len().div_ceil(stratum.len().div_ceil(BLOCK));
            blocks.extend(stratum.chunks(even).map(|indices| savers.gather(indices)));
        }
    }
    blocks
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn lucks(luck: CancelLuck, positions: &[u32]) -> Vec<u32> {
    let mut lucks = vec![0; positions.len()];
    for (slot, &position) in lucks.iter_mut().zip(positions) {
        *slot = luck.of(position);
    }
    lucks
}

/// The savers are first sorted by so many steps of luck, which leaves few out of order in a block.
const ROUGH_LUCKS: usize = 4096;

/// An insertion sort, for what is nearly in order.
fn finish_sorting(order: &mut [u16], lucks: &[u32]) {
    let luck = |index: u16| lucks[usize::from(index)];
    for next in 1..order.len() {
        let mut at = next;
        while at > 0 && luck(order[at - 1]) > luck(order[at]) {
            order.swap(at - 1, at);
            at -= 1;
        }
    }
}

/// A stable counting sort of the indices `0..order.len()`; also gives where each digit's run ends.
fn sort_by_digit<const DIGITS: usize>(
    order: &[u16],
    digit: impl Fn(usize) -> usize,
) -> (Vec<u16>, [u16; DIGITS]) {
    let mut next = [0u16; DIGITS];
    (0..order.len()).for_each(|index| next[digit(index) % DIGITS] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut sorted = vec![0; order.len()];
    for &index in order {
        let slot = &mut next[digit(index.into()) % DIGITS];
        sorted[usize::from(*slot)] = index;
        *slot += 1;
    }
    (sorted, next)
}

/// The steps in which the savers' pace is told apart.
const LEVELS: usize = 256;

/// Numbers the savers by their pace, in strata that each about fill a block.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn strata(savers: &Columns) -> Vec<u8> {
    // About the balance sum five years on. Positive floats order as their bits do, and the bits
    // grow like a logarithm, which suits skewed payments.
    let mut paces = vec![0; savers.len()];
    let accounts = savers.accounts.balance_sum.iter().zip(&savers.accounts.balance);
    for ((pace, (balance_sum, balance)), saving) in
        paces.iter_mut().zip(accounts).zip(&savers.saving)
    {
        *pace = ((1.0 + balance_sum + 20.0 * balance + 200.0 * saving) as f32).to_bits();
    }
    let (mut slowest, mut fastest) = (u32::MAX, 0);
    for &pace in &paces {
        (slowest, fastest) = (slowest.min(pace), fastest.max(pace));
    }
    let scale = (LEVELS - 1) as f32 / (fastest - slowest).max(1) as f32;
    let mut strata = vec![0; savers.len()];
    for (level, pace) in strata.iter_mut().zip(paces) {
        *level = ((pace - slowest) as f32 * scale) as u8;
    }

    let mut counts = [0; LEVELS];
    strata.iter().for_each(|&level| counts[usize::from(level)] += 1);
    let (mut stratum, mut filled) = (0u8, 0);
    let stratum_of = counts.map(|count| {
        if filled > 0 && filled + count > BLOCK {
            (stratum, filled) = (stratum + 1, 0);
        }
        filled += count;
        stratum
    });
    strata.iter_mut().for_each(|level| *level = stratum_of[usize::from(*level)]);
    strata
}
