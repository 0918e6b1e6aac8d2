//! The long run under cycles and noise, where the collective never comes to rest.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Run, Stage};
use crate::scenario::Cycle;

/// Means over the last part of a run. Vogt's § 11 claims that they meet the steady state.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct LongRun {
    /// The means are over this quarter to the horizon: whole cycles, where there is a cycle.
    pub from: u32,
    /// False if the horizon is so short that the start or a shock still weighs on them.
    pub settled: bool,
    /// The mean of each quarter's ratio.
    pub mean_structure: f64,
    /// The mean `borrowers_sum` over the mean `savers_sum`.
    pub structure_of_means: f64,
    pub steady_structure: f64,
    pub mean_waiting_time: Option<f64>,
    pub steady_waiting_time: Option<f64>,
    pub cycle: Option<CycleResponse>,
}

/// How the waiting time follows a cycle in new business, from the first harmonics of both.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub(crate) struct CycleResponse {
    /// Half the waiting time's swing, in quarters.
    pub amplitude: f64,
    /// Its relative swing over that of new business. Below 1, the cycle is damped.
    pub damping: f64,
    /// The quarters from the highest new business to the longest wait; absent if the wait is flat.
    /// Half a period would put the longest wait in the trough of new business.
    pub lag: Option<f64>,
}

impl LongRun {
    /// `None` without cycle or noise, without a steady state, or for less than one whole cycle.
    pub(super) fn of(run: &Run) -> Option<Self> {
        let (business, horizon) = (&run.scenario.new_business, run.scenario.horizon);
        (business.cycle.is_some() || business.noise.is_some()).then_some(())?;
        let state = run.targets.state(horizon).ok()?;

        let developing =
            run.stage_by_quarter.iter().filter(|&&stage| stage == Stage::Development).count();
        let disturbed = (developing as u32).max(run.targets.last_change());
        let calm =
            horizon.saturating_sub(disturbed.saturating_add(state.mean_life().ceil() as u32));
        let period = business.cycle.map_or(1, |cycle| cycle.period);
        let settled = calm >= period.max(state.mean_life() as u32);
        let length = if settled { calm } else { (horizon / 4).max(period) } / period * period;
        let from = horizon.checked_sub(length)? + 1;

        let series = |name: &str| -> Vec<(u32, f64)> {
            (from..=horizon)
                .filter_map(|quarter| Some((quarter, run.row(quarter).get(name)?)))
                .collect()
        };
        let waits = series("waiting_time");
        Some(Self {
            from,
            settled,
            mean_structure: mean(&series("structure"))?,
            structure_of_means: mean(&series("borrowers_sum"))? / mean(&series("savers_sum"))?,
            steady_structure: state.row.get("structure")?,
            mean_waiting_time: mean(&waits),
            steady_waiting_time: state.row.get("waiting_time"),
            cycle: business.cycle.and_then(|cycle| CycleResponse::of(cycle, &waits)),
        })
    }
}

impl CycleResponse {
    fn of(cycle: Cycle, waits: &[(u32, f64)]) -> Option<Self> {
        let factors: Vec<_> =
            (1..=cycle.period).map(|quarter| (quarter, cycle.factor(quarter))).collect();
        let (business, wait) = (harmonic(&factors, cycle.period)?, harmonic(waits, cycle.period)?);
        let damping = wait.norm() / mean(waits)? / business.norm();
        let lag = (business / wait).arg().rem_euclid(TAU) / TAU * f64::from(cycle.period);
        (business.norm() > 1e-9).then_some(Self {
            amplitude: wait.norm(),
            damping,
            lag: (damping > 1e-9).then_some(lag),
        })
    }
}

fn mean(series: &[(u32, f64)]) -> Option<f64> {
    (!series.is_empty())
        .then(|| series.iter().map(|(_, value)| value).sum::<f64>() / series.len() as f64)
}

/// The complex amplitude of the wave with this period. A quarter without a value counts as the mean.
fn harmonic(series: &[(u32, f64)], period: u32) -> Option<Complex64> {
    let mean = mean(series)?;
    let term = |&(quarter, value): &(u32, f64)| {
        Complex64::from_polar(value - mean, -TAU * f64::from(quarter % period) / f64::from(period))
    };
    Some(series.iter().map(term).sum::<Complex64>() * 2.0 / series.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Shape;

    #[test]
    fn a_known_wave_gives_back_its_damping_and_lag() {
        // New business swings by 50 %; the wait by 2 of 40 quarters, and peaks 7 quarters later.
        let cycle = Cycle { amplitude: 0.5, period: 40, shape: Shape::Sine };
        let waits: Vec<_> =
            (101..=180).map(|q| (q, 40.0 + 4.0 * (cycle.factor(q - 7) - 1.0))).collect();
        let response = CycleResponse::of(cycle, &waits).unwrap();
        assert!((response.amplitude - 2.0).abs() < 1e-12);
        assert!((response.damping - 0.1).abs() < 1e-12);
        assert!((response.lag.unwrap() - 7.0).abs() < 1e-12);
    }
}
