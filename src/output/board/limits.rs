//! The grid of limits by case, with the year of the first breach.

use super::view::{Board, Shown};
use crate::analysis::Bound;
use crate::output::report::Section;
use crate::output::text::{TextTable, Tone};
use crate::output::words::{self, Text, say};
use crate::record::{Column, Unit};
use crate::study::course::{Course, Onset};
use crate::study::ensemble::LimitRisk;

/// § 3(2) BausparkV asks for more where a limit is breached within this many quarters.
const FIVE_YEARS: u32 = 20;

/// A limit's name, and when a case first breaches it.
type Check<'a> = (Text, Box<dyn Fn(&Shown) -> Option<Onset> + 'a>);

pub(super) fn section(board: &Board) -> Section {
    let section = Section::new(say!("limits-title")).table(grid(board));
    let runs = (board.runs() > 1).then(|| say!("limits-note-runs"));
    let unset = board.scenario.limits.is_empty().then(|| say!("limits-note-unset"));
    section.note(words::join([Some(say!("limits-note")), runs, unset].into_iter().flatten(), " "))
}

/// A row for each case; or, of one scenario, a row for each limit.
pub(super) fn grid(board: &Board) -> TextTable {
    let (checks, cases) = (checks(board), board.all().collect::<Vec<_>>());
    let names = checks.iter().map(|(name, _)| name.clone());
    let by_case = board.stress.is_some();
    let (mut table, rows): (_, Vec<Text>) = match by_case {
        true => (
            TextTable::new([say!("board-case")].into_iter().chain(names)),
            cases.iter().map(|case| case.name.clone()).collect(),
        ),
        false => (TextTable::new([say!("limits-limit"), say!("limits-first")]), names.collect()),
    };
    for (row, name) in rows.into_iter().enumerate() {
        let onsets: Vec<_> = match by_case {
            true => checks.iter().map(|(_, first)| first(cases[row])).collect(),
            false => vec![checks[row].1(&board.base)],
        };
        let (cells, tones): (Vec<_>, Vec<_>) =
            onsets.into_iter().map(|onset| cell(board, onset)).unzip();
        table.row([name].into_iter().chain(cells));
        tones.into_iter().enumerate().for_each(|(column, tone)| table.mark(row, column + 1, tone));
    }
    table
}

/// The cell for a case's first breach of any limit.
pub(super) fn first(board: &Board, course: &Course) -> Text {
    let first = course.limits.iter().filter_map(onset).min_by_key(|onset| onset.quarter);
    words::or_none(first.map(|first| marked(board, board.year_label(first.quarter), first).0))
}

fn cell(board: &Board, onset: Option<Onset>) -> (Text, Tone) {
    match onset {
        Some(onset) => marked(board, say!("limits-in", year = board.year(onset.quarter)), onset),
        None => (say!("limits-held", set = !board.scenario.limits.is_empty()), Tone::Good),
    }
}

/// The year of a breach, with the number of its runs and the mark of the first five years.
fn marked(board: &Board, year: Text, onset: Onset) -> (Text, Tone) {
    let year = match board.runs() {
        1 => year,
        runs => year + format!(" ({}/{runs})", onset.runs(runs)),
    };
    if onset.quarter <= FIVE_YEARS { (year + " !", Tone::Bad) } else { (year, Tone::Warning) }
}

/// The scenario's limits or, where it has none, the events that any board would ask about.
fn checks<'a>(board: &'a Board) -> Vec<Check<'a>> {
    let base = board.base.course;
    let own = |(index, risk): (usize, &LimitRisk)| -> Check {
        (name(risk), Box::new(move |case| onset(&case.course.limits[index])))
    };
    if !base.limits.is_empty() {
        return base.limits.iter().enumerate().map(own).collect();
    }
    let mut checks: Vec<Check> = vec![match base.first_queue().and(board.stress) {
        Some(_) => {
            (say!("limits-extra-delay"), Box::new(|case| case.course.first_extra_delay(base, 1.0)))
        }
        None => (say!("limits-queue"), Box::new(|case| case.course.first_queue())),
    }];
    checks.push((say!("limits-gap"), Box::new(|case| case.course.first_gap())));
    if let Some(society) = board.scenario.society {
        checks.push((
            say!("limits-fund"),
            Box::new(move |case| case.course.first_used_up("fund", society.fund)),
        ));
        checks.push((
            say!("limits-equity"),
            Box::new(move |case| case.course.first_used_up("equity", society.equity)),
        ));
    }
    checks
}

fn onset(risk: &LimitRisk) -> Option<Onset> {
    Some(Onset { quarter: risk.first_quarter?, chance: risk.chance })
}

/// `Waiting time above 32 quarters`.
fn name(risk: &LimitRisk) -> Text {
    let Some(column) = Column::find(risk.column) else { return risk.column.into() };
    let limit = match column.unit {
        Unit::Ratio => words::trimmed(100.0 * risk.limit, 4) + " %",
        Unit::Quarters => words::quarters(risk.limit),
        _ => words::trimmed(risk.limit, 4),
    };
    say!(
        "limits-name",
        column = words::title(column),
        above = risk.bound == Bound::Max,
        limit = limit
    )
}

/// The earliest breach of any case; `None` without limits.
pub(super) fn finding(board: &Board) -> Option<Text> {
    board.scenario.limits.first()?;
    let breaches = board.all().flat_map(|case| {
        case.course.limits.iter().filter_map(move |risk| Some((case, risk, onset(risk)?)))
    });
    let Some((case, risk, first)) = breaches.min_by_key(|(.., first)| first.quarter) else {
        return Some(say!("limits-none-breached", cases = board.stress.is_some()));
    };
    let (name, year, runs) = (name(risk), board.year(first.quarter), board.runs());
    let hits = first.runs(runs);
    let runs = (runs > 1).then(|| say!("limits-runs", hits = hits, runs = runs));
    let count = board.all().filter(|case| case.course.first_breach().is_some()).count();
    let breached = case.course.limits.iter().filter_map(onset).count();
    Some(match board.stress {
        Some(_) => say!(
            "limits-breached-in",
            count = count,
            cases = board.all().count(),
            case = &case.name,
            limit = name,
            year = year,
            runs = runs
        ),
        None => {
            say!("limits-breached", limit = name, year = year, runs = runs, others = breached - 1)
        }
    })
}

/// The gist of [`finding`], if any limit is breached.
pub(super) fn clause(board: &Board) -> Option<Text> {
    let firsts: Vec<_> = board.all().filter_map(|case| case.course.first_breach()).collect();
    let year = board.year(*firsts.iter().min()?);
    Some(say!("limits-clause", count = firsts.len(), cases = board.all().count(), year = year))
}
