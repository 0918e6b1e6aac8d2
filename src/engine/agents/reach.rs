//! How far down the queue allocation is expected to get. This steers effort and rounding only.

/// The latest quarter's weight in the trend.
const FRESH: f64 = 0.25;
/// A look that ends too soon must be taken again, which costs as much as many quarters too far.
const SLACK: f64 = 0.001;

#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    /// The lowest rank that it got to last.
    rank: f64,
    /// By how much that has been rising a quarter.
    trend: f64,
}

impl Reach {
    /// Before the first allocation among savers of all ranks.
    pub const UNKNOWN: Self = Self { rank: f64::INFINITY, trend: 0.0 };

    /// A quarter later, in which it got to this rank.
    pub fn then(self, rank: f64) -> Self {
        let rise = if self.rank > 0.0 && rank.is_finite() { rank - self.rank } else { 0.0 };
        Self { rank, trend: (self.trend + FRESH * (rise - self.trend)).max(0.0) }
    }

    pub fn next(self) -> f64 {
        self.rank + self.trend
    }

    /// A rank that will hardly have to wait, so many quarters after the next.
    #[inline]
    pub fn after(self, quarters: usize) -> f64 {
        self.next() + quarters as f64 * (self.trend + SLACK * self.rank.min(f64::MAX))
    }
}
