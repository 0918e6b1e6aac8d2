//! The `contract` command.

use super::args::{OutArgs, PrintArgs, ScenarioArgs, ThreadArgs};
use super::terminal::{self, Screen};
use crate::output::theory::contract as present;
use crate::theory::single::Contract;
use crate::{ContractOptions, Result};

/// More groups than this are shown in several tables.
const SIDE_BY_SIDE: usize = 4;

/// Follows one contract of each group, allocated at the tariff's minimum
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  bauspar contract laux-collective --ledger")]
#[command(mut_arg("out", |arg| arg.help("Also writes the figures and the ledger to this folder")))]
pub(super) struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    /// Lists the account quarter by quarter
    #[arg(long)]
    ledger: bool,
    /// Charges loan interest and instalments by the month
    #[arg(long)]
    monthly: bool,
    /// For loans this many times as large, finds the instalments that keep the society's performance
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_negative_numbers = true)]
    loan_multiples: Vec<f64>,
    #[command(flatten)]
    out: OutArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    print: PrintArgs,
}

pub(super) fn execute(args: &Args) -> Result<()> {
    args.threads.apply()?;
    let scenario = args.scenario.load()?;
    let loan_multiples = args.loan_multiples.clone();
    let options = ContractOptions { ledger: args.ledger, monthly: args.monthly, loan_multiples };
    let contracts = crate::contract(&scenario, &options)?;
    let save = || {
        args.out
            .open(&scenario, "contract", &present::FILES)?
            .save(&present::results(&contracts.groups)?)
    };
    let saved = args.out.out.is_some().then(save).transpose()?;
    contracts.warnings().iter().for_each(|warning| terminal::warning(warning));
    args.print.show(&serde_json::json!(contracts), saved.as_ref(), |screen| {
        screen.heading(scenario.title.as_ref().unwrap_or(&scenario.name));
        screen.line("One contract of each group, allocated at the tariff's minimum, per unit of contract sum.");
        for some in contracts.groups.chunks(SIDE_BY_SIDE) {
            screen.table(&present::figures(some, args.monthly));
        }
        let notes: Vec<String> = contracts.groups.iter().flat_map(notes).collect();
        if !notes.is_empty() {
            screen.paragraph(&notes.join("\n"));
        }
        contracts.groups.iter().for_each(|contract| details(screen, contract, args.monthly));
    })
}

fn notes(contract: &Contract) -> impl Iterator<Item = String> {
    contract.notes.iter().map(|note| format!("{}: {note}.", contract.group))
}

fn details(screen: &mut Screen, contract: &Contract, monthly: bool) {
    if !contract.loan_multiples.is_empty() {
        screen
            .heading(&format!("{}: other loans at the same society's performance", contract.group));
        screen.table(&present::multiples(contract, monthly));
    }
    if !contract.ledger.is_empty() {
        screen.heading(&format!("{}: ledger", contract.group)).table(&present::ledger(contract));
    }
}
