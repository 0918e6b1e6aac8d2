//! The distinct cells of a column: counting them, and translating them as `values` says.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cell::Cell;
use super::cells::Cells;
use super::words::{fold, is_totals_label};
use crate::sorting::Sorting;

/// A column with more distinct cells than this holds no codes.
const MAX_CODES: usize = 500;

/// What a column holds.
#[derive(Default)]
pub(crate) struct Codes {
    counts: HashMap<String, u64>,
    /// The first cell that holds something.
    pub example: Option<String>,
    /// Whether there are too many distinct cells to count.
    pub overflows: bool,
}

impl Codes {
    pub(super) fn add(&mut self, cell: Cell) {
        if self.overflows || cell.is_missing() {
            return;
        }
        let text = cell.text();
        self.example.get_or_insert_with(|| text.to_string());
        if let Some(count) = self.counts.get_mut(&*text) {
            *count += 1;
        } else if self.counts.len() < MAX_CODES {
            self.counts.insert(text.into_owned(), 1);
        } else {
            self.overflows = true;
        }
    }

    /// Each distinct cell with its rows, in the order of the alphabet.
    pub fn counted(&self) -> Vec<(&str, u64)> {
        let mut all: Vec<_> = self.counts.iter().map(|(code, &rows)| (&**code, rows)).collect();
        all.order();
        all
    }
}

/// The patterns of one column, of which the first that matches counts.
pub(super) struct Translation<'a> {
    pub field: usize,
    rules: &'a [(String, String)],
    folded: Vec<String>,
    used: Vec<AtomicBool>,
}

impl<'a> Translation<'a> {
    pub fn new((field, rules): &'a (usize, Vec<(String, String)>)) -> Self {
        let folded = rules.iter().map(|(pattern, _)| fold(pattern)).collect();
        let used = rules.iter().map(|_| AtomicBool::new(false)).collect();
        Self { field: *field, rules, folded, used }
    }

    /// What a cell stands for, if a pattern matches. An empty cell is no text, so `*` passes it by.
    pub fn find(&self, cell: Cell) -> Option<&'a str> {
        let text = fold(&cell.text());
        let fits = |pattern: &String| match cell {
            Cell::Uncomputed => false,
            _ if cell.is_missing() => pattern.is_empty() || *pattern == text,
            _ => matches(pattern, &text),
        };
        let rule = self.folded.iter().position(fits)?;
        if !is_totals_label(cell) {
            self.used[rule].store(true, Relaxed);
        }
        Some(&self.rules[rule].1)
    }

    pub fn apply(&self, written: &Cells) -> Cells {
        let (mut cells, mut known) = (Cells::with_capacity(written.len()), HashMap::new());
        for cell in (0..written.len()).map(|index| written.get(index)) {
            match *known.entry(cell.text()).or_insert_with(|| self.find(cell)) {
                Some(meaning) => cells.push_text(meaning),
                None => cells.push(cell),
            }
        }
        cells
    }

    /// The patterns that matched nothing, where a lone `*` may have taken their cells for a slip.
    pub fn idle(&self) -> Vec<&'a str> {
        let is_used = |rule: &usize| self.used[*rule].load(Relaxed);
        let rest = self.folded.iter().position(|pattern| pattern == "*").filter(is_used);
        let idle = (0..self.rules.len()).filter(|rule| rest.is_some() && !is_used(rule));
        idle.map(|rule| &*self.rules[rule].0).filter(|pattern| !pattern.is_empty()).collect()
    }
}

/// `*` matches any text.
fn matches(pattern: &str, text: &str) -> bool {
    let Some((first, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, last) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text.strip_prefix(first).and_then(|text| text.strip_suffix(last));
    between.is_some_and(|between| {
        middle.split('*').try_fold(between, |text, part| Some(text.split_once(part)?.1)).is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_matches_any_text_and_nothing_else_does() {
        for pattern in ["k94-a", "k94-*", "*-a", "*", "k*4*a", "k94-a*", "**"] {
            assert!(matches(pattern, "k94-a"), "{pattern}");
        }
        for pattern in ["k94", "k94-?", "k94-a*a", "*4*9*", ""] {
            assert!(!matches(pattern, "k94-a"), "{pattern}");
        }
    }
}
