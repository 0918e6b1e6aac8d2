//! Keys that hold more than one value: lists, named tables and distributions.

use super::reader::{Fields, Read};
use super::values::{Choice, Options};
use super::write::quoted;
use super::{Node, Origin, Reader, Value, nearest};
use crate::scenario::Distribution;

/// The most entries of a list, and the most tariffs, groups or stress cases.
pub(super) const MAX_ENTRIES: usize = 1000;
const MAX_NAME: usize = 200;

impl<T: Read> Read for Option<T> {
    fn expected() -> String {
        T::expected()
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        Some(reader.read(node))
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

fn is_within_limit(entries: usize, reader: &mut Reader) -> bool {
    if entries > MAX_ENTRIES {
        reader.refuse(&[], format!("{entries} entries are too many"), "give at most 1,000");
    }
    entries <= MAX_ENTRIES
}

/// A list, where a single entry may stand for itself.
#[derive(Debug, Default)]
pub(crate) struct OneOrMany<T>(pub Vec<T>);

impl<T: Read> Read for OneOrMany<T> {
    fn expected() -> String {
        T::expected()
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        if node.is_table() {
            node.value = Value::List(vec![node.clone()]);
        }
        let Value::List(items) = &mut node.value else { return Self(vec![reader.read(node)]) };
        if !is_within_limit(items.len(), reader) {
            return Self::default();
        }
        let read = |(item, number): (&mut Node, usize)| {
            reader.within(&[&number.to_string()], |reader| reader.read(item))
        };
        Self(items.iter_mut().zip(1..).map(read).collect())
    }
}

/// Tables under names of the user's choice, in the order of the file.
#[derive(Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline, bound = "T: schemars::JsonSchema"))]
#[cfg_attr(test, schemars(extend("maxProperties" = MAX_ENTRIES, "propertyNames" = { "maxLength": MAX_NAME, "pattern": super::schema::NAME })))]
pub(crate) struct Named<T>(
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, T>"))] pub Vec<(String, T)>,
);

impl<T> Named<T> {
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.0.iter().map(|(name, _)| name.as_str())
    }
}

impl<T: Read> Read for Named<T> {
    fn expected() -> String {
        T::expected()
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        let Value::Table(entries) = &mut node.value else {
            return reader.refuse_value(node, "has no name");
        };
        if !is_within_limit(entries.len(), reader) {
            return Self::default();
        }
        let in_file = entries.iter().filter(|(_, node)| node.origin != Origin::Override);
        let in_file: Vec<String> = in_file.map(|(name, _)| name.clone()).collect();
        let read = |(name, node): &mut (String, Node)| {
            reader.within(&[name], |reader| {
                check_name(name, reader);
                if node.origin == Origin::Override {
                    check_for_slip::<T>(name, node, &in_file, reader);
                }
                (name.clone(), reader.read(node))
            })
        };
        Self(entries.iter_mut().map(read).collect())
    }
}

fn check_name(name: &str, reader: &mut Reader) {
    if name.trim().is_empty() || name.chars().count() > MAX_NAME || name.contains(char::is_control)
    {
        let help = format!("write 1 to {MAX_NAME} characters, on one line");
        reader.refuse(&[], format!("{} cannot be a name", quoted(name)), help);
    }
}

/// An override that makes an incomplete new table was probably meant for one that exists.
fn check_for_slip<T: Read>(name: &str, node: &Node, in_file: &[String], reader: &mut Reader) {
    let mut trial = Reader::default();
    trial.read::<T>(&mut node.clone());
    if !trial.is_sound(&[])
        && !reader.has_given_up()
        && let Some(meant) = nearest(name, in_file.iter().map(String::as_str))
    {
        let message =
            format!("the scenario has no {}, and a new one needs more keys", quoted(name));
        reader.refuse(&[], message, format!("did you mean {}?", quoted(meant)));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Lognormal,
    Uniform,
}

impl Options for Family {
    const OPTIONS: &[(&str, Self)] = &[("lognormal", Self::Lognormal), ("uniform", Self::Uniform)];
}

/// A `T`, or a distribution of them from which each contract draws once.
#[derive(Debug)]
pub(crate) struct Spread<T>(pub Distribution, std::marker::PhantomData<T>);

impl<T> Default for Spread<T> {
    fn default() -> Self {
        Self(Distribution::Fixed(0.0), std::marker::PhantomData)
    }
}

impl<T: Read + Into<f64>> Read for Spread<T> {
    fn expected() -> String {
        format!("{}, or a distribution", T::expected())
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        let named = node.child("distribution").and_then(|name| name.value.spelling());
        let is_uniform = match named.map(|name| name.trim().to_lowercase()).as_deref() {
            Some("uniform") => true,
            Some("lognormal") => false,
            _ => node.child("min").or(node.child("max")).is_some(),
        };
        let Value::Table(entries) = &mut node.value else {
            return Self(Distribution::Fixed(reader.read::<T>(node).into()), Default::default());
        };
        let [first, second] = if is_uniform { ["min", "max"] } else { ["mean", "sd"] };
        let mut fields = Fields::new(entries, &["distribution", first, second], reader);
        let family: Choice<Family> = fields.take("distribution", None);
        let [first, second] = [first, second].map(|key| fields.take::<T>(key, None).into());
        let distribution = match family.0 {
            _ if !reader.is_sound(&[]) => Distribution::Fixed(first),
            Family::Uniform => uniform(first, second, reader),
            Family::Lognormal => lognormal(first, second, reader),
        };
        Self(distribution, Default::default())
    }
}

fn uniform(min: f64, max: f64, reader: &mut Reader) -> Distribution {
    if min > max {
        reader.refuse(&["max"], "`max` is below `min`", "swap the two, and check their units");
    }
    if min < max { Distribution::Uniform { min, max } } else { Distribution::Fixed(min) }
}

fn lognormal(mean: f64, sd: f64, reader: &mut Reader) -> Distribution {
    if sd > 10.0 * mean {
        let help =
            "write the mean and standard deviation of the value itself, not of its logarithm";
        reader.refuse(&["sd"], "`sd` is more than 10 times `mean`", help);
    }
    // A spread below the rounding of the mean is none.
    match sd > f64::EPSILON * mean {
        true => Distribution::Lognormal { mean, sd },
        false => Distribution::Fixed(mean),
    }
}

/// A table, or the single value that is short for it.
#[derive(Debug)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(untagged, inline))]
pub(crate) enum Either<Short, Long> {
    Short(Short),
    Long(Long),
}

impl<Short: Default, Long> Default for Either<Short, Long> {
    fn default() -> Self {
        Self::Short(Short::default())
    }
}

impl<Short: Read, Long: Read> Read for Either<Short, Long> {
    fn expected() -> String {
        format!("{}, or {}", Short::expected(), Long::expected())
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        if node.is_table() { Self::Long(reader.read(node)) } else { Self::Short(reader.read(node)) }
    }
}
