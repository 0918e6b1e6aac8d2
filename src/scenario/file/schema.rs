//! The JSON Schema of a scenario, generated from its keys.

use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::Value;

use super::keys;

/// In draft 7, which the editors that check TOML against a schema understand.
pub(crate) fn json_schema() -> Value {
    let settings = SchemaSettings::draft07().with_transform(RecursiveTransform(drop_null));
    settings.into_generator().into_root_schema_for::<keys::Scenario>().to_value()
}

/// TOML has no null: an optional key is left out.
fn drop_null(schema: &mut Schema) {
    for keyword in ["type", "enum", "anyOf"] {
        if let Some(Value::Array(options)) = schema.get_mut(keyword) {
            options
                .retain(|option| !option.is_null() && option != "null" && option["type"] != "null");
        }
    }
}
