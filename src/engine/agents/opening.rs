//! The whole contracts at the end of quarter 0.

use std::collections::HashMap;

use rayon::prelude::*;

use super::batch::{BATCH, Batch};
use super::block::Context;
use super::closing::{Borrower, ClosingStock};
use super::columns::{Columns, Saver};
use super::deferring::{DeferralLuck, Deferring};
use super::entrants;
use super::prepayment::Prepayment;
use super::trace::Tracer;
use crate::engine::books::Books;
use crate::engine::loan_book::LoanBook;
use crate::engine::opening::SteadyStart;
use crate::engine::random::Purpose;
use crate::engine::world::{CohortId, World};
use crate::record::{Lot, slot};
use crate::scenario::Start;
use crate::scenario::portfolio::{Phase, Status};
use crate::theory::exact::{Resolution, Stock};
use crate::{Error, Result};

/// The savers of the scenario's start. Its loans go into the books.
pub(super) fn stock(
    world: &World<'_>,
    books: &mut Books,
    tracer: &mut Tracer,
    closing: Option<&mut ClosingStock>,
) -> Result<Vec<Batch>> {
    let cohorts = world.scenario.groups.iter().map(|_| Vec::new()).collect();
    let mut opening =
        Opening { world, tracer, closing, cohorts, full: Vec::new(), batches: Vec::new(), next: 0 };
    match &world.scenario.start {
        Start::Empty => {}
        Start::Steady => opening.add_steady_state()?,
        Start::Portfolio(portfolio) => {
            for holding in portfolio.holdings() {
                opening.add(
                    CohortId::aged(holding.age.into(), 0, holding.group.into()),
                    holding.sum,
                    holding.phase,
                )?;
            }
        }
    }
    for cohort in std::mem::take(&mut opening.cohorts).into_iter().flatten().flatten() {
        books.lend_all(0, cohort.savers.id, &cohort.loans);
        opening.full.push(cohort.savers);
    }
    opening.build_batches();
    opening.batches.sort_by_key(|batch| batch.id);
    Ok(opening.batches)
}

/// How many contracts the start has.
pub(super) fn count(world: &World<'_>) -> Result<u64> {
    let mut count = 0;
    match &world.scenario.start {
        Start::Empty => {}
        Start::Steady => whole_contracts(world, |_, _, contracts| count += u64::from(contracts))?,
        Start::Portfolio(portfolio) => count = portfolio.holdings().len() as u64,
    }
    Ok(count)
}

/// The steady state in whole contracts, by systematic sampling: each age and state of a group
/// carries its own fraction from slice to slice, from a random start. So every count is right in the
/// mean, and never off by a whole contract.
fn whole_contracts(world: &World<'_>, mut add: impl FnMut(CohortId, Phase, u32)) -> Result<()> {
    let mut carries: HashMap<(CohortId, u32), f64> = HashMap::new();
    let mut round = |cohort: CohortId, state: u32, lot: Lot, phase: Phase| {
        if lot.count > 1e-12 {
            let start = || world.luck.of_cohort(cohort, Purpose::Opening).uniform(state);
            let carry = carries.entry((cohort, state)).or_insert_with(start);
            *carry += lot.count;
            if *carry >= 1.0 {
                add(cohort, phase, *carry as u32);
                *carry = carry.fract();
            }
        }
    };
    SteadyStart::new(world.scenario, Resolution::Fine)?.visit(|group, stock| match stock {
        Stock::Savers { age, saving, account, waiting, deferring } => {
            let cohort = CohortId::aged(age, 0, group);
            round(cohort, 0, waiting, Phase::Saver { account, saving, status: Status::Saving });
            round(
                cohort,
                1,
                deferring,
                Phase::Saver { account, saving, status: Status::Deferring },
            );
        }
        Stock::Borrowers { age, lot, loan, .. } => {
            round(CohortId::aged(age, 0, group), 2, lot, Phase::Borrower(loan))
        }
    })
}

/// The savers of a batch to be.
struct Pending {
    id: CohortId,
    waiting: Columns,
    deferring: Deferring,
}

impl Pending {
    fn new(id: CohortId) -> Self {
        Self { id, waiting: Columns::default(), deferring: Deferring::default() }
    }

    fn len(&self) -> usize {
        self.waiting.len() + self.deferring.savers.len()
    }
}

struct Cohort {
    savers: Pending,
    deferral: DeferralLuck,
    prepayment: Prepayment,
    loans: LoanBook,
}

struct Opening<'a, 'w> {
    world: &'w World<'w>,
    tracer: &'a mut Tracer,
    closing: Option<&'a mut ClosingStock>,
    /// By group and age.
    cohorts: Vec<Vec<Option<Box<Cohort>>>>,
    full: Vec<Pending>,
    batches: Vec<Batch>,
    /// The next contract's position: its row in a portfolio.
    next: u32,
}

impl Opening<'_, '_> {
    fn add_steady_state(&mut self) -> Result<()> {
        let (world, mut result) = (self.world, Ok(()));
        whole_contracts(world, |cohort, phase, count| {
            if result.is_ok() {
                result = self.add_alike(cohort, phase, count);
            }
        })?;
        result
    }

    /// Adds contracts that differ only in the sums they draw.
    fn add_alike(&mut self, cohort: CohortId, phase: Phase, count: u32) -> Result<()> {
        let too_many = || {
            Error::input(
                "a steady start holds at most 4 billion whole contracts; use the cohort engine",
            )
        };
        let positions: Vec<u32> =
            (self.next..self.next.checked_add(count).ok_or_else(too_many)?).collect();
        let distribution = self.world.scenario.groups[cohort.group].contract_sum;
        let sums = entrants::values(
            distribution,
            self.world.luck.of_cohort(cohort, Purpose::ContractSum),
            &positions,
        );
        sums.into_iter().try_for_each(|sum| self.add(cohort, sum, phase))
    }

    fn add(&mut self, id: CohortId, sum: f64, phase: Phase) -> Result<()> {
        let (at, position) = (Context { world: self.world, cohort: id, quarter: 0 }, self.next);
        self.next += 1;
        let cohort = slot(&mut self.cohorts[id.group], id.age(0)).get_or_insert_with(|| {
            let (deferral, prepayment) = (DeferralLuck::new(at), Prepayment::new(at));
            Box::new(Cohort {
                savers: Pending::new(id),
                deferral,
                prepayment,
                loans: LoanBook::at(0),
            })
        });
        match phase {
            Phase::Saver { account, saving, status } => {
                let (saver, savers) =
                    (Saver { position, sum, saving, account }, &mut cohort.savers);
                match status {
                    Status::Saving => savers.waiting.push(saver),
                    Status::Deferring => savers.deferring.push(saver, cohort.deferral, None),
                    Status::Called(ago) => {
                        savers.deferring.push(saver, cohort.deferral, Some(-i32::from(ago)))
                    }
                }
                if savers.len() == BATCH {
                    self.full.push(std::mem::replace(savers, Pending::new(id)));
                    if self.full.len() >= 64 {
                        self.build_batches();
                    }
                }
            }
            Phase::Borrower(loan) => {
                let ending =
                    cohort.prepayment.ending(at, position, self.world.lender(id.group).term(loan)?);
                cohort.loans.ending(ending).add(Lot::one(sum), loan);
                self.keep(Borrower { cohort: id, position, sum, loan, since: 0, ending });
            }
        }
        Ok(())
    }

    fn keep(&mut self, borrower: Borrower) {
        self.tracer.open_loan(borrower);
        if let Some(closing) = &mut self.closing {
            closing.keep(self.world, borrower);
        }
    }

    fn build_batches(&mut self) {
        let world = self.world;
        let build = |Pending { id, waiting, deferring }| {
            Batch::of_stock(Context { world, cohort: id, quarter: 0 }, &waiting, deferring)
        };
        self.batches
            .par_extend(self.full.par_drain(..).filter(|pending| pending.len() > 0).map(build));
    }
}
