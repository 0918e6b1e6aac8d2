//! The `completions` command.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, terminal};

/// Prints a script that completes commands and options in your shell
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:
  bauspar completions bash > ~/.local/share/bash-completion/completions/bauspar")]
pub(super) struct Args {
    /// The shell to write for
    shell: Shell,
}

pub(super) fn execute(args: &Args) -> crate::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "bauspar", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))
}
