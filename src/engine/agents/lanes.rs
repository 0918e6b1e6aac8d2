//! Loops in steps so small that each becomes one vector instruction.
//!
//! Sums run in [`LANES`] interleaved parts that are added up in a fixed order, and nothing is fused,
//! so every vector width gives the same bits.

pub(super) const LANES: usize = 8;
pub(super) type Lanes = [f64; LANES];

#[inline(always)]
pub(super) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(super) fn add_up(lanes: [f64; LANES]) -> f64 {
    let [a, b, c, d, e, f, g, h] = lanes;
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

/// `acc[lane] = op(acc[lane], values[lane])`: one vector instruction.
#[inline(always)]
pub(super) fn fold_in<const N: usize>(
    acc: &mut [f64; N],
    values: [f64; N],
    op: impl Fn(f64, f64) -> f64,
) {
    for lane in 0..N {
        acc[lane] = op(acc[lane], values[lane]);
    }
}

/// A value for each lane.
#[inline(always)]
pub(super) fn each<const N: usize>(value: impl Fn(usize) -> f64) -> [f64; N] {
    let mut lanes = [0.0; N];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = value(lane);
    }
    lanes
}
