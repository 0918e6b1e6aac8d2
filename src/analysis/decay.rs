//! Measuring the half-life and period with which a noise-free path nears its steady state.
//!
//! Close to the steady state a deviation is a sum of exponentials, of which the slowest is wanted.
//! Differences and moving sums leave their rates as they are, so both are used freely: the first to
//! be blind to a small error in the steady value, the second to damp ripple and faster swings.

use statrs::statistics::Statistics;

use crate::theory::Decay;

/// Changes of a relative deviation below this are rounding.
const ROUNDING: f64 = 1e-13;
/// A path that arrives within fewer quarters has no rate to speak of.
const SHORTEST: usize = 16;
/// The share of the variance that a straight line must explain for a fall to count as exponential.
const STRAIGHT: f64 = 0.95;

/// Measures the decay of a stock's signed relative deviation from its steady value, given by
/// quarter from the first exit on. `None` if the path arrives in a finite time or does not settle.
pub(crate) fn measure(deviation: &[f64]) -> Option<Decay> {
    let changes: Vec<f64> = deviation.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let changes = above_rounding(&changes);
    let count = changes.len();
    if count < SHORTEST || largest(&changes[count * 3 / 4..]) > 0.1 * largest(changes) {
        return None;
    }
    let smooth = moving_sum(&moving_sum(changes, count / 8), count / 8);
    // Before this, faster modes are still alive.
    let late = smooth.len() * 2 / 5;
    let crossings: Vec<usize> =
        (1..smooth.len()).filter(|&t| (smooth[t - 1] > 0.0) != (smooth[t] > 0.0)).collect();
    match crossings.iter().filter(|&&t| t >= late).count() {
        0 => monotone(&smooth[late..]),
        _ if crossings.len() < 3 => monotone(&smooth[crossings.last()?.midpoint(smooth.len())..]),
        recent => swinging(&smooth, &crossings[crossings.len() - recent.max(3)..]),
    }
}

/// Cuts off the end that is rounding: what is tiny, or has stopped falling.
fn above_rounding(changes: &[f64]) -> &[f64] {
    let eighth = |k: usize| largest(&changes[changes.len() * k / 8..changes.len() * (k + 1) / 8]);
    let floor = if eighth(7) > 0.5 * eighth(5) { 30.0 * eighth(7) } else { 0.0 };
    let last = changes.iter().rposition(|change| change.abs() > floor.max(ROUNDING));
    &changes[..last.map_or(0, |last| last + 1)]
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |max, value| value.abs().max(max))
}

fn moving_sum(values: &[f64], width: usize) -> Vec<f64> {
    values.windows(width).map(|window| window.iter().sum()).collect()
}

/// From the half swings between changes of sign: their spacing, and the fall of their areas.
fn swinging(values: &[f64], crossings: &[usize]) -> Option<Decay> {
    let time = |t: usize| t as f64 - values[t] / (values[t] - values[t - 1]);
    let area = |ends: &[usize]| values[ends[0]..ends[1]].iter().sum::<f64>().abs();
    let half_period = slope(crossings.iter().enumerate().map(|(n, &t)| (n as f64, time(t))))?;
    let fall = slope(crossings.windows(2).map(|ends| (time(ends[0]), libm::log(area(ends)))))?;
    Decay::new(-fall, Some(2.0 * half_period))
}

fn monotone(values: &[f64]) -> Option<Decay> {
    let logs = values.iter().enumerate().map(|(t, value)| (t as f64, libm::log(value.abs())));
    Decay::new(-slope(logs)?, None).filter(|decay| decay.half_life < values.len() as f64)
}

/// Of the least-squares line, if the points lie on one.
fn slope(points: impl Iterator<Item = (f64, f64)>) -> Option<f64> {
    let (x, y): (Vec<f64>, Vec<f64>) = points.unzip();
    let covariance = x.iter().covariance(y.iter());
    let slope = covariance / x.iter().variance();
    (slope * covariance >= STRAIGHT * y.iter().variance()).then_some(slope)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::theory::testing::assert_close;

    fn measured(deviation: impl Fn(f64) -> f64) -> Option<Decay> {
        measure(&(0..500).map(|t| deviation(f64::from(t))).collect::<Vec<_>>())
    }

    fn halving(half_life: f64, t: f64) -> f64 {
        (-t / half_life).exp2()
    }

    /// Scatters over (−1, 1) with no pattern to speak of.
    fn scatter(t: f64) -> f64 {
        (t * t * 12.9898).sin()
    }

    #[test]
    fn the_slowest_mode_is_found_behind_a_faster_one_a_ripple_and_a_wrong_steady_value() {
        let ripple = |t: f64| 1.0 + 0.2 * (TAU * t / 3.0).sin();
        let decay =
            measured(|t| halving(12.0, t) * ripple(t) - 5.0 * halving(6.0, t) + 1e-4).unwrap();
        assert_close(decay.half_life, 12.0, 5e-3);
        assert_eq!(decay.period, None);
    }

    #[test]
    fn a_swing_is_measured_whether_it_dies_fast_or_slowly() {
        for (half_life, period) in [(2.5, 36.0), (9.0, 48.0), (70.0, 23.0)] {
            let decay =
                measured(|t| halving(half_life, t) * (TAU * t / period + 1.0).cos()).unwrap();
            assert_close(decay.half_life, half_life, 2e-3);
            assert_close(decay.period.unwrap(), period, 2e-3);
        }
    }

    #[test]
    fn a_floor_of_rounding_is_not_taken_for_a_swing() {
        for floor in [1e-15, 1e-12, 1e-8] {
            let decay = measured(|t| 0.1 * halving(8.0, t) + floor * scatter(t)).unwrap();
            assert_close(decay.half_life, 8.0, 2e-3);
            assert_eq!(decay.period, None);
        }
    }

    #[test]
    fn a_path_that_arrives_in_a_finite_time_has_no_decay() {
        let left = |end: f64, t: f64| (1.0 - t / end).max(0.0);
        assert_eq!(measure(&[]), None);
        assert_eq!(measured(|t| 1e-16 * scatter(t)), None);
        assert_eq!(measured(|t| left(60.0, t)), None);
        assert_eq!(measured(|t| left(60.0, t).powi(2)), None);
        assert_eq!(measured(|t| left(10.0, t) + 0.01 * left(80.0, t)), None);
    }

    #[test]
    fn a_path_that_does_not_settle_has_no_decay() {
        assert_eq!(measured(|t| 0.1 * (TAU * t / 40.0).sin()), None);
        assert_eq!(measured(|t| 1e-3 * (t / 100.0).exp()), None);
        assert_eq!(measured(|t| 1e-3 * t), None);
    }
}
