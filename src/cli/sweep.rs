//! The `sweep` command.

use super::args::{EngineArgs, OutArgs, PrintArgs, RunsArgs, ScenarioArgs, ThreadArgs};
use crate::{Result, Study};

/// Runs a grid over one or more keys of the scenario
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bauspar sweep halved-new-business --engine cohorts --vary shocks.1.new_business_factor=1..0.2:9
  bauspar sweep vogt-linear --vary new_business.growth=0..2%/year:3 --vary allocation.reserve=0%,10%")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// A key and its values: STEPS of them from FROM to TO, or KEY=A,B,C; repeatable
    #[arg(long, value_name = "KEY=FROM..TO:STEPS", required = true)]
    vary: Vec<String>,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    runs: RunsArgs,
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
    let runs = args.runs.runs.unwrap_or(1);
    let study = Study::sweep(&scenario, args.engine.engine, &args.vary, runs)?;
    super::study::execute(&study, &args.out, args.print)
}
