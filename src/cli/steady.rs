//! The `steady` command.

#[derive(Debug, clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: &Args) -> crate::Result<()> {
    Err(crate::Error::internal("`steady` is not available yet"))
}
