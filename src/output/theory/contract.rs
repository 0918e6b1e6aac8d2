//! One contract's figures, ledger and larger loans, as tables for people.

use crate::output::number::{self, NONE};
use crate::output::text::TextTable;
use crate::record::Unit;
use crate::theory::single::{Contract, Schedule};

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
