//! Shocks and stress cases.

use super::{each, index_of};
use crate::scenario::file::{OneOrMany, Reader, keys};
use crate::scenario::{Shock, StressCase};

const MAX_STRESS_CASES: usize = 100;

pub(super) fn stress(scenario: &keys::Scenario, reader: &mut Reader) -> Vec<StressCase> {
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
            shocks: shocks(list, scenario, Applies::InStress, reader),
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
    applies: Applies,
    reader: &mut Reader,
) -> Vec<Shock> {
    let one = |(keys, number): (&keys::Shock, usize)| {
        reader.within(&[&number.to_string()], |reader| {
            let shock = shock(keys, scenario, reader);
            if ["from", "until", "ramp"].iter().all(|key| reader.is_sound(&[key])) {
                check_timing(&shock, scenario.horizon.0, applies, reader);
            }
            shock
        })
    };
    list.0.iter().zip(1..).map(one).collect()
}

fn shock(keys: &keys::Shock, scenario: &keys::Scenario, reader: &mut Reader) -> Shock {
    let (from, until) = (keys.from.0, keys.until.map(u32::from));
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
        indices.sort_unstable();
        indices.dedup();
        indices
    });
    Shock {
        from,
        until,
        ramp,
        groups,
        growth: keys.growth.map(f64::from),
        new_business_factor: keys.new_business_factor.0,
        saving_factor: keys.saving_factor.0,
        cancel_factor: keys.cancel_factor.0,
        waiver_factor: keys.waiver_factor.0,
        prepay_factor: keys.prepay_factor.0,
    }
}

fn check_timing(shock: &Shock, horizon: u32, applies: Applies, reader: &mut Reader) {
    let Shock { from, ramp, .. } = *shock;
    // A horizon of zero was refused.
    if from > horizon && horizon > 0 {
        let message = format!("quarter {from} lies outside the horizon of {horizon} quarters");
        return match applies {
            Applies::Always => {
                reader.refuse(&["from"], message, "write an earlier quarter, or lengthen `horizon`")
            }
            Applies::InStress => {
                reader.warn(&["from"], format!("{message}, so `stress` cannot run this case"))
            }
        };
    }
    match shock.until {
        Some(until) if until < from => {
            let message =
                format!("the shock ends in quarter {until}, before it begins in quarter {from}");
            reader.refuse(
                &["until"],
                message,
                "write the number of its last quarter, not its length",
            );
        }
        Some(until) if until > horizon => {
            reader.warn(&["until"], format!("quarter {until} lies outside the horizon of {horizon} quarters, so the run ends under the shock"));
        }
        Some(until) if from + ramp > until + 1 => {
            reader.warn(&["ramp"], "the shock ends before its factors reach their values");
        }
        _ => {}
    }
    let only_growth = Shock {
        until: shock.until,
        ramp,
        groups: shock.groups.clone(),
        growth: shock.growth,
        ..Shock::neutral(from)
    };
    if ramp > 1 && shock.growth.is_some() && *shock == only_growth {
        reader.warn(&["ramp"], "only factors are ramped: `growth` changes at once");
    }
}
