//! Many cells, stored compactly.

use jiff::civil::Date;

use super::cell::Cell;
use super::moment::{Clock, Moment};

#[derive(Clone, Copy)]
enum Slot {
    Empty,
    Uncomputed,
    Text { start: usize, len: u32 },
    Overlong { start: usize, len: u32 },
    Number(f64),
    Integer(i64),
    Date(Date),
    Moment { seconds: i64, clock: Clock },
    Flag(bool),
}

/// A row or a column of cells, with all their text in one allocation.
#[derive(Clone, Default)]
pub(crate) struct Cells {
    slots: Vec<Slot>,
    text: String,
    /// In the place of slots, for a column of one type whose every value a float can hold. NaN is an
    /// empty cell, as it is for pandas.
    floats: Option<Vec<f64>>,
    meant: Meant,
    /// The empty cells at its end that are not stored.
    unstored: usize,
}

/// What the floats of a column stand for.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Meant {
    #[default]
    Number,
    Integer,
    /// 1 is true.
    Flag,
}

impl Cells {
    pub fn with_capacity(cells: usize) -> Self {
        Self { slots: Vec::with_capacity(cells), ..Self::default() }
    }

    /// A column that takes nothing but [`Self::push_floats`].
    pub fn for_floats(meant: Meant, cells: usize) -> Self {
        Self { floats: Some(Vec::with_capacity(cells)), meant, ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.floats.as_ref().map_or(self.slots.len(), Vec::len) + self.unstored
    }

    /// Whether it is known at a glance that all its cells are empty.
    pub fn is_blank(&self) -> bool {
        self.len() == self.unstored
    }

    pub fn has_text(&self) -> bool {
        !self.text.is_empty()
    }

    pub fn clear(&mut self) {
        self.slots.clear();
        self.text.clear();
    }

    /// Empty past the end.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Cell<'_> {
        // Tests for the usual kinds are cheaper than a jump table, and merge with those of the caller.
        match self.slots.get(index) {
            Some(Slot::Empty) => Cell::Empty,
            Some(&Slot::Integer(number)) => Cell::Integer(number),
            Some(&Slot::Text { start, len }) => {
                Cell::Text(self.text.get(start..start + len as usize).unwrap_or_default())
            }
            Some(slot) => self.cell(slot),
            None => match (self.floats.as_ref().and_then(|floats| floats.get(index)), self.meant) {
                (Some(&float), Meant::Number) if !float.is_nan() => Cell::Number(float),
                (Some(&float), Meant::Integer) if !float.is_nan() => Cell::Integer(float as i64),
                (Some(&float), Meant::Flag) if !float.is_nan() => Cell::Flag(float > 0.0),
                _ => Cell::Empty,
            },
        }
    }

    #[inline(never)]
    fn cell(&self, slot: &Slot) -> Cell<'_> {
        let text = |start: usize, len: u32| &self.text[start..][..len as usize];
        match *slot {
            Slot::Empty => Cell::Empty,
            Slot::Uncomputed => Cell::Uncomputed,
            Slot::Text { start, len } => Cell::Text(text(start, len)),
            Slot::Overlong { start, len } => Cell::Overlong(text(start, len)),
            Slot::Number(number) => Cell::Number(number),
            Slot::Integer(number) => Cell::Integer(number),
            Slot::Date(date) => Cell::Date(date),
            Slot::Moment { seconds, clock } => Cell::Moment(Moment { seconds, clock }),
            Slot::Flag(flag) => Cell::Flag(flag),
        }
    }

    /// The cells at these ascending indices as they are stored: a number, NaN for an empty one, the
    /// value given for `false`, and minus infinity for any other.
    pub fn figures(&self, indices: &[usize], for_false: f64) -> Vec<f64> {
        let of_flag = move |flag: bool| if flag { f64::NEG_INFINITY } else { for_false };
        // Adding zero turns -0 into 0.
        if let (Some(floats), Some(&first), Some(&last)) =
            (&self.floats, indices.first(), indices.last())
        {
            let mut figures: Vec<f64> = match floats.get(first..=last) {
                Some(all) if all.len() == indices.len() => all.iter().map(|x| x + 0.0).collect(),
                _ => {
                    indices.iter().map(|&at| floats.get(at).map_or(f64::NAN, |x| x + 0.0)).collect()
                }
            };
            if self.meant == Meant::Flag {
                figures
                    .iter_mut()
                    .for_each(|x| *x = if x.is_nan() { *x } else { of_flag(*x > 0.0) });
            }
            return figures;
        }
        let figure = |&index: &usize| match self.slots.get(index) {
            None | Some(Slot::Empty) => f64::NAN,
            Some(&Slot::Number(number)) if !number.is_nan() => number + 0.0,
            Some(&Slot::Integer(number)) => number as f64,
            Some(&Slot::Flag(flag)) => of_flag(flag),
            Some(_) => f64::NEG_INFINITY,
        };
        indices.iter().map(figure).collect()
    }

    /// The UTF-8 of the cells at these indices that are [`Cell::Text`], and nothing for any other.
    pub fn texts(&self, indices: &[usize]) -> Vec<&[u8]> {
        let text = |&index: &usize| match self.slots.get(index) {
            Some(&Slot::Text { start, len }) => &self.text.as_bytes()[start..][..len as usize],
            _ => &[],
        };
        indices.iter().map(text).collect()
    }

    /// Whether a cell is a number, or text that may be one.
    #[inline(always)]
    pub fn begins_with_digit(&self, index: usize) -> bool {
        match self.slots.get(index) {
            Some(&Slot::Text { start, .. }) => {
                self.text.as_bytes().get(start).is_some_and(u8::is_ascii_digit)
            }
            slot => matches!(slot, Some(Slot::Number(_) | Slot::Integer(_))),
        }
    }

    /// The cells that hold something, with their positions.
    pub fn filled(&self) -> impl Iterator<Item = (usize, Cell<'_>)> {
        (0..self.len()).map(|index| (index, self.get(index))).filter(|(_, cell)| !cell.is_empty())
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        let start = self.text.len();
        let mut keep = |text: &str| {
            self.text.push_str(text);
            text.len() as u32
        };
        let slot = match cell {
            Cell::Empty => Slot::Empty,
            Cell::Uncomputed => Slot::Uncomputed,
            Cell::Text(text) => Slot::Text { start, len: keep(text) },
            Cell::Overlong(text) => Slot::Overlong { start, len: keep(text) },
            Cell::Number(number) => Slot::Number(number),
            Cell::Integer(number) => Slot::Integer(number),
            Cell::Date(date) => Slot::Date(date),
            Cell::Moment(Moment { seconds, clock }) => Slot::Moment { seconds, clock },
            Cell::Flag(flag) => Slot::Flag(flag),
        };
        self.slots.push(slot);
    }

    #[inline(always)]
    pub fn push_floats(&mut self, floats: impl Iterator<Item = f64>) {
        debug_assert!(self.slots.is_empty());
        self.floats.get_or_insert_default().extend(floats);
    }

    /// [`Self::push_text`] for many parts of one text, which is copied whole.
    pub fn push_parts(&mut self, text: &str, parts: &[&str]) {
        let before = self.text.len();
        self.text.push_str(text);
        let start = |part: &str| before + (part.as_ptr().addr() - text.as_ptr().addr());
        self.slots.extend(parts.iter().map(|raw| match Cell::written(raw) {
            Cell::Text(part) => Slot::Text { start: start(part), len: part.len() as u32 },
            Cell::Overlong(part) => Slot::Overlong { start: start(part), len: part.len() as u32 },
            _ => Slot::Empty,
        }));
    }

    /// Lets cells that are still empty take those of a dictionary, by sharing its text.
    pub fn share_text(&mut self, dictionary: &Self) {
        self.text.clone_from(&dictionary.text);
    }

    /// Adds cells of the dictionary whose text it shares. `None` if an index is beyond that.
    pub fn look_up(&mut self, dictionary: &Self, indices: &[u32]) -> Option<()> {
        fn copy<T: Copy>(values: &mut Vec<T>, known: &[T], indices: &[u32]) {
            values.extend(indices.iter().map(|&index| known[index as usize]));
        }
        let fit = indices.iter().max().is_none_or(|&last| (last as usize) < dictionary.len());
        fit.then(|| match (&mut self.floats, &dictionary.floats) {
            (Some(floats), Some(known)) => copy(floats, known, indices),
            _ => copy(&mut self.slots, &dictionary.slots, indices),
        })
    }

    /// Adds empty cells, which take no memory. They must be [stored](Self::store) before others follow.
    pub fn skip(&mut self, cells: usize) {
        self.unstored += cells;
    }

    pub fn store(&mut self) {
        let len = self.len();
        match &mut self.floats {
            Some(floats) => floats.resize(len, f64::NAN),
            None => self.slots.resize(len, Slot::Empty),
        }
        self.unstored = 0;
    }

    /// Spreads the last `count` cells over as many more as there are `levels`, leaving an empty one
    /// at each zero.
    pub fn spread(&mut self, count: usize, levels: &[u32]) {
        match &mut self.floats {
            Some(floats) => spread(floats, f64::NAN, count, levels),
            None => spread(&mut self.slots, Slot::Empty, count, levels),
        }
    }

    /// Adds text as a file has it, with whatever padding.
    #[inline(always)]
    pub fn push_text(&mut self, raw: &str) {
        self.push(Cell::written(raw));
    }
}

fn spread<T: Copy>(values: &mut Vec<T>, empty: T, count: usize, levels: &[u32]) {
    let first = values.len() - count;
    let (filled, mut seen) = ([&[empty], &values[first..]].concat(), 0);
    values.truncate(first);
    // Without a branch, since which cells are empty is all but random.
    values.extend(levels.iter().map(move |&level| {
        let is_filled = usize::from(level > 0);
        seen += is_filled;
        filled[seen * is_filled]
    }));
}
