//! The columns that are wanted from a table, and the headers that they go by.

use super::format::Payments;
use super::words::squash;
use super::{date, number};
use crate::sorting::Sorting;

/// Among a field's names, sets apart those that exports often use for it. They count in their
/// order and only if no name before this mark does, and never get a file refused.
pub(crate) const USUAL: &str = "";
/// Among a field's units, lets its header name a period, as `Sparrate mtl.` does.
pub(crate) const ANY_PERIOD: &str = "any period";

/// In a header beside a column's name, these mean that its numbers are on another scale.
const OTHER_UNITS: [&str; 18] = [
    "teur",
    "keur",
    "tsd",
    "tausend",
    "thousand",
    "000",
    "mio",
    "million",
    "mrd",
    "cent",
    "permille",
    "monat",
    "month",
    "mtl",
    "jahr",
    "year",
    "jaehrlich",
    "annual",
];

/// The columns wanted from a table. Fields are known by their index.
pub(crate) struct Layout {
    pub fields: &'static [Field],
    /// Of each of these sets of fields, the table needs at least one.
    pub required: &'static [&'static [usize]],
    /// Whether a table of just two columns may do without known headers. Its columns then stand,
    /// left to right, for the last field of each required set that is missing.
    pub may_be_bare: bool,
    /// How the scenario names such a file, up to where a setting would follow.
    pub key: &'static str,
}

pub(crate) struct Field {
    /// The English and the German header, then others that count only if those two are absent.
    /// [`USUAL`] may stand among them.
    pub names: &'static [&'static str],
    /// What may follow the name or stand below it, as [`squash`] spells it.
    pub units: &'static [&'static str],
    pub content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Text,
    Number,
    Date,
    /// A date that only adds detail, so that one which can be read in two ways stops nothing.
    SideDate,
}

impl Content {
    /// Whether a cell looks like one of its kind.
    pub(super) fn fits(self, text: &str) -> bool {
        match self {
            Self::Text => text.contains(char::is_alphabetic),
            Self::Number => number::is_figure(text),
            Self::Date | Self::SideDate => {
                [true, false].iter().any(|&day_first| date::parse(text, day_first).is_some())
                    || date::month(text).is_some()
                    || number::is_figure(text)
            }
        }
    }
}

/// How well a header fits a field; the best comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Main,
    Lesser,
    /// One of those two with a period, by the name's place.
    WithPeriod(usize),
    Usual(usize),
}

impl Field {
    pub fn name(&self) -> &'static str {
        self.names.iter().find(|&&name| name != USUAL).unwrap_or(&USUAL)
    }

    pub(super) fn is_money(&self) -> bool {
        self.units.contains(&"eur")
    }

    /// The names that are not merely [`USUAL`], squashed.
    fn own_names(&self) -> impl Iterator<Item = String> {
        self.names.iter().take_while(|&&name| name != USUAL).map(|name| squash(name))
    }

    /// Whether this is nothing but the field's own units, such as `ineurjequartal`.
    pub(super) fn is_unit(&self, text: &str) -> bool {
        let after = |word: &&str| text.strip_prefix(word).is_some_and(|rest| self.is_unit(rest));
        text.is_empty()
            || text.len() < 40 && self.units.iter().chain(&["in", "per", "pro", "je"]).any(after)
    }

    /// The period in squashed text that has nothing but units beside it, such as `eurmtl`.
    pub(super) fn period_in(&self, text: &str) -> Option<Payments> {
        if !self.units.contains(&ANY_PERIOD) {
            return None;
        }
        let stands_alone = |word: &str| {
            text.match_indices(word).any(|(at, _)| {
                let (before, after) = (&text[..at], &text[at + word.len()..]);
                // `monatlich` has endings, and `im` may stand before `Monat`.
                self.is_unit(before.strip_suffix("im").unwrap_or(before))
                    && ["", "e", "er", "es", "s"]
                        .iter()
                        .any(|end| after.strip_prefix(end).is_some_and(|rest| self.is_unit(rest)))
            })
        };
        Payments::words().find(|(word, _)| stands_alone(word)).map(|(_, period)| period)
    }

    /// The period that a squashed header names beside one of the field's names, or in any words.
    pub(super) fn period_of(&self, key: &str) -> Option<Payments> {
        let mut names = self.names.iter().filter(|&&name| name != USUAL);
        names.find_map(|name| self.period_in(&key.replacen(&squash(name), "", 1)))
    }

    /// The columns that it could be, the best first, among these squashed headers.
    pub(super) fn candidates(&self, keys: &[String]) -> Vec<(Fit, usize)> {
        let own = self.own_names().count();
        let mut found = Vec::new();
        for (place, name) in self.names.iter().enumerate().filter(|(_, name)| **name != USUAL) {
            let name = squash(name);
            for (column, key) in keys.iter().enumerate().filter(|(_, key)| key.contains(&name)) {
                let is_plain = key.strip_prefix(&name).is_some_and(|rest| self.is_unit(rest));
                let fit = match place {
                    _ if !is_plain && self.period_in(&key.replacen(&name, "", 1)).is_none() => {
                        continue;
                    }
                    _ if place >= own => Fit::Usual(place),
                    _ if !is_plain => Fit::WithPeriod(place),
                    0 | 1 => Fit::Main,
                    _ => Fit::Lesser,
                };
                if found.iter().all(|&(_, known)| known != column) {
                    found.push((fit, column));
                }
            }
        }
        found.order();
        found
    }

    /// What a squashed header has beside one of these names: after it, or for an amount around it.
    fn beside(&self, key: &str, names: impl Iterator<Item = String>) -> Vec<String> {
        let rest = |name: String| match key.strip_prefix(&name) {
            Some(rest) => Some(rest.to_owned()),
            None => (self.is_money() && name.len() > 5 && key.contains(&name))
                .then(|| key.replace(&name, " ")),
        };
        names.filter_map(rest).collect()
    }

    /// Whether a header that is not the field's comes near one that is.
    pub(super) fn resembles(&self, title: &str) -> bool {
        let key = squash(title);
        let is_misspelt = |name: String| {
            name.len().abs_diff(key.len()) <= 1
                && name.len() > 3
                && strsim::osa_distance(&name, &key) <= 1
        };
        let usual = self.names.iter().filter(|name| self.is_money() && name.len() > 7);
        !self.beside(&key, self.own_names().chain(usual.map(|name| squash(name)))).is_empty()
            || self.own_names().any(is_misspelt)
    }

    /// Whether the header gives the field's own name with another scale, such as `TEUR`.
    pub(super) fn is_scaled_in(&self, title: &str) -> bool {
        self.content == Content::Number
            && self
                .beside(&squash(title), self.own_names())
                .iter()
                .any(|rest| names_other_unit(rest))
    }
}

pub(super) fn names_other_unit(text: &str) -> bool {
    OTHER_UNITS.iter().any(|unit| text.contains(unit))
}
