//! Means, intervals, quantiles and a straight line, over runs.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::sorting::Sorting;

/// Intervals hold the true value with this chance.
const CONFIDENCE: f64 = 0.95;
/// The normal distribution's quantile for [`CONFIDENCE`].
const Z: f64 = 1.959_963_984_540_054;

/// A figure estimated from a sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    /// The standard error; `None` where the sample is too small to tell.
    pub se: Option<f64>,
    freedom: usize,
}

impl Estimate {
    /// The mean; `None` of no values. That of equal values is exactly their value.
    pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let (first, n) = (*values.first()?, values.len() as f64);
        let value = first + values.iter().map(|x| x - first).sum::<f64>() / n;
        let squares: f64 = values.iter().map(|x| (x - value).powi(2)).sum();
        let se = (n > 1.0).then(|| (squares / (n - 1.0) / n).sqrt());
        Some(Self { value, se, freedom: values.len() - 1 })
    }

    /// The least-squares slope of `y` on `x`; `None` unless the `x` differ.
    pub fn slope(points: &[(f64, f64)]) -> Option<Self> {
        let x = Self::mean(points.iter().map(|point| point.0))?.value;
        let y = Self::mean(points.iter().map(|point| point.1))?.value;
        let centred = || points.iter().map(|point| (point.0 - x, point.1 - y));
        let spread = Some(centred().map(|(x, _)| x * x).sum::<f64>()).filter(|&sum| sum > 0.0)?;
        let value = centred().map(|(x, y)| x * y).sum::<f64>() / spread;
        let residuals: f64 = centred().map(|(x, y)| (y - value * x).powi(2)).sum();
        let freedom = points.len() - 2;
        let se = (freedom > 0).then(|| (residuals / freedom as f64 / spread).sqrt());
        Some(Self { value, se, freedom })
    }

    /// Student's 95 % interval.
    pub fn interval(&self) -> Option<[f64; 2]> {
        let student = StudentsT::new(0.0, 1.0, self.freedom as f64).ok()?;
        let half = self.se? * student.inverse_cdf(0.5 + CONFIDENCE / 2.0);
        Some([self.value - half, self.value + half])
    }
}

/// The values of some runs, in ascending order.
#[derive(Clone, Debug)]
pub(crate) struct Sample(Vec<f64>);

impl Sample {
    pub fn new(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        Self(values)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn mean(&self) -> Option<Estimate> {
        Estimate::mean(self.0.iter().copied())
    }

    /// Linear between neighbours, as in R, NumPy and spreadsheets.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let place = share * self.0.len().checked_sub(1)? as f64;
        let (below, above) = (self.0[place.floor() as usize], self.0[place.ceil() as usize]);
        Some(below + (above - below) * place.fract())
    }
}

/// The middle one of some quarters, or the earlier of the two in the middle.
pub(crate) fn median_quarter(quarters: impl Iterator<Item = u32>) -> Option<u32> {
    let mut quarters: Vec<u32> = quarters.collect();
    quarters.order();
    quarters.get(quarters.len().checked_sub(1)? / 2).copied()
}

/// Wilson's 95 % interval for a chance, which is honest at none and at all of the runs too.
pub(crate) fn chance_interval(hits: usize, runs: usize) -> [f64; 2] {
    let lower = |hits: f64, n: f64| {
        let half = Z * (hits * (n - hits) / n + Z * Z / 4.0).sqrt();
        if hits == 0.0 { 0.0 } else { (hits + Z * Z / 2.0 - half) / (n + Z * Z) }
    };
    [lower(hits as f64, runs as f64), 1.0 - lower((runs - hits) as f64, runs as f64)]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?}");
    }

    #[test]
    fn students_own_example_gives_its_interval() {
        // The paired differences of the sleep data (Student, 1908).
        let extra = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4];
        assert_near(Estimate::mean(extra).unwrap().interval().unwrap(), [0.7001, 2.4599]);
        assert_eq!(Estimate::mean([3.0]).unwrap().interval(), None);
        assert_eq!(Estimate::mean([0.1; 7]).unwrap().value, 0.1);
    }

    #[test]
    fn anscombes_first_set_gives_its_slope() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
        let slope = Estimate::slope(&x.into_iter().zip(y).collect::<Vec<_>>()).unwrap();
        assert_near([slope.value, slope.se.unwrap()], [0.5001, 0.1179]);
        assert_near(slope.interval().unwrap(), [0.2334, 0.7668]);
    }

    #[test]
    fn newcombes_examples_give_wilsons_intervals() {
        assert_near(chance_interval(81, 263), [0.2553, 0.3662]);
        assert_near(chance_interval(0, 20), [0.0, 0.1611]);
        assert_near(chance_interval(29, 29), [0.8830, 1.0]);
    }

    #[test]
    fn quantiles_lie_linearly_between_neighbours() {
        let sample = Sample::new([40.0, 10.0, 20.0, 30.0]);
        assert_near(
            [0.0, 0.25, 0.5, 1.0].map(|q| sample.quantile(q).unwrap()),
            [10.0, 17.5, 25.0, 40.0],
        );
        assert_eq!(Sample::new([]).quantile(0.5), None);
    }
}
