//! What a stress test found, in plain sentences.

use super::tables::first_breach;
use crate::output::number::{self, percent, readable};
use crate::output::study::{limits, wait};
use crate::scenario::Start;
use crate::study::StudyResult;
use crate::study::stress::{Case, Effect, Funding, Recovery, Stress};

pub(super) fn all(stress: &Stress, study: &StudyResult) -> Vec<String> {
    let mut findings = match stress.worst() {
        Some((case, effect)) => worst(case, effect),
        None if stress.completed().count() == 1 => vec!["No stress case could be run.".into()],
        None if stress.completed().all(|(_, effect)| effect.longest_wait().is_none()) => {
            vec!["Nobody is allocated within the horizon, so there are no waits to compare.".into()]
        }
        None => vec![
            "No case lengthens the wait beyond the tolerance, or deepens a funding gap.".into(),
        ],
    };
    findings.extend(worst_open(stress));
    let gaps = stress.completed().filter(|(_, effect)| effect.funding_gap() > 0.0);
    findings.extend(gaps.max_by(|a, b| a.1.funding_gap().total_cmp(&b.1.funding_gap())).map(
        |(case, effect)| {
            format!(
                "The deepest funding gap is {}, in the case {}.",
                readable(effect.funding_gap()),
                case.name
            )
        },
    ));
    findings.extend(breaches(stress));
    for (case, effect) in stress.cases.list.iter().zip(&stress.effects) {
        let failure = effect.as_ref().err();
        findings.extend(
            failure.map(|reason| format!("The case {} could not be run: {reason}.", case.name)),
        );
    }
    findings.extend(built_in(stress, study));
    findings
}

fn worst(case: &Case, effect: &Effect) -> Vec<String> {
    let about = case.about.as_ref().map_or(String::new(), |about| format!(" ({about})"));
    let extra = effect.extra_wait().filter(|_| effect.recovery != Recovery::Unharmed);
    let harm = match extra.filter(|extra| extra.value > 0.0) {
        Some(extra) => format!(
            "in quarter {} savers wait {} longer than in the base case",
            extra.quarter,
            wait(extra.value)
        ),
        None => "it lengthens no wait, but has the deepest funding gap".into(),
    };
    let mut findings = vec![format!("The case {}{about} hurts most: {harm}.", case.name)];
    findings.extend(effect.longest_wait().map(|peak| {
        format!(
            "Its longest wait is {}, in quarter {}.",
            number::quarters(peak.value),
            peak.quarter
        )
    }));
    if effect.stalled_quarters() > 0.0 {
        let stalled = wait(effect.stalled_quarters());
        findings.push(format!("For {stalled} nobody is allocated although savers are eligible."));
    }
    findings.extend(recovery(case, effect));
    findings.extend(effect.funding.map(funding));
    findings
}

/// A closure is nearly always the worst case, which says little about the others.
fn worst_open(stress: &Stress) -> Option<String> {
    stress.worst().filter(|(_, effect)| effect.recovery == Recovery::RunsOff)?;
    let (case, effect) = stress.worst_of(|effect| effect.recovery != Recovery::RunsOff)?;
    let extra = effect.extra_wait().filter(|extra| extra.value > 0.0)?;
    Some(format!(
        "Of the cases that keep the society open, {} hurts most: {} longer in quarter {}. {}",
        case.name,
        wait(extra.value),
        extra.quarter,
        recovery(case, effect)?
    ))
}

fn recovery(case: &Case, effect: &Effect) -> Option<String> {
    let settles = effect.median(|run| run.steady_from).zip(effect.runs[0].digest.steady_wait());
    Some(match (effect.recovery, settles) {
        (Recovery::Unharmed, _) => return None,
        (Recovery::From(quarter), _) => format!(
            "Waits are back at the base level from quarter {quarter}, {} after the shock began.",
            number::quarters(effect.time_to_recover(case)?.into())
        ),
        (Recovery::RunsOff, _) => "There is no recovery: the collective runs off.".into(),
        (Recovery::NotWithinHorizon, Some((from, steady))) => format!(
            "Waits do not return to the base level: from quarter {from} the collective is steady at {}.",
            wait(steady)
        ),
        (Recovery::NotWithinHorizon, None) => {
            "Waits are not back at the base level for good within the horizon.".into()
        }
    })
}

fn funding(funding: Funding) -> String {
    let funds = format!(
        "Outside funds of {} of the loans, at most {} more than the base case uses,",
        percent(funding.share),
        readable(funding.amount)
    );
    match (funding.amount > 0.0, funding.beyond_help > 0.0) {
        (true, false) => format!("{funds} would have kept the waits at the base level."),
        (true, true) => format!(
            "{funds} would have done all that money can; waits would still be up to {} longer.",
            wait(funding.beyond_help)
        ),
        (false, true) => {
            "More outside funds would not help: it is not the pool that holds savers back.".into()
        }
        (false, false) => "On the noise-free path it needs no further outside funds.".into(),
    }
}

/// A sentence for each bound.
fn breaches(stress: &Stress) -> Vec<String> {
    let Some((_, base)) = stress.completed().next() else { return Vec::new() };
    if !base.limits.is_empty() && stress.completed().all(|(_, e)| first_breach(e).is_none()) {
        return vec!["No limit is breached in any case.".into()];
    }
    let sentence = |bound: usize| {
        let breaching = stress.completed().filter_map(|(case, effect)| {
            Some(format!("{} (quarter {})", case.name, effect.limits[bound].first_quarter?))
        });
        let cases =
            Some(breaching.collect::<Vec<_>>().join(", ")).filter(|list| !list.is_empty())?;
        Some(format!("Limit breached: {} in {cases}.", limits::breach(&base.limits[bound])))
    };
    (0..base.limits.len()).filter_map(sentence).collect()
}

fn built_in(stress: &Stress, study: &StudyResult) -> Option<String> {
    let from = stress.cases.built_in_from?;
    let young =
        stress.completed().next()?.1.runs[0].stages[from as usize - 1] == crate::Stage::Development;
    let why = match study.scenario.start {
        Start::Empty if young => {
            ", while the collective still develops; start = \"steady\" stresses a grown one"
        }
        Start::Empty => ", once the collective has built up",
        _ => "",
    };
    let left_out =
        stress.cases.left_out.iter().map(|(name, why)| format!(" {name} is left out: {why}."));
    Some(format!(
        "The scenario has no [[stress.NAME]], so these are the built-in cases. They begin in quarter \
         {from}{why}.{}",
        left_out.map(|sentence| format!(" The case{sentence}")).collect::<String>()
    ))
}
