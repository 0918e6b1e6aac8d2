//! Everything about a run that is known before it starts.

use super::arrivals::Arrivals;
use super::lender::Lender;
use super::random::{Luck, Purpose};
use super::settings::Settings;
use crate::contract::{Account, LoanTerms};
use crate::scenario::{
    Allocation, Behaviour, Factor, RateNoise, Scenario, Standby, Start, Timeline,
};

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
    /// Below zero while standby funds are in use.
    pub amount: f64,
    /// By how much the amount exceeds the pool.
    pub allowance: f64,
    /// What callers and savers from the rank `standby_from` up may spend beyond the amount.
    pub standby: f64,
    pub standby_from: f64,
}

pub(super) struct World<'a> {
    pub scenario: &'a Scenario,
    pub settings: &'a Settings,
    pub arrivals: Arrivals,
    /// 1, or one more than that of the run which saved the portfolio that this one starts from.
    pub generation: u32,
    pub luck: Luck,
    /// By quarter from 0, with the noise.
    pub market_rates: Vec<f64>,
    timeline: Timeline,
    /// By group, where a factor changes its calls: see [`Self::log_waits`].
    log_waits: Vec<Option<Vec<f64>>>,
    /// By tariff.
    schedules: Vec<LoanTerms>,
}

impl<'a> World<'a> {
    pub fn new(scenario: &'a Scenario, settings: &'a Settings) -> Self {
        let generation = match &scenario.start {
            Start::Portfolio(portfolio) => portfolio.generation() + 1,
            Start::Empty | Start::Steady => 1,
        };
        let luck = Luck::new(scenario, settings.run, generation);
        let mut market_rates = scenario.market_rates();
        if let Some(noise) = scenario.market.as_ref().and_then(|market| market.noise) {
            market_rates[1..].iter_mut().zip(rate_noise(noise, &luck)).for_each(|(m, x)| *m += x);
        }
        let timeline = Timeline::under(scenario, &market_rates);
        Self {
            scenario,
            settings,
            arrivals: Arrivals::new(scenario, &timeline, &luck, settings.engine),
            generation,
            luck,
            market_rates,
            log_waits: (0..scenario.groups.len())
                .map(|g| log_waits(scenario, &timeline, g))
                .collect(),
            timeline,
            schedules: scenario.tariffs.iter().map(LoanTerms::new).collect(),
        }
    }

    /// By quarter from 0, the logarithm of the chance not to have called since the start; `None`
    /// where the group's own `call_rate` always holds.
    pub fn log_waits(&self, group: usize) -> Option<&[f64]> {
        self.log_waits[group].as_deref()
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
    pub fn budget(
        &self,
        quarter: u32,
        deposits: f64,
        loans: f64,
        opening_deposits: f64,
    ) -> Option<Budget> {
        let allocation = &self.scenario.allocation;
        let standby = match &self.settings.standby_from {
            Some(ranks) => Some(Standby { from: ranks[quarter as usize - 1], limit: None }),
            None => allocation.standby,
        };
        let (standby, standby_from) =
            standby.map_or((0.0, 0.0), |standby| (standby.most(opening_deposits), standby.from));
        let (pool, allowance) = match allocation.limited {
            true => {
                (allocation.pool(deposits, loans), 0.1 * Allocation::ROUNDING * (deposits + loans))
            }
            false => (f64::INFINITY, 0.0),
        };
        let budget = Budget { amount: pool + allowance, allowance, standby, standby_from };
        (pool + standby >= 0.0).then_some(budget)
    }

    #[inline]
    pub fn rank(&self, group: usize, age: u32, account: &Account) -> f64 {
        let tariff = self.scenario.tariff_of(&self.scenario.groups[group]);
        self.scenario.allocation.order.rank(tariff, self.schedule(group), age, account)
    }

    #[inline(always)]
    pub fn lender(&self, group: usize) -> Lender<'_> {
        let (schedule, group) = (self.schedule(group), &self.scenario.groups[group]);
        Lender { group, tariff: self.scenario.tariff_of(group), schedule }
    }
}

/// `x_t = φ·x_(t−1) + sd·√(1 − φ²)·z_t` for quarters 1, 2, …, from `x_0 = 0`.
fn rate_noise(noise: RateNoise, luck: &Luck) -> impl Iterator<Item = f64> + use<> {
    let phi = libm::exp2(-1.0 / f64::from(noise.half_life));
    let (stream, fresh) = (luck.of_run(Purpose::Market), noise.sd * (1.0 - phi * phi).sqrt());
    (1..).scan(0.0, move |x, quarter| {
        *x = phi * *x + fresh * stream.normal(quarter);
        Some(*x)
    })
}

fn log_waits(scenario: &Scenario, timeline: &Timeline, group: usize) -> Option<Vec<f64>> {
    /// Stands for a certain call, and is far below the logarithm of any draw.
    const CERTAIN: f64 = -100.0;
    let quarters = || (1..=scenario.horizon).map(|quarter| &timeline.at(quarter)[group]);
    quarters().any(|conditions| conditions.factors[Factor::Call] != 1.0).then(|| {
        let mut logs = vec![0.0];
        for conditions in quarters() {
            let call = Behaviour::new(scenario, group, conditions).call_chance();
            logs.push(logs[logs.len() - 1] + libm::log1p(-call.0).max(CERTAIN));
        }
        logs
    })
}
