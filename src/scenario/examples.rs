//! The bundled examples.

use super::InputFile;
use super::bundled::CONFIGS;
use super::file::{self, Node};
use super::inputs::{Folder, NamedFile};
use crate::error::{Problem, Result};
use crate::sorting::Sorting;

/// A scenario that comes with the program. [`Scenario::load`](crate::Scenario::load) takes its name.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    name: &'static str,
    text: &'static str,
}

/// The bundled examples, the default first.
///
/// ```
/// let first = bauspar::examples()[0];
/// assert_eq!(first.name(), "default");
/// assert!(first.text().contains(&first.title()));
/// ```
pub fn examples() -> Vec<Example> {
    let example = |(file, content): &(&'static str, &'static [u8])| {
        Some(Example { name: file.strip_suffix(".toml")?, text: str::from_utf8(content).ok()? })
    };
    let mut examples: Vec<_> = CONFIGS.iter().filter_map(example).collect();
    examples.order_by_key(|example| (example.name != "default", example.name));
    examples
}

impl Example {
    /// The name that every command takes in place of a file.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The scenario in TOML, with its comments.
    pub fn text(&self) -> &'static str {
        self.text
    }

    /// What it shows, in a line.
    pub fn title(&self) -> String {
        let title = |tree: Node| Some(tree.child("title")?.value.spelling()?.to_owned());
        self.tree().and_then(title).unwrap_or_default()
    }

    fn tree(&self) -> Option<Node> {
        file::parse(self.text, self.name).ok().map(|(tree, _)| tree)
    }

    /// The example of this name, with or without `.toml`.
    pub(crate) fn named(name: &str) -> Result<Self, Problem> {
        let name = name.strip_suffix(".toml").unwrap_or(name);
        let all = examples();
        all.iter().copied().find(|example| example.name.eq_ignore_ascii_case(name)).ok_or_else(
            || {
                let names: Vec<_> = all.iter().map(Self::name).collect();
                let help = match file::nearest(name, names.iter().copied()) {
                    Some(meant) => format!("did you mean the example `{meant}`?"),
                    None => format!("the examples are {}", names.join(", ")),
                };
                Problem::new(format!("there is no example {}", file::quoted(name))).help(help)
            },
        )
    }

    /// The bundled files that it names, such as a portfolio.
    pub(crate) fn side_files(&self) -> Vec<InputFile> {
        let Some(tree) = self.tree() else { return Vec::new() };
        let find = |named: &NamedFile| {
            let node = tree.get(named.key(&tree))?;
            Folder::Bundled.find(node.value.spelling()?, node.origin).ok()
        };
        NamedFile::ALL.iter().filter_map(find).collect()
    }
}
