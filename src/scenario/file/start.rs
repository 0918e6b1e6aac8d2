//! The keys of a start from a portfolio.

use jiff::tz::TimeZone;

use super::reader::{Fault, Fields, Read, Scalar, table};
use super::values::{Choice, Date, Options, Text};
use super::{Node, Reader, Value};
use crate::table::Payments;

table! {
    /// A start from the live contracts in a file (Bestand).
    Portfolio, "{ portfolio = \"FILE\" }" {
        /// A CSV file, workbook, Parquet file or folder of Parquet parts, found relative to the scenario.
        portfolio: Text,
        /// The day that the portfolio describes. It is needed where the file gives start dates.
        date: Option<Date>,
        /// The file's decimal mark, where the file leaves it open.
        decimal: Option<Choice<char>>,
        /// The order in the file's dates, where the file leaves it open.
        dates: Option<Choice<DateOrder>>,
        /// The workbook's sheet.
        sheet: Option<Text>,
        /// The period of the file's savings and instalments, where neither a header nor a column
        /// gives it. Without this key they are quarterly.
        payments: Option<Choice<Payments>>,
        /// The day from which the file counts dates that are bare numbers. Without this key they
        /// are Excel's.
        day_zero: Option<Date>,
        /// The zone, such as "Europe/Berlin", in which the file's timestamps give their days.
        time_zone: Option<Zone>,
        /// For a column of ours, the file's header. An empty one leaves that column unread.
        columns: Option<Pairs<Text>>,
        /// For a column of ours, what the file's cells stand for. `*` matches any text, and the
        /// first match counts.
        values: Option<Pairs<Pairs<Text>>>,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl Options for DateOrder {
    const OPTIONS: &[(&str, Self)] =
        &[("day-first", Self::DayFirst), ("month-first", Self::MonthFirst)];
}

/// The decimal mark.
impl Options for char {
    const OPTIONS: &[(&str, Self)] = &[(".", '.'), (",", ',')];
}

impl Options for Payments {
    const OPTIONS: &[(&str, Self)] = &[
        ("quarterly", Self::Quarterly),
        ("monthly", Self::Monthly),
        ("half-yearly", Self::HalfYearly),
        ("yearly", Self::Yearly),
    ];
}

/// A time zone, such as "Europe/Berlin", "UTC" or "+01:00".
#[derive(Clone, Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline))]
pub(crate) struct Zone(#[cfg_attr(test, schemars(with = "String"))] pub Option<TimeZone>);

impl Scalar for Zone {
    fn expected() -> String {
        "a time zone such as \"Europe/Berlin\", \"UTC\" or \"+01:00\"".into()
    }

    fn parse(value: &Value) -> Result<Self, Fault> {
        let zone = crate::table::time_zone(value.spelling().unwrap_or_default());
        Ok(Self(Some(zone.ok_or("is not a time zone")?)))
    }

    fn meaning(&self) -> String {
        self.0.as_ref().and_then(TimeZone::iana_name).unwrap_or("a fixed offset").into()
    }
}

/// Values under keys that may be any text, in the order of the file.
#[derive(Debug, Default)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline, bound = "T: schemars::JsonSchema"))]
pub(crate) struct Pairs<T>(
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, T>"))] pub Vec<(String, T)>,
);

impl<T: Read> Read for Pairs<T> {
    fn expected() -> String {
        "a table, as in columns = { saving = \"Rate\" } or values.group = { \"K94-*\" = \"classic\" }"
            .into()
    }

    fn read(node: &mut Node, reader: &mut Reader) -> Self {
        let Value::Table(entries) = &mut node.value else {
            return reader.refuse_value(node, "is not a table");
        };
        let read = |(key, node): &mut (String, Node)| {
            (key.clone(), reader.within(&[key], |reader| reader.read(node)))
        };
        Self(entries.iter_mut().map(read).collect())
    }
}
