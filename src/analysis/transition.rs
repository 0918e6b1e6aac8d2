//! The way to the steady state in a few figures that do not depend on the population's size.

use serde::{Deserialize, Serialize};

use super::comparison::{self, Comparison};
use super::run::Run;
use super::stages::{Stage, Verdict};
use crate::engine::Engine;
use crate::scenario::Start;
use crate::theory::modes::{Mode, Modes, NoModes};

/// So many of the slowest modes are listed.
const LISTED: usize = 12;
/// A wait within this share of the steady one is at it.
const ROUNDING: f64 = 1e-9;

/// How a collective comes to its steady state: read from the path that chance does not disturb, and
/// predicted from the modes of that state. Times are in quarters.
///
/// ```
/// use bauspar::{Engine, Scenario};
///
/// let run = bauspar::run(&Scenario::load("vogt-linear", &[])?, Engine::Cohorts)?;
/// let transition = run.transition();
/// assert_eq!(transition.settles_from, Some(115));
/// assert!((transition.modes[0].half_life - 9.746635).abs() < 1e-6);
/// # Ok::<(), bauspar::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Transition {
    /// The first quarter of the closing steady stage; `None` if the path does not end in one.
    pub settles_from: Option<u32>,
    /// The last quarter of the development stage, where there is one and it ends.
    pub development_until: Option<u32>,
    /// The most by which the wait passes its steady value on the far side, as a share of that value.
    /// `None` under a cycle, or if the path runs away or ends too early to tell.
    pub overshoot: Option<f64>,
    /// Up to twelve, the slowest first. There are none where a disturbance ends in a finite time, or
    /// where [`Self::stable`] has no answer.
    pub modes: Vec<Mode>,
    /// With `wait_response`: the elasticity beyond which the steady state is unstable, if there is one.
    pub critical_elasticity: Option<f64>,
    stable: Option<bool>,
    /// New business that answers the wait collapses or explodes on the noise-free path.
    #[serde(default)]
    pub runs_away: bool,
    #[serde(skip)]
    pub(crate) no_modes: Option<NoModes>,
    /// The path does not settle before this quarter, whatever it does after the horizon.
    #[serde(skip)]
    pub(crate) settles_no_sooner: u32,
    /// The overshoot is no less than this, whatever the path does after the horizon.
    #[serde(skip)]
    pub(crate) overshoot_so_far: f64,
}

/// The kind of an approach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Course {
    Monotone,
    Overshoots,
    /// The steady state is not unstable, but the path has not settled by the horizon.
    Unsettled,
    /// The steady state is unstable, or new business runs away.
    NeverSettles,
}

impl Course {
    pub const ALL: [Self; 4] =
        [Self::Monotone, Self::Overshoots, Self::Unsettled, Self::NeverSettles];

    /// Its name in the tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Monotone => "monotone",
            Self::Overshoots => "overshoots",
            Self::Unsettled => "unsettled",
            Self::NeverSettles => "never_settles",
        }
    }
}

impl Transition {
    /// A smaller overshoot is the ripple of whole quarters, and does not count as one.
    pub(crate) const LEAST_OVERSHOOT: f64 = 1e-3;

    /// Whether every small disturbance dies away. `None` without a steady state or a prediction.
    pub fn stable(&self) -> Option<bool> {
        self.stable
    }

    /// The mode that is left in the end.
    pub fn slowest(&self) -> Option<Mode> {
        self.modes.first().copied()
    }

    /// Whether the wait passes its steady value by 0.1 % or more.
    pub fn overshoots(&self) -> bool {
        self.overshoot >= Some(Self::LEAST_OVERSHOOT)
    }

    /// `None` without a steady state.
    pub(crate) fn course(&self) -> Option<Course> {
        Some(match (self.stable, self.settles_from) {
            _ if self.runs_away => Course::NeverSettles,
            (Some(false), _) => Course::NeverSettles,
            (None, None) => return None,
            (_, None) => Course::Unsettled,
            _ if self.overshoots() => Course::Overshoots,
            _ => Course::Monotone,
        })
    }

    /// Of a run's scenario. What it is shown `beside` spares some work, if that is at hand.
    pub(super) fn of(run: &Run, beside: Option<&Comparison>) -> Self {
        // A run that ran away has ended early, and so has the path beside it.
        let horizon = run.history.runaway.map_or(run.scenario.horizon, |end| end.horizon);
        let beside = beside.filter(|_| run.history.runaway.is_none());
        let expected = beside.and_then(|beside| beside.expected.as_deref());
        let at_hand = if run.settings.engine == Engine::Cohorts { Some(run) } else { expected };
        let calm = run.scenario.noise_free().until(horizon);
        let path = match at_hand.filter(|_| !run.scenario.has_noise()) {
            Some(path) => Some(Self::along(path)),
            None => Run::sketch(&calm, 1).ok().as_ref().map(Self::along),
        };
        match beside {
            Some(beside) => Self::new(path, &beside.modes),
            None => Self::new(path, &comparison::modes(&calm, &run.targets)),
        }
    }

    /// Joins what was read from a path with what was predicted.
    pub(super) fn new(path: Option<Self>, modes: &Result<Modes, NoModes>) -> Self {
        let path = path.unwrap_or_default();
        match modes {
            Ok(modes) => Self {
                modes: modes.iter().take(LISTED).collect(),
                critical_elasticity: modes.critical_elasticity,
                stable: Some(modes.iter().all(Mode::is_stable)),
                ..path
            },
            Err(cause) => Self { no_modes: Some(*cause), ..path },
        }
    }

    /// What a noise-free path shows.
    pub(super) fn along(path: &Run) -> Self {
        let developing =
            path.stage_by_quarter.iter().position(|&stage| stage != Stage::Development);
        let swing = overshoot(path);
        Self {
            settles_from: if let Verdict::Steady { from } = path.verdict {
                Some(from)
            } else {
                None
            },
            development_until: developing
                .map(|quarters| quarters as u32)
                .filter(|&until| until > 0),
            overshoot: swing.filter(|swing| swing.is_final).map(|swing| swing.most),
            overshoot_so_far: swing.map_or(0.0, |swing| swing.most),
            runs_away: path.history.runaway.is_some(),
            settles_no_sooner: path.steady_no_sooner(),
            ..Self::default()
        }
    }
}

impl Run {
    /// The earliest quarter at which the closing steady stage can begin, however the run would go on.
    pub(crate) fn steady_no_sooner(&self) -> u32 {
        match self.verdict {
            Verdict::Steady { from } | Verdict::Unconfirmed { from, .. } => from,
            Verdict::RanAway(_) => u32::MAX,
            _ => self.scenario.horizon + 1,
        }
    }
}

/// How far a path has passed its steady value.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Swing {
    most: f64,
    /// Otherwise it may yet go further.
    is_final: bool,
}

/// Measured from the last change of the assumptions. After an empty start the near side is that of
/// the first wait; after a shock, which may first nudge the wait the other way, that of its main move.
fn overshoot(path: &Run) -> Option<Swing> {
    let scenario = &path.scenario;
    let is_calm = scenario.new_business.cycle.is_none_or(|cycle| cycle.amplitude == 0.0);
    (is_calm && path.history.runaway.is_none()).then_some(())?;
    let steady = path.targets.state(scenario.horizon).ok()?.row.get("waiting_time")?;
    let from = path.targets.last_change() as usize;
    let waits = path.waits().running.into_iter().skip(from - 1).flatten();
    let offsets: Vec<f64> = waits.map(|wait| wait / steady - 1.0).collect();
    let opening = from == 1 && matches!(scenario.start, Start::Empty);
    let arrived = matches!(path.verdict, Verdict::Steady { .. } | Verdict::Unconfirmed { .. });
    far_side(&offsets, opening, arrived)
}

/// The largest offset on the other side than the first that counts. A path that has not `arrived`
/// tells it only once it has turned back from there.
fn far_side(offsets: &[f64], opening: bool, arrived: bool) -> Option<Swing> {
    let largest = offsets.iter().map(|offset| offset.abs()).reduce(f64::max)?;
    let counts = if opening { ROUNDING } else { ROUNDING.max(largest / 2.0) };
    let Some(first) = offsets.iter().position(|offset| offset.abs() >= counts) else {
        return arrived.then_some(Swing { most: 0.0, is_final: true });
    };
    let beyond = |offset: &f64| -offsets[first].signum() * offset;
    let most = offsets[first..].iter().map(beyond).fold(0.0, f64::max);
    let has_turned = most > ROUNDING && offsets.last().map(beyond) < Some(most / 2.0);
    let most = if most > ROUNDING { most } else { 0.0 };
    Some(Swing { most, is_final: arrived || has_turned })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_far_side_is_opposite_the_start_or_a_shocks_main_move() {
        let offsets = [-0.01, 0.3, 0.1, -0.04, 0.0];
        assert_eq!(far_side(&offsets, true, true), Some(Swing { most: 0.3, is_final: true }));
        assert_eq!(far_side(&offsets, false, true), Some(Swing { most: 0.04, is_final: true }));
        assert_eq!(far_side(&[0.0, 1e-15], false, true), Some(Swing { most: 0.0, is_final: true }));
    }

    #[test]
    fn a_path_that_ends_on_its_way_tells_no_overshoot() {
        assert_eq!(
            far_side(&[-0.5, -0.1], true, false),
            Some(Swing { most: 0.0, is_final: false })
        );
        assert_eq!(
            far_side(&[-0.5, 0.1, 0.2], true, false),
            Some(Swing { most: 0.2, is_final: false })
        );
        assert_eq!(
            far_side(&[-0.5, 0.2, -0.1], true, false),
            Some(Swing { most: 0.2, is_final: true })
        );
    }
}
