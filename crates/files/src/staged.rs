//! An output file or folder that appears whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempDir};

use super::amrex::holds_only_our_plotfile;
use super::errors::bad;
use super::interruption::remove_if_interrupted;

/// A file under a hidden name beside its destination. Unless it is committed, it is removed.
pub struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Staged {
    /// It is also removed if a signal ends the process.
    pub fn new(path: &Path) -> io::Result<Self> {
        let staged = Self::without_signals(path)?;
        remove_if_interrupted(staged.path().to_owned())?;
        Ok(staged)
    }

    /// For a library, which must leave the signals to its program.
    pub fn without_signals(path: &Path) -> io::Result<Self> {
        let destination = resolved(path)?;
        let older = destination.metadata().ok();
        if older.as_ref().is_some_and(|older| !older.is_file()) {
            return Err(bad("it exists, and is not a regular file"));
        }
        if older.is_some() {
            check_may_replace(&destination)?;
        }
        let file = hidden_name().make_in(folder_of(&destination)?, |path| File::create_new(path))?;
        if let Some(older) = older {
            file.as_file().set_permissions(older.permissions())?;
        }
        Ok(Self { file, destination })
    }

    pub fn folder(&self) -> &Path {
        self.destination.parent().unwrap_or(&self.destination)
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn file(&self) -> io::Result<File> {
        self.file.as_file().try_clone()
    }

    /// Gives the file its real name, in place of any older one.
    pub fn commit(self) -> io::Result<()> {
        self.file.persist(&self.destination).map(drop).map_err(|failure| failure.error)
    }

    /// Writes the whole file and commits it.
    pub fn fill(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        self.commit()
    }
}

/// A plotfile that is written under another name, and moved into place when it is whole. It replaces only an empty
/// folder, or a plotfile that we wrote.
pub struct StagedFolder {
    /// Holds the new folder and, for a moment, the older one.
    hidden: TempDir,
    destination: PathBuf,
}

impl StagedFolder {
    pub fn new(path: &Path) -> io::Result<Self> {
        let destination = resolved(path)?;
        let is_empty = destination.read_dir().is_ok_and(|mut entries| entries.next().is_none());
        if destination.exists() && !is_empty && !holds_only_our_plotfile(&destination) {
            return Err(bad("it exists, and is not just a plotfile that fermibose wrote; choose another output"));
        }
        if destination.exists() {
            check_may_replace(&destination)?;
        }
        let staged = Self { hidden: hidden_name().tempdir_in(folder_of(&destination)?)?, destination };
        remove_if_interrupted(staged.hidden.path().to_owned())?;
        std::fs::create_dir(staged.path())?;
        Ok(staged)
    }

    pub fn path(&self) -> PathBuf {
        self.hidden.path().join("new")
    }

    pub fn commit(self) -> io::Result<()> {
        let older = self.hidden.path().join("old");
        if self.destination.exists() {
            std::fs::rename(&self.destination, &older)?;
        }
        std::fs::rename(self.path(), &self.destination).inspect_err(|_| {
            // The first error is the one to report.
            let _ = std::fs::rename(&older, &self.destination);
        })
    }
}

/// Refuses a file or a folder that is read-only, or has such a file in it. A rename would replace it all the same.
fn check_may_replace(path: &Path) -> io::Result<()> {
    let is_forbidden = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    let is_of_others = path.is_file() && File::options().append(true).open(path).is_err_and(is_forbidden);
    if is_of_others || path.metadata()?.permissions().readonly() {
        let cause = format!("{} is read-only, and is never replaced; choose another output", path.display());
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
    }
    path.read_dir().into_iter().flatten().try_for_each(|entry| check_may_replace(&entry?.path()))
}

/// Refuses a symbolic link as an output, for a kind of file that many folders share through links.
pub fn check_is_no_link(path: &Path) -> io::Result<()> {
    let Ok(target) = path.read_link() else { return Ok(()) };
    let target = path.canonicalize().unwrap_or(target);
    Err(bad(format!(
        "it is a link to {}, which others may share; remove the link first, or name that file itself",
        target.display()
    )))
}

/// Writes through a symbolic link, as an ordinary open would.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path))
}

fn folder_of(destination: &Path) -> io::Result<&Path> {
    destination.parent().filter(|folder| folder.is_dir()).ok_or_else(|| bad("its folder does not exist"))
}

fn hidden_name() -> tempfile::Builder<'static, 'static> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".fermibose-").suffix(".partial");
    builder
}
