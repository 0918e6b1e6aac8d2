//! A block of savers from one cohort, stepped ahead while it is in the cache.
//!
//! Until someone in it is allocated, a block's future is known: shocks are planned, and luck is drawn
//! at entry. So it works out its totals for many quarters on a scratch copy, and its columns stay
//! behind. Only when allocation reaches its highest rank is it *woken*: the columns catch up, by the
//! same arithmetic and so to the same bits, and the rest of the outlook is dropped.

use std::cell::RefCell;

use multiversion::multiversion;

use super::arrange::CancelLuck;
use super::columns::{Accounts, Columns, Saver};
use super::kernel::{self, Totals};
use crate::contract::{Account, Order, SavingTerms};
use crate::engine::world::{CohortId, World};
use crate::record::{Lot, Record};

/// The most savers in a block. Four columns of them fit a first-level cache of 32 KB with room left.
pub(super) const BLOCK: usize = 768;
/// The most quarters that a block looks ahead.
const FARTHEST: usize = 48;
/// The rank of a saver who is not eligible, and the top rank of a block of them.
pub(super) const NOT_ELIGIBLE: f64 = -1.0;

/// Some savers at the end of a quarter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stock {
    pub count: usize,
    pub sum: f64,
    pub deposits: f64,
    /// The eligible among them.
    pub queue: usize,
    /// No eligible saver ranks higher.
    pub top_rank: f64,
}

impl Stock {
    pub const EMPTY: Self =
        Self { count: 0, sum: 0.0, deposits: 0.0, queue: 0, top_rank: NOT_ELIGIBLE };

    /// Savers of whom none is in the queue.
    pub fn of(savers: &Columns) -> Self {
        let (sum, deposits) = kernel::weigh(&savers.sum, &savers.accounts.balance);
        Self { count: savers.len(), sum, deposits, ..Self::EMPTY }
    }

    pub fn add(&mut self, other: &Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.deposits += other.deposits;
        self.queue += other.queue;
        self.top_rank = self.top_rank.max(other.top_rank);
    }
}

/// One quarter of saving and cancelling, in money.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flows {
    saved: f64,
    fees: f64,
    cancelled: Lot,
    refunds: f64,
    refunded_balance_sums: f64,
}

impl Flows {
    /// A saver saves one last time, and is refunded.
    #[inline]
    pub fn cancel(&mut self, sum: f64, saving: f64, mut account: Account, terms: SavingTerms) {
        let payment = account.save(saving, terms);
        self.saved += sum * payment.saved;
        self.fees += sum * payment.fee;
        self.cancelled.add(Lot::one(sum));
        self.refunds += sum * account.balance;
        self.refunded_balance_sums += sum * account.balance_sum;
    }

    pub fn add_stayers(&mut self, totals: &Totals) {
        self.saved += totals.saved;
        self.fees += totals.fees;
    }

    pub fn post(&self, record: &mut Record) {
        record.savings_paid += self.saved;
        record.closing_fees += self.fees;
        record.cancelled += self.cancelled.count;
        record.cancelled_sum += self.cancelled.sum;
        record.refunds += self.refunds;
        record.exit_balance_sums += self.refunded_balance_sums;
    }
}

/// What a block needs to know of its cohort and of the present.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub world: &'a World<'a>,
    pub cohort: CohortId,
    pub quarter: u32,
}

pub(super) struct Block {
    /// At the end of quarter `as_of`. Those who will cancel soonest come last.
    pub savers: Columns,
    as_of: u32,
    /// The quarters after `as_of`, should nobody be allocated.
    outlook: Vec<(Flows, Stock)>,
    /// Now.
    pub stock: Stock,
    /// Each saver's rank while the block is awake; otherwise empty.
    pub ranks: Vec<f64>,
}

impl Block {
    pub fn new(savers: Columns, quarter: u32) -> Self {
        Self {
            stock: Stock::of(&savers),
            savers,
            as_of: quarter,
            outlook: Vec::new(),
            ranks: Vec::new(),
        }
    }

    /// Moves on to the context's quarter. `survival` is the cohort's at the end of the one before.
    pub fn save_and_cancel(
        &mut self,
        at: Context<'_>,
        survival: f64,
        reach: f64,
        record: &mut Record,
    ) {
        if (at.quarter - self.as_of) as usize > self.outlook.len() {
            self.catch_up(at, at.quarter - 1);
            self.look_ahead(at, survival, reach);
        }
        let (flows, stock) = &self.outlook[(at.quarter - self.as_of - 1) as usize];
        flows.post(record);
        self.stock = *stock;
    }

    /// Brings the columns, less those who have cancelled by now, to the end of `quarter`.
    pub fn catch_up(&mut self, at: Context<'_>, quarter: u32) {
        self.savers.truncate(self.stock.count);
        for missed in self.as_of + 1..=quarter {
            let terms = at.world.behaviour(at.cohort.group, missed).saving_terms();
            kernel::replay(&self.savers.saving, &mut self.savers.accounts, terms);
            self.savers.accounts.drop_paid_fees();
        }
        self.as_of = quarter;
        self.outlook.clear();
    }

    /// Works out the coming quarters, up to the first in which a rank gets to `reach`.
    fn look_ahead(&mut self, at: Context<'_>, mut survival: f64, reach: f64) {
        thread_local!(static SCRATCH: RefCell<Accounts> = RefCell::default());
        let Context { world, cohort, quarter } = at;
        let Columns { position, sum, saving, .. } = &self.savers;
        let luck = CancelLuck::new(world, cohort);
        // A small block's outlook would take more memory than its savers.
        let quarters =
            (quarter..=world.scenario.horizon).take((position.len() / 12).clamp(1, FARTHEST));
        SCRATCH.with_borrow_mut(|accounts| {
            accounts.copy_from(&self.savers.accounts);
            for quarter in quarters {
                let (behaviour, age) =
                    (world.behaviour(cohort.group, quarter), cohort.age(quarter));
                let terms = behaviour.saving_terms();
                survival *= behaviour.cancel_chance(age).complement();

                let (mut flows, mut count) = (Flows::default(), accounts.balance.len());
                while count > 0 && CancelLuck::runs_out(luck.of(position[count - 1]), survival) {
                    count -= 1;
                    flows.cancel(sum[count], saving[count], accounts.get(count), terms);
                }
                accounts.truncate(count);
                let totals = kernel::save(sum, saving, accounts, terms, behaviour.tariff);
                accounts.drop_paid_fees();
                flows.add_stayers(&totals);

                let mut stock =
                    Stock { count, sum: totals.sum, deposits: totals.deposits, ..Stock::EMPTY };
                if totals.ripe > 0.0 && behaviour.tariff.is_old_enough(age) {
                    let best = Account {
                        balance: totals.top_balance,
                        balance_sum: totals.top_balance_sum,
                        fee_due: 0.0,
                    };
                    // The margin covers the rounding of a performance ratio.
                    stock.top_rank = world.rank(cohort.group, age, &best) * (1.0 + 1e-10);
                    stock.queue = totals.ripe as usize;
                }
                self.outlook.push((flows, stock));
                if count == 0 || stock.top_rank >= reach {
                    break;
                }
            }
        });
    }

    pub fn is_awake(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// Brings the columns to the present, and ranks every saver.
    pub fn wake(&mut self, at: Context<'_>) {
        self.catch_up(at, at.quarter - 1);
        self.ranks.clone_from(&self.savers.accounts.balance);
        self.catch_up(at, at.quarter);
        rank(&mut self.ranks, &self.savers.accounts, at);
    }

    /// Takes out the savers who were served, whose ranks have been set to NaN, and goes to sleep.
    pub fn settle(&mut self, served: usize) {
        let ranks = std::mem::take(&mut self.ranks);
        if served > 0 {
            let (mut staying, mut count) = ([0; BLOCK + 1], 0);
            for (index, rank) in (0..).zip(ranks) {
                staying[count] = index;
                count += usize::from(!rank.is_nan());
            }
            self.savers = self.savers.gather(&staying[..count]);
            self.stock = Stock { queue: self.stock.queue - served, ..Stock::of(&self.savers) };
        }
    }

    /// The saver at this position as it stands now, if it is still here.
    pub fn find(&self, position: u32, at: Context<'_>) -> Option<Saver> {
        let index = self.savers.position[..self.stock.count].iter().position(|&p| p == position)?;
        let mut saver = self.savers.get(index);
        for missed in self.as_of + 1..=at.quarter {
            saver
                .account
                .save(saver.saving, at.world.behaviour(at.cohort.group, missed).saving_terms());
        }
        Some(saver)
    }
}

/// Turns the savers' opening balances into their ranks. They are all old enough.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn rank(ranks: &mut [f64], accounts: &Accounts, at: Context<'_>) {
    let (group, age) = (at.cohort.group, at.cohort.age(at.quarter));
    let (tariff, schedule) =
        (at.world.behaviour(group, at.quarter).tariff, at.world.schedule(group));
    let savers = ranks.iter_mut().zip(accounts.balance.iter().zip(&accounts.balance_sum));
    // One loop per order, so that the simple ones are vectorised.
    macro_rules! by {
        ($order:expr) => {
            for (rank, (&balance, &balance_sum)) in savers {
                let account = Account { balance, balance_sum, fee_due: 0.0 };
                let eligible = tariff.has_saved_enough(*rank, balance_sum);
                *rank = if eligible {
                    $order.rank(tariff, schedule, age, &account)
                } else {
                    NOT_ELIGIBLE
                };
            }
        };
    }
    match at.world.scenario.allocation.order {
        Order::Valuation => by!(Order::Valuation),
        Order::Age => by!(Order::Age),
        Order::PerformanceRatio => by!(Order::PerformanceRatio),
    }
}
