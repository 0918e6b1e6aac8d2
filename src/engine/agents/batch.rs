//! A batch: savers of one cohort that one thread works on at a time.

use super::block::Block;
use super::columns::{Columns, Saver};
use super::context::Context;
use super::deferring::Deferring;
use super::event::{Event, Lasting};
use super::reach::Reach;
use super::stock::{Flows, Stock};
use super::{arrange, draws};
use crate::engine::books::{Books, TallyId};
use crate::engine::cohort::CohortId;
use crate::engine::world::World;
use crate::record::Record;

/// The most savers in a batch.
pub(super) const BATCH: usize = 60_000;

pub(super) struct Batch {
    pub id: CohortId,
    tally: Option<TallyId>,
    /// The savers not yet allocated.
    pub blocks: Vec<Block>,
    pub deferring: Deferring,
    /// The chance of not having cancelled by now.
    pub survival: f64,
    /// Of the blocks and the deferring together.
    pub stock: Stock,
    /// This quarter's flows.
    pub record: Record,
    /// The positions of the savers being traced.
    pub watched: Vec<u32>,
    /// This quarter's allocations and payouts, where a trace needs them.
    pub events: Vec<Event>,
    /// This quarter's loans that the closing stock needs.
    pub lasting: Vec<Lasting>,
    /// The positions of the traced savers whom the society terminated in this quarter.
    pub terminated: Vec<u32>,
}

impl Batch {
    /// Savers of the opening stock, who may all be `queueing` already.
    pub fn of_stock(
        at: Context<'_>,
        savers: Columns,
        queueing: bool,
        deferring: Deferring,
    ) -> Self {
        let is_bare = savers.is_bare();
        let savers = if is_bare { draws::again(at, savers.position) } else { savers };
        let pace = |saver: Saver| {
            arrange::pace(saver.account.balance_sum, saver.account.balance, saver.saving)
        };
        let paces = (0..savers.len()).map(|index| pace(savers.get(index)));
        let block = |indices: &[u32]| match savers
            .gather(&Vec::from_iter(indices.iter().map(|&at| at as u16)))
        {
            savers if is_bare => Block::bare(savers, at, Reach::UNKNOWN),
            savers if queueing => Block::queueing(savers, at),
            savers => Block::new(savers, at.quarter),
        };
        let order =
            arrange::by_pace(0..savers.len() as u32, || arrange::levels(&Vec::from_iter(paces)));
        let blocks = arrange::parts(&order, arrange::block_size(order.len())).map(block).collect();
        Self::new(at.cohort, blocks, deferring, Record::default())
    }

    pub fn new(id: CohortId, blocks: Vec<Block>, deferring: Deferring, record: Record) -> Self {
        let mut batch = Self {
            id,
            tally: None,
            blocks,
            deferring,
            survival: 1.0,
            stock: Stock::EMPTY,
            record,
            watched: Vec::new(),
            events: Vec::new(),
            lasting: Vec::new(),
            terminated: Vec::new(),
        };
        batch.deferring.weigh();
        batch.take_stock();
        batch
    }

    pub fn at<'a>(&self, world: &'a World<'a>, quarter: u32) -> Context<'a> {
        Context { world, cohort: self.id, quarter }
    }

    pub fn save_and_cancel(&mut self, world: &World<'_>, quarter: u32, reach: Reach) {
        let behaviour = world.behaviour(self.id.group, quarter);
        self.record.deposit_interest += behaviour.tariff.deposit_rate * self.stock.deposits;
        let at = self.at(world, quarter);
        for block in self.blocks.iter_mut().filter(|block| !block.foresees(quarter)) {
            block.look_ahead(at.at(quarter - 1), self.survival, reach);
        }
        // Read in a loop of their own, the outlooks are on their way from memory together.
        std::hint::black_box(
            self.blocks.iter().fold(0, |bits, block| bits ^ block.coming(quarter).touch()),
        );
        let mut flows = Flows::default();
        self.blocks.iter_mut().for_each(|block| flows.add(block.move_on(quarter)));
        flows.post(&mut self.record);
        self.survival *= behaviour.cancel_chance(self.id.age(quarter)).complement();
        let watched = &self.watched;
        self.terminated = self.deferring.save_and_cancel(at, self.survival, &mut self.record);
        self.terminated.retain(|position| watched.contains(position));
        self.take_stock();
    }

    /// Adds up the blocks' stocks, and drops the empty blocks.
    pub fn take_stock(&mut self) {
        self.blocks.retain(|block| block.stock.count > 0);
        self.stock = self.deferring.stock;
        self.blocks.iter().for_each(|block| self.stock.add(&block.stock));
    }

    pub fn post(&mut self, quarter: u32, books: &mut Books) {
        let record = Record {
            savers: self.stock.count as f64,
            savers_sum: self.stock.sum,
            deposits: self.stock.deposits,
            queue: self.stock.queue.count,
            queue_sum: self.stock.queue.sum,
            deferring: self.deferring.stock.count as f64,
            ..std::mem::take(&mut self.record)
        };
        books.post(quarter, self.id, &mut self.tally, &record);
    }

    /// The positions of all its savers, and of any who have cancelled while their block slept.
    pub fn positions(&self) -> impl Iterator<Item = u32> {
        let columns = self.blocks.iter().map(|block| &block.savers).chain([&self.deferring.savers]);
        columns.flat_map(|savers| savers.position.iter().copied())
    }

    /// The saver at this position as it stands now, if it is still here.
    pub fn find(&self, position: u32, at: Context<'_>) -> Option<Saver> {
        let waiting = self.blocks.iter().find_map(|block| block.find(position, at));
        waiting.or_else(|| self.deferring.find(position))
    }
}
