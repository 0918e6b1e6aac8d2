//! What must hold in every scenario, tried on random ones.

use std::collections::BTreeSet;

use bauspar::Engine;
use polars::prelude::DataFrame;
use proptest::prelude::*;

use super::plain::Plain;
use super::spec::{Draw, Spec, seeded, spec};
use super::{STOCKS, distance, quarters, run};
use crate::common::{Folder, column};

fn assert_engine_follows_the_plain_model(spec: &Spec) {
    let run = run(&spec.scenario(), Engine::Agents);
    let (found, arrivals) =
        (run.quarters().unwrap(), column(&run.groups().unwrap(), "new_contracts"));
    let mut plain = Plain::new(spec);
    let expected: Vec<_> =
        arrivals.chunks(spec.groups.len()).map(|arrivals| plain.step(arrivals)).collect();
    for name in expected.iter().flat_map(|totals| totals.keys()).collect::<BTreeSet<_>>() {
        let expected: Vec<f64> =
            expected.iter().map(|totals| totals.get(name).copied().unwrap_or(0.0)).collect();
        let distance = distance(&column(&found, name), &expected);
        assert!(distance < 1e-9, "{name} is off by {distance:e} in\n{}", spec.toml());
    }
}

/// The accounts close, the pool is never overdrawn beyond the standby funds, and nobody waits while it could pay everyone.
fn assert_books_and_pool(spec: &Spec, table: &DataFrame) {
    let get = |name| column(table, name);
    let contracts: Vec<f64> =
        get("savers").iter().zip(get("borrowers")).map(|(a, b)| a + b).collect();
    for (stock, inflows, outflows) in [
        (
            get("deposits"),
            &["savings_paid", "deposit_interest", "subsidies"][..],
            &["refunds", "balances_paid_out"][..],
        ),
        (get("loans"), &["loans_granted"], &["principal_repaid"]),
        (contracts, &["new_contracts"], &["cancelled", "waived", "completed"]),
    ] {
        let flows: Vec<_> = [(inflows, 1.0), (outflows, -1.0)]
            .iter()
            .flat_map(|(names, sign)| names.iter().map(|name| (get(name), *sign)))
            .collect();
        let (mut rolled, mut turnover) = (0.0, 0.0);
        for (quarter, stock) in stock.into_iter().enumerate() {
            rolled += flows.iter().map(|(flow, sign)| sign * flow[quarter]).sum::<f64>();
            turnover += flows[0].0[quarter];
            assert!(
                (rolled - stock).abs() <= 1e-11 * turnover,
                "{inflows:?} in quarter {}",
                quarter + 1
            );
        }
    }
    let (pool, allocated, called, queue) =
        (get("pool"), get("allocated"), get("called"), get("queue"));
    let (standby, deposits, delay) = (get("standby"), get("deposits"), get("delay"));
    for k in 0..pool.len() {
        let most = spec.standby.map_or(0.0, |(_, limit)| {
            limit.map_or(f64::INFINITY, |limit| limit * deposits[k.max(1) - 1])
        });
        assert!((0.0..=most).contains(&standby[k]) && (delay[k] > 0.0) == (queue[k] > 0.0));
        match spec.limited {
            true => assert!(
                allocated[k] + called[k] == 0.0 || pool[k] + standby[k] >= -1e-9 * standby[k],
                "overdrawn in quarter {}",
                k + 1
            ),
            false => assert_eq!(queue[k], 0.0),
        }
    }
}

fn calm(mut spec: Spec) -> Spec {
    spec.groups.iter_mut().for_each(|group| group.on_sale = None);
    Spec { shocks: Vec::new(), ..spec }
}

/// The cohort engine and the exact state slice a subsidised sum differently.
fn unsliced(mut spec: Spec) -> Spec {
    let subsidised = spec.groups.iter_mut().filter(|group| group.subsidy.is_some());
    subsidised.for_each(|group| group.contract_sum = Draw::Fixed(25_000.0));
    spec
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_engine_lives_the_same_events_as_the_plain_model(spec in spec(0.5..60.0, true)) {
        assert_engine_follows_the_plain_model(&spec);
    }

    #[test]
    fn the_accounts_close_and_no_allocation_overdraws_the_pool(spec in spec(0.5..200.0, false).prop_map(unsliced)) {
        for engine in [Engine::Agents, Engine::Cohorts] {
            assert_books_and_pool(&spec, &quarters(&spec.scenario(), engine));
        }
    }

    #[test]
    fn new_business_follows_its_growth_shocks_responses_and_sales(spec in spec(0.5..200.0, false).prop_map(unsliced)) {
        let scenario = spec.scenario();
        let [whole, expected] = [Engine::Agents, Engine::Cohorts].map(|engine| column(&quarters(&scenario, engine), "new_contracts"));
        let mut owed = 0.0;
        for (k, quarter) in (1..=spec.horizon).enumerate() {
            let factors: f64 = (0..spec.groups.len()).map(|group| spec.share(group, quarter) * spec.factors(group, quarter)[0]).sum();
            let due = spec.contracts * (1.0 + spec.growth).powi(k as i32) * factors;
            prop_assert!((expected[k] - due).abs() <= 1e-11 * due);
            owed += due - whole[k];
            prop_assert!(owed.abs() < 2.0 && (due > 0.0 || whole[k] == 0.0));
        }
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn cohorts_started_in_the_exact_steady_state_stay_there(spec in spec(10.0..1e6, true).prop_map(calm)) {
        let scenario = Spec { horizon: 12, ..spec }.scenario().with("start", "steady");
        // Some random groups never reach their tariff's minimum.
        let Ok(run) = bauspar::run(&scenario.unwrap(), Engine::Cohorts) else { return Err(TestCaseError::reject("none")) };
        let gaps = column(&run.quarters().unwrap(), "gap");
        prop_assert!(gaps.iter().all(|&gap| gap < 1e-8), "{gaps:?}");
    }

    #[test]
    fn every_flow_and_key_figure_of_the_steady_state_is_the_cohort_engines(spec in spec(1.0..2.0, false).prop_map(calm).prop_map(unsliced)) {
        let scenario = spec.scenario().with("start", "steady").unwrap();
        let steady = bauspar::steady(&scenario).unwrap();
        prop_assume!(steady.figure("deposits").is_some());
        // Beyond this bound the state is unstable, and rounding grows; `stages` has a test of that.
        prop_assume!(spec.groups.iter().enumerate().all(|(index, group)| {
            let [.., defer, call, _] = spec.factors(index, 0);
            1.0 - (1.0 - group.call_rate).powf(call) <= 2.0 * (1.0 - defer * group.defer_share)
        }));
        let table = quarters(&scenario, Engine::Cohorts);
        let last = |name: &str| column(&table, name).pop().unwrap();
        for name in table.get_column_names().into_iter().skip(3).filter(|name| !["year", "market_rate"].contains(&name.as_str())) {
            let (found, exact) = (last(name), steady.figure(name).unwrap_or(f64::NAN));
            let agrees = |unit: f64| (found / unit - exact).abs() <= 1e-8 * exact.abs() + 1e-10;
            let units = [1.0, last("new_sum"), last("new_contracts")];
            prop_assert!(units.into_iter().any(agrees) || found.is_nan() && exact.is_nan(), "{name}: {found}, {exact}");
        }
    }

    #[test]
    fn agents_stay_near_the_expected_path(spec in spec(4000.0..4001.0, false)) {
        let scenario = spec.scenario();
        let [agents, cohorts] = [Engine::Agents, Engine::Cohorts].map(|engine| quarters(&scenario, engine));
        for name in STOCKS {
            let (found, expected) = (column(&agents, name), column(&cohorts, name));
            // Five standard deviations of a stock of that many contracts, whose sums vary by 40 %.
            let side = if ["borrowers", "borrowers_sum", "loans"].contains(&name) { "borrowers" } else { "savers" };
            let contracts = column(&cohorts, side).into_iter().fold(0.0, f64::max);
            prop_assert!(distance(&found, &expected) <= 5.0 * (2.0 / contracts).sqrt(), "{name} in\n{}", spec.toml());
        }
    }

    #[test]
    fn nobody_is_served_out_of_rank(spec in spec(2.0..8.0, true)) {
        let spec = Spec { order: "valuation", ..spec };
        let folder = Folder::new();
        folder.write("s.toml", spec.toml()).ok(&["run", "s.toml", "--out", ".out", "--trace-sample", "100000", "--format", "parquet"]);
        let trace = folder.parquet(".out/trace.parquet");
        let [quarter, age, sum, balance, valuation] = ["quarter", "age", "contract_sum", "balance", "valuation"].map(|name| column(&trace, name));
        let [group, event] = ["group", "event"].map(|name| trace.column(name).unwrap().str().unwrap());

        let mut lowest_served = vec![f64::INFINITY; spec.horizon as usize + 1];
        let mut highest_waiting = vec![f64::NEG_INFINITY; spec.horizon as usize + 1];
        let mut allocated = false;
        for row in 0..trace.height() {
            let (at, tariff) = (quarter[row] as usize, &spec.groups[group.get(row).unwrap()[1..].parse::<usize>().unwrap()].tariff);
            let eligible = || age[row] >= tariff.min_saving_time.into()
                && balance[row - 1] / sum[row] >= tariff.min_balance - 1e-9
                && valuation[row] >= tariff.min_valuation - 1e-9;
            match event.get(row) {
                Some("entered") => allocated = false,
                Some("borrowed" | "waived" | "deferred") if !allocated => {
                    prop_assert!(eligible());
                    allocated = true;
                    lowest_served[at] = lowest_served[at].min(valuation[row]);
                }
                None if !allocated && eligible() => highest_waiting[at] = highest_waiting[at].max(valuation[row]),
                _ => {}
            }
        }
        prop_assert!(lowest_served.iter().zip(highest_waiting).all(|(served, waiting)| *served >= waiting - 1e-9));
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    /// Large enough for many blocks, blocks that sleep, and work on several threads.
    #[test]
    fn a_large_collective_lives_the_same_events_as_the_plain_model(spec in spec(2500.0..4000.0, true)) {
        assert_engine_follows_the_plain_model(&Spec { horizon: 60, ..spec });
    }

    /// It is sorted in two spans, each of two batches. Without minimums, allocation begins at once.
    #[test]
    fn a_cohort_of_several_batches_lives_them_too(mut spec in spec(201_000.0..202_000.0, true).prop_map(calm)) {
        spec.groups.truncate(1);
        let group = &mut spec.groups[0];
        group.saving = Draw::Uniform(0.05, 0.2);
        (group.tariff.min_balance, group.tariff.min_valuation, group.tariff.min_saving_time) = (0.1, 0.0, 1);
        assert_engine_follows_the_plain_model(&Spec { horizon: 4, ..spec });
    }
}
