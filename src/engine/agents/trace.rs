//! The histories of chosen contracts, as the engine lived them.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::batch::Batch;
use super::claims::Outcome;
use super::columns::Saver;
use super::event::{Borrower, Event};
use super::ids::{ContractId, Ids};
use super::whole;
use crate::engine::cohort::CohortId;
use crate::engine::history::TraceRow;
use crate::engine::random::Purpose;
use crate::engine::settings::Trace;
use crate::engine::world::World;
use crate::error::Problem;
use crate::{Error, Result};

/// The most contracts that one run traces.
const MOST_TRACED: usize = 100_000;

#[derive(Default)]
pub(super) struct Tracer {
    traced: BTreeMap<Key, Traced>,
    /// The traced loans that still run.
    loans: Vec<Borrower>,
}

/// Positions in the opening stock are unique by themselves, so those contracts need no cohort.
type Key = (Option<CohortId>, u32);

fn key((cohort, position): ContractId) -> Key {
    (Some(cohort).filter(|cohort| cohort.entry > 0), position)
}

#[derive(Default)]
struct Traced {
    rows: Vec<TraceRow>,
    /// The saver as last seen.
    saver: Option<Saver>,
    /// A generated id that was asked for in the opening stock, to be checked once that is built.
    asked: Option<ContractId>,
    contract: Option<ContractId>,
}

impl Tracer {
    pub fn new(world: &World<'_>) -> Result<Self> {
        let traced = match &world.settings.trace {
            None => BTreeMap::new(),
            Some(Trace::Sample(count)) if *count > MOST_TRACED => return Err(too_many()),
            Some(Trace::Ids(ids)) if ids.len() > MOST_TRACED => return Err(too_many()),
            Some(Trace::Sample(count)) => {
                sample(world, *count)?.map(|key| (key, Traced::default())).collect()
            }
            Some(Trace::Ids(ids)) => named(world, ids)?,
        };
        Ok(Self { traced, loans: Vec::new() })
    }

    /// The positions in a new batch that are traced.
    pub fn watched(&self, batch: &Batch) -> Vec<u32> {
        let (cohort, _) = key((batch.id, 0));
        if self.traced.range((cohort, 0)..=(cohort, u32::MAX)).next().is_none() {
            return Vec::new();
        }
        batch
            .positions()
            .filter(|&position| self.traced.contains_key(&(cohort, position)))
            .collect()
    }

    /// Follows a loan of the opening stock, if it is traced.
    #[inline]
    pub fn open_loan(&mut self, borrower: Borrower) {
        if self.traced.contains_key(&(None, borrower.position)) {
            self.loans.push(borrower);
        }
    }

    pub fn follow_loans(&mut self, world: &World<'_>, quarter: u32) {
        for mut borrower in std::mem::take(&mut self.loans) {
            borrower.repay_until(world, quarter);
            let event = match borrower.ending {
                _ if quarter == 0 => Some("opening"),
                ending if ending.quarter == quarter => {
                    Some(if ending.prepaid { "prepaid" } else { "completed" })
                }
                _ => None,
            };
            let contract = (borrower.cohort, borrower.position);
            let row = TraceRow {
                debt: borrower.sum * borrower.loan.debt,
                ..blank(contract, quarter, borrower.sum, event)
            };
            self.note(contract, row, None);
            self.loans.extend(Some(borrower).filter(|borrower| borrower.ending.quarter > quarter));
        }
    }

    pub fn follow_savers(
        &mut self,
        world: &World<'_>,
        quarter: u32,
        batch: &mut Batch,
        events: &[Event],
    ) {
        let at = batch.at(world, quarter);
        for position in std::mem::take(&mut batch.watched) {
            let contract = (batch.id, position);
            let served = events.iter().find(|event| event.saver.position == position);
            let last_seen = self.traced.get(&key(contract)).and_then(|traced| traced.saver);
            let saved = last_seen.map(|mut saver| {
                let behaviour = at.behaviour();
                (saver.save(behaviour.saving_terms(), behaviour.group.subsidy), saver)
            });
            let (saver, event) = match (served, batch.find(position, at), saved) {
                (Some(event), ..) => (event.saver, name(event.outcome)),
                (None, Some(saver), None) => {
                    (saver, Some(if quarter == 0 { "opening" } else { "entered" }))
                }
                (None, Some(saver), Some(_)) => (saver, None),
                (None, None, Some((_, saver))) if batch.terminated.contains(&position) => {
                    (saver, Some("terminated"))
                }
                (None, None, Some((_, saver))) => (saver, Some("cancelled")),
                (None, None, None) => continue,
            };
            let borrower = served.and_then(|event| Borrower::of(event, batch.id, quarter));
            let tariff = world.scenario.tariff_of(&world.scenario.groups[batch.id.group]);
            let row = TraceRow {
                balance: saver.sum * saver.account.balance,
                valuation: tariff.valuation(&saver.account),
                subsidy: saved.map_or(0.0, |(credit, _)| saver.sum * credit.subsidy),
                account_fee: saved.map_or(0.0, |_| tariff.account_fee),
                bonus: if event == Some("waived") {
                    saver.sum * saver.account.balance_sum * tariff.waiver_bonus
                } else {
                    0.0
                },
                debt: borrower.map_or(0.0, |borrower| saver.sum * borrower.loan.debt),
                ..blank(contract, quarter, saver.sum, event)
            };
            self.note(contract, row, Some(saver));
            self.loans.extend(borrower);
            if !matches!(event, Some("cancelled" | "terminated" | "waived" | "borrowed")) {
                batch.watched.push(position);
            }
        }
    }

    fn note(&mut self, contract: ContractId, row: TraceRow, saver: Option<Saver>) {
        if let Some(traced) = self.traced.get_mut(&key(contract)) {
            traced.rows.push(row);
            (traced.saver, traced.contract) = (saver, Some(contract));
        }
    }

    /// Fails if an id of the opening stock was asked for that is not in it.
    pub fn check_opening(&self, world: &World<'_>) -> Result<()> {
        let missed = self.traced.values().filter(|traced| traced.asked != traced.contract);
        let missed: Vec<_> = missed.filter_map(|traced| traced.asked).collect();
        if missed.is_empty() {
            return Ok(());
        }
        let ids = Ids::new(world);
        Err(Error::problems(
            missed.into_iter().map(|contract| unknown(world, &ids.name(contract))).collect(),
        ))
    }

    pub fn into_rows(self, world: &World<'_>) -> Vec<TraceRow> {
        if self.traced.is_empty() {
            return Vec::new();
        }
        let ids = Ids::new(world);
        let named = |traced: Traced| {
            let id: std::sync::Arc<str> =
                traced.contract.map(|contract| ids.name(contract)).unwrap_or_default().into();
            traced.rows.into_iter().map(move |row| TraceRow { id: id.clone(), ..row })
        };
        self.traced.into_values().flat_map(named).collect()
    }
}

fn name(outcome: Outcome) -> Option<&'static str> {
    match outcome {
        Outcome::Defers => Some("deferred"),
        Outcome::Waives => Some("waived"),
        Outcome::Borrows => Some("borrowed"),
        Outcome::Stays => None,
    }
}

fn blank(
    (cohort, _): ContractId,
    quarter: u32,
    contract_sum: f64,
    event: Option<&'static str>,
) -> TraceRow {
    let (id, group, age) = (std::sync::Arc::default(), cohort.group, cohort.age(quarter));
    TraceRow {
        id,
        group,
        quarter,
        age,
        event,
        contract_sum,
        balance: 0.0,
        valuation: 0.0,
        debt: 0.0,
        subsidy: 0.0,
        account_fee: 0.0,
        bonus: 0.0,
    }
}

fn too_many() -> Error {
    Error::input(format!("at most {MOST_TRACED} contracts can be traced in one run"))
}

fn unknown(world: &World<'_>, id: &str) -> Problem {
    let group = &world.scenario.groups[0].name;
    Problem::new(format!("there is no contract \"{id}\" to trace")).help(format!(
        "name a portfolio's contract by its id, and a new one as GROUP/ENTRY QUARTER/NUMBER, such as \
         \"{group}/1/1\"; --trace-sample 5 picks some for you"
    ))
}

fn named(world: &World<'_>, wanted: &[String]) -> Result<BTreeMap<Key, Traced>> {
    let ids = Ids::new(world);
    let mut rows: HashMap<&str, Option<u32>> = wanted.iter().map(|id| (id.trim(), None)).collect();
    for (row, id) in ids.in_portfolio() {
        if let Some(found) = rows.get_mut(&*id) {
            *found = Some(row);
        }
    }
    let enters = |&(cohort, position): &ContractId| {
        let arrives = |(id, count): (CohortId, f64)| id == cohort && f64::from(position) < count;
        cohort.entry <= 0
            || (cohort.entry as u32 <= world.scenario.horizon
                && world.arrivals.at(cohort.entry as u32).any(arrives))
    };
    let (mut traced, mut problems) = (BTreeMap::new(), Vec::new());
    for id in wanted.iter().map(|id| id.trim()) {
        if let Some(row) = rows[id] {
            traced.insert((None, row), Traced::default());
        } else if let Some(contract) = ids.generated(id).filter(enters) {
            let asked = Some(contract).filter(|(cohort, _)| cohort.entry <= 0);
            traced.insert(key(contract), Traced { asked, ..Traced::default() });
        } else {
            problems.push(unknown(world, id));
        }
    }
    if problems.is_empty() { Ok(traced) } else { Err(Error::problems(problems)) }
}

/// Numbers all contracts of the run, and draws from those numbers by Floyd's method.
fn sample(world: &World<'_>, count: usize) -> Result<impl Iterator<Item = Key>> {
    let mut total = whole::count(world)?;
    let mut starts = vec![(0, None)];
    for (cohort, contracts) in
        (1..=world.scenario.horizon).flat_map(|quarter| world.arrivals.at(quarter))
    {
        starts.push((total, Some(cohort)));
        total += contracts as u64;
    }
    let (stream, mut drawn) = (world.luck.of_run(Purpose::Sample), BTreeSet::new());
    for (draw, last) in (0..).zip(total.saturating_sub(count as u64)..total) {
        if !drawn.insert(stream.bits(draw) % (last + 1)) {
            drawn.insert(last);
        }
    }
    Ok(drawn.into_iter().map(move |number| {
        let (start, cohort) = starts[starts.partition_point(|&(start, _)| start <= number) - 1];
        (cohort, (number - start) as u32)
    }))
}
