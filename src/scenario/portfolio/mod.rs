//! A stock of live contracts (Bestand), as read from a file or left at the end of a run.

mod cells;
mod clues;
mod columns;
mod contract;
mod doubts;
mod estimates;
mod generation;
mod holding;
mod ledger;
mod names;
mod packed;
mod profile;
mod read;
mod reading;
mod reconciliation;
mod repeats;
mod row;
mod settings;
mod sheet;
mod stock;
mod suggestion;
#[cfg(test)]
mod tests;
mod totals;
mod waiting;

pub(crate) use holding::{Holding, Phase, Status};
pub(crate) use packed::{SaverAmounts, Streak};
pub(crate) use read::read;
pub(super) use read::suggest;
pub(crate) use reconciliation::{Reconciliation, Summary};
pub(super) use settings::with_mapping;
pub(crate) use stock::Portfolio;
pub(crate) use waiting::Waiting;
