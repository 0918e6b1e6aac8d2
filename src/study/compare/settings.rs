//! The assumptions of the compared sides, and those in which they differ.

use toml_edit::{DocumentMut, Item, Value};

use crate::Scenario;
use crate::scenario::quantity::Quantity;

/// Keys that say nothing about the collective, as do those of `[fit]`.
const NO_ASSUMPTION: [&str; 2] = ["format", "title"];

/// One value of a scenario.
#[derive(Clone, Debug, Default)]
pub(super) struct Setting {
    key: String,
    written: String,
    /// What it was taken to mean; unknown where only the text could be read.
    read: Option<String>,
    /// The checksum of the file that it names.
    content: Option<u128>,
}

/// A key whose value is not the same on all sides.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Difference {
    pub key: String,
    /// As each side writes it; `None` where a side lacks the key.
    pub values: Vec<Option<String>>,
}

pub(super) fn of_scenario(scenario: &Scenario) -> Vec<Setting> {
    let files = scenario.portable().1;
    let setting = |assumption: &crate::scenario::Assumption| {
        let named = files.iter().find(|file| stem(&file.name) == stem(&assumption.written));
        Setting {
            key: assumption.key.clone(),
            written: assumption.written.clone(),
            read: Some(assumption.read.clone()),
            content: named.and_then(|file| file.checksum().ok()),
        }
    };
    scenario.assumptions().iter().map(setting).collect()
}

/// Of a result's `scenario.toml` that cannot be loaded, as without its inputs. It has every default.
pub(super) fn of_text(text: &str) -> Option<Vec<Setting>> {
    let mut settings = Vec::new();
    flatten(text.parse::<DocumentMut>().ok()?.as_item(), "", &mut settings);
    Some(settings)
}

fn flatten(item: &Item, key: &str, settings: &mut Vec<Setting>) {
    let mut descend = |name: &str, item: &Item| {
        let name = toml_edit::Key::new(name).to_string();
        flatten(item, &if key.is_empty() { name } else { format!("{key}.{name}") }, settings);
    };
    if let Some(table) = item.as_table_like() {
        table.iter().for_each(|(name, item)| descend(name, item));
    } else if item.is_array() || item.is_array_of_tables() {
        let entries = (0..).map_while(|index: usize| item.get(index));
        (1..).zip(entries).for_each(|(number, item): (u32, _)| descend(&number.to_string(), item));
    } else if let Some(value) = item.as_value() {
        let written = match value {
            Value::String(text) => text.value().clone(),
            other => other.clone().decorated("", "").to_string(),
        };
        settings.push(Setting { key: key.into(), written, ..Setting::default() });
    }
}

/// A file's name without its folder, which changes when it is copied into a result.
fn stem(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

impl Setting {
    /// `8 years` is `32 quarters`, and a file is its content.
    fn equals(&self, other: &Self) -> bool {
        let names_a_file = |it: &Self| it.content.is_some() || it.written.starts_with("inputs/");
        match (self.content, other.content, [self, other].map(|it| Quantity::parse(&it.written))) {
            (Some(own), Some(theirs), _) => own == theirs,
            _ if names_a_file(self) || names_a_file(other) => {
                stem(&self.written) == stem(&other.written)
            }
            // What was read is rounded for show, so it decides only between different units.
            (.., [Ok(own), Ok(theirs)]) if own.unit == theirs.unit => own.number == theirs.number,
            _ => self.written == other.written || self.read.is_some() && self.read == other.read,
        }
    }

    /// Files of one name are told apart by the start of their checksums.
    fn shown(&self) -> String {
        match self.content {
            Some(content) => format!("{} #{:06x}", stem(&self.written), content >> 104),
            None => self.written.clone(),
        }
    }
}

/// In the order in which the keys first occur.
pub(super) fn differences(sides: &[&[Setting]]) -> Vec<Difference> {
    let by_key: Vec<std::collections::HashMap<&str, &Setting>> =
        sides.iter().map(|side| side.iter().map(|it| (&*it.key, it)).collect()).collect();
    let mut seen = std::collections::HashSet::from(NO_ASSUMPTION);
    let firsts = sides
        .iter()
        .copied()
        .flatten()
        .filter(|setting| !setting.key.starts_with("fit.") && seen.insert(&setting.key));
    let difference = |first: &Setting| {
        let found = || by_key.iter().map(|side| side.get(&*first.key));
        let is_shared = found().all(|setting| setting.is_some_and(|setting| setting.equals(first)));
        let values = found().map(|setting| Some(setting?.shown())).collect();
        (!is_shared).then(|| Difference { key: first.key.clone(), values })
    };
    firsts.filter_map(difference).collect()
}
