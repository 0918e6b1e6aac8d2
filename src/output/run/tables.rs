//! A run's tables, with the meaning of the columns that the quarters table does not have.

use crate::Result;
use crate::analysis::Run;
use crate::output::tables::Table;
use crate::record::Unit::{Contracts, Money, Number, Quarters};

pub(super) fn all(run: &Run) -> Result<Vec<Table>> {
    let cohorts = Table::new("cohorts", run.cohorts()?)
        .describe("entry_quarter", None, "The quarter of entry; 0 or less for the opening stock")
        .describe("contracts", Contracts, "Contracts that entered, or were alive at the start")
        .describe("contract_sum", Money, "Their contract sum")
        .describe("borrowed", Contracts, "Those that have taken their loan")
        .describe("waived", Contracts, "Those that took their balance and no loan")
        .describe("cancelled", Contracts, "Those that cancelled")
        .describe(
            "saving",
            Contracts,
            "Those that still save at the horizon, deferring ones included",
        )
        .describe(
            "deferring",
            Contracts,
            "Those that are allocated and have drawn nothing at the horizon",
        )
        .describe("allocated", Contracts, "Those allocated during the run")
        .describe(
            "waiting_time",
            Quarters,
            "Their mean age at allocation, weighted by contract sum",
        )
        .describe("shortest_wait", Quarters, "The lowest age at which any was allocated")
        .describe("longest_wait", Quarters, "The highest age at which any was allocated");
    let trace = run.trace()?.map(|frame| {
        Table::new("trace", frame)
            .describe("id", None, "The portfolio's id, or GROUP/ENTRY QUARTER/NUMBER")
            .describe("quarter", None, "The quarter, counted from 1; 0 is the opening stock")
            .describe("age", Quarters, "Quarters since the contract entered")
            .describe("contract_sum", Money, "The contract sum")
            .describe(
                "balance",
                Money,
                "The balance; in the quarter of a refund or payout, what was paid",
            )
            .describe("valuation", Number, "The valuation, for as long as the contract saves")
            .describe("debt", Money, "The debt at the quarter's end")
            .describe("event", None, "What happened to the contract in this quarter, if anything")
    });
    let (quarters, groups) =
        (Table::new("quarters", run.quarters()?), Table::new("groups", run.groups()?));
    Ok([quarters, groups, cohorts].into_iter().chain(trace).collect())
}
