//! Breaches of the scenario's `[limits]`.

use super::Run;
use crate::record::Row;
use crate::scenario::Limit;

/// Which side of a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Bound {
    Min,
    Max,
}

/// A bound that was crossed. A null breaches nothing, unless a stall lies behind it.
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
    /// The figures are those of the running wait, since `waiting_time` itself never crosses.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stalled: bool,
}

impl Run {
    pub(crate) fn breaches(&self) -> Vec<Breach> {
        let stall = |limit: &Limit, bound, value| {
            (limit.column.name == "waiting_time" && bound == Bound::Max).then_some(())?;
            let found = breach(limit, bound, value, self.waits().running.into_iter())?;
            Some(Breach { stalled: true, ..found })
        };
        let any = |(limit, bound, value)| {
            shown(limit, bound, value, &self.rows).or_else(|| stall(limit, bound, value))
        };
        bounds(&self.scenario.limits).filter_map(any).collect()
    }
}

/// Those that the table itself shows.
pub(crate) fn breaches(limits: &[Limit], rows: &[Row]) -> Vec<Breach> {
    bounds(limits).filter_map(|(limit, bound, value)| shown(limit, bound, value, rows)).collect()
}

/// In the order of the limits, a minimum before a maximum.
fn bounds(limits: &[Limit]) -> impl Iterator<Item = (&Limit, Bound, f64)> {
    let sides = limits
        .iter()
        .flat_map(|limit| [(limit, Bound::Min, limit.min), (limit, Bound::Max, limit.max)]);
    sides.filter_map(|(limit, bound, value)| Some((limit, bound, value?)))
}

fn shown(limit: &Limit, bound: Bound, value: f64, rows: &[Row]) -> Option<Breach> {
    breach(limit, bound, value, rows.iter().map(|row| limit.column.value(row)))
}

fn breach(
    limit: &Limit,
    bound: Bound,
    value: f64,
    series: impl Iterator<Item = Option<f64>>,
) -> Option<Breach> {
    let excess = |found: f64| if bound == Bound::Max { found - value } else { value - found };
    // A wait of 30 that comes out as 30.000000000000004 does not breach a limit of 30.
    let beyond = |&(_, found): &(u32, f64)| excess(found) > 1e-12 * value.abs();
    let values = (1..).zip(series).filter_map(|(quarter, found)| Some((quarter, found?)));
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
        stalled: false,
    })
}
