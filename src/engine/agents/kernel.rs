//! The loops that touch every saver, compiled for each vector width and chosen at run time.
//!
//! Sums run in [`LANES`] interleaved parts that are added up in a fixed order, and nothing is fused,
//! so every width gives the same bits.

use multiversion::multiversion;

use super::columns::Accounts;
use crate::contract::{Account, Credit, SavingTerms, Tariff};

const LANES: usize = 8;

/// What a pass over some savers found at the quarter's end. The amounts are money.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Totals {
    pub sum: f64,
    pub deposits: f64,
    pub saved: f64,
    pub fees: f64,
    /// How many have reached the tariff's minimum balance and valuation.
    pub ripe: f64,
    /// The highest balance sum and the highest balance among those.
    pub top_balance_sum: f64,
    pub top_balance: f64,
}

#[inline(always)]
fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn add_up(lanes: [f64; LANES]) -> f64 {
    let [a, b, c, d, e, f, g, h] = lanes;
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

#[inline(always)]
fn save_one<const FEE: bool>(account: &mut Account, saving: f64, terms: SavingTerms) -> Credit {
    if FEE { account.save(saving, terms) } else { account.save_without_fee(saving, terms) }
}

/// [`Totals`] in interleaved parts.
#[derive(Default)]
struct Lanes {
    sum: [f64; LANES],
    deposits: [f64; LANES],
    saved: [f64; LANES],
    fees: [f64; LANES],
    ripe: [f64; LANES],
    top_balance_sum: [f64; LANES],
    top_balance: [f64; LANES],
}

/// One quarter of [`LANES`] savers. A lane whose `sum` is zero is padding.
#[inline(always)]
fn save_lanes<const FEE: bool>(
    [sum, saving]: [&[f64; LANES]; 2],
    [balance, balance_sum, fee_due]: [&mut [f64; LANES]; 3],
    (terms, tariff): (SavingTerms, &Tariff),
    totals: &mut Lanes,
) {
    for lane in 0..LANES {
        let (sum, opening) = (sum[lane], balance[lane]);
        let mut account =
            Account { balance: opening, balance_sum: balance_sum[lane], fee_due: fee_due[lane] };
        let payment = save_one::<FEE>(&mut account, saving[lane], terms);
        (balance[lane], balance_sum[lane]) = (account.balance, account.balance_sum);
        if FEE {
            fee_due[lane] = account.fee_due;
            totals.fees[lane] += sum * payment.fee;
        }
        totals.sum[lane] += sum;
        totals.deposits[lane] += sum * account.balance;
        totals.saved[lane] += sum * payment.saved;

        let ripe = tariff.has_saved_enough(opening, account.balance_sum) & (sum > 0.0);
        let if_ripe = |value: f64| if ripe { value } else { 0.0 };
        totals.ripe[lane] += if_ripe(1.0);
        totals.top_balance_sum[lane] =
            max(totals.top_balance_sum[lane], if_ripe(account.balance_sum));
        totals.top_balance[lane] = max(totals.top_balance[lane], if_ripe(account.balance));
    }
}

#[inline(always)]
fn save_all<const FEE: bool>(
    sum: &[f64],
    saving: &[f64],
    accounts: &mut Accounts,
    rules: (SavingTerms, &Tariff),
) -> Totals {
    let len = accounts.balance.len();
    let ((sum, last_sum), (saving, last_saving)) =
        (sum[..len].as_chunks(), saving[..len].as_chunks());
    let (balance, last_balance) = accounts.balance.as_chunks_mut();
    let (balance_sum, last_balance_sum) = accounts.balance_sum[..len].as_chunks_mut();
    let (fee_due, last_fee_due) = accounts.fee_due.as_chunks_mut();

    let mut lanes = Lanes::default();
    for k in 0..balance.len() {
        let fee_due = if FEE { &mut fee_due[k] } else { &mut [0.0; LANES] };
        save_lanes::<FEE>(
            [&sum[k], &saving[k]],
            [&mut balance[k], &mut balance_sum[k], fee_due],
            rules,
            &mut lanes,
        );
    }
    let padded = |last: &[f64]| std::array::from_fn(|lane| last.get(lane).copied().unwrap_or(0.0));
    let mut last = [padded(last_balance), padded(last_balance_sum), padded(last_fee_due)];
    save_lanes::<FEE>(
        [&padded(last_sum), &padded(last_saving)],
        last.each_mut(),
        rules,
        &mut lanes,
    );
    for (column, lanes) in [last_balance, last_balance_sum, last_fee_due].into_iter().zip(last) {
        column.iter_mut().zip(lanes).for_each(|(value, lane)| *value = lane);
    }

    Totals {
        sum: add_up(lanes.sum),
        deposits: add_up(lanes.deposits),
        saved: add_up(lanes.saved),
        fees: add_up(lanes.fees),
        ripe: add_up(lanes.ripe),
        top_balance_sum: lanes.top_balance_sum.into_iter().fold(0.0, max),
        top_balance: lanes.top_balance.into_iter().fold(0.0, max),
    }
}

/// Lets all of `accounts` save for one quarter, and adds them up.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn save(
    sum: &[f64],
    saving: &[f64],
    accounts: &mut Accounts,
    terms: SavingTerms,
    tariff: &Tariff,
) -> Totals {
    if accounts.fee_due.is_empty() {
        save_all::<false>(sum, saving, accounts, (terms, tariff))
    } else {
        save_all::<true>(sum, saving, accounts, (terms, tariff))
    }
}

/// Lets all of `accounts` save for one quarter, where the totals are known already.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn replay(saving: &[f64], accounts: &mut Accounts, terms: SavingTerms) {
    let savers = accounts.balance.iter_mut().zip(&mut accounts.balance_sum).zip(saving);
    if accounts.fee_due.is_empty() {
        for ((balance, balance_sum), &saving) in savers {
            let mut account =
                Account { balance: *balance, balance_sum: *balance_sum, fee_due: 0.0 };
            account.save_without_fee(saving, terms);
            (*balance, *balance_sum) = (account.balance, account.balance_sum);
        }
    } else {
        for (((balance, balance_sum), &saving), fee_due) in savers.zip(&mut accounts.fee_due) {
            let mut account =
                Account { balance: *balance, balance_sum: *balance_sum, fee_due: *fee_due };
            account.save(saving, terms);
            (*balance, *balance_sum, *fee_due) =
                (account.balance, account.balance_sum, account.fee_due);
        }
    }
}

/// The contract sum and the deposits of some savers.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
pub(super) fn weigh(sum: &[f64], balance: &[f64]) -> (f64, f64) {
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
}
