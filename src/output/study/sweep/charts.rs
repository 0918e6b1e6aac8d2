//! A sweep's charts: a line for one key, a map for two, and a panel for each of more.

use super::figures::{self, Response};
use crate::analysis::Course;
use crate::output::chart::{Axis, Chart, Color, HeatMap, Panel, Series};
use crate::output::study::{names, over_time};
use crate::output::words::{self, Text, say};
use crate::sorting::Sorting;
use crate::study::grid::spread;
use crate::study::sweep::Sweep;
use crate::study::{StudyResult, Varied};

/// A report holds each chart twice, so these keep it small: the cells along a map's side, and the
/// points in all panels of a chart together.
const MOST_CELLS: usize = 40;
const MOST_DOTS: usize = 1200;
const MOST_PATHS: usize = 7;

impl Sweep {
    pub(super) fn chart(&self, response: &Response) -> Chart {
        let name = format!("sweep-{}", response.name.replace('_', "-"));
        let (title, y) = (names::meaning(response.name), value_axis(response));
        let (varying, is_full) = (self.grid.varying(), self.grid.is_full());
        let shown = self.grid.thinned(MOST_DOTS / varying.len().max(1));
        let (chart, is_thinned) = match varying[..] {
            [] | [_] if is_full => {
                let key = varying.first().copied().unwrap_or(0);
                let panel =
                    Panel::new(self.x_axis(key), y).with_all(self.lines(key, &shown, response));
                (Chart::new(&name, title, [panel]), shown.len() < self.points.len())
            }
            [rows, columns] if is_full => {
                let map =
                    self.map([rows, columns], y, say!("sweep-no-value"), |at| response.value(at));
                let is_thinned = map.cells.len() < self.points.len();
                (Chart::heat_map(&name, title, map), is_thinned)
            }
            _ => {
                let panel = |key| {
                    let dots =
                        shown.iter().map(|&point| (self.x(point, key), response.value(point)));
                    let series =
                        if is_full { self.ranges(key, response) } else { Series::points("", dots) };
                    Panel::new(self.x_axis(key), y.clone()).with(series)
                };
                let keys = if varying.is_empty() { vec![0] } else { varying };
                let is_thinned = !is_full && shown.len() < self.points.len();
                (Chart::new(&name, title, keys.into_iter().map(panel)), is_thinned)
            }
        };
        let notes = [
            is_thinned.then(|| say!("sweep-chart-thinned")),
            response.is_partial().then(|| say!("sweep-chart-partial")),
        ];
        chart.subtitle(words::join(notes.into_iter().flatten(), " "))
    }

    /// Where the approach is monotone, overshoots or never settles, if two keys span a grid.
    pub(super) fn approach_map(&self) -> Option<Chart> {
        let keys = self.grid.varying().try_into().ok().filter(|_| self.grid.is_full())?;
        let courses: Vec<_> = self.courses().collect();
        let kinds = Course::ALL.into_iter().filter(|&kind| courses.contains(&Some(kind)));
        let kinds: Vec<Course> = kinds.collect();
        let class =
            |point: usize| Some(kinds.iter().position(|&k| courses[point] == Some(k))? as f64);
        let map = self.map(keys, Axis::default(), say!("sweep-no-state"), class);
        let note = (map.cells.len() < self.points.len()).then(|| say!("sweep-chart-thinned"));
        let legend = |kind: &Course| {
            let color = match kind {
                Course::Monotone => Color::BLUE,
                Course::Overshoots => Color::SKY,
                Course::Unsettled => Color::ORANGE,
                Course::NeverSettles => Color::RED,
            };
            (names::course(*kind), color)
        };
        let classes = kinds.iter().map(legend).collect();
        let chart = Chart::class_map("sweep-approach", say!("sweep-map-title"), map, classes);
        (!kinds.is_empty()).then(|| chart.subtitle(note.unwrap_or_default()))
    }

    /// The wait over time: at all points if they are few, and otherwise at the first and the extremes.
    pub(super) fn paths_chart(&self, study: &StudyResult) -> Option<Chart> {
        let mut points: Vec<usize> =
            (0..self.points.len()).filter(|&p| self.points[p].is_ok()).collect();
        let is_all = points.len() <= MOST_PATHS;
        if !is_all {
            let ends = ["longest_wait", "settles_from"].map(|name| self.response(name).range());
            let ends = ends.into_iter().flatten().flatten().map(|(point, _)| point);
            points = [points[0], points[points.len() - 1]].into_iter().chain(ends).collect();
            points.order();
            points.dedup();
        }
        let line = |(index, &point): (usize, &usize)| {
            let name = words::join(self.settings(point), "; ");
            Series::line(name, over_time(self.path(point, "waiting_time"))).nth(index)
        };
        let axes =
            Panel::new(Axis::time(study.scenario.calendar), Axis::new(say!("unit-quarters")));
        let panel = axes.with_all(points.iter().enumerate().map(line));
        let keys = words::join(self.grid.keys.iter().map(|varied| names::key(&varied.key)), "; ");
        let chart = Chart::new("sweep-paths", say!("sweep-paths-title"), [panel]);
        (!self.columns.is_empty())
            .then(|| chart.subtitle(say!("sweep-paths-by", keys = keys, all = is_all)))
    }

    fn map(
        &self,
        keys: [usize; 2],
        value: Axis,
        missing: Text,
        of: impl Fn(usize) -> Option<f64>,
    ) -> HeatMap {
        let [rows, columns] = keys.map(|key| &self.grid.keys[key]);
        let width = columns.values.len();
        let mut cells = vec![None; self.points.len()];
        for point in 0..self.points.len() {
            let [y, x] = keys.map(|key| self.grid.place(point, key));
            cells[y * width + x] = of(point);
        }
        let kept = |varied: &Varied| spread(varied.values.len(), MOST_CELLS);
        let labels = |varied: &Varied| {
            let label = |place| match &varied.numbers {
                Some(numbers) => figures::number(numbers, place),
                None => figures::setting(varied, place),
            };
            kept(varied).map(label).collect()
        };
        let places = kept(rows).flat_map(|y| kept(columns).map(move |x| y * width + x));
        HeatMap {
            x_title: axis_title(columns),
            x_labels: labels(columns),
            y_title: axis_title(rows),
            y_labels: labels(rows),
            value,
            cells: places.map(|place| cells[place]).collect(),
            missing,
        }
    }

    /// The figure along the one key that varies, with its intervals where there are several runs.
    fn lines(&self, key: usize, shown: &[usize], response: &Response) -> Vec<Series> {
        let mut points = shown.to_vec();
        points.order_by(|&a, &b| self.x(a, key).total_cmp(&self.x(b, key)));
        let bars = points.iter().filter_map(|&point| {
            let estimate = response.means[point]?.estimate;
            let [low, high] = estimate.interval().filter(|[low, high]| low < high)?;
            Some([self.x(point, key), estimate.value, low, high])
        });
        // Words have nothing between them, so their points are not joined.
        let series = |name: Text, response: &Response| {
            let values = points.iter().map(|&point| (self.x(point, key), response.value(point)));
            match self.grid.keys[key].numbers {
                Some(_) => Series::line(name, values),
                None => Series::points(name, values),
            }
        };
        let is_a_wait = ["longest_wait", "waiting_time"].contains(&response.name);
        let steady = is_a_wait.then(|| series(say!("sweep-exact"), &self.response("steady_wait")));
        let own = [
            Series::error_bars(say!("sweep-interval"), bars).color(Color::SKY),
            series(if is_a_wait { say!("sweep-simulated") } else { Text::default() }, response)
                .marked(),
        ];
        own.into_iter().chain(steady.map(Series::reference)).collect()
    }

    /// At each value of one key, the figure's mean and range over all the other keys.
    fn ranges(&self, key: usize, response: &Response) -> Series {
        let mut by_place = vec![(f64::NAN, Vec::new()); self.grid.keys[key].values.len()];
        for (point, value) in response.values() {
            let (x, values) = &mut by_place[self.grid.place(point, key)];
            *x = self.x(point, key);
            values.push(value);
        }
        let bar = |place: usize| {
            let (x, values) = &by_place[place];
            let [low, high] =
                [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
            [*x, values.iter().sum::<f64>() / values.len() as f64, low, high]
        };
        Series::error_bars(say!("sweep-over-others"), spread(by_place.len(), MOST_CELLS).map(bar))
    }

    /// A key's number at a point or, if its values are words, the place in its list.
    fn x(&self, point: usize, key: usize) -> f64 {
        let place = self.grid.place(point, key);
        self.grid.keys[key].numbers.as_ref().map_or(place as f64 + 1.0, |numbers| numbers[place])
    }

    fn x_axis(&self, key: usize) -> Axis {
        let varied = &self.grid.keys[key];
        if varied.numbers.is_some() {
            return Axis::new(axis_title(varied));
        }
        let places = (1..).zip(&varied.values).map(|(k, value): (u32, _)| format!("{k} = {value}"));
        Axis::new(names::key(&varied.key) + ": " + words::join(places, ", ")).whole()
    }
}

/// Half-lives grow without bound towards an unstable state.
fn value_axis(response: &Response) -> Axis {
    let axis = names::axis(response.name, response.unit);
    let is_wide = response.extremes().is_some_and(|[(_, low), (_, high)]| high > 20.0 * low);
    if response.name == "half_life" && is_wide { axis.log() } else { axis }
}

fn axis_title(varied: &Varied) -> Text {
    let name = names::key(&varied.key);
    if varied.unit.is_empty() { name } else { name + " (" + words::unit(&varied.unit) + ")" }
}
