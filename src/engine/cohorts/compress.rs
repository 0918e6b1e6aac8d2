//! A portfolio's savers, merged into few cells.
//!
//! Savers of one group, age and status are halved again and again along the amount in which they
//! differ most. A cell holds its savers' means, weighted by contract sum, so counts, sums, deposits,
//! valuations and payments keep their totals. Loans need no merging: the calendar holds them exactly.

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
/// Those in which savers are told apart: balance, payment, balance sum and fee.
const AMOUNTS: [Amount; 4] =
    [(2, |x| x), (1, |x| x * QUARTERS_AHEAD), (3, |x| x / QUARTERS_AHEAD), (7, |x| x)];

/// Its place in a row of [`Savers`], `rare` following `usual`, and what makes it comparable.
type Amount = (usize, fn(f64) -> f64);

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

/// Merged savers, with their means and the weighted squares of their distances from those, as in a row.
struct Merged {
    lot: Lot,
    means: [f64; 8],
    squares: [f64; 8],
}

impl Merged {
    /// The squares in one of the [`AMOUNTS`], made comparable.
    fn spread(&self, (place, scaled): Amount) -> f64 {
        scaled(scaled(self.squares[place]))
    }

    /// The least value of an amount that is not below its mean, once both are made comparable.
    fn cut(&self, (place, scaled): Amount) -> f64 {
        let mut cut = self.means[place];
        while scaled(cut.next_down()) == scaled(cut) {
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
    let error = |amount| {
        merged.iter().fold(0.0, |mean, (.., cell)| mean + cell.spread(amount) / sum).sqrt()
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
        let by_spread = |&a: &_, &b: &_| merged.spread(a).total_cmp(&merged.spread(b));
        let widest = AMOUNTS.into_iter().max_by(by_spread).unwrap_or(AMOUNTS[0]);
        // Differences below the model's tolerance are rounding.
        if halvings == 0 || merged.spread(widest) <= 1e-24 * merged.lot.sum {
            return cells.push(merged);
        }
        // Splitting at the mean, not the median, keeps savers that are alike together.
        let below = self.partition(widest.0, merged.cut(widest));
        let (usual, rare) =
            (self.usual.split_at_mut(below), self.rare.split_at_mut(below.min(self.rare.len())));
        for (usual, rare) in [(usual.0, rare.0), (usual.1, rare.1)] {
            if !usual.is_empty() {
                Savers { usual, rare }.halve(halvings - 1, cells);
            }
        }
    }

    /// Puts those first in whom the amount at this place is below the cut, and gives their number.
    ///
    /// The order that this leaves is part of the results. Round amounts often put a saver right on a
    /// later mean, and then the rounding of that sum decides its side.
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
            // Measured from the first saver, equal amounts stay exactly as they are, and little is lost
            // in taking the mean's square from the mean square.
            let Some(&first) = rows.first() else { continue };
            let [weights, offsets, seconds] = moments(rows, first, self.usual);
            sum = weights[0];
            for k in 0..4 {
                means[at + k] = first[k] + offsets[k] / sum;
                squares[at + k] = (seconds[k] - offsets[k] * (offsets[k] / sum)).max(0.0);
            }
        }
        let mut count = self.rare.iter().map(|row| row[0]).sum();
        if self.rare.is_empty() {
            (count, means[5]) = (self.usual.len() as f64, means[1]);
        }
        Merged { lot: Lot { count, sum }, means, squares }
    }
}

/// The weighted sums of the powers 0, 1 and 2 of the distances from `origin`.
fn moments(rows: &[Row], origin: Row, weights: &[Row]) -> [Row; 3] {
    wide!({
        let (origin, mut sums) = (origin, [[0.0; 4]; 3]);
        for (row, &[weight, ..]) in rows.iter().zip(weights) {
            for k in 0..4 {
                let apart = row[k] - origin[k];
                sums[0][k] += weight;
                sums[1][k] += weight * apart;
                sums[2][k] += weight * apart * apart;
            }
        }
        std::hint::black_box(sums)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes of the cells, for savers who differ in their payment alone.
    fn plainly(savers: &mut [Row], halvings: u32) -> Vec<f64> {
        let first = savers[0][1];
        if halvings == 0 || savers.iter().all(|saver| saver[1] == first) {
            return vec![savers.len() as f64];
        }
        let offset: f64 = savers.iter().map(|saver| saver[0] * (saver[1] - first)).sum();
        let (mean, mut below) = (first + offset / savers.iter().map(|own| own[0]).sum::<f64>(), 0);
        for index in 0..savers.len() {
            if savers[index][1] * QUARTERS_AHEAD < mean * QUARTERS_AHEAD {
                savers.swap(below, index);
                below += 1;
            }
        }
        let (low, high) = savers.split_at_mut(below);
        [plainly(low, halvings - 1), plainly(high, halvings - 1)].concat()
    }

    #[test]
    fn savers_with_round_payments_fall_into_the_cells_of_a_plain_halving() {
        for seed in 0..200u64 {
            let saver = |k: u64| {
                let euros = xxhash_rust::xxh3::xxh3_64_with_seed(&k.to_le_bytes(), seed) % 400;
                [1e4, 25.0 * euros as f64 / 1e4, 0.0, 0.0]
            };
            let (mut usual, mut cells) = (Vec::from_iter((0..333).map(saver)), Vec::new());
            let expected = plainly(&mut usual.clone(), HALVINGS);
            Savers { usual: &mut usual, rare: &mut [] }.halve(HALVINGS, &mut cells);
            assert!(cells.iter().map(|cell| cell.lot.count).eq(expected), "{seed}");
        }
    }
}
