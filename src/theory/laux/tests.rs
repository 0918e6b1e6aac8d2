//! Each closed form against its plain sum, and the values of Laux's task 4.

use proptest::prelude::*;

use super::*;
use crate::contract::{Loan, Repays};
use crate::record::{COLUMNS, Imbalance};
use crate::scenario::{Conditions, Distribution};
use crate::theory::exact::{self, Resolution};
use crate::theory::testing::{assert_close, near_zero, seeded};

fn collective(deposit: f64, saving: f64, deposit_rate: f64) -> Scenario {
    let mut scenario =
        Scenario::from_toml(include_str!("../../../tests/cases/vogt-linear.toml")).unwrap();
    scenario.groups[0].initial_deposit = Distribution::Fixed(deposit);
    scenario.groups[0].saving = Distribution::Fixed(saving);
    scenario.tariffs[0].deposit_rate = deposit_rate;
    scenario
}

/// Laux's `GS`, with the cohort just allocated at the level `p^t`.
fn lump_sum_deposits(e: f64, r: f64, p: f64, s: f64, t: f64) -> f64 {
    let scenario = collective(e, 0.0, r - 1.0);
    let savings = Savings::new(&scenario.tariffs[0], &scenario.groups[0]);
    p.powf(t + s) * savings.over(s, p).balance_sum
}

#[test]
fn task_4a_gives_the_sum_and_not_the_misprinted_form() {
    assert_close(lump_sum_deposits(0.4, 1.005, 1.01, 20.0, 36.0), 13.328745, 5e-8);
    let printed = 0.4 * 1.01_f64.powi(56) * (1.005_f64.powi(20) - 1.01_f64.powi(20)) / -0.005;
    assert_close(printed, 16.102576, 5e-8);
}

#[test]
fn task_4b_is_the_limit_where_growth_equals_the_deposit_rate() {
    let expected = 0.4 * 1.005_f64.powi(56) * 20.0;
    assert_close(lump_sum_deposits(0.4, 1.005, 1.005, 20.0, 36.0), expected, 1e-14);
}

#[test]
fn task_4c_is_the_limit_where_growth_equals_the_loan_rate() {
    let q: f64 = 1.01125;
    assert_close(q.powi(36) * Annuity::with_term(0.52, 0.01125, 36.0).debt_sum(q), 13.454126, 5e-8);
}

#[test]
fn fractional_times_follow_the_printed_formulas() {
    let (e, a, r, p, q, s, t) = (0.1, 0.012, 1.005_f64, 1.02_f64, 1.0125_f64, 27.3, 35.6);
    let scenario = collective(e, a, r - 1.0);
    let savings = Savings::new(&scenario.tariffs[0], &scenario.groups[0]);
    let balance = e * r.powf(s) + a * (r.powf(s) - 1.0) / (r - 1.0);
    assert_close(savings.over(s, 1.0).balance, balance, 1e-13);
    assert_close(savings.over(s, 1.0).balance_sum, (balance - e - s * a) / (r - 1.0), 1e-11);
    let loan = Annuity::with_term(0.5, q - 1.0, t);
    let b = loan.instalment;
    assert_close((b / (b - (q - 1.0) * 0.5)).ln() / q.ln(), t, 1e-13);
    assert_close(loan.debt_sum(1.0), (t * b - 0.5) / (q - 1.0), 1e-12);
    let growing = p / (p - q) * (0.5 * p.powf(t) - b * (p.powf(t) - 1.0) / (p - 1.0));
    assert_close(p.powf(t) * loan.debt_sum(p), growing, 1e-12);
}

#[test]
fn a_loan_whose_instalment_only_pays_the_interest_has_no_term() {
    assert_eq!(Annuity::with_instalment(0.5, 0.01, 0.005), None);
}

/// A rate, and a growth factor at or near 1, at or near one plus that rate, or anywhere.
fn rate_and_growth() -> impl Strategy<Value = (f64, f64)> {
    (near_zero(0.03), any::<bool>(), near_zero(0.03)).prop_map(|(rate, at_rate, distance)| {
        (rate.abs(), 1.0 + if at_rate { rate.abs() } else { 0.0 } + distance)
    })
}

prop_compose! {
    /// One group of regular, lump-sum or mixed payers, with all that the formulas cover.
    fn any_collective()(
        (rate, growth) in rate_and_growth(),
        (deposit, saving) in prop_oneof![(Just(0.0), 0.005..0.04), (0.1..0.5, Just(0.0)), (0.0..0.4, 0.005..0.04)],
        (closing_fee, save_until) in (prop_oneof![Just(0.0), 0.0..0.03], 0.3..1.0),
        (loan_rate, loan_fee, waiver_share) in (near_zero(0.015), 0.0..0.03, 0.0..0.5),
        (reserve, outside_funds) in (0.0..0.1, 0.0..0.3),
        loan_claim in proptest::option::of(0.3..0.7),
    ) -> Scenario {
        let mut scenario = collective(deposit, saving, rate);
        scenario.new_business.growth = growth;
        (scenario.allocation.reserve, scenario.allocation.outside_funds) = (reserve, outside_funds);
        (scenario.groups[0].save_until, scenario.groups[0].waiver_share) = (save_until, waiver_share);
        let tariff = &mut scenario.tariffs[0];
        (tariff.closing_fee, tariff.loan_fee, tariff.loan_claim) = (closing_fee, loan_fee, loan_claim);
        tariff.loan_rate = loan_rate.abs();
        scenario
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_saving_formulas_are_the_sums_of_the_ledger(scenario in any_collective(), s in 1..160_u32) {
        let (tariff, group, p) = (&scenario.tariffs[0], &scenario.groups[0], scenario.new_business.growth);
        let ledger: Vec<Quarter> = course(tariff, group).take(s as usize + 1).collect();
        let sum = |part: &[Quarter], of: fn(&Quarter) -> f64| {
            part.iter().map(|quarter| of(quarter) / p.powf(quarter.age.into())).sum::<f64>()
        };
        let saved = Savings::new(tariff, group).over(s.into(), p);
        assert_close(saved.balance, ledger[s as usize].account.balance, 1e-12);
        assert_close(saved.balance_sum, sum(&ledger[..s as usize], |q| q.account.balance), 1e-12);
        assert_close(saved.paid, sum(&ledger, |q| q.credit.saved), 1e-12);
        assert_close(saved.fees, sum(&ledger, |q| q.credit.fee), 1e-12);
    }

    #[test]
    fn the_loan_formulas_are_the_sums_of_the_ledger((rate, p) in rate_and_growth(), t in 1..120_i32) {
        let annuity = Annuity::with_term(0.6, rate, t.into());
        let mut loan = Loan { debt: 0.6, instalment: annuity.instalment };
        let mut debts = 0.0;
        for age in 0..t {
            debts += loan.debt / p.powi(age);
            loan.repay(rate, false);
        }
        prop_assert!(loan.debt.abs() < 1e-12);
        assert_close(annuity.debt_sum(p), debts, 1e-11);
        assert_close(Annuity::with_instalment(0.6, rate, loan.instalment).unwrap().term, t.into(), 1e-12);
    }

    #[test]
    fn the_wait_empties_the_pool_and_the_accounts_close(scenario in any_collective()) {
        let Ok(state) = solve(&scenario) else { return Err(TestCaseError::reject("no root")) };
        let (now, mut opening) = (state.row.now, Record::default());
        opening.add(&now, 1.0 / scenario.new_business.growth);
        prop_assert_eq!(Imbalance::of(&opening, &now).open_account(), None);
        prop_assert_eq!(state.row.pool == Some(0.0), state.binding == Binding::Pool);
    }

    #[test]
    fn with_whole_times_every_column_is_the_exact_one(mut scenario in any_collective(), s in 1..60_u32, t in 1..60_u32) {
        scenario.allocation.limited = false;
        (scenario.tariffs[0].min_saving_time, scenario.tariffs[0].repays) = (s, Repays::Term(t));
        let exact = exact::solve(&scenario, &Conditions::base(&scenario), Resolution::Fine).unwrap();
        let laux = solve(&scenario).unwrap();
        for column in COLUMNS {
            let (found, expected) = (column.value(&laux.row), column.value(&exact.row));
            let close = found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() <= 1e-10 * b.abs().max(1.0));
            prop_assert!(close, "{}: {found:?} against {expected:?}", column.name);
        }
    }
}
