//! All that a command found, and saving it as one result.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::chart::Chart;
use super::folder::{Folder, Stage};
use super::report::Page;
use super::tables::{Format, Table, WORKBOOK_BYTES_PER_CELL, workbook};
use super::{inputs, number};
use crate::error::Problem;
use crate::machine::{disk, memory, parallel};
use crate::record::COLUMNS;
use crate::{Error, Language, Result, Scenario};

/// The layout of a result folder. It rises only if a name changes its meaning or goes away.
pub(super) const FORMAT: u32 = 1;
/// The one table that has single contracts.
const TRACE: &str = "trace";

/// The content of `summary.json`: what every command states, and then the keys of `findings`.
pub(crate) fn summary(command: &str, scenario: &Scenario, findings: Value) -> Value {
    let mut summary = json!({
        "format": FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "command": command,
        "scenario": scenario.name,
        "title": scenario.title,
        "seed": scenario.seed,
        "horizon": scenario.horizon,
    });
    if let (Value::Object(summary), Value::Object(findings)) = (&mut summary, findings) {
        summary.extend(findings);
    }
    summary
}

/// The files of one result. Whatever is left at its default is not written.
#[derive(Default)]
pub(crate) struct Results<'a> {
    pub tables: Vec<Table>,
    /// Becomes `summary.json`.
    pub summary: Option<Value>,
    /// Becomes `scenario.toml`, with the files it names under `inputs/`.
    pub scenario: Option<&'a Scenario>,
    /// Becomes `report.html`, and each of its charts `charts/NAME.svg`.
    pub report: Option<Page>,
    /// Charts that are in no report.
    pub charts: Vec<Chart>,
    /// Any other files, by name.
    pub files: Vec<(String, String)>,
}

/// How a result is saved: the program's `--format`, `--no-copy-inputs` and `--language`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SaveOptions {
    /// The formats of the tables; CSV and Parquet by default.
    pub formats: Vec<Format>,
    /// Whether the files that the scenario names are copied to `inputs/`, as they are by default.
    /// A portfolio is customers' data. Without copies, `inputs.sha256` holds the files' checksums.
    pub copy_inputs: bool,
    /// The language of the report, the charts and the workbook.
    pub language: Language,
}

impl Default for SaveOptions {
    fn default() -> Self {
        Self { formats: Format::DEFAULT.into(), copy_inputs: true, language: Language::default() }
    }
}

/// Where a result will go, and how.
#[derive(Clone, Debug)]
pub(crate) struct Destination {
    folder: Folder,
    options: SaveOptions,
    workbook: String,
    /// The names that were announced.
    files: Vec<String>,
}

/// What was written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Saved {
    /// The result folder.
    pub folder: PathBuf,
    /// Its `report.html`, if it has one.
    pub report: Option<PathBuf>,
    /// Other commands whose results had to move, each with its new folder.
    pub set_aside: Vec<(String, PathBuf)>,
    /// The files and folders in it that hold single contracts of the scenario's portfolio.
    pub customer_data: Vec<PathBuf>,
    has_copies: bool,
}

impl Saved {
    /// What the program says about the folder.
    pub(crate) fn notes(&self) -> Vec<String> {
        let moved = |(command, folder): &(String, PathBuf)| {
            format!("the earlier result of `{command}` is now in {}", folder.display())
        };
        let advised = |data| format!("{data}; --no-copy-inputs stores only the inputs' checksums");
        let data = self.data_in_words().filter(|_| self.has_copies).map(advised);
        self.set_aside.iter().map(moved).chain(data).collect()
    }

    /// Whoever asks for no copies means to pass the folder on.
    pub(crate) fn warning(&self) -> Option<String> {
        self.data_in_words().filter(|_| !self.has_copies)
    }

    fn data_in_words(&self) -> Option<String> {
        let places: Vec<_> = self.customer_data.iter().map(|it| it.display().to_string()).collect();
        (!places.is_empty())
            .then(|| format!("the result holds customers' data, in {}", places.join(", ")))
    }
}

impl Destination {
    /// The files that come with a report.
    pub const REPORT: [&str; 3] = ["report.html", "summary.json", "scenario.toml"];

    /// Checks, before the work and without creating anything, that the result can be written.
    /// `names` are its tables (`"stress"`) and its other files (`"charts/gap.svg"`).
    pub fn open_with<'a>(
        folder: &Path,
        scenario: impl Into<Option<&'a Scenario>>,
        command: &'static str,
        options: &SaveOptions,
        names: &[&str],
    ) -> Result<Self> {
        if options.formats.is_empty() {
            return Err(Error::input("formats: name at least one of csv, parquet and xlsx"));
        }
        let workbook = format!("{command}.xlsx");
        let mut files = Vec::new();
        let scenario = scenario.into();
        if let Some(scenario) = scenario.filter(|_| names.contains(&"scenario.toml")) {
            files.extend(inputs::file_names(scenario, options.copy_inputs));
        }
        for name in names {
            if name.contains('.') {
                files.push((*name).to_owned());
            } else {
                files.extend(options.formats.iter().map(|format| match format {
                    Format::Csv => format!("{name}.csv"),
                    Format::Parquet => format!("{name}.parquet"),
                    Format::Xlsx => workbook.clone(),
                }));
            }
        }
        let folder = Folder::open(folder, command, &files)?;
        let destination = Self { folder, options: options.clone(), workbook, files };
        if let Some(scenario) = scenario {
            destination.ensure_keeps_inputs(scenario, command)?;
            destination.ensure_room(scenario, names)?;
        }
        Ok(destination)
    }

    /// The copy in an earlier result may be the only one left.
    fn ensure_keeps_inputs(&self, scenario: &Scenario, command: &str) -> Result<()> {
        if self.options.copy_inputs {
            return Ok(());
        }
        let read = scenario.portable().1;
        let is_lost = |(of, copy): &(String, PathBuf)| {
            of == command && read.iter().any(|input| input.lies_at(copy))
        };
        let Some((_, copy)) = self.folder.copies()?.into_iter().find(is_lost) else {
            return Ok(());
        };
        let problem = Problem::new(
            "the scenario reads this copy, and a result without copies would remove it",
        );
        Err(problem.at(copy.display().to_string()).help("name another folder with --out").into())
    }

    /// Counts only what is certain: the copies, and the table with a row per quarter and group.
    fn ensure_room(&self, scenario: &Scenario, names: &[&str]) -> Result<()> {
        let rows = if names.contains(&"groups") { scenario.groups.len() + 1 } else { 0 };
        let cells = f64::from(scenario.horizon) * (rows * COLUMNS.len()) as f64;
        self.ensure_workbook_fits(cells)?;
        let has_copies = self.options.copy_inputs && names.contains(&"scenario.toml");
        let bytes = cells + if has_copies { inputs::bytes(scenario) } else { 0.0 };
        disk::ensure_space(self.path(), bytes)
            .map_err(|cause| Error::io("write to", self.path(), cause))
    }

    fn ensure_workbook_fits(&self, cells: f64) -> Result<()> {
        if !self.options.formats.contains(&Format::Xlsx) {
            return Ok(());
        }
        let purpose = format!("for {} cells", number::readable(cells));
        memory::ensure(&self.workbook, cells * WORKBOOK_BYTES_PER_CELL, &purpose)
            .map_err(|problem| problem.help("write the tables as csv or parquet").into())
    }

    pub fn path(&self) -> &Path {
        self.folder.root()
    }

    /// Whether the result needs this [resolved](disk::resolve) path, for a file or for a folder.
    pub fn will_write(&self, file: &Path) -> bool {
        let mut own =
            self.files.iter().filter_map(|name| disk::resolve(&self.path().join(name)).ok());
        own.any(|own| own.ancestors().any(|needed| disk::is_same_name(needed, file)))
    }

    /// Writes all files side by side, and replaces the earlier result once they are complete.
    pub fn save(&self, results: &Results) -> Result<Saved> {
        let short = results.tables.iter().filter(|table| !table.parquet_only);
        self.ensure_workbook_fits(short.map(Table::cells).sum::<usize>() as f64)?;
        let SaveOptions { language, copy_inputs, .. } = self.options;
        let set_aside = self.folder.replace(|stage| {
            // The copy of a portfolio comes first, since it takes longest and has one thread only.
            let (texts, (tables, pictures)) = parallel::join(
                || write_texts(results, copy_inputs, stage),
                || {
                    parallel::join(
                        || self.write_tables(results, stage),
                        || write_pictures(results, language, stage),
                    )
                },
            );
            tables.and(pictures).and(texts)
        })?;
        let report = results.report.as_ref().map(|_| self.path().join("report.html"));
        let customer_data = self.customer_data(results)?;
        Ok(Saved {
            folder: self.path().to_owned(),
            report,
            set_aside,
            customer_data,
            has_copies: copy_inputs,
        })
    }

    /// Also the copies that another command, or the user, has left in the folder.
    fn customer_data(&self, results: &Results) -> Result<Vec<PathBuf>> {
        let Some(portfolio) = results.scenario.and_then(inputs::portfolio) else {
            return Ok(Vec::new());
        };
        let listed = self.folder.copies()?.into_iter().map(|(_, copy)| copy);
        let copies: Vec<_> = listed.chain([self.path().join(portfolio.name)]).collect();
        let folders = copies
            .iter()
            .filter(|copy| copy.exists())
            .filter_map(|copy| copy.ancestors().find(|path| path.ends_with("inputs")));
        let mut found: BTreeSet<PathBuf> = folders.map(Path::to_owned).collect();
        if results.tables.iter().any(|table| table.name == TRACE) {
            let has_trace = |name: &&String| name.starts_with("trace.") || **name == self.workbook;
            found.extend(self.files.iter().filter(has_trace).map(|name| self.path().join(name)));
        }
        Ok(found.into_iter().collect())
    }

    fn write_tables(&self, results: &Results, stage: &Stage) -> Result<()> {
        let chosen = |format| self.options.formats.contains(&format);
        let (short, long): (Vec<_>, Vec<_>) =
            results.tables.iter().partition(|table| !table.parquet_only);
        // What is traced from a portfolio is as private as that.
        let access = |tables: &[&Table]| {
            let has_trace = tables.iter().any(|table| table.name == TRACE);
            results.scenario.filter(|_| has_trace).and_then(inputs::access_to_portfolio)
        };
        let parquet = |table: &&Table| {
            let name = format!("{}.parquet", table.name);
            stage.create(&name, access(&[table]), |file| table.write_parquet(file))
        };
        let csv = |table: &&Table| {
            let name = format!("{}.csv", table.name);
            stage.create(&name, access(&[table]), |file| table.write_csv(file))
        };
        parallel::try_map(&long, parquet)?;
        let formats = Format::ALL.into_iter().filter(|&format| chosen(format));
        parallel::try_map(formats, |format| match format {
            Format::Csv => parallel::try_map(&short, csv).map(drop),
            Format::Parquet => parallel::try_map(&short, parquet).map(drop),
            Format::Xlsx if short.is_empty() => Ok(()),
            Format::Xlsx => stage.create(&self.workbook, access(&short), |file| {
                workbook::write(&short, self.options.language, file)
            }),
        })
        .map(drop)
    }
}

fn write_pictures(results: &Results, language: Language, stage: &Stage) -> Result<()> {
    let in_report = results.report.iter().flat_map(Page::charts);
    let charts = in_report.chain(&results.charts);
    parallel::try_map(charts, |chart| stage.write(&chart.file(), chart.svg(language)?))?;
    results.report.iter().try_for_each(|page| stage.write("report.html", page.html(language)?))
}

fn write_texts(results: &Results, copy_inputs: bool, stage: &Stage) -> Result<()> {
    if let Some(summary) = &results.summary {
        stage.write("summary.json", format!("{summary:#}\n"))?;
    }
    if let Some(scenario) = results.scenario {
        inputs::write(scenario, copy_inputs, stage)?;
    }
    results.files.iter().try_for_each(|(name, content)| stage.write(name, content))
}
