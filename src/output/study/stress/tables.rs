//! The tables of a stress test.

use crate::Stage;
use crate::output::study::limits;
use crate::output::study::sheet::Sheet;
use crate::record::COLUMNS;
use crate::record::Unit::{Money, Number, Quarters, Ratio};
use crate::study::Digest;
use crate::study::ensemble::LimitRisk;
use crate::study::stress::{Difference, Effect, Recovery, Stress};

type Figure = (&'static str, fn(&Digest) -> Option<f64>);

/// The figures that are compared run by run.
const PAIRED: [Figure; 4] = [
    ("longest_wait", |run| Some(run.longest_wait?.value)),
    ("mean_wait", |run| run.mean_wait),
    ("final_wait", Digest::final_wait),
    ("funding_gap", |run| Some(run.deepest_gap())),
];

/// A row per case and quarter.
pub(super) fn quarters(stress: &Stress) -> Sheet {
    let rows = || {
        let cases = stress.completed();
        cases.flat_map(|(case, effect)| (0..effect.excess.len()).map(move |q| (case, effect, q)))
    };
    let keys = Sheet::new("stress")
        .texts("case", "", rows().map(|(case, ..)| Some(&*case.name)))
        .integers("quarter", "", rows().map(|(.., q)| Some(q as u32 + 1)))
        .texts("stage", "", rows().map(|(_, effect, q)| Some(commonest_stage(effect, q).name())));
    let means = COLUMNS.iter().fold(keys, |sheet, column| {
        let values = stress.completed().flat_map(|(_, effect)| effect.path(column.name));
        sheet.numbers(column.name, None, "", values)
    });
    let excess = || rows().map(|(_, effect, q)| effect.excess[q]);
    let intervals: Vec<_> = excess().map(|excess| excess?.interval()).collect();
    let end = |end: usize| intervals.iter().map(move |ends| Some((*ends)?[end]));
    means
        .numbers(
            "wait_difference",
            Quarters,
            "The running wait less the base case's",
            excess().map(|e| Some(e?.value)),
        )
        .numbers("wait_difference_low", Quarters, "Lower end of its 95 % interval", end(0))
        .numbers("wait_difference_high", Quarters, "Upper end of its 95 % interval", end(1))
}

fn commonest_stage(effect: &Effect, index: usize) -> Stage {
    let runs_in =
        |stage: &Stage| effect.runs.iter().filter(|run| run.stages[index] == *stage).count();
    [Stage::Steady, Stage::Development, Stage::Critical]
        .into_iter()
        .max_by_key(runs_in)
        .unwrap_or(Stage::Critical)
}

/// Every run's quarters.
pub(super) fn runs(stress: &Stress, runs: u32) -> Sheet {
    let all = stress.completed().flat_map(|(case, effect)| {
        (1..=runs).zip(effect.runs.iter().cycle()).map(move |run| (case, run))
    });
    let names =
        all.clone().flat_map(|(case, (_, run))| run.stages.iter().map(|_| Some(&*case.name)));
    Sheet::new("runs").texts("case", "", names).with_runs(all.map(|(_, run)| run))
}

/// A row per case.
pub(super) fn cases(stress: &Stress) -> Sheet {
    let cases = || stress.cases.list.iter();
    let effects = || stress.effects.iter().map(|effect| effect.as_ref().ok());
    let amounts = |figure: fn(&Effect) -> Option<f64>| effects().map(move |effect| figure(effect?));
    let quarters =
        |figure: fn(&Effect) -> Option<u32>| effects().map(move |effect| figure(effect?));
    let recovery = |effect: &Effect| match effect.recovery {
        Recovery::Unharmed => "unharmed",
        Recovery::From(_) => "recovers",
        Recovery::NotWithinHorizon | Recovery::Never => "not_within_horizon",
        Recovery::WithinNoise => "within_noise",
        Recovery::TooEarly => "horizon_too_short",
        Recovery::RunsOff => "runs_off",
    };
    let stressed = || cases().zip(effects()).map(|(case, e)| e?.longest_wait_from(case.from()?));
    Sheet::new("cases")
        .texts("case", "", cases().map(|case| Some(&*case.name)))
        .texts(
            "description",
            "What a built-in case does",
            cases().map(|case| case.about.as_deref()),
        )
        .integers("from", "The first quarter of its first shock", cases().map(|case| case.from()))
        .numbers(
            "longest_wait",
            Quarters,
            "The longest wait of the whole run",
            amounts(|e| Some(e.longest_wait()?.value)),
        )
        .integers(
            "longest_wait_quarter",
            "Its quarter",
            quarters(|e| Some(e.longest_wait()?.quarter)),
        )
        .numbers(
            "extra_wait",
            Quarters,
            "The highest wait_difference",
            amounts(|e| Some(e.extra_wait()?.value)),
        )
        .integers(
            "extra_wait_quarter",
            "Its quarter",
            quarters(|e| Some(e.extra_wait().filter(|p| p.value > 0.0)?.quarter)),
        )
        .numbers(
            "stalled_quarters",
            Quarters,
            "Quarters with a queue and no allocation",
            amounts(|e| Some(e.stalled_quarters())),
        )
        .numbers(
            "funding_gap",
            Money,
            "The pool at its deepest below zero",
            amounts(|e| Some(e.funding_gap())),
        )
        .integers(
            "funding_gap_quarter",
            "Its quarter",
            quarters(|e| e.median(|run| Some(run.funding_gap?.quarter))),
        )
        .numbers(
            "outside_funds",
            Ratio,
            "The least share of the loans that keeps the waits at the base level",
            amounts(|e| Some(e.funding?.share)),
        )
        .numbers(
            "outside_funds_amount",
            Money,
            "The most outside money then in use, beyond the base case's",
            amounts(|e| Some(e.funding?.amount)),
        )
        .numbers(
            "wait_despite_funds",
            Quarters,
            "The extra wait that no money removes",
            amounts(|e| Some(e.funding?.beyond_help)),
        )
        .texts(
            "recovery",
            "unharmed, recovers, not_within_horizon, runs_off, within_noise or horizon_too_short",
            effects().map(|e| e.map(recovery)),
        )
        .integers(
            "time_to_recover",
            "Quarters from the first shock until waits are back at the base level",
            cases().zip(effects()).map(|(case, e)| e?.time_to_recover(case)),
        )
        .integers(
            "steady_from",
            "The first quarter of the closing steady stage",
            quarters(|e| e.median(|run| run.steady_from)),
        )
        .numbers(
            "steady_wait",
            Quarters,
            "The exact steady wait of the last quarter's assumptions",
            amounts(|e| e.runs[0].digest.steady_wait()),
        )
        .integers(
            "first_breach",
            "The first quarter in which any limit is breached",
            quarters(first_breach),
        )
        .numbers(
            "longest_wait_after_shock",
            Quarters,
            "The longest wait from the first shock on",
            stressed().map(|found| Some(found?.0.value)),
        )
        .integers(
            "longest_wait_after_shock_quarter",
            "Its quarter",
            stressed().map(|found| Some(found?.0.quarter)),
        )
        .flags(
            "stalled",
            "The longest wait of the whole run is the running wait of a stall",
            effects().map(|e| Some(e?.mean(|run| Some(run.longest_is_stall.into()))? > 0.5)),
        )
        .flags(
            "permanent",
            "Waits never recover, since the new steady wait is higher",
            effects().map(|e| Some(e?.recovery == Recovery::Never)),
        )
        .texts(
            "error",
            "Why the case could not be run",
            stress.effects.iter().map(|e| e.as_ref().err().map(|e| &**e)),
        )
}

pub(super) fn first_breach(effect: &Effect) -> Option<u32> {
    effect.limits.iter().filter_map(|risk| risk.first_quarter).min()
}

/// Each stress case's difference from the base case, figure by figure.
pub(super) fn paired(stress: &Stress) -> Vec<(&str, &'static str, Difference)> {
    let figures = stress.completed().skip(1).flat_map(|case| PAIRED.map(|figure| (case, figure)));
    figures
        .filter_map(|((case, effect), (name, figure))| {
            Some((&*case.name, name, stress.difference(effect, figure)?))
        })
        .collect()
}

pub(super) fn differences(stress: &Stress) -> Sheet {
    let rows = paired(stress);
    let values = |value: fn(&Difference) -> Option<f64>| rows.iter().map(move |row| value(&row.2));
    Sheet::new("differences")
        .texts("case", "", rows.iter().map(|row| Some(row.0)))
        .texts("figure", "What is compared", rows.iter().map(|row| Some(row.1)))
        .numbers("base", Number, "Its mean in the base case", values(|d| Some(d.base)))
        .numbers(
            "difference",
            Number,
            "The mean of the case's value less the base case's",
            values(|d| Some(d.paired.value)),
        )
        .numbers(
            "low",
            Number,
            "Lower end of its 95 % interval",
            values(|d| Some(d.paired.interval()?[0])),
        )
        .numbers(
            "high",
            Number,
            "Upper end of its 95 % interval",
            values(|d| Some(d.paired.interval()?[1])),
        )
        .numbers("se", Number, "Its standard error", values(|d| d.paired.se))
        .numbers(
            "unpaired_se",
            Number,
            "The same if the cases shared no draws",
            values(|d| d.unpaired_se),
        )
}

/// Each case's bounds.
pub(super) fn risks(stress: &Stress) -> Vec<(&str, LimitRisk)> {
    let cases = stress.completed();
    cases.flat_map(|(case, effect)| effect.limits.iter().map(|risk| (&*case.name, *risk))).collect()
}

pub(super) fn breaches(stress: &Stress) -> Sheet {
    let (names, risks): (Vec<_>, Vec<_>) = risks(stress).into_iter().unzip();
    limits::columns(Sheet::new("limits").texts("case", "", names.into_iter().map(Some)), &risks)
}
