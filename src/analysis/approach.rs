//! The way to the steady state, measured on the noise-free path of the undisturbed scenario.

use super::{Distance, GAP_STOCKS, Run, Stage, Targets, decay};
use crate::engine::{Engine, Settings};
use crate::scenario::{Conditions, Scenario};
use crate::theory::Decay;
use crate::theory::exact::{self, Resolution};

/// The path is followed for this many mean contract lives, and for the longer span if it has not
/// settled by then.
const LIVES: [f64; 2] = [8.0, 40.0];
const LONGEST: f64 = 4000.0;
/// A path with a smaller gap has arrived.
const ARRIVED: f64 = 1e-9;

/// The decay of the deposits' deviation, which is the slowest of the stocks: where savers linger,
/// their balances go on growing.
///
/// `None` where there is no steady state, or nothing is left to decay after the development stage.
pub(crate) fn measured_decay(scenario: &Scenario) -> Option<Decay> {
    let mut calm = scenario.undisturbed();
    let state = exact::solve(&calm, &Conditions::base(&calm), Resolution::Sketch).ok()?;
    for lives in LIVES {
        calm.horizon = (lives * state.mean_life()).clamp(40.0 * lives, LONGEST) as u32;
        let path = after_development(&calm)?;
        let of = |stock: &str| {
            let index = GAP_STOCKS.iter().position(|&name| name == stock)?;
            decay::measure(&path.iter().map(|at| at.deviations[index]).collect::<Vec<_>>())
        };
        let decay = of("deposits").or_else(|| of("savers_sum"));
        if decay.is_some() || path.last().is_some_and(|end| end.gap() < ARRIVED) {
            return decay;
        }
    }
    None
}

fn after_development(calm: &Scenario) -> Option<Vec<Distance>> {
    let settings = Settings { resolution: Resolution::Sketch, ..Settings::new(Engine::Cohorts) };
    let targets = Targets::at_resolution(calm, settings.engine, settings.resolution).into();
    let run = Run::against(targets, calm, &settings, &|_| true).ok()?;
    let quarters = (1..=calm.horizon).filter(|&quarter| run.stage(quarter) != Stage::Development);
    quarters.map(|quarter| run.distance(quarter)).collect()
}
