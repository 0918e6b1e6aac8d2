//! Sorts a batch's savers into blocks, once, so that they need little work later.
//!
//! Savers who will reach allocation at about the same time share a block, which then sleeps until
//! that time.

use super::columns::BLOCK;
use super::pick::{AT_ONCE, map};
use crate::machine::cpu::wide;

/// How soon a saver will reach allocation, on no particular scale.
#[inline(always)]
pub(super) fn pace(balance_sum: f64, balance: f64, saving: f64) -> u16 {
    // About the balance sum five years on. Positive floats order as their bits do, and the bits
    // grow like a logarithm, which suits skewed payments. These 16 span the sums from 2 to 2¹⁷.
    (((2.0 + balance_sum + 20.0 * balance + 200.0 * saving) as f32).to_bits() >> 11) as u16
}

/// The indices of `count` savers, about in the order of their paces if they need several blocks.
pub(super) fn by_pace(count: usize, paces: impl FnOnce() -> Vec<u16>) -> Vec<u16> {
    if count <= BLOCK { (0..count as u16).collect() } else { sort(&levels(&paces())).0 }
}

/// Cuts savers into blocks of even size.
pub(super) fn blocks(order: &[u16]) -> impl Iterator<Item = &[u16]> {
    order.chunks(order.len().div_ceil(order.len().div_ceil(BLOCK).max(1)).max(1))
}

/// A counting sort: the indices of the keys, by key and then ascending, and where each key's end.
pub(super) fn sort(keys: &[u8]) -> (Vec<u16>, [u16; 256]) {
    let (groups, rest) = keys.as_chunks::<AT_ONCE>();
    let mut next = [0u16; 256];
    for &group in groups {
        group.into_iter().for_each(|key| next[usize::from(key)] += 1);
    }
    rest.iter().for_each(|&key| next[usize::from(key)] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));

    let mut take_slot = |key: u8| {
        next[usize::from(key)] += 1;
        usize::from(next[usize::from(key)] - 1)
    };
    let (mut sorted, mut index) = (vec![0; keys.len()], 0);
    let mut put = |slot: usize| (sorted[slot], index) = (index, index + 1);
    for &group in groups {
        map(&group, &mut take_slot).into_iter().for_each(&mut put);
    }
    rest.iter().for_each(|&key| put(take_slot(key)));
    (sorted, next)
}

/// The paces in 256 steps from the slowest to the fastest.
fn levels(paces: &[u16]) -> Vec<u8> {
    wide!({
        let (mut slowest, mut fastest) = (u16::MAX, 0);
        for &pace in paces {
            (slowest, fastest) = (slowest.min(pace), fastest.max(pace));
        }
        // Stretched over 24 bits, of which the first eight are the level.
        let scale = ((1 << 24) - 1) / u32::from(fastest - slowest).max(1);
        paces.iter().map(move |&pace| ((u32::from(pace - slowest) * scale) >> 16) as u8).collect()
    })
}
