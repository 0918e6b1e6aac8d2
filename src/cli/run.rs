//! The `run` command.

use std::path::PathBuf;

use super::args::{EngineArgs, OutArgs, PrintArgs, RunsArgs, ScenarioArgs, ThreadArgs};
use super::progress::Progress;
use super::terminal::Screen;
use crate::analysis::Run;
use crate::engine::{Settings, Trace};
use crate::error::Problem;
use crate::output::run::{self as present, figures, findings};
use crate::output::{Destination, portfolio};
use crate::{Error, Result, Scenario};

/// With more stages than this, the summary would not fit a screen.
const MOST_STAGES: usize = 6;

/// Simulates a collective, and writes its tables, charts and report
#[derive(Debug, clap::Args)]
#[command(mut_arg("scenario", |scenario| scenario.required(false).default_value("default")))]
#[command(after_help = "Examples:
  bauspar run
  bauspar run vogt-linear --set horizon=\"80 years\" --engine cohorts
  bauspar run default --runs 20")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    runs: RunsArgs,
    /// Writes the histories of these contracts: a portfolio's ids, or GROUP/ENTRY QUARTER/NUMBER
    #[arg(long, value_name = "ID,...", value_delimiter = ',', conflicts_with = "trace_sample")]
    trace: Vec<String>,
    /// Writes the histories of this many contracts, drawn at random
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    trace_sample: Option<u32>,
    /// Writes the closing stock as a portfolio (.csv, .xlsx or .parquet)
    #[arg(long, value_name = "FILE")]
    save_portfolio: Option<PathBuf>,
    #[command(flatten)]
    out: OutArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    print: PrintArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    args.threads.apply()?;
    let scenario = args.scenario.load()?;
    let settings = args.settings();
    let is_about_one_run = settings.trace.is_some() || settings.closing_stock;
    match args.runs.runs {
        Some(2..) if is_about_one_run => Err(Error::input(
            "--trace, --trace-sample and --save-portfolio are about a single run; leave out --runs",
        )),
        Some(runs) if !is_about_one_run => {
            let study = crate::Study::ensemble(&scenario, settings.engine, runs)?;
            super::study::execute(&study, &args.out, args.print)
        }
        _ => single(args, &scenario, &settings),
    }
}

impl Args {
    fn settings(&self) -> Settings {
        let named = (!self.trace.is_empty()).then(|| Trace::Ids(self.trace.clone()));
        Settings {
            trace: named.or(self.trace_sample.map(|count| Trace::Sample(count as usize))),
            closing_stock: self.save_portfolio.is_some(),
            ..Settings::new(self.engine.engine)
        }
    }

    /// Checks, before the work, that all files can be written.
    fn open(&self, scenario: &Scenario, settings: &Settings) -> Result<Destination> {
        let destination = self.out.open(scenario, "run", &present::file_names(settings))?;
        if let Some(file) = &self.save_portfolio {
            portfolio::check_target(file)?;
            let is_read = scenario.portable().1.iter().any(|input| input.lies_at(file));
            if is_read || destination.will_write(file) {
                let cause = if is_read {
                    "the scenario reads this file"
                } else {
                    "the result itself has a file of this name"
                };
                let problem = Problem::new(cause).at(file.display().to_string());
                return Err(problem.help("give --save-portfolio another name").into());
            }
        }
        Ok(destination)
    }
}

fn single(args: &Args, scenario: &Scenario, settings: &Settings) -> Result<()> {
    let destination = args.open(scenario, settings)?;
    let progress = Progress::new(scenario.horizon.into(), "quarters", args.print.quiet);
    let run = Run::compared(scenario, settings, &|quarter| {
        progress.set(quarter.into());
        true
    })?;
    drop(progress);

    let results = present::results(&run)?;
    let stock = args.save_portfolio.as_ref().zip(run.history.closing_stock.as_ref());
    let draft = stock.map(|(file, stock)| portfolio::write(file, stock, scenario)).transpose()?;
    let saved = destination.save(&results)?;
    draft.map(portfolio::Draft::keep).transpose()?;
    args.print.show(&results.summary.unwrap_or_default(), Some(&saved), |screen| {
        fill(screen, &run);
        if let Some(file) = &args.save_portfolio {
            screen.line(&format!("The closing stock is saved in {}.", file.display()));
        }
    })
}

fn fill(screen: &mut Screen, run: &Run) {
    screen.heading(run.scenario.title.as_ref().unwrap_or(&run.scenario.name));
    screen.line(&findings::subtitle(run));
    if let Some((table, sentences)) = figures::portfolio(&run.scenario, run.history.compression) {
        screen.paragraph(&sentences.join("\n")).table(&table);
    }
    screen.table(&figures::stages(run, MOST_STAGES));
    screen.table(&figures::comparison(run));
    screen.paragraph(&run.findings().join("\n"));
}
