//! Reading a portfolio's file, from its header to its reconciliation.

use std::path::Path;

use jiff::civil::Date;

use super::columns::{AGE, ALLOCATED_ON, LAYOUT, START_DATE};
use super::ledger::Ledger;
use super::packed::Packed;
use super::reading::Reading;
use super::stock::Portfolio;
use super::{clues, sheet, suggestion};
use crate::error::Problem;
use crate::machine::parallel;
use crate::scenario::Scenario;
use crate::table::{Table, TableFormat};

/// The rows that one thread reads at a time.
const BLOCK: usize = Packed::FULL;

/// Reads the contracts of a file for the groups and tariffs of `scenario`, whose start is ignored.
pub(crate) fn read(
    file: &Path,
    format: &TableFormat,
    date: Option<Date>,
    scenario: &Scenario,
    warnings: &mut Vec<String>,
) -> crate::Result<Portfolio> {
    let mut table = Table::locate(file, format, &LAYOUT)?;
    if let Err(fault) = table.review(warnings) {
        let reading = Reading::new(&table, date, format.payments, scenario);
        return Err(table.refuse(suggestion::offer(fault, &reading, format)));
    }
    if date.is_none() {
        if table.title(AGE).is_none() {
            return Err(table.refuse(
                Problem::new("the file gives start dates, and `start.date` does not say to which day ages are counted")
                    .help(format!("add the day of the stock, as in {}, date = 2025-12-31 }}", LAYOUT.key)),
            ));
        }
        [START_DATE, ALLOCATED_ON].into_iter().for_each(|field| table.ignore(field));
    }
    let mut reading = Reading::new(&table, date, format.payments, scenario);
    let (mut ledger, mut doubts, mut is_first) = (Ledger::default(), Vec::new(), true);
    table.read(|batch, notation| {
        if std::mem::take(&mut is_first) {
            doubts.extend(clues::against_ages(&reading, batch, notation));
            reading.reads_age &= doubts.is_empty();
        }
        let block = |first: usize| {
            sheet::read(&reading, batch, notation, first..batch.len().min(first + BLOCK))
        };
        let parts = parallel::map((0..batch.len()).step_by(BLOCK), block);
        batch.skipped.iter().for_each(|&(reason, rows)| ledger.skip(reason, rows));
        ledger.announced = batch.announced;
        parts.into_iter().try_for_each(|part| ledger.append(part))
    })?;

    let has_unknown_codes = ledger.has_unknown_codes;
    let mut portfolio =
        ledger.close(&reading, &mut doubts).map_err(|fault| match has_unknown_codes {
            true => table.refuse(suggestion::offer(fault, &reading, format)),
            false => table.refuse(fault),
        })?;
    let (rows, unread) = (portfolio.len(), clues::in_unread_columns(&reading, format));
    if let Some(found) = &mut portfolio.reconciliation {
        found.wants_mapping |= !unread.is_empty();
        doubts.extend(clues::in_profile(&reading, format, &found.total.profile, rows));
    }
    doubts.extend(clues::in_reporting_dates(&reading));
    let doubts = [doubts, unread, clues::in_settings(&reading, format)].concat();
    warnings.extend(doubts.iter().map(|doubt| table.warning(doubt)));
    Ok(portfolio)
}

/// A `[start]` table for a file that [`read`] accepts, to paste and complete.
pub(in crate::scenario) fn suggest(
    file: &Path,
    format: &TableFormat,
    date: Option<Date>,
    scenario: &Scenario,
) -> crate::Result<String> {
    let table = Table::locate(file, format, &LAYOUT)?;
    let reading = Reading::new(&table, date, format.payments, scenario);
    suggestion::start_table(&reading, format).map_err(|fault| table.refuse(fault))
}
