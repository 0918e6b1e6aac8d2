//! The whole contracts at the end of quarter 0.

use super::batch::{BATCH, Batch};
use super::closing::ClosingStock;
use super::columns::{Columns, Saver};
use super::context::Context;
use super::deferring::{DeferralLuck, Deferring};
use super::event::{Borrower, Lasting};
use super::ids::ContractId;
use super::prepayment::Prepayment;
use super::trace::Tracer;
use super::whole::{Alike, whole_contracts};
use super::{arrange, draws};
use crate::contract::Loan;
use crate::engine::Settings;
use crate::engine::books::Books;
use crate::engine::cohort::CohortId;
use crate::engine::loan_book::LoanBook;
use crate::engine::opening::{SteadyStart, visit_allocated};
use crate::engine::random::Purpose;
use crate::engine::world::World;
use crate::machine::parallel;
use crate::record::{Lot, slot};
use crate::scenario::portfolio::{Holding, Phase, Portfolio, Status, Waiting};
use crate::scenario::{Distribution, Start};
use crate::sorting::Sorting;
use crate::theory::exact::{Resolution, has_sliced_sum};
use crate::{Error, Result};

/// The savers of the scenario's start. Its loans go into the books.
pub(super) fn stock(
    world: &World<'_>,
    books: &mut Books,
    tracer: &mut Tracer,
    mut closing: Option<&mut ClosingStock>,
) -> Result<Vec<Batch>> {
    let cohorts = world.scenario.groups.iter().map(|_| Vec::new()).collect();
    let mut opening =
        Opening { world, tracer, cohorts, full: Vec::new(), batches: Vec::new(), next: 0 };
    match &world.scenario.start {
        Start::Empty => {}
        Start::Steady => opening.add_steady_state(books)?,
        Start::Portfolio(portfolio) => opening.add_portfolio(portfolio)?,
    }
    for cohort in std::mem::take(&mut opening.cohorts).into_iter().flatten().flatten() {
        let id = cohort.savers[0].id;
        books.lend_all(0, id, &cohort.loans);
        if let Some(closing) = &mut closing {
            closing.keep(id, 0, cohort.lasting);
        }
        opening.full.extend(cohort.savers);
    }
    opening.build_batches();
    opening.batches.order_by_key(|batch| batch.id);
    Ok(opening.batches)
}

/// The savers of a batch to be.
struct Pending {
    id: CohortId,
    /// Bare, if they are those of a portfolio.
    waiting: Columns,
    /// Whether those have been eligible already.
    queueing: bool,
    deferring: Deferring,
}

impl Pending {
    fn new(id: CohortId, queueing: bool) -> Self {
        Self { id, waiting: Columns::default(), queueing, deferring: Deferring::default() }
    }

    fn len(&self) -> usize {
        self.waiting.len() + self.deferring.savers.len()
    }
}

struct Cohort<'w> {
    /// Those who do not queue, and those who do.
    savers: [Pending; 2],
    deferral: DeferralLuck<'w>,
    prepayment: Prepayment,
    loans: LoanBook,
    /// For the closing stock, if one is wanted.
    lasting: Vec<Lasting>,
}

impl<'w> Cohort<'w> {
    /// Found by group and age, or else begun.
    #[inline(always)]
    fn among<'a>(
        cohorts: &'a mut [Vec<Option<Box<Self>>>],
        world: &'w World<'w>,
        id: CohortId,
    ) -> &'a mut Self {
        let new = || Self::new(Context { world, cohort: id, quarter: 0 });
        slot(&mut cohorts[id.group], id.age(0)).get_or_insert_with(new)
    }

    #[cold]
    fn new(at: Context<'w>) -> Box<Self> {
        Box::new(Self {
            savers: [false, true].map(|queueing| Pending::new(at.cohort, queueing)),
            deferral: DeferralLuck::new(at),
            prepayment: Prepayment::new(at),
            loans: LoanBook::at(0),
            lasting: Vec::new(),
        })
    }
}

struct Opening<'a, 'w> {
    world: &'w World<'w>,
    tracer: &'a mut Tracer,
    /// By group and age.
    cohorts: Vec<Vec<Option<Box<Cohort<'w>>>>>,
    full: Vec<Pending>,
    batches: Vec<Batch>,
    /// The next position in a steady start.
    next: u32,
}

impl Opening<'_, '_> {
    fn add_portfolio(&mut self, portfolio: &Portfolio) -> Result<()> {
        for Waiting { group, age, indices } in portfolio.waiting() {
            let id = CohortId::aged((*age).into(), 0, (*group).into());
            let positions = portfolio.positions_of(indices);
            for some in arrange::parts(&positions, BATCH) {
                let waiting = Columns { position: some.to_vec(), ..Columns::default() };
                self.complete(Pending { waiting, ..Pending::new(id, false) });
            }
        }
        visit_allocated(self.world, portfolio, |id, streak, terms| {
            if streak.status().is_none() {
                let loans = streak.loans().zip(terms).zip(streak.indices());
                let each = |((own, &term), index): ((_, &u32), usize)| {
                    portfolio.positions(index).map(move |position| (position, own, term))
                };
                return self.add_loans(id, loans.flat_map(each));
            }
            for (index, Holding { sum, phase, .. }) in streak.holdings() {
                for position in portfolio.positions(index) {
                    self.add_saver((id, position), sum, phase, false);
                }
            }
        })
    }

    fn add_steady_state(&mut self, books: &mut Books) -> Result<()> {
        let (world, mut result) = (self.world, Ok(()));
        let start = SteadyStart::new(world.scenario, Resolution::Fine)?;
        start.note_flows(books);
        whole_contracts(world, &start, |alike| {
            if result.is_ok() {
                result = self.add_alike(alike);
            }
        })?;
        result
    }

    fn add_alike(&mut self, alike: Alike) -> Result<()> {
        let Alike { cohort, phase, queueing, count, mean_sum } = alike;
        let too_many = || {
            Error::input(
                "a steady start holds at most 4 billion whole contracts; use the cohort engine",
            )
        };
        let end = self.next.checked_add(count).ok_or_else(too_many)?;
        let positions: Vec<u32> = (std::mem::replace(&mut self.next, end)..end).collect();
        let group = &self.world.scenario.groups[cohort.group];
        // Where the course depends on the sum, the slice has fixed it.
        let distribution = match has_sliced_sum(group) {
            true => Distribution::Fixed(mean_sum),
            false => group.contract_sum.times(self.world.scenario.sum_factor(1)),
        };
        let stream = self.world.luck.of_cohort(cohort, Purpose::ContractSum);
        let sums =
            positions.chunks(BATCH).flat_map(|some| draws::values(distribution, stream, some));
        let contracts = positions.iter().copied().zip(sums);
        if let Phase::Borrower(loan) = phase {
            let term = self.world.lender(cohort.group).term(loan)?;
            self.add_loans(cohort, contracts.map(|(position, sum)| (position, (sum, loan), term)));
        } else {
            contracts.for_each(|(at, sum)| self.add_saver((cohort, at), sum, phase, queueing));
        }
        Ok(())
    }

    fn add_saver(&mut self, (id, position): ContractId, sum: f64, phase: Phase, queueing: bool) {
        let Phase::Saver { account, saving, status } = phase else { return };
        let cohort = Cohort::among(&mut self.cohorts, self.world, id);
        let (saver, savers) =
            (Saver { position, sum, saving, account }, &mut cohort.savers[usize::from(queueing)]);
        match status {
            Status::Saving => savers.waiting.push(saver),
            Status::Deferring { since } => {
                savers.deferring.push(saver, cohort.deferral, -i32::from(since), None)
            }
            Status::Called(ago) => {
                let quarter = -i32::from(ago);
                savers.deferring.push(saver, cohort.deferral, quarter, Some(quarter))
            }
        }
        if savers.len() == BATCH {
            let full = std::mem::replace(savers, Pending::new(id, queueing));
            self.complete(full);
        }
    }

    /// Each with its position, its contract sum and its term.
    #[inline(always)]
    fn add_loans(&mut self, id: CohortId, loans: impl Iterator<Item = (u32, (f64, Loan), u32)>) {
        let at = Context { world: self.world, cohort: id, quarter: 0 };
        let cohort = Cohort::among(&mut self.cohorts, self.world, id);
        let Settings { closing_stock, ref trace, .. } = *at.world.settings;
        let is_traced = trace.is_some();
        loans.for_each(
            #[inline(always)]
            |(position, (sum, loan), term)| {
                let ending = cohort.prepayment.ending(at, position, term);
                cohort.loans.ending(ending).add(Lot::one(sum), loan);
                if closing_stock && ending.quarter > at.world.scenario.horizon {
                    cohort.lasting.push(Lasting { position, sum, loan });
                }
                if is_traced {
                    let borrower = Borrower { cohort: id, position, sum, loan, since: 0, ending };
                    self.tracer.open_loan(borrower);
                }
            },
        );
    }

    fn complete(&mut self, savers: Pending) {
        self.full.push(savers);
        if self.full.len() >= 8 * rayon::current_num_threads() {
            self.build_batches();
        }
    }

    fn build_batches(&mut self) {
        let world = self.world;
        let build = |Pending { id, waiting, queueing, deferring }| {
            Batch::of_stock(Context { world, cohort: id, quarter: 0 }, waiting, queueing, deferring)
        };
        self.full.retain(|pending| pending.len() > 0);
        self.batches.extend(parallel::map(std::mem::take(&mut self.full), build));
    }
}
