//! What a portfolio file held, set out so that its owner can check it against the books.

use std::collections::BTreeMap;

use serde::Serialize;

use super::holding::{Holding, Phase, Status};
use super::profile::Profile;
use crate::scenario::Group;
use crate::table::quoted;

/// Every row of the file, as a contract or as a row skipped for a reason.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Reconciliation {
    /// The rows of contracts plus the skipped rows. The header is not counted.
    pub rows_read: u64,
    /// By reason, such as `totals` or `empty`.
    pub rows_skipped: BTreeMap<&'static str, u64>,
    /// The headers of the columns that were not read.
    pub columns_ignored: Vec<String>,
    /// In the order of the scenario.
    pub groups: Vec<GroupStock>,
    pub total: Summary,
    /// The rows of contracts that the sheet hides. They are read like the others.
    pub rows_hidden: u64,
    /// The balances that a column such as `Soll/Haben` marks as debts.
    pub debits: u64,
    /// Whether the file has columns or codes that a mapping should settle.
    #[serde(skip)]
    pub wants_mapping: bool,
    /// Whether its contracts have ids of their own.
    #[serde(skip)]
    pub has_ids: bool,
    /// Whether it says who is deferring.
    #[serde(skip)]
    pub knows_deferring: bool,
}

/// Of a group, or of all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Summary {
    #[serde(flatten)]
    pub stock: Stock,
    #[serde(flatten)]
    pub profile: Profile,
}

impl std::ops::Deref for Summary {
    type Target = Stock;

    fn deref(&self) -> &Stock {
        &self.stock
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct GroupStock {
    pub group: String,
    #[serde(flatten)]
    pub stock: Summary,
    /// Its rows, which are fewer than its contracts where they have counts.
    #[serde(skip)]
    rows: u64,
    /// The savers who meet the tariff's minimum, in a file that does not say who is deferring.
    #[serde(skip)]
    pub(super) maybe_deferring: u64,
}

/// Counts, and money to the cent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Stock {
    pub contracts: u64,
    pub savers: u64,
    pub borrowers: u64,
    /// Savers who are allocated and have drawn nothing yet.
    pub deferring: u64,
    pub contract_sum: f64,
    pub deposits: f64,
    pub loans: f64,
}

impl Reconciliation {
    pub(super) fn new(
        groups: &[Group],
        tallies: &[Tally],
        profiles: &[Profile],
        rows_skipped: BTreeMap<&'static str, u64>,
        columns_ignored: Vec<String>,
    ) -> Self {
        let (mut tallies, mut all) = (tallies.to_vec(), Tally::default());
        tallies.resize(groups.len(), Tally::default());
        tallies.iter().for_each(|tally| all.absorb(tally));
        let mut total = Summary { stock: all.stock(), profile: Profile::default() };
        profiles.iter().for_each(|profile| total.profile.absorb(profile));
        let entry = |(at, (group, tally)): (usize, (&Group, Tally))| GroupStock {
            group: group.name.clone(),
            stock: Summary {
                stock: tally.stock(),
                profile: profiles.get(at).copied().unwrap_or_default(),
            },
            rows: tally.rows,
            maybe_deferring: 0,
        };
        Self {
            rows_read: all.rows + rows_skipped.values().sum::<u64>(),
            rows_skipped,
            columns_ignored,
            groups: groups.iter().zip(tallies).enumerate().map(entry).collect(),
            total,
            ..Self::default()
        }
    }

    /// Where the file does not fit these groups. They can change without the file being read again.
    pub fn doubts(&self, groups: &[Group]) -> Vec<String> {
        let mut doubts = Vec::new();
        for (entry, group) in self.groups.iter().zip(groups) {
            let (name, expected) = (quoted(&group.name), group.contract_sum.mean());
            let mean = entry.stock.contract_sum / entry.stock.contracts as f64;
            let per_row = entry.stock.contracts as f64 / entry.rows as f64;
            if per_row >= 1.5
                && mean > expected * per_row.sqrt().max(1.5)
                && mean < 4.0 * per_row * expected
            {
                doubts.push(format!(
                    "the mean contract sum of the group {name} is {mean:.2}, but {expected:.2} in the scenario; beside a `count`, a row's amounts must be those of one contract: if they are sums, divide them, or set `columns.count = \"\"`"
                ));
            } else if mean >= 100.0 * expected || 100.0 * mean <= expected {
                doubts.push(format!(
                    "the mean contract sum of the group {name} is {mean:.2}, but {expected:.2} in the scenario; check the file's unit and decimal mark"
                ));
            }
            if entry.maybe_deferring > 0 && group.defer_share > 0.0 {
                doubts.push(format!(
                    "there is no column `deferring`, and the group {name} has {} past the tariff's minimum; any who are allocated already (Fortsetzer) will be allocated again",
                    counted(entry.maybe_deferring, "saver")
                ));
            }
        }
        doubts
    }

    /// A row per group, then the total. Group names are the user's text, unescaped.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let row = |(name, stock): (&str, &Summary)| {
            let counts = [stock.contracts, stock.savers, stock.borrowers].map(|n| n.to_string());
            let money =
                [stock.contract_sum, stock.deposits, stock.loans].map(|x| format!("{x:.2}"));
            let figures = counts.iter().chain(&money).map(|digits| with_thousands(digits));
            std::iter::once(name.to_owned()).chain(figures).collect()
        };
        let groups = self.groups.iter().map(|entry| (entry.group.as_str(), &entry.stock));
        groups.chain([("total", &self.total)]).map(row).collect()
    }
}

impl Stock {
    pub(super) fn of(holdings: impl Iterator<Item = (Holding, u32)>) -> Self {
        let mut tally = Tally::default();
        holdings.for_each(|holding| tally.add([holding].into_iter()));
        tally.stock()
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    rows: u64,
    counts: Stock,
    contract_sum: ExactSum,
    deposits: ExactSum,
    loans: ExactSum,
}

impl Tally {
    /// Adds holdings with their counts: so few that their plain sums lose next to nothing.
    #[inline(always)]
    pub fn add(&mut self, holdings: impl Iterator<Item = (Holding, u32)>) {
        let (mut few, mut rows) = (Stock::default(), 0);
        for (holding, count) in holdings {
            let (count, sum) = (u64::from(count), f64::from(count) * holding.sum);
            rows += 1;
            few.contracts += count;
            few.contract_sum += sum;
            match holding.phase {
                Phase::Saver { account, status, .. } => {
                    few.savers += count;
                    few.deferring += count * u64::from(status != Status::Saving);
                    few.deposits += account.balance * sum;
                }
                Phase::Borrower(loan) => few.loans += loan.debt * sum,
            }
        }
        self.enter(rows, few);
    }

    pub fn absorb(&mut self, other: &Self) {
        let [contract_sum, deposits, loans] =
            [other.contract_sum, other.deposits, other.loans].map(|money| money.sum);
        self.enter(other.rows, Stock { contract_sum, deposits, loans, ..other.counts });
    }

    #[inline(always)]
    fn enter(&mut self, rows: u64, stock: Stock) {
        self.rows += rows;
        self.counts.contracts += stock.contracts;
        self.counts.savers += stock.savers;
        self.counts.borrowers += stock.contracts - stock.savers;
        self.counts.deferring += stock.deferring;
        self.contract_sum.add(stock.contract_sum);
        self.deposits.add(stock.deposits);
        self.loans.add(stock.loans);
    }

    fn stock(self) -> Stock {
        let [contract_sum, deposits, loans] = [self.contract_sum, self.deposits, self.loans]
            .map(|money| (money.sum * 100.0).round() / 100.0);
        Stock { contract_sum, deposits, loans, ..self.counts }
    }
}

/// Kahan's sum. A plain one over millions of contracts is off by several cents.
#[derive(Clone, Copy, Default)]
struct ExactSum {
    sum: f64,
    excess: f64,
}

impl ExactSum {
    fn add(&mut self, amount: f64) {
        let corrected = amount - self.excess;
        let sum = self.sum + corrected;
        self.excess = (sum - self.sum) - corrected;
        self.sum = sum;
    }
}

/// `1 row`, `1,200 rows`.
pub(super) fn counted(n: u64, noun: &str) -> String {
    format!("{} {noun}{}", with_thousands(&n.to_string()), if n == 1 { "" } else { "s" })
}

fn with_thousands(digits: &str) -> String {
    let mut text = digits.to_owned();
    let whole = digits.find('.').unwrap_or(digits.len());
    (1..whole).rev().skip(2).step_by(3).for_each(|at| text.insert(at, ','));
    text
}
