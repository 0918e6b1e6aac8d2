//! A portfolio's savers, merged into few cells.
//!
//! Savers of one group, age and status are halved again and again along the amount in which they
//! differ most. A cell holds its savers' means, weighted by contract sum, so counts, sums, deposits,
//! valuations and payments keep their totals. Loans need no merging: the calendar holds them exactly.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::cells::{Cell, State};
use crate::contract::{Account, Payment};
use crate::engine::cohort::CohortId;
use crate::engine::history::Compression;
use crate::machine::cpu::wide;
use crate::record::Lot;
use crate::scenario::portfolio::Status;

/// Savers of one group, age and status end in at most 2 to this power cells.
const HALVINGS: u32 = 7;
/// A difference in the payment counts as much as it adds to the balance in this many quarters.
const QUARTERS_AHEAD: f64 = 20.0;
/// What makes the [`Saver::amounts`] comparable.
const SCALES: [f64; 4] = [1.0, QUARTERS_AHEAD, 1.0 / QUARTERS_AHEAD, 1.0];

#[derive(Clone, Copy, Debug)]
pub(super) struct Saver {
    /// The equal contracts that it stands for.
    pub lot: Lot,
    pub payment: Payment,
    pub account: Account,
}

impl Saver {
    /// Those in which savers are told apart.
    fn amounts(&self) -> [f64; 4] {
        let Account { balance, balance_sum, fee_due } = self.account;
        let Payment { own, subsidy } = self.payment;
        [balance, own + subsidy, balance_sum, fee_due]
    }
}

/// Merged savers, with the weighted squares of their distances from the mean in each amount.
struct Merged {
    lot: Lot,
    mean: Saver,
    squares: [f64; 4],
}

/// `alike` lists the savers by the indices at which `savers` finds them.
pub(super) fn compress(
    alike: BTreeMap<(CohortId, Status), Cow<[u32]>>,
    savers: impl Fn(&[u32]) -> Vec<Saver> + Sync,
    contracts: usize,
) -> (Vec<(CohortId, Cell)>, Compression) {
    let merge = |((id, status), indices): ((CohortId, Status), Cow<[u32]>)| {
        let mut cells = Vec::new();
        halve(&mut savers(&indices), HALVINGS, &mut cells);
        cells.into_iter().map(move |merged| (id, status, merged))
    };
    let merged: Vec<_> = alike.into_par_iter().flat_map_iter(merge).collect();

    let savers = merged.iter().map(|(.., cell)| cell.lot.count as usize).sum();
    let sum: f64 = merged.iter().map(|(.., cell)| cell.lot.sum).sum();
    let error = |amount: usize| {
        merged.iter().fold(0.0, |mean, (.., cell)| mean + cell.squares[amount] / sum).sqrt()
    };
    let compression = Compression {
        savers,
        cells: merged.len(),
        borrowers: contracts - savers,
        balance_error: error(0),
        saving_error: error(1) / QUARTERS_AHEAD,
    };
    let cell = |(id, status, Merged { lot, mean, .. }): (CohortId, Status, Merged)| {
        let state = State::opening(status, false);
        (id, Cell { lot, payment: mean.payment, account: mean.account, state })
    };
    (merged.into_iter().map(cell).collect(), compression)
}

fn halve(savers: &mut [Saver], halvings: u32, cells: &mut Vec<Merged>) {
    let merged = wide!(merge(savers));
    let widest =
        (0..4).max_by(|&a, &b| merged.squares[a].total_cmp(&merged.squares[b])).unwrap_or(0);
    // Differences below the model's tolerance are rounding.
    if halvings == 0 || merged.squares[widest] <= 1e-24 * merged.lot.sum {
        return cells.push(merged);
    }
    // Splitting at the mean, not the median, keeps savers that are alike together.
    let mean = merged.mean.amounts()[widest];
    let below = match widest {
        0 => partition::<0>(savers, mean),
        1 => partition::<1>(savers, mean),
        2 => partition::<2>(savers, mean),
        _ => partition::<3>(savers, mean),
    };
    let (low, high) = savers.split_at_mut(below);
    for half in [low, high].into_iter().filter(|half| !half.is_empty()) {
        halve(half, halvings - 1, cells);
    }
}

/// Puts those first in whom an amount is below the mean, and gives their number.
fn partition<const AMOUNT: usize>(savers: &mut [Saver], mean: f64) -> usize {
    // Only those on the wrong side are moved, and finding them needs no branch.
    let is_below: Vec<bool> = savers.iter().map(|saver| saver.amounts()[AMOUNT] < mean).collect();
    let below = is_below.iter().filter(|&&is_below| is_below).count();
    let (mut misplaced, mut count) = (vec![0; savers.len() + 1], 0);
    for (index, &is_below) in is_below.iter().enumerate() {
        misplaced[count] = index as u32;
        count += usize::from(is_below != (index < below));
    }
    let (high, low) = misplaced[..count].split_at(count / 2);
    high.iter().zip(low).for_each(|(&high, &low)| savers.swap(high as usize, low as usize));
    below
}

#[inline(always)]
fn merge(savers: &[Saver]) -> Merged {
    let fields = |Saver { payment, account, .. }: &Saver| {
        [account.balance, account.balance_sum, account.fee_due, payment.own, payment.subsidy]
    };
    // Measured from the first saver, equal amounts stay exactly as they are, and little is lost in
    // taking the mean's square from the mean square.
    let (first, mut lot) = (fields(&savers[0]), Lot::default());
    let (mut offsets, mut squares) = ([0.0; 5], [0.0; 4]);
    let compared = |[balance, balance_sum, fee_due, own, subsidy]: [f64; 5]| {
        [balance, own + subsidy, balance_sum, fee_due]
    };
    for saver in savers {
        lot.add(saver.lot);
        let (own, weight) = (fields(saver), saver.lot.sum);
        let apart: [f64; 5] = std::array::from_fn(|k| own[k] - first[k]);
        offsets.iter_mut().zip(apart).for_each(|(offset, by)| *offset += weight * by);
        squares
            .iter_mut()
            .zip(compared(apart))
            .for_each(|(square, by)| *square += weight * by * by);
    }
    let [balance, balance_sum, fee_due, own, subsidy] =
        std::array::from_fn(|k| first[k] + offsets[k] / lot.sum);
    let (account, payment) = (Account { balance, balance_sum, fee_due }, Payment { own, subsidy });
    for ((square, offset), scale) in squares.iter_mut().zip(compared(offsets)).zip(SCALES) {
        *square = (*square - offset * (offset / lot.sum)).max(0.0) * scale * scale;
    }
    Merged { lot, mean: Saver { lot, payment, account }, squares }
}
