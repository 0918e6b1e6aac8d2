//! A portfolio's savers, merged into few cells.
//!
//! Savers of one group, age and status are halved again and again along the amount in which they
//! differ most. A cell holds its savers' means, weighted by contract sum, so counts, sums, deposits,
//! valuations and payments keep their totals. Loans need no merging: the calendar holds them exactly.
//!
//! Round amounts often put a saver right on a mean, or make two amounts differ equally. Rounding then
//! decides, so the order of the savers and of each operation here is part of the stored results.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::cells::{Cell, State};
use crate::contract::{Account, Payment};
use crate::engine::cohort::CohortId;
use crate::engine::history::Compression;
use crate::machine::cpu::wide;
use crate::machine::parallel;
use crate::record::Lot;
use crate::scenario::Group;
use crate::scenario::portfolio::{Portfolio, SaverAmounts, Status};

/// Savers of one group, age and status end in at most 2 to this power cells.
const HALVINGS: u32 = 7;
/// A difference in the payment counts as much as it adds to the balance in this many quarters.
const QUARTERS_AHEAD: f64 = 20.0;
/// The amounts in which savers are told apart, by their places in a row of [`Savers`], `rare` following
/// `usual`: balance, payment, balance sum and fee.
const AMOUNTS: [usize; 4] = [2, 1, 3, 7];

/// Makes the amounts comparable.
#[inline(always)]
fn scaled(place: usize, amount: f64) -> f64 {
    let by = |own: usize| if place == own { QUARTERS_AHEAD } else { 1.0 };
    amount * by(AMOUNTS[1]) / by(AMOUNTS[2])
}

/// A row is one vector.
type Row = [f64; 4];

struct Savers<'a> {
    /// The contract sum of all that it stands for, the payment with its subsidy, balance and balance sum.
    usual: &'a mut [Row],
    /// The count, the own payment, the subsidy and the fee. Empty where `usual` tells all.
    rare: &'a mut [Row],
}

/// The rows of [`Savers`] for some of a group's holdings.
fn rows(portfolio: &Portfolio, group: &Group, indices: &[u32]) -> [Vec<Row>; 2] {
    let mut usual: Vec<SaverAmounts> = Vec::with_capacity(indices.len());
    let fees = portfolio.savers(indices, &mut |savers| usual.extend(savers.iter().copied()));
    let mut rare = Vec::new();
    if !fees.is_empty() || group.subsidy.is_some() || portfolio.has_counts() {
        let complete = |(at, ([sum, saving, ..], &index)): (usize, (&mut Row, &u32))| {
            let count = f64::from(portfolio.count(index as usize));
            let Payment { own, subsidy } = group.payment(*saving, *sum);
            (*sum, *saving) = (*sum * count, own + subsidy);
            [count, own, subsidy, fees.get(at).copied().unwrap_or(0.0)]
        };
        rare.extend(usual.iter_mut().zip(indices).enumerate().map(complete));
    }
    [usual, rare]
}

/// Merged savers, with their means and the weighted squares of their [`scaled`] distances from those, as in a row.
struct Merged {
    lot: Lot,
    means: [f64; 8],
    squares: [f64; 8],
}

impl Merged {
    /// The least value of an amount that is not below its mean, once both are [`scaled`].
    fn cut(&self, place: usize) -> f64 {
        let mut cut = self.means[place];
        while scaled(place, cut.next_down()) == scaled(place, cut) {
            cut = cut.next_down();
        }
        cut
    }
}

/// `alike` lists the savers by their indices.
pub(super) fn compress(
    alike: BTreeMap<(CohortId, Status), Cow<[u32]>>,
    portfolio: &Portfolio,
    groups: &[Group],
) -> (Vec<(CohortId, Cell)>, Compression) {
    let merge = |((id, status), indices): ((CohortId, Status), Cow<[u32]>)| {
        let ([mut usual, mut rare], mut cells) =
            (rows(portfolio, &groups[id.group], &indices), Vec::new());
        Savers { usual: &mut usual, rare: &mut rare }.halve(HALVINGS, &mut cells);
        cells.into_iter().map(move |merged| (id, status, merged))
    };
    let merged: Vec<_> = parallel::map(alike, merge).into_iter().flatten().collect();

    let savers = merged.iter().map(|(.., cell)| cell.lot.count as usize).sum();
    let sum: f64 = merged.iter().map(|(.., cell)| cell.lot.sum).sum();
    let error = |amount: usize| {
        merged.iter().fold(0.0, |mean, (.., cell)| mean + cell.squares[amount] / sum).sqrt()
    };
    let compression = Compression {
        savers,
        cells: merged.len(),
        borrowers: portfolio.contracts() as usize - savers,
        balance_error: error(AMOUNTS[0]),
        saving_error: error(AMOUNTS[1]) / QUARTERS_AHEAD,
    };
    let cell = |(id, status, Merged { lot, means, .. }): (CohortId, Status, Merged)| {
        let [_, _, balance, balance_sum, _, own, subsidy, fee_due] = means;
        let (account, payment) =
            (Account { balance, balance_sum, fee_due }, Payment { own, subsidy });
        (id, Cell { lot, payment, account, state: State::opening(status, false) })
    };
    (merged.into_iter().map(cell).collect(), compression)
}

impl Savers<'_> {
    fn halve(mut self, halvings: u32, cells: &mut Vec<Merged>) {
        let merged = self.merge();
        let by_spread = |&a: &usize, &b: &usize| merged.squares[a].total_cmp(&merged.squares[b]);
        let widest = AMOUNTS.into_iter().max_by(by_spread).unwrap_or(AMOUNTS[0]);
        // Differences below the model's tolerance are rounding.
        if halvings == 0 || merged.squares[widest] <= 1e-24 * merged.lot.sum {
            return cells.push(merged);
        }
        // Splitting at the mean, not the median, keeps savers that are alike together.
        let below = self.partition(widest, merged.cut(widest));
        let (usual, rare) =
            (self.usual.split_at_mut(below), self.rare.split_at_mut(below.min(self.rare.len())));
        for (usual, rare) in [(usual.0, rare.0), (usual.1, rare.1)] {
            if !usual.is_empty() {
                Savers { usual, rare }.halve(halvings - 1, cells);
            }
        }
    }

    /// Puts those first in whom the amount at this place is below the cut, and gives their number.
    fn partition(&mut self, place: usize, cut: f64) -> usize {
        let mut below = 0;
        for first in (0..self.usual.len()).step_by(64) {
            // Finding them in a mask first needs no branch.
            let rows = if place < 4 { &self.usual[first..] } else { &self.rare[first..] };
            let is_below = rows.iter().take(64).map(|row| u64::from(row[place % 4] < cut));
            let mut mask = is_below.rfold(0, |mask, bit| mask << 1 | bit);
            while mask > 0 {
                let index = first + mask.trailing_zeros() as usize;
                self.usual.swap(below, index);
                if !self.rare.is_empty() {
                    self.rare.swap(below, index);
                }
                (below, mask) = (below + 1, mask & (mask - 1));
            }
        }
        below
    }

    fn merge(&self) -> Merged {
        let (mut sum, mut means, mut squares) = (0.0, [0.0; 8], [0.0; 8]);
        for (rows, at) in [(&*self.usual, 0), (&*self.rare, 4)] {
            // Measured from the first saver, equal amounts stay exactly as they are.
            let Some(&first) = rows.first() else { continue };
            let offsets;
            (sum, offsets) =
                weighted(rows, self.usual, move |k, weight, own| weight * (own - first[k]));
            let mean: Row = std::array::from_fn(|k| first[k] + offsets[k] / sum);
            let centre: Row = std::array::from_fn(|k| scaled(at + k, mean[k]));
            let square = move |k: usize, weight: f64, own: f64| {
                let apart = scaled(at + k, own) - centre[k];
                weight * apart * apart
            };
            means[at..at + 4].copy_from_slice(&mean);
            squares[at..at + 4].copy_from_slice(&weighted(rows, self.usual, square).1);
        }
        let mut count = self.rare.iter().map(|row| row[0]).sum();
        if self.rare.is_empty() {
            (count, means[5]) = (self.usual.len() as f64, means[1]);
        }
        Merged { lot: Lot { count, sum }, means, squares }
    }
}

/// The sum of the weights, and for each place that of a `term` of the place, the weight and the amount.
fn weighted(
    rows: &[Row],
    weights: &[Row],
    term: impl Fn(usize, f64, f64) -> f64 + Copy,
) -> (f64, Row) {
    wide!({
        let (term, mut total, mut sums) = (term, 0.0, [0.0; 4]);
        for (row, &[weight, ..]) in rows.iter().zip(weights) {
            total += weight;
            for k in 0..4 {
                sums[k] += term(k, weight, row[k]);
            }
        }
        (total, std::hint::black_box(sums))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes of the cells, for savers who differ in their balance and their payment.
    fn plainly(savers: &mut [Row], halvings: u32) -> Vec<f64> {
        let total = |of: &dyn Fn(&Row) -> f64| savers.iter().map(of).sum::<f64>();
        let [by_balance, by_payment] = [(2, 1.0), (1, 20.0)].map(|(k, scale)| {
            let first = savers[0][k];
            let mean = scale * (first + total(&|x| x[0] * (x[k] - first)) / total(&|x| x[0]));
            (total(&|x| x[0] * (scale * x[k] - mean) * (scale * x[k] - mean)), k, scale, mean)
        });
        let (squares, k, scale, mean) =
            if by_balance.0 > by_payment.0 { by_balance } else { by_payment };
        if halvings == 0 || squares < 1e-15 {
            return vec![savers.len() as f64];
        }
        let mut below = 0;
        for index in 0..savers.len() {
            if scale * savers[index][k] < mean {
                savers.swap(below, index);
                below += 1;
            }
        }
        let (low, high) = savers.split_at_mut(below);
        [plainly(low, halvings - 1), plainly(high, halvings - 1)].concat()
    }

    #[test]
    fn savers_with_round_amounts_fall_into_the_cells_of_a_plain_halving() {
        for seed in 0..200u64 {
            let saver = |k: u64| {
                let bits = xxhash_rust::xxh3::xxh3_64_with_seed(&k.to_le_bytes(), seed);
                let [payment, balance] = [bits, bits >> 32].map(|bits| (bits % 20) as f64);
                [1e4, 25.0 * payment / 1e4, 500.0 * balance / 1e4, 0.0]
            };
            let (mut usual, mut cells) = (Vec::from_iter((0..333).map(saver)), Vec::new());
            let expected = plainly(&mut usual.clone(), HALVINGS);
            Savers { usual: &mut usual, rare: &mut [] }.halve(HALVINGS, &mut cells);
            assert!(cells.iter().map(|cell| cell.lot.count).eq(expected), "{seed}");
        }
    }
}
