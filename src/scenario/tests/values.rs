//! Quantities mean what they say, in every spelling.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{PLAIN, model, read};
use crate::contract::{Chance, Order, Repays};
use crate::scenario::quantity::Quantity;
use crate::scenario::{Distribution, QuantityRange, Scenario, Shape, Shock, examples};

#[test]
fn spellings_of_one_quantity_give_the_very_same_number() {
    #[rustfmt::skip]
    let spellings: &[(&str, &[&str])] = &[
        ("horizon", &["18 months", "6 quarters", "1.5 years", "1,5 Jahre", "18 MONATE", "6 Quartale", "3 half-years"]),
        ("tariffs.classic.loan_rate", &["4.75%", "4,75 %", "4,750\u{a0}%", "4.75% p.a.", "4.75 % P. A.", "47.5‰", "4.75%/year", "4,75 Prozent pro Jahr", "1.1875%/quarter"]),
        ("tariffs.classic.min_balance", &["35%", "0.35", "0,35", "350‰", "35 percent", "3.5e1%", ".35"]),
        ("groups.savers.saving", &["7‰/month", "7 ‰ / Monat", "0.7% per month", "7 Promille monatlich", "2.1%/quarter", "8.4%/year", "8,4 % p.a.", "0.021/Quartal"]),
        ("groups.savers.contract_sum", &["1299999.5", "1_299_999.5", "1.299.999,50", "1,299,999.50", "1'299'999.5", "1 299 999,5 €"]),
        ("new_business.growth", &["-2%/year", "−2 %/Jahr", "-20‰ a year"]),
        ("groups.savers.prepay_rate", &["0", "0%", "0%/year", "-0.0"]),
        ("allocation.order", &["performance-ratio", "Performance_Ratio"]),
    ];
    for (key, spellings) in spellings {
        let reading = |value: &str| model(&read(&[&format!("{key}={value}")]));
        for spelling in *spellings {
            assert_eq!(reading(spelling), reading(spellings[0]), "{key} = {spelling}");
        }
    }
}

#[test]
fn payments_convert_linearly_while_growth_and_chances_compound() {
    let scenario = read(&[
        "new_business.growth=4%/year",
        "groups.savers.cancel_rate=[1%/month, 2%/quarter, 59.04%/year, 100%/year]",
        "shocks.1={from=1, growth=21%/half-year}",
    ]);
    let (tariff, group) = (&scenario.tariffs[0], &scenario.groups[0]);
    assert_eq!((tariff.deposit_rate, tariff.loan_rate), (0.005, 0.01));
    assert_eq!(
        (tariff.repays, group.saving),
        (Repays::Instalment(0.018), Distribution::Fixed(0.015))
    );
    assert!((scenario.new_business.growth.powi(4) - 1.04).abs() < 1e-15);
    assert!((scenario.shocks[0].growth.unwrap() - 1.1).abs() < 1e-15);
    // 1 − 0.99³, and 1 − 0.8⁴ = 59.04%.
    for (found, expected) in group.cancel_rate.iter().zip([0.029701, 0.02, 0.2, 1.0]) {
        assert!((found.0 - expected).abs() < 1e-15, "{found:?}");
    }
}

#[test]
fn keys_left_out_take_their_defaults() {
    let scenario = read(&["shocks.1.from=5", "new_business.cycle={amplitude=10%, period=5 years}"]);
    let (tariff, group) = (&scenario.tariffs[0], &scenario.groups[0]);
    assert_eq!((scenario.seed, scenario.tolerance, scenario.new_business.growth), (1, 0.01, 1.0));
    assert_eq!(
        (tariff.valuation_factor, tariff.loan_claim, tariff.min_saving_time),
        (1.0, None, 0)
    );
    assert_eq!((group.share, group.save_until, group.repayment_factor), (1.0, 1.0, 1.0));
    assert_eq!(group.cancel_rate, [Chance::NEVER]);
    assert_eq!((scenario.allocation.order, scenario.allocation.limited), (Order::Valuation, true));
    assert_eq!(scenario.shocks, [Shock::neutral(5)]);
    assert_eq!(scenario.new_business.cycle.unwrap().shape, Shape::Sine);
    assert!(scenario.to_toml().contains("share = \"100%\"\ncontract_sum"));
    assert_eq!(scenario.warnings, [""; 0]);
}

#[test]
fn a_distribution_without_spread_is_a_fixed_value() {
    let sum = |value: &str| {
        read(&[&format!("groups.savers.contract_sum={value}")]).groups[0].contract_sum
    };
    assert_eq!(sum("{distribution=lognormal, mean=5, sd=0}"), Distribution::Fixed(5.0));
    assert_eq!(sum("{distribution=uniform, min=5, max=5}"), Distribution::Fixed(5.0));
    assert_eq!(
        sum("{distribution=Uniform, min=5, max=6}"),
        Distribution::Uniform { min: 5.0, max: 6.0 }
    );
    assert_eq!(
        sum("{distribution=lognormal, mean=5, sd=2}"),
        Distribution::Lognormal { mean: 5.0, sd: 2.0 }
    );
}

#[test]
fn a_ramp_is_a_duration_or_the_whole_shock() {
    let ramp = |value: &str| {
        read(&["shocks.1={from=5, until=12}", &format!("shocks.1.ramp={value}")]).shocks[0].ramp
    };
    assert_eq!([ramp("1 year"), ramp("3"), ramp("true"), ramp("false")], [4, 3, 8, 0]);
}

#[test]
fn limits_take_the_unit_of_their_column() {
    let limits = read(&[
        "limits.waiting_time.max=10 years",
        "limits.investment_ratio={min=50%, max=0.9}",
        "limits.pool.min=-1e6",
    ])
    .limits;
    let bounds: Vec<_> =
        limits.iter().map(|limit| (limit.column.name, limit.min, limit.max)).collect();
    assert_eq!(
        bounds,
        [
            ("waiting_time", None, Some(40.0)),
            ("investment_ratio", Some(0.5), Some(0.9)),
            ("pool", Some(-1e6), None)
        ]
    );
}

#[test]
fn thirds_written_to_a_millionth_add_up() {
    let group =
        |name: &str| format!("groups.{name}={{tariff=classic, contract_sum=1, share=33.33333%}}");
    let scenario = read(&[&group("savers"), &group("b"), &group("c")]);
    assert!((scenario.groups.iter().map(|group| group.share).sum::<f64>() - 1.0).abs() < 1e-15);
}

#[test]
fn every_seed_survives_the_resolved_scenario() {
    for seed in [0, (1 << 53) + 1, i64::MAX as u64, u64::MAX] {
        let text = read(&[&format!("seed={seed}")]).to_toml();
        assert_eq!(Scenario::from_toml(&text).unwrap().seed, seed);
    }
}

#[test]
fn every_example_is_read_without_a_warning_and_rebuilt_from_its_copy() {
    for example in examples() {
        let scenario = Scenario::load(example.name(), &[]).unwrap();
        assert_eq!(scenario.warnings, [""; 0], "{}", example.name());
        assert_eq!(scenario.title, Some(example.title()));
        let (folder, (text, files)) = (tempfile::tempdir().unwrap(), scenario.portable());
        assert_eq!(files.len(), example.side_files().len());
        std::fs::create_dir(folder.path().join("inputs")).unwrap();
        for file in files {
            let mut copy = std::fs::File::create(folder.path().join(&file.name)).unwrap();
            std::io::copy(&mut file.open().unwrap(), &mut copy).unwrap();
        }
        let copy = Scenario::from_toml_in(&text, "copy", folder.path(), &[]).unwrap();
        assert_eq!((model(&copy), copy.fingerprint()), (model(&scenario), scenario.fingerprint()));
    }
}

#[test]
fn a_range_is_computed_in_numbers_and_written_in_its_unit() {
    let range = |key, from, to| QuantityRange::new(key, from, to).unwrap();
    let growth = range("new_business.growth", "-1", "0,4 %/Jahr");
    assert_eq!((growth.from, growth.to, growth.write(0.1 + 0.2)), (-1.0, 0.4, "0.3 %/Jahr".into()));
    let horizon = range("horizon", "18 months", "5 years");
    assert_eq!((horizon.from, horizon.write(2.3)), (1.5, "2.25 years".into()));
    assert_eq!(range("shocks.1.from", "1", "9").write(4.6), "5");
    assert_eq!(range("allocation.reserve", "5‰", "2%").from, 0.5);
    assert!(QuantityRange::new("allocation.reserve", "0.05", "20%").is_err());
    assert!(QuantityRange::new("groups.a.saving", "5‰/month", "8%/year").is_err());
    assert!(QuantityRange::new("groups.a.contract_sum", "10.000", "50.000").is_err());
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_number_is_read_back_with_either_decimal_mark(number in -1e15..1e15_f64, power in -30..1_i32) {
        let number = number * 10_f64.powi(power);
        for text in [format!("{number}"), format!("{number:e}"), number.to_string().replace('.', ",")] {
            prop_assert_eq!(Quantity::parse(&format!("{text} %/year")).unwrap().number, number);
        }
    }

    #[test]
    fn the_resolved_scenario_keeps_any_text_and_every_bit(title in "(?s).{0,30}", name in "\\PC{0,12}x", rate in 0.0..3.0_f64) {
        let [title_toml, name_toml] = [&title, &name].map(|text| toml_edit::Value::from(text).to_string());
        let text = format!("title = {title_toml}\n{PLAIN}cancel_rate = \"{rate}%/month\"")
            .replace("groups.savers", &format!("groups.{}", toml_edit::Key::new(&name).display_repr()))
            + &format!("\n[[shocks]]\nfrom = 2\ngroups = [{name_toml}]\nsaving_factor = {rate:?}");
        let scenario = Scenario::from_toml(&text).unwrap();
        let again = Scenario::from_toml(&scenario.to_toml()).unwrap();
        prop_assert_eq!((again.title.as_ref(), &again.groups[0].name), (Some(&title), &name));
        prop_assert_eq!((model(&again), again.to_toml()), (model(&scenario), scenario.to_toml()));
    }
}
