//! Every command and scenario that the manual shows is run, and every link leads somewhere.

use std::fs;
use std::path::PathBuf;

use rayon::prelude::*;
use toml_edit::{DocumentMut, Item};

use crate::common::{Folder, project};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([project("README.md")])
        .collect()
}

/// Each fenced block's info string and content.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap_or((block, "")))
}

/// Splits a command as a shell would, up to a comment.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for character in line.chars() {
        match (character, quote) {
            ('#', None) => break,
            ('"' | '\'', None) => quote = Some(character),
            (_, Some(open)) if character == open => quote = None,
            (' ', None) => words.push(String::new()),
            _ => words.last_mut().unwrap().push(character),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

fn run_commands(folder: &Folder, script: &str) -> usize {
    let script = script.replace("\\\n", " ").replace("cargo run --release -- ", "bauspar ");
    let commands: Vec<_> =
        script.lines().filter_map(|line| line.strip_prefix("bauspar ")).map(words).collect();
    for command in &commands {
        match command.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
            [args @ .., ">", file] => drop(folder.write(file, folder.ok(args))),
            args => drop(folder.ok(args)),
        }
    }
    commands.len()
}

/// A whole scenario is checked as it stands. A fragment is laid over the default example.
fn check_scenario(folder: &Folder, text: &str) {
    let shown: DocumentMut = text.parse().unwrap();
    let name = text
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("# "))
        .filter(|name| name.ends_with(".toml"));
    let mut scenario = shown.clone();
    if !shown.contains_key("horizon") {
        scenario = folder.ok(&["examples", "default"]).parse().unwrap();
        overlay(scenario.as_item_mut(), shown.as_item());
    }
    let name = name.unwrap_or("shown.toml");
    folder.write(name, scenario.to_string()).ok(&["check", name]);
}

fn overlay(base: &mut Item, fragment: &Item) {
    match fragment.as_table() {
        Some(table) if base.is_table() => {
            table.iter().for_each(|(key, item)| overlay(&mut base[key], item))
        }
        _ => *base = fragment.clone(),
    }
}

#[test]
fn every_command_and_scenario_in_the_manual_works() {
    let follow = |page: PathBuf| {
        let (folder, text) = (Folder::new(), fs::read_to_string(page).unwrap());
        let mut commands = 0;
        for (info, content) in blocks(&text) {
            match info.split_once(' ').unwrap_or((info, "")) {
                ("sh", _) => commands += run_commands(&folder, content),
                ("toml", _) => check_scenario(&folder, content),
                ("csv", name) if !name.is_empty() => drop(folder.write(name, content)),
                _ => {}
            }
        }
        commands
    };
    assert!(pages().into_par_iter().map(follow).sum::<usize>() > 30);
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        kept.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", page.display());
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            assert!(heading.is_empty() || has_heading(), "{}: {link}", page.display());
        }
    }
}
