//! The savers of a batch who are allocated but have not been paid yet (Fortsetzer).

use super::columns::{Columns, Saver};
use super::context::Context;
use super::kernel::{self, Rules};
use super::leavers::CancelLuck;
use super::pick::{count_below, indices_where};
use super::removal::Removal;
use super::stock::{Flows, Stock};
use crate::contract::Payment;
use crate::engine::random::{Purpose, Stream, uniform};
use crate::record::{Lot, Record};

/// Some leave every quarter, so they are stepped every quarter and kept in no order.
#[derive(Clone, Debug)]
pub(super) struct Deferring {
    pub savers: Columns,
    luck: Vec<i32>,
    /// The quarter in which each calls, or called, its money.
    pub call: Vec<i32>,
    /// The quarter in which each was allocated.
    pub allocated: Vec<i32>,
    pub stock: Stock,
}

impl Default for Deferring {
    fn default() -> Self {
        Self {
            savers: Columns::default(),
            luck: Vec::new(),
            call: Vec::new(),
            allocated: Vec::new(),
            stock: Stock::EMPTY,
        }
    }
}

/// The draws of a cohort's savers who defer in one quarter.
#[derive(Clone, Copy)]
pub(super) struct DeferralLuck<'a> {
    cancel: CancelLuck,
    call: Stream,
    quarter: i32,
    /// The logarithm of the chance not to call in a quarter.
    log_wait: f64,
    /// Where that changes, its running total by quarter from 0.
    log_waits: Option<&'a [f64]>,
}

impl<'a> DeferralLuck<'a> {
    pub fn new(at: Context<'a>) -> Self {
        Self {
            cancel: CancelLuck::new(at),
            call: at.world.luck.of_cohort(at.cohort, Purpose::Call),
            quarter: at.quarter as i32,
            log_wait: libm::log1p(-at.world.scenario.groups[at.cohort.group].call_rate.0),
            log_waits: at.world.log_waits(at.cohort.group).map(|logs| &logs[at.quarter as usize..]),
        }
    }

    /// The quarter of the call: the first in which the chance of having waited so long falls below
    /// the saver's draw.
    fn call(self, position: u32) -> i32 {
        if self.log_wait == 0.0 {
            return i32::MAX;
        }
        let luck = libm::log(1.0 - self.call.uniform(position));
        let waits = match self.log_waits {
            Some([now, later @ ..]) => later.partition_point(|log| log - now >= luck) as i32,
            _ => (luck / self.log_wait) as i32,
        };
        (self.quarter + 1).saturating_add(waits)
    }

    /// [`Self::call`] for many. Most call within a few years, and are told by counting the chances.
    fn calls(self, positions: &[u32]) -> impl Iterator<Item = i32> {
        const SOON: usize = 24;
        let log_chance = |waits: usize| match self.log_waits {
            Some([now, later @ ..]) => later.get(waits).map_or(f64::NEG_INFINITY, |log| log - now),
            _ => (waits + 1) as f64 * self.log_wait,
        };
        let soon = if positions.len() > SOON && self.log_wait < 0.0 { SOON } else { 0 };
        let chances = Vec::from_iter((0..soon).map(|waits| libm::exp(log_chance(waits))));
        let lucks = self.call.each(positions, |bits| 1.0 - uniform(bits));
        let waits: Vec<u64> = count_below(&lucks, &chances, 0.0, |luck, chance| luck <= chance);
        waits.into_iter().zip(positions).map(move |(waits, &position)| match waits < soon as u64 {
            true => self.quarter + 1 + waits as i32,
            false => self.call(position),
        })
    }
}

impl Deferring {
    /// Takes in a saver. The quarter of its call is drawn, unless it has `called` already.
    pub fn push(
        &mut self,
        saver: Saver,
        luck: DeferralLuck<'_>,
        allocated: i32,
        called: Option<i32>,
    ) {
        self.savers.push(saver);
        self.luck.push(luck.cancel.of_one(saver.position));
        self.call.push(called.unwrap_or_else(|| luck.call(saver.position)));
        self.allocated.push(allocated);
    }

    /// Takes in savers who defer now.
    pub fn append(&mut self, savers: Columns, luck: DeferralLuck<'_>) {
        self.luck.extend(luck.cancel.of(&savers.position));
        self.call.extend(luck.calls(&savers.position));
        self.savers.append(savers);
        self.allocated.resize(self.call.len(), luck.quarter);
    }

    /// Gives the positions of those whom the society terminated.
    pub fn save_and_cancel(
        &mut self,
        at: Context<'_>,
        survival: f64,
        record: &mut Record,
    ) -> Vec<u32> {
        if self.call.is_empty() {
            return Vec::new();
        }
        let behaviour = at.behaviour();
        let (terms, subsidy) = (behaviour.saving_terms(), behaviour.group.subsidy);
        let (rules, mut flows) = (Rules { terms, subsidy, tariff: None }, Flows::default());
        let leaving = CancelLuck::above(&self.luck, CancelLuck::limit(survival));
        self.refund(&leaving, rules, &mut flows);

        let mut terminated = Vec::new();
        if behaviour.tariff.terminate_after.is_some() {
            let quarter = at.quarter as i32;
            let savers = self.call.iter().zip(&self.allocated).zip(&self.savers.accounts.balance);
            let ends = savers.map(|((&call, &allocated), &balance)| {
                (call >= quarter)
                    & behaviour.tariff.terminates((quarter - allocated) as u32, balance)
            });
            let leaving = indices_where(&ends.collect::<Vec<_>>(), |ends| ends);
            terminated
                .extend(leaving.iter().map(|&index| self.savers.position[usize::from(index)]));
            record.terminated += leaving.len() as f64;
            self.refund(&leaving, rules, &mut flows);
        }

        let Columns { sum, saving, accounts, .. } = &mut self.savers;
        let totals = kernel::save(sum, saving, accounts, rules);
        flows.add_stayers(&totals);
        flows.post(record);
        self.stock = Stock {
            count: self.call.len(),
            sum: totals.sum,
            deposits: totals.deposits,
            ..Stock::EMPTY
        };
        terminated
    }

    /// The savers at these indices save one last time, and leave.
    fn refund(&mut self, indices: &[u16], rules: Rules<'_>, flows: &mut Flows) {
        for Saver { sum, saving, account, .. } in
            indices.iter().map(|&at| self.savers.get(at.into()))
        {
            let payment = Payment::new(saving, sum, rules.subsidy);
            flows.cancel(Lot::one(sum), payment, account, rules.terms);
        }
        self.remove(indices);
    }

    /// Takes out the savers at these indices.
    pub fn remove(&mut self, indices: &[u16]) {
        if !indices.is_empty() {
            let removal = Removal::new(indices, self.savers.len());
            self.savers.remove(&removal);
            for column in [&mut self.luck, &mut self.call, &mut self.allocated] {
                removal.apply(column);
            }
        }
    }

    /// Brings the stock up to date after savers have come or gone.
    pub fn weigh(&mut self) {
        self.stock = Stock::of(&self.savers);
    }

    pub fn find(&self, position: u32) -> Option<Saver> {
        self.savers.position.iter().position(|&p| p == position).map(|index| self.savers.get(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::cohort::CohortId;
    use crate::engine::world::World;
    use crate::engine::{Engine, Settings};

    #[test]
    fn many_calls_at_once_are_those_drawn_one_by_one() {
        let scenario = crate::Scenario::load("default", &[]).unwrap();
        let settings = Settings::new(Engine::Agents);
        let world = World::new(&scenario, &settings);
        let at = Context { world: &world, cohort: CohortId { entry: 1, group: 0 }, quarter: 7 };
        let slowing = Vec::from_iter((0..60).map(|quarter| -0.4 * f64::from(quarter).sqrt()));
        let stopping = [0.0, -0.1, -0.1, f64::NEG_INFINITY];
        let changing = [&slowing[..], &slowing[50..], &slowing[59..], &stopping].map(Some);
        let positions = Vec::from_iter(0..5000);
        for log_wait in [0.0, -1e-9, -0.12, -3.0, f64::NEG_INFINITY] {
            for log_waits in changing.into_iter().chain([None]) {
                let luck = DeferralLuck { log_wait, log_waits, ..DeferralLuck::new(at) };
                let each = positions.iter().map(|&position| luck.call(position));
                assert!(luck.calls(&positions).eq(each), "{log_wait} {log_waits:?}");
            }
        }
    }
}
