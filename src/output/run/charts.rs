//! A run's charts. In each, the stages are shaded, the exact steady state is dashed, and the
//! expected path lies pale behind the simulated one.

use super::figures::{column, scaled};
use crate::analysis::Run;
use crate::engine::Snapshot;
use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::record::{COLUMNS, Column, Kind, Unit};
use crate::theory::vogt;

pub(super) const FILES: [&str; 7] = [
    "charts/waiting-time.svg",
    "charts/contracts.svg",
    "charts/money.svg",
    "charts/exits.svg",
    "charts/key-figures.svg",
    "charts/gap.svg",
    "charts/collective.svg",
];

/// The oldest contracts are left out of the picture by age for as long as they are under this share.
const NEGLIGIBLE: f64 = 1e-3;

/// A point for each quarter.
pub(super) fn over_time<Y>(run: &Run, value: impl Fn(u32) -> Y) -> impl Iterator<Item = (f64, Y)> {
    (1..=run.scenario.horizon).map(move |quarter| (quarter.into(), value(quarter)))
}

/// An empty panel over the run's quarters, with the stages shaded.
pub(super) fn staged(run: &Run, y: Axis) -> Panel {
    let stages = run.stages().into_iter().map(|span| (span.stage.name(), span.from, span.until));
    Panel::new(Axis::quarters(), y).stages(stages)
}

/// One column: expected, simulated and analytic, and the scenario's limits on it.
fn panel(run: &Run, column: &Column, y: Axis) -> Panel {
    let path =
        |name: &str, run: &Run| Series::line(name, over_time(run, |q| column.value(run.row(q))));
    let expected = run
        .comparison()
        .expected
        .as_ref()
        .map(|run| path("expected path", run).color(Color::SKY).backdrop());
    let steady = over_time(run, |q| scaled(run, run.targets.state(q).ok()?, q, column));
    let limits = run.scenario.limits.iter().filter(|limit| limit.column.name == column.name);
    let largest =
        run.rows.iter().filter_map(|row| column.value(row)).map(f64::abs).fold(0.0, f64::max);
    // A limit that the run never comes near would only flatten its line.
    let limits = limits
        .flat_map(|limit| [limit.min, limit.max])
        .flatten()
        .filter(|limit| limit.abs() <= 1.2 * largest);
    let y = if column.unit == Unit::Ratio { y.percent() } else { y };
    staged(run, y)
        .with_all(expected.map(Series::clipped))
        .with(path("simulated", run))
        .with(Series::line("exact steady state", steady).reference())
        .with_all(limits.map(|limit| Series::level("limit", limit).color(Color::RED).dotted()))
}

/// Panels side by side, given by column and title.
fn panels(run: &Run, unit: &str, columns: &[(&str, &str)]) -> Vec<Panel> {
    columns
        .iter()
        .map(|(name, title)| panel(run, column(name), Axis::new(unit).including(0.0)).title(*title))
        .collect()
}

pub(super) fn waiting_time(run: &Run) -> Chart {
    let continuous = vogt::path(&run.scenario).map(|path| {
        let wait = over_time(run, |quarter| path.waiting_time[quarter as usize - 1]);
        Series::line("Vogt's continuous W(t)", wait).color(Color::GREEN).width(1.3)
    });
    let subtitle = match continuous {
        Some(_) => {
            "Mean age at allocation. Vogt's curve differs by the quarterly step, which is not an error."
        }
        None => "Mean age at allocation, weighted by contract sum",
    };
    // The axis need not start at zero, but spans enough that chance does not look like a trend.
    let last = run.row(run.scenario.horizon).get("waiting_time").unwrap_or(f64::NAN);
    let axis = Axis::new("waiting time (quarters)").including(0.9 * last).including(1.1 * last);
    let panel = panel(run, column("waiting_time"), axis);
    Chart::new("waiting-time", "Waiting time (Wartezeit)", [panel.with_all(continuous)])
        .subtitle(subtitle)
}

pub(super) fn contracts(run: &Run) -> Chart {
    let columns =
        [("savers", "Savers"), ("borrowers", "Borrowers"), ("queue", "Eligible savers who wait")];
    Chart::new("contracts", "Savers and borrowers", panels(run, "contracts", &columns))
}

pub(super) fn money(run: &Run) -> Chart {
    let columns =
        [("deposits", "Deposits"), ("loans", "Loans"), ("pool", "Pool left after allocation")];
    let mut panels = panels(run, "money", &columns[..2]);
    // A pool that binds holds less than one contract, which is not worth magnifying.
    let visible = run.rows.iter().map(|row| 0.02 * row.now.deposits).fold(0.0, f64::max);
    panels.push(
        panel(run, column(columns[2].0), Axis::new("money").including(0.0).including(visible))
            .title(columns[2].1),
    );
    Chart::new("money", "Deposits and loans", panels)
}

pub(super) fn exits(run: &Run) -> Chart {
    let columns = [
        ("completed", "Loan repaid"),
        ("waived", "Loan waived (Verzichter)"),
        ("cancelled", "Cancelled (Kündiger)"),
    ];
    Chart::new("exits", "Exits by kind", panels(run, "contracts a quarter", &columns))
}

pub(super) fn key_figures(run: &Run) -> Chart {
    let figures = COLUMNS.iter().filter(|c| c.kind == Kind::KeyFigure && c.name != "waiting_time");
    let panels = figures.map(|column| {
        panel(run, column, Axis::new(column.name).including(0.0)).title(column.german)
    });
    Chart::new("key-figures", "Key figures", panels)
}

/// The contracts by age and state, at each census.
pub(super) fn collective(run: &Run) -> Chart {
    let census = &run.history.census;
    let at_age = |snapshot: &Snapshot, age: usize| {
        states(snapshot).iter().filter_map(|s| s.2.get(age)).sum::<f64>()
    };
    let all =
        || census.iter().flat_map(|s| (0..s.saving.len()).map(move |age| (age, at_age(s, age))));
    let tallest = all().map(|(_, count)| count).fold(0.0, f64::max);
    let ages = all()
        .filter(|(_, count)| *count > NEGLIGIBLE * tallest)
        .map(|(age, _)| age + 1)
        .max()
        .unwrap_or(1);

    // Each age is a bar from its own number to the next.
    let edges: Vec<f64> = (0..ages).flat_map(|age| [age as f64, age as f64 + 1.0]).collect();
    let bars = |counts: &[f64]| {
        (0..ages).flat_map(|age| [counts.get(age).copied().unwrap_or(0.0); 2]).collect()
    };
    let panel = |snapshot: &Snapshot| {
        let states = states(snapshot).into_iter();
        let present =
            states.filter(|(name, _, counts)| *name == "saving" || counts.iter().any(|&n| n > 0.0));
        Panel::new(
            Axis::new("age (quarters)").whole(),
            Axis::new("contracts").including(0.0).including(tallest),
        )
        .title(format!("Quarter {} ({})", snapshot.quarter, run.stage(snapshot.quarter).name()))
        .with_all(Series::stacked(
            &edges,
            present.map(|(name, color, counts)| (name, color, bars(counts))),
        ))
    };
    Chart::new("collective", "The collective by age and state", census.iter().map(panel))
}

fn states(snapshot: &Snapshot) -> [(&'static str, Color, &[f64]); 4] {
    [
        ("saving", Color::BLUE, &snapshot.saving),
        ("eligible and waiting", Color::ORANGE, &snapshot.queue),
        ("deferring (Fortsetzer)", Color::PURPLE, &snapshot.deferring),
        ("repaying a loan", Color::GREEN, &snapshot.borrowing),
    ]
}
