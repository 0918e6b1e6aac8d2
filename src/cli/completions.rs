//! The `completions` command.

#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: &Args) -> crate::Result<()> {
    Err(crate::Error::internal("`completions` is not available yet"))
}
