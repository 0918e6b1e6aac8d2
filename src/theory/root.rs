//! The root of a function of one variable.

/// Secant steps that have not converged by then give way to bisection, which always does.
const SECANT_STEPS: usize = 24;

/// Where `f` falls through zero between `low` and `high`, to rounding. It must be positive below
/// the root and negative above; it may be infinite, and is not evaluated at the two ends.
pub(super) fn falling(mut f: impl FnMut(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    let mut x = 0.5 * (low + high);
    let mut previous = (f64::NAN, f64::NAN);
    for step in 0.. {
        if !(low < x && x < high) {
            break;
        }
        let y = f(x);
        *(if y > 0.0 { &mut low } else { &mut high }) = x;
        let slope = (y - previous.1) / (x - previous.0);
        let secant = if slope.is_finite() { x - y / slope } else { f64::NAN };
        let is_local = step < SECANT_STEPS && (x - previous.0).abs() <= 1e-6 * x.abs();
        if y == 0.0 || is_local && (secant - x).abs() <= 2.0 * f64::EPSILON * x.abs() {
            break;
        }
        previous = (x, y);
        let trusted = step < SECANT_STEPS && low < secant && secant < high;
        x = if trusted { secant } else { 0.5 * (low + high) };
    }
    x
}

/// [`falling`] for the first root above `low`, or `None` if `f` is still positive at `limit`.
pub(super) fn falling_beyond(f: impl Fn(f64) -> f64, mut low: f64, limit: f64) -> Option<f64> {
    while low < limit {
        let high = (2.0 * low).max(1.0).min(limit);
        if f(high) <= 0.0 {
            return Some(falling(f, low, high));
        }
        low = high;
    }
    None
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{LN_2, SQRT_2};

    use super::*;

    #[test]
    fn finds_smooth_steep_and_partly_infinite_roots_to_rounding() {
        assert!((falling(|x| 2.0 - x * x, 0.0, 9.0) - SQRT_2).abs() < 1e-15);
        assert!((falling(|x| 2.0 - x.exp(), -700.0, 700.0) - LN_2).abs() < 1e-15);
        let pole = |x: f64| if x < 7.0 { f64::INFINITY } else { 7.5 - x };
        assert!((falling(pole, 0.0, 8.0) - 7.5).abs() < 1e-14);
        assert!((falling(|x| (3.0 - x).powi(9), 0.0, 10.0) - 3.0).abs() < 1e-13);
    }

    #[test]
    fn searches_outwards_and_gives_up_at_the_limit() {
        assert!((falling_beyond(|x| 900.0 - x, 0.0, 1000.0).unwrap() - 900.0).abs() < 1e-12);
        assert_eq!(falling_beyond(|x| 1001.0 - x, 0.0, 1000.0), None);
    }
}
