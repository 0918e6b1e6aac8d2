//! What a table says about itself besides its wanted cells, so that a misreading can be seen.

use super::cell::Cell;
use super::cells::Cells;
use super::moment::{self, Moment};
use super::{Codes, Content, GO_ON, Payments, Source, Table, quoted, words};
use crate::error::Problem;

/// A column of the file.
pub(crate) struct Column<'a> {
    pub title: &'a str,
    /// The fields that are read from it.
    pub fields: Vec<usize>,
    pub codes: Codes,
}

impl Table<'_> {
    /// The period that the header gives for a field that may have any.
    pub fn period(&self, field: usize) -> Option<Payments> {
        self.header.period(field, self.layout)
    }

    /// Whether the field's column was found only by a name that is [usual](super::USUAL) for it.
    pub fn is_assumed(&self, field: usize) -> bool {
        self.header.usual.contains(&field)
    }

    /// The required sets of fields that have no column.
    pub fn missing(&self) -> Vec<&'static [usize]> {
        self.header.missing(self.layout).collect()
    }

    /// Whether a spreadsheet would not show this row.
    #[inline]
    pub fn hides(&self, row: u64) -> bool {
        matches!(&self.source, Source::Workbook(sheet) if sheet.hides(row))
    }

    /// Whether `values` has patterns for the field.
    #[inline]
    pub fn translates(&self, field: usize) -> bool {
        self.translations.iter().any(|translation| translation.field == field)
    }

    /// What `values` makes of a field's cell.
    pub fn translated<'t>(&'t self, field: usize, text: &'t str) -> &'t str {
        let own = self.translations.iter().find(|translation| translation.field == field);
        own.and_then(|translation| translation.find(Cell::Text(text))).unwrap_or(text)
    }

    /// After reading: the patterns of `values` that may have a slip in them.
    pub fn doubts_about_values(&self) -> Vec<String> {
        let idle = self.translations.iter().map(|t| (self.layout.fields[t.field].name(), t.idle()));
        let doubt = |(name, idle): (&str, Vec<&str>)| {
            let idle: Vec<_> = idle.into_iter().take(8).map(quoted).collect();
            format!(
                "in `values.{name}`, no cell is translated by {}, and \"*\" takes the rest",
                idle.join(", ")
            )
        };
        idle.filter(|(_, idle)| !idle.is_empty()).map(doubt).collect()
    }

    /// Whether the field's first dates are bare numbers, small enough to count days.
    pub fn counts_days(&self, field: usize) -> bool {
        let is_count = |cell: &Cell| {
            let whole = cell.text().split(',').next().map(|text| text.replace('.', "").len());
            match *cell {
                Cell::Number(days) => days < 100_000.0,
                Cell::Integer(days) => days < 100_000,
                Cell::Text(text) => {
                    whole <= Some(5) || text.parse().is_ok_and(|days: f64| days < 1e5)
                }
                _ => false,
            }
        };
        self.mostly(field, is_count)
    }

    fn mostly(&self, field: usize, holds: impl Fn(&Cell) -> bool) -> bool {
        let Some(column) = self.header.columns[field] else { return false };
        let cells =
            || self.first_rows().map(|row| row.get(column)).filter(|cell| !cell.is_missing());
        2 * cells().filter(holds).count() > cells().count()
    }

    pub(super) fn doubts_about_times(&self) -> impl Iterator<Item = String> {
        let late = |cell: &Cell| {
            let moment = match *cell {
                Cell::Moment(moment) => Some(moment),
                Cell::Text(text) => {
                    moment::time_in(text).map(|(seconds, clock)| Moment { seconds, clock })
                }
                _ => None,
            };
            moment.filter(|moment| moment.is_late())
        };
        let is_doubted = move |&field: &usize| {
            matches!(self.layout.fields[field].content, Content::Date | Content::SideDate)
                && self.format.time_zone.is_none()
                && self.mostly(field, |cell| late(cell).is_some())
        };
        (0..self.layout.fields.len()).filter(is_doubted).map(move |field| {
            let reading = match self.mostly(field, |cell| late(cell).is_some_and(Moment::may_be_central_midnight)) {
                true => "and those that are midnight in Central Europe are read as the day that begins there",
                false => "but are read as written, which may be a day too early",
            };
            format!(
                "the times in the column {} cluster shortly before midnight, as a local midnight does in UTC, {reading}; name the zone, as in {}, time_zone = \"Europe/Berlin\" }}",
                quoted(self.title(field).unwrap_or_default()),
                self.layout.key
            )
        })
    }

    fn first_rows(&self) -> impl Iterator<Item = &Cells> {
        self.header.sample.iter().filter(|row| self.is_record(row))
    }

    /// Whether a row is plainly data, and no rule, note, header or totals.
    fn is_record(&self, row: &Cells) -> bool {
        let repeats = |(column, cell): (usize, Cell)| {
            self.header.titles.get(column).is_some_and(|title| cell == Cell::Text(title))
        };
        let is_totals = 2 * row.filled().count() <= self.header.titles.len() + 2
            && row.filled().any(|(_, cell)| words::is_totals_label(cell));
        !(row.filled().nth(1).is_none()
            || is_totals
            || row.filled().all(repeats)
            || words::is_rule(row)
            || words::is_note(row)
            || words::count_of_rows(row).is_some())
    }

    /// The columns that have a header, with what their first rows hold.
    pub fn glance(&self) -> Vec<Column<'_>> {
        let mut codes = self.no_codes();
        self.first_rows().for_each(|row| count(row, &mut codes));
        self.columns(codes)
    }

    /// The same for all rows. It takes a pass of its own.
    pub fn census(&self) -> Result<Vec<Column<'_>>, Problem> {
        let mut codes = self.no_codes();
        if let Source::Parquet(parts) = &self.source {
            parts.count(&mut codes);
        }
        self.rows(&mut |number, row| {
            if number > self.header.row && self.is_record(row) {
                count(row, &mut codes);
            }
            GO_ON
        })?;
        Ok(self.columns(codes))
    }

    fn no_codes(&self) -> Vec<Codes> {
        self.header.titles.iter().map(|_| Codes::default()).collect()
    }

    fn columns(&self, codes: Vec<Codes>) -> Vec<Column<'_>> {
        let column = |(at, codes): (usize, Codes)| {
            let fields = 0..self.header.columns.len();
            let fields = fields.filter(|&field| self.header.columns[field] == Some(at)).collect();
            Column { title: &self.header.titles[at], fields, codes }
        };
        codes.into_iter().enumerate().map(column).filter(|c| !c.title.is_empty()).collect()
    }
}

fn count(row: &Cells, codes: &mut [Codes]) {
    codes.iter_mut().enumerate().for_each(|(column, codes)| codes.add(row.get(column)));
}
