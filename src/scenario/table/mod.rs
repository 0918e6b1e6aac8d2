//! One reader for tables as people save them: CSV, xlsx or Parquet.

mod formula;

pub(crate) use formula::guard_formula;

/// The scenario's settings for what a file leaves open.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TableFormat {
    /// The key `decimal`: `'.'` or `','`.
    pub decimal: Option<char>,
    /// The key `dates`: true for `"day-first"`, false for `"month-first"`.
    pub day_first: Option<bool>,
    /// The key `sheet`.
    pub sheet: Option<String>,
}
