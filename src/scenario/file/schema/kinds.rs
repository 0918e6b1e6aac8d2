//! The JSON Schemas of the kinds of value that cannot derive theirs.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::json;

use super::patterns;
use crate::scenario::file::compound::{MAX_ENTRIES, OneOrMany, Spread};
use crate::scenario::file::values::{Choice, Options};

/// Not blank, and on one line.
pub(crate) const NAME: &str = r"^[^\x00-\x1f]*[^\x00-\x20][^\x00-\x1f]*$";

impl<T: Options> JsonSchema for Choice<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        Self::words().collect::<String>().into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        spellings(&Self::words().collect::<Vec<_>>())
    }
}

/// The words themselves, which an editor offers, and all that is read as one of them.
fn spellings(words: &[&str]) -> Schema {
    let pattern = patterns::choice(words.iter().copied());
    json_schema!({ "anyOf": [{ "enum": words }, { "type": "string", "pattern": pattern }] })
}

/// It names no type, since validators differ in what they make of TOML's own dates.
pub(crate) fn dates(schema: &mut Schema) {
    let iso = r"(\+00)?[1-9][0-9]{3}-?(0[1-9]|1[0-2])-?(0[1-9]|[12][0-9]|3[01])([Tt \[].*)?";
    let german = r"(0?[1-9]|[12][0-9]|3[01])\.\s*(0?[1-9]|1[0-2])\.\s*\+?[1-9][0-9]{3}";
    schema.remove("type");
    schema.insert("not".into(), json!({ "type": ["boolean", "array", "object"] }));
    schema.insert("pattern".into(), format!(r"^\s*({iso}|{german})\s*$").into());
    schema.insert("minimum".into(), 10_000_101.into());
    schema.insert("maximum".into(), 99_991_231.into());
}

impl<T: JsonSchema> JsonSchema for OneOrMany<T> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        format!("OneOrMany{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let one = generator.subschema_for::<T>();
        json_schema!({ "anyOf": [one, { "type": "array", "items": one, "maxItems": MAX_ENTRIES }] })
    }
}

impl<T: JsonSchema> JsonSchema for Spread<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("{}OrDistribution", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let value = generator.subschema_for::<T>();
        let family = |name: &str, first: &str, second: &str| {
            json_schema!({
                "type": "object",
                "properties": { "distribution": spellings(&[name]), first: value, second: value },
                "required": ["distribution", first, second],
                "additionalProperties": false,
            })
        };
        json_schema!({
            "description": "One value for all contracts, or a distribution from which each draws once.",
            "anyOf": [value, family("lognormal", "mean", "sd"), family("uniform", "min", "max")],
        })
    }
}
