//! The reverse stress test: the value of a key, nearest one end of a range, that meets a condition.
//!
//! The response need not be monotone. So the whole range is scanned, each hump before the first hit
//! is climbed in case its top meets the condition, and only then is the first crossing bisected.

use serde::Serialize;

use super::condition::{Condition, Met, Seen, Subject};
use super::journal::{self, Journal};
use super::prepared::{Prepared, reason};
use super::schedule::{Schedule, Watcher};
use super::vary::{self, Span};
use crate::record::Imbalance;
use crate::sorting::Sorting;
use crate::{Engine, Error, ErrorKind, Result, Scenario};

/// The values of the scan, unless the range gives its own steps.
const SCAN: usize = 41;
/// The humps climbed, those that come nearest to the condition first, and the rounds for each.
const HUMPS: usize = 3;
const ROUNDS: usize = 6;

/// Finds the value nearest FROM at which a condition is met in some quarter.
///
/// `vary` is `KEY=FROM..TO`, to which `:STEPS` adds how many values the scan tries. `until` compares
/// a number with a column of the quarters table or the books, or with a figure of the whole run that a
/// sweep has, such as `settles_from`. All runs have the same random draws.
///
/// ```
/// let scenario = bauspar::Scenario::load("halved-new-business", &[])?;
/// let vary = "shocks.1.new_business_factor=1..0";
/// let solution = bauspar::solve(&scenario, bauspar::Engine::Cohorts, vary, "waiting_time > 40")?;
/// assert!(solution.value().is_some_and(|factor| 0.0 < factor && factor < 1.0));
/// # Ok::<(), bauspar::Error>(())
/// ```
///
/// # Errors
///
/// If `vary` or `until` cannot be read, or no value of the scan gives a valid scenario.
pub fn solve(scenario: &Scenario, engine: Engine, vary: &str, until: &str) -> Result<Solution> {
    solve_observed(scenario, engine, vary, until, |_, _| true)
}

/// [`solve`], with an observer like that of [`Study::run_observed`](crate::Study::run_observed).
pub fn solve_observed(
    scenario: &Scenario,
    engine: Engine,
    vary: &str,
    until: &str,
    observer: impl Fn(usize, usize) -> bool + Sync,
) -> Result<Solution> {
    Search::new(scenario, engine, vary, until)?.resume(&Journal::none(), &observer)
}

/// What [`solve`] found.
#[derive(Debug)]
pub struct Solution {
    pub(crate) search: Search,
    pub(crate) answer: Answer,
    /// All values tried, from FROM to TO.
    pub(crate) trials: Vec<Trial>,
}

impl Solution {
    /// The value nearest FROM that meets the condition, in the unit in which the range was written;
    /// `None` if the condition is never met.
    pub fn value(&self) -> Option<f64> {
        self.hit().map(|trial| trial.number)
    }

    pub(crate) fn hit(&self) -> Option<&Trial> {
        self.trials.iter().find(|trial| trial.is_met())
    }

    /// Whether a trial's run cannot tell if it meets the condition.
    pub(crate) fn is_open(&self, trial: &Trial) -> bool {
        trial.seen.as_ref().is_ok_and(|seen| seen.is_open)
    }

    /// The last value before the hit that is known not to meet the condition, or is invalid.
    pub(crate) fn miss(&self) -> Option<&Trial> {
        let before = &self.trials[..self.trials.iter().position(Trial::is_met)?];
        before.iter().rfind(|trial| !self.is_open(trial))
    }

    /// The first value beyond the hit at which the condition is no longer met.
    pub(crate) fn relapse(&self) -> Option<&Trial> {
        let beyond = self.trials.iter().skip_while(|trial| !trial.is_met());
        beyond
            .filter(|trial| trial.seen.is_ok())
            .find(|trial| !trial.is_met() && !self.is_open(trial))
    }

    /// The valid trial that comes nearest to the condition.
    pub(crate) fn nearest(&self) -> Option<&Trial> {
        let margins = self.trials.iter().filter_map(|t| Some((t, self.search.margin(t)?)));
        margins.min_by(|a, b| b.1.total_cmp(&a.1)).map(|(trial, _)| trial)
    }

    pub(crate) fn accounts(&self) -> Imbalance {
        let runs = self.trials.iter().filter_map(|trial| trial.seen.as_ref().ok());
        runs.map(|seen| seen.digest.imbalance()).fold(Imbalance::default(), Imbalance::max)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Answer {
    /// Met from some value after FROM.
    Found,
    Never,
    /// Met at every valid value.
    Always,
    /// Met at FROM, though not at every value.
    AtStart,
}

/// One value of the key, and what its run showed or why there is none.
#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub number: f64,
    pub seen: Result<Seen, String>,
}

impl Trial {
    pub fn met(&self) -> Option<Met> {
        self.seen.as_ref().ok()?.met
    }

    pub fn is_met(&self) -> bool {
        self.met().is_some()
    }

    /// The first quarter that meets the condition, if that is on a column.
    pub fn quarter(&self) -> Option<u32> {
        match self.met()? {
            Met::Shown(quarter) | Met::Stalled(quarter) => Some(quarter),
            Met::ByTheFigure | Met::Endlessly => None,
        }
    }

    pub fn extreme(&self) -> Option<f64> {
        self.seen.as_ref().ok()?.extreme
    }

    pub fn extreme_quarter(&self) -> Option<u32> {
        self.seen.as_ref().ok()?.extreme_quarter
    }
}

/// The question, read and checked.
#[derive(Debug)]
pub(crate) struct Search {
    pub scenario: Scenario,
    pub engine: Engine,
    /// As it was written.
    pub vary: String,
    pub span: Span,
    pub condition: Condition,
    /// The values tried first.
    pub scan: Vec<f64>,
}

impl Search {
    pub fn new(scenario: &Scenario, engine: Engine, vary: &str, until: &str) -> Result<Self> {
        let span = Span::parse(vary)?.ok_or_else(|| {
            let help = "write KEY=FROM..TO, as in shocks.1.new_business_factor=1..0";
            vary::refuse(vary, "this is no range", help)
        })?;
        let condition = Condition::parse(until, scenario)?;
        let scan = span.numbers(span.steps.unwrap_or(SCAN));
        let search =
            Self { scenario: scenario.clone(), engine, vary: vary.into(), span, condition, scan };
        if !search.scan.iter().any(|&number| search.at(number).is_ok()) {
            search.at(search.scan[0]).map_err(vary::of_vary)?;
        }
        Ok(search)
    }

    /// The stress case that the key belongs to.
    pub fn case(&self) -> Option<&str> {
        vary::case_of(&self.span.key)
    }

    /// Whether another seed could give another answer.
    pub fn has_chance(&self) -> bool {
        let is_noise_free =
            matches!(self.condition.subject, Subject::Figure(figure) if figure.is_noise_free());
        let is_drawn = self.engine == Engine::Agents
            || self.scenario.has_noise()
            || self.span.key.contains(".noise");
        is_drawn && !is_noise_free
    }

    pub fn identity(&self) -> u64 {
        journal::key(&(self.scenario.fingerprint(), self.engine, &self.vary, &self.condition.text))
    }

    /// Bisection ends at a power of ten near this share of the range: chance blurs the agents' answer.
    fn resolution(&self) -> f64 {
        let share = if self.engine == Engine::Agents { 1e-4 } else { 1e-6 };
        let width = share * (self.span.range.to - self.span.range.from).abs();
        self.span.range.grain.unwrap_or(libm::exp10(libm::log10(width).round()))
    }

    /// About how many runs the search takes.
    pub fn expected_runs(&self) -> usize {
        let step = (self.scan[0] - self.scan[self.scan.len() - 1]).abs() / self.scan.len() as f64;
        self.scan.len() + (step / self.resolution()).log2().ceil() as usize
    }

    pub fn resume(self, journal: &Journal, watcher: Watcher<'_>) -> Result<Solution> {
        let schedule = Schedule::new(self.expected_runs(), journal.len(), 0.0, watcher);
        let try_all = |numbers: &[f64]| {
            schedule.map(numbers.len(), |index| self.trial(numbers[index], journal, &schedule))
        };
        let trials = self.explore(&try_all)?;
        let mut valid = trials.iter().filter(|trial| trial.seen.is_ok());
        let answer = match (valid.clone().next(), trials.iter().any(Trial::is_met)) {
            (None, _) => {
                return Err(Error::input(trials[0].seen.clone().err().unwrap_or_default()));
            }
            (_, false) => Answer::Never,
            _ if valid.all(Trial::is_met) => Answer::Always,
            _ if trials[0].is_met() => Answer::AtStart,
            _ => Answer::Found,
        };
        Ok(Solution { search: self, answer, trials })
    }

    /// All trials, in order from FROM.
    fn explore(&self, try_all: &dyn Fn(&[f64]) -> Result<Vec<Trial>>) -> Result<Vec<Trial>> {
        let mut trials = try_all(&self.scan)?;
        // Tries the middle of each gap that begins at one of these indices; false if none has one.
        let split = |trials: &mut Vec<Trial>, gaps: &[usize]| {
            let middle = |&gap: &usize| self.between(trials[gap].number, trials[gap + 1].number);
            let middles: Vec<f64> = gaps.iter().filter_map(middle).collect();
            trials.extend(try_all(&middles)?);
            let way = |trial: &Trial| (trial.number - self.scan[0]).abs();
            trials.order_by(|a, b| way(a).total_cmp(&way(b)));
            Ok::<_, Error>(!middles.is_empty())
        };
        for _ in 0..ROUNDS {
            let gaps = self.around_humps(&trials);
            split(&mut trials, &gaps)?;
        }
        while let Some(hit @ 1..) = trials.iter().position(Trial::is_met) {
            if !split(&mut trials, &[hit - 1])? {
                break;
            }
        }
        Ok(trials)
    }

    /// The gaps on both sides of the highest humps before the first hit.
    fn around_humps(&self, trials: &[Trial]) -> Vec<usize> {
        let before = trials.iter().take_while(|trial| !trial.is_met());
        let margins: Vec<Option<f64>> = before.map(|trial| self.margin(trial)).collect();
        let hump = |(left, three): (usize, &[Option<f64>])| {
            let (top, sides) = (three[1]?, [three[0]?, three[2]?]);
            let rounding = 1e-9 * (top.abs() + self.condition.threshold.abs());
            (top > sides[0] + rounding && top >= sides[1]).then_some((left, top))
        };
        let mut humps: Vec<_> = margins.windows(3).enumerate().filter_map(hump).collect();
        humps.order_by(|a, b| b.1.total_cmp(&a.1));
        humps.into_iter().take(HUMPS).flat_map(|(left, _)| [left, left + 1]).collect()
    }

    /// A round number near the middle, if the resolution leaves one.
    fn between(&self, a: f64, b: f64) -> Option<f64> {
        let resolution = self.resolution();
        let middle = self.span.range.snap((a.midpoint(b) / resolution).round() * resolution);
        (a.min(b) < middle && middle < a.max(b)).then_some(middle)
    }

    fn margin(&self, trial: &Trial) -> Option<f64> {
        Some(self.condition.margin(trial.extreme()?))
    }

    fn at(&self, number: f64) -> Result<Scenario> {
        vary::apply(&self.scenario, &[(&self.span.key, &self.span.range.write(number))])
    }

    fn trial(&self, number: f64, journal: &Journal, schedule: &Schedule<'_>) -> Result<Trial> {
        let label = number.to_bits();
        if let Some(seen) = journal.take(label).and_then(|b| serde_json::from_slice(&b).ok()) {
            return Ok(Trial { number, seen: Ok(seen) });
        }
        let run = self.at(number).and_then(|at| Prepared::new(at, self.engine)?.run(1, schedule));
        schedule.count_one();
        let run = match run {
            Err(error) if error.kind() == ErrorKind::Input => {
                return Ok(Trial { number, seen: Err(reason(error)) });
            }
            run => run?,
        };
        let seen = self.condition.see(&run);
        journal.append(label, &serde_json::to_vec(&seen).expect("plain data has a JSON form"));
        Ok(Trial { number, seen: Ok(seen) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::outcome::Digest;

    #[test]
    fn a_window_narrower_than_the_scans_step_is_found_before_a_later_wide_one() {
        let scenario = Scenario::load("vogt-linear", &[("horizon", "1 year")]).unwrap();
        let digest = Digest::of(&crate::run(&scenario, Engine::Cohorts).unwrap());
        let vary = "allocation.reserve=0..0.8";
        let search = Search::new(&scenario, Engine::Cohorts, vary, "waiting_time > 40").unwrap();
        // Above 40 within 0.002 of 0.307, between two values of the scan, and again beyond 0.7.
        let trial = |&number: &f64| {
            let value = f64::max(40.2 - 100.0 * (number - 0.307).abs(), 100.0 * number - 30.0);
            let (met, digest) = ((value > 40.0).then_some(Met::Shown(1)), digest.clone());
            Trial {
                number,
                seen: Ok(Seen {
                    met,
                    is_open: false,
                    extreme: Some(value),
                    extreme_quarter: Some(1),
                    digest,
                }),
            }
        };
        let trials = search.explore(&|numbers| Ok(numbers.iter().map(trial).collect())).unwrap();
        let first = trials.iter().find(|trial| trial.is_met()).unwrap();
        assert!((first.number - 0.305).abs() < 1.1e-6, "{}", first.number);
    }
}
