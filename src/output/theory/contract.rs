//! One contract's figures, ledger and larger loans, as tables for people and as files.

use polars::prelude::{Column as Values, DataFrame};

use crate::Result;
use crate::output::Results;
use crate::output::number::{self, NONE};
use crate::output::tables::Table;
use crate::output::text::TextTable;
use crate::record::Unit;
use crate::theory::single::{Contract, Entry, Schedule};

/// What [`results`] may hold.
pub(crate) const FILES: [&str; 2] = ["contract", "ledger"];

/// A column of a file: its name, unit, meaning and value.
type Field<T> = (&'static str, Unit, &'static str, fn(&T) -> Option<f64>);

#[rustfmt::skip]
const FIGURES: [Field<Contract>; 11] = [
    ("payments_end", Unit::Quarters, "The last quarter with a regular payment", |c| c.payments_end.map(f64::from)),
    ("saving_time", Unit::Quarters, "The age at allocation", |c| c.saving_time.map(f64::from)),
    ("balance", Unit::Ratio, "At allocation, as a share of the contract sum", |c| c.balance),
    ("valuation", Unit::Number, "At allocation", |c| c.valuation),
    ("loan", Unit::Ratio, "With its fee, as a share of the contract sum", |c| c.loan),
    ("instalment", Unit::Ratio, "A quarter, as a share of the contract sum", |c| c.schedule.instalment),
    ("loan_term", Unit::Quarters, "By Laux's formula", |c| c.schedule.loan_term),
    ("saver_performance", Unit::Number, "The sum of the balances", |c| c.saver_performance),
    ("society_performance", Unit::Number, "The sum of the debts", |c| c.schedule.society_performance),
    ("individual_sklv", Unit::Ratio, "The ratio of the two performances", |c| c.individual_sklv),
    ("effective_rate", Unit::Ratio, "The loan's effective yearly rate", |c| c.effective_rate),
];

#[rustfmt::skip]
const AMOUNTS: [Field<Entry>; 6] = [
    ("payment", Unit::Ratio, "What the saver or borrower paid", |entry| Some(entry.payment)),
    ("closing_fee", Unit::Ratio, "The part of it that went to the closing fee", |entry| Some(entry.closing_fee)),
    ("interest", Unit::Ratio, "Credited on the balance, or charged on the debt", |entry| Some(entry.interest)),
    ("balance", Unit::Ratio, "At allocation, the balance paid out", |entry| Some(entry.balance)),
    ("valuation", Unit::Number, "Zero once the contract borrows", |entry| Some(entry.valuation)),
    ("debt", Unit::Ratio, "After the instalment", |entry| Some(entry.debt)),
];

/// The figures by group, and the ledgers if there are any.
pub(crate) fn results(contracts: &[Contract]) -> Result<Results<'static>> {
    let by_group: Vec<_> =
        contracts.iter().map(|contract| (contract.group.as_str(), contract)).collect();
    let mut tables = vec![table("contract", &by_group, Vec::new(), &FIGURES)?];
    let lines: Vec<_> = by_group
        .iter()
        .flat_map(|&(group, c)| c.ledger.iter().map(move |entry| (group, entry)))
        .collect();
    if !lines.is_empty() {
        let entries = || lines.iter().map(|(_, entry)| entry);
        let labels = vec![
            Values::new("quarter".into(), entries().map(|entry| entry.quarter).collect::<Vec<_>>()),
            Values::new("month".into(), entries().map(|entry| entry.month).collect::<Vec<_>>()),
            Values::new("event".into(), entries().map(|entry| entry.event).collect::<Vec<_>>()),
        ];
        let ledger = table("ledger", &lines, labels, &AMOUNTS)?
            .describe("quarter", None, "The contract's age; 0 is its entry")
            .describe("month", None, "The age in months, for the instalments of the monthly model")
            .describe("event", None, "entered, borrowed, waived, cancelled or completed");
        tables.push(ledger);
    }
    Ok(Results { tables, ..Results::default() })
}

/// The column `group`, the `labels`, and a column for each field.
fn table<T>(
    name: &str,
    rows: &[(&str, &T)],
    labels: Vec<Values>,
    fields: &[Field<T>],
) -> Result<Table> {
    let groups =
        Values::new("group".into(), rows.iter().map(|&(group, _)| group).collect::<Vec<_>>());
    let values = fields.iter().map(|&(name, _, _, value)| {
        Values::new(name.into(), rows.iter().map(|&(_, row)| value(row)).collect::<Vec<_>>())
    });
    let frame =
        DataFrame::new(rows.len(), [groups].into_iter().chain(labels).chain(values).collect())?;
    let describe =
        |table: Table, &(name, unit, about, _): &Field<T>| table.describe(name, unit, about);
    Ok(fields.iter().fold(Table::new(name, frame), describe))
}

fn fixed(value: Option<f64>, decimals: usize) -> String {
    value.map_or(NONE.into(), |value| number::fixed(value, decimals))
}

/// The loan model's period.
fn period(monthly: bool) -> &'static str {
    if monthly { "month" } else { "quarter" }
}

/// The instalment, the term and the society's performance, in the loan model's own period.
fn repayment(schedule: &Schedule) -> [String; 3] {
    let [instalment, term, performance] = match schedule.monthly {
        Some(m) => {
            [m.monthly_instalment, m.loan_term_months, m.society_performance_months].map(Some)
        }
        None => [schedule.instalment, schedule.loan_term, schedule.society_performance],
    };
    [fixed(instalment, 8), fixed(term, 4), fixed(performance, 4)]
}

/// A row per figure and a column per contract.
pub(crate) fn figures(contracts: &[Contract], monthly: bool) -> TextTable {
    let period = period(monthly);
    let groups = contracts.iter().map(|contract| contract.group.as_str());
    let mut table = TextTable::new(["figure", "German"].into_iter().chain(groups));
    let mut row = |name: &str, german: &str, cell: &dyn Fn(&Contract) -> String| {
        table.row([name.into(), german.into()].into_iter().chain(contracts.iter().map(cell)));
    };
    let loan = |index: usize| move |c: &Contract| repayment(&c.schedule)[index].clone();
    row("payments end (quarter)", "Ende der Sparzahlungen", &|c| {
        fixed(c.payments_end.map(f64::from), 0)
    });
    row("saving time (quarters)", "Sparzeit", &|c| fixed(c.saving_time.map(f64::from), 0));
    row("balance", "Bausparguthaben", &|c| fixed(c.balance, 6));
    row("valuation", "Bewertungszahl", &|c| fixed(c.valuation, 4));
    row("loan", "Anfangsdarlehen", &|c| fixed(c.loan, 6));
    row(&format!("instalment a {period}"), "Tilgungsbeitrag", &loan(0));
    row(&format!("loan term ({period}s)"), "Tilgungszeit", &loan(1));
    row("saver's performance (quarters)", "Sparerleistung", &|c| fixed(c.saver_performance, 4));
    row(&format!("society's performance ({period}s)"), "Kassenleistung", &loan(2));
    row("individual SKLV", "iSKLV", &|c| fixed(c.individual_sklv, 4));
    row("effective rate a year", "effektiver Jahreszins", &|c| {
        number::figure(c.effective_rate, Unit::Ratio)
    });
    table
}

/// Two rows for each multiple of the loan: exact, and by the straight line.
pub(crate) fn multiples(contract: &Contract, monthly: bool) -> TextTable {
    let term = format!("{}s", period(monthly));
    let mut table =
        TextTable::new(["multiple", "loan", "method", "instalment", &term, "performance"]);
    for multiple in &contract.loan_multiples {
        for (method, schedule) in
            [("exact", multiple.exact), ("straight line", multiple.straight_line)]
        {
            let head = [
                number::trimmed(multiple.multiple, 6),
                number::significant(multiple.loan, 6),
                method.into(),
            ];
            table.row(head.into_iter().chain(repayment(&schedule.unwrap_or_default())));
        }
    }
    table
}

/// Zeros stay blank, and a column that holds nothing is left out.
pub(crate) fn ledger(contract: &Contract) -> TextTable {
    let amount = |value: f64| if value == 0.0 { String::new() } else { number::fixed(value, 7) };
    let header = [
        "quarter",
        "month",
        "payment",
        "closing fee",
        "interest",
        "balance",
        "valuation",
        "debt",
        "event",
    ];
    let rows = contract.ledger.iter().map(|entry| {
        let month = entry.month.map(|month| month.to_string()).unwrap_or_default();
        let amounts = [
            entry.payment,
            entry.closing_fee,
            entry.interest,
            entry.balance,
            entry.valuation,
            entry.debt,
        ];
        let event = entry.event.unwrap_or_default().to_owned();
        [entry.quarter.to_string(), month]
            .into_iter()
            .chain(amounts.map(amount))
            .chain([event])
            .collect()
    });
    let rows: Vec<Vec<String>> = rows.collect();
    let used: Vec<usize> =
        (0..header.len()).filter(|&c| rows.iter().any(|row| !row[c].is_empty())).collect();
    let mut table = TextTable::new(used.iter().map(|&column| header[column]));
    rows.iter().for_each(|row| table.row(used.iter().map(|&column| row[column].as_str())));
    table
}
