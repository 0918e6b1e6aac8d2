//! The `schema` command.

use super::terminal;

/// Prints the JSON Schema of a scenario, with which an editor completes and checks its keys
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  bauspar schema > scenario.schema.json")]
pub(super) struct Args {}

pub(super) fn execute(_: &Args) -> crate::Result<()> {
    terminal::print(include_str!("../../docs/scenario.schema.json"))
}
