//! The quadrature: a group's distributed payments, cut into equally likely slices.

use crate::scenario::{Group, Scenario};

/// How finely distributed payments are cut. It changes nothing where there are none.
///
/// The error falls about as one over the number of slices, since a saver's course jumps whenever a
/// higher payment saves a whole quarter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Resolution {
    /// For the exact steady state.
    Fine,
    /// For the cohort engine.
    Path,
    /// For a path that is only drawn, or whose decay is measured.
    Sketch,
}

/// The savers of one slice, who all pay alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Slice {
    pub initial_deposit: f64,
    pub saving: f64,
}

impl Resolution {
    /// Up to this many distributed groups get all the slices; more of them share that total.
    const GROUPS_IN_FULL: usize = 8;

    /// How many slices one of the scenario's groups is cut into.
    pub fn count(self, scenario: &Scenario, group: &Group) -> usize {
        if !has_distributed_payments(group) {
            return 1;
        }
        let in_full = match self {
            Self::Fine => 3000,
            Self::Path => 600,
            Self::Sketch => 96,
        };
        let groups = scenario.groups.iter().filter(|g| has_distributed_payments(g)).count();
        (in_full * Self::GROUPS_IN_FULL / groups).clamp(24, in_full)
    }

    /// The slices of one of the scenario's groups.
    pub fn slices(self, scenario: &Scenario, group: &Group) -> Vec<Slice> {
        let n = self.count(scenario, group);
        let (deposits, savings) =
            (group.initial_deposit.slice_means(n), group.saving.slice_means(n));
        let stride = lattice_stride(n);
        let slice =
            |k: usize| Slice { initial_deposit: deposits[k * stride % n], saving: savings[k] };
        (0..n).map(slice).collect()
    }

    /// A cohort is followed until less than this share of it is left.
    pub(super) fn negligible(self, group: &Group) -> f64 {
        if self != Self::Path && has_distributed_payments(group) { 1e-8 } else { 1e-15 }
    }
}

pub(super) fn has_distributed_payments(group: &Group) -> bool {
    !(group.initial_deposit.is_fixed() && group.saving.is_fixed())
}

/// Pairs the slices of two distributions evenly: the stride coprime to `n` whose continued fraction
/// has the smallest terms gives the best rank-1 lattice.
fn lattice_stride(n: usize) -> usize {
    let roughness = |stride: usize| {
        let (mut a, mut b, mut terms) = (n, stride, 0);
        while b > 0 {
            (a, b, terms) = (b, a % b, terms + (a / b).pow(2));
        }
        if a == 1 { terms } else { usize::MAX }
    };
    (1..n).min_by_key(|&stride| roughness(stride)).unwrap_or(1)
}
