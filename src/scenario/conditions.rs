//! The assumptions in force in each quarter, once the shocks are applied.

use super::{Group, Scenario, Shock};
use crate::contract::{Chance, SavingTerms, Tariff};
use crate::record::Lot;

/// What the shocks do to one group in one quarter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Conditions {
    /// The factor `p` by which new business grew since the previous quarter.
    pub growth: f64,
    /// New contracts before cycle, noise and chance.
    pub planned: f64,
    pub saving_factor: f64,
    pub cancel_factor: f64,
    pub waiver_factor: f64,
    pub prepay_factor: f64,
}

impl Conditions {
    /// Each group's conditions before any shock, with one new contract a quarter in all.
    pub fn base(scenario: &Scenario) -> Vec<Self> {
        let base = |group: &Group| Self {
            growth: scenario.new_business.growth,
            planned: group.share,
            saving_factor: 1.0,
            cancel_factor: 1.0,
            waiver_factor: 1.0,
            prepay_factor: 1.0,
        };
        scenario.groups.iter().map(base).collect()
    }

    fn apply(&mut self, shock: &Shock, quarter: u32) {
        let elapsed = quarter - shock.from + 1;
        let ramped = |factor: f64| match elapsed < shock.ramp {
            true => 1.0 + (factor - 1.0) * f64::from(elapsed) / f64::from(shock.ramp),
            false => factor,
        };
        self.growth = shock.growth.unwrap_or(self.growth);
        self.planned *= ramped(shock.new_business_factor);
        self.saving_factor *= ramped(shock.saving_factor);
        self.cancel_factor *= ramped(shock.cancel_factor);
        self.waiver_factor *= ramped(shock.waiver_factor);
        self.prepay_factor *= ramped(shock.prepay_factor);
    }
}

/// The conditions of every group in every quarter of the horizon.
#[derive(Clone, Debug)]
pub(crate) struct Timeline {
    groups: usize,
    conditions: Vec<Conditions>,
}

impl Timeline {
    pub fn new(scenario: &Scenario) -> Self {
        let base = Conditions::base(scenario);
        let mut grown = vec![1.0; base.len()];
        let mut conditions = Vec::with_capacity(base.len() * scenario.horizon as usize);
        for quarter in 1..=scenario.horizon {
            let mut now = base.clone();
            let holds = |s: &&Shock| s.from <= quarter && s.until.is_none_or(|end| quarter <= end);
            for shock in scenario.shocks.iter().filter(holds) {
                match &shock.groups {
                    Some(named) => named.iter().for_each(|&g| now[g].apply(shock, quarter)),
                    None => now.iter_mut().for_each(|group| group.apply(shock, quarter)),
                }
            }
            for (group, grown) in now.iter_mut().zip(&mut grown) {
                if quarter > 1 {
                    *grown *= group.growth;
                }
                group.planned *= *grown * scenario.new_business.level(quarter);
            }
            conditions.extend(now);
        }
        Self { groups: base.len(), conditions }
    }

    /// Each group's conditions in a quarter, from 1 to the horizon.
    pub fn at(&self, quarter: u32) -> &[Conditions] {
        &self.conditions[(quarter as usize - 1) * self.groups..][..self.groups]
    }
}

impl Scenario {
    /// The planned new business of all groups under these conditions.
    pub(crate) fn planned(&self, conditions: &[Conditions]) -> Lot {
        let mut all = Lot::default();
        for (group, conditions) in conditions.iter().enumerate() {
            all.add(Behaviour::new(self, group, conditions).planned());
        }
        all
    }
}

/// How a group behaves under given conditions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Behaviour<'a> {
    pub group: &'a Group,
    pub tariff: &'a Tariff,
    pub conditions: &'a Conditions,
}

impl<'a> Behaviour<'a> {
    pub fn new(scenario: &'a Scenario, group: usize, conditions: &'a Conditions) -> Self {
        let group = &scenario.groups[group];
        Self { group, tariff: scenario.tariff_of(group), conditions }
    }

    /// The planned new contracts, at their mean sum.
    pub fn planned(&self) -> Lot {
        Lot::one(self.group.contract_sum.mean()).times(self.conditions.planned)
    }

    #[inline]
    pub fn saving_terms(&self) -> SavingTerms {
        SavingTerms {
            deposit_rate: self.tariff.deposit_rate,
            save_until: self.group.save_until,
            saving_factor: self.conditions.saving_factor,
        }
    }

    /// The chance to cancel (Kündigung) on reaching `age`. Ages 1 to 4 are the first contract year.
    #[inline]
    pub fn cancel_chance(&self, age: u32) -> Chance {
        if self.group.cancel_after.is_some_and(|after| age >= after) {
            return Chance::CERTAIN;
        }
        let by_year = &self.group.cancel_rate;
        let year = (age.saturating_sub(1) / 4) as usize;
        by_year[year.min(by_year.len() - 1)].scaled(self.conditions.cancel_factor)
    }

    /// The chance to waive the loan (Darlehensverzicht) at payout.
    #[inline]
    pub fn waiver_share(&self) -> f64 {
        (self.group.waiver_share * self.conditions.waiver_factor).min(1.0)
    }

    /// The chance to clear the whole debt early (Sondertilgung).
    #[inline]
    pub fn prepay_chance(&self) -> Chance {
        self.group.prepay_rate.scaled(self.conditions.prepay_factor)
    }
}
