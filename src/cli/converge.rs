//! The `converge` command.

use clap::value_parser;

use super::args::{EngineArgs, OutArgs, PrintArgs, RunsArgs, ScenarioArgs, ThreadArgs};
use crate::error::Problem;
use crate::scenario::quantity::{Quantity, Unit};
use crate::study::Design;
use crate::{Engine, Result, Study};

const RUNS: u32 = 8;

/// Measures the error against the exact steady state over a ladder of population sizes
#[derive(Debug, clap::Args)]
#[command(mut_arg("runs", |runs| runs.help(format!("How many runs to make at each size [default: {RUNS}]"))))]
#[command(mut_arg("engine", |engine| engine.hide(true)))]
#[command(after_help = "Examples:
  bauspar converge default
  bauspar converge default --sizes 100,1000,10000 --runs 20 --accuracy 0.05%")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The ladder, in new contracts a quarter
    #[arg(
        long,
        value_name = "N,...",
        value_delimiter = ',',
        default_value = "50,200,800,3200,12800"
    )]
    #[arg(value_parser = value_parser!(u32).range(1..=1_000_000_000))]
    sizes: Vec<u32>,
    /// The error for which the population is wanted
    #[arg(long, value_name = "SHARE", default_value = "0.1%", value_parser = share)]
    accuracy: f64,
    #[command(flatten)]
    runs: RunsArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    out: OutArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    print: PrintArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    if args.engine.engine != Engine::Agents {
        let problem =
            Problem::new("the cohort engine has no population size, and no sampling error");
        return Err(problem
            .at("--engine")
            .help("leave it out: converge measures the agents")
            .into());
    }
    args.threads.apply()?;
    let scenario = args.scenario.load()?;
    let design = Design::Converge { sizes: args.sizes.clone(), accuracy: args.accuracy };
    let study = Study::new(&scenario, Engine::Agents, design, args.runs.runs.unwrap_or(RUNS))?;
    super::study::execute(&study, &args.out, args.print)
}

fn share(text: &str) -> Result<f64, &'static str> {
    let quantity =
        Quantity::parse(text).ok().filter(|q| matches!(q.unit, Unit::None | Unit::Share(_)));
    let share =
        quantity.map(|quantity| quantity.fraction()).filter(|&share| 0.0 < share && share < 1.0);
    share.ok_or("write a share between 0 and 1, such as 0.1% or 0.001")
}
