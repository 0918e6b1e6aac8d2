//! From a file's keys to the model, with the checks that concern more than one value.
//!
//! A value that was refused is a placeholder here, so a check first asks whether its keys are sound.

mod limits;
mod shocks;

use std::sync::Arc;

use self::limits::limit;
use self::shocks::{Applies, shocks, stress};
use super::file::keys::{self, Opening, Served};
use super::file::units::{percent, plain};
use super::file::values::{Format, Text};
use super::file::{Either, Named, Reader, nearest, quoted};
use super::load::Source;
use super::{Allocation, Cycle, Distribution, Group, NewBusiness, Noise, Scenario, Start};
use crate::contract::{Chance, Repays, Tariff};

/// The scenario without its name and the content of its files.
pub(super) fn scenario(
    keys: &keys::Scenario,
    source: Arc<Source>,
    reader: &mut Reader,
) -> Scenario {
    // There is one format so far. An older one would be converted here.
    let Format::First = keys.format;
    let (horizon, tolerance) = (keys.horizon.0, keys.convergence.tolerance.0);
    require_positive(horizon.into(), &["horizon"], "a duration such as \"20 years\"", reader);
    require_positive(tolerance, &["convergence", "tolerance"], "a share such as \"1%\"", reader);
    expect_small(tolerance, &["convergence", "tolerance"], reader);
    let mut groups = each(&keys.groups, "groups", reader, |name, group, reader| {
        Some(self::group(name, group, keys, reader))
    });
    check_shares(&mut groups, reader);
    if keys.tariffs.0.is_empty() {
        reader.refuse(&["tariffs"], "there is no tariff", "add a table [tariffs.NAME]");
    }
    if matches!(keys.start, Either::Long(_)) {
        check_letter_case(&groups, reader);
    }
    Scenario {
        name: String::new(),
        title: keys.title.as_ref().map(|title| title.0.clone()),
        horizon,
        seed: keys.seed.0,
        start: match &keys.start {
            Either::Short(opening) if opening.0 == Opening::Steady => Start::Steady,
            _ => Start::Empty,
        },
        new_business: reader.within(&["new_business"], |reader| new_business(keys, reader)),
        tariffs: each(&keys.tariffs, "tariffs", reader, |name, t, reader| {
            Some(tariff(name, t, reader))
        }),
        groups,
        allocation: allocation(&keys.allocation, reader),
        tolerance,
        shocks: reader
            .within(&["shocks"], |reader| shocks(&keys.shocks, keys, Applies::Always, reader)),
        stress: stress(keys, reader),
        limits: each(&keys.limits, "limits", reader, limit),
        warnings: Vec::new(),
        source,
    }
}

fn each<K, T>(
    named: &Named<K>,
    table: &str,
    reader: &mut Reader,
    make: impl Fn(&str, &K, &mut Reader) -> Option<T>,
) -> Vec<T> {
    let entry = |(name, keys): &(String, K)| reader.within(&[table, name], |r| make(name, keys, r));
    named.0.iter().filter_map(entry).collect()
}

fn require_positive(value: f64, key: &[&str], instead: &str, reader: &mut Reader) {
    if value <= 0.0 && reader.is_sound(key) {
        reader.refuse(key, "0 is too little: it must be above zero", format!("write {instead}"));
    }
}

/// A bare `0.5` or `1` for a fee or a tolerance was probably meant as a percentage.
fn expect_small(share: f64, key: &[&str], reader: &mut Reader) {
    if share >= 0.5 {
        reader.warn(
            key,
            format!("this is {}; {1}% is written \"{1}%\"", percent(share), plain(share)),
        );
    }
}

/// The position of a name among the tariffs or groups.
fn index_of<T>(
    name: &Text,
    named: &Named<T>,
    kind: &str,
    key: &str,
    reader: &mut Reader,
) -> Option<usize> {
    let index = named.names().position(|known| known == name.0);
    if index.is_none() && !named.0.is_empty() && !reader.has_given_up() {
        let known: Vec<_> = named.names().take(20).map(quoted).collect();
        let help = match nearest(&name.0, named.names()) {
            Some(meant) => format!("did you mean {}?", quoted(meant)),
            None => format!("write one of {}", known.join(", ")),
        };
        reader.refuse(&[key], format!("there is no {kind} {}", quoted(&name.0)), help);
    }
    index
}

fn new_business(scenario: &keys::Scenario, reader: &mut Reader) -> NewBusiness {
    const LEVEL: &[&str] = &["contracts_per_quarter"];
    let keys = &scenario.new_business;
    match (keys.contracts_per_quarter, &keys.path) {
        (None, None) if reader.is_sound(&["path"]) => {
            reader.refuse(LEVEL, "this key is missing", "add a number such as 10000, or a `path`");
        }
        (Some(_), Some(_)) => {
            reader.warn(LEVEL, "this is not used, since `path` gives the new contracts")
        }
        (Some(level), None) if matches!(scenario.start, Either::Short(_)) => {
            let instead =
                "a number such as 10000; only a start from a portfolio can do without new business";
            require_positive(level.0, LEVEL, instead, reader);
        }
        _ => {}
    }
    if keys.path.is_some() && keys.growth.0 != 1.0 {
        reader.warn(&["growth"], "this growth comes on top of the levels in `path`");
    }
    let cycle = keys.cycle.as_ref().map(|cycle| Cycle {
        amplitude: cycle.amplitude.0,
        period: cycle.period.0,
        shape: cycle.shape.0,
    });
    if let Some(Cycle { period: period @ 0..2, .. }) = cycle {
        let message = format!("a cycle cannot be as short as {} months", 3 * period);
        reader.refuse(&["cycle", "period"], message, "write at least \"2 quarters\"");
    }
    let noise = keys.noise.as_ref().map(|n| Noise { sd: n.sd.0, persistence: n.persistence.0 });
    if noise.is_some_and(|noise| noise.persistence >= 1.0) {
        let message = "with 100%, the noise would never change";
        reader.refuse(&["noise", "persistence"], message, "write a number below 1, such as 0.8");
    }
    NewBusiness {
        contracts_per_quarter: keys.contracts_per_quarter.map_or(0.0, f64::from),
        growth: keys.growth.0,
        arrivals: keys.arrivals.0,
        cycle,
        noise,
        path: None,
    }
}

fn tariff(name: &str, keys: &keys::Tariff, reader: &mut Reader) -> Tariff {
    require_positive(keys.valuation_factor.0, &["valuation_factor"], "a factor such as 1", reader);
    expect_small(keys.loan_fee.0, &["loan_fee"], reader);
    expect_small(keys.closing_fee.0, &["closing_fee"], reader);
    Tariff {
        name: name.into(),
        deposit_rate: keys.deposit_rate.0,
        loan_rate: keys.loan_rate.0,
        repays: repays(keys, reader),
        min_balance: keys.min_balance.0,
        min_valuation: keys.min_valuation.0,
        min_saving_time: keys.min_saving_time.0,
        valuation_factor: keys.valuation_factor.0,
        loan_fee: keys.loan_fee.0,
        loan_claim: keys.loan_claim.map(f64::from),
        closing_fee: keys.closing_fee.0,
    }
}

fn repays(keys: &keys::Tariff, reader: &mut Reader) -> Repays {
    match (keys.repayment, keys.loan_term) {
        (Some(instalment), None) => {
            require_positive(
                instalment.0,
                &["repayment"],
                "an instalment that clears the loan, such as \"6‰/month\"",
                reader,
            );
            return Repays::Instalment(instalment.0);
        }
        (None, Some(term)) => {
            require_positive(
                term.0.into(),
                &["loan_term"],
                "a duration such as \"9 years\"",
                reader,
            );
            return Repays::Term(term.0);
        }
        (Some(_), Some(_)) => {
            let help = "keep one of them; --set KEY= with no value removes a key";
            reader.refuse(&["loan_term"], "`repayment` and `loan_term` are both given", help);
        }
        (None, None) if reader.is_sound(&["loan_term"]) => {
            let help = "add repayment = \"6‰/month\", say, or loan_term = \"9 years\"";
            reader.refuse(&["repayment"], "neither `repayment` nor `loan_term` is given", help);
        }
        (None, None) => {}
    }
    Repays::Term(1)
}

fn group(name: &str, keys: &keys::Group, scenario: &keys::Scenario, reader: &mut Reader) -> Group {
    if keys.share.is_none() {
        let help = "with several groups, give each its share of the new contracts, such as \"25%\"";
        reader.refuse(&["share"], "this key is missing", help);
    }
    let sum = keys.contract_sum.0;
    let smallest = if let Distribution::Uniform { min, .. } = sum { min } else { sum.mean() };
    if smallest < 0.01 && reader.is_sound(&["contract_sum"]) {
        let message = format!("a contract sum of {} is less than a cent", plain(smallest));
        reader.refuse(&["contract_sum"], message, "write an amount such as 30000");
    }
    if keys.cancel_rate.0.is_empty() {
        reader.refuse(
            &["cancel_rate"],
            "the list is empty",
            "write a chance for each contract year, or \"0%/year\"",
        );
    }
    if let Some(age) = keys.cancel_after {
        require_positive(
            age.0.into(),
            &["cancel_after"],
            "a duration such as \"7 years\", or leave it out",
            reader,
        );
    }
    if keys.defer_share.0 > 0.0 && keys.call_rate.is_none() {
        let help = "add the chance that they call their money, such as \"20%/year\"";
        reader.refuse(
            &["call_rate"],
            "this key is needed, since `defer_share` is above zero",
            help,
        );
    }
    require_positive(keys.repayment_factor.0, &["repayment_factor"], "a factor such as 1", reader);
    Group {
        name: name.into(),
        tariff: index_of(&keys.tariff, &scenario.tariffs, "tariff", "tariff", reader).unwrap_or(0),
        share: keys.share.map_or(0.0, f64::from),
        contract_sum: sum,
        initial_deposit: keys.initial_deposit.0,
        saving: keys.saving.0,
        save_until: keys.save_until.0,
        cancel_rate: keys.cancel_rate.0.iter().map(|rate| rate.0).collect(),
        cancel_after: keys.cancel_after.map(u32::from),
        waiver_share: keys.waiver_share.0,
        defer_share: keys.defer_share.0,
        call_rate: keys.call_rate.map_or(Chance::NEVER, Chance::from),
        prepay_rate: keys.prepay_rate.0,
        repayment_factor: keys.repayment_factor.0,
    }
}

/// Thirds cannot be written exactly, so shares that miss 100 % by a millionth are scaled to it.
fn check_shares(groups: &mut [Group], reader: &mut Reader) {
    let Some(last) = groups.last() else {
        return reader.refuse(&["groups"], "there is no group", "add a table [groups.NAME]");
    };
    let total: f64 = groups.iter().map(|group| group.share).sum();
    let is_sound = |group: &Group| reader.is_sound(&["groups", &group.name, "share"]);
    if (total - 1.0).abs() > 1.5e-6 && groups.iter().all(is_sound) {
        let part = |group: &Group| format!("{} {}", group.name, percent(group.share));
        let parts: Vec<_> = groups.iter().take(10).map(part).collect();
        let more = if groups.len() > parts.len() { ", …" } else { "" };
        let message = format!(
            "the shares add up to {}, not 100% ({}{more})",
            percent(total),
            parts.join(", ")
        );
        let change = if total < 1.0 { "raise" } else { "lower" };
        let help = format!("{change} the shares by {} in all", percent((total - 1.0).abs()));
        reader.refuse(&["groups", &last.name, "share"], message, help);
    } else if (total - 1.0).abs() > 1e-12 {
        groups.iter_mut().for_each(|group| group.share /= total);
    }
}

/// A portfolio names its groups in any letter case.
fn check_letter_case(groups: &[Group], reader: &mut Reader) {
    let mut seen = std::collections::HashMap::new();
    for group in groups {
        if let Some(twin) = seen.insert(group.name.trim().to_lowercase(), &group.name) {
            let message = format!("a portfolio cannot tell this group from {}", quoted(twin));
            reader.refuse(&["groups", &group.name], message, "rename one of them");
        }
    }
}

fn allocation(keys: &keys::Allocation, reader: &mut Reader) -> Allocation {
    if keys.reserve.0 >= 1.0 {
        let message = "a reserve of 100% leaves nothing to allocate";
        reader.refuse(&["allocation", "reserve"], message, "write a smaller share, such as \"3%\"");
    }
    Allocation {
        order: keys.order.0,
        limited: keys.limit.0 == Served::FromPool,
        reserve: keys.reserve.0,
        outside_funds: keys.outside_funds.0,
    }
}
