//! The loans of the savers who borrow at once, added up by the quarter in which they end.

use std::ops::Add;

use super::columns::Columns;
use super::context::Context;
use super::lanes::{LANES, add_up, each, fold_in, max, min};
use super::prepayment::Prepayment;
use crate::Result;
use crate::contract::{Loan, LoanTerms, Tariff};
use crate::engine::lender::NewLoan;
use crate::engine::loan_book::{Ending, LoanBook};
use crate::machine::cpu::wide;
use crate::record::{Loans, Lot};

/// Grants the loans of one cohort in one quarter.
pub(super) struct Lending<'a> {
    at: Context<'a>,
    prepayment: Prepayment,
    pub book: LoanBook,
}

/// Some loans together, in money.
#[derive(Default)]
pub(super) struct Granted {
    pub debts: f64,
    /// On the tariff's schedule.
    pub debt_sums: f64,
    pub longest_term: u32,
}

impl<'a> Lending<'a> {
    pub fn new(at: Context<'a>) -> Self {
        Self { at, prepayment: Prepayment::new(at), book: LoanBook::at(at.quarter) }
    }

    /// Gives each saver its own loan.
    pub fn grant(&mut self, savers: &Columns) -> Result<Granted> {
        let (at, lender) = (self.at, self.at.world.lender(self.at.cohort.group));
        let (schedule, factor) = (lender.schedule, lender.group.repayment_factor);
        let debts = Debts::of(lender.tariff, &savers.accounts.balance);
        let longest_term = lender.term(schedule.scheduled(debts.range[1]).paid_at(factor))?;
        let mut granted = Granted { longest_term, ..Granted::default() };
        let mut by_term = debts.by_term(&savers.sum, schedule, 1.0);
        for (term, Loans { total, .. }) in &by_term {
            granted.debts += total.debt;
            granted.debt_sums += term.map_or(f64::INFINITY, |term| schedule.debt_sum(*total, term));
        }

        if let Some(survived) = self.prepayment.survived(at, &savers.position, longest_term) {
            let sums = self.prepay(&savers.sum, &debts.each, &survived, longest_term);
            by_term = debts.by_term(&sums, schedule, factor);
        } else if factor != 1.0 {
            by_term = debts.by_term(&savers.sum, schedule, factor);
        }
        for (term, loans) in by_term {
            let ending = Ending::on_schedule(at.quarter + term.unwrap_or(longest_term));
            self.book.ending(ending).merge(&loans);
        }
        Ok(granted)
    }

    /// Enters the loans that are prepaid. Gives the contract sums of the others, and zero for those.
    fn prepay(&mut self, sums: &[f64], debts: &[f64], survived: &[u64], longest: u32) -> Vec<f64> {
        let (at, lender) = (self.at, self.at.world.lender(self.at.cohort.group));
        let (schedule, factor) = (lender.schedule, lender.group.repayment_factor);
        // A loan is prepaid if something is left of it after the instalment of its luck's quarter.
        let cleared =
            (1..=Prepayment::chances(at, longest)).map(|n| schedule.most_cleared(n, factor));
        let cleared: Vec<f64> = cleared.chain([f64::INFINITY]).collect();
        let outlasts = |((&sum, &debt), &survived): ((&f64, &f64), &u64)| {
            std::hint::select_unpredictable(debt > cleared[survived as usize], 0.0, sum)
        };
        let others: Vec<f64> = sums.iter().zip(debts).zip(survived).map(outlasts).collect();
        let mut totals = vec![[0.0; 3]; cleared.len()];
        for (((sum, other), debt), &survived) in sums.iter().zip(&others).zip(debts).zip(survived) {
            let (total, sum) = (&mut totals[survived as usize], sum - other);
            *total =
                [total[0] + f64::from(u8::from(sum > 0.0)), total[1] + sum, total[2] + sum * debt];
        }
        for (quarter, total) in (at.quarter + 1..).zip(totals).filter(|(_, total)| total[0] > 0.0) {
            self.book
                .ending(Ending { quarter, prepaid: true })
                .merge(&loans(total, schedule, factor));
        }
        others
    }

    /// One of the loans that were granted.
    #[inline(always)]
    pub fn single(&mut self, position: u32, balance: f64) -> Result<(Loan, Ending)> {
        let lender = self.at.world.lender(self.at.cohort.group);
        let new = lender.grant(lender.tariff.loan(balance), &NewLoan::default())?;
        Ok((new.loan, self.prepayment.ending(self.at, position, new.term)))
    }
}

/// Loans of this count, contract sum and debt.
fn loans([count, sum, debt]: [f64; 3], schedule: &LoanTerms, repayment_factor: f64) -> Loans {
    Loans::of(Lot { count, sum }, schedule.scheduled(debt / sum).paid_at(repayment_factor))
}

/// The loans that go with some balances.
pub(super) struct Debts {
    each: Vec<f64>,
    /// The least and the most of those above zero.
    range: [f64; 2],
}

impl Debts {
    pub fn of(tariff: &Tariff, balances: &[f64]) -> Self {
        // Filled up with zeros, which are no loans.
        let mut debts = vec![0.0; balances.len().next_multiple_of(LANES)];
        let [least, most] = wide!({
            let lends = tariff.lends();
            for (debt, &balance) in debts.iter_mut().zip(balances) {
                *debt = lends(balance);
            }
            let [mut least, mut most] = [[f64::INFINITY; LANES], [0.0; LANES]];
            for &debts in debts.as_chunks::<LANES>().0 {
                fold_in(
                    &mut least,
                    each(|k| if debts[k] > 0.0 { debts[k] } else { f64::INFINITY }),
                    min,
                );
                fold_in(&mut most, debts, max);
            }
            std::hint::black_box([least, most])
        });
        let most = most.into_iter().fold(0.0, max);
        Self { each: debts, range: [least.into_iter().fold(most, min), most] }
    }

    /// Those with a contract sum, added up by their term.
    fn by_term(
        &self,
        sums: &[f64],
        schedule: &LoanTerms,
        factor: f64,
    ) -> Vec<(Option<u32>, Loans)> {
        let terms = schedule.terms_between(self.range, factor);
        let totals = terms.map(|(term, range)| (term, total_within(sums, &self.each, range)));
        let totals = totals.filter(|(_, total)| total[0] > 0.0);
        totals.map(|(term, total)| (term, loans(total, schedule, factor))).collect()
    }

    /// The debt sum of each on the tariff's schedule; infinite for one that never ends.
    pub fn debt_sums(&self, schedule: &LoanTerms) -> Vec<f64> {
        let mut debt_sums = vec![f64::INFINITY; self.each.len()];
        for (term, [above, up_to]) in schedule.terms_between(self.range, 1.0) {
            let Some(term) = term else { continue };
            let of = schedule.debt_sums(term);
            wide!({
                let (of, above, up_to) = (of, above, up_to);
                for (debt_sum, &debt) in debt_sums.iter_mut().zip(&self.each) {
                    *debt_sum = if (above < debt) & (debt <= up_to) { of(debt) } else { *debt_sum };
                }
            });
        }
        debt_sums
    }
}

/// The count, the contract sum and the debt of the loans whose debts lie above one bound and up to another.
fn total_within(sums: &[f64], debts: &[f64], [above, up_to]: [f64; 2]) -> [f64; 3] {
    let ((sums, rest), mut last) = (sums.as_chunks::<LANES>(), [0.0; LANES]);
    last[..rest.len()].copy_from_slice(rest);
    let totals = wide!({
        let [mut count, mut sum, mut debt] = [[0.0; LANES]; 3];
        let debts = debts.as_chunks::<LANES>().0;
        for (sums, debts) in [(sums, debts), (&[last], &debts[sums.len()..])] {
            for (&sums, &debts) in sums.iter().zip(debts) {
                let sums =
                    each(|k| if (above < debts[k]) & (debts[k] <= up_to) { sums[k] } else { 0.0 });
                fold_in(&mut count, each(|k| if sums[k] > 0.0 { 1.0 } else { 0.0 }), f64::add);
                fold_in(&mut sum, sums, f64::add);
                fold_in(&mut debt, each(|k| sums[k] * debts[k]), f64::add);
            }
        }
        std::hint::black_box([count, sum, debt])
    });
    totals.map(add_up)
}
