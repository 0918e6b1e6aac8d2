//! The list of files that the program wrote to a folder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::machine::{disk, pieces};
use crate::{Error, Result};

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Manifest {
    /// By the command that wrote them.
    pub results: BTreeMap<String, Written>,
}

/// One command's result.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Written {
    /// Empty, or with a closing `/` where the result was moved aside.
    pub folder: String,
    /// Each name, with a checksum if it [`is_input`].
    pub files: BTreeMap<String, Option<String>>,
}

impl Manifest {
    /// A manifest that is missing or damaged claims nothing, so that nothing is removed on its word.
    pub fn read(path: &Path) -> Result<Self> {
        let stays_inside = |(command, result): (&String, &Written)| {
            is_inside(command) && result.files.keys().all(|name| is_inside(&result.path(name)))
        };
        let manifest = read_json::<Self>(path)?;
        Ok(manifest
            .filter(|manifest| manifest.results.iter().all(stays_inside))
            .unwrap_or_default())
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        write_json(path, self)
    }
}

impl Written {
    pub fn path(&self, name: &str) -> String {
        format!("{}{name}", self.folder)
    }

    /// Whether the two need a name in common.
    pub fn meets(&self, other: &Self) -> bool {
        self.folder == other.folder && self.files.keys().any(|name| other.files.contains_key(name))
    }

    /// Whether the file is still there and still the program's own.
    pub fn is_intact(&self, root: &Path, name: &str) -> bool {
        let path = root.join(self.path(name));
        let now = || checksum(File::open(&path)?);
        let unchanged = |written: &String| now().is_ok_and(|now| now == *written);
        path.symlink_metadata().is_ok_and(|found| found.is_file())
            && self.files[name].as_ref().is_none_or(unchanged)
    }
}

/// The scenario and the files it names invite editing. Once edited, they are the user's.
pub(super) fn is_input(name: &str) -> bool {
    name == "scenario.toml" || name.starts_with("inputs/")
}

pub(super) fn checksum(content: impl io::Read) -> io::Result<String> {
    let mut hash = Xxh3::new();
    pieces::scan(content, |piece| hash.update(piece))?;
    Ok(format!("{:016x}", hash.digest()))
}

/// Whether a relative path stays below the folder it starts from.
pub(super) fn is_inside(name: &str) -> bool {
    !name.is_empty()
        && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// `None` if the file is missing or is not such JSON.
pub(super) fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    match fs::read(path) {
        Ok(bytes) => Ok(serde_json::from_slice(&bytes).ok()),
        Err(_) if !path.exists() => Ok(None),
        Err(cause) => Err(Error::io("read", path, cause)),
    }
}

pub(super) fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    disk::create_parent(path)
        .and_then(|()| fs::write(path, serde_json::to_vec_pretty(value)?))
        .map_err(|cause| Error::io("write", path, cause))
}
