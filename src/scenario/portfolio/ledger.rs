//! Accounting for every row that was read, and the checks that need the whole file.

use std::collections::BTreeMap;

use super::columns::{
    AGE, ALLOCATED_ON, ALLOCATED_SINCE, CURRENCY, DEBT, DEFERRING, GROUP, ID, SIDE,
};
use super::doubts::Doubts;
use super::holding::{Holding, Phase, Status};
use super::packed::Packed;
use super::profile::Profile;
use super::reading::Reading;
use super::reconciliation::{Reconciliation, Stock, Tally, counted};
use super::repeats::Repeats;
use super::stock::Portfolio;
use super::totals::{self, Totals, money, sums_up};
use crate::error::Problem;
use crate::machine::{memory, parallel};
use crate::record::slot;
use crate::scenario::Scenario;
use crate::table::{Cell, Faults, Table, is_totals_label, quoted};

/// The reason for which a row that stands for no contract is skipped.
pub(super) const ZERO_COUNT: &str = "zero-count";

/// The memory that is left is looked at after every so many rows.
const ROWS_PER_CHECK: usize = 1 << 18;

/// What became of consecutive rows.
#[derive(Default)]
pub(super) struct Ledger {
    pub faults: Faults,
    pub doubts: Doubts,
    /// Whether `values` could mend some of the faults.
    pub has_unknown_codes: bool,
    /// The rows of contracts that a spreadsheet would not show.
    pub hidden: u64,
    /// The balances that were read as debts.
    pub debits: u64,
    /// The row of a footer that counts the rows, and that count.
    pub announced: Option<(u64, u64)>,
    portfolio: Portfolio,
    ids: Repeats,
    /// By group, up to the last that has contracts.
    profiles: Vec<Profile>,
    tallies: Vec<Tally>,
    /// The index and the row of each contract that does not follow directly on the one before.
    jumps: Vec<(usize, u64)>,
    totals: Vec<Totals>,
    skipped: BTreeMap<&'static str, u64>,
}

fn is_eligible(holding: &Holding, scenario: &Scenario) -> bool {
    let Phase::Saver { account, status: Status::Saving, .. } = holding.phase else { return false };
    let tariff = scenario.tariff_of(&scenario.groups[usize::from(holding.group)]);
    tariff.is_eligible(holding.age.into(), account.balance, &account)
}

impl Ledger {
    pub fn skip(&mut self, reason: &'static str, rows: u64) {
        *self.skipped.entry(reason).or_default() += rows;
    }

    pub fn add_totals(&mut self, totals: Totals) {
        self.totals.push(totals);
    }

    /// Takes all its contracts at once, with the numbers of their rows.
    pub fn set_contracts(
        &mut self,
        rows: &[u64],
        ids: &[&[u8]],
        holdings: &Packed,
        counts: &[u32],
    ) {
        let mut index = 0;
        for adjacent in rows.chunk_by(|row, next| row + 1 == *next) {
            self.jumps.push((index, adjacent[0]));
            index += adjacent.len();
        }
        for streak in holdings.streaks(0) {
            let counted = streak.holdings().map(|(index, holding)| (holding, counts[index]));
            slot(&mut self.tallies, streak.group().into()).add(counted);
        }
        // Only a file without ids has empty ones.
        if ids.first().is_some_and(|id| !id.is_empty()) {
            self.ids = Repeats::of(ids);
        }
        self.portfolio = Portfolio::of_part(holdings, ids, counts);
    }

    #[inline(always)]
    pub fn profile(&mut self, group: u16) -> &mut Profile {
        slot(&mut self.profiles, group.into())
    }

    /// Adds the rows that follow.
    pub fn append(&mut self, later: Self) -> Result<(), Problem> {
        let before = self.len();
        if (before + later.len()) / ROWS_PER_CHECK > before / ROWS_PER_CHECK {
            // Room for the next rows with the hashes of their ids, and for comparing all hashes.
            let each = self.portfolio.bytes() as f64 / before as f64 + 4.0;
            let bytes = 2.0 * each * ROWS_PER_CHECK as f64 + 4.0 * before as f64;
            let purpose = format!("beyond its first {}", counted(before as u64, "row"));
            memory::ensure("the portfolio", bytes, &purpose)?;
        }
        self.portfolio.append(later.portfolio);
        self.ids.append(later.ids);
        self.jumps.extend(later.jumps.iter().map(|&(index, row)| (before + index, row)));
        let moved =
            |totals: Totals| Totals { contracts_above: before + totals.contracts_above, ..totals };
        self.totals.extend(later.totals.into_iter().map(moved));
        later.skipped.into_iter().for_each(|(reason, rows)| self.skip(reason, rows));
        later.profiles.iter().zip(0..).for_each(|(more, group)| self.profile(group).absorb(more));
        for (more, group) in later.tallies.iter().zip(0..) {
            slot(&mut self.tallies, group).absorb(more);
        }
        self.has_unknown_codes |= later.has_unknown_codes;
        self.hidden += later.hidden;
        self.debits += later.debits;
        self.doubts.absorb(later.doubts);
        self.faults.absorb(later.faults);
        Ok(())
    }

    /// Gives the contracts with their reconciliation, and adds to `doubts`.
    pub fn close(
        mut self,
        reading: &Reading,
        doubts: &mut Vec<String>,
    ) -> Result<Portfolio, Problem> {
        let table = reading.table;
        let mismatch = self.check_totals(table);
        let mut ignored = table.ignored_columns();
        ignored.extend(table.title(AGE).filter(|_| !reading.reads_age).map(quoted));
        if !reading.has(ID) {
            self.portfolio.number_consecutively();
        }
        let (mut totals, mut duplicates) = (Faults::default(), Faults::default());
        let ((lookalike, found), ()) = parallel::join(
            || {
                (
                    self.find_totals_among_contracts(table, &mut totals),
                    self.reconcile(reading, ignored),
                )
            },
            || self.find_duplicates(table, &mut duplicates),
        );
        [totals, duplicates].into_iter().for_each(|faults| self.faults.absorb(faults));
        // Unknown codes are listed together below the faults, which would only repeat them.
        if self.has_unknown_codes { self.faults.check_showing(5) } else { self.faults.check() }?;
        if self.portfolio.contracts() > u32::MAX.into() {
            return Err(Problem::new(
                "the counts add up to more than 4 billion contracts, which is the limit",
            ));
        }
        let nothing = (self.len() == 0).then(|| "the file holds no contracts".to_owned());
        doubts.extend(self.doubts.sentences(table.title(CURRENCY)));
        doubts.extend(
            [mismatch, lookalike, self.check_footer(), nothing, self.unread_debt(table)]
                .into_iter()
                .flatten(),
        );
        self.portfolio.reconciliation = Some(found);
        Ok(self.portfolio)
    }

    fn reconcile(&self, reading: &Reading, ignored: Vec<String>) -> Reconciliation {
        let (scenario, skipped) = (reading.scenario, self.skipped.clone());
        let mut found =
            Reconciliation::new(&scenario.groups, &self.tallies, &self.profiles, skipped, ignored);
        (found.rows_hidden, found.wants_mapping) = (self.hidden, self.doubts.concern_codes());
        found.debits = self.debits;
        found.has_ids = reading.has(ID);
        found.knows_deferring =
            [DEFERRING, ALLOCATED_ON, ALLOCATED_SINCE].iter().any(|&field| reading.has(field));
        if !found.knows_deferring {
            for (holding, count) in
                self.portfolio.counted_in(0..self.len()).filter(|(h, _)| is_eligible(h, scenario))
            {
                found.groups[usize::from(holding.group)].maybe_deferring += u64::from(count);
            }
        }
        found
    }

    /// A footer may count the contracts, or the rows with or without totals.
    fn check_footer(&self) -> Option<String> {
        let (row, announced) = self.announced?;
        let skipped = |reason| self.skipped.get(reason).copied().unwrap_or(0);
        let rows = self.len() as u64 + skipped(ZERO_COUNT);
        // Below a repeated header it may count the last list alone.
        let fits = [rows, rows + skipped("totals"), self.portfolio.contracts()]
            .contains(&announced)
            || skipped("header") > 0 && announced < rows;
        (!fits).then(|| format!(
            "the footer in row {row} counts {}, but the file has {} of contracts; check that the export is complete",
            counted(announced, "row"),
            counted(rows, "row")
        ))
    }

    /// A borrower whose debt goes unread looks like a saver without a balance.
    fn unread_debt(&self, table: &Table) -> Option<String> {
        let is_bare = |holding: Holding| money(&holding)[1] == 0.0;
        let is_likely = table.title(DEBT).or(table.title(SIDE)).is_none()
            && !table.ignored_columns().is_empty()
            && self.portfolio.holdings().any(is_bare);
        is_likely.then(|| {
            "there is no column `debt`, so all contracts are read as savers; if a column that is not read holds the loans, name it in `columns.debt`".into()
        })
    }

    /// Looks for a contract with the sums of two or more above it: of all, or of its group's run.
    /// It is a fault where its id sets it apart too. Without ids it may be chance, so the last of a
    /// run gives a warning. Neither is dropped.
    fn find_totals_among_contracts(&self, table: &Table, faults: &mut Faults) -> Option<String> {
        const DOUBT: &str = "has the sums of the contracts above it";
        if !self.faults.is_empty() {
            return None;
        }
        let (mut all, mut run, mut warning) = (Stock::default(), Stock::default(), None);
        let mut group = 0;
        let mut check = |index: usize, holding: Holding, all: &mut Stock, run: &mut Stock| {
            let amounts = money(&holding);
            let fits = |stock: &Stock| {
                totals::agrees(holding.sum, stock.contract_sum, stock)
                    && stock.contracts > 1
                    && sums_up(amounts.map(Some), stock, false)
            };
            if fits(all) || fits(run) {
                let (row, id) = (self.row_of(index), self.portfolio.id(index));
                let has_id = |at: usize| {
                    table.title(ID).is_some()
                        && self.portfolio.id(at) != format!("row-{}", self.row_of(at))
                };
                let ends_run =
                    self.portfolio.get(index + 1).is_none_or(|next| next.group != holding.group);
                if is_totals_label(Cell::Text(&id)) || !has_id(index) && has_id(index - 1) {
                    faults.add(row, || {
                        format!("which {DOUBT}, could be totals or a contract; call it `Total` or give it a plain id")
                    });
                    *run = Stock::default();
                    return;
                } else if ends_run && !has_id(index) {
                    warning.get_or_insert_with(|| {
                        format!("row {row} {DOUBT}, and is read as a contract; remove it if it is totals")
                    });
                }
            }
            [all, run].into_iter().for_each(|stock| totals::add(stock, 1, amounts));
        };
        self.portfolio.streaks().for_each(|streak| {
            if std::mem::replace(&mut group, streak.group()) != streak.group() {
                run = Stock::default();
            }
            // Far into a run, no contract comes near its sum.
            match totals::of_lesser(streak, &run, &all) {
                Some(amounts) => [&mut all, &mut run]
                    .into_iter()
                    .for_each(|stock| totals::add(stock, streak.indices().len(), amounts)),
                None => streak.holdings().for_each(|(at, own)| check(at, own, &mut all, &mut run)),
            }
        });
        warning
    }

    fn len(&self) -> usize {
        self.portfolio.len()
    }

    fn row_of(&self, index: usize) -> u64 {
        let (at, row) = self.jumps[self.jumps.partition_point(|&(at, _)| at <= index) - 1];
        row + (index - at) as u64
    }

    /// An unlabelled row must add up the whole file or the contracts since the last totals. Gives
    /// a warning if the last labelled one with amounts does neither, as when an export is incomplete.
    fn check_totals(&mut self, table: &Table) -> Option<String> {
        let rows = std::mem::take(&mut self.totals);
        let has_amounts = |totals: &Totals| totals.amounts.iter().any(Option::is_some);
        let last = rows.iter().rfind(|totals| has_amounts(totals)).or(rows.last())?.row;
        self.skip("totals", rows.len() as u64);
        let (all, has_sides) =
            (totals::stocks(&self.portfolio, 0..self.len()), table.title(SIDE).is_some());
        // Rows that are left out were added up too, so the totals cannot be checked.
        let is_partial = self.skipped.contains_key(ZERO_COUNT);
        let is_sound = self.faults.is_empty() && !is_partial;
        let (mut from, mut warning) = (0, None);
        for totals in rows {
            let section = totals::stocks(&self.portfolio, from..totals.contracts_above);
            from = totals.contracts_above;
            // A contract that merely lacks its group may well equal the one above it.
            let fits = |stock: &Stock| {
                sums_up(totals.amounts, stock, has_sides)
                    && (stock.contracts > 1 || !totals.has_age)
            };
            let has_amounts = has_amounts(&totals);
            if totals.row == last && fits(&all[1]) && !fits(&all[0]) && !fits(&section[0]) {
                warning = Some(format!(
                    "the totals in row {last} add up the rows without their counts, but each row's amounts are read as those of one contract, for a contract sum of {:.2}; if they are sums already, divide them, or set `columns.count = \"\"`",
                    all[0].contract_sum
                ));
            } else if all.iter().chain(&section).any(fits) {
                continue;
            } else if !totals.labelled && (is_sound || totals.has_age || !has_amounts) {
                let cell = table.show(GROUP, Cell::Empty);
                self.faults.add(totals.row, || format!("{cell} needs a group of the scenario"));
            } else if totals.row == last && has_amounts && !is_partial {
                warning = Some(format!(
                    "the totals in row {last} are not those of the contracts read: contract sum {:.2}, deposits {:.2}, loans {:.2}",
                    all[0].contract_sum, all[0].deposits, all[0].loans
                ));
            }
        }
        warning
    }

    fn find_duplicates(&self, table: &Table, faults: &mut Faults) {
        self.ids.find(&self.portfolio, |id, first, index| {
            let (row, earlier) = (self.row_of(index), self.row_of(first));
            let cell = || table.show(ID, Cell::Text(id));
            faults.add(row, || format!("{} is a duplicate of the id in row {earlier}", cell()));
        });
    }
}
