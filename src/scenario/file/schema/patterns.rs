//! Regular expressions for what [`Quantity::parse`](crate::scenario::quantity::Quantity::parse) reads.
//!
//! They keep to what JavaScript, Python and Rust have in common, so there are no flags and no
//! look-arounds: editors in all three check scenarios.

use crate::scenario::quantity::{ADVERBS, EUROS, PER, PERIODS, Period, SCALES, Scale};

/// Spaces and dots count for nothing anywhere in a unit.
pub(super) const FILLER: &str = r"[\s.]*";

const EXPONENT: &str = "[eE][-+]?[0-9]+";
const PLAIN: &str = "([0-9]+([.,][0-9]+)?|[.,][0-9]+)";
const GROUPED: &str = concat!(
    r"[1-9][0-9]{0,2}(([.,_'’\s][0-9]{3})+",
    r"|([,_'’\s][0-9]{3})+\.[0-9]+|([._'’\s][0-9]{3})+,[0-9]+)"
);
const NOUGHT: &str = "(0+([.,]0+)?|[.,]0+)";

/// A whole text whose number is zero.
pub(super) const ZERO: &str = r"^\s*([-+−]\s*)?(0+([.,]0+)?|[.,]0+)[^0-9]*$";
/// A whole text whose number is written like `30.000`.
pub(super) const AMBIGUOUS: &str = r"^\s*([-+−]\s*)?[1-9][0-9]{0,2}[.,][0-9]{3}[^0-9]*$";

/// A whole text that is a plain number, but no whole one.
pub(super) const FRACTION: &str = r"^\s*\+?[0-9]*[.,]0*[1-9][0-9]*\s*$";

const YEAR: &str = r"\+?0*(1[89][0-9]{2}|[2-9][0-9]{3})";

/// `2027Q3`, `2027-Q3`, `Q3/2027` or `2027`.
pub(super) fn dated() -> String {
    let (gap, quarter) = (r"[-/\s]", r"\+?0*[1-4]");
    format!(r"({gap}*{YEAR}{gap}*[Qq]{gap}*{quarter}|[Qq]{quarter}{gap}+{YEAR}){gap}*|{YEAR}\s*")
}

/// How far the numbers of one sign go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reach {
    /// `u64::MAX` for no limit.
    pub whole: u64,
    /// Whether a fraction may follow that.
    pub and_more: bool,
}

impl Reach {
    pub const ZERO: Self = Self { whole: 0, and_more: false };
    pub const ANY: Self = Self { whole: u64::MAX, and_more: true };

    /// The size of a number in groups or with an exponent is not looked at.
    fn pattern(self) -> String {
        let Self { whole, and_more } = self;
        if self == Self::ZERO {
            return format!("{NOUGHT}({EXPONENT})?");
        } else if whole > 99_999 {
            return format!("({PLAIN}|{GROUPED})({EXPONENT})?");
        }
        let below = up_to(whole - u64::from(!and_more));
        let mut forms = vec![format!("0*{below}([.,][0-9]+)?"), "[.,][0-9]+".into()];
        forms.extend((!and_more).then(|| format!("0*{whole}([.,]0+)?")));
        forms.extend((whole >= 1000).then(|| GROUPED.into()));
        forms.push(format!("({PLAIN}|{GROUPED}){EXPONENT}"));
        any_of(forms)
    }
}

/// A number that goes so far below and above zero.
pub(super) fn number([below, above]: [Reach; 2]) -> String {
    match below == above {
        true => format!(r"([-+−]\s*)?{}", above.pattern()),
        false => format!(r"((\+\s*)?{}|[-−]\s*{})", above.pattern(), below.pattern()),
    }
}

/// The whole numbers from 0 to `most`.
fn up_to(most: u64) -> String {
    let digits = most.to_string();
    let shorter = (digits.len() > 1).then(|| format!("[0-9]{{1,{}}}", digits.len() - 1));
    let lower_at = digits.char_indices().filter(|&(_, digit)| digit > '0').map(|(at, digit)| {
        let rest = "[0-9]".repeat(digits.len() - at - 1);
        format!("{}[0-{}]{rest}", &digits[..at], char::from(digit as u8 - 1))
    });
    any_of(shorter.into_iter().chain(lower_at).chain([digits.clone()]))
}

pub(super) fn any_of(forms: impl IntoIterator<Item = String>) -> String {
    format!("({})", forms.into_iter().collect::<Vec<_>>().join("|"))
}

/// A letter in either case, or any other character as itself.
fn letter(c: char) -> String {
    match c.to_uppercase().to_string() {
        upper if upper != c.to_string() => format!("[{c}{upper}]"),
        _ if r"\.+*?()|[]{}^$".contains(c) => format!(r"\{c}"),
        same => same,
    }
}

/// A whole text that is one of these choices, in any letter case and with any kind of hyphen.
pub(super) fn choice<'a>(choices: impl Iterator<Item = &'a str>) -> String {
    let spelled = |c: char| if c == '-' { "[-_ ]".into() } else { letter(c) };
    format!(r"^\s*{}\s*$", any_of(choices.map(|word| word.chars().map(spelled).collect())))
}

/// Any of these words of a unit, with their common beginnings written once.
fn words<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    let mut words: Vec<String> = words.into_iter().map(String::from).collect();
    let hyphenated = |word: &String| Some(format!("half-{}", word.strip_prefix("half")?));
    words.extend(words.iter().filter_map(hyphenated).collect::<Vec<_>>());
    words.sort_unstable();
    endings(&words.iter().map(String::as_str).collect::<Vec<_>>())
}

fn endings(sorted: &[&str]) -> String {
    let first = |word: &str| word.chars().next();
    let branches = sorted.chunk_by(|a, b| first(a) == first(b)).filter_map(|alike| {
        let c = first(alike[0])?;
        let rests: Vec<&str> = alike.iter().map(|word| &word[c.len_utf8()..]).collect();
        Some(letter(c) + FILLER + &endings(&rests))
    });
    match (branches.collect::<Vec<_>>(), sorted.contains(&"")) {
        (branches, may_end) if branches.len() <= usize::from(!may_end) => branches.concat(),
        (branches, may_end) => any_of(branches) + if may_end { "?" } else { "" },
    }
}

pub(super) fn euro() -> String {
    words(EUROS)
}

pub(super) fn scale(scale: Scale) -> String {
    words(SCALES.iter().filter(|(_, named)| *named == scale).map(|(word, _)| *word))
}

fn naming<'a>(table: &'a [(Period, &'a [&'a str])], periods: &[Period]) -> String {
    let wanted = table.iter().filter(|(period, _)| periods.contains(period));
    words(wanted.flat_map(|(_, words)| words.iter().copied()))
}

/// The end of a text that is a bare number, or one with this unit.
pub(super) fn bare_or(unit: &str) -> String {
    format!(r"[0-9](\s*|{FILLER}{unit})$")
}

/// `years`, `Quartale`.
pub(super) fn duration(periods: &[Period]) -> String {
    naming(&PERIODS, periods)
}

/// `/month`, `pro Jahr`, `monthly`.
pub(super) fn per(periods: &[Period]) -> String {
    any_of([words(PER) + &duration(periods), naming(&ADVERBS, periods)])
}
