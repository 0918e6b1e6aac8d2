//! The ages and payments that a file gives, beside what the scenario expects. A wrong period, day
//! zero or column shows in these, and not in the totals.

use jiff::civil::Date;
use serde::Serialize;

/// Of a group's contracts, or of all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Profile {
    /// In quarters.
    pub ages: Option<Span<u16>>,
    #[serde(serialize_with = "as_text")]
    pub start_dates: Option<Span<Date>>,
    /// Of the savers for whom the file gives one.
    pub saving: Payment,
    /// Of the borrowers for whom the file gives one.
    pub instalment: Payment,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Span<T> {
    pub min: T,
    pub max: T,
}

impl<T: Ord + Copy> Span<T> {
    pub(super) fn of(value: T) -> Self {
        Self { min: value, max: value }
    }

    pub(super) fn widen(span: &mut Option<Self>, more: Option<Self>) {
        if let Some(more) = more {
            let own = span.get_or_insert(more);
            *own = Self { min: own.min.min(more.min), max: own.max.max(more.max) };
        }
    }
}

fn as_text<S: serde::Serializer>(days: &Option<Span<Date>>, out: S) -> Result<S::Ok, S::Error> {
    days.map(|days| Span { min: days.min.to_string(), max: days.max.to_string() }).serialize(out)
}

/// Sums over contracts, in money a quarter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Payment {
    contracts: f64,
    paid: f64,
    /// What the scenario gives contracts of these sums.
    expected: f64,
    /// The same for those alone that pay something.
    expected_of_payers: f64,
}

impl Payment {
    #[inline(always)]
    pub(super) fn add(&mut self, count: u32, paid: f64, expected: f64) {
        let expected_of_payers = if paid > 0.0 { expected } else { 0.0 };
        self.absorb(Self { contracts: 1.0, paid, expected, expected_of_payers }, count.into());
    }

    #[inline(always)]
    pub(super) fn absorb(&mut self, other: Self, times: f64) {
        self.contracts += times * other.contracts;
        self.paid += times * other.paid;
        self.expected += times * other.expected;
        self.expected_of_payers += times * other.expected_of_payers;
    }

    pub fn mean(&self) -> Option<f64> {
        (self.contracts > 0.0).then(|| self.paid / self.contracts)
    }

    pub fn expected_mean(&self) -> Option<f64> {
        (self.contracts > 0.0).then(|| self.expected / self.contracts)
    }

    /// What those pay who pay something, over what the scenario expects of them. A single contract
    /// is no evidence.
    pub(super) fn ratio(&self) -> Option<f64> {
        (self.contracts > 1.0 && self.expected_of_payers > 0.0)
            .then(|| self.paid / self.expected_of_payers)
    }

    /// Whether the file gives payments, and all are zero against the scenario.
    pub(super) fn is_nil(&self) -> bool {
        self.contracts > 4.0 && self.paid == 0.0 && self.expected > 0.0
    }
}

impl Serialize for Payment {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let cents = |money: f64| (money * 100.0).round() / 100.0;
        let (mean, scenario) = (self.mean().map(cents), self.expected_mean().map(cents));
        serde_json::json!({ "total": mean.map(|_| cents(self.paid)), "mean": mean, "scenario": scenario })
            .serialize(out)
    }
}

impl Profile {
    pub(super) fn absorb(&mut self, other: &Self) {
        Span::widen(&mut self.ages, other.ages);
        Span::widen(&mut self.start_dates, other.start_dates);
        self.saving.absorb(other.saving, 1.0);
        self.instalment.absorb(other.instalment, 1.0);
    }
}
