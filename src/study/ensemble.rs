//! Independent runs of one scenario, and how they spread.

use super::outcome::{Digest, Outcome};
use super::statistics::{Sample, chance_interval, median_quarter};
use crate::Scenario;
use crate::analysis::{Bound, Run};

#[derive(Debug)]
pub(crate) struct Ensemble {
    /// Run 1, in full.
    pub first: Run,
    pub runs: Vec<Outcome>,
}

impl Ensemble {
    /// A figure over the runs that have it.
    pub fn spread(&self, figure: impl Fn(&Digest) -> Option<f64>) -> Sample {
        Sample::new(self.runs.iter().filter_map(|run| figure(&run.digest)))
    }

    pub fn are_all_alike(&self) -> bool {
        self.runs.iter().all(|run| run.digest.last == self.runs[0].digest.last)
    }
}

/// A column in each quarter, over the runs in which it is not null.
pub(crate) fn by_quarter(runs: &[Outcome], column: &str) -> Vec<Sample> {
    across(runs.iter().map(|run| run.series(column))).into_iter().map(Sample::new).collect()
}

/// From each run's series to each quarter's values, without the nulls.
pub(super) fn across(
    runs: impl Iterator<Item = impl Iterator<Item = Option<f64>>>,
) -> Vec<Vec<f64>> {
    let mut quarters: Vec<Vec<f64>> = Vec::new();
    for series in runs {
        for (quarter, value) in (0..).zip(series) {
            crate::record::slot(&mut quarters, quarter).extend(value);
        }
    }
    quarters
}

/// How one bound of `[limits]` fared over some runs.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct LimitRisk {
    pub column: &'static str,
    pub bound: Bound,
    pub limit: f64,
    /// The share of the runs that breach it, and its 95 % interval.
    pub chance: f64,
    pub chance_low: Option<f64>,
    pub chance_high: Option<f64>,
    /// The earliest breach in any run.
    pub first_quarter: Option<u32>,
    /// The median of the first breaches.
    pub median_quarter: Option<u32>,
    /// The earliest breach is that of the running wait in a stall.
    pub stalled: bool,
}

impl LimitRisk {
    /// For every bound, breached or not.
    pub fn all(scenario: &Scenario, runs: &[Outcome]) -> Vec<Self> {
        let bounds = scenario.limits.iter().flat_map(|limit| {
            [(Bound::Min, limit.min), (Bound::Max, limit.max)]
                .into_iter()
                .filter_map(|(bound, value)| Some((limit.column.name, bound, value?)))
        });
        let risk = |(column, bound, limit): (&'static str, Bound, f64)| {
            let breaches = runs.iter().flat_map(|run| &run.digest.breaches);
            let own = breaches
                .filter(|(name, is_max, ..)| name == column && *is_max == (bound == Bound::Max))
                .map(|&(_, _, quarter, stalled)| (quarter, stalled));
            let firsts = own.clone().map(|(quarter, _)| quarter);
            let hits = firsts.clone().count();
            let interval = (runs.len() > 1).then(|| chance_interval(hits, runs.len()));
            Self {
                column,
                bound,
                limit,
                chance: hits as f64 / runs.len() as f64,
                chance_low: interval.map(|[low, _]| low),
                chance_high: interval.map(|[_, high]| high),
                first_quarter: firsts.clone().min(),
                median_quarter: median_quarter(firsts),
                stalled: own.min().is_some_and(|(_, stalled)| stalled),
            }
        };
        bounds.map(risk).collect()
    }
}
