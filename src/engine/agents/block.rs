//! A block of savers from one cohort, stepped ahead while it is in the cache.
//!
//! Until someone in it is allocated, a block's future is known: shocks are planned, and luck is drawn
//! at entry. So it works out its totals for many quarters on a scratch copy, and its columns stay
//! behind. At first it keeps nothing but its positions, if the rest can be had again. Only when
//! allocation reaches its highest rank is a block *woken*: the columns catch up, and the rest of the
//! outlook is dropped.

use super::claims::Claims;
use super::columns::{Columns, Saver};
use super::context::Context;
use super::leavers::CancelLuck;
use super::outlook::{self, Outlook};
use super::reach::Reach;
use super::removal::Removal;
use super::stock::{Flows, Stock};
use super::stretch::Weights;
use super::{draws, kernel};
use crate::record::Lot;

pub(super) struct Block {
    /// At the end of quarter `as_of`. They may be bare until it first catches up.
    pub savers: Columns,
    as_of: u32,
    /// The quarters after `as_of`, should nobody be allocated.
    outlook: Vec<Outlook>,
    /// The indices of those who cancel in these quarters, the earliest first.
    leavers: Vec<u16>,
    /// Now.
    pub stock: Stock,
    /// Those of its queue who cancel in the next quarter. The rest of that quarter's queue is new.
    leaving: Lot,
}

impl Block {
    pub fn new(savers: Columns, quarter: u32) -> Self {
        let (stock, leaving) = (Stock::of(&savers), Lot::default());
        Self { stock, savers, as_of: quarter, outlook: Vec::new(), leavers: Vec::new(), leaving }
    }

    /// Savers who can be had again. They look ahead at once.
    pub fn bare(savers: Columns, at: Context<'_>, reach: Reach) -> Self {
        let mut block = Self::new(savers, at.quarter);
        let Columns { position, sum, saving, accounts } = std::mem::take(&mut block.savers);
        let savers = outlook::Savers { position: &position, sum, saving: &saving, accounts };
        (block.outlook, block.leavers) = savers.look_ahead(at, 1.0, Lot::default(), reach);
        block.savers.position = position;
        block
    }

    /// Savers of a steady start who have all been eligible already.
    pub fn queueing(savers: Columns, at: Context<'_>) -> Self {
        let mut block = Self::new(savers, at.quarter);
        block.stock.queue = Lot { count: block.stock.count as f64, sum: block.stock.sum };
        for index in CancelLuck::new(at).gone(&block.savers.position, at.next_survival(1.0)) {
            block.leaving.add(Lot::one(block.savers.sum[usize::from(index)]));
        }
        block
    }

    pub fn foresees(&self, quarter: u32) -> bool {
        (quarter - self.as_of) as usize <= self.outlook.len()
    }

    /// The outlook on a quarter that it foresees.
    #[inline]
    pub fn coming(&self, quarter: u32) -> &Outlook {
        &self.outlook[(quarter - self.as_of - 1) as usize]
    }

    /// Moves on to a quarter that it foresees, and gives that quarter's flows.
    #[inline]
    pub fn move_on(&mut self, quarter: u32) -> &Flows {
        Outlook { stock: self.stock, leaving: self.leaving, .. } = *self.coming(quarter);
        &self.coming(quarter).flows
    }

    /// The indices of the savers who have cancelled by now.
    fn gone(&self) -> &[u16] {
        &self.leavers[..self.savers.len() - self.stock.count]
    }

    /// Brings the columns, less those who have cancelled by now, to the end of the context's quarter.
    pub fn catch_up(&mut self, at: Context<'_>) {
        if !self.gone().is_empty() {
            self.savers.remove(&Removal::new(self.gone(), self.savers.len()));
        }
        let savers = std::mem::take(&mut self.savers);
        self.savers = self.advanced(savers, at);
        (self.as_of, self.outlook, self.leavers) = (at.quarter, Vec::new(), Vec::new());
    }

    /// Some of its savers at the end of the context's quarter.
    fn advanced(&self, mut savers: Columns, at: Context<'_>) -> Columns {
        if savers.is_bare() {
            savers = draws::again(at, savers.position);
        }
        let Columns { sum, saving, accounts, .. } = &mut savers;
        let subsidy = at.world.scenario.groups[at.cohort.group].subsidy;
        let mut terms = (self.as_of + 1..).map(|quarter| at.at(quarter).behaviour().saving_terms());
        let missed = &self.outlook[..(at.quarter - self.as_of) as usize];
        for run in missed.chunk_by(|a, b| a.all_pay.is_some() && b.all_pay.is_some()) {
            if run.len() > 1 {
                let mut weights = Weights::new();
                for (pays, terms) in run.iter().filter_map(|o| o.all_pay).zip(&mut terms) {
                    weights.save(terms, pays);
                }
                weights.grow(sum, saving, accounts, subsidy);
            } else if let Some(terms) = terms.next() {
                kernel::replay(sum, saving, accounts, terms, subsidy);
            }
        }
        accounts.spell_out(sum.len());
        savers
    }

    /// Works out the quarters after the context's, at whose end the cohort's chance is `survival`.
    pub fn look_ahead(&mut self, at: Context<'_>, survival: f64, reach: Reach) {
        self.catch_up(at);
        let Columns { position, sum, saving, accounts } = &self.savers;
        let savers =
            outlook::Savers { position, sum: sum.clone(), saving, accounts: accounts.clone() };
        (self.outlook, self.leavers) =
            savers.look_ahead(at, survival, self.stock.queue.without(self.leaving), reach);
    }

    /// Brings the columns to the present, and gives every saver's claim.
    pub fn wake(&mut self, at: Context<'_>) -> Claims {
        self.catch_up(at.at(at.quarter - 1));
        let Columns { sum, saving, accounts, .. } = &mut self.savers;
        let (opening, behaviour) = (accounts.balance.clone(), at.behaviour());
        kernel::replay(sum, saving, accounts, behaviour.saving_terms(), behaviour.group.subsidy);
        self.as_of = at.quarter;
        Claims::in_queue(&self.savers, opening, at)
    }

    /// Gives up the savers of a woken block who are served, by their outcome. The cohort's chance is
    /// `survival` now.
    pub fn hand_over(&mut self, claims: &Claims, at: Context<'_>, survival: f64) -> [Columns; 3] {
        let served = claims.served();
        if served == 0 {
            return Default::default();
        }
        if served as f64 >= self.stock.queue.count {
            self.leaving = Lot::default();
        } else if !self.leaving.is_empty() {
            let next = CancelLuck::new(at).gone(&self.savers.position, at.next_survival(survival));
            for index in next.into_iter().map(usize::from).filter(|&at| claims.is_served(at)) {
                self.leaving = self.leaving.without(Lot::one(self.savers.sum[index]));
            }
        }
        let parts = claims.split(&mut self.savers);
        let (before, left) = (self.stock, Stock::of(&self.savers));
        let served = Lot { count: served as f64, sum: before.sum - left.sum };
        self.stock = Stock { queue: before.queue.without(served), ..left };
        parts
    }

    /// The saver at this position as it stands now, if it is still here.
    pub fn find(&self, position: u32, at: Context<'_>) -> Option<Saver> {
        let index = self.savers.position.iter().position(|&own| own == position)? as u16;
        (!self.gone().contains(&index))
            .then(|| self.advanced(self.savers.gather(&[index]), at).get(0))
    }
}
