//! Sorts a cohort's savers into blocks, once, so that they need little work later.
//!
//! Savers who will reach allocation at about the same time share a block, which then sleeps until
//! that time.

use std::ops::Range;

use super::pick::{AT_ONCE, map};
use crate::machine::cpu::wide;

/// How soon a saver will reach allocation, on no particular scale.
#[inline(always)]
pub(super) fn pace(balance_sum: f64, balance: f64, saving: f64) -> u16 {
    // About the balance sum five years on. Positive floats order as their bits do, and the bits
    // grow like a logarithm, which suits skewed payments. These 16 span the sums from 2 to 2¹⁷.
    (((2.0 + balance_sum + 20.0 * balance + 200.0 * saving) as f32).to_bits() >> 11) as u16
}

/// The most savers in a block, where so many are sorted together. Each block has its fixed costs, but
/// a larger share of the savers is less alike, and so more often woken in vain.
pub(super) fn block_size(sorted: usize) -> usize {
    (9 * sorted.isqrt()).clamp(1280, 4096)
}

/// The numbers of some savers, in the order of their [`levels`] if they need several blocks.
pub(super) fn by_pace(numbers: Range<u32>, levels: impl FnOnce() -> Vec<u8>) -> Vec<u32> {
    if numbers.len() <= block_size(numbers.len()) {
        numbers.collect()
    } else {
        sort(&levels(), numbers.start).0
    }
}

/// Cuts savers into parts of even size, with no more than `most` in each.
pub(super) fn parts(order: &[u32], most: usize) -> impl Iterator<Item = &[u32]> {
    order.chunks(order.len().div_ceil(order.len().div_ceil(most).max(1)).max(1))
}

/// A counting sort: the numbers of the keys, from `first`, by key and then ascending, and where each
/// key's end.
pub(super) fn sort(keys: &[u8], first: u32) -> (Vec<u32>, [u32; 256]) {
    let (groups, rest) = keys.as_chunks::<AT_ONCE>();
    let mut next = [0; 256];
    for &group in groups {
        group.into_iter().for_each(|key| next[usize::from(key)] += 1);
    }
    rest.iter().for_each(|&key| next[usize::from(key)] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));

    let mut take_slot = |key: u8| {
        next[usize::from(key)] += 1;
        next[usize::from(key)] as usize - 1
    };
    let (mut sorted, mut number) = (vec![0; keys.len()], first);
    let mut put = |slot: usize| (sorted[slot], number) = (number, number + 1);
    for &group in groups {
        map(&group, &mut take_slot).into_iter().for_each(&mut put);
    }
    rest.iter().for_each(|&key| put(take_slot(key)));
    (sorted, next)
}

/// The paces in 256 steps from the slowest to the fastest.
pub(super) fn levels(paces: &[u16]) -> Vec<u8> {
    wide!({
        let (mut slowest, mut fastest) = (u16::MAX, 0);
        for &pace in paces {
            (slowest, fastest) = (slowest.min(pace), fastest.max(pace));
        }
        // In 16 bits throughout, of which a vector holds most.
        let span = (fastest - slowest).max(1);
        let (shift, mut levels) = (span.leading_zeros(), vec![0; paces.len()]);
        let scale = (0x00ff_ffff / u32::from(span << shift)) as u16;
        for (level, &pace) in levels.iter_mut().zip(paces) {
            *level = ((u32::from((pace - slowest) << shift) * u32::from(scale)) >> 16) as u8;
        }
        levels
    })
}
