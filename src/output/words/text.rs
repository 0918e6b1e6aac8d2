//! Text that has no language yet.

use std::fmt;
use std::ops::Add;

use fluent_bundle::{FluentArgs, FluentValue};

use super::{Language, catalogue};
use crate::output::number;

/// A sentence with its arguments, a number, or words that stay as they are, such as a user's.
/// It displays in English.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Text(Kind);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Verbatim(String),
    /// As English writes it.
    Number(String),
    Sentence(&'static str, Vec<(&'static str, Text)>),
    /// English words that the code has, and the id under which other catalogues translate them.
    Translated(String, String),
    /// English and German.
    Both(Box<[Text; 2]>),
    Capitalised(Box<Text>),
    Joined(Vec<Text>),
}

impl Text {
    /// Use [`say!`](super::say), which the test of the catalogues can find.
    pub fn sentence(id: &'static str, arguments: Vec<(&'static str, Self)>) -> Self {
        Self(Kind::Sentence(id, arguments))
    }

    /// A number as [`number`] writes it.
    pub fn number(english: impl Into<String>) -> Self {
        Self(Kind::Number(english.into()))
    }

    pub(super) fn translated(english: &str, id: String) -> Self {
        Self(Kind::Translated(english.into(), id))
    }

    pub(super) fn both(english: Self, german: Self) -> Self {
        Self(Kind::Both(Box::new([english, german])))
    }

    /// With a capital first letter.
    pub fn capitalised(self) -> Self {
        Self(Kind::Capitalised(Box::new(self)))
    }

    pub fn is_empty(&self) -> bool {
        match &self.0 {
            Kind::Verbatim(text) => text.is_empty(),
            Kind::Joined(parts) => parts.iter().all(Self::is_empty),
            _ => false,
        }
    }

    pub fn worded(&self, language: Language) -> String {
        match &self.0 {
            Kind::Verbatim(text) => text.clone(),
            Kind::Number(english) => language.number(english),
            Kind::Sentence(id, arguments) => {
                let values = arguments.iter().map(|(name, text)| (*name, text.value(language)));
                catalogue::word(language, id, &values.collect()).unwrap_or_else(|| (*id).into())
            }
            Kind::Translated(english, id) => {
                catalogue::word(language, id, &FluentArgs::new()).unwrap_or_else(|| english.clone())
            }
            Kind::Both(texts) => texts[language as usize].worded(language),
            Kind::Capitalised(text) => {
                let text = text.worded(language);
                let mut letters = text.chars();
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
            }
            Kind::Joined(parts) => parts.iter().map(|part| part.worded(language)).collect(),
        }
    }

    /// A noun follows the number as it is shown, so only what reads `1` selects `[one]`.
    fn value(&self, language: Language) -> FluentValue<'static> {
        match &self.0 {
            Kind::Number(digits) if digits == "0" => 0.into(),
            Kind::Number(digits) if digits == "1" => 1.into(),
            _ => self.worded(language).into(),
        }
    }
}

impl Default for Text {
    fn default() -> Self {
        String::new().into()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.worded(Language::English))
    }
}

/// JSON is English.
impl serde::Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(Kind::Verbatim(text))
    }
}

impl From<&str> for Text {
    #[inline(never)]
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Text {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<&Self> for Text {
    fn from(text: &Self) -> Self {
        text.clone()
    }
}

/// One after the other, with nothing between.
impl FromIterator<Self> for Text {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(Kind::Joined(parts.into_iter().collect()))
    }
}

impl<T: Into<Self>> Add<T> for Text {
    type Output = Self;

    fn add(self, next: T) -> Self {
        [self, next.into()].into_iter().collect()
    }
}

/// What a sentence can be given.
///
/// | argument | reads | selects |
/// |---|---|---|
/// | [`Text`], a string | as it is | by its words |
/// | `f64` | to three significant digits | `[0]`, `[one]`, `*[other]` |
/// | `u32`, `u64`, `usize` | with every digit | the same |
/// | `bool` | | `[yes]`, `[no]` |
/// | an `Option` of these | | `[none]`, or as its content |
pub(crate) trait Argument {
    fn text(self) -> Text;
}

macro_rules! arguments {
    ($($($kind:ty),+ => $text:expr;)+) => {$($(
        impl Argument for $kind {
            #[inline(never)]
            fn text(self) -> Text {
                $text(self)
            }
        }
    )+)+};
}

arguments! {
    Text, &Text, String, &String, &str => Text::from;
    f64 => |value| Text::number(number::readable(value));
    u32, u64, usize => |count| Text::number(number::fixed(count as f64, 0));
    bool => |holds| Text::from(if holds { "yes" } else { "no" });
}

impl<T: Argument> Argument for Option<T> {
    fn text(self) -> Text {
        self.map_or_else(|| "none".into(), T::text)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{list, quarters, readable, say, value};
    use super::*;

    #[test]
    fn german_has_its_own_marks_and_magnitudes() {
        let cases = [
            (super::super::fixed(-1234.5, 1), "−1.234,5"),
            (readable(2.5e6), "2,5 Mio."),
            (readable(48.6e9), "48,6 Mrd."),
            (value("2.5%/year"), "2,5 %/Jahr"),
            (value("60000000"), "60.000.000"),
            (value("2025.csv"), "2025.csv"),
            (value("31.12.2025"), "31.12.2025"),
            (list(["1.5", "b", "c"]), "1.5, b und c"),
        ];
        for (text, german) in cases {
            assert_eq!(text.worded(Language::German), german);
        }
    }

    #[test]
    fn a_noun_follows_the_number_as_it_is_shown() {
        let shown = [1.0004, 1.04, 0.0, 1e300, f64::NAN].map(|count| quarters(count).to_string());
        assert_eq!(
            shown,
            ["1 quarter", "1.04 quarters", "0 quarters", "1e300 quarters", "– quarters"]
        );
    }

    #[test]
    fn a_users_words_are_never_read_as_a_pattern() {
        let name = "{ $count } none\n1.5";
        let text = say!("study-laid-over", case = name);
        assert!(text.worded(Language::German).contains(name));
    }
}
