//! The way to the steady state, measured on the noise-free path of the undisturbed scenario.

use super::decay;
use super::run::Run;
use super::stages::{Stage, Verdict};
use super::targets::{Distance, GAP_STOCKS};
use crate::scenario::{Conditions, Scenario};
use crate::theory::Decay;
use crate::theory::exact::{self, Resolution};

/// The path is followed for this many mean contract lives, and for the longer span if it has not
/// settled by then.
const LIVES: [f64; 2] = [8.0, 40.0];
const LONGEST: f64 = 4000.0;
/// A path with a smaller gap has arrived.
const ARRIVED: f64 = 1e-9;
/// A path with a smaller gap is close.
const CLOSE: f64 = 1e-3;

/// How the noise-free path comes to the steady state, if it does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Approach {
    Decays(Decay),
    /// In a finite time, so that nothing is left to decay.
    Arrives,
    /// After `quarters`, the gap still reaches `gap` and has stopped falling.
    Swings {
        quarters: u32,
        gap: f64,
    },
    /// There is no steady state, or the gap does not fall at any one rate.
    Unknown,
}

impl Approach {
    /// Also gives the path from an empty start that it was measured on.
    pub(super) fn measure(scenario: &Scenario) -> (Self, Option<Run>) {
        let mut path = None;
        (Self::on_path(scenario.undisturbed(), &mut path).unwrap_or(Self::Unknown), path)
    }

    /// The same, with a path that goes on for longer if it is still settling.
    pub(super) fn with_path(scenario: &Scenario) -> (Self, Option<Run>) {
        let (approach, mut path) = Self::measure(scenario);
        let is_open =
            |path: &Run| matches!(path.verdict, Verdict::NotReached | Verdict::Unconfirmed { .. });
        if path.as_ref().is_some_and(is_open) && !matches!(approach, Self::Swings { .. }) {
            path = Run::sketch(&scenario.undisturbed().until(LONGEST as u32), 1).ok().or(path);
        }
        (approach, path)
    }

    fn on_path(mut calm: Scenario, last: &mut Option<Run>) -> Option<Self> {
        let state = exact::solve(&calm, &Conditions::base(&calm), Resolution::Sketch).ok()?;
        let mut gaps = Vec::new();
        for lives in LIVES {
            calm.horizon = (lives * state.mean_life()).clamp(40.0 * lives, LONGEST) as u32;
            let run = last.insert(Run::sketch(&calm, 1).ok()?);
            let path = after_development(run).filter(|_| run.history.runaway.is_none())?;
            gaps = path.iter().map(Distance::gap).collect();
            let of = |stock: &str| {
                let index = GAP_STOCKS.iter().position(|&name| name == stock)?;
                decay::measure(&path.iter().map(|at| at.deviations[index]).collect::<Vec<_>>())
            };
            // Where savers linger their balances go on growing, so the deposits settle last.
            let late = of("deposits").or_else(|| of("savers_sum"));
            if let Some(late) = late.filter(|_| lasting_gap(&gaps).is_none()) {
                return Some(Self::Decays(
                    on_the_way(&gaps, late, state.mean_life()).unwrap_or(late),
                ));
            } else if gaps.last().is_some_and(|&gap| gap < ARRIVED) {
                return Some(Self::Arrives);
            }
        }
        lasting_gap(&gaps).map(|gap| Self::Swings { quarters: calm.horizon, gap })
    }

    pub fn decay(self) -> Option<Decay> {
        if let Self::Decays(decay) = self { Some(decay) } else { None }
    }
}

/// The largest gap in the last fourth of the path, unless it is close or still falling.
fn lasting_gap(gaps: &[f64]) -> Option<f64> {
    let mut spans =
        gaps.rchunks((gaps.len() / 4).max(1)).map(|span| span.iter().copied().fold(0.0, f64::max));
    let (last, before) = (spans.next()?, spans.next()?);
    (last > CLOSE && last > 0.9 * before).then_some(last)
}

/// The mean rate at which the gap comes close, where that takes far longer than the `late` decay
/// explains. Slow savers do that: they set the pace until the last of them is served.
fn on_the_way(gaps: &[f64], late: Decay, life: f64) -> Option<Decay> {
    let quarters = gaps.iter().rposition(|&gap| gap > CLOSE)?;
    let fall = (gaps.iter().copied().fold(0.0, f64::max) / gaps[quarters]).ln();
    let quarters = quarters as f64;
    Decay::new(fall / quarters, None).filter(|_| quarters > 2.0 * fall / late.rate + life)
}

fn after_development(run: &Run) -> Option<Vec<Distance>> {
    let quarters =
        (1..=run.rows.len() as u32).filter(|&quarter| run.stage(quarter) != Stage::Development);
    quarters.map(|quarter| run.distance(quarter)).collect()
}
