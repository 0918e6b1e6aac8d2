//! Telling a table's rows from what stands between and below them.

use std::ops::ControlFlow;

use super::batch::{Batch, Line};
use super::cell::Cell;
use super::cells::Cells;
use super::header::Header;
use super::{BatchVisitor, Content, GO_ON, Layout, MAX_ROWS, Step, past_limit, words};
use crate::error::Problem;

/// Gathers the rows of a sheet or a text file into batches.
pub(super) struct Batcher<'a> {
    header: &'a Header,
    layout: &'a Layout,
    batch: Batch,
    /// The number of the last row seen.
    last: u64,
    /// The cells that a line of text needs to reach every wanted column.
    needed: usize,
    /// Each field that the file has, with its column.
    read: Vec<(usize, usize)>,
    /// The other columns before the last that is read.
    unread: Vec<usize>,
    /// The columns of numbers that are read.
    numbers: Vec<usize>,
    has_data: bool,
    /// Rows of prose, which are a footer unless the table goes on below them.
    notes: Vec<(u64, Cells)>,
}

impl<'a> Batcher<'a> {
    const ROWS: usize = 1 << 15;
    const MAX_NOTES: usize = 100;

    pub fn new(header: &'a Header, layout: &'a Layout) -> Self {
        let columns = vec![Cells::default(); header.columns.len()];
        let needed = header.columns.iter().flatten().max().map_or(0, |last| last + 1);
        let unread =
            (0..needed).filter(|&column| !header.columns.contains(&Some(column))).collect();
        let read: Vec<_> = header
            .columns
            .iter()
            .enumerate()
            .filter_map(|(field, column)| Some((field, (*column)?)))
            .collect();
        let numbers =
            read.iter().filter(|(field, _)| layout.fields[*field].content == Content::Number);
        let numbers = numbers.map(|&(_, column)| column).collect();
        let batch = Batch { columns, ..Batch::default() };
        Self {
            header,
            layout,
            batch,
            last: header.row,
            needed,
            read,
            unread,
            numbers,
            has_data: false,
            notes: Vec::new(),
        }
    }

    pub fn add(&mut self, number: u64, cells: &Cells, visit: BatchVisitor) -> Step {
        if number <= self.header.row {
            return GO_ON;
        }
        if number > MAX_ROWS {
            return Err(past_limit(format!("the file has more than {MAX_ROWS} rows")));
        }
        self.skip("empty", number.saturating_sub(self.last + 1));
        self.last = number;
        let is_plain = self.has_data && self.has_two_numbers(cells);
        match if is_plain { None } else { self.reason_to_skip(cells) } {
            Some(reason) => {
                // Above a repeated header, prose is the title of a new page.
                let titles = if reason == "header" { self.notes.drain(..).count() } else { 0 };
                self.skip("title", titles as u64);
                self.skip(reason, 1);
            }
            None if !is_plain && self.notes.len() < Self::MAX_NOTES && self.is_aside(cells) => {
                self.notes.push((number, cells.clone()));
            }
            None => {
                if !self.has_data {
                    self.header.check_units(number, cells, self.layout)?;
                }
                if !self.notes.is_empty() {
                    for (number, cells) in std::mem::take(&mut self.notes) {
                        self.keep(number, &cells);
                    }
                }
                self.keep(number, cells);
            }
        }
        if self.batch.len() < Self::ROWS { GO_ON } else { self.flush(visit) }
    }

    pub fn finish(mut self, visit: BatchVisitor) -> Result<(), Problem> {
        self.skip("footer", self.notes.len() as u64);
        let counts = |(row, cells): &(u64, Cells)| Some((*row, words::count_of_rows(cells)?));
        self.batch.announced = self.notes.iter().find_map(counts);
        self.flush(visit).map(|_: ControlFlow<()>| ())
    }

    fn flush(&mut self, visit: BatchVisitor) -> Step {
        let columns = self.batch.columns.iter().map(|last| Cells::with_capacity(last.len()));
        let lines = Vec::with_capacity(self.batch.len());
        let next = Batch { columns: columns.collect(), lines, ..Batch::default() };
        visit(std::mem::replace(&mut self.batch, next))
    }

    /// Nearly all rows have, and no header, rule or note does, so they need no closer look.
    #[inline]
    fn has_two_numbers(&self, cells: &Cells) -> bool {
        self.numbers.iter().filter(|&&column| cells.begins_with_digit(column)).nth(1).is_some()
    }

    /// Whether the row may be a footer or a page's title.
    fn is_aside(&self, cells: &Cells) -> bool {
        // A list from SAP has a frame of bars around its rows.
        let is_unframed = self.header.is_text
            && self.header.titles[0].is_empty()
            && cells.len() == 1
            && !cells.get(0).text().contains([';', ',', '\t', '|']);
        words::count_of_rows(cells).is_some()
            || self.has_data && (is_unframed || words::is_note(cells))
    }

    fn reason_to_skip(&self, cells: &Cells) -> Option<&'static str> {
        let repeats = |&column: &usize| matches!(cells.get(column), Cell::Text(text) if text == self.header.titles[column]);
        if cells.filled().next().is_none() {
            Some("empty")
        } else if self.header.columns.iter().flatten().all(repeats) {
            Some("header")
        } else if words::is_rule(cells) {
            Some("rule")
        } else if !self.has_data && self.header.is_row_of_units(cells, self.layout) {
            Some("units")
        } else {
            None
        }
    }

    fn skip(&mut self, reason: &'static str, rows: u64) {
        match self.batch.skipped.last_mut() {
            _ if rows == 0 => {}
            Some((last, count)) if *last == reason => *count += rows,
            _ => self.batch.skipped.push((reason, rows)),
        }
    }

    fn keep(&mut self, number: u64, cells: &Cells) {
        self.has_data = true;
        for &(field, column) in &self.read {
            self.batch.columns[field].push(cells.get(column));
        }
        let mut line = Line { number, ..Line::default() };
        line.too_short = self.header.is_text && cells.len() < self.needed;
        let is_wide = self.header.is_text && cells.len() > self.header.titles.len();
        for column in self.unread.iter().copied().chain(self.needed..cells.len()) {
            let cell = cells.get(column);
            if !cell.is_empty() {
                line.has_more = true;
                line.too_long |=
                    is_wide && self.header.titles.get(column).is_none_or(String::is_empty);
                line.labelled_as_totals |= words::is_totals_label(cell);
            }
        }
        self.batch.lines.push(line);
    }
}
