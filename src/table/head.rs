//! Finding the header among the first rows.

use super::cell::Cell;
use super::cells::Cells;
use super::header::{Header, Search};
use super::{GO_ON, RowVisitor, SAMPLE, STOP, words};
use crate::error::Problem;

/// The header is among this many rows that are not empty.
const HEAD_ROWS: usize = 100;

/// The first rows of a sheet, or of a text file split at one separator.
pub(super) struct Head {
    rows: Vec<(u64, Cells)>,
    /// What ended the reading early.
    fault: Option<Problem>,
    /// The first row that names all that is needed.
    named: Option<Header>,
}

impl Head {
    pub fn read(search: Search, source: impl FnOnce(RowVisitor) -> Result<(), Problem>) -> Self {
        let (mut rows, mut named, mut enough) = (Vec::new(), None, HEAD_ROWS);
        let fault = source(&mut |number, cells| {
            if cells.filled().next().is_some() && !words::is_rule(cells) {
                let row = (number, cells.clone());
                if named.is_none() {
                    named =
                        Some(Header::of_row(&row, search)).filter(|h| h.is_complete(search.layout));
                    enough = if named.is_some() { rows.len() + 1 + SAMPLE } else { enough };
                }
                rows.push(row);
            }
            if rows.len() == enough || number > 1 << 20 { STOP } else { GO_ON }
        });
        Self { rows, fault: fault.err(), named }
    }

    /// Those of `heads` that have a header, by index; never none. Named columns beat guessed ones.
    /// Failing both, it is the one row that looks most like a header, and is not complete.
    pub fn choose(mut heads: Vec<Self>, search: Search) -> Result<Vec<(usize, Header)>, Problem> {
        let named = heads.iter_mut().enumerate().filter_map(|(at, h)| Some((at, h.named.take()?)));
        let mut found: Vec<_> = named.collect();
        if found.is_empty() && search.layout.may_be_bare {
            found
                .extend(heads.iter().enumerate().filter_map(|(at, h)| Some((at, h.bare(search)?))));
        }
        if found.is_empty() {
            found.push(Self::nearest(&heads, search)?);
        }
        for (at, header) in &mut found {
            let below = heads[*at].rows.drain(..).filter(|(number, _)| *number > header.row);
            header.sample = below.map(|(_, cells)| cells).collect();
        }
        Ok(found)
    }

    fn nearest(heads: &[Self], search: Search) -> Result<(usize, Header), Problem> {
        let rows = heads.iter().enumerate().flat_map(|(at, head)| {
            head.rows.iter().map(move |row| (at, Header::of_row(row, search)))
        });
        let known = |header: &Header| header.columns.iter().flatten().count();
        let worded = |header: &Header| {
            header.titles.iter().filter(|title| title.starts_with(char::is_alphabetic)).count()
        };
        // A row of data may well hold one word that is a header too, such as `Darlehen`.
        let nearest = rows.rev().max_by_key(|(_, h)| (2 * known(h) + worded(h), h.titles.len()));
        match (nearest, heads.iter().find_map(|head| head.fault.clone())) {
            (Some(nearest), _) if known(&nearest.1) > 1 || worded(&nearest.1) > 3 => Ok(nearest),
            (_, Some(fault)) => Err(fault),
            (Some(nearest), None) => Ok(nearest),
            (None, None) => Err(Problem::new("the file is empty")),
        }
    }

    /// A table of two columns, found by its first row of figures.
    fn bare(&self, search: Search) -> Option<Header> {
        let pair = |cells: &Cells| {
            <[usize; 2]>::try_from(cells.filled().map(|(at, _)| at).collect::<Vec<_>>()).ok()
        };
        let is_figure = |(_, cell): (usize, Cell)| {
            let text = cell.text();
            text.trim_start_matches(['Q', 'q']).starts_with(|c: char| c.is_ascii_digit())
        };
        let first = self.rows.iter().position(|(_, cells)| cells.filled().all(is_figure))?;
        let (number, cells) = &self.rows[first];
        let columns = pair(cells)?;
        let above = self.rows[..first].last().filter(|(_, cells)| cells.filled().count() > 1);
        let mut header = match above {
            Some(row) if pair(&row.1)? == columns => Header::of_row(row, search),
            Some(_) => return None,
            None => Header::new(number - 1, vec![String::new(); cells.len()], search),
        };
        header.guess(columns, search.layout);
        header.is_complete(search.layout).then_some(header)
    }
}
