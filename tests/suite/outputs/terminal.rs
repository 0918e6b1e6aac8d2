//! What the program prints.

use super::{RUN, run_with, with_plan};
use crate::common::Folder;

#[test]
fn the_summary_is_one_screen_of_plain_text() {
    let screen = with_plan().ok(&RUN);
    assert!(screen.lines().count() <= 40 && !screen.contains('\u{1b}'), "{screen}");
    // Laux's collective: the first loan ends in quarter 67, and the Anlagegrad is 79.83 %.
    for part in ["development", "1–66", "steady", "Anlagegrad", "79.83 %", "report.html"] {
        assert!(screen.contains(part), "{part} is missing from\n{screen}");
    }
}

#[test]
fn the_verdict_says_why_a_run_is_not_steady() {
    let folder = with_plan();
    assert!(folder.ok(&run_with(&["--set", "horizon=18 years"])).contains("horizon is too short"));
    let never = [
        "--set",
        "tariffs.classic.min_balance=40%",
        "--set",
        "groups.borrowers.save_until=10%",
        "--set",
        "tariffs.classic.deposit_rate=0%",
    ];
    let screen = folder.ok(&run_with(&never));
    assert!(screen.contains("no steady state") && screen.contains("borrowers"), "{screen}");
}

#[test]
fn the_summary_fits_a_narrow_terminal() {
    let folder = with_plan();
    for width in [32, 50, 80] {
        let output = folder.command(&RUN).env("COLUMNS", width.to_string()).output().unwrap();
        let screen = String::from_utf8(output.stdout).unwrap();
        assert!(screen.contains("79.83 %"), "{screen}");
        assert!(screen.lines().all(|line| line.chars().count() <= width), "{screen}");
    }
}

#[test]
fn a_title_cannot_steer_the_terminal() {
    let screen = with_plan().ok(&run_with(&["--set", "title=red\u{1b}[31m"]));
    assert!(screen.contains("red\u{fffd}[31m"), "{screen}");
}

#[test]
fn quiet_prints_nothing_and_json_prints_the_summary() {
    let folder = with_plan();
    let quiet = folder.run(&run_with(&["--quiet"]));
    assert!(quiet.status.success() && quiet.stdout.is_empty() && quiet.stderr.is_empty());
    assert_eq!(folder.ok(&run_with(&["--json"])), folder.read("out/summary.json"));
}

#[test]
fn every_command_shows_an_example_and_is_completed() {
    let folder = Folder::new();
    let help = folder.ok(&["--help"]);
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<_> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(commands.contains(&"run") && commands.contains(&"sweep"), "{help}");
    let scripts =
        ["bash", "zsh", "fish", "powershell"].map(|shell| folder.ok(&["completions", shell]));
    let lacks_example = |command: &&&str| {
        let help = folder.ok(&[command, "--help"]);
        !help
            .split_once("Example")
            .is_some_and(|(_, rest)| rest.contains(&format!("bauspar {command}")))
    };
    assert_eq!(commands.iter().filter(lacks_example).collect::<Vec<_>>(), [&""; 0]);
    assert!(scripts.iter().all(|script| commands.iter().all(|command| script.contains(command))));
}
