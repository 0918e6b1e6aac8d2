//! The `check` command.

use serde_json::json;

use super::args::{PrintArgs, ScenarioArgs};
use super::terminal::Screen;
use crate::output::text::TextTable;
use crate::{Result, Scenario};

/// Checks a scenario, and says how it read each value and what the run will need
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  bauspar check default --set horizon=\"20 years\"")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    print: PrintArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    let scenario = args.scenario.load()?;
    let json = json!({
        "name": scenario.name(),
        "title": scenario.title,
        "assumptions": scenario.assumptions(),
        "warnings": scenario.warnings,
    });
    args.print.show(&json, None, |screen| {
        screen.heading(scenario.title.as_deref().unwrap_or(scenario.name()));
        show_values(&scenario, screen);
    })
}

fn show_values(scenario: &Scenario, screen: &mut Screen) {
    let mut table = TextTable::new(["key and value", "read as"]);
    for value in scenario.assumptions().iter().filter(|value| value.key != "title") {
        let default = if value.default { " (default)" } else { "" };
        let read =
            if value.read == value.written { String::new() } else { format!("→ {}", value.read) };
        table.row([format!("{} = {}{default}", value.key, value.written), read]);
    }
    screen.table(&table);
}
