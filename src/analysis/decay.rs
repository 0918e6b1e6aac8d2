//! Measuring the half-life and period with which a noise-free path nears its steady state.

use crate::theory::Decay;

/// Changes of a relative deviation below this are rounding.
const ROUNDING: f64 = 1e-13;

/// Measures the decay of a stock's signed relative deviation from its steady value, given by
/// quarter from the first exit on. `None` if the path arrives at once or does not settle.
///
/// It works on the changes of the deviation, which decay just as it does but are blind to a small
/// error in the steady value. The start is left out, since faster modes are still alive there.
pub(crate) fn measure(deviation: &[f64]) -> Option<Decay> {
    let changes: Vec<f64> = deviation.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let end = changes.iter().rposition(|change| change.abs() > ROUNDING)? + 1;
    let largest = |part: &[f64]| part.iter().fold(0.0, |max: f64, x| max.max(x.abs()));
    if end < 16 || largest(&changes[end * 3 / 4..end]) > 0.1 * largest(&changes[..end]) {
        return None;
    }
    let width = (end / 32).max(1);
    let smooth = moving_sum(&moving_sum(&changes[..end], width), width);
    let late = &smooth[smooth.len() / 3..];
    swinging(late).or_else(|| monotone(late))
}

/// Damps the ripple of the quarterly step. Like any linear filter it leaves the rates as they are.
fn moving_sum(values: &[f64], width: usize) -> Vec<f64> {
    values.windows(width).map(|window| window.iter().sum()).collect()
}

/// From the half swings between changes of sign: their spacing, and the fall of their areas.
fn swinging(values: &[f64]) -> Option<Decay> {
    let crossings: Vec<usize> =
        (1..values.len()).filter(|&t| (values[t - 1] > 0.0) != (values[t] > 0.0)).collect();
    if crossings.len() < 3 {
        return None;
    }
    let time = |t: usize| t as f64 - values[t] / (values[t] - values[t - 1]);
    let area = |ends: &[usize]| values[ends[0]..ends[1]].iter().sum::<f64>().abs();
    let half_period = slope(crossings.iter().enumerate().map(|(n, &t)| (n as f64, time(t))));
    let fall = slope(crossings.windows(2).map(|ends| (time(ends[0]), libm::log(area(ends)))));
    Decay::new(-fall, Some(2.0 * half_period))
}

fn monotone(values: &[f64]) -> Option<Decay> {
    let logs = values.iter().enumerate().map(|(t, value)| (t as f64, libm::log(value.abs())));
    Decay::new(-slope(logs), None)
}

/// Of the least-squares line through the points.
fn slope(points: impl Iterator<Item = (f64, f64)> + Clone) -> f64 {
    let mean = points.clone().map(|(x, _)| x).sum::<f64>() / points.clone().count() as f64;
    let spread: f64 = points.clone().map(|(x, _)| (x - mean) * (x - mean)).sum();
    points.map(|(x, y)| (x - mean) * y).sum::<f64>() / spread
}
