//! Finding the ids that come twice, by their hashes.

use std::collections::HashMap;

use xxhash_rust::xxh3::xxh3_64;

use super::packed::Packed;
use super::stock::Portfolio;

/// So many hashes are worth memory of their own, which is whole again once they are dropped.
const PIECE: usize = 1 << 19;

/// The hashes of consecutive ids, in pieces.
#[derive(Default)]
pub(super) struct Repeats(Vec<Vec<u64>>);

impl Repeats {
    pub fn push(&mut self, id: &str) {
        self.room(1, Packed::FULL).push(xxh3_64(id.as_bytes()));
    }

    pub fn append(&mut self, later: Self) {
        for hashes in later.0 {
            self.room(hashes.len(), PIECE).extend(hashes);
        }
    }

    #[inline]
    fn room(&mut self, needed: usize, fresh: usize) -> &mut Vec<u64> {
        if self.0.last().is_none_or(|last| last.capacity() - last.len() < needed) {
            self.0.push(Vec::with_capacity(fresh));
        }
        let last = self.0.len() - 1;
        &mut self.0[last]
    }

    /// Shows each id of the portfolio that came before, with its first index and its own.
    pub fn find(&self, portfolio: &Portfolio, mut found: impl FnMut(&str, usize, usize)) {
        let (repeated, mut first_with) = (self.repeated(portfolio.len()), HashMap::new());
        let hashes = self.0.iter().flatten().enumerate().take_while(|_| !repeated.is_empty());
        for (index, _) in hashes.filter(|(_, hash)| repeated.binary_search(hash).is_ok()) {
            let id = portfolio.id(index);
            let first = *first_with.entry(id.clone()).or_insert(index);
            if first != index {
                found(&id, first, index);
            }
        }
    }

    /// The hashes that come twice, in order. A sieve leaves few of them to sort: each hash sets three
    /// bits of a word, and is a suspect if they were all set already.
    fn repeated(&self, count: usize) -> Vec<u64> {
        let mut suspects = Vec::new();
        let mut sieve = Sieve::new(count);
        self.0
            .iter()
            .for_each(|hashes| suspects.extend(hashes.iter().filter(|&&h| sieve.insert(h))));
        // The first with a suspect's hash has gone through, and is fetched with a sieve of the suspects.
        let mut sieve = Sieve::new(4 * suspects.len());
        suspects.drain(..).for_each(|hash| _ = sieve.insert(hash));
        self.0.iter().for_each(|hashes| suspects.extend(hashes.iter().filter(|&&h| sieve.has(h))));
        suspects.sort_unstable();
        suspects.chunk_by(u64::eq).filter(|run| run.len() > 1).map(|run| run[0]).collect()
    }
}

/// A Bloom filter with one word for each hash.
struct Sieve(Vec<u64>);

impl Sieve {
    fn new(hashes: usize) -> Self {
        Self(vec![0; hashes / 6 + 1])
    }

    fn place(&self, hash: u64) -> (usize, u64) {
        let word = (u128::from(hash) * self.0.len() as u128) >> 64;
        (word as usize, 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63))
    }

    fn has(&self, hash: u64) -> bool {
        let (word, bits) = self.place(hash);
        self.0[word] & bits == bits
    }

    /// Gives whether it seemed to have the hash before.
    fn insert(&mut self, hash: u64) -> bool {
        let (had, (word, bits)) = (self.has(hash), self.place(hash));
        self.0[word] |= bits;
        had
    }
}
