//! A table's header, and the wanted columns in it.

use std::borrow::Cow;

use super::cells::Cells;
use super::faults::quoted;
use super::format::{Payments, TableFormat};
use super::layout::{Content, Field, Fit, Layout, USUAL, names_other_unit};
use super::words::{fold, squash};
use crate::error::Problem;

const UNITS: &str = "counts and money are unscaled, and times and payments go by quarters";

/// What is looked for in a table.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub layout: &'a Layout,
    pub format: &'a TableFormat,
}

impl Search<'_> {
    /// The header that the scenario gives for a field.
    fn mapped(&self, field: usize) -> Option<&str> {
        self.format.columns.iter().find(|(at, _)| *at == field).map(|(_, title)| title.trim())
    }

    /// The columns that each field could be, the best first.
    fn candidates(&self, titles: &[String]) -> Vec<Vec<(Fit, usize)>> {
        let mut keys: Vec<_> = titles.iter().map(|title| squash(title)).collect();
        let mut found = vec![Vec::new(); self.layout.fields.len()];
        for (field, wanted) in &self.format.columns {
            found[*field] = columns_called(wanted, titles).map(|at| (Fit::Main, at)).collect();
            // A column that is translated for one field may still be another as it stands.
            if self.format.values.iter().all(|(translated, _)| translated != field) {
                found[*field].iter().for_each(|&(_, column)| keys[column].clear());
            }
        }
        for (index, field) in self.layout.fields.iter().enumerate() {
            if self.mapped(index).is_none() {
                found[index] = field.candidates(&keys);
            }
        }
        found
    }
}

/// The columns with this header as written, or else in another letter case or punctuation.
fn columns_called(wanted: &str, titles: &[String]) -> impl Iterator<Item = usize> {
    let spellings: [fn(&str) -> String; 3] = [|text| text.trim().to_owned(), fold, squash];
    let alike = |spell: fn(&str) -> String| {
        let wanted = spell(wanted);
        let is_it = |&at: &usize| !wanted.is_empty() && spell(&titles[at]) == wanted;
        Some((0..titles.len()).filter(is_it).collect::<Vec<_>>()).filter(|all| !all.is_empty())
    };
    spellings.into_iter().find_map(alike).into_iter().flatten()
}

/// Where a table's columns are.
pub(super) struct Header {
    /// Its row number; the data follows.
    pub row: u64,
    pub titles: Vec<String>,
    /// The column of each field.
    pub columns: Vec<Option<usize>>,
    /// Whether the rows are lines of text, whose cells can slip.
    pub is_text: bool,
    /// The first rows below it.
    pub sample: Vec<Cells>,
    /// The fields that were found by a [`USUAL`] name.
    pub usual: Vec<usize>,
    /// The fields that were given a column by its position alone.
    guessed: Vec<usize>,
}

impl Header {
    pub fn new(row: u64, titles: Vec<String>, search: Search) -> Self {
        let best: Vec<_> =
            search.candidates(&titles).iter().map(|all| all.first().copied()).collect();
        let columns = best.iter().map(|best| best.map(|(_, column)| column)).collect();
        let usual = (0..best.len()).filter(|&at| matches!(best[at], Some((Fit::Usual(_), _))));
        let (usual, sample, guessed) = (usual.collect(), Vec::new(), Vec::new());
        Self { row, titles, columns, is_text: false, sample, usual, guessed }
    }

    pub fn of_row((row, cells): &(u64, Cells), search: Search) -> Self {
        Self::new(*row, (0..cells.len()).map(|at| cells.get(at).text().into()).collect(), search)
    }

    /// For a file that names its columns itself.
    pub fn from_titles(titles: Vec<String>, search: Search) -> Self {
        let mut header = Self::new(0, titles, search);
        if search.layout.may_be_bare && header.titles.len() == 2 {
            header.guess([0, 1], search.layout);
        }
        header
    }

    pub fn missing<'a>(&'a self, layout: &Layout) -> impl Iterator<Item = &'static [usize]> + 'a {
        let is_absent = |set: &&[usize]| set.iter().all(|&field| self.columns[field].is_none());
        layout.required.iter().copied().filter(is_absent)
    }

    pub fn is_complete(&self, layout: &Layout) -> bool {
        self.missing(layout).next().is_none()
    }

    pub fn guess(&mut self, pair: [usize; 2], layout: &Layout) {
        let free: Vec<_> =
            pair.into_iter().filter(|&at| !self.columns.contains(&Some(at))).collect();
        self.guessed = self.missing(layout).filter_map(|set| set.last().copied()).collect();
        for (&field, column) in self.guessed.iter().zip(free) {
            self.columns[field] = Some(column);
        }
    }

    /// The columns that have a header and are not read.
    pub fn unread(&self) -> impl Iterator<Item = usize> {
        let is_unread =
            |at: &usize| !self.titles[*at].is_empty() && !self.columns.contains(&Some(*at));
        (0..self.titles.len()).filter(is_unread)
    }

    pub fn unread_titles(&self) -> impl Iterator<Item = &str> {
        self.unread().map(|column| self.titles[column].as_str())
    }

    /// The period that a field's header or row of units gives.
    pub fn period(&self, index: usize, layout: &Layout) -> Option<Payments> {
        let (field, column) = (&layout.fields[index], self.columns[index]?);
        let title = &self.titles[column];
        // A header that the scenario names may have any words beside its period.
        let among_words = || {
            let words = title.split([' ', '_', '/', '(', ')', '[', ']', '-', '\n']);
            words.map(squash).find_map(|word| field.period_in(&word))
        };
        let below = || {
            let units = self.sample.first().filter(|row| self.is_row_of_units(row, layout))?;
            field.period_in(&squash(&units.get(column).text()))
        };
        field.period_of(&squash(title)).or_else(among_words).or_else(below)
    }

    /// Whether each wanted cell is empty or its column's unit, such as `EUR`.
    pub fn is_row_of_units(&self, cells: &Cells, layout: &Layout) -> bool {
        let mut units =
            self.filled(cells, layout).map(|(field, _, text)| is_own_unit(field, &text));
        units.next() == Some(true) && units.all(|is_unit| is_unit)
    }

    fn filled<'a>(
        &'a self,
        cells: &'a Cells,
        layout: &Layout,
    ) -> impl Iterator<Item = (&'static Field, usize, Cow<'a, str>)> + use<'a> {
        layout.fields.iter().zip(&self.columns).filter_map(|(field, column)| {
            let cell = cells.get((*column)?);
            (!cell.is_empty()).then_some((field, (*column)?, cell.text()))
        })
    }

    /// Whether a row would do as one of this table: it has several figures, and each where one belongs.
    pub fn could_head(&self, cells: &Cells, layout: &Layout) -> bool {
        let figures =
            || self.filled(cells, layout).filter(|(field, ..)| field.content != Content::Text);
        figures().count() > 2 && figures().all(|(field, _, text)| field.content.fits(&text))
    }

    /// Refuses a row of units that names another scale, such as `TEUR`.
    pub fn check_units(&self, row: u64, cells: &Cells, layout: &Layout) -> Result<(), Problem> {
        let mut others =
            self.filled(cells, layout).filter(|(field, _, text)| !is_own_unit(field, text));
        let is_scale = |(field, _, text): &(&Field, usize, Cow<str>)| {
            field.content == Content::Number
                && !text.starts_with(|c: char| c.is_ascii_digit())
                && names_other_unit(&squash(text))
        };
        match others.next().filter(is_scale) {
            Some((_, column, unit)) if others.all(|other| is_scale(&other)) => {
                let (title, unit) = (quoted(&self.titles[column]), quoted(&unit));
                let message = format!("row {row} gives the column {title} in another unit, {unit}");
                Err(Problem::new(message).help(format!("convert the table: {UNITS}")))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a header that lacks a column or could be misread, and gives the doubts that remain.
    pub fn review(&self, search: Search) -> Result<Vec<String>, Problem> {
        let doubts = self.review_fields(search);
        let is_likely = self.columns.iter().any(Option::is_some);
        match self.is_complete(search.layout) || doubts.is_err() && is_likely {
            true => doubts,
            false => Err(self.shortfall(search.layout)),
        }
    }

    fn review_fields(&self, search: Search) -> Result<Vec<String>, Problem> {
        let mut doubts = Vec::new();
        let fields = search.layout.fields.iter().zip(search.candidates(&self.titles));
        for (index, (field, candidates)) in fields.enumerate() {
            let name = field.name();
            if let [(fit, first), (next_fit, second), ..] = candidates[..] {
                let [first, second] = [first, second].map(|column| quoted(&self.titles[column]));
                if fit <= Fit::Lesser && fit == next_fit {
                    let message =
                        format!("the columns {first} and {second} both stand for `{name}`");
                    return Err(Problem::new(message).help("rename or remove one of them"));
                } else if next_fit <= Fit::Lesser && field.content == Content::Number
                    || fit > Fit::Lesser && (first != second || field.content != Content::Text)
                {
                    doubts.push(format!(
                        "the columns {first} and {second} could both be `{name}`, and the first is read; `columns.{name}` chooses"
                    ));
                }
            }
            match (self.columns[index], search.mapped(index)) {
                (None, Some("")) => {}
                (None, Some(title)) => {
                    let message = format!(
                        "there is no column {}, which `columns.{name}` names",
                        quoted(title)
                    );
                    return Err(Problem::new(message).help(self.found()));
                }
                (Some(column), Some(_)) if self.period(index, search.layout).is_none() => {
                    let title = &self.titles[column];
                    let words = title.split(|c: char| !c.is_alphanumeric() && !"€‰".contains(c));
                    let is_scale = |word: &str| word.len() < 8 && names_other_unit(&squash(word));
                    if field.content == Content::Number && words.into_iter().any(is_scale) {
                        doubts.push(format!(
                            "the column {} seems to be in another unit, and is read as `{name}` as it stands: {UNITS}",
                            quoted(title)
                        ));
                    }
                }
                (Some(column), None) if self.guessed.contains(&index) => {
                    let title = &self.titles[column];
                    refuse_other_unit(field, title)?;
                    if field.content == Content::Number && !title.is_empty() {
                        doubts.push(format!("the column {} is read as `{name}`", quoted(title)));
                    }
                }
                (Some(_), _) => {}
                (None, None) => {
                    for title in self.unread_titles().filter(|title| field.resembles(title)) {
                        refuse_other_unit(field, title)?;
                        let title = quoted(title);
                        doubts.push(format!(
                            "the column {title} is not read; if it holds `{name}`, name it in `columns.{name}`"
                        ));
                    }
                }
            }
        }
        let is_absent = |(field, _): &&(usize, _)| self.columns[*field].is_none();
        if let Some((field, _)) = search.format.values.iter().find(is_absent) {
            let name = search.layout.fields[*field].name();
            return Err(Problem::new(format!(
                "there is no column for `values.{name}` to translate"
            ))
            .help(format!("name it in `columns.{name}`; {}", self.found())));
        }
        Ok(doubts)
    }

    /// Why this is not the header that is needed.
    fn shortfall(&self, layout: &Layout) -> Problem {
        let both = |&field: &usize| match layout.fields[field].names {
            [english, german, ..] if ![english, german].contains(&&USUAL) => {
                format!("`{english}` ({german})")
            }
            _ => layout.fields[field].name().into(),
        };
        let either = |set: &[usize]| set.iter().map(both).collect::<Vec<_>>().join(" or ");
        let missing = self.missing(layout).map(either).collect::<Vec<_>>().join(", none for ");
        Problem::new(format!("there is no column for {missing}"))
            .help(format!("name the columns in a header row; {}", self.found()))
    }

    /// `row 1 has "a", "b"`.
    fn found(&self) -> String {
        let found = self.titles.iter().filter(|title| !title.is_empty());
        let found = found.take(20).map(|title| quoted(title)).collect::<Vec<_>>().join(", ");
        let place = if self.row == 0 { "the file".into() } else { format!("row {}", self.row) };
        format!("{place} has {found}")
    }
}

fn is_own_unit(field: &Field, text: &str) -> bool {
    let text = squash(text);
    field.is_unit(&text) || field.period_in(&text).is_some()
}

fn refuse_other_unit(field: &Field, title: &str) -> Result<(), Problem> {
    if field.is_scaled_in(title) {
        let name = field.name();
        let message =
            format!("the column {} seems to give `{name}` in another unit", quoted(title));
        return Err(Problem::new(message).help(format!("convert it and call it `{name}`: {UNITS}")));
    }
    Ok(())
}
