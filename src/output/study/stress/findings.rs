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
        None if stress.completed().any(|(_, effect)| is_undecided(effect)) => {
            vec!["No case is shown to lengthen the wait, but not all can be judged.".into()]
        }
        None => vec![
            "No case lengthens the wait beyond the tolerance, or deepens a funding gap.".into(),
        ],
    };
    findings.extend(worst_open(stress));
    findings.extend(caveats(stress));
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
    let extra = effect.extra_wait().filter(|_| effect.recovery.follows_harm());
    let harm = match extra.filter(|extra| extra.value > 0.0) {
        Some(extra) => format!(
            "in quarter {} savers wait {} longer than in the base case",
            extra.quarter,
            wait(extra.value)
        ),
        None => "it lengthens no wait, but has the deepest funding gap".into(),
    };
    let mut findings = vec![format!("The case {}{about} hurts most: {harm}.", case.name)];
    findings.extend(effect.longest_wait_from(case.from().unwrap_or(1)).map(|(peak, stalled)| {
        let stall = if stalled {
            ": the running wait of a stall, which waiting_time does not show"
        } else {
            ""
        };
        format!(
            "Its longest wait from the shock on is {}, in quarter {}{stall}.",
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

fn is_undecided(effect: &Effect) -> bool {
    matches!(effect.recovery, Recovery::WithinNoise | Recovery::TooEarly)
}

/// The cases whose figures could be misread, by kind.
fn caveats(stress: &Stress) -> Vec<String> {
    let tell = |applies: fn(&Case, &Effect) -> bool, caveat: &str| {
        let cases = stress.completed().skip(1).filter(|(case, effect)| applies(case, effect));
        let names: Vec<_> = cases.map(|(case, _)| &*case.name).collect();
        (!names.is_empty()).then(|| format!("In {} {caveat}.", names.join(", ")))
    };
    let caveats = [
        tell(
            |case, effect| {
                let longer = effect.extra_wait().is_some_and(|extra| extra.value > 0.0);
                longer && effect.recovery.follows_harm() && !effect.has_queue(case)
            },
            "no eligible saver has to queue: the mean wait rises only because those allocated are \
             another mix, or become eligible later",
        ),
        tell(
            |_, effect| effect.recovery == Recovery::WithinNoise,
            "the extra wait is above the tolerance, but within noise: use --runs or --engine cohorts",
        ),
        tell(
            |_, effect| effect.recovery == Recovery::TooEarly,
            "no harm shows yet, but the horizon is too short to tell: less than a mean contract life \
             follows the shock, or the extra wait is still rising",
        ),
    ];
    caveats.into_iter().flatten().collect()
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
    let digest = &effect.runs[0].digest;
    Some(match (effect.recovery, digest.steady_wait()) {
        (Recovery::Unharmed | Recovery::WithinNoise | Recovery::TooEarly, _) => return None,
        (Recovery::From(quarter), _) => format!(
            "Waits are back at the base level from quarter {quarter}, {} after the shock began.",
            number::quarters(effect.time_to_recover(case)?.into())
        ),
        (Recovery::RunsOff, _) => "There is no recovery: the collective runs off.".into(),
        (Recovery::Never, Some(steady)) => format!(
            "Waits never return to the base level, since the new steady wait is higher, at {}.",
            wait(steady)
        ),
        (_, Some(steady)) => format!(
            "The horizon is too short to show a recovery; the steady wait to come is {}.",
            wait(steady)
        ),
        (_, None) => "Waits are not back at the base level for good within the horizon.".into(),
    })
}

fn funding(funding: Funding) -> String {
    let funds = format!(
        "Outside funds of {} of the loans, standing from quarter 1 and at most {} more than the base \
         case uses while they are needed,",
        percent(funding.share),
        readable(funding.amount)
    );
    match (funding.raised, funding.beyond_help > 0.0) {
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
            let (risk, runs) = (&effect.limits[bound], effect.runs.len());
            let first = limits::first(risk)?;
            let hits = (risk.chance * runs as f64).round();
            Some(match runs {
                1 => format!("{} ({first})", case.name),
                _ => format!("{} ({hits} of {runs} runs, at the earliest in {first})", case.name),
            })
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
