//! Walks the tree of values, and collects every problem instead of stopping at the first.

use std::collections::HashSet;

use super::unquoted::unquoted;
use super::write::{dotted, quoted, shown};
use super::{Node, Origin, Value};
use crate::error::Problem;
use crate::sorting::Sorting;

/// Problems and warnings beyond this many are only counted.
const MAX_LISTED: usize = 50;

/// One value of a scenario, and what it was taken to mean.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Assumption {
    pub key: String,
    pub written: String,
    pub read: String,
    /// The scenario does not give it.
    pub default: bool,
}

/// Whatever can stand under a key.
pub(crate) trait Read: Default {
    /// What to write, for a message.
    fn expected() -> String;

    /// Spells the defaults out in `node`. After a problem, the result is only a placeholder.
    fn read(node: &mut Node, reader: &mut Reader) -> Self;

    /// What a key that is left out means, unless it is required.
    fn absent() -> Option<Self> {
        None
    }
}

/// Says where a key belongs that was found in another table.
type HomeOf = fn(&str) -> Option<&'static str>;

#[derive(Debug, Default)]
pub(crate) struct Reader {
    home_of: Option<HomeOf>,
    /// The key being read.
    key: Vec<String>,
    problems: Vec<(Vec<String>, Problem)>,
    unlisted: usize,
    /// The keys that have a problem, and the tables around them.
    unsound: HashSet<Vec<String>>,
    /// The keys whose whole content is a placeholder.
    refused: HashSet<Vec<String>>,
    warnings: Vec<(Vec<String>, String)>,
    assumptions: Vec<Assumption>,
}

/// What a [`Reader`] found, with the places named.
pub(crate) struct Findings {
    pub problems: Vec<Problem>,
    pub warnings: Vec<String>,
    pub assumptions: Vec<Assumption>,
}

impl Reader {
    pub fn new(home_of: HomeOf) -> Self {
        Self { home_of: Some(home_of), ..Self::default() }
    }
    pub fn read<T: Read>(&mut self, node: &mut Node) -> T {
        T::read(node, self)
    }

    /// Does something one or more keys further down.
    pub fn within<T>(&mut self, key: &[&str], work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.key.len();
        self.key = self.full(key);
        let result = work(self);
        self.key.truncate(depth);
        result
    }

    fn full(&self, key: &[&str]) -> Vec<String> {
        self.key.iter().cloned().chain(key.iter().map(|&part| part.to_owned())).collect()
    }

    /// Whether this key, with all that it holds, was read without a problem.
    pub fn is_sound(&self, key: &[&str]) -> bool {
        let key = self.full(key);
        !(self.has_given_up() || self.unsound.contains(&key) || self.is_refused(&key))
    }

    /// [`Self::is_sound`] for a key at the top of the file, from wherever the reader is.
    pub fn is_sound_at_top(&self, key: &str) -> bool {
        !self.unsound.contains(&[key.to_owned()][..])
    }

    fn is_refused(&self, key: &[String]) -> bool {
        (1..=key.len()).any(|length| self.refused.contains(&key[..length]))
    }

    /// Reports a problem, unless it only follows from one that this key already has.
    pub fn refuse(&mut self, key: &[&str], message: impl Into<String>, help: impl Into<String>) {
        if self.is_full() {
            self.unlisted += 1;
            return;
        }
        let key = self.full(key);
        if !self.is_refused(&key) {
            self.problems.push((key.clone(), Problem::new(message).help(help)));
            self.discard(key);
        }
    }

    fn is_full(&self) -> bool {
        self.problems.len() >= MAX_LISTED
    }

    fn discard(&mut self, key: Vec<String>) {
        self.unsound.extend((0..=key.len()).map(|length| key[..length].to_vec()));
        self.refused.insert(key);
    }

    /// Whether so much is wrong that problems are only counted. No key is then known to be sound.
    pub fn has_given_up(&self) -> bool {
        self.unlisted > 0
    }

    /// Reports that the value being read is not what [`Read::expected`] describes.
    pub(super) fn refuse_value<T: Read>(&mut self, node: &Node, fault: &str) -> T {
        self.refuse_for(node, fault.into(), T::expected);
        T::default()
    }

    #[inline(never)]
    fn refuse_for(&mut self, node: &Node, fault: Fault, expected: fn() -> String) {
        let help = fault.help.unwrap_or_else(|| format!("write {}", expected()));
        self.refuse(&[], format!("{} {}", shown(&node.value), fault.text), help);
    }

    pub fn warn(&mut self, key: &[&str], message: impl Into<String>) {
        if self.warnings.len() < MAX_LISTED {
            self.warnings.push((self.full(key), message.into()));
        }
    }

    pub(super) fn note(&mut self, node: &Node, read: String) {
        let written = node.value.spelling().unwrap_or_default().replace(char::is_control, " ");
        let default = node.origin == Origin::Default;
        self.assumptions.push(Assumption { key: dotted(&self.key), written, read, default });
    }

    /// `label` names the file that `root` was read from.
    pub fn finish(mut self, root: &Node, label: &str) -> Findings {
        let place = |key: &[String]| match root.origin_of(key) {
            Origin::Line(line) => format!("{label}:{line}: {}", dotted(key)),
            Origin::Override => format!("--set {}", dotted(key)),
            Origin::Default if key.is_empty() => label.to_owned(),
            Origin::Default => format!("{label}: {}", dotted(key)),
        };
        self.problems.order_by_key(|(key, _)| root.origin_of(key));
        let placed = |(key, problem): (Vec<String>, Problem)| problem.at(place(&key));
        let mut problems: Vec<_> = self.problems.into_iter().map(placed).collect();
        if self.unlisted > 0 {
            problems.push(Problem::new(format!("and about {} more", self.unlisted)));
        }
        let warning = |(key, text): &(Vec<String>, String)| format!("{}: {text}", place(key));
        let warnings = self.warnings.iter().map(warning).collect();
        Findings { problems, warnings, assumptions: self.assumptions }
    }
}

/// The name that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(60).flat_map(char::to_lowercase).collect();
    let likeness = |name: &str| {
        let name: String = name.chars().take(60).flat_map(char::to_lowercase).collect();
        let overlap =
            word.len().min(name.len()) > 3 && (name.contains(&word) || word.contains(&name));
        let edits = strsim::normalized_damerau_levenshtein(&word, &name);
        if overlap { edits.max(0.6 + 0.1 * edits) } else { edits }
    };
    let scored = names.into_iter().map(|name| (likeness(name), name));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(likeness, _)| *likeness >= 0.55).map(|(_, name)| name)
}

/// A table with a fixed set of keys, while it is read. It puts them in their declared order.
pub(super) struct Fields<'a> {
    given: Vec<(String, Node)>,
    resolved: &'a mut Vec<(String, Node)>,
    reader: &'a mut Reader,
}

impl<'a> Fields<'a> {
    pub fn new(
        entries: &'a mut Vec<(String, Node)>,
        keys: &[&str],
        reader: &'a mut Reader,
    ) -> Self {
        let (given, unknown): (Vec<_>, Vec<_>) =
            entries.drain(..).partition(|(name, _)| keys.contains(&name.as_str()));
        for (name, _) in &unknown {
            let meant = nearest(name, keys.iter().copied().filter(|_| !reader.is_full()));
            let help = match (meant, reader.home_of.and_then(|home_of| home_of(name))) {
                (Some(key), Some(home)) => format!("did you mean `{key}`? `{name}` belongs {home}"),
                (Some(key), None) => format!("did you mean `{key}`?"),
                (None, Some(home)) => format!("this key belongs {home}"),
                (None, None) => format!("the keys here are {}", keys.join(", ")),
            };
            reader.refuse(&[name], format!("unknown key {}", quoted(name)), help);
            // The key that was meant need not be reported as missing too.
            if let Some(key) = meant.filter(|key| given.iter().all(|(name, _)| name != key)) {
                reader.discard(reader.full(&[key]));
            }
        }
        *entries = unknown;
        Self { given, resolved: entries, reader }
    }

    /// Reads one key. The `default` is written as in TOML.
    pub fn take<T: Read>(&mut self, key: &str, default: Option<&str>) -> T {
        let mut value = None;
        self.visit(key, default, &mut |node, reader| value = Some(reader.read(node)));
        value.or_else(T::absent).unwrap_or_else(|| {
            self.miss(key, T::expected);
            T::default()
        })
    }

    /// Shows the value of a key, if it is given or has a default.
    #[inline(never)]
    fn visit(
        &mut self,
        key: &str,
        default: Option<&str>,
        read: &mut dyn FnMut(&mut Node, &mut Reader),
    ) {
        let given = self.given.iter().position(|(name, _)| name == key);
        let given = given.map(|index| self.given.swap_remove(index).1);
        if let Some(mut node) = given.or_else(|| Some(unquoted(default?, Origin::Default))) {
            self.reader.within(&[key], |reader| read(&mut node, reader));
            self.resolved.push((key.to_owned(), node));
        }
    }

    #[inline(never)]
    fn miss(&mut self, key: &str, expected: fn() -> String) {
        self.reader.refuse(&[key], "this key is missing", format!("add {}", expected()));
    }
}

/// Declares a table of the scenario file: its keys, their types, their documentation and their
/// defaults. Reading, the resolved scenario and the JSON Schema all follow from this.
macro_rules! table {
    (
        $(#[doc = $about:literal])*
        $name:ident, $expected:literal {
            $($(#[doc = $doc:literal])* $key:ident: $kind:ty $(= $default:tt)?,)*
        }
    ) => {
        $(#[doc = $about])*
        #[derive(Debug, Default)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[cfg_attr(test, schemars(deny_unknown_fields))]
        pub(crate) struct $name {
            $(
                $(#[doc = $doc])*
                $(#[cfg_attr(test, schemars(default, extend("default" = $default)))])?
                pub $key: $kind,
            )*
        }

        impl $name {
            pub const KEYS: &[&str] = &[$(stringify!($key)),*];
        }

        impl Read for $name {
            fn expected() -> String {
                $expected.into()
            }

            fn read(node: &mut Node, reader: &mut Reader) -> Self {
                let Value::Table(entries) = &mut node.value else {
                    return reader.refuse_value(node, "is not a table");
                };
                let mut fields = Fields::new(entries, Self::KEYS, reader);
                Self { $($key: fields.take(stringify!($key), None$(.or(Some(stringify!($default))))?),)* }
            }
        }
    };
}
pub(super) use table;

/// A value that is neither a list nor a table.
pub(crate) trait Scalar: Default {
    /// What to write, for a message.
    fn expected() -> String;

    fn parse(value: &Value) -> Result<Self, Fault>;

    /// What it means to the model.
    fn meaning(&self) -> String;
}

/// What is wrong with a value. It completes "`VALUE` …".
#[derive(Debug)]
pub(crate) struct Fault {
    pub text: String,
    /// More to the point than [`Scalar::expected`].
    pub help: Option<String>,
}

impl Fault {
    pub fn new(text: impl Into<String>, help: impl Into<String>) -> Self {
        Self { text: text.into(), help: Some(help.into()) }
    }
}

impl<T: Into<String>> From<T> for Fault {
    fn from(text: T) -> Self {
        Self { text: text.into(), help: None }
    }
}

impl<T: Scalar> Read for T {
    fn expected() -> String {
        <T as Scalar>::expected()
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        match T::parse(&node.value) {
            Ok(value) => {
                reader.note(node, value.meaning());
                value
            }
            Err(fault) => {
                reader.refuse_for(node, fault, <T as Scalar>::expected);
                T::default()
            }
        }
    }
}
