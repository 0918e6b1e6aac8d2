//! The threshold search: who is the first that the pool cannot pay?
//!
//! The claims' costs are put in bins by key, the bin in which the money runs out is kept, and that is
//! repeated until few claims are left. Only those are sorted.

use super::for_each;

const BINS: usize = 256;
/// So few claims are sorted outright.
const FEW: usize = 200;

/// A claim on the pool. The higher key is served first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub key: u128,
    pub cost: f64,
    /// Whose it is, which the search leaves alone.
    pub block: u16,
    pub index: u16,
    pub outcome: super::payout::Outcome,
}

/// One thread's share of the claims that are still in question.
struct Part<'a> {
    claims: std::borrow::Cow<'a, [Claim]>,
    keys: (u128, u128),
    costs: [f64; BINS],
}

impl Part<'_> {
    fn find_key_range(&mut self) {
        self.keys = self
            .claims
            .iter()
            .fold((u128::MAX, 0), |(low, high), c| (low.min(c.key), high.max(c.key)));
    }
}

/// The key of the first claim that `budget` does not cover, or `None` if it covers all.
pub(super) fn first_unserved(claims: &[&[Claim]], mut budget: f64) -> Option<u128> {
    let part = |&claims| Part {
        claims: std::borrow::Cow::Borrowed(claims),
        keys: (0, 0),
        costs: [0.0; BINS],
    };
    let mut parts: Vec<Part<'_>> =
        claims.iter().filter(|claims| !claims.is_empty()).map(part).collect();
    let count = |parts: &[Part<'_>]| parts.iter().map(|part| part.claims.len()).sum::<usize>();
    let is_large = |parts: &[Part<'_>]| count(parts) > 10_000;
    // The lowest claim of the bin that the budget does not cover, should rounding later say it does.
    let mut last = None;

    let parallel = is_large(&parts);
    for_each(&mut parts, parallel, Part::find_key_range);
    while count(&parts) > FEW {
        let (low, high) = parts
            .iter()
            .fold((u128::MAX, 0), |(low, high), p| (low.min(p.keys.0), high.max(p.keys.1)));
        if low == high {
            break;
        }
        let shift = ((high - low).ilog2() + 1).saturating_sub(BINS.ilog2());
        let bin = |claim: &Claim| ((claim.key - low) >> shift) as usize % BINS;
        let parallel = is_large(&parts);
        for_each(&mut parts, parallel, |part| {
            part.costs = [0.0; BINS];
            part.claims.iter().for_each(|claim| part.costs[bin(claim)] += claim.cost);
        });

        let mut costs = [0.0; BINS];
        parts
            .iter()
            .for_each(|part| costs.iter_mut().zip(part.costs).for_each(|(all, cost)| *all += cost));
        let Some(short) = (0..BINS).rev().find(|&bin| !pay(&mut budget, costs[bin])) else {
            return last;
        };
        for_each(&mut parts, parallel, |part| {
            part.claims = part.claims.iter().filter(|claim| bin(claim) == short).copied().collect();
            part.find_key_range();
        });
        parts.retain(|part| !part.claims.is_empty());
        last = parts.iter().map(|part| part.keys.0).min();
    }

    let mut few: Vec<&Claim> = parts.iter().flat_map(|part| part.claims.iter()).collect();
    few.sort_by_key(|claim| std::cmp::Reverse(claim.key));
    few.into_iter().find(|claim| !pay(&mut budget, claim.cost)).map(|claim| claim.key).or(last)
}

/// Takes `cost` from the budget if it is covered.
fn pay(budget: &mut f64, cost: f64) -> bool {
    let covered = cost <= *budget;
    if covered {
        *budget -= cost;
    }
    covered
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::super::payout::Outcome;
    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn the_search_finds_what_sorting_everyone_would(
            draws in prop::collection::vec((0..40u128, any::<u32>(), 0..5u8), 0..3000),
            spread in 32..120u32,
            budget in 0..7000u32,
        ) {
            // Whole costs add up exactly, in any order.
            let claim = |&(rank, lot, cost): &(u128, u32, u8)| Claim {
                key: rank << spread | u128::from(lot), cost: cost.into(), block: 0, index: 0, outcome: Outcome::Waives,
            };
            let mut claims: Vec<Claim> = draws.iter().map(claim).collect();
            let found = first_unserved(&claims.chunks(700).collect::<Vec<_>>(), budget.into());

            claims.sort_by_key(|claim| std::cmp::Reverse(claim.key));
            let mut spent = 0.0;
            let expected = claims.iter().find(|claim| { spent += claim.cost; spent > f64::from(budget) });
            prop_assert_eq!(found, expected.map(|claim| claim.key));
        }
    }
}
