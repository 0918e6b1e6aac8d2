//! Text files with a comma, semicolon, tab or bar between the cells.
//!
//! The `csv` crate passes over empty lines, and reads on to the end of the file after a quote that
//! is never closed. Here every row is counted, and no row may vanish into a cell.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::cell::Cell;
use super::cells::Cells;
use super::formula::unguard_formula;
use super::head::Head;
use super::header::{Header, Search};
use super::text::Blocks;
use super::{Content, Layout, MAX_COLUMNS, RowVisitor};
use super::{foreign, open, past_limit, start_of, unreadable};
use crate::error::Problem;

/// The bytes of one row.
const MAX_LINE: usize = 1 << 20;
/// The comma comes late, since it also stands within numbers.
const SEPARATORS: [u8; 4] = *b";\t,|";

/// The separator that makes a header of some row, and that header.
pub(super) fn locate(file: &Path, search: Search) -> Result<(u8, Header), Problem> {
    let mut start = Vec::new();
    content(file)?.take(foreign::START).read_to_end(&mut start).map_err(unreadable)?;
    // R sets quoted headers apart with a space, unless it is told otherwise.
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let is_spaced = first_line.starts_with(b"\"") && first_line.windows(3).any(|w| w == b"\" \"");
    let separators: Vec<_> = SEPARATORS.into_iter().chain(is_spaced.then_some(b' ')).collect();
    let head = |&separator: &u8| Head::read(search, |visit| rows(file, separator, None, visit));
    let found = Head::choose(separators.iter().map(head).collect(), search);
    if !found.as_ref().is_ok_and(|found| found[0].1.is_complete(search.layout)) {
        foreign::identify(&start).map_or(Ok(()), Err)?;
    }
    let (index, mut header) = found?.swap_remove(0);
    header.is_text = true;
    if has_row_names(&header, search.layout) {
        header.titles.insert(0, String::new());
        header.columns.iter_mut().flatten().for_each(|column| *column += 1);
    }
    Ok((separators[index], header))
}

/// The file's bytes, unpacked if it is gzipped.
fn content(file: &Path) -> Result<Box<dyn Read>, Problem> {
    Ok(match start_of(file, 2)?[..] {
        [0x1F, 0x8B] => Box::new(MultiGzDecoder::new(open(file)?)),
        _ => Box::new(open(file)?),
    })
}

/// R writes each row's name before it, and no header above those. A cell too many may also be a
/// slip or a separator at the end, so the rows must fit their headers better for it.
fn has_row_names(header: &Header, layout: &Layout) -> bool {
    let (rows, width) = (&header.sample, header.titles.len());
    let misfits = |shift: usize, in_text: bool| {
        let fields = layout.fields.iter().zip(&header.columns);
        let fields = fields.filter(|(field, _)| in_text || field.content != Content::Text);
        let cells = fields.filter_map(|(field, column)| Some((field.content, (*column)? + shift)));
        let cells =
            cells.flat_map(|(content, at)| rows.iter().map(move |row| (content, row.get(at))));
        cells.filter(|&(content, cell)| !cell.is_missing() && !content.fits(&cell.text())).count()
    };
    let in_text = rows.iter().any(|row| !row.get(width).is_empty());
    rows.iter().all(|row| row.len() == width + 1 && row.get(0) != Cell::Empty)
        && misfits(1, in_text) < misfits(0, in_text)
}

/// What a row of the table looks like.
pub(super) struct Shape {
    width: usize,
    /// The columns of numbers and dates that are read.
    figures: Vec<(usize, Content)>,
}

impl Shape {
    pub fn new(header: &Header, layout: &Layout) -> Self {
        let columns = header.columns.iter().zip(layout.fields);
        let figures = columns.filter_map(|(column, field)| Some(((*column)?, field.content)));
        let figures: Vec<_> = figures.filter(|&(_, content)| content != Content::Text).collect();
        // Lines may leave out the empty cells at their end, as the first ones show.
        let lengths =
            header.sample.iter().map(Cells::len).filter(|&length| length > figures.len() / 2 + 1);
        Self { width: lengths.fold(header.titles.len(), usize::min), figures }
    }

    /// Whether more than one line of what was taken for a row would be a row by itself. A quote
    /// that has swallowed a row has `enclosed` about a row's separators.
    fn is_swallowed_in(&self, text: &str, separator: u8, enclosed: usize) -> bool {
        let is_row = |line: &&str| {
            let cells: Vec<_> =
                line.split(char::from(separator)).map(|c| c.trim_matches([' ', '"'])).collect();
            let fits = |&&(at, content): &&(usize, Content)| {
                cells.get(at).is_some_and(|c| content.fits(c))
            };
            4 * cells.len() > 3 * self.width
                && self.figures.iter().filter(fits).count() >= self.figures.len().clamp(1, 2)
        };
        4 * (enclosed + 1) > 3 * self.width
            && text.split(['\n', '\r']).filter(is_row).nth(1).is_some()
    }
}

/// With a `shape`, a quoted cell may not hold rows of that shape.
pub(super) fn rows(
    file: &Path,
    separator: u8,
    shape: Option<&Shape>,
    visit: RowVisitor,
) -> Result<(), Problem> {
    let mut blocks = Blocks::new(content(file)?);
    let (mut text, mut cells, mut number) = (String::new(), Cells::default(), 1);
    loop {
        let more = blocks.append_to(&mut text).map_err(unreadable)?;
        let mut splitter = Splitter { rest: &text, separator, more, enclosed: 0 };
        while !splitter.rest.is_empty() {
            let before = splitter.rest;
            let outcome = splitter.row(&mut cells);
            let unfinished = outcome == Err(Stop::Unfinished);
            if before.len() - if unfinished { 0 } else { splitter.rest.len() } > MAX_LINE {
                return Err(Stop::TooLong.at(number));
            } else if unfinished {
                splitter.rest = before;
                break;
            }
            outcome.map_err(|stop| stop.at(number))?;
            if let enclosed @ 1.. = std::mem::take(&mut splitter.enclosed) {
                let row = &before[..before.len() - splitter.rest.len()];
                if shape.is_some_and(|shape| shape.is_swallowed_in(row, separator, enclosed)) {
                    return Err(Stop::Swallows.at(number));
                }
            }
            if visit(number, &cells)?.is_break() {
                return Ok(());
            }
            number += 1;
        }
        if !more {
            return Ok(());
        }
        text.drain(..text.len() - splitter.rest.len());
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stop {
    /// The row goes on in the next block.
    Unfinished,
    OpenQuote,
    Swallows,
    TooLong,
    TooWide,
}

impl Stop {
    fn at(self, row: u64) -> Problem {
        let quotes = r#"close the quote, and write a quote within a cell as """#;
        match self {
            Self::OpenQuote => {
                Problem::new(format!("row {row} opens a quote and never closes it")).help(quotes)
            }
            Self::Swallows => Problem::new(format!(
                "row {row} opens a quote that runs over the lines below it, which look like rows of their own"
            ))
            .help(r#"remove the stray quote ("), or write a cell that is just a quote as """""#),
            Self::TooWide => past_limit(format!("row {row} has more than {MAX_COLUMNS} columns")),
            Self::TooLong | Self::Unfinished => {
                past_limit(format!("row {row} is longer than 1 MiB"))
                    .help("check that this is a table, and that each quote in that row is closed")
            }
        }
    }
}

struct Splitter<'a> {
    rest: &'a str,
    separator: u8,
    /// Whether the file goes on after `rest`.
    more: bool,
    /// The separators within those quoted cells of the row that span lines.
    enclosed: usize,
}

impl<'a> Splitter<'a> {
    fn row(&mut self, cells: &mut Cells) -> Result<(), Stop> {
        cells.clear();
        loop {
            let start = self
                .rest
                .bytes()
                .position(|byte| byte != b' ' || byte == self.separator)
                .unwrap_or(0);
            if self.rest.as_bytes().get(start) == Some(&b'"') {
                push(cells, &self.quoted(start)?)?;
            } else {
                push(cells, self.plain())?;
            }
            let (length, is_last) = match self.rest.as_bytes() {
                [] | [b'\r'] if self.more => return Err(Stop::Unfinished),
                [] => (0, true),
                [b'\r', b'\r', b'\n', ..] => (3, true),
                [b'\r', b'\n', ..] => (2, true),
                [first, ..] => (1, *first != self.separator),
            };
            self.rest = &self.rest[length..];
            if is_last {
                return Ok(());
            }
        }
    }

    /// Takes the text up to the next separator or line end.
    #[inline]
    fn plain(&mut self) -> &'a str {
        let ends = |byte: u8| byte == self.separator || byte == b'\n' || byte == b'\r';
        let (cell, rest) =
            self.rest.split_at(self.rest.bytes().position(ends).unwrap_or(self.rest.len()));
        self.rest = rest;
        cell
    }

    /// Takes a cell whose opening quote is at `start`.
    fn quoted(&mut self, start: usize) -> Result<std::borrow::Cow<'a, str>, Stop> {
        let (whole, mut end, mut has_quotes) = (&self.rest[start..], 1, false);
        let mut spans_lines = false;
        let unclosed = if self.more { Stop::Unfinished } else { Stop::OpenQuote };
        loop {
            let stops = |byte| matches!(byte, b'"' | b'\n' | b'\r');
            end += whole[end..].bytes().position(stops).ok_or(unclosed)?;
            if whole.as_bytes()[end] != b'"' {
                (end, spans_lines) = (end + 1, true);
                continue;
            }
            if whole.as_bytes().get(end + 1) != Some(&b'"') {
                break;
            }
            (end, has_quotes) = (end + 2, true);
        }
        let inner = &whole[1..end];
        if spans_lines {
            self.enclosed += inner.matches(char::from(self.separator)).count();
        }
        self.rest = &whole[end + 1..];
        match self.plain() {
            tail if tail.trim().is_empty() && has_quotes => Ok(inner.replace("\"\"", "\"").into()),
            tail if tail.trim().is_empty() => Ok(inner.into()),
            // The quote that seemed to close this cell opens one in a later row.
            _ if inner.contains(['\n', '\r']) => Err(Stop::OpenQuote),
            tail => Ok(whole[..end + 1 + tail.len()].into()),
        }
    }
}

/// `="007"` is how exports keep Excel from dropping zeros.
#[inline]
fn push(cells: &mut Cells, text: &str) -> Result<(), Stop> {
    if cells.len() >= MAX_COLUMNS {
        return if text.trim().is_empty() { Ok(()) } else { Err(Stop::TooWide) };
    }
    let kept_as_text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    cells.push_text(kept_as_text.unwrap_or_else(|| unguard_formula(text)));
    Ok(())
}
