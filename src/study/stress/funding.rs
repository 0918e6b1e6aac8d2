//! The outside funds (Fremdgeld) that would have kept a case's waits at the base level.
//!
//! That is the least `allocation.outside_funds`, in steps of 0.1 %, with which the case's running wait
//! exceeds that of the unchanged base case by no more than the tolerance, in any quarter from the
//! case's first shock on. Where even unlimited funds leave a longer wait, as when savers take longer
//! to become eligible, that wait is the level to keep to. The search is on the noise-free path.

use serde::{Deserialize, Serialize};

use crate::analysis::Waits;
use crate::engine::{self, Observer, Settings};
use crate::record::{Record, Row};
use crate::theory::exact::Resolution;
use crate::{Engine, Result, Scenario};

const STEPS: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Funding {
    /// The share of the loans, in force from the start.
    pub share: f64,
    /// That is more than the scenario has.
    pub raised: bool,
    /// The most money from outside that is then in use, beyond what the base case uses, in the
    /// quarters in which the case's wait would otherwise be above the base level.
    pub amount: f64,
    /// The most quarters by which the wait still exceeds the base case's, for no want of money;
    /// zero if that is within the tolerance.
    pub beyond_help: f64,
}

/// A noise-free run: by quarter, the running wait and the loans that the deposits do not cover.
struct Path {
    waits: Vec<Option<f64>>,
    uncovered: Vec<f64>,
}

impl Path {
    fn of(
        scenario: &Scenario,
        share: f64,
        base: &[Option<f64>],
        observer: Observer<'_>,
    ) -> Result<Self> {
        let mut scenario = scenario.clone();
        scenario.allocation.outside_funds = share;
        scenario.new_business.noise = None;
        let settings =
            Settings { resolution: Resolution::Sketch, ..Settings::new(Engine::Cohorts) };
        let history = engine::simulate(&scenario, &settings, observer)?;
        let totals: Vec<Record> = history.records[1..].iter().map(Record::total).collect();
        let wait = |now: &Record| (Row::new(now, *now).get("waiting_time"), now.queue);
        let own = 1.0 - scenario.allocation.reserve;
        Ok(Self {
            waits: Waits::new(base.first().copied().flatten(), totals.iter().map(wait)).running,
            uncovered: totals.iter().map(|now| (now.loans - own * now.deposits).max(0.0)).collect(),
        })
    }
}

impl Funding {
    /// `case` is `base` with more shocks.
    pub(in crate::study) fn search(
        base: &Scenario,
        case: &Scenario,
        observer: Observer<'_>,
    ) -> Result<Self> {
        let from =
            case.shocks[base.shocks.len()..].iter().map(|shock| shock.from).min().unwrap_or(1);
        let quarters = || from as usize - 1..base.horizon as usize;
        let (given, slack) = (base.allocation.outside_funds, 1.0 + base.tolerance + 1e-9);
        let calm = Path::of(base, given, &[], observer)?;
        let funded = |share| Path::of(case, share, &calm.waits, observer);

        let (unaided, unlimited) = (funded(given)?, funded(1.0)?);
        let above = |path: &Path, q: usize| {
            let (wait, base) = (path.waits[q]?, calm.waits[q]?);
            (wait > slack * base).then_some(wait - base)
        };
        let suffices = |path: &Path| {
            let unavoidable =
                |q: usize| path.waits[q] <= unlimited.waits[q].map(|wait| slack * wait);
            quarters().all(|q| above(path, q).is_none() || unavoidable(q))
        };
        let left = |path: &Path| quarters().filter_map(|q| above(path, q)).fold(0.0, f64::max);
        if suffices(&unaided) {
            return Ok(Self {
                share: given,
                raised: false,
                amount: 0.0,
                beyond_help: left(&unaided),
            });
        }

        let share = |step: u32| f64::from(step) / f64::from(STEPS);
        let (mut short, mut enough, mut path) = ((given * f64::from(STEPS)) as u32, STEPS, None);
        while enough - short > 1 {
            let middle = short.midpoint(enough);
            match Some(funded(share(middle))?).filter(suffices) {
                Some(better) => (enough, path) = (middle, Some(better)),
                None => short = middle,
            }
        }
        let path = path.as_ref().unwrap_or(&unlimited);
        let needy = quarters().filter(|&q| above(&unaided, q).is_some());
        let amount = needy.map(|q| path.uncovered[q] - calm.uncovered[q]).fold(0.0, f64::max);
        Ok(Self { share: share(enough), raised: true, amount, beyond_help: left(path) })
    }
}
