//! How the pool and the wait answer a small push on the allocations, or on new business.

use std::collections::BTreeMap;

use super::polynomial::Polynomial;
use crate::machine::parallel;
use crate::record::Loans;
use crate::scenario::{Conditions, Scenario};
use crate::sorting::Sorting;
use crate::theory::exact::{Margin, NoSteadyState, Slice, SteadyState, Tracer, Trail};

/// Savers who dwindle to this share of their cohort have no last quarter: they linger.
const LINGERING: f64 = 1e-7;
/// Factors of decay that differ by less are the same.
const ALIKE: f64 = 1e-9;
/// More factors than this, close together, would lose the roots between them to rounding.
const MOST_FACTORS: usize = 4;
/// The series of the further factors are written out until they have fallen to this share.
const TAIL: f64 = 1e-9;

/// What one push does, quarter by quarter.
#[derive(Clone, Debug, Default)]
pub(super) struct Answer {
    /// To the pool, times `Π (1 − ρ·x)` over the factors by which lingering savers dwindle.
    pub pool: Polynomial,
    /// To the mean age at allocation, in quarters.
    pub wait: Polynomial,
}

/// The collective near its steady state, with new business held fixed.
#[derive(Clone, Debug, Default)]
pub(super) struct Answers {
    /// To serving those who queue a quarter earlier: `K`. `None` where the pool holds nobody back.
    pub allocation: Option<Answer>,
    /// To one quarter with twice its new business, if that was asked for.
    pub new_business: Answer,
    /// The factors of lingering savers who leave no trace in these answers: modes of their own.
    pub apart: Vec<f64>,
    /// The factors by which queueing savers dwindle in number while they linger. A root that is left at
    /// one of them moves neither the pool nor the wait, and is too faint to show in any stock.
    pub silent: Vec<f64>,
    /// A root no larger than this comes from where a series was cut off.
    pub floor: f64,
}

impl Answers {
    pub fn new(
        scenario: &Scenario,
        conditions: &[Conditions],
        state: &SteadyState,
        with_new_business: bool,
        most_terms: usize,
    ) -> Result<Self, NoSteadyState> {
        let total = &state.row.now;
        let standby = state.standby_exhausted(&scenario.allocation);
        let opening = standby.unwrap_or(0.0) / state.growth;
        let gauge = Gauge {
            binds: standby.is_some(),
            deposits: Polynomial(vec![scenario.allocation.cost(1.0, 0.0), opening]),
            loans: -scenario.allocation.cost(0.0, 1.0),
            wait: total.allocated_age_sum / total.allocated_sum,
            allocated: total.allocated_sum,
            with_new_business,
        };
        let mut sum = Sum::default();
        for tracer in state.tracers(scenario, conditions)? {
            let chunks = tracer.slices().chunks(64);
            for part in parallel::map(chunks, |slices| gauge.sum(&tracer, slices)) {
                sum.merge(part?);
            }
        }
        Ok(sum.over_one_denominator(most_terms))
    }
}

/// The two pushes, as indices.
const ALLOCATION: usize = 0;
const NEW_BUSINESS: usize = 1;

/// The answers of some slices.
#[derive(Default)]
struct Sum {
    /// The pool's answers to both pushes, as numerators by the factors of their denominator.
    fractions: Vec<(Vec<f64>, [Polynomial; 2])>,
    waits: [Polynomial; 2],
    queues: bool,
}

impl Sum {
    fn numerators(&mut self, factors: &[f64]) -> &mut [Polynomial; 2] {
        let same =
            |known: &[f64]| known.len() == factors.len() && without(known, factors).is_empty();
        let index = self.fractions.iter().position(|(known, _)| same(known)).unwrap_or_else(|| {
            self.fractions.push((factors.to_vec(), Default::default()));
            self.fractions.len() - 1
        });
        &mut self.fractions[index].1
    }

    fn merge(&mut self, other: Self) {
        for (factors, theirs) in &other.fractions {
            self.numerators(factors).iter_mut().zip(theirs).for_each(|(a, b)| a.add(b, 1.0));
        }
        self.waits.iter_mut().zip(&other.waits).for_each(|(a, b)| a.add(b, 1.0));
        self.queues |= other.queues;
    }

    /// The slowest factors make the common denominator. Any others are divided out as series.
    fn over_one_denominator(mut self, most_terms: usize) -> Answers {
        let slowest = |factors: &[f64]| factors.iter().copied().fold(0.0, f64::max);
        self.fractions.order_by(|a, b| slowest(&b.0).total_cmp(&slowest(&a.0)));
        let (coupled, apart): (Vec<_>, Vec<_>) = (self.fractions.into_iter())
            .partition(|(_, numerators)| numerators.iter().any(|top| top.size() > 0.0));
        let mut common = Vec::new();
        for (factors, _) in &coupled {
            common.extend(without(factors, &common));
        }
        common.order_by(|a, b| b.total_cmp(a));
        let floor = common.get(MOST_FACTORS).copied().unwrap_or(0.0);
        common.truncate(MOST_FACTORS);

        let mut pools: [Polynomial; 2] = Default::default();
        for (factors, numerators) in &coupled {
            let missing = Polynomial::with_roots(&without(&common, factors));
            for (pool, numerator) in pools.iter_mut().zip(numerators) {
                let divide = |top: Polynomial, factor: f64| {
                    let terms = top.0.len() + (libm::log(TAIL) / libm::log(factor)) as usize;
                    top.over(factor, terms.min(most_terms))
                };
                let further = without(factors, &common).into_iter();
                pool.add(&further.fold(numerator.times(&missing), divide), 1.0);
            }
        }
        let ([pool, entry_pool], [wait, entry_wait]) = (pools, self.waits);
        let in_number = |(factors, pools): &(Vec<f64>, [Polynomial; 2])| match factors[..] {
            [number, _] if pools[ALLOCATION].size() > 0.0 => Some(number),
            _ => None,
        };
        let mut answers = Answers {
            allocation: self.queues.then_some(Answer { pool, wait }),
            new_business: Answer { pool: entry_pool, wait: entry_wait },
            apart: if self.queues { Vec::new() } else { common },
            silent: coupled.iter().filter_map(in_number).collect(),
            floor,
        };
        for (factors, _) in &apart {
            answers.apart.extend(without(factors, &answers.apart));
        }
        answers
    }
}

/// The factors that are left once each of `taken` has cancelled one.
fn without(factors: &[f64], taken: &[f64]) -> Vec<f64> {
    let mut left = factors.to_vec();
    for taken in taken {
        if let Some(index) = left.iter().position(|factor| (factor - taken).abs() < ALIKE) {
            left.remove(index);
        }
    }
    left
}

/// Turns what savers hold and owe into the pool and the wait.
struct Gauge {
    /// Whether money holds the allocations back.
    binds: bool,
    /// What a unit of deposits and of loans adds to the money at hand. Deposits raise the standby's
    /// limit a quarter later.
    deposits: Polynomial,
    loans: f64,
    /// The steady wait, and the contract sum allocated in a steady quarter.
    wait: f64,
    allocated: f64,
    with_new_business: bool,
}

/// Deposits by lag, and payouts by lag and term, since loans of one term run their course together.
#[derive(Default)]
struct Stocks {
    deposits: Polynomial,
    payouts: BTreeMap<(u32, u32), Loans>,
}

impl Gauge {
    fn sum(&self, tracer: &Tracer<'_>, slices: &[Slice]) -> Result<Sum, NoSteadyState> {
        let mut sum = Sum::default();
        let mut stocks: Vec<(Vec<f64>, [Stocks; 2])> = Vec::new();
        // Adds a trail from the age `from` on, which is the push's own quarter.
        let mut add = |push: usize, trail: &Trail, from: u32, weight: f64| {
            let factors = lingering(trail, tracer.deposit_rate());
            let same =
                |known: &[f64]| known.len() == factors.len() && without(known, &factors).is_empty();
            let index = stocks.iter().position(|(known, _)| same(known)).unwrap_or_else(|| {
                stocks.push((factors.clone(), Default::default()));
                stocks.len() - 1
            });
            if weight != 0.0 {
                stocks[index].1[push].add(trail, from, weight, &factors);
                if let (age, allocated @ f64::MIN_POSITIVE..) = trail.allocated {
                    let older = (f64::from(age) - self.wait) * allocated / self.allocated;
                    sum.waits[push].add_term(age - from, weight * older);
                }
            }
        };
        let entering = f64::from(u8::from(self.with_new_business));
        for &slice in slices {
            let (late, margin) = tracer.trace(slice)?;
            let share = margin.as_ref().map_or(0.0, |margin| margin.share);
            add(NEW_BUSINESS, &late, 0, entering * (1.0 - share));
            if let Some(Margin { age, ranks, trail: early, .. }) = margin.filter(|_| self.binds) {
                add(NEW_BUSINESS, &early, 0, entering * share);
                add(ALLOCATION, &early, age, 1.0 / step(ranks));
                add(ALLOCATION, &late, age, -1.0 / step(ranks));
                sum.queues = true;
            }
        }
        for (factors, stocks) in stocks {
            *sum.numerators(&factors) = stocks.map(|stocks| self.pool(&stocks, tracer));
        }
        Ok(sum)
    }

    fn pool(&self, stocks: &Stocks, tracer: &Tracer<'_>) -> Polynomial {
        let mut pool = stocks.deposits.times(&self.deposits);
        for (&(lag, term), &loans) in &stocks.payouts {
            tracer.debts(loans, term, |run, debt| pool.add_term(lag + run, self.loans * debt));
        }
        pool
    }
}

/// A cut that falls a little lets through more of those whose rank rises slowly. A rank that stands
/// still, or leaps to infinity, counts as rising by very little or by very much.
fn step([before, after]: [f64; 2]) -> f64 {
    if after > before { (after - before).min(1e30) } else { 1.0 }
}

impl Stocks {
    /// Times `Π (1 − factor·x)`, which ends the geometric tail. The trail was cut off in that tail,
    /// so the product ends where the trail does.
    fn add(&mut self, trail: &Trail, from: u32, weight: f64, factors: &[f64]) {
        let end = if factors.is_empty() { u32::MAX } else { trail.savers.len() as u32 };
        for (shift, term) in (0..).zip(Polynomial::with_roots(factors).0) {
            let lag =
                |age: u32| age.checked_sub(from).filter(|_| age + shift < end).map(|k| k + shift);
            for (age, (sum, balance)) in (0..).zip(&trail.savers).skip(from as usize) {
                lag(age).inspect(|&lag| self.deposits.add_term(lag, weight * term * sum * balance));
            }
            for (age, quarters, loans) in &trail.payouts {
                if let Some(lag) = lag(*age) {
                    self.payouts
                        .entry((lag, *quarters))
                        .or_default()
                        .merge(&loans.times(weight * term));
                }
            }
        }
    }
}

/// The factors a quarter by which the last savers of a trail dwindle: that of their deposits and,
/// where interest or payments make those differ from it, that of their number.
fn lingering(trail: &Trail, deposit_rate: f64) -> Vec<f64> {
    match trail.savers[..] {
        [(first, _), .., (before, opening), (last, closing)] if last < LINGERING * first => {
            let (stays, grows) = (last / before, closing > opening);
            [stays].into_iter().chain(grows.then_some(stays * (1.0 + deposit_rate))).collect()
        }
        _ => Vec::new(),
    }
}
