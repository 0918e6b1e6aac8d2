//! The closed forms against their integrals, and the numerical path against the closed forms.

use num_complex::Complex64;
use proptest::prelude::*;

use super::path::Opening;
use super::*;
use crate::theory::testing::{assert_close, near_zero, seeded};

/// From Vogt's yearly `a`, `b`, `c`, `δ1` and `δ2`.
fn model([a, b, c, d1, d2]: [f64; 5]) -> Model {
    let [saving, repayment, deposit_rate, loan_rate] = [b, c, d1, d2].map(|yearly| yearly / 4.0);
    Model { deposit: a, saving, repayment, deposit_rate, loan_rate, outside_funds: 0.0 }
}

fn from_empty(model: &Model, quarters: usize) -> Path {
    model.path(Opening::default(), &vec![1.0; quarters])
}

fn simpson(f: impl Fn(f64) -> f64, end: f64) -> f64 {
    let h = end / 500.0;
    (0..500).map(|k| f64::from(k) * h).map(|x| f(x) + 4.0 * f(x + h / 2.0) + f(x + h)).sum::<f64>()
        * h
        / 6.0
}

/// `(e^(rate·x) − 1)/rate`.
fn accumulated(rate: f64, x: f64) -> f64 {
    if rate == 0.0 { x } else { (rate * x).exp_m1() / rate }
}

prop_compose! {
    fn any_model()(a in 0.0..0.5, b in 0.02..0.15, c in 0.07..0.15, d1 in near_zero(0.04), d2 in near_zero(0.06)) -> Model {
        model([a, b, c, d1.abs(), d2.abs()])
    }
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn deposits_and_loans_are_the_integrals_of_the_contract_functions(m in any_model(), w in 0.0..10.0) {
        let balance = |x: f64| m.deposit * (m.deposit_rate * x).exp() + m.saving * accumulated(m.deposit_rate, x);
        let debt = |y: f64| (1.0 - balance(w)) * (m.loan_rate * y).exp() - m.repayment * accumulated(m.loan_rate, y);
        prop_assert!(debt(m.loan_term(w)).abs() < 1e-14);
        assert_close(m.deposits(w), simpson(balance, w), 1e-12);
        assert_close(m.loans(w), simpson(debt, m.loan_term(w)), 1e-12);
    }

    /// His (33), with the difference `q − a·d − b` multiplied out so that it holds at `b = c`.
    #[test]
    fn without_interest_the_wait_has_a_closed_form(a in 0.0..0.9_f64, c in 0.06..0.2_f64, d in near_zero(0.05)) {
        let b: f64 = c - d;
        let q = (c * (a * a * d + b)).sqrt();
        let years = (1.0 - a) * (1.0 - a) / (q + a * d + b);
        assert_close(model([a, b, c, 0.0, 0.0]).steady_wait().unwrap(), 4.0 * years, 1e-13);
    }

    #[test]
    fn the_predicted_decay_is_a_root_of_the_characteristic_equation(m in any_model()) {
        let w = m.steady_wait().unwrap();
        let decay = m.decay(w).unwrap();
        let root = Complex64::new(-decay.rate, decay.period.map_or(0.0, |period| std::f64::consts::TAU / period));
        let (g, shifted) = (m.balance(w), root - m.loan_rate);
        let k = m.repayment - m.loan_rate * (1.0 - g) - m.deposit_rate * g - m.saving;
        prop_assert!((k * (1.0 - (-shifted * m.loan_term(w)).exp()) / shifted - 1.0).norm() < 1e-10);
        prop_assert_eq!(decay.period.is_some(), k < 0.0);
    }

    /// His (43), and the remark after it.
    #[test]
    fn with_equal_rates_the_saver_pays_the_sum_and_waits_less_the_higher_they_are(m in any_model()) {
        let at = |rate: f64| Model { deposit_rate: rate, loan_rate: rate, ..m };
        let (lower, higher) = (at(m.loan_rate), at(m.loan_rate + 0.001));
        let w = lower.steady_wait().unwrap();
        assert_close(m.deposit + m.saving * w + m.repayment * lower.loan_term(w), 1.0, 1e-13);
        prop_assert!(higher.steady_wait().unwrap() < w);
    }
}

#[test]
fn a_decay_next_to_b_equal_c_is_fast_and_finite() {
    for d in [-1e-11, 1e-11] {
        let near = model([0.2, 0.06, 0.06 + d, 0.0, 0.0]);
        let decay = near.decay(near.steady_wait().unwrap()).unwrap();
        assert!((0.5..2.0).contains(&decay.half_life), "{decay:?}");
    }
}

#[test]
fn the_path_follows_the_closed_form_of_the_development_stage_within_its_accuracy() {
    for [a, b, c] in [[0.1, 0.04, 0.08], [0.0, 0.1, 0.05], [0.3, 0.0, 0.06]] {
        let path = from_empty(&model([a, b, c, 0.0, 0.0]), 120);
        let d: f64 = c - b;
        let years = |t: f64| t - (a / d + b / (d * d)) * (d * t).exp_m1() + b * t / d;
        let end_of_loan = |t: f64| t + (1.0 - a - b * years(t)) / c;
        let first_exit =
            (0..1000).map(|k| end_of_loan(f64::from(k) / 100.0)).fold(f64::MAX, f64::min);
        assert!(path.accuracy < 1e-5, "{}", path.accuracy);
        for quarter in 1..(4.0 * first_exit) as u32 {
            let (index, t) = (quarter as usize - 1, f64::from(quarter) / 4.0);
            assert!((path.at_quarter_ends[index] - 4.0 * years(t)).abs() <= path.accuracy);
            assert!((path.waiting_time[index] - 4.0 * years(t - 0.125)).abs() <= path.accuracy);
        }
    }
}

#[test]
fn the_path_ends_at_the_steady_wait() {
    let with_outside_funds = Model { outside_funds: 0.2, ..model([0.1, 0.05, 0.07, 0.02, 0.04]) };
    for m in [
        model([0.1, 0.04, 0.08, 0.0, 0.0]),
        model([0.1, 0.05, 0.07, 0.03, 0.03]),
        with_outside_funds,
    ] {
        let path = from_empty(&m, 320);
        assert!(path.accuracy < 1e-4, "{}", path.accuracy);
        assert!((path.at_quarter_ends[319] - m.steady_wait().unwrap()).abs() <= path.accuracy);
    }
}

#[test]
fn the_path_holds_where_later_loans_end_before_earlier_ones() {
    let m = model([0.0, 0.1, 0.05, 0.0, 0.0]);
    let path = from_empty(&m, 320);
    let end_of_loan =
        |quarter: usize| quarter as f64 + m.loan_term(path.at_quarter_ends[quarter - 1]);
    assert!(end_of_loan(12) < end_of_loan(4));
    assert!(path.accuracy < 1e-4, "{}", path.accuracy);
    assert!((path.at_quarter_ends[319] - 4.0 * 10.0 * (2.0 - 2_f64.sqrt())).abs() <= path.accuracy);
}

/// With `b = c` and no interest, `W(t) = (1 − a)·t − b·t²/2` until the first loan ends, at
/// `(1 − a)/c`. That is its maximum and the steady wait.
#[test]
fn with_b_equal_c_the_path_is_steady_from_the_first_exit() {
    let path = from_empty(&model([0.2, 0.06, 0.06, 0.0, 0.0]), 120);
    for (quarter, wait) in (1..).zip(&path.at_quarter_ends) {
        let t = (f64::from(quarter) / 4.0).min(0.8 / 0.06);
        assert!((wait - 4.0 * (0.8 * t - 0.03 * t * t)).abs() < 1e-5, "quarter {quarter}: {wait}");
    }
}

fn linear(more: &str) -> Scenario {
    let text = include_str!("../../../tests/cases/vogt-linear.toml");
    Scenario::from_toml(&format!("start = \"steady\"\n{text}\n{more}")).unwrap()
}

#[test]
fn a_steady_start_stays_until_new_business_falls_and_then_returns() {
    let path = path(&linear("[[shocks]]\nfrom = 9\nnew_business_factor = 0.5")).unwrap();
    let off = |quarter: usize| path.at_quarter_ends[quarter - 1] - 4.0 * 8.031676;
    assert!(off(1).abs() < 1e-5 && off(8).abs() < 1e-5, "{} {}", off(1), off(8));
    assert!(off(40) > 1.0 && off(240).abs() < 1e-3, "{} {}", off(40), off(240));
}

/// Under growth at the intensity `γ`, `∫ e^(−γ·x)·g(x) dx = e^(−γ·w)·∫ e^(−γ·y)·s(y) dy`.
#[test]
fn under_growth_the_path_ends_where_the_weighted_integrals_meet() {
    let (m, growth) = (model([0.1, 0.05, 0.07, 0.0, 0.0]), 0.01);
    let levels: Vec<f64> = (0..320).map(|quarter| (growth * f64::from(quarter)).exp()).collect();
    let w = m.path(Opening::default(), &levels).at_quarter_ends[319];
    let deposits = simpson(|x| (-growth * x).exp() * m.balance(x), w);
    let loans =
        simpson(|y| (-growth * (w + y)).exp() * (m.loan(w) - m.repayment * y), m.loan_term(w));
    assert_close(deposits, loans, 1e-4);
}

#[test]
fn there_is_no_path_where_the_run_leaves_his_model() {
    assert!(path(&linear("[[shocks]]\nfrom = 9\nnew_business_factor = 0")).is_none());
    assert!(path(&linear("[[shocks]]\nfrom = 9\nsaving_factor = 0.5")).is_none());
    let mut held = linear("");
    held.tariffs[0].min_balance = 0.3;
    assert!(path(&held).is_some());
    assert!(path(&held.undisturbed()).is_none(), "the minimum holds up the first savers");
}
