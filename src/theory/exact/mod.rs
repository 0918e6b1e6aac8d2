//! The exact steady state (Beharrungszustand) of the quarterly model: the simulation's true limit.

mod cut;
mod doubts;
mod life;
mod noise;
mod slices;
mod trail;

use std::fmt;

use crate::contract::{Account, Loan};
use crate::error::{Error, Problem};
use crate::machine::parallel;
use crate::record::{Loans, Lot, Record, Row, slot};
use crate::scenario::portfolio::Status;
use crate::scenario::{Behaviour, Conditions, Scenario};
use cut::Cut;
pub(crate) use doubts::Doubt;
use life::{Life, Met};
use noise::Variance;
pub(crate) use slices::{Resolution, Slice, has_sliced_sum};
pub(crate) use trail::{Margin, Tracer, Trail};

/// A pool that is below zero by less than this share of the deposits has drawn no standby funds.
const DRAWN: f64 = 1e-7;

/// A quarter of the steady state. Money is per unit of that quarter's new contract sum, and counts
/// are per new contract.
#[derive(Clone, Debug)]
pub(crate) struct SteadyState {
    /// The factor `p` a quarter.
    pub growth: f64,
    pub binding: Binding,
    pub row: Row,
    /// In the scenario's order; all zero for a group without new business.
    pub groups: Vec<Row>,
    /// The number of instalments, where all loans have the same.
    pub loan_term: Option<u32>,
    /// The relative standard deviations of `savers_sum`, `borrowers_sum`, `deposits` and `loans`
    /// with one whole new contract a quarter. They fall with the root of that number.
    pub noise: [f64; 4],
    /// Why these figures may mislead.
    pub doubts: Vec<Doubt>,
    cut: Cut,
    resolution: Resolution,
}

/// What sets the waiting time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Binding {
    /// The pool is used up, and eligible savers wait.
    Pool,
    /// Everyone is allocated at the tariff's minimum.
    Tariff,
}

/// Why there is no steady state. Its `Display` completes "there is no steady state: …".
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NoSteadyState {
    Closed,
    UnequalGrowth,
    NeverEligible(String),
    LeavesTooSlowly(String),
    EndlessLoan(String),
    NotHeldBack(String),
    PoolNeverSuffices,
}

impl fmt::Display for NoSteadyState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Closed => write!(f, "there is no new business, so the collective runs off"),
            Self::UnequalGrowth => write!(f, "the groups' new business grows at different rates"),
            Self::NeverEligible(group) => {
                write!(f, "savers of group \"{group}\" never become eligible and never cancel")
            }
            Self::LeavesTooSlowly(group) => write!(
                f,
                "savers of group \"{group}\" leave so slowly that their stock or their deposits outgrow the new business"
            ),
            Self::EndlessLoan(group) => {
                write!(f, "the instalment of group \"{group}\" never clears its loan")
            }
            Self::NotHeldBack(group) => write!(
                f,
                "the pool is short, but all savers of group \"{group}\" defer, so it cannot hold back their allocation and their calls are paid in fits and starts"
            ),
            Self::PoolNeverSuffices => {
                write!(f, "however long savers wait, their deposits do not cover the loans")
            }
        }
    }
}

/// A part of the stock at the end of a steady quarter, in the units of [`SteadyState`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stock {
    /// `eligible` tells those who queue from those who cannot be allocated yet.
    Savers { age: u32, lot: Lot, saving: f64, account: Account, status: Status, eligible: bool },
    /// `loan` is per unit of contract sum, and has `left` instalments to go.
    Borrowers { age: u32, lot: Lot, loan: Loan, left: u32 },
}

/// The steady state that these conditions, one per group, would lead to if they held for ever.
pub(crate) fn solve(
    scenario: &Scenario,
    conditions: &[Conditions],
    resolution: Resolution,
) -> Result<SteadyState, NoSteadyState> {
    let (open, lives) = lives(scenario, conditions, resolution)?;
    let cut = if scenario.allocation.limited { Cut::lowest(&lives)? } else { Cut::Minimum };
    let binding = if cut == Cut::Minimum { Binding::Tariff } else { Binding::Pool };

    let mut records = vec![Record::default(); conditions.len()];
    let (mut variance, mut terms) = (Variance::default(), Vec::new());
    let planned = scenario.planned(conditions);
    let mean_sum = planned.sum / planned.count;
    for (&group, life) in open.iter().zip(&lives) {
        let mut sums = Sums::of_group(life, cut)?;
        for (term, loans) in
            (0..).zip(sums.loans_by_term).filter(|(_, loans)| !loans.lot.is_empty())
        {
            life.follow_loans(loans, term, &mut sums.record, |_, _| ());
            terms.push(term);
        }
        let fee_payers = sums.record.savers / life.growth / mean_sum;
        sums.record.settle(life.behaviour.tariff, fee_payers);
        variance.add(life, &sums.record, &sums.savers_by_age, scenario.new_business.arrivals);
        records[group] = sums.record;
    }

    let (growth, total) = (lives[0].growth, Record::total(&records));
    if !(total.borrowers_sum + total.loans).is_finite() {
        return Err(NoSteadyState::PoolNeverSuffices);
    }
    let mut row = Row::steady(total, growth);
    let pool = scenario.allocation.pool(total.deposits, total.loans);
    // Where the pool binds it is used up, but for the solver's rounding.
    let is_drawn = scenario.allocation.standby.is_some() && pool < -DRAWN * total.deposits;
    let pool = if binding == Binding::Tariff || is_drawn { pool } else { 0.0 };
    row.pool = Some(pool);
    row.standby = scenario.allocation.standby_drawn(pool, total.deposits / growth);
    let groups: Vec<Row> = records.into_iter().map(|record| Row::steady(record, growth)).collect();
    let mut doubts = Vec::from_iter(
        doubts::instability(&lives, &open, &groups).filter(|_| binding == Binding::Pool),
    );
    if resolution == Resolution::Fine && lives.iter().any(|life| life.slices.len() > 1) {
        doubts.extend(
            solve(scenario, conditions, Resolution::Sketch)
                .ok()
                .and_then(|rough| doubts::quadrature(&total, &rough.row.now)),
        );
    }
    Ok(SteadyState {
        growth,
        binding,
        row,
        loan_term: terms.first().copied().filter(|first| terms.iter().all(|term| term == first)),
        noise: variance.relative(&total, binding == Binding::Pool),
        doubts,
        groups,
        cut,
        resolution,
    })
}

impl NoSteadyState {
    /// The error for a scenario that wants to start in the steady state.
    pub fn prevents_start(self) -> Error {
        let message = format!("there is no steady state to start from: {self}");
        Problem::new(message).at("start").help("write start = \"empty\"").into()
    }
}

impl SteadyState {
    /// The mean life of a contract in quarters: the stock over the new contracts.
    pub fn mean_life(&self) -> f64 {
        self.row.now.contracts()
    }

    /// Hands every part of the stock to `visit` with its group, slice by slice and youngest first.
    /// `scenario` and `conditions` are those that the state was solved for.
    pub fn stock(
        &self,
        scenario: &Scenario,
        conditions: &[Conditions],
        mut visit: impl FnMut(usize, Stock),
    ) -> Result<(), NoSteadyState> {
        let (open, lives) = lives(scenario, conditions, self.resolution)?;
        let (mut savers, mut borrowers) = (Record::default(), Record::default());
        for (&group, life) in open.iter().zip(&lives) {
            for &slice in &life.slices {
                life.follow(slice, self.cut, &mut savers, |met| match met {
                    Met::Savers { saver, waiting, deferring } => {
                        let life::Saver { age, account, eligible, .. } = saver;
                        let deferring = deferring.map(|life::Deferred { lot, at_age }| {
                            let since = u16::try_from(age - at_age).unwrap_or(u16::MAX);
                            (lot, Status::Deferring { since })
                        });
                        let parts = [(waiting, Status::Saving)].into_iter().chain(deferring);
                        for (lot, status) in parts.filter(|(lot, _)| !lot.is_empty()) {
                            let saving = slice.saving;
                            visit(
                                group,
                                Stock::Savers { age, lot, saving, account, status, eligible },
                            );
                        }
                    }
                    Met::Loans { age, lot, loan, term } => {
                        let loans = Loans::of(lot, loan);
                        life.follow_loans(loans, term, &mut borrowers, |run, loans| {
                            if loans.lot.sum > f64::MIN_POSITIVE {
                                let loan = Loan { debt: loans.total.debt / loans.lot.sum, ..loan };
                                visit(
                                    group,
                                    Stock::Borrowers {
                                        age: age + run,
                                        lot: loans.lot,
                                        loan,
                                        left: term - run,
                                    },
                                );
                            }
                        });
                    }
                })?;
            }
        }
        Ok(())
    }
}

/// The groups that have new business, and their lives.
fn lives<'a>(
    scenario: &'a Scenario,
    conditions: &'a [Conditions],
    resolution: Resolution,
) -> Result<(Vec<usize>, Vec<Life<'a>>), NoSteadyState> {
    let open: Vec<usize> = (0..conditions.len()).filter(|&g| conditions[g].planned > 0.0).collect();
    let first = open.first().ok_or(NoSteadyState::Closed)?;
    if open.iter().any(|&g| conditions[g].growth != conditions[*first].growth) {
        return Err(NoSteadyState::UnequalGrowth);
    }
    let all = scenario.planned(conditions);
    let life = |&group: &usize| {
        let behaviour = Behaviour::new(scenario, group, &conditions[group]);
        let planned = behaviour.planned();
        let entering = Lot { count: planned.count / all.count, sum: planned.sum / all.sum };
        Life::new(scenario, behaviour, entering, resolution)
    };
    let lives: Vec<_> = open.iter().map(life).collect();
    if let Some(life) = lives.iter().find(|life| doubts::waits_without_bound(life)) {
        return Err(NoSteadyState::LeavesTooSlowly(life.behaviour.group.name.clone()));
    }
    Ok((open, lives))
}

/// The saving phase of some slices, and the loans that it ends in.
#[derive(Default)]
struct Sums {
    record: Record,
    savers_by_age: Vec<f64>,
    loans_by_term: Vec<Loans>,
}

impl Sums {
    fn of_group(life: &Life<'_>, cut: Cut) -> Result<Self, NoSteadyState> {
        let parts = parallel::map(life.slices.chunks(64), |slices| Self::of(life, slices, cut));
        let mut total = Self::default();
        for part in parts {
            let part = part?;
            total.record.add(&part.record, 1.0);
            for (age, count) in (0..).zip(part.savers_by_age) {
                *slot(&mut total.savers_by_age, age) += count;
            }
            for (term, loans) in (0..).zip(&part.loans_by_term) {
                slot(&mut total.loans_by_term, term).merge(loans);
            }
        }
        Ok(total)
    }

    fn of(life: &Life<'_>, slices: &[Slice], cut: Cut) -> Result<Self, NoSteadyState> {
        let mut sums = Self::default();
        for &slice in slices {
            life.follow(slice, cut, &mut sums.record, |met| match met {
                Met::Savers { saver, waiting, deferring: [first, second] } => {
                    *slot(&mut sums.savers_by_age, saver.age) +=
                        waiting.count + first.lot.count + second.lot.count;
                }
                Met::Loans { lot, loan, term, .. } => {
                    slot(&mut sums.loans_by_term, term).add(lot, loan)
                }
            })?;
        }
        Ok(sums)
    }
}
