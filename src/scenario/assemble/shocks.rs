//! Shocks and stress cases.

use super::checks::{each, index_of};
use super::market::ADD_A_MARKET;
use super::times::{Clock, End};
use crate::scenario::factors::{Factor, Factors};
use crate::scenario::file::times::FIRST_YEAR;
use crate::scenario::file::{OneOrMany, Reader, keys, quoted};
use crate::scenario::shock::{Shock, StressCase};
use crate::sorting::Sorting;

const MAX_STRESS_CASES: usize = 100;

pub(super) fn stress(
    scenario: &keys::Scenario,
    clock: Clock,
    reader: &mut Reader,
) -> Vec<StressCase> {
    let cases = scenario.stress.0.len();
    if cases > MAX_STRESS_CASES {
        reader.refuse(
            &["stress"],
            format!("{cases} cases are too many"),
            format!("give at most {MAX_STRESS_CASES}"),
        );
    }
    each(&scenario.stress, "stress", reader, |name, list, reader| {
        if name.trim().eq_ignore_ascii_case("base") {
            reader.refuse(
                &[],
                "\"base\" is the case without stress",
                "give this case another name",
            );
        } else if list.0.is_empty() {
            reader.refuse(
                &[],
                "this case has no shock",
                "write [[stress.NAME]] with `from` and a factor",
            );
        }
        Some(StressCase {
            name: name.into(),
            shocks: shocks(list, scenario, clock, Applies::InStress, reader),
        })
    })
}

/// When a shock takes effect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Applies {
    Always,
    InStress,
}

pub(super) fn shocks(
    list: &OneOrMany<keys::Shock>,
    scenario: &keys::Scenario,
    clock: Clock,
    applies: Applies,
    reader: &mut Reader,
) -> Vec<Shock> {
    let one = |(keys, number): (&keys::Shock, usize)| {
        reader.within(&[&number.to_string()], |reader| {
            let shock = shock(keys, scenario, clock, reader);
            check_reach(&shock, scenario, reader);
            if ["from", "until", "ramp"].iter().all(|key| reader.is_sound(&[key])) {
                check_timing(&shock, clock, applies, reader);
            }
            shock
        })
    };
    list.0.iter().zip(1..).map(one).collect()
}

fn shock(
    keys: &keys::Shock,
    scenario: &keys::Scenario,
    clock: Clock,
    reader: &mut Reader,
) -> Shock {
    let mut within_run = |time, end: End| {
        let quarter = clock.quarter(time, end, reader)?;
        if quarter < 1 {
            let first = clock.calendar.name(1);
            let message = format!("this lies before the run, which begins with {first}");
            reader.refuse(&[end.key()], message, format!("write \"{first}\" or a later time"));
        }
        u32::try_from(quarter).ok().filter(|&quarter| quarter > 0)
    };
    let from = within_run(keys.from, End::From).unwrap_or(1);
    let until = keys.until.map(|time| within_run(time, End::Until).unwrap_or(from));
    let ramp =
        keys.ramp.0.or(until.map(|until| (until + 1).saturating_sub(from))).unwrap_or_else(|| {
            reader.refuse(&["ramp"], "true needs `until`", "write a duration such as \"2 years\"");
            0
        });
    let groups = keys.groups.as_ref().filter(|_| reader.is_sound(&["groups"])).map(|names| {
        if names.0.is_empty() {
            reader.refuse(
                &["groups"],
                "the list is empty",
                "name a group, or leave the key out for all",
            );
        }
        let index = |name| index_of(name, &scenario.groups, "group", "groups", reader);
        let mut indices: Vec<usize> = names.0.iter().filter_map(index).collect();
        indices.order();
        indices.dedup();
        indices
    });
    Shock {
        from,
        until,
        ramp,
        groups,
        growth: keys.growth.map(f64::from),
        factors: keys.factors(),
        rate_shift: keys.rate_shift.0,
    }
}

/// Whether the shock can do what it is there for.
fn check_reach(shock: &Shock, scenario: &keys::Scenario, reader: &mut Reader) {
    if shock.rate_shift != 0.0 && scenario.market.is_none() && reader.is_sound_at_top("market") {
        reader.refuse(&["rate_shift"], "there is no market whose rate could shift", ADD_A_MARKET);
    } else if shock.rate_shift != 0.0 && shock.groups.is_some() {
        reader.warn(&["rate_shift"], "the market shifts for all groups, whatever `groups` says");
    }
    let named = shock.groups.iter().flatten().map(|&index| &scenario.groups.0[index]);
    for (name, group) in named.filter(|_| shock.factors[Factor::NewBusiness] != 1.0) {
        if group.share.is_some_and(|share| share.0 == 0.0) {
            let doubt = format!(
                "the group {} has a share of 0%, so no factor opens it; give it a share and \
                 on_sale = {{ from = … }}",
                quoted(name)
            );
            reader.warn(&[Factor::NewBusiness.key()], doubt);
        }
    }
}

fn check_timing(shock: &Shock, clock: Clock, applies: Applies, reader: &mut Reader) {
    let (Shock { from, ramp, .. }, horizon) = (shock, clock.horizon);
    let (from, ramp, name) = (*from, *ramp, |quarter| clock.calendar.name(quarter));
    let outside = |quarter| match clock.calendar.is_dated() {
        true => {
            format!("{} lies outside the horizon, which ends with {}", name(quarter), name(horizon))
        }
        false => format!("quarter {quarter} lies outside the horizon of {horizon} quarters"),
    };
    // A horizon of zero was refused.
    if from > horizon && horizon > 0 {
        let message = outside(from);
        return match applies {
            Applies::Always => {
                let help = match from >= FIRST_YEAR && clock.calendar.is_dated() {
                    true => "write a year in quotes, and one within the horizon",
                    false => "write an earlier quarter, or lengthen `horizon`",
                };
                reader.refuse(&["from"], message, help)
            }
            Applies::InStress => {
                reader.warn(&["from"], format!("{message}, so `stress` cannot run this case"))
            }
        };
    }
    match shock.until {
        Some(until) if until < from => {
            let message =
                format!("the shock ends in {}, before it begins in {}", name(until), name(from));
            reader.refuse(&["until"], message, "write its last quarter, not its length");
        }
        Some(until) if until > horizon => {
            reader.warn(&["until"], format!("{}, so the run ends under the shock", outside(until)));
        }
        Some(until) if from + ramp > until + 1 => {
            reader.warn(&["ramp"], "the shock ends before its factors reach their values");
        }
        _ => {}
    }
    let only_growth = shock.factors == Factors::NEUTRAL && shock.rate_shift == 0.0;
    if ramp > 1 && shock.growth.is_some() && only_growth {
        reader.warn(&["ramp"], "only factors are ramped: `growth` changes at once");
    }
}
