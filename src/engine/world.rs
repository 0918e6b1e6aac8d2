//! Everything about a run that is known before it starts.

use super::Settings;
use super::arrivals::Arrivals;
use super::random::Luck;
use crate::contract::{Account, Loan, LoanTerms};
use crate::error::Problem;
use crate::scenario::{Allocation, Behaviour, Scenario, Timeline};
use crate::{Error, Result};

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

/// A place in the order of service; the greater is served first. Callers come before the queue, the
/// oldest call first, and ties go to the older contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(u128);

impl Place {
    /// The lowest bits are left for a lot that breaks the remaining ties.
    const LOT_BITS: u32 = 40;

    #[inline(always)]
    pub fn in_queue(rank: f64, age: u32) -> Self {
        // The bits of a number that is not negative order as it does, and leave the top bit clear.
        Self::new(rank.to_bits(), age)
    }

    #[inline(always)]
    pub fn of_caller(called: i32, age: u32) -> Self {
        Self::new(1 << 63 | u64::from(i32::MAX.abs_diff(called)), age)
    }

    #[inline(always)]
    fn new(priority: u64, age: u32) -> Self {
        Self(u128::from(priority) << 64 | u128::from(age) << Self::LOT_BITS)
    }

    /// The rank in a key of [`Self::by_lot`]; `None` for a caller's.
    pub fn rank_of(key: u128) -> Option<f64> {
        Some(f64::from_bits((key >> 64) as u64)).filter(|rank| rank.is_sign_positive())
    }

    /// A key that puts the contracts at this place in the order of their random `bits`.
    #[inline(always)]
    pub fn by_lot(self, bits: u64) -> u128 {
        self.0 | u128::from(bits >> (64 - Self::LOT_BITS))
    }
}

pub(super) struct World<'a> {
    pub scenario: &'a Scenario,
    pub settings: &'a Settings,
    pub arrivals: Arrivals,
    pub luck: Luck,
    timeline: Timeline,
    /// By tariff.
    schedules: Vec<LoanTerms>,
}

impl<'a> World<'a> {
    pub fn new(scenario: &'a Scenario, settings: &'a Settings) -> Result<Self> {
        let timeline = Timeline::new(scenario);
        let luck = Luck::new(scenario, settings.run);
        let arrivals = Arrivals::new(scenario, &timeline, &luck, settings.engine)?;
        let schedules = scenario.tariffs.iter().map(LoanTerms::new).collect();
        Ok(Self { scenario, settings, arrivals, luck, timeline, schedules })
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

    /// What allocation may spend, or `None` during a funding gap. It is a hair above the pool, so
    /// that rounding never holds back a contract that fits exactly.
    pub fn budget(&self, deposits: f64, loans: f64) -> Option<f64> {
        let allocation = &self.scenario.allocation;
        if !allocation.limited {
            return Some(f64::INFINITY);
        }
        let pool = allocation.pool(deposits, loans);
        (pool >= 0.0).then_some(pool + self.rounding(deposits, loans))
    }

    /// By how much the budget exceeds the pool.
    pub fn rounding(&self, deposits: f64, loans: f64) -> f64 {
        0.1 * Allocation::ROUNDING * (deposits + loans)
    }

    #[inline]
    pub fn rank(&self, group: usize, age: u32, account: &Account) -> f64 {
        let tariff = self.scenario.tariff_of(&self.scenario.groups[group]);
        self.scenario.allocation.order.rank(tariff, self.schedule(group), age, account)
    }

    /// The course of a new loan of `debt`. `guess` is the term of a similar loan.
    #[inline]
    pub fn new_loan(&self, group: usize, debt: f64, guess: u32) -> Result<NewLoan> {
        let schedule = self.schedule(group);
        let scheduled = schedule.scheduled(debt);
        let loan = scheduled.paid_at(self.scenario.groups[group].repayment_factor);
        let term = schedule.term_near(loan, guess).ok_or_else(|| self.endless_loan(group, loan))?;
        let debt_sum = match loan == scheduled {
            true => schedule.debt_sum(loan, term),
            false => schedule.scheduled_debt_sum(debt),
        };
        Ok(NewLoan { loan, term, debt_sum })
    }

    /// The instalments that a running loan has left.
    pub fn term(&self, group: usize, loan: Loan) -> Result<u32> {
        self.schedule(group).term(loan).ok_or_else(|| self.endless_loan(group, loan))
    }

    #[cold]
    fn endless_loan(&self, group: usize, loan: Loan) -> Error {
        let group = &self.scenario.groups[group];
        let message = format!(
            "in group \"{}\", an instalment of {:.3} % of the contract sum a quarter never clears a loan of {:.1} %",
            group.name,
            100.0 * loan.instalment,
            100.0 * loan.debt,
        );
        let tariff = &self.scenario.tariff_of(group).name;
        Problem::new(message)
            .help(format!("raise `repayment` or `min_balance` in tariff \"{tariff}\""))
            .into()
    }
}

/// A loan at its payout.
#[derive(Clone, Copy, Debug)]
pub(super) struct NewLoan {
    /// With the instalment that the borrower really pays.
    pub loan: Loan,
    pub term: u32,
    /// On the tariff's schedule, which the SKLV figures keep to.
    pub debt_sum: f64,
}
