//! A sweep's charts: a line for one key, a heat map for two, and a panel for each of more.

use super::Figure;
use crate::output::chart::{Axis, Chart, Color, HeatMap, Panel, Series};
use crate::output::number;
use crate::record::Unit::{Money, Quarters};
use crate::study::sweep::Sweep;
use crate::study::{Digest, Varied};

impl Sweep {
    pub(super) fn chart(&self, figure: &Figure) -> Chart {
        let name = format!("sweep-{}", figure.name.replace('_', "-"));
        let y = Axis::new(format!(
            "{} ({})",
            figure.name,
            if figure.unit == Money { "money" } else { "quarters" }
        ));
        let varying: Vec<usize> =
            (0..self.grid.keys.len()).filter(|&key| self.grid.keys[key].values.len() > 1).collect();
        match varying[..] {
            [] | [_] => {
                let key = varying.first().copied().unwrap_or(0);
                let lines = self.lines(key, figure).into_iter().map(|line| line.marked());
                let steady = (figure.unit == Quarters && figure.name != "steady_from").then(|| {
                    let steady = self.values(Digest::steady_wait);
                    self.series(key, "exact steady state", self.xs(key).into_iter().zip(steady))
                        .reference()
                });
                let panel = Panel::new(self.x_axis(key), y).with_all(lines).with_all(steady);
                Chart::new(&name, figure.about, [panel])
            }
            [rows, columns] => {
                let [rows, columns] = [rows, columns].map(|key| &self.grid.keys[key]);
                let map = HeatMap {
                    x_title: axis_title(columns),
                    x_labels: labels(columns),
                    y_title: axis_title(rows),
                    y_labels: labels(rows),
                    value: y,
                    cells: self.values(figure.of),
                    missing: "invalid point, or no such value".into(),
                };
                Chart::heat_map(&name, figure.about, map)
            }
            _ => {
                let panel =
                    |key| Panel::new(self.x_axis(key), y.clone()).with(self.ranges(key, figure));
                Chart::new(&name, figure.about, varying.into_iter().map(panel))
            }
        }
    }

    /// The figure along the one key that varies, with its intervals where there are several runs.
    fn lines(&self, key: usize, figure: &Figure) -> Vec<Series> {
        let mut points: Vec<_> = self.xs(key).into_iter().zip(self.means(figure.of)).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let bars = points.iter().filter_map(|&(x, mean)| {
            let [low, high] = mean?.interval()?;
            Some([x, mean?.value, low, high])
        });
        let line = self.series(
            key,
            "simulated",
            points.iter().map(|&(x, mean)| (x, mean.map(|m| m.value))),
        );
        vec![Series::error_bars("95 % interval", bars).color(Color::SKY), line]
    }

    /// Words have nothing between them, so their points are not joined.
    fn series(
        &self,
        key: usize,
        name: &str,
        points: impl Iterator<Item = (f64, Option<f64>)>,
    ) -> Series {
        match self.grid.keys[key].numbers {
            Some(_) => Series::line(name, points),
            None => Series::points(name, points),
        }
    }

    /// At each value of one key, the figure's mean and range over all the other keys.
    fn ranges(&self, key: usize, figure: &Figure) -> Series {
        let (xs, values) = (self.xs(key), self.values(figure.of));
        let mut by_place = vec![Vec::new(); xs.len()];
        for (point, value) in values.into_iter().enumerate() {
            by_place[self.grid.place(point, key)].extend(value);
        }
        let bar = |(x, values): (f64, Vec<f64>)| {
            let [low, high] =
                [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
            [x, values.iter().sum::<f64>() / values.len() as f64, low, high]
        };
        Series::error_bars(
            "mean and range over the other keys",
            xs.into_iter().zip(by_place).map(bar),
        )
    }

    /// A key's numbers or, if its values are words, their places in its list.
    fn xs(&self, key: usize) -> Vec<f64> {
        let varied = &self.grid.keys[key];
        varied
            .numbers
            .clone()
            .unwrap_or_else(|| (1..=varied.values.len()).map(|k| k as f64).collect())
    }

    fn x_axis(&self, key: usize) -> Axis {
        let varied = &self.grid.keys[key];
        if varied.numbers.is_some() {
            return Axis::new(axis_title(varied));
        }
        let places: Vec<_> =
            (1..).zip(&varied.values).map(|(k, value)| format!("{k} = {value}")).collect();
        Axis::new(format!("{}: {}", varied.key, places.join(", "))).whole()
    }
}

fn axis_title(varied: &Varied) -> String {
    if varied.unit.is_empty() {
        varied.key.clone()
    } else {
        format!("{} ({})", varied.key, varied.unit)
    }
}

fn labels(varied: &Varied) -> Vec<String> {
    let short = |numbers: &Vec<f64>| numbers.iter().map(|&n| number::trimmed(n, 4)).collect();
    varied.numbers.as_ref().map_or_else(|| varied.values.clone(), short)
}
