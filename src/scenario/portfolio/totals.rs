//! Rows that sum up others, held against the contracts that were read.

use std::ops::Range;

use super::holding::{Holding, Phase};
use super::packed::Streak;
use super::reconciliation::Stock;
use super::stock::Portfolio;

/// A row that sums up others, or may.
pub(super) struct Totals {
    pub row: u64,
    pub contracts_above: usize,
    /// It says so in a word.
    pub labelled: bool,
    pub has_age: bool,
    /// Contract sum, balance and debt.
    pub amounts: [Option<f64>; 3],
}

/// Contract sum, balance and debt.
#[inline(always)]
pub(super) fn money(holding: &Holding) -> [f64; 3] {
    match holding.phase {
        Phase::Saver { account, .. } => [holding.sum, account.balance * holding.sum, 0.0],
        Phase::Borrower(loan) => [holding.sum, 0.0, loan.debt * holding.sum],
    }
}

/// Adds the [`money`] of so many rows.
#[inline(always)]
pub(super) fn add(stock: &mut Stock, rows: usize, [sum, deposits, loans]: [f64; 3]) {
    stock.contracts += rows as u64;
    stock.contract_sum += sum;
    stock.deposits += deposits;
    stock.loans += loans;
}

/// By how much a sum of so many contracts may be off for rounding.
#[inline(always)]
fn rounding(contracts: u64) -> f64 {
    0.5 + 0.005 * contracts as i64 as f64
}

/// Whether an amount is one of the sums of these contracts, but for rounding.
#[inline(always)]
pub(super) fn agrees(given: f64, sum: f64, stock: &Stock) -> bool {
    (given - sum).abs() <= rounding(stock.contracts)
}

/// The [`money`] of a streak, if even its contract sums together are too small for one of them to
/// agree with that of the `run` before it, which is a part of `all`.
#[inline(always)]
pub(super) fn of_lesser(streak: Streak<'_>, run: &Stock, all: &Stock) -> Option<[f64; 3]> {
    let total = streak.holdings().fold([0.0; 3], |[sum, deposits, loans], (_, holding)| {
        let own = money(&holding);
        [sum + own[0], deposits + own[1], loans + own[2]]
    });
    let slack = rounding(all.contracts + streak.indices().len() as u64);
    (total[0] + slack < run.contract_sum).then_some(total)
}

/// Whether there are amounts, and all are those of these contracts but for rounding. In a file
/// with one column for both, the balance is that of deposits and loans together, or the net.
pub(super) fn sums_up(amounts: [Option<f64>; 3], stock: &Stock, has_sides: bool) -> bool {
    let agree = |deposits: f64| {
        let pairs = amounts.iter().zip([stock.contract_sum, deposits, stock.loans]);
        let mut agreements = pairs.filter_map(|(given, sum)| Some(agrees((*given)?, sum, stock)));
        agreements.next() == Some(true) && agreements.all(|agrees| agrees)
    };
    agree(stock.deposits)
        || has_sides
            && (agree(stock.deposits + stock.loans) || agree((stock.deposits - stock.loans).abs()))
}

/// What these rows add up to: with their counts and, as a spreadsheet would sum them, without.
pub(super) fn stocks(portfolio: &Portfolio, rows: Range<usize>) -> [Stock; 2] {
    let counted = Stock::of(portfolio.counted_in(rows.clone()));
    match portfolio.has_counts() {
        true => [counted, Stock::of(portfolio.holdings_in(rows).map(|holding| (holding, 1)))],
        false => [counted; 2],
    }
}
