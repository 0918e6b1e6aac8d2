//! The threshold search: at which key does the money run out?
//!
//! The range of keys is cut in eight, the costs above each bound are added up, and only the part in
//! which the budget ends is kept. That repeats until few claims are left, and only those are sorted.

use std::borrow::Cow;

use super::kernel;
use super::pick::{gather, indices_where};
use crate::machine::parallel::for_each;

const BOUNDS: usize = 8;
/// So few claims are sorted outright.
const FEW: usize = 100;
/// So many claims are worth several threads.
const MANY: usize = 20_000;

/// Claims on the pool. A higher key is served first.
#[derive(Clone, Copy)]
pub(super) struct Claims<'a> {
    pub keys: &'a [u64],
    pub costs: &'a [f64],
}

/// Where the money runs out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Threshold {
    /// The highest key whose claims cannot all be paid.
    pub key: u64,
    /// What is left once every higher claim is paid.
    pub budget: f64,
}

/// Some of the claims that are still in question.
struct Part<'a> {
    keys: Cow<'a, [u64]>,
    costs: Cow<'a, [f64]>,
    range: (u64, u64),
    from_bounds: [f64; BOUNDS],
}

impl Part<'_> {
    fn narrow(&mut self, low: u64, high: u64) {
        if self.range.0 < low || high < self.range.1 {
            let overlaps = self.range.1 >= low && self.range.0 <= high;
            let keys = if overlaps { &self.keys[..] } else { &[] };
            let indices = indices_where(keys, move |key| key.wrapping_sub(low) <= high - low);
            (self.keys, self.costs) =
                (gather(keys, &indices).into(), gather(&self.costs, &indices).into());
            self.range = kernel::range(&self.keys, low);
        }
    }
}

/// Searches the claims whose keys are from `lowest` to `highest`. `None` if the budget covers them all.
pub(super) fn threshold<'a>(
    claims: &mut dyn Iterator<Item = Claims<'a>>,
    (lowest, highest): (u64, u64),
    mut budget: f64,
) -> Option<Threshold> {
    let part = |Claims { keys, costs }| Part {
        keys: Cow::Borrowed(keys),
        costs: Cow::Borrowed(costs),
        range: (0, u64::MAX),
        from_bounds: [0.0; BOUNDS],
    };
    let mut parts: Vec<Part<'_>> = claims.map(part).collect();
    let count = |parts: &[Part<'_>]| parts.iter().map(|part| part.keys.len()).sum::<usize>();
    let mut parallel = count(&parts) > MANY;
    for_each(parallel, &mut parts, |part| match highest {
        u64::MAX => part.range = kernel::range(&part.keys, lowest),
        _ => part.narrow(lowest, highest),
    });

    // Once a part is known to exhaust the budget, rounding must not undo that: its lowest key stands in.
    let mut exhausted = false;
    loop {
        parts.retain(|part| part.range.0 <= part.range.1);
        let low = parts.iter().map(|part| part.range.0).min()?;
        let high = parts.iter().map(|part| part.range.1).max()?;
        if exhausted && low == high {
            return Some(Threshold { key: low, budget });
        } else if count(&parts) <= FEW {
            return by_sorting(&parts, low, budget, exhausted);
        }

        let step = (high - low) / BOUNDS as u64 + 1;
        let bounds: [u64; BOUNDS] = std::array::from_fn(|k| low.saturating_add(step * k as u64));
        for_each(parallel, &mut parts, |part| {
            part.from_bounds = kernel::costs_from(&part.keys, &part.costs, bounds)
        });
        let from_bound =
            |k: usize| parts.iter().filter_map(|part| part.from_bounds.get(k)).sum::<f64>();
        let short =
            (0..BOUNDS).rev().find(|&k| from_bound(k) > budget).or(exhausted.then_some(0))?;
        budget -= from_bound(short + 1);
        exhausted = true;

        let (low, high) = (bounds[short], bounds[short].saturating_add(step - 1));
        for_each(parallel, &mut parts, |part| part.narrow(low, high));
        parallel = count(&parts) > MANY;
    }
}

fn by_sorting(parts: &[Part<'_>], low: u64, mut budget: f64, exhausted: bool) -> Option<Threshold> {
    let claims =
        parts.iter().flat_map(|part| part.keys.iter().copied().zip(part.costs.iter().copied()));
    let mut claims: Vec<_> = claims.filter(|&(key, _)| key >= low).collect();
    claims.sort_by_key(|&(key, _)| std::cmp::Reverse(key));
    claims.chunk_by(|a, b| a.0 == b.0).find_map(|tied| {
        let (key, cost) = (tied[0].0, tied.iter().map(|(_, cost)| cost).sum::<f64>());
        let found = (cost > budget || exhausted && key == low).then_some(Threshold { key, budget });
        budget -= cost;
        found
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn the_search_finds_what_sorting_everyone_would(
            draws in prop::collection::vec((any::<u64>(), 0..5u8), 0..1500),
            coarseness in prop_oneof![0..64u32, 56..64u32],
            lowest in 0..3u64,
            highest in prop_oneof![Just(u64::MAX), 2..200u64],
            budget in 0..3000u32,
        ) {
            // Whole costs add up exactly, in any order.
            let mut claims: Vec<_> = draws.iter().map(|&(bits, cost)| (bits >> coarseness, f64::from(cost))).collect();
            let (keys, costs): (Vec<_>, Vec<_>) = claims.iter().copied().unzip();
            let mut parts = keys.chunks(333).zip(costs.chunks(333)).map(|(keys, costs)| Claims { keys, costs });
            let found = threshold(&mut parts, (lowest, highest), budget.into());

            claims.retain(|(key, _)| (lowest..=highest).contains(key));
            claims.sort_by_key(|&(key, _)| std::cmp::Reverse(key));
            let mut left = f64::from(budget);
            let expected = claims.iter().find(|(_, cost)| { left -= cost; left < 0.0 }).map(|&(key, _)| {
                let above: f64 = claims.iter().filter(|claim| claim.0 > key).map(|claim| claim.1).sum();
                Threshold { key, budget: f64::from(budget) - above }
            });
            prop_assert_eq!(found, expected);
        }
    }
}
