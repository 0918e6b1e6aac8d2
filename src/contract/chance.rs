//! The chance of an event within one quarter.

/// The chance that something happens to a contract within one quarter, from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Chance(pub f64);

impl Chance {
    pub const NEVER: Self = Self(0.0);
    pub const CERTAIN: Self = Self(1.0);

    /// Scales the intensity: `1 − (1 − c)^factor`. A yearly chance scaled by 1/4 is the quarter's.
    pub fn scaled(self, factor: f64) -> Self {
        if factor == 1.0 {
            self
        } else if factor == 0.0 {
            Self::NEVER
        } else {
            Self(-libm::expm1(factor * libm::log1p(-self.0)))
        }
    }

    /// The chance that it does not happen.
    pub fn complement(self) -> f64 {
        1.0 - self.0
    }
}
