//! A stock of live contracts (Bestand), as read from a file or left at the end of a run.

mod stock;

pub(crate) use stock::{Holding, Phase, Portfolio, Status};

/// Reads the contracts of a file for the groups and tariffs of `scenario`, whose start is ignored.
pub(crate) fn read(
    _file: &std::path::Path,
    _format: &super::table::TableFormat,
    _date: Option<jiff::civil::Date>,
    _scenario: &super::Scenario,
    _warnings: &mut Vec<String>,
) -> crate::Result<Portfolio> {
    Err(crate::Error::internal("a portfolio cannot be read yet"))
}
