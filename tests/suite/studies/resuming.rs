//! A killed study goes on where it stopped.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use super::SMALL;
use crate::common::Folder;

/// Kills the program once it has saved this many bytes of work in `out`.
fn kill_under_way(folder: &Folder, args: &[&str], bytes: u64) {
    let mut child = folder
        .command(args)
        .args(["--out=out", "--threads=1"])
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let saved = || {
        let journals =
            fs::read_dir(folder.path("out/.bauspar/work")).into_iter().flatten().flatten();
        journals.filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum::<u64>()
    };
    while saved() < bytes {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be killed");
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
}

/// Whether the command found earlier work in `out`. Either way it must give the unbroken study's table.
fn resumes(folder: &Folder, args: &[&str], table: &str) -> bool {
    let output = folder.run(&[args, &["--out=out"]].concat());
    assert!(output.status.success());
    folder.ok(&[args, &["--out=unbroken"]].concat());
    let [resumed, unbroken] =
        ["out", "unbroken"].map(|out| fs::read(folder.path(out).join(table)).unwrap());
    assert!(resumed == unbroken, "{args:?}");
    String::from_utf8_lossy(&output.stderr).contains("resuming")
}

#[test]
fn an_ensemble_resumes_with_another_number_of_runs_but_not_another_seed() {
    let folder = Folder::new();
    let args = |more: &[&'static str]| [&["run"], &SMALL[..], more].concat();
    kill_under_way(&folder, &args(&["--runs=5000"]), 100_000);
    assert!(!resumes(&folder, &args(&["--runs=8", "--seed=2"]), "runs.parquet"));
    assert!(resumes(&folder, &args(&["--runs=8"]), "runs.parquet"));
    assert!(!folder.path("out/.bauspar/work").exists());
}

#[test]
fn a_sweep_resumes_unless_a_file_that_it_names_has_changed() {
    let folder = Folder::new();
    let level =
        |contracts: u32| folder.write("path.csv", format!("quarter,contracts\n1,{contracts}\n"));
    let args = [
        "sweep",
        "vogt-linear",
        "--engine=cohorts",
        "--vary=new_business.path=path.csv",
        "--vary=allocation.reserve=0..0.5:150",
    ];
    level(100);
    // Several entries, since the kill may tear the one that is being written.
    kill_under_way(&folder, &args, 100_000);
    level(200);
    assert!(!resumes(&folder, &args, "sweep.csv"));
    level(100);
    assert!(resumes(&folder, &args, "sweep.csv"));
}
