//! How the scenario's `[limits]` fared over some runs.

use super::sheet::Sheet;
use super::{column, or_none};
use crate::analysis::Bound;
use crate::output::number::{self, percent};
use crate::output::text::TextTable;
use crate::record::Unit::{Number, Ratio};
use crate::study::ensemble::LimitRisk;

/// Adds a row for each bound to a sheet that may name their cases.
pub(super) fn columns(sheet: Sheet, risks: &[LimitRisk]) -> Sheet {
    let all = || risks.iter();
    let side = |risk: &LimitRisk| Some(if risk.bound == Bound::Max { "max" } else { "min" });
    sheet
        .texts("column", "The column that has the limit", all().map(|risk| Some(risk.column)))
        .texts("bound", "min or max", all().map(side))
        .numbers("limit", Number, "The bound's value", all().map(|risk| Some(risk.limit)))
        .numbers(
            "chance",
            Ratio,
            "The share of the runs that breach it",
            all().map(|r| Some(r.chance)),
        )
        .numbers("chance_low", Ratio, "Lower end of its 95 % interval", all().map(|r| r.chance_low))
        .numbers(
            "chance_high",
            Ratio,
            "Upper end of its 95 % interval",
            all().map(|r| r.chance_high),
        )
        .integers("first_quarter", "The first breach in any run", all().map(|r| r.first_quarter))
        .integers(
            "median_quarter",
            "The median of the runs' first breaches",
            all().map(|r| r.median_quarter),
        )
        .flags(
            "stalled",
            "The first breach is that of the running wait in a stall",
            all().map(|r| Some(r.stalled)),
        )
}

/// `waiting_time above 40`.
pub(super) fn breach(risk: &LimitRisk) -> String {
    let side = if risk.bound == Bound::Max { "above" } else { "below" };
    let limit = match column(risk.column).unit {
        Ratio => percent(risk.limit),
        _ => number::trimmed(risk.limit, 4),
    };
    format!("{} {side} {limit}", risk.column)
}

/// The earliest breach, for a sentence.
pub(super) fn first(risk: &LimitRisk) -> Option<String> {
    let stall = if risk.stalled { ", by the running wait of a stall" } else { "" };
    Some(format!("quarter {}{stall}", risk.first_quarter?))
}

pub(super) fn interval(risk: &LimitRisk) -> Option<String> {
    Some(format!("{} to {}", percent(risk.chance_low?), percent(risk.chance_high?)))
}

/// Each row begins with the name given. The chances are left out where there is one run.
pub(super) fn table(title: &str, risks: &[(&str, LimitRisk)]) -> TextTable {
    let several = risks.iter().any(|(_, risk)| risk.chance_low.is_some());
    let header = [title, "limit", "first breach (quarter)", "chance", "95 % interval"];
    let mut table = TextTable::new(header.into_iter().take(if several { 5 } else { 3 }));
    for (name, risk) in risks {
        let (first, chance) = (
            or_none(risk.first_quarter) + if risk.stalled { " (stall)" } else { "" },
            percent(risk.chance),
        );
        table.row([(*name).into(), breach(risk), first, chance, or_none(interval(risk))]);
    }
    table
}
