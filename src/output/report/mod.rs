//! The report: one page that needs no other file, no script and no network.

use minijinja::{Environment, UndefinedBehavior, Value, context};
use rayon::prelude::*;

use super::chart::{Chart, Layout};
use super::number;
use super::text::{TextTable, one_line, printable};
use crate::record::Imbalance;
use crate::scenario::Assumption;
use crate::{Error, Result, Scenario};

/// What a report says. All text is plain, and is escaped when the page is made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub title: String,
    /// A line under the title: what kind of work this was, and its size.
    pub subtitle: String,
    /// The answer, in plain sentences; the first is set large.
    pub findings: Vec<String>,
    /// A few figures to stand out: label, value and a remark.
    pub headlines: Vec<[String; 3]>,
    pub warnings: Vec<String>,
    pub sections: Vec<Section>,
    /// The largest imbalance of each account over all quarters and runs.
    pub accounts: Option<Imbalance>,
    /// The scenario as it was read.
    pub assumptions: Vec<Section>,
    /// The command that repeats the result.
    pub command: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    title: String,
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
enum Block {
    Text(String),
    Note(String),
    Table(TextTable),
    Chart(Chart),
}

impl Section {
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    pub fn text(self, paragraph: impl Into<String>) -> Self {
        self.with(Block::Text(paragraph.into()))
    }

    /// Small print under a chart or table.
    pub fn note(self, paragraph: impl Into<String>) -> Self {
        self.with(Block::Note(paragraph.into()))
    }

    pub fn table(self, table: TextTable) -> Self {
        self.with(Block::Table(table))
    }

    pub fn chart(self, chart: Chart) -> Self {
        self.with(Block::Chart(chart))
    }

    fn with(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }

    fn value(&self) -> Result<Value> {
        let blocks = self.blocks.par_iter().map(Block::value).collect::<Result<Vec<_>>>()?;
        Ok(context! { title => one_line(&self.title), blocks })
    }
}

impl Block {
    fn value(&self) -> Result<Value> {
        let words =
            |kind: &str, text: &str| context! { kind, text => printable(text).into_owned() };
        Ok(match self {
            Self::Text(text) => words("text", text),
            Self::Note(text) => words("note", text),
            Self::Table(table) => context! {
                kind => "table",
                header => lines(&table.header),
                rows => table.rows.iter().map(|row| lines(row)).collect::<Value>(),
                numeric => table.numeric(),
            },
            Self::Chart(chart) => context! {
                kind => "chart",
                // Drawing has escaped all text in these.
                wide => Value::from_safe_string(chart.draw(Layout::Wide)?),
                narrow => Value::from_safe_string(chart.draw(Layout::Narrow)?),
            },
        })
    }
}

impl Page {
    /// A page with the scenario's title, warnings and assumptions.
    pub fn new(
        scenario: &Scenario,
        subtitle: impl Into<String>,
        command: impl Into<String>,
    ) -> Self {
        Self {
            title: scenario.title.clone().unwrap_or_else(|| scenario.name.clone()),
            subtitle: subtitle.into(),
            warnings: scenario.warnings.clone(),
            assumptions: assumptions(scenario),
            command: command.into(),
            ..Self::default()
        }
    }

    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        let blocks = self.sections.iter().flat_map(|section| &section.blocks);
        blocks.filter_map(|block| if let Block::Chart(chart) = block { Some(chart) } else { None })
    }

    pub fn html(&self) -> Result<String> {
        let values = |sections: Vec<&Section>| {
            sections.into_par_iter().map(Section::value).collect::<Result<Vec<_>>>()
        };
        let accounts = self.accounts.map(accounts);
        let page = context! {
            title => one_line(&self.title),
            subtitle => one_line(&self.subtitle),
            findings => lines(&self.findings),
            headlines => self.headlines.iter().map(|parts| lines(parts)).collect::<Value>(),
            warnings => lines(&self.warnings),
            sections => values(self.sections.iter().chain(&accounts).collect())?,
            assumptions => values(self.assumptions.iter().collect())?,
            command => one_line(&self.command),
            version => env!("CARGO_PKG_VERSION"),
            style => Value::from_safe_string(include_str!("page.css").into()),
        };
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::Strict);
        // A name that ends in .html turns escaping on.
        let html = templates.render_named_str("page.html", include_str!("page.html"), page);
        html.map_err(|cause| Error::internal(format!("the report could not be made: {cause}")))
    }
}

fn lines(texts: &[String]) -> Value {
    texts.iter().map(|text| one_line(text)).collect()
}

/// A section for each table of the scenario. Keys left at their defaults share one line.
fn assumptions(scenario: &Scenario) -> Vec<Section> {
    let mut tables: Vec<(&str, TextTable, Vec<String>)> = Vec::new();
    for assumption in scenario.assumptions() {
        let (table, key) = split_key(&assumption.key, tables.last().map_or("", |(name, ..)| name));
        let known = tables.iter().rposition(|(name, ..)| *name == table);
        let index = known.unwrap_or_else(|| {
            tables.push((table, TextTable::new(["", "", ""]), Vec::new()));
            tables.len() - 1
        });
        let (_, given, defaults) = &mut tables[index];
        let Assumption { written, read, .. } = assumption;
        if assumption.default {
            defaults.push(format!("{key} = {written}"));
        } else {
            given.row([key, written, if read == written.trim_matches('"') { "" } else { read }]);
        }
    }
    let section = |(name, given, defaults): (&str, TextTable, Vec<String>)| {
        let section = Section::new(name).table(given);
        if defaults.is_empty() {
            section
        } else {
            section.note(format!("By default: {}", defaults.join(", ")))
        }
    };
    tables.into_iter().map(section).collect()
}

/// The table and the rest. An inline table, such as a distribution, stays in the `current` one.
fn split_key<'a>(key: &'a str, current: &'a str) -> (&'a str, &'a str) {
    let within = key.strip_prefix(current).and_then(|rest| rest.strip_prefix('.'));
    let split = match key.split_once('.') {
        Some(("tariffs" | "groups" | "shocks" | "stress", _)) => key.rsplit_once('.'),
        split => split,
    };
    within.map(|rest| (current, rest)).or(split).unwrap_or(("general", key))
}

fn accounts(imbalance: Imbalance) -> Section {
    let mut table = TextTable::new(["Account", "Closing stock", "Largest difference"]);
    let deposits = "opening + savings paid + interest − refunds − balances paid out";
    for (account, identity, residual) in [
        ("Deposits", deposits, imbalance.deposits),
        ("Loans", "opening + loans granted − principal repaid", imbalance.loans),
        ("Contracts", "opening + new − cancelled − waived − completed", imbalance.contracts),
    ] {
        table.row([account, identity, &number::trimmed(residual, 2)]);
    }
    Section::new("Account checks").text("All three accounts closed in every quarter.").table(table).note(
        "Each flow is summed from the contracts, and none is taken as a residual. A difference is \
         given as a share of the account's largest entry; more than rounding would have ended the run.",
    )
}
