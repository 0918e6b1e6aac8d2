//! A scratch copy of a block's savers, stepped into the future: by [`Stretch`]es where it can be, and
//! by a pass over all of them where it must.

use super::columns::Accounts;
use super::kernel::{self, Rules, Totals};
use super::stock::Flows;
use super::stretch::Stretch;
use super::survey::{Start, Survey};
use crate::contract::{Account, Payment, Subsidy};
use crate::record::Lot;

/// Fewer savers are stepped as fast one by one.
const WORTH_A_STRETCH: usize = 48;
/// After a stretch of fewer quarters than this, as many go by before the next is tried.
const SHORT: u32 = 4;

pub(super) struct Preview<'a> {
    /// The savers who have not cancelled.
    pub count: usize,
    /// Zero for those who have.
    sum: Vec<f64>,
    saving: &'a [f64],
    /// Now, or at the start of the stretch.
    accounts: Accounts,
    subsidy: Option<Subsidy>,
    stretch: Option<Stretch>,
    /// Whether the latest pass found the savers alike enough for a stretch.
    are_alike: bool,
    passes_due: u32,
}

impl<'a> Preview<'a> {
    /// Savers who are `new` are likely to be alike.
    pub fn new(
        sum: Vec<f64>,
        saving: &'a [f64],
        accounts: Accounts,
        subsidy: Option<Subsidy>,
        new: bool,
    ) -> Self {
        let count = sum.len();
        let are_alike = new && count >= WORTH_A_STRETCH && accounts.fee_due.is_empty();
        Self { count, sum, saving, accounts, subsidy, stretch: None, are_alike, passes_due: 0 }
    }

    pub fn is_in_a_stretch(&self) -> bool {
        self.stretch.is_some()
    }

    #[inline(always)]
    fn start(&self, index: usize) -> Start {
        Start::new(self.sum[index], self.saving[index], self.accounts.get(index), self.subsidy)
    }

    /// A saver's contract sum, payment and account, outside a stretch.
    #[inline(always)]
    fn get(&self, index: u16) -> (f64, Payment, Account) {
        let index = usize::from(index);
        (self.sum[index], self.start(index).payment(), self.accounts.get(index))
    }

    /// The savers at these indices cancel.
    #[inline(always)]
    pub fn cancel(&mut self, indices: &[u16], rules: Rules<'_>) -> Flows {
        let mut flows = Flows::default();
        if std::mem::take(&mut self.are_alike) {
            let savers = Survey::of(&self.sum, self.saving, &self.accounts, self.subsidy);
            self.stretch = Some(Stretch::new(savers));
        }
        if self.stretch.as_ref().is_some_and(|stretch| stretch.pays(rules.terms).is_none()) {
            self.end_stretch();
        }
        if indices.is_empty() {
            return flows;
        }
        if let Some(Stretch { weights, .. }) = &self.stretch {
            let (mut sum, mut total) = (0.0, Start::default());
            for index in indices.iter().map(|&index| usize::from(index)) {
                sum += self.sum[index];
                total = total.with(self.start(index), |total, own| total + self.sum[index] * own);
            }
            // They leave as their mean would.
            let (lot, mean) =
                (Lot { count: indices.len() as f64, sum }, total.map(|all| all / sum));
            flows.cancel(lot, mean.payment(), weights.account(mean), rules.terms);
            self.stretch.iter_mut().for_each(|stretch| stretch.remove(sum, total));
        } else {
            for (sum, payment, account) in indices.iter().map(|&index| self.get(index)) {
                flows.cancel(Lot::one(sum), payment, account, rules.terms);
            }
        }
        indices.iter().for_each(|&index| self.sum[usize::from(index)] = 0.0);
        self.count -= indices.len();
        flows
    }

    /// Those at these indices who will be ripe after this quarter's saving.
    #[inline(always)]
    fn ripe_among(&self, indices: &[u16], rules: Rules<'_>) -> Lot {
        let (mut ripe, Some(tariff)) = (Lot::default(), rules.tariff) else {
            return Lot::default();
        };
        for (sum, payment, mut account) in indices.iter().map(|&index| self.get(index)) {
            let opening = account.balance;
            account.save(payment, rules.terms);
            let is_ripe = tariff.has_saved_enough(opening, &account);
            ripe.add(Lot::one(sum).times(f64::from(u8::from(is_ripe))));
        }
        ripe
    }

    /// Lets all save for one quarter. Adds them up, and also the ripe among those at these indices.
    #[inline(always)]
    pub fn save(&mut self, rules: Rules<'_>, among: &[u16]) -> (Totals, Lot) {
        let count = self.count;
        if let Some(totals) = self.stretch.as_mut().and_then(|stretch| stretch.save(count, rules)) {
            let ripe = if totals.ripe.is_empty() { &[] } else { among };
            let sum = ripe.iter().fold(0.0, |sum, &index| sum + self.sum[usize::from(index)]);
            return (totals, Lot { count: ripe.len() as f64, sum });
        }
        self.end_stretch();
        let ripe = self.ripe_among(among, rules);
        let totals = kernel::save(&self.sum, self.saving, &mut self.accounts, rules);
        self.accounts.drop_paid_fees();
        self.passes_due = self.passes_due.saturating_sub(1);
        self.are_alike = self.passes_due == 0
            && self.sum.len() >= WORTH_A_STRETCH
            && self.accounts.fee_due.is_empty()
            && (totals.ripe.count == 0.0 || totals.ripe.count == count as f64)
            && (totals.saved == 0.0 || rules.terms.is_paying(totals.top_balance));
        (totals, ripe)
    }

    /// Brings every account to the present.
    fn end_stretch(&mut self) {
        let Some(Stretch { weights, quarters, .. }) = self.stretch.take() else { return };
        self.passes_due = if quarters < SHORT { SHORT } else { 0 };
        weights.grow(&self.sum, self.saving, &mut self.accounts, self.subsidy);
    }
}
