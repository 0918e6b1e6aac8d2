//! The `stress` command.

use super::args::{EngineArgs, OutArgs, PrintArgs, RunsArgs, ScenarioArgs, ThreadArgs};
use crate::{Result, Study};

/// Runs the base case beside each [[stress.NAME]], or beside a built-in set of cases
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  bauspar stress laux-stress
  bauspar stress default --engine cohorts
  bauspar stress default --set start=steady --runs 10")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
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
    let study = Study::stress(&scenario, args.engine.engine, args.runs.runs.unwrap_or(1))?;
    super::study::execute(&study, &args.out, args.print)
}
