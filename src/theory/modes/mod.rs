//! The modes of the quarterly model: how a small disturbance of the steady state dies away, or grows.
//!
//! With `x` the lag of one quarter, serving `m` more of those who queue and taking in `n` more new
//! business must leave the pool where it is: `K(x)·m + N(x)·n = 0`. Without an answer of new business
//! to the wait, `n = 0` and the modes are the roots of `K`. `docs/theory.md` has the derivation.

mod answers;
mod feedback;
mod polynomial;

use std::f64::consts::{LN_2, TAU};

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::Decay;
use super::exact::SteadyState;
use crate::scenario::{Conditions, Scenario};
use crate::sorting::Sorting;
use answers::Answers;
use feedback::Loop;
use polynomial::Polynomial;

/// The longest memory of a disturbance, in quarters, whose roots are looked for.
pub(crate) const LONGEST: usize = 1600;
/// Coefficients below this share of the largest are rounding.
const ROUNDING: f64 = 1e-13;
/// A tail below this share may be cut off to keep within [`LONGEST`].
const FAINT: f64 = 1e-7;
/// Roots closer to the real axis, as a share of their size, lie on it: a double root is found no better.
const REAL: f64 = 1e-6;

/// One way in which a small disturbance of the steady state moves. Times are in quarters.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mode {
    /// The time in which it halves or, if negative, doubles.
    pub half_life: f64,
    /// The length of one full swing, where it swings.
    pub period: Option<f64>,
}

impl Mode {
    /// The mode that is multiplied by `root` each quarter.
    fn of(root: Complex64) -> Self {
        let rate = -libm::log(libm::hypot(root.re, root.im));
        // Exactly on the unit circle it would be infinite, which JSON cannot hold.
        let half_life = LN_2 / if rate == 0.0 { -f64::EPSILON } else { rate };
        let angle = libm::atan2(root.im, root.re);
        Self { half_life, period: (angle > 0.0).then(|| TAU / angle) }
    }

    /// Whether it dies away.
    pub fn is_stable(self) -> bool {
        self.half_life > 0.0
    }

    pub(crate) fn decay(self) -> Option<Decay> {
        Decay::new(LN_2 / self.half_life, self.period)
    }
}

/// Why no modes are predicted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum NoModes {
    NoSteadyState,
    /// Contracts remember a disturbance for more than [`LONGEST`] quarters.
    TooLong,
    /// Serving those who queue costs the pool nothing at first, or the roots were not found.
    Degenerate,
}

/// All modes of one steady state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Modes {
    /// The factors `z` a quarter, the largest first. Of a conjugate pair, that above the real axis.
    /// There are none where a disturbance ends in a finite time.
    pub roots: Vec<Complex64>,
    /// With `wait_response`: the elasticity beyond which the state is unstable, if there is one.
    pub critical_elasticity: Option<f64>,
}

impl Modes {
    /// `state` is that of `scenario` under `conditions`.
    pub fn predict(
        scenario: &Scenario,
        conditions: &[Conditions],
        state: &SteadyState,
    ) -> Result<Self, NoModes> {
        let response = scenario.new_business.wait_response.zip(state.row.get("waiting_time"));
        let answers = Answers::new(scenario, conditions, state, response.is_some(), LONGEST)
            .map_err(|_| NoModes::NoSteadyState)?;
        let open = answers.allocation.as_ref().map_or(Polynomial(vec![1.0]), |k| k.pool.clone());
        let open_roots = roots(open)?;
        let (mut found, critical_elasticity) = match response {
            None => (open_roots, None),
            Some((response, wait)) => {
                let closed = Loop::new(&answers, wait, f64::from(response.memory));
                let found = match response.elasticity {
                    0.0 => open_roots.clone(),
                    elasticity => roots(closed.characteristic(elasticity))?,
                };
                let critical = match [&open_roots, &found].map(|roots| all_shrink(roots)) {
                    [true, _] => closed.first_crossing_above(0.0),
                    [false, true] => closed.first_crossing_above(response.elasticity),
                    [false, false] => Some(0.0),
                };
                (found, critical)
            }
        };
        for factor in &answers.silent {
            if let Some(index) = found.iter().position(|root| (root - factor).l1_norm() < REAL) {
                found.remove(index);
            }
        }
        found.retain(|root| root.norm_sqr() > answers.floor * answers.floor);
        let floor = (found.is_empty() && answers.floor > 0.0).then_some(answers.floor);
        found.extend(answers.apart.iter().copied().chain(floor).map(Complex64::from));
        found.order_by(|a, b| b.norm_sqr().total_cmp(&a.norm_sqr()));
        Ok(Self { roots: found, critical_elasticity })
    }

    /// The slowest first.
    pub fn iter(&self) -> impl Iterator<Item = Mode> {
        self.roots.iter().copied().map(Mode::of)
    }
}

fn all_shrink(roots: &[Complex64]) -> bool {
    roots.iter().all(|root| root.norm_sqr() < 1.0)
}

/// Those on and above the real axis.
fn roots(characteristic: Polynomial) -> Result<Vec<Complex64>, NoModes> {
    let mut terms = characteristic.trimmed(ROUNDING);
    if terms.0.len() > LONGEST {
        if terms.clone().trimmed(FAINT).0.len() > LONGEST {
            return Err(NoModes::TooLong);
        }
        terms.0.truncate(LONGEST);
        terms = terms.trimmed(ROUNDING);
    }
    let is_sound = terms.0.first().is_some_and(|first| first.abs() > ROUNDING * terms.size());
    let all = is_sound.then(|| terms.roots()).flatten().ok_or(NoModes::Degenerate)?;
    let upper = |root: Complex64| match root.im / root.l1_norm() {
        share if share.abs() < REAL => Some(root.re.into()),
        share => (share > 0.0).then_some(root),
    };
    Ok(all.into_iter().filter_map(upper).collect())
}
