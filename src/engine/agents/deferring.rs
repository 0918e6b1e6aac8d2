//! The savers of a batch who are allocated but have not been paid yet (Fortsetzer).

use super::arrange::CancelLuck;
use super::block::{Context, Flows, Stock};
use super::columns::{Columns, Saver, swap_remove};
use super::kernel;
use crate::engine::random::{Purpose, Stream};
use crate::record::Record;
use crate::scenario::Behaviour;

/// Some leave every quarter, so they are stepped every quarter and kept in no order.
#[derive(Clone, Debug)]
pub(super) struct Deferring {
    pub savers: Columns,
    luck: Vec<u32>,
    /// The quarter in which each calls, or called, its money.
    pub call: Vec<i32>,
    pub stock: Stock,
}

impl Default for Deferring {
    fn default() -> Self {
        Self { savers: Columns::default(), luck: Vec::new(), call: Vec::new(), stock: Stock::EMPTY }
    }
}

/// The draws of a cohort's savers who defer in one quarter.
#[derive(Clone, Copy)]
pub(super) struct DeferralLuck {
    cancel: CancelLuck,
    call: Stream,
    quarter: i32,
    /// The logarithm of the chance not to call in a quarter.
    log_waits: f64,
}

impl DeferralLuck {
    pub fn new(at: Context<'_>) -> Self {
        Self {
            cancel: CancelLuck::new(at.world, at.cohort),
            call: at.world.luck.of_cohort(at.cohort, Purpose::Call),
            quarter: at.quarter as i32,
            log_waits: libm::log1p(-at.world.scenario.groups[at.cohort.group].call_rate.0),
        }
    }

    /// The quarter of the call: geometric, from the next quarter on.
    fn call(self, position: u32) -> i32 {
        if self.log_waits == 0.0 {
            return i32::MAX;
        }
        let waits = libm::log(1.0 - self.call.uniform(position)) / self.log_waits;
        (self.quarter + 1).saturating_add(waits as i32)
    }
}

impl Deferring {
    /// Takes in a saver. The quarter of its call is drawn, unless it has `called` already.
    pub fn push(&mut self, saver: Saver, luck: DeferralLuck, called: Option<i32>) {
        self.savers.push(saver);
        self.luck.push(luck.cancel.of(saver.position));
        self.call.push(called.unwrap_or_else(|| luck.call(saver.position)));
    }

    /// Takes in the savers at these indices, who defer now.
    pub fn extend(&mut self, savers: &Columns, indices: &[u16], luck: DeferralLuck) {
        self.savers.extend(savers, indices);
        let positions = &self.savers.position[self.call.len()..];
        self.luck.extend(positions.iter().map(|&position| luck.cancel.of(position)));
        self.call.extend(positions.iter().map(|&position| luck.call(position)));
    }

    pub fn save_and_cancel(
        &mut self,
        behaviour: Behaviour<'_>,
        survival: f64,
        record: &mut Record,
    ) {
        if self.call.is_empty() {
            return;
        }
        let (terms, mut flows) = (behaviour.saving_terms(), Flows::default());
        let mut cancelling = Vec::new();
        kernel::indices_where(
            &self.luck,
            |luck| CancelLuck::runs_out(luck, survival),
            &mut cancelling,
        );
        for saver in cancelling.iter().map(|&index| self.savers.get(index.into())) {
            flows.cancel(saver.sum, saver.saving, saver.account, terms);
        }
        self.remove(&cancelling);

        let Columns { sum, saving, accounts, .. } = &mut self.savers;
        let totals = kernel::save(sum, saving, &mut accounts.view(), terms, behaviour.tariff);
        flows.add_stayers(&totals);
        flows.post(record);
        self.stock = Stock {
            count: self.call.len(),
            sum: totals.sum,
            deposits: totals.deposits,
            ..Stock::EMPTY
        };
    }

    /// Takes out the savers at these ascending indices.
    pub fn remove(&mut self, indices: &[u16]) {
        self.savers.swap_remove(indices);
        swap_remove(&mut self.luck, indices);
        swap_remove(&mut self.call, indices);
    }

    /// Brings the stock up to date after savers have come or gone.
    pub fn weigh(&mut self) {
        self.stock = Stock::of(&self.savers);
    }

    pub fn find(&self, position: u32) -> Option<Saver> {
        self.savers.position.iter().position(|&p| p == position).map(|index| self.savers.get(index))
    }
}
