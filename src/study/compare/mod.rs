//! Scenarios and earlier results, side by side.

mod settings;
mod track;

use std::path::{Path, PathBuf};

pub(crate) use settings::Difference;
pub(crate) use track::Track;

use crate::error::Problem;
use crate::sorting::Sorting;
use crate::{Engine, Result, Scenario};

/// More lines than this cannot be told apart in a chart.
const MOST_SIDES: usize = 21;

/// What [`compare`] sets beside others: a scenario to run, or the folder of an earlier run.
#[derive(Clone, Debug)]
pub struct Side {
    name: String,
    /// As a command line would give it.
    pub(crate) argument: String,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Scenario(Box<Scenario>),
    Folder(PathBuf),
}

impl Side {
    /// A scenario, under its own name.
    pub fn scenario(scenario: &Scenario) -> Self {
        let name = scenario.name().to_owned();
        Self { argument: name.clone(), name, source: Source::Scenario(scenario.clone().into()) }
    }

    /// What `bauspar run` or [`Run::save`](crate::Run::save) wrote, in this version or an earlier one.
    /// Its tables are shown as they were stored.
    pub fn folder(folder: impl AsRef<Path>) -> Self {
        let folder = folder.as_ref();
        let argument = folder.display().to_string();
        let whole = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let name = whole.file_name().map_or(argument.clone(), |name| name.to_string_lossy().into());
        Self { name, argument, source: Source::Folder(folder.into()) }
    }

    /// A result folder if `path` is a folder, and otherwise what [`Scenario::load`] makes of it. The
    /// `overrides` change a scenario, and leave a folder as it is.
    pub fn open(path: impl AsRef<Path>, overrides: &[(&str, &str)]) -> Result<Self> {
        let path = path.as_ref();
        let is_example =
            || crate::examples().iter().any(|example| Path::new(example.name()) == path);
        if path.is_dir() && (path.join("summary.json").exists() || !is_example()) {
            return Ok(Self::folder(path));
        }
        let side = Self::scenario(&Scenario::load(path, overrides)?);
        // Every result folder has a `scenario.toml`.
        let folder = path.parent().and_then(Path::file_name).filter(|_| side.name == "scenario");
        let name = folder.map_or(side.name, |folder| folder.to_string_lossy().into());
        Ok(Self { argument: path.display().to_string(), name, source: side.source })
    }

    /// The same, under another name in the tables and charts.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        let name = name.into();
        Self { argument: name.clone(), name, ..self }
    }

    pub(crate) fn as_scenario(&self) -> Option<&Scenario> {
        if let Source::Scenario(scenario) = &self.source { Some(scenario) } else { None }
    }

    pub(crate) fn as_folder(&self) -> Option<&Path> {
        if let Source::Folder(folder) = &self.source { Some(folder) } else { None }
    }
}

/// What [`compare`] found: the assumptions that differ, the paths, and the figures of each side.
#[derive(Debug)]
pub struct Comparison {
    pub(crate) tracks: Vec<Track>,
    pub(crate) differences: Vec<Difference>,
    /// What follows `bauspar compare` to repeat it.
    pub(crate) arguments: Vec<String>,
}

/// Runs the scenarios among `sides` on `engine`, reads the folders, and sets them beside the first.
///
/// ```
/// use bauspar::{Engine, Scenario, Side};
///
/// let flat = Scenario::load("vogt-linear", &[])?;
/// let growing = flat.with("new_business.growth", "2%/year")?;
/// let sides = [Side::scenario(&flat), Side::scenario(&growing).named("growing")];
/// let comparison = bauspar::compare(&sides, Engine::Cohorts)?;
/// assert_eq!(comparison.summary()["differences"][0]["key"], "new_business.growth");
/// assert_eq!(comparison.table("paths")?.height(), 2 * 240);
/// # Ok::<(), bauspar::Error>(())
/// ```
///
/// # Errors
///
/// If there are fewer than two sides, a folder holds no result of `run`, or a run fails.
pub fn compare(sides: &[Side], engine: Engine) -> Result<Comparison> {
    compare_observed(sides, engine, |_, _| true)
}

/// [`compare`], with an observer like that of [`Study::run_observed`](crate::Study::run_observed).
pub fn compare_observed(
    sides: &[Side],
    engine: Engine,
    observer: impl Fn(usize, usize) -> bool + Sync,
) -> Result<Comparison> {
    if !(2..=MOST_SIDES).contains(&sides.len()) {
        let message = format!("a comparison has from 2 to {MOST_SIDES} sides, not {}", sides.len());
        let help = "name scenarios or result folders; for many values of a key there is `sweep`";
        return Err(Problem::new(message).help(help).into());
    }
    // Folders come first, since reading one fails sooner than a run ends.
    let mut order: Vec<_> = sides.iter().zip(names(sides)).enumerate().collect();
    order.order_by_key(|(_, (side, _))| side.as_folder().is_none());
    let mut tracks = Vec::new();
    for (done, (place, (side, name))) in order.into_iter().enumerate() {
        let goes_on = || observer(done, sides.len());
        let track = match &side.source {
            Source::Scenario(scenario) => Track::simulate(&name, scenario, engine, &goes_on),
            Source::Folder(folder) => Track::read(&name, folder, &goes_on),
        };
        tracks.push((place, track?));
    }
    tracks.order_by_key(|(place, _)| *place);
    let tracks: Vec<Track> = tracks.into_iter().map(|(_, track)| track).collect();
    let settings: Vec<_> = tracks.iter().map(|track| &track.settings[..]).collect();
    let mut arguments: Vec<String> = sides.iter().map(|side| side.argument.clone()).collect();
    if engine == Engine::Cohorts {
        arguments.extend(["--engine".into(), "cohorts".into()]);
    }
    Ok(Comparison { differences: settings::differences(&settings), tracks, arguments })
}

/// Sides of one name go by what was given for them or, if that is the same too, get a number.
pub(crate) fn names(sides: &[Side]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for side in sides {
        let is_shared = sides.iter().filter(|other| other.name == side.name).count() > 1;
        let stem = if is_shared { &side.argument } else { &side.name };
        let numbered = (2..).map(|number: u32| format!("{stem} ({number})"));
        let free = std::iter::once(stem.clone()).chain(numbered).find(|name| !names.contains(name));
        names.extend(free);
    }
    names
}
