//! A frame's columns, read cell by cell.

use std::io;

use polars::prelude::{Column, DataFrame, DataType, PolarsResult};

/// One column, copied out of Polars once so that reading a cell costs an index.
pub(super) enum Cells {
    Whole(Vec<Option<i64>>),
    /// NaN stands for a null.
    Real(Vec<f64>),
    Truth(Vec<Option<bool>>),
    Text(Vec<Option<String>>),
}

pub(super) enum Cell<'a> {
    Null,
    Whole(i64),
    Real(f64),
    Truth(bool),
    Text(&'a str),
}

impl Cells {
    pub fn of_frame(frame: &DataFrame) -> io::Result<Vec<Self>> {
        frame.columns().iter().map(Self::of).collect::<PolarsResult<_>>().map_err(io::Error::other)
    }

    fn of(column: &Column) -> PolarsResult<Self> {
        let kind = column.dtype();
        Ok(if kind.is_float() {
            let values = column.cast(&DataType::Float64)?;
            Self::Real(values.f64()?.iter().map(|value| value.unwrap_or(f64::NAN)).collect())
        } else if kind.is_bool() {
            Self::Truth(column.bool()?.iter().collect())
        } else if kind.is_integer()
            && let Ok(values) = column.strict_cast(&DataType::Int64)
        {
            Self::Whole(values.i64()?.iter().collect())
        } else {
            let values = column.cast(&DataType::String)?;
            Self::Text(values.str()?.iter().map(|text| text.map(str::to_owned)).collect())
        })
    }

    pub fn get(&self, row: usize) -> Cell<'_> {
        let cell = match self {
            Self::Whole(values) => values[row].map(Cell::Whole),
            Self::Real(values) => values[row].is_finite().then(|| Cell::Real(values[row])),
            Self::Truth(values) => values[row].map(Cell::Truth),
            Self::Text(values) => values[row].as_deref().map(Cell::Text),
        };
        cell.unwrap_or(Cell::Null)
    }
}
