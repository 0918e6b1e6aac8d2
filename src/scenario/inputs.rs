//! The files that a scenario names: found, read once, and kept track of so that they can be copied.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use xxhash_rust::xxh3::Xxh3;

use super::bundled::bundled;
use super::file::{Node, Origin, quoted};
use crate::error::{Error, Problem, Result};
use crate::machine::pieces;
use crate::table;

/// The keys that name a file.
#[derive(Clone, Copy, Debug)]
pub(super) enum NamedFile {
    Portfolio,
    Path,
    Rates,
    History,
}

impl NamedFile {
    pub const ALL: [Self; 4] = [Self::Portfolio, Self::Path, Self::Rates, Self::History];

    pub fn key(self, tree: &Node) -> &'static [&'static str] {
        let long: &[&str] = match self {
            Self::Portfolio => return &["start", "portfolio"],
            Self::Path => &["new_business", "path", "file"],
            Self::Rates => &["market", "path", "file"],
            Self::History => &["fit", "history", "file"],
        };
        if tree.get(long).is_some() { long } else { &long[..2] }
    }

    /// Tells its copy from that of another file of the same name.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Portfolio => "portfolio",
            Self::Path => "path",
            Self::Rates => "rates",
            Self::History => "history",
        }
    }
}

/// Where a scenario's files are looked for.
#[derive(Clone, Debug)]
pub(super) enum Folder {
    Disk(PathBuf),
    Bundled,
}

impl Folder {
    /// A file is found relative to the scenario. One named in an override may also be relative to
    /// the current folder, as a shell completes it.
    pub fn find(&self, written: &str, origin: Origin) -> Result<InputFile, Problem> {
        // A scenario from Windows still finds data\stock.csv.
        let spellings = [written.to_owned(), written.replace('\\', "/")];
        let within = |folder: &Path| {
            let path = spellings.iter().map(|name| folder.join(name)).find(|path| is_table(path));
            let path = path.filter(|_| !written.trim().is_empty())?;
            let name = path.file_name()?.to_string_lossy().into_owned();
            Some(InputFile { name, content: Content::Disk(std::path::absolute(path).ok()?) })
        };
        let here = || within(Path::new("")).filter(|_| origin == Origin::Override);
        let embedded = |bytes| InputFile { name: written.into(), content: Content::Bundled(bytes) };
        let (found, tried) = match self {
            Self::Disk(folder) => (within(folder).or_else(here), folder.join(written)),
            Self::Bundled => (here().or_else(|| bundled(written).map(embedded)), written.into()),
        };
        found.ok_or_else(|| {
            let problem = match tried.exists() {
                true => format!("{} is not a file", quoted(written)),
                false => format!("there is no file {}", quoted(written)),
            };
            let tried = std::path::absolute(&tried).unwrap_or(tried);
            let help = match self {
                Self::Disk(folder) if folder.join("inputs.sha256").is_file() => format!(
                    "this result has no copies of its inputs: put the original at {}, and check it \
                     against inputs.sha256",
                    tried.display()
                ),
                _ => {
                    format!("a file is found relative to the scenario, here at {}", tried.display())
                }
            };
            match written.contains(char::is_control) {
                true => Problem::new(problem)
                    .help("in double quotes a backslash begins an escape: write / instead"),
                false => Problem::new(problem).help(help),
            }
        })
    }
}

/// A file, or a folder that may hold its parts.
fn is_table(path: &Path) -> bool {
    path.is_file() || path.is_dir() && holds_parts(path)
}

fn holds_parts(folder: &Path) -> bool {
    folder.read_dir().is_ok_and(|mut entries| entries.next().is_some())
}

/// A file that a scenario names, or a folder of Parquet parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InputFile {
    /// Where a copy belongs, relative to the copy of the scenario.
    pub name: String,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Disk(PathBuf),
    Bundled(&'static [u8]),
}

impl InputFile {
    /// The file itself, or each part of a folder under a name such as `FOLDER/part-0.parquet`.
    pub(super) fn parts(&self) -> Vec<Self> {
        let Content::Disk(folder) = &self.content else { return vec![self.clone()] };
        let part = |part: PathBuf| {
            let steps: Vec<_> = part.iter().map(|step| step.to_string_lossy()).collect();
            let name = format!("{}/{}", self.name, steps.join("/"));
            Self { name, content: Content::Disk(folder.join(&part)) }
        };
        match folder.is_dir().then(|| table::parts(folder)) {
            Some(Ok(parts)) => parts.into_iter().map(part).collect(),
            // A folder that has lost its parts fails when it is opened.
            _ => vec![self.clone()],
        }
    }

    /// Its bytes.
    pub fn open(&self) -> Result<Box<dyn Read>> {
        Ok(match &self.content {
            Content::Disk(path) => Box::new(File::open(path).map_err(|e| self.unreadable(&e))?),
            Content::Bundled(bytes) => Box::new(*bytes),
        })
    }

    /// Where it lies, unless it is bundled.
    pub fn path(&self) -> Option<&Path> {
        if let Content::Disk(path) = &self.content { Some(path) } else { None }
    }

    /// Whether `path` leads to this very file.
    pub fn lies_at(&self, path: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().ok();
        matches!(&self.content, Content::Disk(own) if real(own).is_some() && real(own) == real(path))
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.content == other.content
    }

    fn unreadable(&self, cause: &io::Error) -> Error {
        Error::input(format!("cannot read {}: {cause}", self.name))
    }

    /// Of its content. That of a folder covers its parts and their names.
    pub(crate) fn checksum(&self) -> Result<u128> {
        let mut hasher = Xxh3::new();
        for part in self.parts() {
            hasher.update(&part.name.as_bytes()[self.name.len()..]);
            pieces::scan(part.open()?, |piece| hasher.update(piece))
                .map_err(|cause| part.unreadable(&cause))?;
        }
        Ok(hasher.digest128())
    }

    /// Hands `read` a path to the file. A bundled file lies in a temporary folder meanwhile.
    pub(crate) fn read<T>(
        &self,
        read: impl FnOnce(&Path, &mut Vec<String>) -> Result<T>,
    ) -> Result<(T, Vec<String>)> {
        let mut warnings = Vec::new();
        let bytes = match &self.content {
            Content::Disk(path) => {
                let here = std::env::current_dir().unwrap_or_default();
                return Ok((
                    read(path.strip_prefix(here).unwrap_or(path), &mut warnings)?,
                    warnings,
                ));
            }
            Content::Bundled(bytes) => bytes,
        };
        let unwritable = |cause| Error::io("unpack an example to", &std::env::temp_dir(), cause);
        let folder = tempfile::tempdir().map_err(unwritable)?;
        let path = folder.path().join(&self.name);
        std::fs::write(&path, bytes).map_err(unwritable)?;
        let rename = |text: String| text.replace(&*path.to_string_lossy(), &self.name);
        let rename_in = |problem: Problem| Problem {
            place: problem.place.map(rename),
            message: rename(problem.message),
            help: problem.help,
        };
        let value = read(&path, &mut warnings).map_err(|error| match error.kind() {
            crate::ErrorKind::Input => {
                Error::problems(error.into_problems().into_iter().map(rename_in).collect())
            }
            _ => error,
        })?;
        Ok((value, warnings.into_iter().map(rename).collect()))
    }
}

/// What a file held. A changed scenario shares it, where the change does not concern the file.
#[derive(Debug)]
pub(super) struct Loaded<T: ?Sized> {
    pub file: InputFile,
    pub checksum: u128,
    pub value: Arc<T>,
    pub warnings: Vec<String>,
    /// Everything in the scenario that reading the file depends on; `None` if it is kept
    /// whatever changes.
    context: Option<String>,
}

impl<T: ?Sized> Loaded<T> {
    /// Reads the file, unless `earlier` already did so in the same context.
    pub fn new(
        file: InputFile,
        context: String,
        earlier: Option<&Arc<Self>>,
        read: impl FnOnce(&Path, &mut Vec<String>) -> Result<Arc<T>>,
    ) -> Result<Arc<Self>> {
        if let Some(same) = earlier
            .filter(|e| e.file == file && e.context.as_ref().is_none_or(|own| *own == context))
        {
            return Ok(Arc::clone(same));
        }
        let mut checksum = Ok(0);
        let (value, warnings) = rayon::in_place_scope(|scope| {
            scope.spawn(|_| checksum = file.checksum());
            file.read(read)
        })?;
        let checksum = checksum?;
        Ok(Arc::new(Self { file, checksum, value, warnings, context: Some(context) }))
    }

    /// A copy that no change of the scenario has read again.
    pub fn pinned(&self) -> Arc<Self> {
        let (file, value, warnings) =
            (self.file.clone(), Arc::clone(&self.value), self.warnings.clone());
        Arc::new(Self { file, checksum: self.checksum, value, warnings, context: None })
    }
}
