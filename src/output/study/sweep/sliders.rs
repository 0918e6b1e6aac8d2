//! The report's sliders: one for each key, and the path at that point beside the first.
//!
//! The paths are part of the page, at twelve bits a value. A large sweep keeps fewer columns, then
//! fewer quarters, and beyond [`MOST_POINTS`] an even choice of its points.

use serde_json::{Value, json};

use super::figures::{Response, setting};
use crate::output::report::Section;
use crate::output::study::{column, names};
use crate::output::text::one_line;
use crate::output::words::{self, Language, Text, say};
use crate::record::Unit;
use crate::scenario::quantity::rounded;
use crate::sorting::Sorting;
use crate::study::StudyResult;
use crate::study::sweep::Sweep;

const MOST_POINTS: usize = 2500;
/// The values of all paths together, which take two bytes each.
const MOST_VALUES: usize = 600_000;
/// In the order in which they are given room.
const COLUMNS: [&str; 6] = ["waiting_time", "equity", "deposits", "delay", "loans", "pool"];
const FIGURES: [&str; 5] = ["longest_wait", "settles_from", "half_life", "period", "overshoot"];
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/// The code of a null. Values take those below it.
const NULL: usize = 4095;

impl Sweep {
    /// Adds the sliders, which show only where scripts run.
    pub(super) fn with_sliders(&self, section: Section, study: &StudyResult) -> Section {
        let first = self.points.iter().position(Result::is_ok);
        let Some(first) = first.filter(|_| !self.columns.is_empty() && self.points.len() > 1)
        else {
            return section;
        };
        let mut points = self.grid.thinned(MOST_POINTS);
        if let Err(place) = points.binary_search(&first) {
            points.insert(place, first);
        }
        let quarters = points.iter().map(|&point| self.path(point, COLUMNS[0]).count());
        let per_column = quarters.sum::<usize>().max(1);
        let kept = COLUMNS.into_iter().filter(|name| self.columns.contains(name));
        let columns: Vec<_> = kept.take((MOST_VALUES / per_column).max(2)).collect();
        let stride = (per_column * columns.len()).div_ceil(MOST_VALUES);

        // For each key, the places of its values that occur, and that of each point among them.
        let places = |key| points.iter().map(move |&point| self.grid.place(point, key));
        let occurring = |key| {
            let mut all: Vec<usize> = places(key).collect();
            all.order();
            all.dedup();
            (key, all)
        };
        let keys: Vec<_> = self.grid.varying().into_iter().map(occurring).collect();
        let stops = |(key, all): &(usize, Vec<usize>)| -> Vec<usize> {
            places(*key).map(|place| all.partition_point(|&other| other < place)).collect()
        };
        let paths = |name: &&str| -> Value {
            points.iter().map(|&point| coded(self.path(point, name).step_by(stride))).collect()
        };
        let responses = FIGURES.map(|name| self.response(name));
        let values = |response: &Response| -> Value {
            points.iter().map(|&point| response.value(point).map(|v| rounded(v, 4))).collect()
        };
        let data = inert(&json!({
            "first": points.partition_point(|&point| point < first),
            "stride": stride,
            "start": study.scenario.calendar.date(1),
            "stops": keys.iter().map(stops).collect::<Value>(),
            "paths": columns.iter().map(paths).collect::<Value>(),
            "figures": responses.iter().map(values).collect::<Value>(),
            "valid": points.iter().map(|&point| u8::from(self.points[point].is_ok())).collect::<Value>(),
        }));

        let is_thinned = stride > 1 || points.len() < self.points.len();
        let note = say!(
            "sliders-thinned",
            points = points.len(),
            all = self.points.len(),
            stride = stride
        );
        section.html(|language: Language| {
            let word = |text: Text| one_line(&text.worded(language));
            let key = |(key, places): &(usize, Vec<usize>)| {
                let varied = &self.grid.keys[*key];
                let values: Value = places.iter().map(|&place| word(setting(varied, place))).collect();
                json!({ "name": word(names::key(&varied.key).capitalised()), "values": values })
            };
            let figure = |response: &Response| {
                json!({ "name": word(names::figure(response.name)), "percent": response.unit == Unit::Ratio })
            };
            let column = |name: &&str| {
                let column = column(name);
                let unit = if column.unit == Unit::Money { say!("unit-money") } else { say!("unit-quarters") };
                word(words::title(column) + " (" + unit + ")")
            };
            let labels = inert(&json!({
                "keys": keys.iter().map(key).collect::<Value>(),
                "figures": responses.iter().map(figure).collect::<Value>(),
                "columns": columns.iter().map(column).collect::<Value>(),
                "time": word(if study.scenario.calendar.is_dated() { say!("chart-year") } else { say!("chart-quarter") }),
                "show": word(say!("sliders-show")),
                "chosen": word(say!("sliders-chosen")),
                "first": word(say!("sliders-first")),
                "invalid": word(say!("sliders-invalid")),
                "help": word(say!("sliders-help", grid = self.grid.is_full())),
                "note": is_thinned.then(|| word(note.clone())),
            }));
            let (style, script) = (include_str!("sliders.css"), include_str!("sliders.js"));
            format!(
                "<style>{style}</style>\n<div id=\"sliders\" hidden></div>\n\
                 <script id=\"sliders-data\" type=\"application/json\">[{data},{labels}]</script>\n\
                 <script>{script}</script>"
            )
        })
    }
}

/// JSON that cannot end the element it stands in.
fn inert(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// A path's lowest value, its highest, and two digits for the place of each between them.
fn coded(path: impl Iterator<Item = Option<f64>> + Clone) -> Value {
    let ends = [f64::min, f64::max].map(|pick| path.clone().flatten().reduce(pick).unwrap_or(0.0));
    let [low, high] = ends.map(|end| rounded(end, 7));
    let code = |value: Option<f64>| match value {
        Some(value) if high > low => {
            (((value - low) / (high - low)).clamp(0.0, 1.0) * (NULL - 1) as f64).round() as usize
        }
        Some(_) => 0,
        None => NULL,
    };
    let digits = path.map(code).flat_map(|code| [DIGITS[code / 64], DIGITS[code % 64]]);
    json!([low, high, digits.map(char::from).collect::<String>()])
}
