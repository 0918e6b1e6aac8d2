//! The rates of all groups, each measured with those before it.

use serde::Serialize;

use super::course::Course;
use super::fates::{Known, contract_year};
use super::likelihood::{self, Measured, Spell};
use super::saving::Savings;
use super::sharing;
use super::tally::{Exits, Tally};
use crate::contract::Chance;
use crate::scenario::{Factor, Group};
use crate::sorting::Sorting;

/// One estimate, as the scenario's key means it: before any shock or response.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Rate {
    /// The group's name.
    pub group: String,
    /// The group's key, such as `waiver_share`. That of a list's second entry is `cancel_rate.2`.
    pub key: String,
    /// A chance a year, a share, or for `saving` a share of the contract sum a quarter.
    pub value: f64,
    /// The lower end of its 95 % interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// What the scenario had.
    pub scenario: f64,
    /// The contract-years at risk for a chance, and the contracts for a share or a payment.
    pub exposure: f64,
    /// The contracts that did so, as far as they can be told from others that left.
    pub events: Option<f64>,
    /// Whether the group is too thin, and has its part of the overall rate instead.
    pub shared: bool,
    #[serde(skip)]
    pub(crate) of: (usize, Key),
}

/// What is estimated, in the order of a contract's life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Key {
    Saving,
    /// With its index in the list.
    Cancel(usize),
    Defer,
    Call,
    Waiver,
    Prepay,
}

impl Key {
    /// Without the index in a list.
    pub fn stem(self) -> &'static str {
        match self {
            Self::Saving => "saving",
            Self::Cancel(_) => "cancel_rate",
            Self::Defer => "defer_share",
            Self::Call => "call_rate",
            Self::Waiver => "waiver_share",
            Self::Prepay => "prepay_rate",
        }
    }

    pub fn name(self, group: &Group) -> String {
        match self {
            Self::Cancel(year) if group.cancel_rate.len() > 1 => {
                format!("cancel_rate.{}", year + 1)
            }
            _ => self.stem().into(),
        }
    }

    pub fn is_chance(self) -> bool {
        matches!(self, Self::Cancel(_) | Self::Call | Self::Prepay)
    }

    /// The scenario's value, with chances by the year.
    pub fn given(self, group: &Group) -> f64 {
        match self {
            Self::Saving => group.saving.mean(),
            Self::Cancel(year) => group.cancel_rate[year].scaled(4.0).0,
            Self::Defer => group.defer_share,
            Self::Call => group.call_rate.scaled(4.0).0,
            Self::Waiver => group.waiver_share,
            Self::Prepay => group.prepay_rate.scaled(4.0).0,
        }
    }

    fn factor(self) -> Factor {
        match self {
            Self::Saving => Factor::Saving,
            Self::Cancel(_) => Factor::Cancel,
            Self::Defer => Factor::Defer,
            Self::Call => Factor::Call,
            Self::Waiver => Factor::Waiver,
            Self::Prepay => Factor::Prepay,
        }
    }
}

/// An estimate, and whether it is a part of the overall rate.
type Entry = (Key, Measured, bool);

/// The estimates so far, by group.
struct Found<'a> {
    course: &'a Course<'a>,
    rates: Vec<Vec<Entry>>,
}

/// The rates, and the keys that the scenario uses and nothing tells.
pub(super) fn of(
    course: &Course,
    tallies: &[Tally],
    savings: &[Savings],
    has_queue: bool,
    knows_deferring: bool,
) -> (Vec<Rate>, Vec<(usize, Key)>) {
    let (groups, n) = (&course.scenario.groups, course.quarters);
    let mut found = Found { course, rates: vec![Vec::new(); groups.len()] };
    found.add(|group, _| {
        let years = groups[group].cancel_rate.len();
        let spells = tallies[group]
            .unallocated
            .iter()
            .zip(0..)
            .filter_map(|(&exits, age)| spell(exits, age, n, years));
        let chances = likelihood::chances(&spells.collect::<Vec<_>>(), years);
        chances.into_iter().enumerate().map(|(year, chance)| (Key::Cancel(year), chance)).collect()
    });
    found.add(|group, _| {
        let spell = spell(tallies[group].loans, 0, n, 1);
        vec![(Key::Prepay, likelihood::chances(spell.as_slice(), 1)[0])]
    });
    if knows_deferring {
        found.add(|group, found| {
            let staying =
                found.with_doubts(group, false, true, |known| known.not_calling(&tallies[group]));
            let calling = |m: Measured| Measured {
                exposure: m.exposure * f64::from(n) / 4.0 * (1.0 + m.value) / 2.0,
                events: m.exposure * (1.0 - m.value),
                ..m.map(|staying| 1.0 - libm::pow(staying, 1.0 / f64::from(n)))
            };
            vec![(Key::Call, staying.map(calling))]
        });
        found.add(|group, found| {
            vec![(
                Key::Defer,
                found.with_doubts(group, has_queue, true, |known| known.deferring(&tallies[group])),
            )]
        });
    }
    found.add(|group, found| {
        let borrowing = found.with_doubts(group, has_queue, knows_deferring, |known| {
            known.borrowing(&tallies[group])
        });
        let waiving = |m: Measured| Measured {
            events: m.exposure * (1.0 - m.value),
            ..m.map(|share| 1.0 - share)
        };
        vec![(Key::Waiver, borrowing.map(waiving))]
    });
    for (group, rates) in found.rates.iter_mut().enumerate() {
        let saving = savings[group].mean(tallies[group].youngest_allocated);
        rates.extend(
            saving
                .filter(|_| course.factor(group, Factor::Saving) > 0.0)
                .map(|m| (Key::Saving, m, false)),
        );
        rates.order_by_key(|&(key, ..)| key);
    }
    (found.listed(), found.unmeasured())
}

fn spell(exits: Exits, age: u32, quarters: u32, years: usize) -> Option<Spell> {
    let each: Vec<_> = (1..=quarters).map(|quarter| contract_year(age + quarter, years)).collect();
    let quarters = each.chunk_by(usize::eq).map(|run| (run[0], run.len() as f64)).collect();
    (exits.stayed + exits.left > 0.0).then_some(Spell { exits, quarters })
}

impl Found<'_> {
    /// Measures one behaviour in every group, as it was: by the quarter and with the factors of
    /// that time. Keeps it as the scenario's key means it, shared out where a group is thin.
    fn add(&mut self, measure: impl Fn(usize, &Self) -> Vec<(Key, Option<Measured>)>) {
        let (course, mut new) = (self.course, Vec::new());
        for group in 0..self.rates.len() {
            for (key, measured) in measure(group, self) {
                let factor = course.factor(group, key.factor());
                let as_key = |seen: f64| match key.is_chance() {
                    true => Chance(seen).scaled(4.0 / factor).0,
                    false => (seen / factor).min(1.0),
                };
                new.extend(
                    measured.filter(|_| factor > 0.0).map(|seen| (group, key, seen.map(as_key))),
                );
            }
        }
        let given = |group: usize, key: Key| key.given(&course.scenario.groups[group]);
        let mut classes: Vec<_> =
            new.iter_mut().map(|(group, key, own)| (own, given(*group, *key))).collect();
        let shared = sharing::share_out(&mut classes);
        for ((group, key, measured), shared) in new.into_iter().zip(shared) {
            self.rates[group].push((key, measured, shared));
        }
    }

    fn get(&self, group: usize, wanted: Key) -> Option<&Measured> {
        self.rates[group].iter().find(|(key, ..)| *key == wanted).map(|(_, measured, _)| measured)
    }

    /// Measures with what is known, and again with each such behaviour at its limits. What is not
    /// measured is as the scenario has it.
    fn with_doubts(
        &self,
        group: usize,
        has_queue: bool,
        defers: bool,
        measure: impl Fn(&Known) -> Option<Measured>,
    ) -> Option<Measured> {
        let members = &self.course.scenario.groups[group];
        let known = |moved: Option<(Factor, bool)>| {
            let seen = |key: Key| {
                let value = self.get(group, key).map_or(key.given(members), |own| match moved {
                    Some((factor, up)) if factor == key.factor() => {
                        if up {
                            own.high
                        } else {
                            own.low
                        }
                    }
                    _ => own.value,
                });
                let factor = self.course.factor(group, key.factor());
                if key.is_chance() {
                    Chance(value).scaled(factor / 4.0).0
                } else {
                    (value * factor).min(1.0)
                }
            };
            Known {
                quarters: self.course.quarters,
                cancel: (0..members.cancel_rate.len())
                    .map(|year| seen(Key::Cancel(year)))
                    .collect(),
                prepay: seen(Key::Prepay),
                call: seen(Key::Call),
                defer: if defers { seen(Key::Defer) } else { 0.0 },
                delay: 0,
            }
        };
        let factors = [Factor::Cancel, Factor::Prepay, Factor::Call, Factor::Defer];
        let limits =
            factors.map(|factor| [false, true].map(|up| measure(&known(Some((factor, up))))));
        let timing =
            has_queue.then(|| [-1, 1].map(|delay| measure(&Known { delay, ..known(None) })));
        Some(measure(&known(None))?.widened(limits.into_iter().chain(timing)))
    }

    fn listed(&self) -> Vec<Rate> {
        let groups = self.course.scenario.groups.iter().zip(&self.rates).enumerate();
        let of_group = |(index, (group, rates)): (usize, (&Group, &Vec<Entry>))| {
            let rate =
                |&(key, Measured { value, low, high, exposure, events }, shared): &Entry| Rate {
                    group: group.name.clone(),
                    key: key.name(group),
                    value,
                    low,
                    high,
                    scenario: key.given(group),
                    exposure,
                    events: (key != Key::Saving).then_some(events),
                    shared,
                    of: (index, key),
                };
            rates.iter().map(rate).collect::<Vec<_>>()
        };
        groups.flat_map(of_group).collect()
    }

    fn unmeasured(&self) -> Vec<(usize, Key)> {
        let keys = |(index, group): (usize, &Group)| {
            let cancel = (0..group.cancel_rate.len()).map(Key::Cancel);
            let keys = [Key::Saving].into_iter().chain(cancel).chain([
                Key::Defer,
                Key::Call,
                Key::Waiver,
                Key::Prepay,
            ]);
            let unmeasured =
                keys.filter(|&key| key.given(group) > 0.0 && self.get(index, key).is_none());
            unmeasured.map(|key| (index, key)).collect::<Vec<_>>()
        };
        self.course.scenario.groups.iter().enumerate().flat_map(keys).collect()
    }
}
