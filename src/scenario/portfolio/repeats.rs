//! Finding the ids that come twice, by their hashes.

use std::collections::HashMap;
use std::mem::replace;

use xxhash_rust::xxh3::xxh3_64;

use super::stock::Portfolio;
use crate::machine::parallel;

/// So many hashes get memory of their own, which is whole again once they are dropped.
const PIECE: usize = 1 << 20;
/// Each thread that takes a share of the hashes passes over all, so more would gain little.
const MOST_SHARES: usize = 4;

/// The hashes of consecutive ids, in pieces.
#[derive(Default)]
pub(super) struct Repeats(Vec<Vec<u32>>);

impl Repeats {
    pub fn of(ids: &[&[u8]]) -> Self {
        Self(vec![ids.iter().map(|id| xxh3_64(id) as u32).collect()])
    }

    pub fn append(&mut self, later: Self) {
        for hashes in later.0 {
            if self.0.last().is_none_or(|last| last.capacity() - last.len() < hashes.len()) {
                self.0.push(Vec::with_capacity(PIECE));
            }
            self.0.last_mut().into_iter().for_each(|last| last.extend(&hashes));
        }
    }

    /// Shows each id of the portfolio that came before, with its first index and its own.
    pub fn find(&self, portfolio: &Portfolio, mut found: impl FnMut(&str, usize, usize)) {
        let suspects = self.suspects(portfolio.len());
        for alike in suspects.chunk_by(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
            let mut first_with = HashMap::new();
            for index in alike.iter().map(|&suspect| suspect as u32 as usize) {
                let id = portfolio.id(index);
                let first = *first_with.entry(id.clone()).or_insert(index);
                if first != index {
                    found(&id, first, index);
                }
            }
        }
    }

    /// Every hash that comes twice and a few others, each with its index in the lower half, in order.
    fn suspects(&self, count: usize) -> Vec<u64> {
        let shares = rayon::current_num_threads().min(MOST_SHARES).next_power_of_two();
        let again = parallel::map(0..shares as u32, |share| self.seen_before(share, shares, count));
        let mut wanted = Sieve::new(8 * again.iter().map(Vec::len).sum::<usize>());
        again.into_iter().flatten().for_each(|hash| _ = wanted.insert(hash));
        let firsts =
            self.0.iter().scan(0, |end, piece| Some(replace(end, *end + piece.len() as u64)));
        let in_piece = |(piece, first): (&Vec<u32>, u64)| {
            let found = piece.iter().zip(first..).filter(|(hash, _)| wanted.has(**hash));
            Vec::from_iter(found.map(|(&hash, index)| u64::from(hash) << 32 | index))
        };
        let mut suspects = parallel::map(self.0.iter().zip(firsts), in_piece).concat();
        suspects.sort_unstable();
        suspects
    }

    /// The hashes that seem to come again, among those whose lowest bits are this `share`.
    fn seen_before(&self, share: u32, shares: usize, count: usize) -> Vec<u32> {
        let (mut seen, mut again, mut own) = (Sieve::new(count / shares), Vec::new(), [0; 512]);
        for hashes in self.0.iter().flat_map(|piece| piece.chunks(512)) {
            let len = hashes.iter().fold(0, |len, &hash| {
                own[len % 512] = hash;
                len + usize::from(hash & (shares as u32 - 1) == share)
            });
            // Read in a loop of their own, many words are on their way from memory at once.
            std::hint::black_box(
                own[..len].iter().fold(0, |bits, &hash| bits ^ seen.0[seen.place(hash).0]),
            );
            again.extend(own[..len].iter().filter(|&&hash| seen.insert(hash)));
        }
        again
    }
}

/// A Bloom filter in which a hash sets three bits of one word.
struct Sieve(Vec<u64>);

impl Sieve {
    fn new(hashes: usize) -> Self {
        Self(vec![0; hashes / 6 + 1])
    }

    fn place(&self, hash: u32) -> (usize, u64) {
        let word = (u64::from(hash) * self.0.len() as u64) >> 32;
        let bits = u64::from(hash).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (word as usize, 1 << (bits >> 58) | 1 << (bits >> 52 & 63) | 1 << (bits >> 46 & 63))
    }

    fn has(&self, hash: u32) -> bool {
        let (word, bits) = self.place(hash);
        self.0[word] & bits == bits
    }

    /// Gives whether it seemed to have the hash before.
    fn insert(&mut self, hash: u32) -> bool {
        let (had, (word, bits)) = (self.has(hash), self.place(hash));
        self.0[word] |= bits;
        had
    }
}

#[cfg(test)]
mod tests {
    use super::super::holding::{Holding, Phase};
    use super::*;

    #[test]
    fn just_the_repeated_ids_are_found_though_others_share_a_hash() {
        let holding =
            Holding { group: 0, age: 0, sum: 1.0, phase: Phase::Borrower(<_>::default()) };
        let ids = Vec::from_iter((0..300_000).chain([7, 299_999, 7]).map(|n| format!("c{n}")));
        let portfolio = Portfolio::of(&ids, std::iter::repeat(holding));
        let (ids, mut found) =
            (Repeats::of(&Vec::from_iter(ids.iter().map(String::as_bytes))), vec![]);
        let suspects = ids.suspects(portfolio.len());
        assert!(suspects.windows(2).filter(|pair| pair[0] >> 32 == pair[1] >> 32).count() > 3);
        ids.find(&portfolio, |id, first, index| found.push((index, first, id.to_owned())));
        found.sort();
        let expected = [(300_000, 7, "c7"), (300_001, 299_999, "c299999"), (300_002, 7, "c7")];
        assert_eq!(found, expected.map(|(index, first, id)| (index, first, id.to_owned())));
    }
}
