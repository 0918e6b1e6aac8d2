//! The loops that touch every saver, compiled for each vector width and chosen at run time.

use std::ops::Add;

use super::columns::{Accounts, Columns, Saver};
use super::lanes::{LANES, Lanes, add_up, each, fold_in, max, min};
use crate::contract::{Account, Payment, SavingTerms, Subsidy, Tariff};
use crate::machine::cpu::wide;
use crate::record::Lot;

/// The lanes of a pass that saves. With more, its many sums would not fit the registers of AVX2.
const STEP: usize = 4;

/// What a pass over some savers found at the quarter's end. The amounts are money.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    pub sum: f64,
    pub deposits: f64,
    pub saved: f64,
    pub fees: f64,
    pub subsidies: f64,
    /// Those who have reached the tariff's minimum balance and valuation.
    pub ripe: Lot,
    /// The highest balance sum, where some are ripe, and the highest balance of all.
    pub top_balance_sum: f64,
    pub top_balance: f64,
}

/// What a pass over some savers goes by.
#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub terms: SavingTerms,
    pub subsidy: Option<Subsidy>,
    /// Whose minimums the savers are held against; `None` where nobody can have reached them.
    pub tariff: Option<&'a Tariff>,
}

/// Works on copies of [`STEP`] savers at a time, in steps so small that each becomes one vector
/// operation, and on the few that are left over one by one.
#[inline(always)]
fn save_all<const FEE: bool, const SUBSIDY: bool, const RIPE: bool>(
    sum: &[f64],
    saving: &[f64],
    accounts: &mut Accounts,
    rules: Rules<'_>,
) -> Totals {
    let (terms, subsidy) = (rules.terms, rules.subsidy.filter(|_| SUBSIDY));
    let tariff = rules.tariff.filter(|_| RIPE);
    let is_ripe = |sum: f64, opening: f64, account: Account| {
        tariff.is_some_and(|tariff| tariff.has_saved_enough(opening, &account) & (sum > 0.0))
    };
    let len = accounts.balance.len();
    let (sums, savings) = (sum[..len].as_chunks::<STEP>().0, saving[..len].as_chunks::<STEP>().0);
    let balances = accounts.balance.as_chunks_mut::<STEP>().0;
    let balance_sums = accounts.balance_sum[..len].as_chunks_mut::<STEP>().0;
    let fees_due = accounts.fee_due.as_chunks_mut::<STEP>().0;

    let [mut all, mut deposits, mut saved, mut fees, mut subsidies] = [[0.0; STEP]; 5];
    let [mut ripe, mut ripe_sum, mut top_sum, mut top] = [[0.0; STEP]; 4];
    for k in 0..balances.len() {
        let (sum, saving, opening, opening_sum) =
            (sums[k], savings[k], balances[k], balance_sums[k]);
        let fee_due = if FEE { fees_due[k] } else { [0.0; STEP] };
        let added: [f64; STEP] =
            each(|lane| Payment::new(saving[lane], sum[lane], subsidy).subsidy);
        let after = |lane: usize| {
            let mut account = Account {
                balance: opening[lane],
                balance_sum: opening_sum[lane],
                fee_due: fee_due[lane],
            };
            let payment = Payment { own: saving[lane], subsidy: added[lane] };
            (account.save_with::<FEE, SUBSIDY>(payment, terms), account)
        };
        let (balance, balance_sum) =
            (each(|lane| after(lane).1.balance), each(|lane| after(lane).1.balance_sum));
        (balances[k], balance_sums[k]) = (balance, balance_sum);
        if FEE {
            fees_due[k] = each(|lane| after(lane).1.fee_due);
            fold_in(&mut fees, each(|lane| sum[lane] * after(lane).0.fee), f64::add);
        }
        if SUBSIDY {
            fold_in(&mut subsidies, each(|lane| sum[lane] * after(lane).0.subsidy), f64::add);
        }
        if RIPE {
            let account = |lane: usize| Account::of(balance[lane], balance_sum[lane]);
            let ones = each(|lane| one_if(is_ripe(sum[lane], opening[lane], account(lane))));
            fold_in(&mut ripe, ones, f64::add);
            fold_in(&mut ripe_sum, each(|lane| ones[lane] * sum[lane]), f64::add);
            fold_in(&mut top_sum, balance_sum, max);
        }
        fold_in(&mut all, sum, f64::add);
        fold_in(&mut deposits, each(|lane| sum[lane] * balance[lane]), f64::add);
        fold_in(&mut saved, each(|lane| sum[lane] * after(lane).0.saved), f64::add);
        fold_in(&mut top, balance, max);
    }

    // Hidden from the optimiser, which would otherwise shape the loop after the sums below.
    let [all, deposits, saved, fees, subsidies, ripe, ripe_sum, top_sum, top] =
        std::hint::black_box([all, deposits, saved, fees, subsidies, ripe, ripe_sum, top_sum, top]);
    let total = |[a, b, c, d]: [f64; STEP]| (a + c) + (b + d);
    let mut totals = Totals {
        sum: total(all),
        deposits: total(deposits),
        saved: total(saved),
        fees: total(fees),
        subsidies: total(subsidies),
        ripe: Lot { count: total(ripe), sum: total(ripe_sum) },
        top_balance_sum: top_sum.into_iter().fold(0.0, max),
        top_balance: top.into_iter().fold(0.0, max),
    };
    for index in len - len % STEP..len {
        let mut account = accounts.get(index);
        let opening = account.balance;
        let payment = account.save(Payment::new(saving[index], sum[index], subsidy), terms);
        accounts.set(index, account);
        totals.sum += sum[index];
        totals.deposits += sum[index] * account.balance;
        totals.saved += sum[index] * payment.saved;
        totals.fees += sum[index] * payment.fee;
        totals.subsidies += sum[index] * payment.subsidy;
        totals.ripe.add(Lot::one(sum[index]).times(one_if(is_ripe(sum[index], opening, account))));
        totals.top_balance_sum = max(totals.top_balance_sum, account.balance_sum);
        totals.top_balance = max(totals.top_balance, account.balance);
    }
    totals
}

#[inline(always)]
fn one_if(condition: bool) -> f64 {
    if condition { 1.0 } else { 0.0 }
}

/// Lets all of `accounts` save for one quarter, and adds them up. One without a sum counts for nothing.
pub(super) fn save(
    sum: &[f64],
    saving: &[f64],
    accounts: &mut Accounts,
    rules: Rules<'_>,
) -> Totals {
    accounts.spell_out(sum.len());
    wide!({
        match (!accounts.fee_due.is_empty(), rules.subsidy.is_some(), rules.tariff.is_some()) {
            (false, false, false) => save_all::<false, false, false>(sum, saving, accounts, rules),
            (false, false, true) => save_all::<false, false, true>(sum, saving, accounts, rules),
            (false, true, false) => save_all::<false, true, false>(sum, saving, accounts, rules),
            (false, true, true) => save_all::<false, true, true>(sum, saving, accounts, rules),
            (true, false, false) => save_all::<true, false, false>(sum, saving, accounts, rules),
            (true, false, true) => save_all::<true, false, true>(sum, saving, accounts, rules),
            (true, true, false) => save_all::<true, true, false>(sum, saving, accounts, rules),
            (true, true, true) => save_all::<true, true, true>(sum, saving, accounts, rules),
        }
    })
}

/// Lets all of `accounts` save for a quarter whose totals are known already.
pub(super) fn replay(
    sum: &[f64],
    saving: &[f64],
    accounts: &mut Accounts,
    terms: SavingTerms,
    subsidy: Option<Subsidy>,
) {
    accounts.spell_out(sum.len());
    let Accounts { balance, balance_sum, fee_due } = accounts;
    wide!({
        let (terms, subsidy) = (terms, subsidy);
        let savers = balance.iter_mut().zip(balance_sum).zip(sum.iter().zip(saving));
        if fee_due.is_empty() {
            for ((balance, balance_sum), (&sum, &saving)) in savers {
                let mut account = Account::of(*balance, *balance_sum);
                account.save_with::<false, true>(Payment::new(saving, sum, subsidy), terms);
                (*balance, *balance_sum) = (account.balance, account.balance_sum);
            }
        } else {
            for (((balance, balance_sum), (&sum, &saving)), fee_due) in savers.zip(&mut *fee_due) {
                let mut account =
                    Account { fee_due: *fee_due, ..Account::of(*balance, *balance_sum) };
                account.save(Payment::new(saving, sum, subsidy), terms);
                Account { balance: *balance, balance_sum: *balance_sum, fee_due: *fee_due } =
                    account;
            }
        }
    });
    accounts.drop_paid_fees();
}

/// The contract sum and the deposits of some savers.
pub(super) fn weigh(sum: &[f64], balance: &[f64]) -> (f64, f64) {
    wide!({
        let ((sum, last_sum), (balance, last_balance)) =
            (sum.as_chunks::<LANES>(), balance.as_chunks::<LANES>());
        let (mut sums, mut deposits) = ([0.0; LANES], [0.0; LANES]);
        for (sum, balance) in sum.iter().zip(balance) {
            for lane in 0..LANES {
                sums[lane] += sum[lane];
                deposits[lane] += sum[lane] * balance[lane];
            }
        }
        let last = last_sum.iter().zip(last_balance);
        last.fold((add_up(sums), add_up(deposits)), |(sums, deposits), (sum, balance)| {
            (sums + sum, deposits + sum * balance)
        })
    })
}

/// Some savers as one lot, their mean account, weighted by contract sum, and their least valuation.
pub(super) fn together(savers: &Columns, tariff: &Tariff) -> (Lot, Account, f64) {
    let (sum, Accounts { balance, balance_sum, .. }) = (&savers.sum, &savers.accounts);
    let [(sums, last), (balances, _), (balance_sums, _)] =
        [sum, balance, balance_sum].map(|column| column.as_chunks::<LANES>());
    let [all, deposits, summed, least] = wide!({
        let ([mut all, mut deposits, mut summed], mut least) =
            ([[0.0; LANES]; 3], [f64::INFINITY; LANES]);
        for ((&sum, balance), balance_sum) in sums.iter().zip(balances).zip(balance_sums) {
            fold_in(&mut all, sum, f64::add);
            fold_in(&mut deposits, each(|k| sum[k] * balance[k]), f64::add);
            fold_in(&mut summed, each(|k| sum[k] * balance_sum[k]), f64::add);
            fold_in(
                &mut least,
                each(|k| tariff.valuation(&Account::of(balance[k], balance_sum[k]))),
                min,
            );
        }
        std::hint::black_box([all, deposits, summed, least])
    });
    let [mut all, mut deposits, mut summed] = [all, deposits, summed].map(add_up);
    let mut least = least.into_iter().fold(f64::INFINITY, min);
    for Saver { sum, account, .. } in (sum.len() - last.len()..sum.len()).map(|k| savers.get(k)) {
        (all, least) = (all + sum, min(least, tariff.valuation(&account)));
        (deposits, summed) = (deposits + sum * account.balance, summed + sum * account.balance_sum);
    }
    (Lot { count: sum.len() as f64, sum: all }, Account::of(deposits / all, summed / all), least)
}

/// The least and the greatest of the keys from `lowest` up; the first is greater if there are none.
pub(super) fn range(keys: &[u64], lowest: u64) -> (u64, u64) {
    wide!({
        let (mut least, mut greatest) = (u64::MAX, 0);
        for &key in keys {
            least = least.min(if key >= lowest { key } else { u64::MAX });
            greatest = greatest.max(key);
        }
        (least, greatest.min(if greatest >= lowest { u64::MAX } else { 0 }))
    })
}

/// For each bound, the costs of all claims whose key is at least that.
pub(super) fn costs_from(keys: &[u64], costs: &[f64], bounds: [u64; LANES]) -> Lanes {
    wide!({
        let from = |key: u64, cost: f64| each(|lane| if key >= bounds[lane] { cost } else { 0.0 });
        // Four running sums, so that no addition waits for the one before.
        let ((keys, last_keys), (costs, last_costs)) =
            (keys.as_chunks::<4>(), costs.as_chunks::<4>());
        let [mut a, mut b, mut c, mut d] = [[0.0; LANES]; 4];
        for (key, cost) in keys.iter().zip(costs) {
            fold_in(&mut a, from(key[0], cost[0]), f64::add);
            fold_in(&mut b, from(key[1], cost[1]), f64::add);
            fold_in(&mut c, from(key[2], cost[2]), f64::add);
            fold_in(&mut d, from(key[3], cost[3]), f64::add);
        }
        for (&key, &cost) in last_keys.iter().zip(last_costs) {
            fold_in(&mut a, from(key, cost), f64::add);
        }
        each(|lane| (a[lane] + b[lane]) + (c[lane] + d[lane]))
    })
}

/// The costs of all claims whose key is at least `lowest`.
pub(super) fn cost_from(keys: &[u64], costs: &[f64], lowest: u64) -> f64 {
    wide!({
        let from = |key: u64, cost: f64| if key >= lowest { cost } else { 0.0 };
        let ((keys, last_keys), (costs, last_costs)) =
            (keys.as_chunks::<LANES>(), costs.as_chunks::<LANES>());
        let mut sums = [0.0; LANES];
        for (&key, &cost) in keys.iter().zip(costs) {
            fold_in(&mut sums, each(|lane| from(key[lane], cost[lane])), f64::add);
        }
        last_keys
            .iter()
            .zip(last_costs)
            .fold(add_up(std::hint::black_box(sums)), |sum, (&key, &cost)| sum + from(key, cost))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Scenario;

    /// `save_all` is compiled here for the plainest CPU, and inside `save` for the best one present.
    #[test]
    fn every_vector_width_and_a_replay_give_the_same_bits() {
        let tariff = Scenario::load("large", &[]).unwrap().tariffs.remove(0);
        let terms = SavingTerms {
            deposit_rate: 0.005,
            save_until: 0.45,
            saving_factor: 1.1,
            subsidy_factor: 0.7,
        };
        let column = |scale: f64| -> Vec<f64> {
            (1..=109).map(|k| scale * (f64::from(k) * 0.618).fract()).collect()
        };
        let (sum, saving) = (column(1e5), column(0.03));
        let subsidised = Some(Subsidy::new(100.0, 600.0));
        for (fee_due, subsidy) in [
            (Vec::new(), None),
            (column(0.2), None),
            (Vec::new(), subsidised),
            (column(0.2), subsidised),
        ] {
            let rules = Rules { terms, subsidy, tariff: Some(&tariff) };
            let start = Accounts { balance: column(0.1), balance_sum: column(1.0), fee_due };
            let [mut best, mut plain, mut replayed] = [start.clone(), start.clone(), start];
            for _ in 0..40 {
                let expected = match plain.fee_due.is_empty() {
                    true => save_all::<false, true, true>(&sum, &saving, &mut plain, rules),
                    false => save_all::<true, true, true>(&sum, &saving, &mut plain, rules),
                };
                assert_eq!(save(&sum, &saving, &mut best, rules), expected);
                replay(&sum, &saving, &mut replayed, terms, subsidy);
            }
            assert_eq!(
                (&best.balance, &best.balance_sum),
                (&replayed.balance, &replayed.balance_sum)
            );
        }
    }
}
