//! Contracts as they enter or as the portfolio has them. That depends on their positions alone, so it
//! can be had again at any time.

use super::columns::{Accounts, Columns};
use super::context::Context;
use super::kernel;
use super::pick::indices_where;
use crate::contract::Account;
use crate::engine::random::{Purpose, Stream, uniform};
use crate::machine::cpu::wide;
use crate::scenario::{Behaviour, Distribution, Start};

/// The initial deposits and the regular payments of the contracts at these positions.
pub(super) fn payments(at: Context<'_>, positions: &[u32]) -> [Vec<f64>; 2] {
    let group = &at.world.scenario.groups[at.cohort.group];
    [(group.initial_deposit, Purpose::InitialDeposit), (group.saving, Purpose::Saving)].map(
        |(distribution, purpose)| {
            values(distribution, at.world.luck.of_cohort(at.cohort, purpose), positions)
        },
    )
}

/// The savers at these positions, when the run first had them. A steady start's cannot be had again.
pub(super) fn again(at: Context<'_>, positions: Vec<u32>) -> Columns {
    let (Start::Portfolio(portfolio), ..=0) = (&at.world.scenario.start, at.cohort.entry) else {
        return open(at, positions, None);
    };
    let mut columns = [(); 4].map(|()| Vec::with_capacity(positions.len()));
    let fee_due = portfolio.savers(&portfolio.indices_of(&positions), &mut |savers| {
        for (field, column) in columns.iter_mut().enumerate() {
            column.extend(savers.iter().map(|saver| saver[field]));
        }
    });
    let [sum, saving, balance, balance_sum] = columns;
    Columns {
        position: positions,
        sum,
        saving,
        accounts: Accounts { balance, balance_sum, fee_due },
    }
}

/// Contracts as they enter, after their initial deposits. What those pay in fees is added to `paid`.
pub(super) fn open(at: Context<'_>, position: Vec<u32>, paid: Option<&mut f64>) -> Columns {
    let Behaviour { group, tariff, conditions } = at.at(at.cohort.entry as u32).behaviour();
    let sum = values(
        group.contract_sum.times(conditions.sum_factor),
        at.world.luck.of_cohort(at.cohort, Purpose::ContractSum),
        &position,
    );
    if (group.initial_deposit, tariff.closing_fee) == (Distribution::Fixed(0.0), 0.0) {
        let stream = at.world.luck.of_cohort(at.cohort, Purpose::Saving);
        let saving = values(group.saving, stream, &position);
        return Columns { position, sum, saving, accounts: Accounts::default() };
    }
    let [mut balance, saving] = payments(at, &position);
    let mut fee_due = Vec::new();
    if tariff.closing_fee > 0.0 {
        let open = |&deposit: &f64| Account::open(deposit, tariff.closing_fee);
        if let Some(paid) = paid.filter(|_| group.initial_deposit != Distribution::Fixed(0.0)) {
            *paid += kernel::weigh(&sum, &Vec::from_iter(balance.iter().map(|x| open(x).1.fee))).1;
        }
        fee_due.extend(balance.iter().map(|deposit| open(deposit).0.fee_due));
        balance.iter_mut().for_each(|balance| *balance = open(balance).0.balance);
    }
    let accounts = Accounts { balance, balance_sum: vec![0.0; position.len()], fee_due };
    Columns { position, sum, saving, accounts }
}

/// What the contracts at these positions, at most a batch of them, draw from a distribution.
pub(super) fn values(distribution: Distribution, stream: Stream, positions: &[u32]) -> Vec<f64> {
    match distribution {
        Distribution::Fixed(value) => vec![value; positions.len()],
        Distribution::Uniform { min, max } => {
            stream.each(positions, move |bits| min + (max - min) * uniform(bits))
        }
        Distribution::Lognormal { mean, sd } => {
            let (centre, sigma) = Distribution::log_moments(mean, sd);
            let mut values = stream.plain_normals(positions);
            for index in indices_where(&values, f64::is_nan).into_iter().map(usize::from) {
                values[index] = stream.normal(positions[index]);
            }
            exp_all(&mut values, centre, sigma);
            values
        }
    }
}

/// Turns each `x` into `e^(centre + sigma·x)`, to a few units in the last place. Unlike the system's
/// function it vectorises, and it gives the same bits on every machine.
fn exp_all(values: &mut [f64], centre: f64, sigma: f64) {
    // Adding this rounds to a whole number, and leaves that number in the lowest bits.
    const ROUND: f64 = 1.5 * (1u64 << 52) as f64;
    // ln 2 in two parts, the first so short that its multiples are exact.
    const LN_2_HIGH: f64 = f64::from_bits(std::f64::consts::LN_2.to_bits() & !0xffff_ffff);
    const LN_2_LOW: f64 = 4.749_325_039_031_672_6e-7;
    wide!({
        let (centre, sigma, mut powers) = (centre, sigma, [0.0; 256]);
        for values in values.chunks_mut(powers.len()) {
            for (value, power) in values.iter_mut().zip(&mut powers) {
                let x = (centre + sigma * *value).clamp(-700.0, 700.0);
                let shifted = x * std::f64::consts::LOG2_E + ROUND;
                let doublings = shifted - ROUND;
                *value = x - doublings * LN_2_HIGH - doublings * LN_2_LOW;
                *power = f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52);
            }
            for (rest, power) in values.iter_mut().zip(&powers) {
                // Padé's approximant of degree 6 is off by 2e-19 at most.
                let square = *rest * *rest;
                let even = 1.0
                    + square * (5.0 / 44.0 + square * (1.0 / 792.0 + square * (1.0 / 665_280.0)));
                let odd = *rest * (0.5 + square * (1.0 / 66.0 + square * (1.0 / 15_840.0)));
                *rest = (even + odd) * power / (even - odd);
            }
        }
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn exp_agrees_with_the_math_library() {
        let mut values: Vec<f64> = (-6000..=6000).map(f64::from).collect();
        super::exp_all(&mut values, 0.0, 0.1137);
        for (x, value) in (-6000..).map(|k| f64::from(k) * 0.1137).zip(values) {
            assert!((value / libm::exp(x) - 1.0).abs() < 4.0 * f64::EPSILON, "{x}");
        }
    }
}
