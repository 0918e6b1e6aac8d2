//! The error over a ladder of population sizes: its tables, its chart and its report.

use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{KEY_FIGURES, Present, column, or_none};
use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::output::number::{self, fixed, percent, readable};
use crate::output::report::Section;
use crate::output::text::TextTable;
use crate::record::Unit::{Contracts, Ratio};
use crate::study::StudyResult;
use crate::study::converge::{Convergence, Regime, Rung};
use crate::study::statistics::Estimate;

pub(super) const FILES: &[&str] = &["converge", "errors", "charts/converge.svg"];

const SIZE: &str = "New contracts in the first quarter";

fn ladder(found: &Convergence) -> Sheet {
    let values = |value: fn(&Rung) -> Option<f64>| found.rungs.iter().map(value);
    Sheet::new("converge")
        .numbers("contracts_per_quarter", Contracts, SIZE, values(|rung| Some(rung.size)))
        .numbers(
            "contracts",
            Contracts,
            "Mean live contracts while the error is measured",
            values(|r| Some(r.contracts)),
        )
        .integers(
            "runs",
            "The runs at this size",
            found.rungs.iter().map(|r| Some(r.errors.len() as u32)),
        )
        .numbers("error", Ratio, "Root mean square of the gap", values(|rung| Some(rung.error)))
        .numbers("error_se", Ratio, "Its standard error", values(Rung::se))
        .numbers(
            "fitted_error",
            Ratio,
            "The error on the fitted line",
            found.rungs.iter().map(|r| found.fitted(r.size)),
        )
        .numbers(
            "wait_error",
            Ratio,
            "Root mean square of the wait's relative error",
            values(|r| r.wait_error),
        )
}

/// Each run's size, number and error.
fn runs(found: &Convergence) -> impl Iterator<Item = (f64, u32, f64)> {
    found.rungs.iter().flat_map(|rung| (1..).zip(&rung.errors).map(|(run, &e)| (rung.size, run, e)))
}

fn interval(found: &Convergence) -> Option<String> {
    Some(format!(
        "95 % interval: {}",
        found.slope?.interval()?.map(|end| fixed(end, 2)).join(" to ")
    ))
}

impl Present for Convergence {
    fn sheets(&self, _: &StudyResult) -> Vec<Sheet> {
        let errors = Sheet::new("errors")
            .numbers("contracts_per_quarter", Contracts, SIZE, runs(self).map(|run| Some(run.0)))
            .integers("run", "", runs(self).map(|run| Some(run.1)))
            .numbers(
                "error",
                Ratio,
                "Root mean square of this run's gap",
                runs(self).map(|run| Some(run.2)),
            );
        vec![ladder(self), errors]
    }

    fn summary(&self, _: &StudyResult) -> Value {
        json!({
            "simulated_quarters": self.ladder.horizon,
            "regime": self.regime,
            "slope": self.slope.map(|slope| slope.value),
            "slope_interval": self.slope.and_then(|slope| slope.interval()),
            "accuracy": self.ladder.accuracy,
            "needed": self.needed(),
            "sizes": ladder(self).records(),
        })
    }

    fn findings(&self, _: &StudyResult) -> Vec<String> {
        let interval = interval(self).map_or(String::new(), |interval| format!(" ({interval})"));
        let slope =
            format!("a slope of {}{interval}", or_none(self.slope.map(|s| fixed(s.value, 2))));
        let verdict = match self.regime {
            Regime::Exact => "At every size the agents keep to the exact steady state: there is no error to fall.".into(),
            Regime::Chance => format!("The error falls with the population at {slope}, as the −1/2 of chance would have it."),
            _ if self.slope.is_none() => "Too few sizes have an error for a slope to be fitted.".into(),
            Regime::Rounding => format!(
                "Chance does not rule here: the runs hardly differ. The error comes from rounding to \
                 whole contracts, and has {slope}."
            ),
            Regime::Mixed => format!(
                "The error has {slope}, not the −1/2 of chance alone. Rounding to whole contracts makes it \
                 steeper; a floor, such as the exact state's own quadrature, makes it flatter."
            ),
        };
        let accuracy = percent(self.ladder.accuracy);
        let needed = match self.needed() {
            Some(needed) => Some(format!(
                "An error of {accuracy} needs about {} new contracts a quarter, or {} live contracts{}.",
                about(needed.contracts_per_quarter),
                about(needed.contracts),
                if needed.extrapolated { "; that extends the fitted line beyond the sizes tried" } else { "" },
            )),
            None => (self.regime != Regime::Exact).then(|| {
                format!("The error does not fall clearly enough to say what population {accuracy} needs.")
            }),
        };
        let horizon = self.ladder.horizon;
        let method = format!(
            "Each run starts in the steady state, without shocks, cycle, noise or path, so the transition \
             adds nothing. Its error is the root mean square of the gap over quarters {} to {horizon}.",
            horizon / 2 + 1
        );
        [verdict].into_iter().chain(needed).chain([method]).collect()
    }

    fn overview(&self, _: &StudyResult) -> TextTable {
        let header = [
            "new contracts a quarter",
            "live contracts",
            "error",
            "standard error",
            "error of the wait",
        ];
        let mut table = TextTable::new(header);
        for rung in &self.rungs {
            let errors =
                [Some(rung.error), rung.se(), rung.wait_error].map(|e| or_none(e.map(percent)));
            table.row([fixed(rung.size, 0), fixed(rung.contracts, 0)].into_iter().chain(errors));
        }
        table
    }

    fn main_chart(&self, _: &StudyResult) -> Chart {
        let rungs = || self.rungs.iter();
        let first = &self.rungs[0];
        let chance = rungs().map(|rung| (rung.size, first.error * (first.size / rung.size).sqrt()));
        let (x, y) =
            (Axis::new("new contracts a quarter").log(), Axis::new("error").log().percent());
        let panel = Panel::new(x, y)
            .with(
                Series::points("single runs", runs(self).map(|(size, _, e)| (size, e)))
                    .color(Color::SKY)
                    .opacity(0.5),
            )
            .with(Series::line("slope −1/2", chance).reference())
            .with(Series::line("fitted", rungs().map(|rung| (rung.size, self.fitted(rung.size)))))
            .with(Series::points("all runs", rungs().map(|rung| (rung.size, rung.error))))
            .with(
                Series::level("accuracy wanted", self.ladder.accuracy).color(Color::RED).dotted(),
            );
        Chart::new("converge", "The error against the exact steady state", [panel])
            .subtitle("Root mean square of the gap (Abstand vom Beharrungszustand)")
    }

    fn headlines(&self, _: &StudyResult) -> Vec<[String; 3]> {
        let needed = self.needed().map(|needed| about(needed.contracts));
        let largest = &self.rungs[self.rungs.len() - 1];
        vec![
            [
                "Slope".into(),
                or_none(self.slope.map(|s| fixed(s.value, 2))),
                interval(self).unwrap_or_default(),
            ],
            [
                "Error at the largest size".into(),
                percent(largest.error),
                format!("{} live contracts", about(largest.contracts)),
            ],
            [
                "Live contracts needed".into(),
                or_none(needed),
                format!("for an error of {}", percent(self.ladder.accuracy)),
            ],
        ]
    }

    fn sections(&self, study: &StudyResult) -> Vec<Section> {
        let largest = &self.rungs[self.rungs.len() - 1].runs;
        let mut beside = TextTable::new(["figure", "German", "mean", "standard error", "analytic"]);
        for column in KEY_FIGURES.map(column) {
            let mean = Estimate::mean(largest.iter().filter_map(|run| run.last(column.name)));
            let values =
                [mean.map(|m| m.value), mean.and_then(|m| m.se), largest[0].steady(column.name)];
            let cells = values.map(|value| number::figure(value, column.unit));
            beside.row([column.name.into(), column.german.into()].into_iter().chain(cells));
        }
        vec![
            Section::new("Error and population")
                .chart(self.main_chart(study))
                .table(self.overview(study)),
            Section::new("Simulated beside analytic")
                .text("The last quarter at the largest size, and the exact steady state:")
                .table(beside),
        ]
    }
}

/// To two digits, which is all that a fitted line can tell.
fn about(count: f64) -> String {
    readable(format!("{count:.1e}").parse().unwrap_or(count))
}
