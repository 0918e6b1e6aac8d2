//! The `steady` command.

use super::args::{OutArgs, PrintArgs, ScenarioArgs, ThreadArgs};
use super::terminal::{self, Screen};
use crate::analysis::Steady;
use crate::output::theory::steady as present;
use crate::{Result, Scenario};

/// Finds the steady state by every method that applies, side by side
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  bauspar steady vogt-linear")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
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
    let destination = args.out.open(&scenario, "steady", &present::FILES)?;
    let steady = crate::steady(&scenario)?;
    let results = present::results(&steady, &scenario)?;
    let saved = destination.save(&results)?;
    if let (Err(cause), true) = (&steady.exact, args.print.json || args.print.quiet) {
        terminal::warning(cause);
    }
    args.print.show(&steady.to_json(), Some(&saved), |screen| {
        fill(screen, &steady, &scenario);
        if results.charts.is_empty() {
            screen.paragraph(
                "F(w) is not charted, since that needs one wait for all savers and a root.",
            );
        }
    })
}

fn fill(screen: &mut Screen, steady: &Steady, scenario: &Scenario) {
    screen.heading(scenario.title.as_ref().unwrap_or(&scenario.name));
    screen.line(&present::verdict(steady));
    for note in &steady.notes {
        screen.line(note);
    }
    if !steady.methods().is_empty() {
        screen.table(&present::figures(steady));
        screen.paragraph(
            "Times are in quarters, and stocks per unit of a quarter's new contract sum.",
        );
    }
    for remark in present::remarks(steady) {
        screen.line(&remark);
    }
    if let Some(groups) = present::groups(steady) {
        screen.heading("The exact state by group").table(&groups);
    }
    if steady.exact.is_ok() {
        let (table, missing) = present::approach(steady);
        screen.heading("The way there");
        if !table.rows.is_empty() {
            screen.table(&table);
        }
        for sentence in missing {
            screen.line(&sentence);
        }
    }
}
