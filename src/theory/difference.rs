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
