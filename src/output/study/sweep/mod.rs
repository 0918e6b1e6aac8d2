//! A sweep: its tables, its findings and its report.

mod charts;
mod figures;
mod findings;
mod sliders;
mod table;

use serde_json::{Value, json};

use super::sheet::Sheet;
use super::{KEY_FIGURES, Present, column, names};
use crate::machine::parallel;
use crate::output::chart::Chart;
use crate::output::report::Section;
use crate::output::text::TextTable;
use crate::output::words::{self, Text, say};
use crate::study::sweep::Sweep;
use crate::study::{StudyResult, giving_way};
use figures::Response;

pub(super) const FILES: &[&str] = &[
    "sweep",
    "paths",
    "charts/sweep-longest-wait.svg",
    "charts/sweep-waiting-time.svg",
    "charts/sweep-steady-from.svg",
    "charts/sweep-funding-gap.svg",
    "charts/sweep-longest-delay.svg",
    "charts/sweep-lowest-equity.svg",
    "charts/sweep-settles-from.svg",
    "charts/sweep-half-life.svg",
    "charts/sweep-overshoot.svg",
    "charts/sweep-approach.svg",
    "charts/sweep-paths.svg",
];

/// More points than this are listed in the table's file alone.
const MOST_LISTED: usize = 24;
const MOST_IN_SUMMARY: usize = 2500;

/// A column of a table for people: its title, and its cell at a point.
type Cells<'a> = (Text, Box<dyn Fn(usize) -> Text + 'a>);

fn cells<'a>(response: Response) -> Cells<'a> {
    (names::figure(response.name), Box::new(move |point| response.cell(point)))
}

impl Sweep {
    /// All points if they are few, and otherwise the two ends of the longest wait.
    fn listed(&self) -> Vec<usize> {
        match self.response("longest_wait").extremes() {
            Some(ends) if self.points.len() > MOST_LISTED => ends.map(|(point, _)| point).into(),
            _ => (0..self.points.len().min(MOST_LISTED)).collect(),
        }
    }

    fn text_table(&self, columns: &[Cells]) -> TextTable {
        let keys = self.grid.keys.iter().map(|varied| names::key(&varied.key).capitalised());
        let mut table = TextTable::new(keys.chain(columns.iter().map(|(title, _)| title.clone())));
        for point in self.listed() {
            let values = self.settings(point);
            match self.points[point] {
                Ok(_) => table.row(values.chain(columns.iter().map(|(_, cell)| cell(point)))),
                Err(_) => table.row(values.chain([say!("sweep-cell-invalid")])),
            }
        }
        table
    }

    /// Those of these figures that some point has.
    fn occurring<const N: usize>(
        &self,
        names: [&'static str; N],
    ) -> impl Iterator<Item = Response> {
        let responses = names.into_iter().map(|name| self.response(name));
        responses.filter(|response| response.values().any(|(_, value)| value != 0.0))
    }

    /// Whether a run's own time to the steady stage says anything beside the noise-free one.
    fn has_own_settling(&self) -> bool {
        self.valid().any(|point| {
            point.runs.iter().any(|run| run.steady_from != point.transition.settles_from)
        })
    }

    fn differs_in_kind(&self) -> bool {
        let first = self.courses().flatten().next();
        self.courses().flatten().any(|course| Some(course) != first)
    }

    fn transition_table(&self) -> TextTable {
        let own = self.has_own_settling().then(|| self.response("steady_from"));
        let figures = ["half_life", "period", "overshoot"].map(|name| self.response(name));
        let figures = [self.response("settles_from")].into_iter().chain(own).chain(figures);
        let mut columns: Vec<Cells> = figures.map(cells).collect();
        let courses: Vec<_> = self.courses().collect();
        let course = move |point: usize| words::or_none(courses[point].map(names::course));
        columns.push((say!("sweep-approach"), Box::new(course)));
        self.text_table(&columns)
    }

    /// The key figures of the last quarter, each with its exact steady value in brackets.
    fn last_quarter(&self) -> TextTable {
        let beside = |name: &'static str| -> Cells {
            let found = self.response(name);
            let exact = Response { means: self.means(|run, _| run.steady(name)), ..found };
            let cell = move |point| found.cell(point) + " (" + exact.cell(point) + ")";
            (words::title(column(name)), Box::new(cell))
        };
        self.text_table(&KEY_FIGURES.map(beside))
    }

    fn invalid_points(&self) -> Option<Section> {
        let mut table = TextTable::new([say!("sweep-point"), say!("sweep-reason")]);
        for (point, reason) in self.invalid().take(MOST_LISTED) {
            table.row([self.label(point), reason.into()]);
        }
        let title = say!("sweep-section-invalid", all = self.invalid().count() <= MOST_LISTED);
        (!table.rows.is_empty()).then(|| Section::new(title).table(table))
    }
}

impl Present for Sweep {
    fn sheets(&self, study: &StudyResult) -> Vec<Sheet> {
        let (points, paths) = parallel::join(|| self.sheet(study), || self.paths(study));
        [points].into_iter().chain((!self.columns.is_empty()).then_some(paths)).collect()
    }

    fn summary(&self, study: &StudyResult) -> Value {
        let keys = || self.grid.keys.iter();
        let rescaled = giving_way(&study.scenario, keys().map(|varied| &*varied.key));
        let few = self.points.len() <= MOST_IN_SUMMARY;
        json!({
            "vary": keys().map(|varied| json!({ "key": varied.key, "values": varied.values })).collect::<Value>(),
            "points": self.points.len(),
            "invalid_points": self.invalid().count(),
            "worst_point": self.response("longest_wait").extremes().map(|[_, (point, _)]| point + 1),
            "rows": few.then(|| self.sheet(study).records()),
            "rescaled": rescaled.iter().map(|group| &*group.name).collect::<Value>(),
        })
    }

    fn findings(&self, study: &StudyResult) -> Vec<Text> {
        self.sentences(study)
    }

    fn overview(&self, _: &StudyResult) -> TextTable {
        let always =
            ["longest_wait", "waiting_time", "steady_wait"].map(|name| self.response(name));
        let further =
            self.occurring(["longest_delay", "funding_gap", "lowest_equity", "damping", "lag"]);
        self.text_table(&always.into_iter().chain(further).map(cells).collect::<Vec<_>>())
    }

    fn overviews(&self, study: &StudyResult) -> Vec<TextTable> {
        vec![self.overview(study), self.transition_table()]
    }

    fn caption(&self, _: &StudyResult) -> Text {
        let (listed, all) = (self.listed().len(), self.points.len());
        let which = match self.response("longest_wait").extremes() {
            _ if listed == all => None,
            Some(_) => Some(say!("sweep-caption-ends", all = all)),
            None => Some(say!("sweep-caption-first", listed = listed, all = all)),
        };
        let means = ["longest_wait", "waiting_time", "steady_from", "damping", "lag"];
        let is_partial = means.into_iter().any(|name| self.response(name).is_partial());
        let notes =
            [which, Some(say!("sweep-caption")), is_partial.then(|| say!("sweep-caption-partial"))];
        words::join(notes.into_iter().flatten(), " ")
    }

    fn main_chart(&self, _: &StudyResult) -> Chart {
        self.chart(&self.response("longest_wait"))
    }

    /// What would tell the report's reader nothing new is only a file.
    fn charts(&self, _: &StudyResult) -> Vec<Chart> {
        let own = self.occurring(["steady_from"]).filter(|_| !self.has_own_settling());
        let map = self.approach_map().filter(|_| !self.differs_in_kind());
        own.map(|response| self.chart(&response)).chain(map).collect()
    }

    fn headlines(&self, _: &StudyResult) -> Vec<[Text; 3]> {
        self.key_figures()
    }

    fn sections(&self, study: &StudyResult) -> Vec<Section> {
        let chart = |response: Response| self.chart(&response);
        let paths = self.paths_chart(study).map(|chart| {
            self.with_sliders(Section::new(say!("sweep-section-paths")), study).chart(chart)
        });
        let further =
            self.occurring(["waiting_time", "longest_delay", "funding_gap", "lowest_equity"]);
        let response = [self.main_chart(study)].into_iter().chain(further.map(chart));
        let response = response.fold(Section::new(say!("sweep-section-response")), Section::chart);

        let own = self.occurring(["steady_from"]).filter(|_| self.has_own_settling());
        let half_life = self.occurring(["half_life"]).map(Response::positive);
        let way = self.occurring(["settles_from"]).chain(own).chain(half_life);
        let way = way.chain(self.occurring(["overshoot"])).map(chart);
        let way: Vec<Chart> =
            self.approach_map().filter(|_| self.differs_in_kind()).into_iter().chain(way).collect();
        let way = (!way.is_empty()).then(|| {
            let section = Section::new(say!("sweep-section-way")).text(say!("sweep-way-text"));
            way.into_iter().fold(section, Section::chart)
        });

        let title = say!("sweep-section-points", all = self.points.len() <= MOST_LISTED);
        let points = self.overviews(study).into_iter().fold(Section::new(title), Section::table);
        let points = points.note(self.caption(study)).text(say!("sweep-last-quarter"));
        let points = points.table(self.last_quarter());
        [paths, Some(response), way, Some(points), self.invalid_points()]
            .into_iter()
            .flatten()
            .collect()
    }
}
