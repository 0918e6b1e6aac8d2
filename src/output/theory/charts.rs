//! Charts of Vogt's balance equation: its root, and the way there.

use crate::output::chart::{Axis, Chart, Color, Panel, Series};
use crate::output::number;
use crate::scenario::Allocation;
use crate::theory::vogt::Path;
use crate::theory::{Balance, Sides};

/// `G(w)` and `S(w)` beside `F(w)` with its root. `method` completes "By …", and `minimum` is the
/// tariff's shortest wait where that lies beyond the root.
pub(crate) fn balance(
    balance: &Balance,
    allocation: &Allocation,
    method: &str,
    minimum: Option<f64>,
) -> Chart {
    let line = |name: &str, value: &dyn Fn(&Sides) -> f64| {
        Series::line(name, balance.points.iter().map(|sides| (sides.wait, value(sides))))
    };
    let root = balance.root;
    let root_at = |y: f64| {
        let name = format!("root: {} quarters", number::fixed(root.wait, 2));
        Series::points(name, [(root.wait, y)]).color(Color::INK)
    };
    // Near a wait at which the loan would never end, the loans outgrow any scale.
    let highest = 8.0 * root.loans.max(root.deposits);
    let panel = |title: &str| {
        let amounts = Axis::new("quarters of new business").including(0.0).at_most(highest);
        Panel::new(Axis::new("wait w (quarters)"), amounts)
            .title(title)
            .with_all(minimum.map(|wait| Series::mark("tariff's minimum", wait)))
    };
    let stocks = panel("Deposits and loans")
        .with(line("deposits G(w)", &|sides| sides.deposits).color(Color::BLUE))
        .with(line("loans S(w)", &|sides| sides.loans).color(Color::RED));
    let provided = match (allocation.outside_funds > 0.0, allocation.reserve > 0.0) {
        (false, false) => "no outside funds",
        (true, false) => "outside funds K(w)",
        (_, true) => "outside funds less reserve K(w)",
    };
    let difference = panel("Loans less deposits")
        .with(line(provided, &|sides| sides.provided(allocation)).reference())
        .with(line("F(w) = S(w) − G(w)", &Sides::needed).color(Color::GREEN))
        .with(root_at(root.needed()));
    Chart::new("balance", "The wait at which the books balance", [stocks, difference]).subtitle(
        format!(
            "By {method}. F(w) is what others would have to lend if every saver waited w quarters."
        ),
    )
}

/// `W(t)` from the society's opening, and the steady `wait` that it tends to.
pub(crate) fn continuous_wait(path: &Path, wait: f64) -> Chart {
    let points = std::iter::once(&0.0).chain(&path.at_quarter_ends).enumerate();
    let panel = Panel::new(Axis::quarters(), Axis::new("waiting time (quarters)"))
        .with(Series::line("W(t)", points.map(|(t, &wait)| (t as f64, wait))).color(Color::BLUE))
        .with(Series::level(format!("steady wait: {}", number::fixed(wait, 2)), wait));
    Chart::new("continuous-wait", "The wait in Vogt's continuous model", [panel]).subtitle(format!(
        "His equation (24), solved numerically from an empty start to within {} quarters.",
        number::significant(path.accuracy, 1)
    ))
}
