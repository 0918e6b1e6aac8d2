//! What the tests of the formulas share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1937),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Zero, or a distance from a singularity of either sign and any order of magnitude up to `max`.
pub(super) fn near_zero(max: f64) -> impl Strategy<Value = f64> {
    let tiny = (-1.0..1.0, 0..16).prop_map(move |(x, digits)| max * x / 10_f64.powi(digits));
    prop_oneof![1 => Just(0.0), 2 => tiny, 2 => -max..max]
}

/// Asserts that `found` is within `tolerance` of `expected`, as a share of the latter.
#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64, tolerance: f64) {
    let close = (found - expected).abs() <= tolerance * expected.abs();
    assert!(close, "{found} is not within {tolerance:e} of {expected}");
}
