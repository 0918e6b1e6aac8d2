//! Divided differences of `x^s` and `e^(t·x)`.
//!
//! Every quotient in Laux's and Vogt's formulas is one: `(r^s − 1)/(r − 1)` is that of `x^s` at 1
//! and `r`. Their removable singularities (zero interest, `p = 1`, `p = r`, `p = q`) are points
//! that coincide, so one routine that is accurate for close points serves all the limits.

/// With the points within [`Function::reach`], this many terms leave only rounding.
const TERMS: usize = 24;

/// The divided difference of `x^s` at up to three points above zero.
pub(super) fn power<const N: usize>(s: f64, points: [f64; N]) -> f64 {
    Function::Power(s).at(points)
}

/// The divided difference of `e^(t·x)` at up to three points.
pub(super) fn exponential<const N: usize>(t: f64, points: [f64; N]) -> f64 {
    Function::Exponential(t).at(points)
}

/// `ln(1 + x)/x`, which is 1 at zero.
pub(super) fn log_quotient(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { libm::log1p(x) / x }
}

#[derive(Clone, Copy)]
enum Function {
    Power(f64),
    Exponential(f64),
}

impl Function {
    fn at<const N: usize>(self, mut points: [f64; N]) -> f64 {
        points.sort_by(f64::total_cmp);
        self.difference(&points)
    }

    /// Points far apart take the defining quotient, which then cancels no more than a digit.
    fn difference(self, sorted: &[f64]) -> f64 {
        let last = sorted.len() - 1;
        let spread = sorted[last] - sorted[0];
        if last == 0 {
            self.value(sorted[0])
        } else if spread <= self.reach(sorted[0]) {
            self.series(sorted)
        } else {
            (self.difference(&sorted[1..]) - self.difference(&sorted[..last])) / spread
        }
    }

    /// About the first point, `f[x0, …, xn] = Σ_k c(n + k)·h_k`, where `c` are Taylor's
    /// coefficients and `h_k` sums all products of `k` of the distances from that point.
    fn series(self, points: &[f64]) -> f64 {
        let (x, order) = (points[0], points.len() - 1);
        let mut coefficient = (0..order).fold(self.value(x), |c, k| c * self.next(x, k));
        let mut products = [1.0; 2];
        let mut sum = coefficient;
        for k in order..order + TERMS {
            coefficient *= self.next(x, k);
            let mut h = 0.0;
            for (product, point) in products.iter_mut().zip(&points[1..]) {
                h += (point - x) * *product;
                *product = h;
            }
            if sum + coefficient * h == sum {
                break;
            }
            sum += coefficient * h;
        }
        sum
    }

    fn value(self, x: f64) -> f64 {
        match self {
            Self::Power(s) => libm::pow(x, s),
            Self::Exponential(t) => libm::exp(t * x),
        }
    }

    /// Taylor's coefficient `k + 1` at `x` over coefficient `k`.
    fn next(self, x: f64, k: usize) -> f64 {
        let k = k as f64;
        match self {
            Self::Power(s) => (s - k) / ((k + 1.0) * x),
            Self::Exponential(t) => t / (k + 1.0),
        }
    }

    /// How far from `x` the series converges quickly.
    fn reach(self, x: f64) -> f64 {
        match self {
            Self::Power(s) => 0.5 * x / s.abs().max(4.0),
            Self::Exponential(t) => 0.5 / t.abs(),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::theory::testing::{assert_close, near_zero, seeded};

    /// For a whole `s` the difference is the sum of all products of `s − 2` of the three points.
    fn sum_of_products(s: i32, [a, b, c]: [f64; 3]) -> f64 {
        let term = |i: i32, j: i32| a.powi(i) * b.powi(j) * c.powi(s - 2 - i - j);
        (0..=s - 2).map(|i| (0..=s - 2 - i).map(|j| term(i, j)).sum::<f64>()).sum()
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn a_whole_power_is_a_sum_of_products(s in 2..200_i32, x in near_zero(0.3), y in near_zero(0.3)) {
            let points = [1.0, 1.0 + x, 1.0 + x + y];
            assert_close(power(s.into(), points), sum_of_products(s, points), 1e-13);
        }

        #[test]
        fn the_square_root_has_a_form_without_differences(x in near_zero(0.4), y in near_zero(0.4)) {
            let points = [1.0, 1.0 + x, 1.0 + x + y];
            let [a, b, c] = points.map(f64::sqrt);
            assert_close(power(0.5, points), -1.0 / ((a + b) * (b + c) * (a + c)), 1e-13);
        }

        #[test]
        fn the_exponential_is_its_series(t in 0.0..200.0_f64, rate in near_zero(0.05).prop_map(f64::abs)) {
            let terms = (3..80).scan(t * t / 2.0, |term, k| {
                Some(std::mem::replace(term, *term * t * rate / f64::from(k)))
            });
            assert_close(exponential(t, [0.0, 0.0, rate]), terms.sum(), 1e-14);
        }
    }
}
