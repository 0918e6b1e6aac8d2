//! The steady state by every method that applies, side by side.

use super::approach::Approach;
use super::run::Run;
use super::transition::Transition;
use crate::machine::parallel;
use crate::record::Row;
use crate::scenario::Conditions;
use crate::theory::exact::{self, NoSteadyState, Resolution};
use crate::theory::modes::{Modes, NoModes};
use crate::theory::{Decay, NotApplicable, laux, vogt};
use crate::{Result, Scenario};

/// A scenario's steady state, exact and by Laux's and Vogt's formulas, and the way there. It
/// serialises to what `bauspar steady --json` prints.
#[derive(Clone, Debug)]
pub struct Steady {
    pub(crate) exact: Result<exact::SteadyState, NoSteadyState>,
    pub(crate) laux: Result<laux::SteadyState, NotApplicable>,
    pub(crate) vogt: Result<vogt::SteadyState, NotApplicable>,
    /// From the noise-free path.
    pub(crate) measured: Approach,
    pub(crate) transition: Transition,
    /// All of them, where `transition` has the slowest.
    pub(crate) modes: Modes,
    pub(crate) groups: Vec<String>,
    /// What of the scenario is left out, by its name in the catalogues.
    pub(crate) left_out: Vec<&'static str>,
}

/// What all methods give.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Method<'a> {
    pub name: &'static str,
    pub row: &'a Row,
    pub loan_term: Option<f64>,
}

/// Finds the steady state (Beharrungszustand) of the scenario's base assumptions, without its
/// shocks. A scenario that has none is no error: the result then names the cause.
///
/// # Errors
///
/// None at present; a later version may refuse work that cannot fit in memory.
///
/// ```
/// let scenario = bauspar::Scenario::load("laux-collective", &[])?;
/// let steady = bauspar::steady(&scenario)?;
/// assert!((steady.figure("deposits").unwrap() - 6.4296).abs() < 1e-4);
/// assert!(serde_json::to_value(&steady)?["vogt"].is_null());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn steady(scenario: &Scenario) -> Result<Steady> {
    let predicted = || {
        let base = Conditions::base(scenario);
        let exact = exact::solve(scenario, &base, Resolution::Fine);
        let state = exact.as_ref().map_err(|_| NoModes::NoSteadyState);
        let modes = state.and_then(|state| Modes::predict(scenario, &base, state));
        (exact, modes)
    };
    let ((exact, modes), (measured, path)) =
        parallel::join(predicted, || Approach::with_path(scenario));
    Ok(Steady {
        exact,
        laux: laux::solve(scenario),
        vogt: vogt::solve(scenario),
        measured,
        transition: Transition::new(path.as_ref().map(Transition::along), &modes),
        modes: modes.unwrap_or_default(),
        groups: scenario.groups.iter().map(|group| group.name.clone()).collect(),
        left_out: left_out(scenario),
    })
}

fn left_out(scenario: &Scenario) -> Vec<&'static str> {
    let (business, market) = (&scenario.new_business, scenario.market.as_ref());
    let disturbances = [
        (!scenario.shocks.is_empty(), "shocks"),
        (business.cycle.is_some(), "cycle"),
        (business.noise.is_some() || market.is_some_and(|market| market.noise.is_some()), "noise"),
        (business.path.is_some(), "path"),
        (market.is_some_and(|market| market.rates.len() > 1), "market"),
        (scenario.has_generations(), "generations"),
    ];
    disturbances.iter().filter(|(is, _)| *is).map(|(_, name)| *name).collect()
}

impl Steady {
    /// A column of the quarters table in the exact steady state, such as `"waiting_time"`. Money
    /// is per unit of a quarter's new contract sum. `None` where it has no value.
    pub fn figure(&self, column: &str) -> Option<f64> {
        self.exact.as_ref().ok()?.row.get(column)
    }

    /// The modes of the steady state, and the way to it from an empty society.
    ///
    /// ```
    /// let response = [("new_business.wait_response", "{ elasticity = 4, memory = 2 years }")];
    /// let steady = bauspar::steady(&bauspar::Scenario::load("halved-new-business", &response)?)?;
    /// assert_eq!(steady.transition().stable(), Some(true));
    /// assert!((steady.transition().critical_elasticity.unwrap() - 6.219124).abs() < 1e-6);
    /// # Ok::<(), bauspar::Error>(())
    /// ```
    pub fn transition(&self) -> &Transition {
        &self.transition
    }

    /// The exact state of a run's last quarter, and nothing else.
    pub(crate) fn of_run(run: &Run) -> Self {
        Self {
            exact: run.comparison().steady_state.clone(),
            laux: Err(NotApplicable::NotTried),
            vogt: Err(NotApplicable::NotTried),
            measured: Approach::Unknown,
            transition: Transition::default(),
            modes: Modes::default(),
            groups: run.scenario.groups.iter().map(|group| group.name.clone()).collect(),
            left_out: Vec::new(),
        }
    }

    /// Those that apply.
    pub(crate) fn methods(&self) -> Vec<Method<'_>> {
        let method = |name, row, loan_term| Method { name, row, loan_term };
        let exact = self.exact.iter().map(|s| method("exact", &s.row, s.loan_term.map(f64::from)));
        let laux = self.laux.iter().map(|s| method("laux", &s.row, s.loan_term));
        let vogt = self.vogt.iter().map(|s| method("vogt", &s.row, Some(s.loan_term)));
        exact.chain(laux).chain(vogt).collect()
    }

    /// From Vogt's linearised equation, or why it predicts nothing.
    pub(crate) fn predicted(&self) -> Result<Decay, NotApplicable> {
        self.vogt.as_ref().map_err(|_| NotApplicable::NotTried)?.decay()
    }
}
