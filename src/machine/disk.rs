//! Locks, renames, links and permissions, as each system has them.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;

use super::memory::size;

/// Windows: another program has the file open, and does not share it.
const SHARING_VIOLATION: i32 = 32;
/// The usual file systems of Windows and macOS take `Stock.csv` for `stock.csv`.
const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));
/// Linux's own limit.
const MOST_LINKS: usize = 40;

/// Opens a file, or makes it, so that it can be locked. Windows locks no file that is open only for
/// appending, and NFS none that is open only for reading.
pub(crate) fn open_to_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Waits for the file's lock. False where the file system has none, for which each gives another
/// error: `ENOLCK` on NFS, `ENOSYS` on Lustre, 524 on Cray's.
pub(crate) fn lock(file: &File) -> bool {
    loop {
        match file.lock() {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            outcome => return outcome.is_ok(),
        }
    }
}

/// On Windows a virus scanner or the indexer holds a new file for a moment, so this tries again.
pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let passes =
        |cause: &io::Error| cause.kind() == io::ErrorKind::PermissionDenied || is_busy(cause);
    for pause in (0..8).map(|attempt| Duration::from_millis(10 << attempt)) {
        match fs::rename(from, to) {
            Err(cause) if cfg!(windows) && passes(&cause) => std::thread::sleep(pause),
            outcome => return outcome,
        }
    }
    fs::rename(from, to)
}

/// Fails for a file that cannot be replaced since it is open, as in Excel. Only Windows minds that.
pub(crate) fn ensure_closed(path: &Path) -> io::Result<()> {
    if cfg!(windows) && File::options().write(true).open(path).is_err_and(|cause| is_busy(&cause)) {
        let advice = "another program has it open; close it there";
        return Err(io::Error::new(io::ErrorKind::ResourceBusy, advice));
    }
    Ok(())
}

/// Renaming another file over it would not mind that.
pub(crate) fn is_write_protected(path: &Path) -> bool {
    let opened = File::options().write(true).open(path);
    opened.is_err_and(|cause| cause.kind() == io::ErrorKind::PermissionDenied)
}

fn is_busy(cause: &io::Error) -> bool {
    cause.raw_os_error() == Some(SHARING_VIOLATION)
}

/// Whether the file system is likely to take the two for one.
pub(crate) fn is_same_name(a: impl AsRef<OsStr>, b: impl AsRef<OsStr>) -> bool {
    let folded = |name: &OsStr| name.to_string_lossy().to_lowercase();
    a.as_ref() == b.as_ref() || IGNORES_CASE && folded(a.as_ref()) == folded(b.as_ref())
}

/// True also for a link that leads nowhere.
pub(crate) fn is_occupied(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Where a file of this name would be written: an absolute path without links. Neither the file nor
/// its folder need exist.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let (found, missing) = split_at_missing(&path);
        path = match (found.canonicalize(), found.read_link()) {
            (Err(_), Ok(target)) => joined(found.with_file_name("").join(target), missing),
            (real, _) => return Ok(joined(real.unwrap_or_else(|_| found.into()), missing)),
        };
    }
    Err(io::Error::other("its links lead in a circle"))
}

fn joined(mut path: PathBuf, missing: &Path) -> PathBuf {
    for part in missing.components() {
        if part == Component::ParentDir { _ = path.pop() } else { path.push(part) }
    }
    path
}

/// The longest part of a path that exists, and the rest.
pub(crate) fn split_at_missing(path: &Path) -> (&Path, &Path) {
    let found = path.ancestors().find(|above| is_occupied(above));
    let rest = found.and_then(|found| path.strip_prefix(found).ok());
    found.zip(rest).unwrap_or((Path::new("."), path))
}

/// A hidden folder in which writing is tried out before the work. It vanishes when dropped.
pub(crate) struct Trial(TempDir);

impl Trial {
    pub fn within(folder: &Path) -> io::Result<Self> {
        let made = tempfile::Builder::new().prefix(".trial-").tempdir_in(folder);
        // The cause's own text would name the hidden folder.
        made.map(Self).map_err(|cause| cause.kind().into())
    }

    /// Writes a file, with the folders above it, as if this were the folder that it lies in.
    pub fn write(&self, name: &Path) -> io::Result<PathBuf> {
        let parts = name.components().filter(|part| matches!(part, Component::Normal(_)));
        let path = self.0.path().join(parts.collect::<PathBuf>());
        create_parent(&path).and_then(|()| fs::write(&path, "trial")).map(|()| path)
    }

    /// Renames a file of another trial into this one, which fails between file systems.
    pub fn receive(&self, file: &Path) -> io::Result<()> {
        rename(file, &self.0.path().join("received"))
    }
}

/// Fails if the disk that holds `path`, or will hold it, is known to have less room than this.
pub(crate) fn ensure_space(path: &Path, bytes: f64) -> io::Result<()> {
    // Some network file systems say that they have no size at all.
    let disk = fs4::statvfs(split_at_missing(path).0).ok().filter(|disk| disk.total_space() > 0);
    match disk.map(|disk| disk.free_space() as f64) {
        Some(free) if free < bytes => Err(io::Error::new(
            io::ErrorKind::StorageFull,
            format!("it takes at least {}, and the disk has {} free", size(bytes), size(free)),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn create_parent(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

/// A temporary folder that other users cannot look into. On Windows each user has their own anyway.
pub(crate) fn private_folder() -> io::Result<TempDir> {
    #[cfg(unix)]
    let made = tempfile::Builder::new()
        .permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700))
        .tempdir();
    #[cfg(not(unix))]
    let made = tempfile::tempdir();
    made
}

/// Who may read a new file. By default, whoever may read any other.
#[derive(Debug, Default)]
#[cfg_attr(not(unix), expect(dead_code, reason = "a new file has its folder's access list"))]
pub(crate) struct Access {
    /// The file that it replaces, whose owner and permissions it gets.
    pub replaces: Option<Metadata>,
    /// The file that its content comes from, which is open to no fewer people.
    pub copies: Option<Metadata>,
}

impl Access {
    #[cfg(not(unix))]
    pub fn create(&self, path: &Path) -> io::Result<File> {
        OpenOptions::new().write(true).create_new(true).open(path)
    }

    /// File systems without owners or permissions refuse to change them, which is no failure.
    #[cfg(unix)]
    pub fn create(&self, path: &Path) -> io::Result<File> {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};

        let widest = self.copies.as_ref().map_or(0o777, |original| original.mode() | 0o600);
        let mut mode = self.replaces.as_ref().map_or(0o666, |old| old.mode() & 0o777) & widest;
        let file = OpenOptions::new().write(true).create_new(true).mode(mode).open(path)?;
        match &self.replaces {
            Some(old) => _ = fchown(&file, Some(old.uid()), None),
            // With the umask.
            None => mode = file.metadata()?.mode() & 0o777,
        }
        let private_original = self.copies.as_ref().filter(|original| original.mode() & 0o004 == 0);
        if let Some(model) = private_original.or(self.replaces.as_ref()) {
            if fchown(&file, None, Some(model.gid())).is_err() {
                // Another group than the model's gets no more than everyone.
                mode &= 0o707 | (mode & 0o007) << 3;
            }
            let _ = file.set_permissions(PermissionsExt::from_mode(mode));
        }
        Ok(file)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn more_than_any_disk_holds_is_refused_also_for_a_folder_yet_to_be_made() {
        let folder = tempfile::tempdir().unwrap();
        let missing = folder.path().join("a/b");
        assert!(ensure_space(&missing, 1.0).is_ok());
        assert_eq!(ensure_space(&missing, 1e21).unwrap_err().kind(), io::ErrorKind::StorageFull);
    }
}
