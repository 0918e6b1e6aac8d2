//! Quarters in which a block needs no pass over its savers.
//!
//! While no fee is due, and either all of them pay or none does, saving is linear. An account is then
//! a weighted sum of what it started with, by the same weights for all, and so are the totals. Two
//! made-up savers, with the least and the most of everything, tell how long that lasts.

use super::columns::Accounts;
use super::kernel::{Rules, Totals};
use super::survey::{Start, Survey};
use crate::contract::{Account, Credit, Payment, SavingTerms, Subsidy};
use crate::machine::cpu::wide;
use crate::record::Lot;

/// Keeps the made-up savers clear of the others' rounding.
const MARGIN: f64 = 1e-12;
/// Totals lose their precision once nearly all of the contract sum has been taken out of them.
const LEAST_LEFT: f64 = 1e-2;

/// What a balance, a regular payment and a subsidy of 1 have each grown to.
#[derive(Clone, Copy)]
pub(super) struct Weights([Account; 3]);

impl Weights {
    pub fn new() -> Self {
        Self([1.0, 0.0, 0.0].map(|balance| Account::of(balance, 0.0)))
    }

    /// One quarter in which all savers pay, or none. Gives the credit for payments of 1.
    #[inline(always)]
    pub fn save(&mut self, terms: SavingTerms, pays: bool) -> Credit {
        let save_until = if pays { f64::INFINITY } else { f64::NEG_INFINITY };
        let terms = SavingTerms { save_until, ..terms };
        let [balance, own, subsidy] = &mut self.0;
        balance.save_with::<false, false>(Payment::default(), terms);
        let own = own.save_with::<false, false>(Payment { own: 1.0, subsidy: 0.0 }, terms);
        let added = subsidy.save_with::<false, true>(Payment { own: 0.0, subsidy: 1.0 }, terms);
        Credit { subsidy: added.subsidy, ..own }
    }

    /// Brings every account to the end of those quarters.
    pub fn grow(
        self,
        sum: &[f64],
        saving: &[f64],
        accounts: &mut Accounts,
        subsidy: Option<Subsidy>,
    ) {
        wide!({
            let (weights, subsidy) = (self, subsidy);
            if accounts.are_left_out() {
                let grown = sum.iter().zip(saving).map(|(&sum, &saving)| {
                    weights.account(Start::new(sum, saving, Account::default(), subsidy))
                });
                accounts.balance.extend(grown.clone().map(|now| now.balance));
                return accounts.balance_sum.extend(grown.map(|now| now.balance_sum));
            }
            let accounts = accounts.balance.iter_mut().zip(&mut accounts.balance_sum);
            for ((balance, balance_sum), (&sum, &saving)) in accounts.zip(sum.iter().zip(saving)) {
                let before = Account::of(*balance, *balance_sum);
                let now = weights.account(Start::new(sum, saving, before, subsidy));
                (*balance, *balance_sum) = (now.balance, now.balance_sum);
            }
        });
    }

    #[inline(always)]
    pub fn account(&self, start: Start) -> Account {
        let [balance, own, subsidy] = self.0;
        let grown = |of_balance: f64, of_own: f64, of_subsidy: f64| {
            start.balance * of_balance + start.own * of_own + start.subsidy * of_subsidy
        };
        Account::of(
            grown(balance.balance, own.balance, subsidy.balance),
            start.balance_sum + grown(balance.balance_sum, own.balance_sum, subsidy.balance_sum),
        )
    }
}

pub(super) struct Stretch {
    pub weights: Weights,
    pub quarters: u32,
    /// Of the savers at its start, less those who have left since.
    savers: Survey,
    least_sum: f64,
}

impl Stretch {
    pub fn new(mut savers: Survey) -> Self {
        savers.least = savers.least.map(|amount| amount * (1.0 - MARGIN));
        savers.most = savers.most.map(|amount| amount * (1.0 + MARGIN));
        Self { weights: Weights::new(), quarters: 0, savers, least_sum: LEAST_LEFT * savers.sum }
    }

    /// Takes savers out of the totals, given their own.
    #[inline(always)]
    pub fn remove(&mut self, sum: f64, total: Start) {
        self.savers.sum -= sum;
        self.savers.total = self.savers.total.with(total, |all, theirs| all - theirs);
    }

    /// Whether the savers make their next payment, if that is the same for all.
    #[inline(always)]
    pub fn pays(&self, terms: SavingTerms) -> Option<bool> {
        let pays = |start: Start| terms.is_paying(self.weights.account(start).balance);
        alike([pays(self.savers.least), pays(self.savers.most)])
    }

    /// One more quarter for the `count` savers who are left. `None`, and nothing changes, where they
    /// might differ in whether they pay or are ripe.
    #[inline(always)]
    pub fn save(&mut self, count: usize, rules: Rules<'_>) -> Option<Totals> {
        let Survey { sum, total, least, most } = self.savers;
        let opening = [least, most].map(|start| self.weights.account(start).balance);
        let mut weights = self.weights;
        let credit = weights.save(rules.terms, self.pays(rules.terms)?);
        let closing = [least, most].map(|start| weights.account(start));
        let is_ripe = |k: usize| {
            rules.tariff.is_some_and(|tariff| tariff.has_saved_enough(opening[k], &closing[k]))
        };
        let ripe = alike([is_ripe(0), is_ripe(1)]).filter(|_| sum > self.least_sum)?;
        (self.weights, self.quarters) = (weights, self.quarters + 1);
        Some(Totals {
            sum,
            deposits: weights.account(total).balance.max(0.0),
            saved: (total.own * credit.saved).max(0.0),
            fees: 0.0,
            subsidies: (total.subsidy * credit.subsidy).max(0.0),
            ripe: if ripe { Lot { count: count as f64, sum } } else { Lot::default() },
            top_balance_sum: closing[1].balance_sum,
            top_balance: closing[1].balance,
        })
    }
}

#[inline(always)]
fn alike([least, most]: [bool; 2]) -> Option<bool> {
    (least == most).then_some(least)
}
