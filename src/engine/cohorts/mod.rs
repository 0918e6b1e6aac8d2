//! The cohort engine: the model for infinitely divisible cohorts, and so its expected path.

mod allocation;
mod cells;
mod compress;
mod opening;

use super::books::Books;
use super::history::{Compression, History};
use super::savers::Savers;
use super::world::{Budget, World};
use crate::Result;
use crate::contract::Account;
use crate::record::{Lot, Record};
use crate::theory::exact::Slice;
use cells::{Cell, Cohort, State};

pub(super) struct Cohorts {
    cohorts: Vec<Cohort>,
    /// By group.
    slices: Vec<Vec<Slice>>,
    compression: Option<Compression>,
    /// By quarter from 1.
    lowest_ranks: Vec<Option<f64>>,
}

impl Savers for Cohorts {
    fn open(world: &World<'_>, books: &mut Books) -> Result<Self> {
        let (scenario, resolution) = (world.scenario, world.settings.resolution);
        let slices =
            scenario.groups.iter().map(|group| resolution.slices(scenario, group)).collect();
        let (cohorts, compression) = opening::stock(world, books)?;
        Ok(Self {
            cohorts,
            slices,
            compression,
            lowest_ranks: vec![None; scenario.horizon as usize],
        })
    }

    fn save_and_cancel(&mut self, world: &World<'_>, quarter: u32) {
        self.cohorts.iter_mut().for_each(|cohort| cohort.save_and_cancel(world, quarter));
    }

    fn enter(&mut self, world: &World<'_>, quarter: u32) {
        for (id, count) in world.arrivals.at(quarter) {
            let (behaviour, slices) = (world.behaviour(id.group, quarter), &self.slices[id.group]);
            let mut record = Record::default();
            let open = |slice: &Slice| {
                let (account, deposit) =
                    Account::open(slice.initial_deposit, behaviour.tariff.closing_fee);
                let sum = slice.size * behaviour.mean_sum();
                let lot = Lot::one(sum).times(count / slices.len() as f64);
                record.enter(lot, deposit);
                let payment = behaviour.group.payment(slice.saving, sum);
                Cell { lot, payment, account, state: State::Saving }
            };
            let cohort = Cohort::new(id, slices.iter().map(open).collect());
            self.cohorts.push(Cohort { record, ..cohort });
        }
    }

    fn deposits(&self) -> f64 {
        self.cohorts.iter().map(|cohort| cohort.stock.deposits).sum()
    }

    fn allocate(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        budget: Budget,
        books: &mut Books,
    ) -> Result<()> {
        self.lowest_ranks[quarter as usize - 1] =
            allocation::allocate(&mut self.cohorts, world, quarter, budget, books)?;
        Ok(())
    }

    fn measure(&mut self, _: &World<'_>, quarter: u32, books: &mut Books) -> Result<()> {
        self.cohorts.retain_mut(|cohort| {
            cohort.measure();
            books.post(quarter, cohort.id, &mut cohort.tally, &std::mem::take(&mut cohort.record));
            !cohort.cells.is_empty()
        });
        Ok(())
    }

    fn close(self, _: &World<'_>, history: &mut History) {
        history.compression = self.compression;
        history.lowest_ranks = self.lowest_ranks;
    }
}
