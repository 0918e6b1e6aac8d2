//! `sweep`.

use bauspar::Scenario;

use super::{highest, path};
use crate::common::{Folder, column};

const SWEEP: [&str; 4] = ["sweep", "halved-new-business", "--engine=cohorts", "--out=out"];

#[test]
fn each_point_is_the_run_of_its_values_and_an_invalid_one_has_its_reason() {
    let folder = Folder::new();
    let vary = [
        "--vary=shocks.1.from=9,999",
        "--vary=new_business.growth=0..4%/year:3",
        "--vary=allocation.order=age,valuation",
    ];
    let summary = folder.json(&[&SWEEP[..], &vary].concat());
    assert_eq!([&summary["points"], &summary["invalid_points"]], [12, 6]);
    assert!(summary["rows"][6]["error"].as_str().unwrap().contains("outside the horizon"));
    assert_eq!(summary["rows"][3]["allocation.order"], "valuation");

    let table = folder.parquet("out/sweep.parquet");
    assert_eq!(column(&table, "new_business.growth")[..6], [0.0, 0.0, 2.0, 2.0, 4.0, 4.0]);
    let run = path(
        &Scenario::load("halved-new-business", &[("new_business.growth", "2%/year")]).unwrap(),
    );
    assert_eq!(column(&table, "longest_wait")[3], highest(&column(&run, "waiting_time")));
    assert_eq!(column(&table, "deposits")[3], column(&run, "deposits")[239]);
    assert!(column(&table, "deposits")[6].is_nan());
}

#[test]
fn the_command_in_the_report_repeats_the_tables() {
    let folder = Folder::new();
    let vary = "shocks.1.new_business_factor=1..-1:5";
    folder.ok(&[&SWEEP[..], &["--vary", vary]].concat());
    let command = format!("bauspar sweep scenario.toml --engine cohorts --vary {vary}");
    assert!(folder.read("out/report.html").contains(&command));
    folder.ok(&["sweep", "out/scenario.toml", "--engine=cohorts", "--vary", vary, "--out=again"]);
    assert_eq!(folder.read("out/sweep.csv"), folder.read("again/sweep.csv"));
}

#[test]
fn a_mistake_in_the_grid_is_refused_before_anything_is_written() {
    let folder = Folder::new();
    let mistakes: [(&[&str], &str); 7] = [
        (&["--vary=new_business.grwth=0..4%/year:3"], "growth"),
        (&["--vary=seed=1..9"], "no steps"),
        (&["--vary=seed=1..9:0"], "from 2 to"),
        (&["--vary=seed=1,,3"], "missing"),
        (&["--vary=seed"], "KEY=FROM..TO:STEPS"),
        (&["--vary=seed=1,2", "--vary=seed=3"], "twice"),
        (
            &["--vary=seed=1..9000:9000", "--vary=allocation.reserve=0..0.5:9000"],
            "at most 250000 points",
        ),
    ];
    for (vary, cause) in mistakes {
        let message = folder.refused(&[&SWEEP[..], vary].concat());
        assert!(message.contains(cause) && message.contains("--vary"), "{message}");
    }
    assert!(!folder.path("out").exists());
}
