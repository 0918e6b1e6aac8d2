//! A block of savers from one cohort, stepped ahead while it is in the cache.
//!
//! Until someone in it is allocated, a block's future is known: shocks are planned, and luck is drawn
//! at entry. So it works out its totals for many quarters on a scratch copy, and its columns stay
//! behind. Only when allocation reaches its highest rank is it *woken*: the columns catch up, by the
//! same arithmetic and so to the same bits, and the rest of the outlook is dropped.

use std::cell::RefCell;

use super::arrange::CancelLuck;
use super::claims::Claims;
use super::columns::{Accounts, AccountsMut, Columns, Saver};
use super::kernel::{self, Totals};
use crate::contract::{Account, SavingTerms};
use crate::engine::world::{CohortId, World};
use crate::record::{Lot, Record};

/// The most savers in a block. Four columns of them fit a first-level cache of 32 KB with room left.
pub(super) const BLOCK: usize = 768;
/// The most quarters that a block looks ahead.
const FARTHEST: usize = 48;
/// The top rank of savers of whom none is eligible.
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

    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.saved += other.saved;
        self.fees += other.fees;
        self.cancelled.add(other.cancelled);
        self.refunds += other.refunds;
        self.refunded_balance_sums += other.refunded_balance_sums;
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

/// Room for a block's amounts, aligned so that no vector straddles two cache lines.
#[repr(align(64))]
struct Scratch([[f64; BLOCK]; 5]);

impl Scratch {
    /// A copy of the sums, the payments and the accounts.
    fn copy(&mut self, savers: &Columns) -> (&[f64], &[f64], AccountsMut<'_>) {
        let Accounts { balance, balance_sum, fee_due } = &savers.accounts;
        let mut columns = [&savers.sum, &savers.saving, balance, balance_sum, fee_due].into_iter();
        let [sum, saving, balance, balance_sum, fee_due] = self.0.each_mut().map(|room| {
            let column = columns.next().map_or(&[][..], Vec::as_slice);
            room[..column.len()].copy_from_slice(column);
            &mut room[..column.len()]
        });
        (sum, saving, AccountsMut { balance, balance_sum, fee_due })
    }
}

pub(super) struct Block {
    /// At the end of quarter `as_of`. Those who will cancel soonest come last.
    pub savers: Columns,
    as_of: u32,
    /// The quarters after `as_of`, should nobody be allocated.
    outlook: Vec<(Flows, Stock)>,
    /// Now.
    pub stock: Stock,
}

impl Block {
    pub fn new(savers: Columns, quarter: u32) -> Self {
        Self { stock: Stock::of(&savers), savers, as_of: quarter, outlook: Vec::new() }
    }

    pub fn foresees(&self, quarter: u32) -> bool {
        (quarter - self.as_of) as usize <= self.outlook.len()
    }

    /// Moves on to a quarter that it foresees, and gives that quarter's flows.
    #[inline]
    pub fn move_on(&mut self, quarter: u32) -> &Flows {
        let (flows, stock) = &self.outlook[(quarter - self.as_of - 1) as usize];
        self.stock = *stock;
        flows
    }

    /// Brings the columns, less those who have cancelled by now, to the end of `quarter`.
    pub fn catch_up(&mut self, at: Context<'_>, quarter: u32) {
        self.savers.truncate(self.stock.count);
        if quarter > self.as_of {
            let terms = |missed| at.world.behaviour(at.cohort.group, missed).saving_terms();
            let mut missed = [terms(quarter); FARTHEST];
            let missed = &mut missed[..(quarter - self.as_of) as usize];
            missed
                .iter_mut()
                .zip(self.as_of + 1..)
                .for_each(|(slot, quarter)| *slot = terms(quarter));
            // Once the fees are paid, the rest goes faster.
            let at_once = if self.savers.accounts.fee_due.is_empty() { FARTHEST } else { 6 };
            for quarters in missed.chunks(at_once) {
                kernel::replay(&self.savers.saving, &mut self.savers.accounts.view(), quarters);
                self.savers.accounts.drop_paid_fees();
            }
        }
        self.as_of = quarter;
        self.outlook.clear();
    }

    /// Works out the coming quarters, from the context's up to the first in which a rank gets to
    /// `reach`. `survival` is the cohort's at the end of the quarter before.
    pub fn look_ahead(&mut self, at: Context<'_>, mut survival: f64, reach: f64) {
        self.catch_up(at, at.quarter - 1);
        thread_local!(static SCRATCH: RefCell<Box<Scratch>> = RefCell::new(Box::new(Scratch([[0.0; BLOCK]; 5]))));
        let Context { world, cohort, quarter } = at;
        let position = &self.savers.position;
        let luck = CancelLuck::new(world, cohort);
        // A small block's outlook would take more memory than its savers.
        let quarters =
            (quarter..=world.scenario.horizon).take((position.len() / 12).clamp(1, FARTHEST));
        self.outlook.reserve_exact(quarters.size_hint().0);
        SCRATCH.with_borrow_mut(|scratch| {
            let (sum, saving, mut accounts) = scratch.copy(&self.savers);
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
                let totals = kernel::save(sum, saving, &mut accounts, terms, behaviour.tariff);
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

    /// Brings the columns to the present, and gives every saver's claim.
    pub fn wake(&mut self, at: Context<'_>) -> Claims {
        self.catch_up(at, at.quarter - 1);
        let opening = self.savers.accounts.balance.clone();
        self.catch_up(at, at.quarter);
        Claims::in_queue(&self.savers, &opening, at)
    }

    /// Keeps the savers at these ascending indices of a woken block. The others were served.
    pub fn keep(&mut self, staying: &[u16]) {
        let queue = self.stock.queue - (self.savers.len() - staying.len());
        self.savers.keep(staying);
        self.stock = Stock { queue, ..Stock::of(&self.savers) };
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
