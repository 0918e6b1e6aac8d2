//! `run --runs N`.

use bauspar::{Engine, Study};

use super::{SMALL, highest, small};
use crate::common::{Folder, assert_close, column};

#[test]
fn a_run_is_the_same_whatever_the_number_of_runs_or_threads() {
    let folder = Folder::new();
    for options in [
        ["--runs=1", "--threads=2", "--out=one"],
        ["--runs=3", "--threads=1", "--out=few"],
        ["--runs=5", "--threads=3", "--out=many"],
    ] {
        folder.ok(&[&["run"], &SMALL[..], &options].concat());
    }
    let [few, many] = ["few/runs.parquet", "many/runs.parquet"].map(|file| folder.parquet(file));
    assert!(few.equals_missing(&many.head(Some(3 * 80))));
    let first = few.head(Some(80)).drop("run").unwrap();
    assert!(first.equals_missing(&folder.parquet("one/quarters.parquet")));
    assert_eq!(folder.read("one/cohorts.csv"), folder.read("many/cohorts.csv"));
    assert_ne!(column(&many, "deposits")[79], column(&many, "deposits")[159]);
}

#[test]
fn bands_and_chances_follow_from_the_runs() {
    let scenario = small(&[("limits.waiting_time.max", "25.8")]);
    let result = Study::ensemble(&scenario, Engine::Agents, 21).unwrap().run().unwrap();
    let [runs, bands] = ["runs", "bands"].map(|name| result.table(name).unwrap());

    let mut last: Vec<f64> = column(&runs, "loans").chunks(80).map(|run| run[79]).collect();
    last.sort_by(f64::total_cmp);
    let mean = last.iter().sum::<f64>() / 21.0;
    let variance = last.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / 20.0;
    let names = bands.column("column").unwrap().str().unwrap();
    let row = names.iter().position(|name| name == Some("loans")).unwrap() + 79;
    let expected = [
        ("mean", mean),
        ("se", (variance / 21.0).sqrt()),
        ("q05", last[1]),
        ("q50", last[10]),
        ("max", last[20]),
    ];
    for (name, value) in expected {
        assert_close(column(&bands, name)[row], value, 1e-12);
    }

    let breaching =
        column(&runs, "waiting_time").chunks(80).filter(|run| highest(run) > 25.8).count();
    assert!(0 < breaching && breaching < 21, "{breaching}");
    assert_eq!(result.summary()["ensemble"]["limits"][0]["chance"], breaching as f64 / 21.0);
}

#[test]
fn cohorts_are_run_once_unless_new_business_has_noise() {
    let study = Study::ensemble(&small(&[]), Engine::Cohorts, 4).unwrap();
    let result = study.run().unwrap();
    assert_eq!((study.tasks(), result.table("runs").unwrap().height()), (1, 4 * 80));
    assert!(result.findings().concat().contains("one run stands for all"));

    let noisy = small(&[("new_business.noise", "{ sd = 10%, persistence = 0.5 }")]);
    let result = Study::ensemble(&noisy, Engine::Cohorts, 4).unwrap().run().unwrap();
    assert_eq!(result.summary()["ensemble"]["identical"], false);
}

#[test]
fn an_absurd_number_of_runs_is_refused_before_anything_is_written() {
    let folder = Folder::new();
    assert!(folder.refused(&["run", "--runs=900000"]).contains("250000"));
    let long = ["run", "vogt-linear", "--runs=250000", "--set=horizon=1000 years"];
    assert!(folder.refused(&long).contains("GB of memory"));
    assert!(!folder.path("output").exists());
}
