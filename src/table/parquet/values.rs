//! From the values that Parquet stores to cells.

use std::iter::once;

use jiff::civil::{self, Date};
use jiff::tz::TimeZone;
use polars_arrow::datatypes::{ArrowDataType, Field};
use polars_parquet::parquet::schema::types::{
    IntegerType, PhysicalType, PrimitiveConvertedType as Converted,
    PrimitiveLogicalType as Logical, PrimitiveType, TimeUnit as Unit,
};

use super::decimal;
use super::encoding::Stored;
use crate::table::cell::Cell;
use crate::table::cells::Cells;
use crate::table::moment::{Clock, Moment};
use crate::table::{date, text, time_zone};

fn is_text(kind: &PrimitiveType) -> bool {
    kind.physical_type == PhysicalType::ByteArray
        && (kind.logical_type == Some(Logical::String)
            || kind.converted_type == Some(Converted::Utf8))
}

pub(super) enum Meaning {
    /// A number, a truth value or text that is not marked as such.
    Plain,
    Text,
    Unsigned,
    /// With this many digits after the point.
    Decimal(usize),
    Uuid,
    /// Polars' whole numbers of 128 bits, the lowest byte first.
    Wide {
        signed: bool,
    },
    /// Since 1970 began.
    Days,
    /// Periods of pandas, each of this many months, since 1970 began.
    Months(i64),
    /// Ticks since 1970 began, with the ticks of a second.
    Time(i64, Clock),
    /// The same in UTC, for the clocks of a zone.
    Zoned(i64, TimeZone),
}

impl Meaning {
    /// `None` for a type that is not read.
    pub fn of(kind: &PrimitiveType, hint: Option<&Field>) -> Option<Self> {
        let in_utc = |ticks| match hint.map(|field| field.dtype.to_storage()) {
            Some(ArrowDataType::Timestamp(_, Some(zone))) if !is_utc(zone) => time_zone(zone)
                .map_or(Self::Time(ticks, Clock::Utc), |zone| Self::Zoned(ticks, zone)),
            _ => Self::Time(ticks, Clock::Utc),
        };
        if let Some(ArrowDataType::Extension(extension)) = hint.map(|field| &field.dtype)
            && extension.name == "pandas.period"
        {
            return Self::of_period(extension.metadata.as_deref()?);
        }
        Some(match (kind.logical_type, kind.converted_type) {
            _ if kind.physical_type == PhysicalType::Int96 => in_utc(1000),
            _ if is_text(kind) => Self::Text,
            (Some(Logical::Decimal(_, scale)), _) | (_, Some(Converted::Decimal(_, scale))) => {
                (scale <= decimal::MAX_SCALE).then_some(Self::Decimal(scale))?
            }
            (Some(Logical::Date), _) | (_, Some(Converted::Date)) => Self::Days,
            (Some(Logical::Timestamp { unit, is_adjusted_to_utc }), _) => {
                let ticks = match unit {
                    Unit::Milliseconds => 1_000,
                    Unit::Microseconds => 1_000_000,
                    Unit::Nanoseconds => 1_000_000_000,
                };
                if is_adjusted_to_utc { in_utc(ticks) } else { Self::Time(ticks, Clock::Unknown) }
            }
            (_, Some(Converted::TimestampMillis)) => in_utc(1_000),
            (_, Some(Converted::TimestampMicros)) => in_utc(1_000_000),
            (Some(Logical::Integer(IntegerType::UInt32 | IntegerType::UInt64)), _)
            | (_, Some(Converted::Uint32 | Converted::Uint64)) => Self::Unsigned,
            (Some(Logical::Uuid), _) => Self::Uuid,
            (Some(Logical::Time { .. } | Logical::Float16 | Logical::Bson), _)
            | (_, Some(Converted::TimeMillis | Converted::TimeMicros | Converted::Interval)) => {
                return None;
            }
            _ if matches!(hint.map(|field| &field.dtype), Some(ArrowDataType::Duration(_))) => {
                return None;
            }
            _ => match hint.map(|field| &field.dtype) {
                Some(ArrowDataType::Int128) => Self::Wide { signed: true },
                Some(ArrowDataType::UInt128) => Self::Wide { signed: false },
                _ => Self::Plain,
            },
        })
    }

    /// From a description such as `{"freq": "M"}`.
    fn of_period(description: &str) -> Option<Self> {
        match serde_json::from_str::<serde_json::Value>(description).ok()?["freq"].as_str()? {
            "D" => Some(Self::Days),
            "M" | "ME" => Some(Self::Months(1)),
            "Q" | "Q-DEC" => Some(Self::Months(3)),
            "Y" | "A" | "Y-DEC" | "A-DEC" => Some(Self::Months(12)),
            _ => None,
        }
    }

    /// `None` for text that is not UTF-8.
    #[inline(always)]
    pub fn append(&self, value: Stored, cells: &mut Cells) -> Option<()> {
        match (value, self) {
            (Stored::Flag(flag), _) => cells.push_floats(once(u8::from(flag).into())),
            (Stored::Int32(n), Self::Plain) => cells.push_floats(once(n.into())),
            (Stored::Int32(n), Self::Unsigned) => self.push((n as u32).into(), cells),
            (Stored::Int32(n), _) => self.push(n.into(), cells),
            (Stored::Int64(n), _) => self.push(n, cells),
            (Stored::Float(x), _) => cells.push_floats(once(widened(x))),
            (Stored::Double(x), _) => cells.push_floats(once(x)),
            (Stored::Bytes(text), Self::Text) => cells.push_text(str::from_utf8(text).ok()?),
            (Stored::Bytes(bytes), _) => self.push_bytes(bytes, cells),
        }
        Some(())
    }

    #[inline]
    fn push(&self, number: i64, cells: &mut Cells) {
        let day = |day: Option<Date>| day.map_or(Cell::Number(f64::NAN), Cell::Date);
        cells.push(match self {
            Self::Unsigned if number < 0 => return cells.push_text(&(number as u64).to_string()),
            Self::Plain | Self::Text | Self::Unsigned | Self::Uuid | Self::Wide { .. } => {
                Cell::Integer(number)
            }
            Self::Decimal(scale) => return decimal::push(number.into(), *scale, cells),
            // This is how pandas stores a missing time.
            _ if number == i64::MIN => Cell::Empty,
            Self::Days => day(date::after(civil::date(1970, 1, 1), number)),
            Self::Months(12) => Cell::Integer(number.saturating_add(1970)),
            Self::Months(length) => {
                let month = number.saturating_mul(*length).saturating_add(12 * 1970);
                let year = i16::try_from(month.div_euclid(12)).ok();
                day(year.and_then(|year| Date::new(year, month.rem_euclid(12) as i8 + 1, 1).ok()))
            }
            Self::Time(ticks, clock) => {
                Cell::at(Moment { seconds: number.div_euclid(*ticks), clock: *clock })
            }
            Self::Zoned(ticks, zone) => Cell::at(Moment::in_zone(number.div_euclid(*ticks), zone)),
        });
    }

    fn push_bytes(&self, bytes: &[u8], cells: &mut Cells) {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        // ClickHouse fills text of a fixed length with zeros.
        let unpadded =
            &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
        let is_legible = !unpadded.iter().any(|&byte| byte < b' ' && !byte.is_ascii_whitespace());
        match (self, str::from_utf8(unpadded)) {
            (Self::Decimal(scale), _) => decimal::push_bytes(bytes, *scale, cells),
            (Self::Wide { signed }, _) if let Ok(bytes) = bytes.try_into() => {
                cells.push_text(&match signed {
                    true => i128::from_le_bytes(bytes).to_string(),
                    false => u128::from_le_bytes(bytes).to_string(),
                });
            }
            (Self::Plain, Ok(text)) if is_legible => cells.push_text(text),
            _ if bytes.len() == 16 => {
                cells.push_text(
                    &[0..4, 4..6, 6..8, 8..10, 10..16].map(|at| hex(&bytes[at])).join("-"),
                );
            }
            _ => match text::decode(unpadded) {
                Ok(text) if is_legible => cells.push_text(&text),
                _ => cells.push_text(&hex(bytes)),
            },
        }
    }
}

fn is_utc(zone: &str) -> bool {
    matches!(zone, "UTC" | "utc" | "Etc/UTC" | "Z" | "+00:00" | "GMT")
}

/// The amount in cents that a short float was made from, if there is one.
fn widened(number: f32) -> f64 {
    let cents = (f64::from(number) * 100.0).round() / 100.0;
    if cents as f32 == number { cents } else { number.into() }
}
