//! The shipped JSON Schema and the manual keep up with the keys.

use std::fs;

use serde_json::Value;

use crate::common::{Folder, project};

pub fn schema() -> Value {
    serde_json::from_str(&Folder::new().ok(&["schema"])).unwrap()
}

/// Every key and every word to choose from, at any depth.
pub fn collect(schema: &Value, keys: &mut Vec<String>, words: &mut Vec<String>) {
    keys.extend(schema["properties"].as_object().into_iter().flat_map(|keys| keys.keys().cloned()));
    let choices = schema["enum"].as_array().filter(|choices| choices.iter().all(Value::is_string));
    words.extend(choices.into_iter().flatten().map(Value::to_string));
    // The names of limits are columns, which the page on results lists.
    let objects =
        schema.as_object().into_iter().flatten().filter(|(key, _)| *key != "propertyNames");
    let objects = objects.map(|(_, part)| part);
    objects
        .chain(schema.as_array().into_iter().flatten())
        .for_each(|part| collect(part, keys, words));
}

#[test]
fn every_key_and_choice_is_in_the_manual() {
    let manual = fs::read_to_string(project("docs/scenario.md")).unwrap();
    let (mut keys, mut words) = (Vec::new(), Vec::new());
    collect(&schema(), &mut keys, &mut words);
    assert!(keys.contains(&"prepay_factor".into()) && words.contains(&"\"triangle\"".into()));
    for name in keys.iter().chain(&words) {
        let forms = [format!("`{name}`"), format!("`[{name}"), format!("`[[{name}")];
        assert!(forms.iter().any(|form| manual.contains(form)), "docs/scenario.md lacks {name}");
    }
}
