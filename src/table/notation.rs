//! Settling, for a whole file, the decimal mark and whether the day or the month comes first.

use jiff::civil::Date;

use super::{Batch, Cell, Cells, Content, Layout, Notation, TableFormat, date, number};
use crate::error::Problem;

/// What the rows seen so far say about the notation.
pub(super) struct Survey<'a> {
    layout: &'a Layout,
    decimal_point: Question,
    day_first: Question,
    /// The same for the dates that only add detail. It counts while the others leave it open.
    side_day_first: Question,
    day_zero: Option<Date>,
    /// The mark in the first contract sum that can be read in two ways.
    mark_in_sum: Option<char>,
}

/// A question that cells answer by being readable in only one of two ways.
struct Question {
    answer: Option<bool>,
    /// The first cell whose value depends on the answer: its row, field and text.
    open_cell: Option<(u64, usize, String)>,
}

impl<'a> Survey<'a> {
    /// `day_zero` is the file's own, if it has one.
    pub fn new(format: &TableFormat, layout: &'a Layout, day_zero: Option<Date>) -> Self {
        let asked = |answer| Question { answer, open_cell: None };
        let decimal_point = asked(format.decimal.map(|mark| mark == '.'));
        Self {
            layout,
            decimal_point,
            day_first: asked(format.day_first),
            side_day_first: asked(None),
            day_zero: format.day_zero.or(day_zero),
            mark_in_sum: None,
        }
    }

    pub fn add(&mut self, batch: &Batch) {
        let [numbers, dates, side_dates] =
            [Content::Number, Content::Date, Content::SideDate].map(|content| {
                let fields = self.layout.fields;
                (0..fields.len()).filter(|&at| fields[at].content == content).collect::<Vec<_>>()
            });
        if self.decimal_point.answer.is_none() {
            self.decimal_point.poll(batch, &numbers, number_readings);
            self.distrust_stray_mark(batch);
        }
        let date_readings = |text: &str| {
            date::leaves_order_open(text).then(|| [true, false].map(|way| date::parse(text, way)))
        };
        self.day_first.poll(batch, &dates, date_readings);
        if self.day_first.answer.is_none() {
            self.side_day_first.poll(batch, &side_dates, date_readings);
        }
    }

    /// A contract sum of `30.000` is hardly 30. It takes two amounts of money to show that it is,
    /// so a valuation or one mistyped cell leaves the question open.
    fn distrust_stray_mark(&mut self, batch: &Batch) {
        let fields = self.layout.fields;
        let money = (0..fields.len()).filter(|&field| fields[field].is_money());
        let readings = |field: usize| {
            let cells = Some(&batch.columns[field]).filter(|cells| cells.has_text());
            cells.into_iter().flat_map(Cells::filled).filter_map(|(_, cell)| match cell {
                Cell::Text(text) => number_readings(text),
                _ => None,
            })
        };
        // The first column of money is the contract sum.
        let mut sums = money.clone().take(1).flat_map(readings);
        self.mark_in_sum = self.mark_in_sum.or_else(|| {
            sums.find_map(|[point, comma]| {
                (point? != comma?).then_some(if point < comma { '.' } else { ',' })
            })
        });
        let decimal = self.notation().decimal;
        let shows_it = |[point, comma]: &[Option<f64>; 2]| {
            (point.is_some(), comma.is_some()) == (decimal == '.', decimal == ',')
        };
        if self.mark_in_sum == Some(decimal)
            && money.flat_map(readings).filter(shows_it).nth(1).is_none()
        {
            self.decimal_point.answer = None;
        }
    }

    /// Where a question is open, no cell so far depends on it.
    pub fn notation(&self) -> Notation {
        Notation {
            decimal: if self.decimal_point.answer == Some(false) { ',' } else { '.' },
            day_first: self.day_first.answer.or(self.side_day_first.answer),
            day_zero: self.day_zero,
        }
    }

    /// The stop for a cell that can still be read in two ways.
    pub fn doubt(&self, show: &dyn Fn(usize, Cell) -> String) -> Option<Problem> {
        let stop = |(row, field, text): &(u64, usize, String),
                    readings: [String; 2],
                    setting: [&str; 2]| {
            let (cell, [one, other]) = (show(*field, Cell::Text(text)), readings);
            let ([first, second], key) = (setting, self.layout.key);
            Problem::new(format!(
                "row {row}, {cell} is ambiguous: it could be {one} or {other}, and the other cells do not settle it"
            ))
            .help(format!("set {first} for the first or {second} for the second, as in {key}, {first} }}"))
        };
        if let Some(cell) = self.decimal_point.doubt() {
            let readings = ['.', ','].map(|mark| number::parse(&cell.2, mark).unwrap_or(0.0));
            let settings = [r#"decimal = ".""#, r#"decimal = ",""#];
            return Some(stop(cell, readings.map(|number| number.to_string()), settings));
        }
        let cell = self.day_first.doubt().filter(|_| self.side_day_first.answer.is_none())?;
        let readings = [true, false].map(|way| date::parse(&cell.2, way).unwrap_or_default());
        let settings = [r#"dates = "day-first""#, r#"dates = "month-first""#];
        Some(stop(cell, readings.map(|date| date.to_string()), settings))
    }
}

/// The value with a decimal point and with a decimal comma, if the text has either mark.
fn number_readings(text: &str) -> Option<[Option<f64>; 2]> {
    let has_mark = text.bytes().any(|byte| matches!(byte, b'.' | b','));
    has_mark.then(|| ['.', ','].map(|mark| number::parse(text, mark)))
}

impl Question {
    /// `readings` gives a text's value if the answer is yes, and if it is no. The majority of a
    /// batch decides, so that a stray cell is reported and not all the others.
    fn poll<T: PartialEq>(
        &mut self,
        batch: &Batch,
        fields: &[usize],
        readings: impl Fn(&str) -> Option<[Option<T>; 2]>,
    ) {
        if self.answer.is_some() {
            return;
        }
        let (mut yes, mut no) = (0, 0);
        for &field in fields.iter().filter(|&&field| batch.columns[field].has_text()) {
            for (index, cell) in batch.columns[field].filled() {
                let Cell::Text(text) = cell else { continue };
                match readings(text) {
                    Some([Some(_), None]) => yes += 1,
                    Some([None, Some(_)]) => no += 1,
                    Some([one, other]) if one != other && self.open_cell.is_none() => {
                        self.open_cell = Some((batch.line(index).number, field, text.to_owned()));
                    }
                    _ => {}
                }
            }
        }
        self.answer = (yes + no > 0).then_some(yes >= no);
    }

    fn doubt(&self) -> Option<&(u64, usize, String)> {
        self.open_cell.as_ref().filter(|_| self.answer.is_none())
    }
}
