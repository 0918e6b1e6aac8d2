//! A result folder that is only ever changed from one whole result to the next.
//!
//! The program keeps its books in `.bauspar/`: a manifest of the files it wrote, a lock, and the
//! new result while it is being written. Files that the manifest does not list are never touched.
//!
//! Each command has at most one result in a folder. Where a new result needs a name that another
//! command's result uses, such as `report.html`, that result moves whole to `earlier-COMMAND/`.

mod manifest;
mod swap;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use manifest::{Manifest, Written};
use swap::{Move, Swap};

use crate::error::Problem;
use crate::{Error, Result};

const LOCK: &str = ".bauspar/lock";
const MANIFEST: &str = ".bauspar/manifest.json";
const JOURNAL: &str = ".bauspar/journal.json";
/// The result being written.
const NEW: &str = ".bauspar/new";
/// The result being replaced.
const OLD: &str = ".bauspar/old";

/// A folder that has been found fit for a command's result. Opening it creates nothing.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    root: PathBuf,
    command: &'static str,
}

impl Folder {
    /// Finds out now, before the work, whether files of these names can be written.
    pub fn open(root: &Path, command: &'static str, names: &[String]) -> Result<Self> {
        probe(root)?;
        let folder = Self { root: root.to_owned(), command };
        let _lock = root.join(LOCK).exists().then(|| folder.lock()).transpose()?;
        let names = names.iter().map(|name| (name.clone(), None)).collect();
        let plan = folder.plan(names)?;
        let subfolders = plan.moves.iter().filter_map(|step| Path::new(&step.to).parent());
        let subfolders: BTreeSet<_> = subfolders.map(|subfolder| root.join(subfolder)).collect();
        subfolders.iter().filter(|path| path.is_dir()).try_for_each(|path| probe(path))?;
        Ok(folder)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Lets `write` fill a stage, and then puts its files in the place of the earlier result.
    /// Returns the commands whose results had to move aside, each with its new folder.
    pub fn replace(
        &self,
        write: impl FnOnce(&Stage) -> Result<()>,
    ) -> Result<Vec<(String, PathBuf)>> {
        let _lock = self.lock()?;
        let stage = Stage { root: &self.root, files: Mutex::default() };
        let outcome = write(&stage).and_then(|()| self.commit(stage));
        if !self.root.join(JOURNAL).exists() {
            self.clear_stage();
        }
        outcome
    }

    /// Waits for other processes, and clears up after any that was killed. The operating system
    /// releases the lock when the file is dropped or the process ends.
    fn lock(&self) -> Result<File> {
        let path = self.root.join(LOCK);
        let file = create_parent(&path)
            .and_then(|()| File::options().create(true).append(true).open(&path))
            .map_err(|cause| Error::io("write to", &self.root, cause))?;
        match file.lock() {
            Err(cause) if cause.kind() != io::ErrorKind::Unsupported => {
                return Err(Error::io("lock", &path, cause));
            }
            _ => Swap::finish_interrupted(&self.root)?,
        }
        self.clear_stage();
        Ok(file)
    }

    fn clear_stage(&self) {
        for scratch in [NEW, OLD] {
            // What cannot be removed does no harm, and is tried again next time.
            let _ = fs::remove_dir_all(self.root.join(scratch));
        }
    }

    fn commit(&self, stage: Stage) -> Result<Vec<(String, PathBuf)>> {
        let plan = self.plan(stage.files.into_inner().unwrap_or_else(PoisonError::into_inner))?;
        plan.manifest.write(&self.root.join(NEW).join(MANIFEST))?;
        Swap::new(plan.moves).perform(&self.root)?;
        Ok(plan.set_aside)
    }

    /// The moves that put these files in place: first all that leave, then all that arrive, so
    /// that the folder never holds parts of two results.
    fn plan(&self, files: BTreeMap<String, Option<String>>) -> Result<Plan> {
        let mut manifest = Manifest::read(&self.root.join(MANIFEST))?;
        let new = Written { folder: String::new(), files };
        let mut moves = Vec::new();
        let mut set_aside = Vec::new();
        if let Some(earlier) = manifest.results.remove(self.command) {
            let ours = earlier.files.keys().filter(|name| earlier.is_intact(&self.root, name));
            moves.extend(ours.map(|name| Move::discard(earlier.path(name))));
        }
        for (command, other) in manifest.results.iter_mut().filter(|(_, other)| other.meets(&new)) {
            let folder = format!("earlier-{command}");
            let before = std::mem::take(other);
            *other = Written { folder: format!("{folder}/"), files: before.files.clone() };
            other.files.retain(|name, _| before.is_intact(&self.root, name));
            let names = other.files.keys();
            moves.extend(names.map(|name| Move { from: before.path(name), to: other.path(name) }));
            if !other.files.is_empty() {
                set_aside.push((command.clone(), self.root.join(folder)));
            }
        }
        if self.root.join(MANIFEST).exists() {
            moves.push(Move::discard(MANIFEST.into()));
        }
        moves.extend(new.files.keys().map(String::as_str).chain([MANIFEST]).map(Move::install));
        self.refuse_foreign(&moves)?;
        manifest.results.insert(self.command.into(), new);
        Ok(Plan { moves, manifest, set_aside })
    }

    fn refuse_foreign(&self, moves: &[Move]) -> Result<()> {
        let mut in_the_way = Vec::new();
        for step in moves.iter().filter(|step| !moves.iter().any(|other| other.from == step.to)) {
            let file_for_folder = Path::new(&step.to).ancestors().skip(1).find(|folder| {
                let folder = self.root.join(folder);
                occupied(&folder) && !folder.is_dir()
            });
            let taken = occupied(&self.root.join(&step.to)).then_some(Path::new(&step.to));
            in_the_way.extend(file_for_folder.or(taken).map(|name| name.display().to_string()));
        }
        in_the_way.dedup();
        if in_the_way.is_empty() {
            return Ok(());
        }
        let message = format!(
            "the result would overwrite {}, which bauspar did not write or which was edited since",
            in_the_way.join(", ")
        );
        let help = "name another folder with --out, or move or rename what is in the way";
        Err(Problem::new(message).at(self.root.display().to_string()).help(help).into())
    }
}

struct Plan {
    moves: Vec<Move>,
    manifest: Manifest,
    set_aside: Vec<(String, PathBuf)>,
}

/// Where a result's files wait until all are complete. Several threads may write at once.
pub(crate) struct Stage<'a> {
    root: &'a Path,
    files: Mutex<BTreeMap<String, Option<String>>>,
}

impl Stage<'_> {
    /// `name` is relative to the folder, with `/` between its parts.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        self.stream(name, |file| file.write_all(content.as_ref()))
    }

    pub fn stream(
        &self,
        name: &str,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.root.join(NEW).join(name);
        let staged = || {
            create_parent(&path)?;
            let mut file = BufWriter::with_capacity(1 << 16, File::create(&path)?);
            write(&mut file)?;
            file.flush()?;
            manifest::is_input(name).then(|| manifest::checksum(&path)).transpose()
        };
        let checksum =
            staged().map_err(|cause| Error::io("write", &self.root.join(name), cause))?;
        self.files.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into(), checksum);
        Ok(())
    }
}

/// Fails unless files can be made in this folder or, if it is yet to be made, in the nearest one
/// above it. Leaves nothing behind.
fn probe(folder: &Path) -> Result<()> {
    let nearest = folder.ancestors().find(|path| occupied(path)).unwrap_or(Path::new("."));
    if !nearest.is_dir() {
        let message =
            format!("{} is not a folder, so nothing can be written in it", nearest.display());
        return Err(Problem::new(message).help("name a folder, or one that can be made").into());
    }
    tempfile::tempfile_in(nearest).map(drop).map_err(|cause| {
        // The cause's own text would name a temporary file.
        Error::io("write to", folder, cause.kind().into())
    })
}

/// True also for a link that leads nowhere.
fn occupied(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}
