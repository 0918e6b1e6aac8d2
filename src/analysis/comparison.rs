//! What a run is shown beside: the expected path and the theory.

use super::{Approach, Run, Targets};
use crate::engine::{Engine, Settings};
use crate::machine::parallel;
use crate::scenario::{Scenario, Timeline};
use crate::theory::exact::{self, NoSteadyState, Resolution, SteadyState};
use crate::theory::modes::{Modes, NoModes};
use crate::theory::{Decay, vogt};

/// It needs nothing from the run itself, so it can be worked out alongside.
#[derive(Debug)]
pub(crate) struct Comparison {
    /// Of the assumptions in force in the last quarter, at the finest quadrature for either engine.
    pub steady_state: Result<SteadyState, NoSteadyState>,
    /// For the agent engine: the cohort engine's path under the same new business.
    pub expected: Option<Box<Run>>,
    /// From Vogt's linearised equation, where his model covers the scenario.
    pub predicted_decay: Option<Decay>,
    pub measured: Approach,
    pub(super) modes: Result<Modes, NoModes>,
}

impl Comparison {
    pub(super) fn new(scenario: &Scenario, settings: &Settings, targets: &Targets) -> Self {
        let steady_state = match settings.engine {
            Engine::Agents => targets.state(scenario.horizon).cloned().map_err(Clone::clone),
            Engine::Cohorts => exact::solve(
                scenario,
                Timeline::new(scenario).at(scenario.horizon),
                Resolution::Fine,
            ),
        };
        let has_expected = settings.engine == Engine::Agents;
        let sketch = || Run::sketch_beside(scenario, settings.run, Some(targets)).ok();
        let (expected, measured) = if has_expected && scenario.is_undisturbed() {
            let (measured, path) = Approach::measure(scenario);
            (path.and_then(|path| path.beginning(scenario.horizon)).or_else(sketch), measured)
        } else {
            parallel::join(|| has_expected.then(sketch).flatten(), || Approach::measure(scenario).0)
        };
        let expected = expected.map(Box::new);
        let modes = modes(&scenario.noise_free(), targets);
        Self { steady_state, modes, expected, predicted_decay: vogt::decay(scenario), measured }
    }
}

/// Those of the assumptions in the last quarter of a scenario without noise.
pub(super) fn modes(calm: &Scenario, targets: &Targets) -> Result<Modes, NoModes> {
    let state = targets.state(calm.horizon).map_err(|_| NoModes::NoSteadyState)?;
    Modes::predict(calm, Timeline::new(calm).at(calm.horizon), state)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expected_path_is_the_same_whether_it_is_cut_from_a_longer_one_or_not() {
        for (name, settings, is_cut) in [
            ("large", &[("horizon", "30 years")][..], true),
            ("vogt-linear", &[], true),
            ("vogt-linear", &[("horizon", "1 quarter")], true),
            ("vogt-linear", &[("horizon", "900 years")], true),
            ("vogt-linear", &[("new_business.contracts_per_quarter", "0.5")], false),
            ("vogt-linear", &[("start", "steady")], false),
        ] {
            let scenario = Scenario::load(name, settings).unwrap();
            assert_eq!(scenario.is_undisturbed(), is_cut, "{name} {settings:?}");
            let targets = Targets::new(&scenario, Engine::Agents);
            let beside = Comparison::new(&scenario, &Settings::new(Engine::Agents), &targets);
            let shown = |run: &Run| format!("{:?}", (&run.rows, run.stages(), &run.verdict));
            let own = Run::sketch(&scenario, 1).unwrap();
            assert!(shown(&beside.expected.unwrap()) == shown(&own), "{name} {settings:?}");
        }
    }
}
