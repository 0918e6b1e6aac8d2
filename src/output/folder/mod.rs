//! A result folder that is only ever changed from one whole result to the next.
//!
//! The program keeps its books in `.bauspar/`: a manifest of the files it wrote, a lock, and the
//! new result while it is being written. Files that the manifest does not list are never touched.
//!
//! Each command has at most one result in a folder. Where a new result needs a name that another
//! command's result uses, such as `report.html`, that result moves whole to `earlier-COMMAND/`.

mod manifest;
mod scratch;
mod swap;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use manifest::{Manifest, Written};
use scratch::{BOOKS, Scratch, Turn};
use swap::{JOURNAL, Move, Swap};

use crate::error::Problem;
use crate::machine::disk::{self, Access, Trial, is_occupied, is_same_name};
use crate::machine::parallel;
use crate::{Error, Result};

const MANIFEST: &str = ".bauspar/manifest.json";

/// A folder that has been found fit for a command's result. Opening it creates nothing.
#[derive(Clone, Debug)]
pub(crate) struct Folder {
    root: PathBuf,
    command: &'static str,
}

impl Folder {
    /// Finds out now, before the work, whether files of these names can be written.
    pub fn open(root: &Path, command: &'static str, names: &[String]) -> Result<Self> {
        let folder = Self { root: root.to_owned(), command };
        let inputs = names.iter().map(String::as_str).filter(|name| manifest::is_input(name));
        rehearse(root, inputs)?;
        let _turn = root
            .join(BOOKS)
            .is_dir()
            .then(|| Turn::wait(root, Swap::finish_interrupted))
            .transpose()?;
        let names = names.iter().map(|name| (name.clone(), None)).collect();
        let plan = folder.plan(names, &Scratch::usual())?;
        folder.rehearse_moves(&plan.moves)?;
        Ok(folder)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The copies of inputs that the results here hold, each with the command that made it.
    pub fn copies(&self) -> Result<Vec<(String, PathBuf)>> {
        let mut copies = Vec::new();
        for (command, result) in Manifest::read(&self.root.join(MANIFEST))?.results {
            let names = result.files.keys().filter(|name| name.starts_with("inputs/"));
            let paths = names.map(|name| self.root.join(result.path(name)));
            copies.extend(paths.filter(|path| path.is_file()).map(|path| (command.clone(), path)));
        }
        Ok(copies)
    }

    /// Lets `write` fill a stage, and then puts its files in the place of the earlier result.
    /// Returns the commands whose results had to move aside, each with its new folder.
    pub fn replace(
        &self,
        write: impl FnOnce(&Stage) -> Result<()>,
    ) -> Result<Vec<(String, PathBuf)>> {
        let turn = Turn::wait(&self.root, Swap::finish_interrupted)?;
        let stage = Stage { root: &self.root, scratch: &turn.scratch, files: Mutex::default() };
        let outcome = write(&stage).and_then(|()| self.commit(stage));
        if !self.root.join(JOURNAL).exists() {
            turn.scratch.clear(&self.root);
        }
        outcome
    }

    /// A finished result that cannot take its place is kept, until the command's next one does.
    fn commit(&self, stage: Stage) -> Result<Vec<(String, PathBuf)>> {
        let Stage { scratch, files, .. } = stage;
        let staged = self.root.join(&scratch.new);
        let unsaved = self.root.join(BOOKS).join(format!("unsaved-{}", self.command));
        let _ = fs::remove_dir_all(&unsaved);
        let install = || {
            let plan =
                self.plan(files.into_inner().unwrap_or_else(PoisonError::into_inner), scratch)?;
            plan.manifest.write(&staged.join(MANIFEST))?;
            Swap::new(plan.moves).perform(&self.root, scratch).map(|()| plan.set_aside)
        };
        install().map_err(|error| {
            if self.root.join(JOURNAL).exists() || disk::rename(&staged, &unsaved).is_err() {
                return error;
            }
            let _ = fs::remove_dir_all(unsaved.join(BOOKS));
            error.adding(&format!("the finished result is kept in {}", unsaved.display()))
        })
    }

    /// Tries a rename into each folder that the moves touch, and looks for files that are held open.
    fn rehearse_moves(&self, moves: &[Move]) -> Result<()> {
        let ends = || moves.iter().flat_map(|step| [&step.from, &step.to]);
        let folders: BTreeSet<_> = ends().filter_map(|name| Path::new(name).parent()).collect();
        for folder in folders.iter().map(|name| self.root.join(name)).filter(|path| path.is_dir()) {
            let try_rename = || {
                let (here, there) = (Trial::within(&self.root)?, Trial::within(&folder)?);
                there.receive(&here.write(Path::new("file"))?)
            };
            try_rename().map_err(|cause| Error::io("write to", &folder, cause))?;
        }
        ends().map(|name| self.root.join(name)).try_for_each(|file| {
            disk::ensure_closed(&file).map_err(|cause| Error::io("replace", &file, cause))
        })
    }

    /// The moves that put these files in place: first all that leave, then all that arrive, so
    /// that the folder never holds parts of two results.
    fn plan(&self, files: BTreeMap<String, Option<String>>, scratch: &Scratch) -> Result<Plan> {
        let mut manifest = Manifest::read(&self.root.join(MANIFEST))?;
        let new = Written { folder: String::new(), files };
        let mut moves = Vec::new();
        let mut set_aside = Vec::new();
        if let Some(earlier) = manifest.results.remove(self.command) {
            let ours = earlier.files.keys().filter(|name| earlier.is_intact(&self.root, name));
            moves.extend(ours.map(|name| Move::discard(earlier.path(name), scratch)));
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
            moves.push(Move::discard(MANIFEST.into(), scratch));
        }
        let arriving = new.files.keys().map(String::as_str).chain([MANIFEST]);
        moves.extend(arriving.map(|name| Move::install(name, scratch)));
        self.refuse_foreign(&moves)?;
        manifest.results.insert(self.command.into(), new);
        Ok(Plan { moves, manifest, set_aside })
    }

    fn refuse_foreign(&self, moves: &[Move]) -> Result<()> {
        let mut in_the_way = Vec::new();
        let is_vacated = |name: &str| moves.iter().any(|other| is_same_name(&other.from, name));
        for step in moves.iter().filter(|step| !is_vacated(&step.to)) {
            let file_for_folder = Path::new(&step.to).ancestors().skip(1).find(|folder| {
                let folder = self.root.join(folder);
                is_occupied(&folder) && !folder.is_dir()
            });
            let taken = is_occupied(&self.root.join(&step.to)).then_some(Path::new(&step.to));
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
    scratch: &'a Scratch,
    files: Mutex<BTreeMap<String, Option<String>>>,
}

impl Stage<'_> {
    /// `name` is relative to the folder, with `/` between its parts.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let content = content.as_ref();
        self.create(name, None, |file| file.write_all(content))?;
        self.note(
            name,
            manifest::is_input(name).then(|| manifest::checksum(content).ok()).flatten(),
        );
        Ok(())
    }

    /// Copies an input from the disk, for no more readers than the original has.
    pub fn copy(&self, name: &str, original: &Path) -> Result<()> {
        let unreadable = |cause| Error::input(format!("cannot read {name}: {cause}"));
        let open = || File::open(original).map_err(unreadable);
        let (mut content, again) = (open()?, open()?);
        let access = content.metadata().ok();
        let (copied, checksum) = parallel::join(
            || self.create(name, access, |file| io::copy(&mut content, file).map(drop)),
            || manifest::checksum(again),
        );
        copied?;
        self.note(name, Some(checksum.map_err(unreadable)?));
        Ok(())
    }

    fn note(&self, name: &str, checksum: Option<String>) {
        self.files.lock().unwrap_or_else(PoisonError::into_inner).insert(name.into(), checksum);
    }

    /// Nobody may read the file who may not read the `original` that its content comes from.
    pub fn create(
        &self,
        name: &str,
        original: Option<Metadata>,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let path = self.root.join(&self.scratch.new).join(name);
        let replaces = self.root.join(name).symlink_metadata().ok().filter(Metadata::is_file);
        let staged = || {
            disk::create_parent(&path)?;
            let file = Access { replaces, copies: original }.create(&path)?;
            let mut file = BufWriter::with_capacity(1 << 16, file);
            write(&mut file)?;
            file.flush()
        };
        staged().map_err(|cause| Error::io("write", &self.root.join(name), cause))?;
        self.note(name, None);
        Ok(())
    }
}

/// Fails unless the folder can be made, and files of these names in it. Leaves nothing behind.
fn rehearse<'a>(folder: &Path, names: impl Iterator<Item = &'a str>) -> Result<()> {
    let (nearest, missing) = disk::split_at_missing(folder);
    if !nearest.is_dir() {
        let message =
            format!("{} is not a folder, so nothing can be written in it", nearest.display());
        return Err(Problem::new(message).help("name a folder, or one that can be made").into());
    }
    let write = |trial: Trial| {
        names.chain([MANIFEST]).try_for_each(|name| trial.write(&missing.join(name)).map(drop))
    };
    Trial::within(nearest).and_then(write).map_err(|cause| Error::io("write to", folder, cause))
}
