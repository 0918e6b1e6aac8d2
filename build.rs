//! Embeds every file of configs/, so that a new example needs no change to the code.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=configs");
    let mut names = Vec::new();
    for entry in fs::read_dir(Path::new("configs"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        // Editors and spreadsheets leave hidden files and locks beside what they have open.
        if entry.path().is_file() && !name.starts_with(['.', '~']) {
            names.push(name);
        }
    }
    names.sort();
    let entry = |name: &String| {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/configs/\", {name:?})");
        format!("({name:?}, include_bytes!({path})),\n")
    };
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("configs.rs"), format!("&[{}]", names.iter().map(entry).collect::<String>()))
}
