//! A stress test: its overlay charts, its summary and its report.

mod findings;
mod tables;

use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{
    KEY_FIGURES, Present, STOCKS, axis, column, limit_lines, limits, or_none, over_time, titled,
    wait,
};
use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::output::number::{self, NONE, percent, readable};
use crate::output::report::Section;
use crate::output::text::TextTable;
use crate::record::Unit;
use crate::study::StudyResult;
use crate::study::stress::{Case, Effect, Recovery, Stress};

pub(super) const FILES: &[&str] = &[
    "stress",
    "cases",
    "differences",
    "limits",
    "runs.parquet",
    "charts/stress-waiting-time.svg",
    "charts/stress-difference.svg",
    "charts/stress-stocks.svg",
];

impl Present for Stress {
    fn sheets(&self, study: &StudyResult) -> Vec<Sheet> {
        let always = [tables::quarters, tables::cases, tables::differences, tables::breaches];
        let runs = (study.runs > 1).then(|| tables::runs(self, study.runs));
        always.map(|sheet| sheet(self)).into_iter().chain(runs).collect()
    }

    fn summary(&self, _: &StudyResult) -> Value {
        let left_out =
            self.cases.left_out.iter().map(|(case, why)| json!({ "case": case, "reason": why }));
        json!({
            "worst_case": self.worst().map(|(case, _)| &case.name),
            "built_in": self.cases.built_in_from.is_some(),
            "left_out": left_out.collect::<Value>(),
            "cases": tables::cases(self).records(),
            "differences": tables::differences(self).records(),
            "limits": tables::breaches(self).records(),
        })
    }

    fn findings(&self, study: &StudyResult) -> Vec<String> {
        findings::all(self, study)
    }

    fn overview(&self, study: &StudyResult) -> TextTable {
        let header = [
            "case",
            "longest wait",
            "in quarter",
            "extra wait",
            "stalled",
            "funding gap",
            "outside funds",
            "time to recover",
        ];
        let breach = (!study.scenario.limits.is_empty()).then_some("first breach");
        let mut table = TextTable::new(header.into_iter().chain(breach));
        for (case, effect) in self.cases.list.iter().zip(&self.effects) {
            let Ok(effect) = effect else {
                table.row([case.name.as_str(), "failed"]);
                continue;
            };
            let (longest, extra) =
                (effect.longest_stressed_wait(case), case.from().and(effect.extra_wait()));
            let interval =
                extra.and_then(|peak| effect.excess[peak.quarter as usize - 1]?.interval());
            let half =
                interval.map(|[low, high]| format!(" ± {}", number::fixed((high - low) / 2.0, 2)));
            table.row([
                case.name.clone(),
                number::figure(longest.map(|peak| peak.value), Unit::Quarters),
                or_none(longest.map(|peak| peak.quarter)),
                number::figure(extra.map(|peak| peak.value), Unit::Quarters)
                    + &half.unwrap_or_default(),
                readable(effect.stalled_quarters()),
                readable(effect.funding_gap()),
                outside_funds(effect),
                recovery(case, effect),
                or_none(tables::first_breach(effect)),
            ]);
        }
        table
    }

    fn caption(&self, study: &StudyResult) -> String {
        let starred = self.completed().any(|(_, effect)| outside_funds(effect).ends_with('*'));
        let parts = [
            (true, "Times are in quarters; a case's longest wait counts from its first shock."),
            (starred, "* Some extra wait remains with any funds."),
            (
                study.runs > 1 && !study.repeats,
                "± Half the 95 % interval. A first breach is the earliest of any run.",
            ),
        ];
        parts
            .into_iter()
            .filter_map(|(applies, part)| applies.then_some(part))
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn main_chart(&self, study: &StudyResult) -> Chart {
        let panel = overlay(self, Axis::new("waiting time (quarters)"), |effect| {
            effect.path("waiting_time")
        });
        let drawn = self.completed().flat_map(|(_, effect)| effect.path("waiting_time")).flatten();
        let panel = panel.with_all(limit_lines(&study.scenario, column("waiting_time"), drawn));
        let runs =
            if study.runs > 1 { format!("Means of {} runs. ", study.runs) } else { String::new() };
        Chart::new("stress-waiting-time", "Waiting time (Wartezeit) in each case", [panel])
            .subtitle(runs + "A line breaks off where nobody is allocated.")
    }

    fn headlines(&self, _: &StudyResult) -> Vec<[String; 3]> {
        let Some((case, effect)) = self.worst() else { return Vec::new() };
        let longest = effect.longest_stressed_wait(case);
        let base = self.completed().next().and_then(|(_, base)| base.longest_stressed_wait(case));
        let amount = effect.funding.map(|funding| {
            format!(
                "of the loans, standing from quarter 1; up to {} more",
                readable(funding.amount)
            )
        });
        let recovers = effect.time_to_recover(case).map(|quarters| wait(quarters.into()));
        vec![
            [
                "Worst case".into(),
                case.name.clone(),
                format!("from quarter {}", or_none(case.from())),
            ],
            [
                "Longest wait".into(),
                or_none(longest.map(|peak| wait(peak.value))),
                format!("base case: {}", or_none(base.map(|peak| wait(peak.value)))),
            ],
            ["Time to recover".into(), recovers.unwrap_or(recovery(case, effect)), String::new()],
            ["Outside funds".into(), outside_funds(effect), amount.unwrap_or_default()],
        ]
    }

    fn sections(&self, study: &StudyResult) -> Vec<Section> {
        let mut cases = Section::new("The cases")
            .chart(self.main_chart(study))
            .table(self.overview(study))
            .note(self.caption(study))
            .note(
                "The extra wait is the most by which a case exceeds the base case in the same quarter. \
                 Stalled quarters have a queue and no allocation; the wait counts as growing through them. \
                 Outside funds are the least share of the loans, in force from the start, that keeps the \
                 waits at the base level.",
            );
        if self.cases.built_in_from.is_some() {
            let mut described = TextTable::new(["case", "what happens"]);
            for case in &self.cases.list[1..] {
                described.row([case.name.clone(), or_none(case.about.as_ref())]);
            }
            cases = cases.table(described);
        }
        let mut against = Section::new("Against the base case").chart(difference_chart(self));
        if study.runs > 1 && !study.repeats {
            against = against.table(differences(self)).note(
                "Run k of every case has the same random draws, and differences are taken run by run. \
                 The longest wait is the mean of each run's own, and so lies above the peak of the mean path.",
            );
        }
        let risks = tables::risks(self);
        let limits = (!risks.is_empty())
            .then(|| Section::new("Limits").table(limits::table("case", &risks)));
        let panels =
            STOCKS.map(column).map(|c| overlay(self, axis(c), |e| e.path(c.name)).title(titled(c)));
        let collective = Section::new("The collective")
            .chart(Chart::new("stress-stocks", "The collective in each case", panels))
            .text("The last quarter and, in brackets, the exact steady state of the assumptions then in force:")
            .table(beside_theory(self));
        [cases, against].into_iter().chain(limits).chain([collective]).collect()
    }
}

fn outside_funds(effect: &Effect) -> String {
    let star = |beyond_help: f64| if beyond_help > 0.0 { "*" } else { "" };
    or_none(effect.funding.map(|funding| percent(funding.share) + star(funding.beyond_help)))
}

fn recovery(case: &Case, effect: &Effect) -> String {
    match effect.recovery {
        _ if case.from().is_none() => NONE.into(),
        Recovery::NotWithinHorizon => "not in time".into(),
        Recovery::Never => "never".into(),
        Recovery::WithinNoise => "within noise".into(),
        Recovery::TooEarly => "too early to tell".into(),
        Recovery::RunsOff => "runs off".into(),
        Recovery::Unharmed | Recovery::From(_) => or_none(effect.time_to_recover(case)),
    }
}

/// Passes over every seventh look, whose grey is too near the base case's black.
fn look(case: usize) -> usize {
    case + case / 6
}

/// A line for each case, the base case in black and on top.
fn overlay(stress: &Stress, y: Axis, values: impl Fn(&Effect) -> Vec<Option<f64>>) -> Panel {
    let mut lines =
        stress.completed().map(|(case, e)| Series::line(&case.name, over_time(values(e))));
    let base = lines.next().map(|line| line.color(Color::INK).width(1.3));
    Panel::new(Axis::quarters(), y)
        .with_all(lines.enumerate().map(|(k, line)| line.nth(look(k))))
        .with_all(base)
}

fn difference_chart(stress: &Stress) -> Chart {
    let series = stress.completed().skip(1).enumerate().flat_map(|(index, (case, effect))| {
        let ends =
            effect.excess.iter().map(|e| e.and_then(|e| e.interval()).unwrap_or([f64::NAN; 2]));
        let band = Series::band("", over_time(ends).map(|(x, [low, high])| [x, low, high]));
        let means = effect.excess.iter().map(|excess| excess.map(|excess| excess.value));
        [
            band.color(Color::nth(look(index))),
            Series::line(&case.name, over_time(means)).nth(look(index)),
        ]
    });
    let panel = Panel::new(Axis::quarters(), Axis::new("difference (quarters)").including(0.0));
    let several = stress.completed().any(|(_, effect)| effect.runs.len() > 1);
    Chart::new("stress-difference", "The wait less that of the base case", [panel.with_all(series)])
        .subtitle(if several { "Means of paired runs, with their 95 % intervals" } else { "" })
}

fn differences(stress: &Stress) -> TextTable {
    let header =
        ["case", "figure", "base", "difference", "95 % interval", "standard error", "if unpaired"];
    let mut table = TextTable::new(header);
    for (case, figure, found) in tables::paired(stress) {
        if found.base == 0.0 && found.paired.value == 0.0 {
            continue;
        }
        let interval = found.paired.interval().map(|ends| ends.map(readable).join(" to "));
        let [se, unpaired] = [found.paired.se, found.unpaired_se]
            .map(|se| or_none(se.map(|se| number::trimmed(se, 2))));
        let [base, difference] = [found.base, found.paired.value].map(readable);
        table.row([case.into(), figure.into(), base, difference, or_none(interval), se, unpaired]);
    }
    table
}

fn beside_theory(stress: &Stress) -> TextTable {
    let columns = KEY_FIGURES.map(column);
    let mut table = TextTable::new(["case"].into_iter().chain(columns.map(|column| column.german)));
    for (case, effect) in stress.completed() {
        let cells = columns.map(|column| {
            let values = [
                effect.mean(|run| run.last(column.name)),
                effect.runs[0].digest.steady(column.name),
            ];
            let [found, exact] = values.map(|value| number::figure(value, column.unit));
            format!("{found} ({exact})")
        });
        table.row([case.name.clone()].into_iter().chain(cells));
    }
    table
}
