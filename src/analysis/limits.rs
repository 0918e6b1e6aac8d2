//! Breaches of the scenario's `[limits]`.

use crate::record::Row;
use crate::scenario::Limit;

/// Which side of a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Bound {
    Min,
    Max,
}

/// A bound that was crossed. A null breaches nothing.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct Breach {
    pub column: &'static str,
    pub bound: Bound,
    pub limit: f64,
    pub first_quarter: u32,
    /// How many quarters were beyond it.
    pub quarters: u32,
    pub worst: f64,
    pub worst_quarter: u32,
}

/// In the order of the limits, a minimum before a maximum.
pub(crate) fn breaches(limits: &[Limit], rows: &[Row]) -> Vec<Breach> {
    let bounds = limits
        .iter()
        .flat_map(|limit| [(limit, Bound::Min, limit.min), (limit, Bound::Max, limit.max)]);
    bounds.filter_map(|(limit, bound, value)| breach(limit, bound, value?, rows)).collect()
}

fn breach(limit: &Limit, bound: Bound, value: f64, rows: &[Row]) -> Option<Breach> {
    let excess = |found: f64| if bound == Bound::Max { found - value } else { value - found };
    // A wait of 30 that comes out as 30.000000000000004 does not breach a limit of 30.
    let beyond = |&(_, found): &(u32, f64)| excess(found) > 1e-12 * value.abs();
    let values =
        (1..).zip(rows).filter_map(|(quarter, row)| Some((quarter, limit.column.value(row)?)));
    let beyond: Vec<(u32, f64)> = values.filter(beyond).collect();
    let &(worst_quarter, worst) =
        beyond.iter().min_by(|a, b| excess(b.1).total_cmp(&excess(a.1)))?;
    Some(Breach {
        column: limit.column.name,
        bound,
        limit: value,
        first_quarter: beyond[0].0,
        quarters: beyond.len() as u32,
        worst,
        worst_quarter,
    })
}
