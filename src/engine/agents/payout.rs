//! One batch's claims on the pool, and what happens to those that are served.

use super::batch::Batch;
use super::block::Context;
use super::columns::Saver;
use super::deferring::{DeferralLuck, indices_where};
use super::select::Claim;
use crate::contract::{Chance, Loan};
use crate::engine::books::Books;
use crate::engine::loan_book::{Ending, LoanBook};
use crate::engine::random::{Purpose, Stream};
use crate::engine::world::{Place, World};
use crate::record::{Lot, Record};
use crate::scenario::Behaviour;
use crate::{Error, Result};

/// The block number of a claim by a caller.
const DEFERRING: u16 = u16::MAX;

/// What a saver does when it is served.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Defers,
    Waives,
    Borrows,
}

/// A saver who was served.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub saver: Saver,
    pub outcome: Outcome,
    pub loan: Option<(Loan, Ending)>,
}

/// A cohort's draws and rules for being served in one quarter.
struct Rules<'a> {
    at: Context<'a>,
    behaviour: Behaviour<'a>,
    waive: Stream,
    defer: Stream,
    /// Drawn anew each quarter, so that losing a tie once makes it no likelier to lose again.
    tie: Stream,
}

impl<'a> Rules<'a> {
    fn new(at: Context<'a>) -> Self {
        let stream = |purpose| at.world.luck.of_cohort(at.cohort, purpose);
        Self {
            at,
            behaviour: at.world.behaviour(at.cohort.group, at.quarter),
            waive: stream(Purpose::Waive),
            defer: stream(Purpose::Defer),
            tie: stream(Purpose::Tie).branch(at.quarter.into()),
        }
    }

    #[inline(always)]
    fn claim(
        &self,
        place: Place,
        block: u16,
        index: usize,
        savers: &super::columns::Columns,
    ) -> Claim {
        let (position, sum, balance) =
            (savers.position[index], savers.sum[index], savers.accounts.balance[index]);
        let defer_share = self.behaviour.group.defer_share;
        let debt = self.behaviour.tariff.loan(balance);
        let waives = self.waive.happens(position, self.behaviour.waiver_share()) | (debt == 0.0);
        let cost =
            sum * self.at.world.scenario.allocation.cost(balance, if waives { 0.0 } else { debt });
        let (outcome, cost) =
            if defer_share > 0.0 && block != DEFERRING && self.defer.happens(position, defer_share)
            {
                (Outcome::Defers, 0.0)
            } else {
                (if waives { Outcome::Waives } else { Outcome::Borrows }, cost)
            };
        Claim {
            key: place.by_lot(self.tie.bits(position)),
            cost,
            block,
            index: index as u16,
            outcome,
        }
    }
}

/// The claims that have been gathered from a batch in this quarter.
pub(super) struct Queue<'a> {
    batch: &'a mut Batch,
    pub claims: Vec<Claim>,
    /// Of all those claims.
    pub cost: f64,
    /// Every claim of this rank or higher is gathered, once any are.
    gathered: Option<f64>,
    loans: LoanBook,
    error: Option<Error>,
}

impl<'a> Queue<'a> {
    pub fn new(batch: &'a mut Batch) -> Self {
        Self {
            batch,
            claims: Vec::new(),
            cost: 0.0,
            gathered: None,
            loans: LoanBook::default(),
            error: None,
        }
    }

    /// Adds the claims of the callers and of all who rank at least `lowest`.
    pub fn gather(&mut self, world: &World<'_>, quarter: u32, lowest: f64) {
        let rules = Rules::new(self.batch.at(world, quarter));
        let (age, known) = (self.batch.id.age(quarter), self.claims.len());
        let before = self.gathered.replace(lowest);
        if before.is_none() {
            let deferring = &self.batch.deferring;
            let claim = |index| {
                rules.claim(
                    Place::of_caller(deferring.call[index], age),
                    DEFERRING,
                    index,
                    &deferring.savers,
                )
            };
            self.claims.extend(deferring.callers(quarter).into_iter().map(claim));
        }
        // No rank is NaN, so in the first round none is "at least NaN" and so already gathered.
        let before = before.unwrap_or(f64::NAN);
        for (number, block) in
            (0..).zip(&mut self.batch.blocks).filter(|(_, b)| b.stock.top_rank >= lowest)
        {
            if !block.is_awake() {
                block.wake(rules.at);
            }
            let new = indices_where(&block.ranks, |rank| (rank >= lowest) != (rank >= before));
            let claim = |index: usize| {
                rules.claim(Place::in_queue(block.ranks[index], age), number, index, &block.savers)
            };
            self.claims.extend(new.into_iter().map(claim));
        }
        self.cost += self.claims[known..].iter().map(|claim| claim.cost).sum::<f64>();
    }

    /// Serves every claim above the key `cut`; without one, all.
    pub fn serve(&mut self, world: &World<'_>, quarter: u32, cut: Option<u128>) {
        let mut claims = std::mem::take(&mut self.claims);
        if let Some(cut) = cut {
            // Without a branch, since near the cut it would be a coin toss.
            let mut count = 0;
            for index in 0..claims.len() {
                claims[count] = claims[index];
                count += usize::from(claims[count].key > cut);
            }
            claims.truncate(count);
        }
        let mut teller = Teller::new(self.batch.at(world, quarter));
        self.error = teller.serve(self.batch, &claims).err();
        self.loans = teller.loans;
    }

    /// Hands the new loans over.
    pub fn lend(self, quarter: u32, books: &mut Books) -> Result<()> {
        books.lend_all(quarter, self.batch.id, &self.loans);
        self.error.map_or(Ok(()), Err)
    }
}

/// Pays out to the savers of one batch in one quarter.
struct Teller<'a> {
    at: Context<'a>,
    prepayment: Prepayment,
    loans: LoanBook,
    /// The last loan's term, which the next one's will be close to.
    term: u32,
}

impl<'a> Teller<'a> {
    fn new(at: Context<'a>) -> Self {
        Self { at, prepayment: Prepayment::new(at), loans: LoanBook::at(at.quarter), term: 1 }
    }

    fn serve(&mut self, batch: &mut Batch, claims: &[Claim]) -> Result<()> {
        let Context { world, cohort, quarter } = self.at;
        let (tariff, age) = (world.behaviour(cohort.group, quarter).tariff, cohort.age(quarter));
        let logs = world.settings.closing_stock || !batch.watched.is_empty();
        let deferral = DeferralLuck::new(self.at);
        let (mut record, mut served) = (Record::default(), vec![0; batch.blocks.len()]);
        for claim in claims {
            let index = usize::from(claim.index);
            let saver = if claim.block == DEFERRING {
                let saver = batch.deferring.savers.get(index);
                record.serve_call(Lot::one(saver.sum));
                saver
            } else {
                let block = &mut batch.blocks[usize::from(claim.block)];
                let saver = block.savers.get(index);
                record.allocate(
                    Lot::one(saver.sum),
                    age,
                    tariff.valuation(saver.account.balance_sum),
                );
                block.ranks[index] = f64::NAN;
                served[usize::from(claim.block)] += 1;
                saver
            };
            let mut loan = None;
            match claim.outcome {
                Outcome::Borrows => {
                    loan = Some(self.borrow(
                        &saver,
                        tariff.loan(saver.account.balance),
                        &mut record,
                    )?)
                }
                Outcome::Waives => record.waive(Lot::one(saver.sum), &saver.account),
                Outcome::Defers => {
                    record.defer(Lot::one(saver.sum));
                    batch.deferring.push(saver, deferral, None);
                }
            }
            if logs {
                batch.events.push(Event { saver, outcome: claim.outcome, loan });
            }
        }

        if record.called + record.deferred > 0.0 {
            let callers = &claims[..record.called as usize];
            batch.deferring.remove(callers.iter().map(|claim| claim.index.into()));
            batch.deferring.weigh();
        }
        batch.blocks.iter_mut().zip(served).for_each(|(block, served)| block.settle(served));
        batch.record.add(&record, 1.0);
        batch.take_stock();
        Ok(())
    }

    #[inline(always)]
    fn borrow(&mut self, saver: &Saver, debt: f64, record: &mut Record) -> Result<(Loan, Ending)> {
        let new = self.at.world.new_loan(self.at.cohort.group, debt, self.term)?;
        self.term = new.term;
        let ending = self.prepayment.ending(self.at, saver.position, new.term);
        record.borrow(Lot::one(saver.sum), &saver.account, debt, new.debt_sum);
        self.loans.ending(ending).add(Lot::one(saver.sum), new.loan);
        Ok((new.loan, ending))
    }
}

/// Draws how the loans end that a cohort holds at the end of one quarter (Sondertilgung).
pub(super) struct Prepayment {
    /// `None` for a group that never prepays.
    stream: Option<Stream>,
    /// The chance of not having prepaid after 1, 2, … more quarters, as far as it has been needed.
    survival: Vec<f64>,
}

impl Prepayment {
    pub fn new(at: Context<'_>) -> Self {
        let prepays = at.world.scenario.groups[at.cohort.group].prepay_rate != Chance::NEVER;
        Self {
            stream: prepays.then(|| at.world.luck.of_cohort(at.cohort, Purpose::Prepay)),
            survival: Vec::new(),
        }
    }

    /// The ending of a loan with `term` instalments to go.
    #[inline(always)]
    pub fn ending(&mut self, at: Context<'_>, position: u32, term: u32) -> Ending {
        let on_schedule = Ending::on_schedule(at.quarter + term);
        let Some(stream) = self.stream else { return on_schedule };
        let chances = (term - 1).min(at.world.scenario.horizon - at.quarter) as usize;
        while self.survival.len() < chances {
            let behaviour =
                at.world.behaviour(at.cohort.group, at.quarter + 1 + self.survival.len() as u32);
            self.survival.push(
                self.survival.last().unwrap_or(&1.0) * behaviour.prepay_chance().complement(),
            );
        }
        let luck = stream.uniform(position);
        match self.survival[..chances].partition_point(|&survival| luck < survival) {
            survived if survived < chances => {
                Ending { quarter: at.quarter + 1 + survived as u32, prepaid: true }
            }
            _ => on_schedule,
        }
    }
}
