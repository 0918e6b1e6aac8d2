//! The way to the steady state, measured on the noise-free path of the undisturbed scenario.

use super::{Run, Stage, Targets, decay};
use crate::engine::{Engine, Settings};
use crate::scenario::{Conditions, Scenario};
use crate::theory::Decay;
use crate::theory::exact::{self, Resolution};

/// The path is followed for this many mean contract lives, within the longest horizon.
const LIVES: f64 = 8.0;
const LONGEST: f64 = 4000.0;

/// `None` where there is no steady state, or nothing is left to decay after the development stage.
pub(crate) fn measured_decay(scenario: &Scenario) -> Option<Decay> {
    let mut calm = scenario.undisturbed();
    let state = exact::solve(&calm, &Conditions::base(&calm), Resolution::Sketch).ok()?;
    calm.horizon = (LIVES * state.mean_life()).clamp(40.0, LONGEST) as u32;
    let settings = Settings { resolution: Resolution::Sketch, ..Settings::new(Engine::Cohorts) };
    let targets = Targets::at_resolution(&calm, settings.engine, settings.resolution).into();
    let path = Run::against(targets, &calm, &settings, &|_| true).ok()?;
    let after_development =
        (1..=calm.horizon).filter(|&quarter| path.stage(quarter) != Stage::Development);
    let savers: Option<Vec<f64>> =
        after_development.map(|quarter| Some(path.distance(quarter)?.deviations[0])).collect();
    decay::measure(&savers?)
}
