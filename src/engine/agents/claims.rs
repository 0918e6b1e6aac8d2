//! What the savers of a woken block, or a batch's callers, claim from the pool.

use super::columns::{Accounts, Columns};
use super::context::Context;
use super::lending::Debts;
use super::pick::indices_where;
use super::removal::Removal;
use super::select;
use crate::contract::{Account, Order};
use crate::engine::random::{Purpose, uniform};
use crate::engine::world::Priority;
use crate::machine::cpu::wide;

/// What a saver does when it is served.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Outcome {
    #[default]
    Borrows,
    Waives,
    Defers,
    /// It is not served.
    Stays,
}

impl Outcome {
    pub const SERVED: [Self; 3] = [Self::Borrows, Self::Waives, Self::Defers];
}

/// A claim per saver, in the order of their columns.
#[derive(Default)]
pub(super) struct Claims {
    /// Each one's [`Priority`], or zero if it is not eligible.
    keys: Vec<u64>,
    costs: Vec<f64>,
    outcomes: Vec<Outcome>,
    /// How many have each outcome, once the cut is applied.
    counts: [usize; 4],
    /// The savers at the threshold, with the keys that order them among themselves and their costs.
    tied: Vec<u16>,
    tie_keys: Vec<u64>,
    tie_costs: Vec<f64>,
}

/// The place of the first claim that is not served.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub key: u64,
    /// `None` if all who tie at `key` are served.
    pub tie_key: Option<u64>,
}

impl Cut {
    /// Serves the callers, and everyone eligible from this rank up.
    pub fn serving_from(rank: f64) -> Self {
        Self { key: Priority::in_queue(rank).0 - 1, tie_key: None }
    }
}

impl Claims {
    /// For savers who are old enough, given their balances at the quarter's opening.
    pub fn in_queue(savers: &Columns, opening: Vec<f64>, at: Context<'_>) -> Self {
        let defer_share = at.behaviour().defer_share();
        Self::new(savers, ranks(savers, opening, at), defer_share, at)
    }

    /// For savers who called their money in these quarters.
    pub fn of_callers(
        savers: &Columns,
        called: impl Iterator<Item = i32>,
        at: Context<'_>,
    ) -> Self {
        Self::new(savers, called.map(|quarter| Priority::of_caller(quarter).0).collect(), 0.0, at)
    }

    fn new(savers: &Columns, keys: Vec<u64>, defer_share: f64, at: Context<'_>) -> Self {
        let (costs, outcomes) = outcomes(savers, defer_share, at);
        Self { keys, costs, outcomes, ..Self::default() }
    }

    pub fn all(&self) -> select::Claims<'_> {
        select::Claims { keys: &self.keys, costs: &self.costs }
    }

    pub fn ties(&self) -> select::Claims<'_> {
        select::Claims { keys: &self.tie_keys, costs: &self.tie_costs }
    }

    /// Orders the claims at `key` by age and then by lot. The lot is drawn anew each quarter, so that
    /// losing a tie once makes it no likelier to lose again.
    pub fn break_ties(&mut self, key: u64, savers: &Columns, at: Context<'_>) {
        const LOT_BITS: u32 = 40;
        self.tied = indices_where(&self.keys, move |own| own == key);
        let lots = at.world.luck.of_cohort(at.cohort, Purpose::Tie).branch(at.quarter.into());
        let age = u64::from(at.cohort.age(at.quarter)) << LOT_BITS;
        let tied = || self.tied.iter().map(|&index| usize::from(index));
        self.tie_keys = tied()
            .map(|index| age | lots.bits(savers.position[index]) >> (64 - LOT_BITS))
            .collect();
        self.tie_costs = tied().map(|index| self.costs[index]).collect();
    }

    /// Marks those who are not served as staying.
    pub fn apply(&mut self, cut: Cut) {
        for (&index, &tie_key) in self.tied.iter().zip(&self.tie_keys) {
            self.keys[usize::from(index)] +=
                u64::from(cut.tie_key.is_none_or(|unserved| tie_key > unserved));
        }
        self.counts = stay_up_to(cut.key, &self.keys, &mut self.outcomes);
    }

    pub fn served(&self) -> usize {
        self.outcomes.len() - self.counts[Outcome::Stays as usize]
    }

    pub fn is_served(&self, index: usize) -> bool {
        self.outcomes[index] != Outcome::Stays
    }

    /// The indices of those with an outcome, or of those with another.
    pub fn indices(&self, outcome: Outcome, have_it: bool) -> Vec<u16> {
        indices_where(&self.outcomes, move |own| (own == outcome) == have_it)
    }

    /// Takes those who are served out of `savers`, by [`Outcome::SERVED`]. The most common outcome
    /// keeps the columns, so that only the others are moved.
    pub fn split(&self, savers: &mut Columns) -> [Columns; 3] {
        let count = |outcome: Outcome| self.counts[outcome as usize];
        let [borrows, waives, defers] = Outcome::SERVED;
        let outcomes = [borrows, waives, defers, Outcome::Stays];
        let common = outcomes.into_iter().max_by_key(|&own| count(own)).unwrap_or(borrows);
        let mut parts = outcomes.map(|outcome| match outcome != common && count(outcome) > 0 {
            true => savers.gather(&self.indices(outcome, true)),
            false => Columns::default(),
        });
        if count(common) < savers.len() {
            savers.remove(&Removal::new(&self.indices(common, false), savers.len()));
        }
        parts[common as usize] = std::mem::take(savers);
        let [served @ .., staying] = parts;
        *savers = staying;
        served
    }
}

/// Gives how many have each outcome then.
fn stay_up_to(cut: u64, keys: &[u64], outcomes: &mut [Outcome]) -> [usize; 4] {
    wide!({
        for (outcome, &key) in outcomes.iter_mut().zip(keys) {
            *outcome = if key > cut { *outcome } else { Outcome::Stays };
        }
        let mut counts = [0u16; 3];
        for &outcome in &*outcomes {
            for (count, served) in counts.iter_mut().zip(Outcome::SERVED) {
                *count += u16::from(outcome == served);
            }
        }
        let [borrows, waives, defers] = counts.map(usize::from);
        [borrows, waives, defers, outcomes.len() - borrows - waives - defers]
    })
}

/// The keys, in the memory of the `opening` balances.
fn ranks(savers: &Columns, opening: Vec<f64>, at: Context<'_>) -> Vec<u64> {
    let mut keys: Vec<u64> = opening.into_iter().map(f64::to_bits).collect();
    wide!({
        let (group, age) = (at.cohort.group, at.cohort.age(at.quarter));
        let (tariff, schedule) =
            (at.world.behaviour(group, at.quarter).tariff, at.world.schedule(group));
        let Accounts { balance: balances, balance_sum: sums, .. } = &savers.accounts;
        // One loop per order, so that each is vectorised.
        macro_rules! by {
            ($order:expr, $debt_sums:expr) => {
                let savers = keys.iter_mut().zip(balances.iter().zip(sums)).zip($debt_sums);
                for ((key, (&balance, &balance_sum)), &debt_sum) in savers {
                    let account = Account::of(balance, balance_sum);
                    let rank = $order.rank_given(tariff, age, &account, |_| debt_sum);
                    *key = Priority::in_queue(rank).0
                        * u64::from(tariff.has_saved_enough(f64::from_bits(*key), &account));
                }
            };
        }
        // The first two orders ignore the debt sums.
        match at.world.scenario.allocation.order {
            Order::Valuation => {
                by!(Order::Valuation, sums);
            }
            Order::Age => {
                by!(Order::Age, sums);
            }
            Order::PerformanceRatio => {
                // Those who are not eligible would add many terms, so they count as fully saved.
                let mut ripe = balances.clone();
                for ((balance, &opening), &sum) in ripe.iter_mut().zip(&keys).zip(sums) {
                    let (opening, account) = (f64::from_bits(opening), Account::of(*balance, sum));
                    *balance =
                        if tariff.has_saved_enough(opening, &account) { *balance } else { 1.0 };
                }
                let debt_sums = Debts::of(tariff, &ripe).debt_sums(schedule);
                by!(Order::PerformanceRatio, &debt_sums);
            }
        }
    });
    keys
}

/// What each saver would take from the pool if it were served, and what it would do.
fn outcomes(savers: &Columns, defer_share: f64, at: Context<'_>) -> (Vec<f64>, Vec<Outcome>) {
    let (behaviour, allocation) = (at.behaviour(), at.world.scenario.allocation);
    let chosen = |purpose: Purpose, share: f64, outcome: Outcome| {
        let of = move |bits: u64| if uniform(bits) < share { outcome } else { Outcome::Borrows };
        match share {
            ..=0.0 | 1.0.. => vec![of(0); savers.len()],
            _ => at.world.luck.of_cohort(at.cohort, purpose).each(&savers.position, of),
        }
    };
    let mut outcomes = chosen(Purpose::Waive, behaviour.waiver_share(), Outcome::Waives);
    let deferrals =
        (defer_share > 0.0).then(|| chosen(Purpose::Defer, defer_share, Outcome::Defers));
    let mut costs = Vec::with_capacity(savers.len());
    wide!({
        let (lends, allocation) = (behaviour.tariff.lends(), allocation);
        let amounts = savers.sum.iter().zip(&savers.accounts.balance);
        costs.extend(outcomes.iter_mut().zip(amounts).map(move |(outcome, (&sum, &balance))| {
            let debt = if *outcome == Outcome::Waives { 0.0 } else { lends(balance) };
            *outcome = if debt == 0.0 { Outcome::Waives } else { Outcome::Borrows };
            sum * allocation.cost(balance, debt)
        }));
        let deferrals = deferrals.as_deref().unwrap_or_default();
        for ((cost, outcome), &deferral) in costs.iter_mut().zip(&mut outcomes).zip(deferrals) {
            let defers = deferral == Outcome::Defers;
            *cost = if defers { 0.0 } else { *cost };
            *outcome = if defers { Outcome::Defers } else { *outcome };
        }
    });
    (costs, outcomes)
}
