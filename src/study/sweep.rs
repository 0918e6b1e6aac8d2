//! A grid over some keys of the scenario.

use rayon::prelude::*;

use super::MAX_RUNS;
use super::outcome::{Digest, Outcome};
use super::statistics::Estimate;
use super::vary::{self, Varied};
use crate::error::Problem;
use crate::{Result, Scenario};

/// Every combination of the keys' values. The last key changes fastest.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub keys: Vec<Varied>,
}

impl Grid {
    pub(super) fn parse(vary: &[String]) -> Result<Self> {
        let keys = vary.iter().map(|text| Varied::parse(text)).collect::<Result<Vec<_>>>()?;
        for (index, varied) in keys.iter().enumerate() {
            if keys[..index].iter().any(|earlier| earlier.key == varied.key) {
                let help = "give all its values at once, as in KEY=A,B,C";
                return Err(vary::refuse(&varied.key, "this key is varied twice", help));
            }
        }
        let mut cases =
            keys.iter().filter_map(|varied| Some((vary::case_of(&varied.key)?, varied)));
        if let Some((first, _)) = cases.next()
            && let Some((other, varied)) = cases.find(|(case, _)| *case != first)
        {
            let message = format!("only one stress case can be varied, not {first} and {other}");
            return Err(vary::refuse(&varied.key, message, "sweep each case on its own"));
        }
        let points: f64 = keys.iter().map(|varied| varied.values.len() as f64).product();
        let problem = match keys.is_empty() {
            true => Problem::new("no key is varied").help("write KEY=FROM..TO:STEPS or KEY=A,B,C"),
            false if points > MAX_RUNS as f64 => {
                Problem::new(format!("a grid has at most {MAX_RUNS} points, not {points}"))
                    .help("take fewer steps, and then a finer grid where it matters")
            }
            false => return Ok(Self { keys }),
        };
        Err(problem.at("--vary").into())
    }

    pub fn points(&self) -> usize {
        self.keys.iter().map(|varied| varied.values.len()).product()
    }

    /// Which of a key's values a point has.
    pub fn place(&self, point: usize, key: usize) -> usize {
        let faster: usize = self.keys[key + 1..].iter().map(|varied| varied.values.len()).product();
        point / faster % self.keys[key].values.len()
    }

    /// Each key with its value at a point.
    pub fn assignments(&self, point: usize) -> Vec<(&str, &str)> {
        let keys = self.keys.iter().enumerate();
        keys.map(|(k, varied)| (&*varied.key, &*varied.values[self.place(point, k)])).collect()
    }

    pub(super) fn scenario(&self, base: &Scenario, point: usize) -> Result<Scenario> {
        Ok(vary::with_case(base.with_all(&self.assignments(point))?, self.case()))
    }

    /// The stress case that some of the keys belong to.
    pub fn case(&self) -> Option<&str> {
        self.keys.iter().find_map(|varied| vary::case_of(&varied.key))
    }

    /// A grid without one valid point is a mistake in the command, such as a misspelt key.
    pub(super) fn ensure_some_valid(&self, base: &Scenario) -> Result<()> {
        let Err(first) = self.scenario(base, 0) else { return Ok(()) };
        let is_valid = |point| self.scenario(base, point).is_ok();
        if (1..self.points()).into_par_iter().any(is_valid) {
            Ok(())
        } else {
            Err(vary::of_vary(first))
        }
    }

    pub(super) fn mentions(&self, word: &str) -> bool {
        let mut texts =
            self.keys.iter().flat_map(|varied| varied.values.iter().chain([&varied.key]));
        texts.any(|text| text.contains(word))
    }

    /// The fingerprint of each point, if the grid may name files: their content matters too.
    pub(super) fn files(&self, base: &Scenario) -> Vec<Option<String>> {
        let points =
            if self.mentions("portfolio") || self.mentions("path") { self.points() } else { 0 };
        (0..points).map(|point| Some(self.scenario(base, point).ok()?.fingerprint())).collect()
    }
}

/// A grid with the runs at each point, or the reason why it has none.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub grid: Grid,
    pub points: Vec<Result<Vec<Digest>, String>>,
}

impl Sweep {
    pub(super) fn new(
        grid: &Grid,
        points: impl Iterator<Item = Result<Vec<Outcome>, String>>,
    ) -> Self {
        let digests = |runs: Vec<Outcome>| runs.into_iter().map(|run| run.digest).collect();
        Self { grid: grid.clone(), points: points.map(|point| point.map(digests)).collect() }
    }

    /// A figure at each point: its mean over the runs that have it.
    pub fn means(&self, figure: impl Fn(&Digest) -> Option<f64>) -> Vec<Option<Estimate>> {
        let mean = |runs: &Vec<Digest>| Estimate::mean(runs.iter().filter_map(&figure));
        self.points.iter().map(|point| mean(point.as_ref().ok()?)).collect()
    }
}
