//! A block's coming quarters, should nobody in it be allocated.

use super::columns::Accounts;
use super::context::Context;
use super::kernel::Rules;
use super::leavers::Leavers;
use super::preview::Preview;
use super::reach::Reach;
use super::stock::{Flows, Stock};
use crate::contract::Account;
use crate::record::Lot;

/// The most quarters that a block looks ahead.
const FARTHEST: usize = 48;
/// The same for one with a queue, which is mostly woken soon.
const IN_A_QUEUE: usize = 12;

/// A block at the end of a quarter.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub flows: Flows,
    pub stock: Stock,
    /// Those of its queue who cancel in the next quarter.
    pub leaving: Lot,
    /// Whether all made their payment or none did, if it is either and no fee was paid.
    pub all_pay: Option<bool>,
}

impl Outlook {
    /// Something of each of its parts.
    #[inline]
    pub fn touch(&self) -> u64 {
        self.flows.eligible.to_bits() ^ self.stock.count as u64 ^ self.leaving.sum.to_bits()
    }
}

/// A block's columns, of which those that change are used up.
pub(super) struct Savers<'a> {
    pub position: &'a [u32],
    pub sum: Vec<f64>,
    pub saving: &'a [f64],
    pub accounts: Accounts,
}

impl Savers<'_> {
    /// The quarters after the context's, up to the first in which a rank gets to `reach`, and who
    /// cancels in them. The cohort's chance is `survival` now, and `queued` are those of the queue who
    /// stay for the next quarter.
    pub fn look_ahead(
        self,
        now: Context<'_>,
        survival: f64,
        mut queued: Lot,
        reach: Reach,
    ) -> (Vec<Outlook>, Vec<u16>) {
        let Context { world, cohort, quarter } = now;
        let farthest = if queued.is_empty() { FARTHEST } else { IN_A_QUEUE };
        // A small block's outlook would take more memory than its savers.
        let quarters =
            (quarter + 1..=world.scenario.horizon).take((self.sum.len() / 12).clamp(1, farthest));
        let mut outlook = Vec::with_capacity(quarters.size_hint().0);
        let leavers = Leavers::new(self.position, now, survival, quarters.size_hint().0 as u8 + 1);
        let subsidy = world.scenario.groups[cohort.group].subsidy;
        let mut preview =
            Preview::new(self.sum, self.saving, self.accounts, subsidy, now.age() == 0);
        let (mut top_balance, mut passes_in_a_queue) = (f64::INFINITY, 0);
        for (stayed, at) in quarters.map(|quarter| now.at(quarter)).enumerate() {
            let (behaviour, age) = (at.behaviour(), at.age());
            let tariff = Some(behaviour.tariff)
                .filter(|tariff| tariff.is_old_enough(age) && tariff.has_min_balance(top_balance));
            let rules = Rules { terms: behaviour.saving_terms(), subsidy, tariff };
            let mut flows = preview.cancel(leavers.after(stayed), rules);
            let (totals, leaving) = preview.save(rules, leavers.after(stayed + 1));
            flows.add_stayers(&totals);
            flows.eligible = totals.ripe.without(queued).sum;
            let all_pay = match totals.saved + totals.subsidies {
                _ if totals.fees > 0.0 => None,
                0.0 => Some(false),
                _ => rules.terms.is_paying(top_balance).then_some(true),
            };
            (queued, top_balance) = (totals.ripe.without(leaving), totals.top_balance);

            let (count, sum, deposits, queue) =
                (preview.count, totals.sum, totals.deposits, totals.ripe);
            let mut stock = Stock { count, sum, deposits, queue, ..Stock::EMPTY };
            if !queue.is_empty() {
                let best = Account::of(totals.top_balance, totals.top_balance_sum);
                // The margin covers the rounding of a performance ratio.
                stock.top_rank = world.rank(cohort.group, age, &best) * (1.0 + 1e-10);
            }
            outlook.push(Outlook { flows, stock, leaving, all_pay });
            passes_in_a_queue += usize::from(!queue.is_empty() && !preview.is_in_a_stretch());
            if count == 0
                || stock.top_rank >= reach.after(stayed)
                || passes_in_a_queue == IN_A_QUEUE
            {
                break;
            }
        }
        // Copies, since an allocator may keep what is merely shrunk.
        (outlook.to_vec(), leavers.within(outlook.len()).to_vec())
    }
}
