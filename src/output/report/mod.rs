//! The report: one page that needs no other file, no script and no network.

mod assumptions;

use minijinja::{Environment, UndefinedBehavior, Value, context};

use super::chart::{Chart, Layout};
use super::text::{TextTable, one_line, printable};
use super::words::{self, Language, Text, say, worded};
use crate::machine::parallel;
use crate::record::Imbalance;
use crate::{Error, Result, Scenario};

/// What a report says. All text is plain, and is escaped when the page is made.
#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub title: String,
    /// A line under the title: what kind of work this was, and its size.
    pub subtitle: Text,
    /// The answer, in plain sentences; the first is set large.
    pub findings: Vec<Text>,
    /// A few figures to stand out: label, value and a remark.
    pub headlines: Vec<[Text; 3]>,
    pub warnings: Vec<Text>,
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
    title: Text,
    blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
enum Block {
    Text(Text),
    Note(Text),
    Subheading(Text),
    List(Vec<Text>),
    Html(Text),
    Table(TextTable),
    Chart(Chart),
}

impl Section {
    pub fn new(title: impl Into<Text>) -> Self {
        Self { title: title.into(), blocks: Vec::new() }
    }

    /// Markup that goes into the page as it is. The caller has escaped all text in it.
    pub fn html(self, markup: impl Fn(Language) -> String) -> Self {
        self.with(Block::Html(words::both(markup(Language::English), markup(Language::German))))
    }

    pub fn subheading(self, title: impl Into<Text>) -> Self {
        self.with(Block::Subheading(title.into()))
    }

    pub fn list(self, items: impl IntoIterator<Item = impl Into<Text>>) -> Self {
        self.with(Block::List(items.into_iter().map(Into::into).collect()))
    }

    pub fn text(self, paragraph: impl Into<Text>) -> Self {
        self.with(Block::Text(paragraph.into()))
    }

    /// Small print under a chart or table.
    pub fn note(self, paragraph: impl Into<Text>) -> Self {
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

    fn value(&self, language: Language) -> Result<Value> {
        let blocks = parallel::try_map(&self.blocks, |block| block.value(language))?;
        Ok(context! { title => one_line(&self.title.worded(language)), blocks })
    }
}

impl Block {
    fn value(&self, language: Language) -> Result<Value> {
        let words = |kind: &str, text: &Text| context! { kind, text => printable(&text.worded(language)).into_owned() };
        Ok(match self {
            Self::Text(text) => words("text", text),
            Self::Note(text) => words("note", text),
            Self::Html(markup) => {
                context! { kind => "html", markup => Value::from_safe_string(markup.worded(language)) }
            }
            Self::Subheading(text) => words("subheading", text),
            Self::List(items) => {
                context! { kind => "list", entries => lines(&worded(items, language)) }
            }
            Self::Table(table) => table_value(&table.worded(language)),
            Self::Chart(chart) => context! {
                kind => "chart",
                // Drawing has escaped all text in these.
                wide => Value::from_safe_string(chart.draw(Layout::Wide, language)?),
                narrow => Value::from_safe_string(chart.draw(Layout::Narrow, language)?),
            },
        })
    }
}

impl Page {
    /// A page with the scenario's title, warnings and assumptions.
    pub fn new(scenario: &Scenario, subtitle: impl Into<Text>, command: impl Into<String>) -> Self {
        Self {
            title: scenario.title.clone().unwrap_or_else(|| scenario.name.clone()),
            subtitle: subtitle.into(),
            warnings: scenario.warnings.iter().map(Text::from).collect(),
            assumptions: assumptions::sections(scenario),
            command: command.into(),
            ..Self::default()
        }
    }

    pub fn charts(&self) -> impl Iterator<Item = &Chart> {
        let blocks = self.sections.iter().flat_map(|section| &section.blocks);
        blocks.filter_map(|block| if let Block::Chart(chart) = block { Some(chart) } else { None })
    }

    pub fn html(&self, language: Language) -> Result<String> {
        let values = |sections: Vec<&Section>| {
            parallel::try_map(sections, |section| section.value(language))
        };
        let accounts = self.accounts.map(accounts);
        let line = |text: &Text| one_line(&text.worded(language));
        let version = env!("CARGO_PKG_VERSION");
        let option = if language == Language::default() {
            String::new()
        } else {
            format!(" --language {language}")
        };
        let page = context! {
            language => language.code(),
            words => context! {
                warning => line(&say!("page-warning")),
                assumptions => line(&say!("page-assumptions")),
                repeat => line(&say!("page-repeat")),
                how => line(&say!("page-repeat-how", version = version)),
            },
            title => one_line(&self.title),
            subtitle => line(&self.subtitle),
            findings => lines(&worded(&self.findings, language)),
            headlines => self.headlines.iter().map(|parts| lines(&worded(parts, language))).collect::<Value>(),
            warnings => lines(&worded(&self.warnings, language)),
            sections => values(self.sections.iter().chain(&accounts).collect())?,
            assumptions => values(self.assumptions.iter().collect())?,
            command => one_line(&self.command) + &option,
            version,
            style => Value::from_safe_string(include_str!("page.css").into()),
        };
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::Strict);
        // A name that ends in .html turns escaping on.
        let html = templates.render_named_str("page.html", include_str!("page.html"), page);
        html.map_err(|cause| Error::internal(format!("the report could not be made: {cause}")))
    }
}

fn table_value(table: &TextTable<String>) -> Value {
    let cell = |row: usize, (column, text): (usize, &String)| {
        let tone = table.tones.get(&(row, column)).map_or("", |tone| tone.name());
        context! { text => text.as_str(), tone }
    };
    let row = |(row, cells): (usize, &Vec<String>)| {
        cells.iter().enumerate().map(|entry| cell(row, entry)).collect::<Value>()
    };
    context! {
        kind => "table",
        header => lines(&table.header),
        rows => table.rows.iter().enumerate().map(row).collect::<Value>(),
        numeric => table.numeric(),
        bilingual => table.is_bilingual(),
    }
}

fn lines(texts: &[String]) -> Value {
    texts.iter().map(|text| one_line(text)).collect()
}

fn accounts(imbalance: Imbalance) -> Section {
    let mut table = TextTable::new([
        say!("accounts-account"),
        say!("accounts-identity"),
        say!("accounts-difference"),
    ]);
    for (account, identity, residual) in [
        (say!("accounts-deposits"), say!("accounts-deposits-identity"), imbalance.deposits),
        (say!("accounts-loans"), say!("accounts-loans-identity"), imbalance.loans),
        (say!("accounts-contracts"), say!("accounts-contracts-identity"), imbalance.contracts),
    ] {
        table.row([account, identity, words::trimmed(residual, 2)]);
    }
    if let Some(residual) = imbalance.cash {
        table.row([
            say!("accounts-cash"),
            say!("accounts-cash-identity"),
            words::trimmed(residual, 2),
        ]);
    }
    Section::new(say!("accounts-title"))
        .text(say!("accounts-closed"))
        .table(table)
        .note(say!("accounts-note"))
}
