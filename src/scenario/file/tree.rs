//! The values of a scenario, each with its spelling and where it came from.

/// Where a value was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Line(usize),
    Override,
    /// Filled in, or a table that only its keys imply.
    Default,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Text(String),
    /// A TOML number and its spelling.
    Number(f64, String),
    /// A TOML date or truth value, by its spelling.
    Word(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

impl Value {
    /// How anything but a list or a table is spelled, without quotes.
    pub fn spelling(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Number(_, text) | Self::Word(text) => Some(text),
            Self::List(_) | Self::Table(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub value: Value,
    pub origin: Origin,
}

impl Node {
    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    fn position(&self, key: &str) -> Option<usize> {
        match &self.value {
            Value::Table(entries) => entries.iter().position(|(name, _)| name == key),
            Value::List(items) => {
                key.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < items.len())
            }
            _ => None,
        }
    }

    /// A table's entry, or a list's counted from 1.
    pub fn child(&self, key: &str) -> Option<&Self> {
        match (self.position(key)?, &self.value) {
            (index, Value::Table(entries)) => Some(&entries[index].1),
            (index, Value::List(items)) => Some(&items[index]),
            _ => None,
        }
    }

    pub fn child_mut(&mut self, key: &str) -> Option<&mut Self> {
        match (self.position(key)?, &mut self.value) {
            (index, Value::Table(entries)) => Some(&mut entries[index].1),
            (index, Value::List(items)) => Some(&mut items[index]),
            _ => None,
        }
    }

    pub fn remove(&mut self, key: &str) -> Option<Self> {
        match (self.position(key)?, &mut self.value) {
            (index, Value::Table(entries)) => Some(entries.remove(index).1),
            (index, Value::List(items)) => Some(items.remove(index)),
            _ => None,
        }
    }

    pub fn get(&self, key: &[impl AsRef<str>]) -> Option<&Self> {
        key.iter().try_fold(self, |node, part| node.child(part.as_ref()))
    }

    pub fn get_mut(&mut self, key: &[impl AsRef<str>]) -> Option<&mut Self> {
        key.iter().try_fold(self, |node, part| node.child_mut(part.as_ref()))
    }

    /// Where a key was given or, failing that, the nearest table around it.
    pub fn origin_of(&self, key: &[String]) -> Origin {
        let given = |length| self.get(&key[..length]).filter(|node| node.origin != Origin::Default);
        (1..=key.len()).rev().find_map(given).map_or(Origin::Default, |node| node.origin)
    }
}
