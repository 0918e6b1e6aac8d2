//! The `check` command.

use serde_json::json;

use super::args::{EngineArgs, LanguageArgs, PrintArgs, ScenarioArgs, ThreadArgs};
use super::screens;
use super::terminal::{self, Screen};
use crate::engine::Footprint;
use crate::output::responses::Responses;
use crate::output::text::TextTable;
use crate::output::theory::contract;
use crate::output::words::{self, Text, say};
use crate::scenario::{Conditions, Start};
use crate::theory::exact::{self, Resolution};
use crate::{Result, Scenario};

/// Checks a scenario, and says how it read each value and what the run will need
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  bauspar check default --set horizon=\"20 years\"")]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    print: PrintArgs,
    #[command(flatten)]
    _language: LanguageArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    args.threads.apply()?;
    let scenario = args.scenario.load()?;
    let needs = Footprint::estimate(&scenario, args.engine.engine);
    needs.ensure_fits()?;
    let doubt = doubt_about_steady_state(&scenario)?;
    doubt.iter().for_each(|doubt| terminal::warning(doubt));
    let (start, responses) = (scenario.start_to_complete()?, Responses::planned(&scenario));
    let findings = contract::below_minimum(&scenario);
    let json = json!({
        "name": scenario.name(),
        "title": scenario.title,
        "assumptions": scenario.assumptions(),
        "reconciliation": scenario.reconciliation(),
        "engine": args.engine.engine,
        "needs": needs,
        "warnings": scenario.warnings.iter().chain(&doubt).collect::<Vec<_>>(),
        "responses": responses.as_ref().map(Responses::to_json),
        "start_to_complete": start,
        "findings": findings,
    });
    args.print.show(&json, None, |screen| {
        screen.heading(scenario.title.as_deref().unwrap_or(scenario.name()));
        show_values(&scenario, screen);
        if let Some(responses) = &responses {
            screen.heading(say!("responses-title")).table(&responses.table(true));
        }
        screens::portfolio(screen, &scenario, None);
        for finding in &findings {
            screen.paragraph(finding);
        }
        if let Some(start) = &start {
            screen.paragraph(say!("check-complete")).verbatim(start);
        }
        screen.paragraph(say!(
            "check-valid",
            contracts = words::readable(needs.contracts.round()),
            work = words::readable(needs.contract_quarters.round()),
            memory = memory(needs.bytes + needs.portfolio_bytes),
        ));
    })
}

/// A scenario without a steady state can be run, though not from a steady start.
fn doubt_about_steady_state(scenario: &Scenario) -> Result<Option<String>> {
    match (exact::solve(scenario, &Conditions::base(scenario), Resolution::Sketch), &scenario.start)
    {
        (Ok(state), _) => Ok(state.doubts.first().map(ToString::to_string)),
        (Err(cause), Start::Steady) => Err(cause.prevents_start()),
        (Err(cause), _) => Ok(Some(format!("there is no steady state: {cause}"))),
    }
}

fn memory(bytes: f64) -> Text {
    if bytes < 1e9 {
        words::fixed(bytes / 1e6, 0) + " MB"
    } else {
        words::fixed(bytes / 1e9, 1) + " GB"
    }
}

fn show_values(scenario: &Scenario, screen: &mut Screen) {
    let mut table = TextTable::new([say!("check-key"), say!("check-read-as")]);
    for value in scenario.assumptions().iter().filter(|value| value.key != "title") {
        let default = value.default.then(|| Text::from(" (") + say!("check-default") + ")");
        let read =
            if value.read == value.written { String::new() } else { format!("→ {}", value.read) };
        table.row([
            Text::from(format!("{} = {}", value.key, value.written)) + default.unwrap_or_default(),
            read.into(),
        ]);
    }
    screen.table(&table);
}
