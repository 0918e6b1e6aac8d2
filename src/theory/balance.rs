//! The two sides of the steady state's balance sheet, as functions of the wait.

use crate::scenario::Allocation;

/// How many waits a curve is computed for.
const POINTS: u32 = 200;

/// Vogt's `G(w)` and `S(w)` around the wait at which they balance.
#[derive(Clone, Debug)]
pub(crate) struct Balance {
    pub points: Vec<Sides>,
    /// Where `F(w) = K(w)`.
    pub root: Sides,
}

/// Per unit of a quarter's new contract sum.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides {
    pub wait: f64,
    pub deposits: f64,
    pub loans: f64,
}

impl Sides {
    /// `F = S − G`, the Fremdkreditleistung: what others would have to lend at this wait.
    pub fn needed(&self) -> f64 {
        self.loans - self.deposits
    }

    /// `K`: what others do lend, less the reserve.
    pub fn provided(&self, allocation: &Allocation) -> f64 {
        allocation.outside_funds * self.loans - allocation.reserve * self.deposits
    }
}

impl Balance {
    /// `sides` gives the deposits and the loans. Waits at which a loan never ends are left out.
    pub(super) fn new(root: f64, waits: [f64; 2], sides: impl Fn(f64) -> [f64; 2]) -> Self {
        let at = |wait: f64| {
            let [deposits, loans] = sides(wait);
            Sides { wait, deposits, loans }
        };
        let wait = |k: u32| waits[0] + (waits[1] - waits[0]) * f64::from(k) / f64::from(POINTS);
        let points = (0..=POINTS).map(wait).map(at).filter(|sides| sides.needed().is_finite());
        Self { points: points.collect(), root: at(root) }
    }
}
