//! The `bench` command.

use std::path::Path;
use std::process::Command;

use clap::value_parser;

use super::args::{OutArgs, PrintArgs, ScenarioArgs};
use super::progress::Progress;
use super::terminal;
use crate::engine::{Engine, Footprint};
use crate::machine::Host;
use crate::machine::cpu::Level;
use crate::output::bench as present;
use crate::output::words::{self, say};
use crate::sorting::Sorting;
use crate::study::bench::{Measurement, at_size};
use crate::{Error, Result, Scenario};

/// Tells a process started by this command which size it is to measure.
const ONLY_SIZE: &str = "BAUSPAR_BENCH_SIZE";

/// Times the agent engine on this machine, over a ladder of sizes and thread counts
#[derive(Debug, clap::Args)]
#[command(mut_arg("scenario", |scenario| scenario.required(false).default_value("large")))]
#[command(after_help = "Examples:
  bauspar bench
  bauspar bench large --sizes 1e6,1e7,1e8 --threads 2")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// The ladder, in live contracts
    #[arg(long, value_name = "N,...", value_delimiter = ',', default_value = "1e5,1e6,1e7", value_parser = size)]
    sizes: Vec<u64>,
    /// The numbers of threads [default: 1, 2, 4 and so on up to all cores]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = value_parser!(u16).range(1..=1024))]
    threads: Vec<u16>,
    #[command(flatten)]
    out: OutArgs,
    #[command(flatten)]
    print: PrintArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    let scenario = args.scenario.load()?;
    if let Ok(rung) = std::env::var(ONLY_SIZE) {
        return measure_here(&scenario, &rung);
    }
    let (rungs, level) = (args.rungs(), Level::in_use()?);
    for &size in &args.sizes {
        Footprint::estimate(&at_size(&scenario, size)?, Engine::Agents).ensure_fits()?;
    }
    let destination = args.out.open(&scenario, "bench", &present::FILES)?;

    let progress = Progress::new(rungs.len() as u64, "measurements", args.print.quiet);
    let mut all: Vec<Measurement> = Vec::new();
    for (size, threads) in rungs {
        let measurement = measure_apart(size, threads)?;
        if all.iter().any(|other| other.size == size && other.checksum != measurement.checksum) {
            return Err(Error::internal(format!(
                "the result on {threads} threads differs from that on fewer"
            )));
        }
        all.push(measurement);
        progress.set(all.len() as u64);
    }
    drop(progress);

    let saved = destination.save(&present::results(&all)?)?;
    args.print.show(&present::summary(&all, &scenario), Some(&saved), |screen| {
        let quarters = words::quarters(scenario.horizon.into());
        screen.heading(say!("bench-heading", scenario = &scenario.name, quarters = quarters));
        screen.table(&present::overview(&all)).paragraph(say!("bench-note", level = level.name()));
    })
}

impl Args {
    fn rungs(&self) -> Vec<(u64, usize)> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads: Vec<usize> = match self.threads.as_slice() {
            [] => (0..=cores.ilog2()).map(|power| 1 << power).chain([cores]).collect(),
            given => given.iter().map(|&threads| threads.into()).collect(),
        };
        let mut rungs: Vec<_> =
            self.sizes.iter().flat_map(|&size| threads.iter().map(move |&t| (size, t))).collect();
        rungs.order();
        rungs.dedup();
        rungs
    }
}

fn size(text: &str) -> Result<u64, &'static str> {
    let size = text
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|size| (1.0..=1e12).contains(size) && size.fract() == 0.0);
    size.map(|size| size as u64)
        .ok_or("write a whole number of contracts up to 1e12, such as 250000 or 1e7")
}

/// Each measurement has a process of its own, so that its peak memory is its own too.
fn measure_apart(size: u64, threads: usize) -> Result<Measurement> {
    let start = |mut program: Command| {
        program.args(super::launch::arguments()).env(ONLY_SIZE, size.to_string());
        program.env("RAYON_NUM_THREADS", threads.to_string()).output()
    };
    let output = Host::program()
        .and_then(start)
        .map_err(|cause| Error::io("start", Path::new("this program again"), cause))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        let said = String::from_utf8_lossy(&output.stderr);
        Error::internal(format!(
            "the run of {size} contracts failed ({}): {}",
            output.status,
            said.trim()
        ))
    })
}

fn measure_here(scenario: &Scenario, rung: &str) -> Result<()> {
    let size = size(rung).map_err(|help| Error::input(format!("{ONLY_SIZE}: {help}")))?;
    terminal::json(&serde_json::json!(Measurement::take(scenario, size)?))
}
