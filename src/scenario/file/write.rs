//! Values back to TOML, in the spelling that they were given in.

use std::fmt::Write;

use super::{Node, Value};

/// A TOML string on one line, which is also safe to print.
fn string(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".into(),
        c if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        c => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// Keeps a message short whatever the input.
fn shortened(text: String) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// Somebody's text, for a message.
pub(crate) fn quoted(text: &str) -> String {
    shortened(string(text))
}

/// Somebody's value, for a message.
pub(super) fn shown(value: &Value) -> String {
    shortened(inline(value))
}

fn key(name: &str) -> String {
    let bare = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-');
    if !name.is_empty() && name.chars().all(bare) { name.into() } else { string(name) }
}

/// A dotted key, for a message. An override may name it in this form.
pub(super) fn dotted(parts: &[String]) -> String {
    parts.iter().map(|part| shortened(key(part))).collect::<Vec<_>>().join(".")
}

pub(super) fn inline(value: &Value) -> String {
    match value {
        Value::Text(text) => string(text),
        Value::Number(_, spelling) | Value::Word(spelling) => spelling.clone(),
        Value::List(items) => {
            let items: Vec<_> = items.iter().map(|item| inline(&item.value)).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Table(entries) if entries.is_empty() => "{}".into(),
        Value::Table(entries) => {
            format!("{{ {} }}", entries.iter().map(assignment).collect::<Vec<_>>().join(", "))
        }
    }
}

fn assignment((name, node): &(String, Node)) -> String {
    format!("{} = {}", key(name), inline(&node.value))
}

fn entries(node: &Node) -> &[(String, Node)] {
    if let Value::Table(entries) = &node.value { entries } else { &[] }
}

/// A whole scenario, laid out as the examples are.
pub(crate) fn document(root: &Node) -> String {
    let (plain, sections): (Vec<_>, Vec<_>) = entries(root)
        .iter()
        .partition(|(name, node)| name == "start" || node.value.spelling().is_some());
    let mut text: String = plain.into_iter().map(|entry| assignment(entry) + "\n").collect();
    for (name, node) in sections {
        if matches!(name.as_str(), "tariffs" | "groups" | "stress") {
            for (member, node) in entries(node) {
                section(&mut text, &format!("{name}.{}", key(member)), node);
            }
        } else if !node.is_table() || !entries(node).is_empty() {
            section(&mut text, name, node);
        }
    }
    text
}

fn section(text: &mut String, header: &str, node: &Node) {
    if let Value::List(items) = &node.value {
        return items.iter().for_each(|item| section(text, &format!("[{header}]"), item));
    }
    let body: String = entries(node).iter().map(|entry| assignment(entry) + "\n").collect();
    let _ = write!(text, "\n[{header}]\n{body}");
}
