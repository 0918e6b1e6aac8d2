//! Everything about a run that is known before it starts.

use super::Settings;
use super::arrivals::Arrivals;
use super::lender::Lender;
use super::random::Luck;
use crate::Result;
use crate::contract::{Account, LoanTerms};
use crate::scenario::{Allocation, Behaviour, Scenario, Start, Timeline};

/// The contracts of one group that entered in one quarter. Those of the opening stock entered in
/// quarter 0 or before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct CohortId {
    pub entry: i32,
    pub group: usize,
}

impl CohortId {
    /// The cohort that is `age` quarters old at the end of `quarter`.
    pub fn aged(age: u32, quarter: u32, group: usize) -> Self {
        Self { entry: quarter as i32 - age as i32, group }
    }

    pub fn age(self, quarter: u32) -> u32 {
        (quarter as i32 - self.entry) as u32
    }
}

/// Who is served first: the greater. Callers come before the queue, the oldest call first. Ties go
/// to the older contract. It is never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Priority(pub u64);

impl Priority {
    const CALLER: u64 = 1 << 63;

    #[inline(always)]
    pub fn in_queue(rank: f64) -> Self {
        // The bits of a number that is not negative order as it does, and leave the top bit clear.
        Self(rank.to_bits() + 1)
    }

    pub fn of_caller(called: i32) -> Self {
        Self(Self::CALLER | u64::from(i32::MAX.abs_diff(called)))
    }

    /// `None` for a caller.
    pub fn rank(self) -> Option<f64> {
        (self.0 < Self::CALLER).then(|| f64::from_bits(self.0 - 1))
    }
}

/// What allocation may spend. It is a hair above the pool, so that rounding never holds back a
/// contract that fits exactly.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub amount: f64,
    /// By how much the amount exceeds the pool.
    pub allowance: f64,
}

pub(super) struct World<'a> {
    pub scenario: &'a Scenario,
    pub settings: &'a Settings,
    pub arrivals: Arrivals,
    /// 1, or one more than that of the run which saved the portfolio that this one starts from.
    pub generation: u32,
    pub luck: Luck,
    timeline: Timeline,
    /// By tariff.
    schedules: Vec<LoanTerms>,
}

impl<'a> World<'a> {
    pub fn new(scenario: &'a Scenario, settings: &'a Settings) -> Result<Self> {
        let timeline = Timeline::new(scenario);
        let generation = match &scenario.start {
            Start::Portfolio(portfolio) => portfolio.generation() + 1,
            Start::Empty | Start::Steady => 1,
        };
        let luck = Luck::new(scenario, settings.run, generation);
        let arrivals = Arrivals::new(scenario, &timeline, &luck, settings.engine)?;
        let schedules = scenario.tariffs.iter().map(LoanTerms::new).collect();
        Ok(Self { scenario, settings, arrivals, generation, luck, timeline, schedules })
    }

    /// How a group behaves in a quarter from 1 to the horizon.
    #[inline]
    pub fn behaviour(&self, group: usize, quarter: u32) -> Behaviour<'_> {
        Behaviour::new(self.scenario, group, &self.timeline.at(quarter)[group])
    }

    #[inline]
    pub fn schedule(&self, group: usize) -> &LoanTerms {
        &self.schedules[self.scenario.groups[group].tariff]
    }

    /// `None` during a funding gap.
    pub fn budget(&self, deposits: f64, loans: f64) -> Option<Budget> {
        let allocation = &self.scenario.allocation;
        if !allocation.limited {
            return Some(Budget { amount: f64::INFINITY, allowance: 0.0 });
        }
        let pool = allocation.pool(deposits, loans);
        let allowance = 0.1 * Allocation::ROUNDING * (deposits + loans);
        (pool >= 0.0).then_some(Budget { amount: pool + allowance, allowance })
    }

    #[inline]
    pub fn rank(&self, group: usize, age: u32, account: &Account) -> f64 {
        let tariff = self.scenario.tariff_of(&self.scenario.groups[group]);
        self.scenario.allocation.order.rank(tariff, self.schedule(group), age, account)
    }

    pub fn lender(&self, group: usize) -> Lender<'_> {
        let (schedule, group) = (self.schedule(group), &self.scenario.groups[group]);
        Lender { group, tariff: self.scenario.tariff_of(group), schedule }
    }
}
