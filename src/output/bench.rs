//! The table, the chart and the summary of `bench`.

use serde_json::{Value, json};

use super::Results;
use super::chart::{Axis, Chart, Panel, Series};
use super::number::{fixed, percent, readable};
use super::tables::Table;
use super::text::TextTable;
use crate::analysis::frames::{frame, integers, numbers, texts};
use crate::record::Unit;
use crate::study::bench::Measurement;
use crate::{Result, Scenario};

pub(crate) const FILES: [&str; 2] = ["bench", "charts/bench.svg"];

type Figure = (&'static str, Unit, &'static str, fn(&Measurement, &[Measurement]) -> Option<f64>);

const FIGURES: [Figure; 7] = [
    ("contracts", Unit::Contracts, "The most contracts alive at once", |m, _| Some(m.contracts)),
    ("contract_quarters", Unit::Contracts, "Live contracts, summed over the quarters", |m, _| {
        Some(m.contract_quarters)
    }),
    ("seconds", Unit::Number, "The engine's time, the fastest of its repeats", |m, _| {
        Some(m.seconds)
    }),
    ("contract_quarters_per_second", Unit::Contracts, "The engine's speed", |m, _| {
        Some(m.per_second())
    }),
    ("speedup", Unit::Number, "Against one thread", Measurement::speedup),
    (
        "serial_share",
        Unit::Ratio,
        "The serial work that would explain the speedup",
        Measurement::serial_share,
    ),
    (
        "bytes_per_contract",
        Unit::Number,
        "The run's peak memory over its live contracts",
        |m, _| m.bytes_per_contract(),
    ),
];

pub(crate) fn results(all: &[Measurement]) -> Result<Results<'static>> {
    let mut columns = vec![integers("threads", all.iter().map(|m| Some(m.threads as i64)))];
    columns
        .extend(FIGURES.map(|(name, .., value)| numbers(name, all.iter().map(|m| value(m, all)))));
    columns.push(texts("checksum", all.iter().map(|m| Some(m.checksum.as_str()))));
    let table = Table::new("bench", frame(columns)?)
        .describe("threads", None, "How many threads worked")
        .describe("checksum", None, "Of every value in the quarters table");
    let table = FIGURES
        .iter()
        .fold(table, |table, &(name, unit, about, _)| table.describe(name, unit, about));
    Ok(Results { tables: vec![table], charts: vec![chart(all)], ..Results::default() })
}

pub(crate) fn summary(all: &[Measurement], scenario: &Scenario) -> Value {
    let row = |m: &Measurement| {
        let mut row = json!({ "threads": m.threads, "checksum": m.checksum });
        FIGURES.iter().for_each(|(name, .., value)| row[name] = json!(value(m, all)));
        row
    };
    super::summary(
        "bench",
        scenario,
        json!({ "measurements": all.iter().map(row).collect::<Value>() }),
    )
}

pub(crate) fn overview(all: &[Measurement]) -> TextTable {
    let mut table = TextTable::new([
        "contracts",
        "threads",
        "seconds",
        "contract-quarters/s",
        "speedup",
        "serial",
        "bytes/contract",
        "checksum",
    ]);
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "–".into());
    for m in all {
        table.row([
            readable(m.contracts),
            m.threads.to_string(),
            fixed(m.seconds, 3),
            readable(m.per_second()),
            or_dash(m.speedup(all).map(|speedup| fixed(speedup, 2))),
            or_dash(m.serial_share(all).map(percent)),
            or_dash(m.bytes_per_contract().map(|bytes| fixed(bytes, 0))),
            m.checksum.clone(),
        ]);
    }
    table
}

fn chart(all: &[Measurement]) -> Chart {
    let threads: std::collections::BTreeSet<usize> = all.iter().map(|m| m.threads).collect();
    let panel = |title: &str, value: fn(&Measurement) -> Option<f64>| {
        let panel = Panel::new(Axis::new("live contracts").log(), Axis::new(title).including(0.0));
        threads.iter().enumerate().fold(panel, |panel, (nth, &count)| {
            let points = all.iter().filter(|m| m.threads == count).map(|m| (m.contracts, value(m)));
            panel.with(
                Series::line(
                    if count == 1 { "1 thread".into() } else { format!("{count} threads") },
                    points,
                )
                .nth(nth)
                .marked(),
            )
        })
    };
    let panels = [
        panel("contract-quarters a second", |m| Some(m.per_second())),
        panel("bytes per live contract", Measurement::bytes_per_contract),
    ];
    Chart::new("bench", "The agent engine on this machine", panels)
}
