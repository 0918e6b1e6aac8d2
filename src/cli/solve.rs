//! The `solve` command.

#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: &Args) -> crate::Result<()> {
    Err(crate::Error::internal("`solve` is not available yet"))
}
