//! An output file that appears whole or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::errors::bad;

/// A file under a hidden name beside its destination. Unless it is committed, it is removed.
pub struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Staged {
    pub fn new(path: &Path) -> io::Result<Self> {
        // Write through a symbolic link, as an ordinary open would.
        let destination = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let older = destination.metadata().ok();
        if older.as_ref().is_some_and(|older| !older.is_file()) {
            return Err(bad("it exists, and is not a regular file"));
        }
        let folder =
            destination.parent().filter(|folder| folder.is_dir()).ok_or_else(|| bad("its folder does not exist"))?;
        let file = tempfile::Builder::new()
            .prefix(".fermibose-")
            .suffix(".partial")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(older) = older {
            file.as_file().set_permissions(older.permissions())?;
        }
        #[cfg(unix)]
        remove_on_signal(file.path().to_owned())?;
        Ok(Self { file, destination })
    }

    pub fn folder(&self) -> &Path {
        self.destination.parent().unwrap_or(&self.destination)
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

/// Removes the file if a signal ends the process. A file-size limit becomes an ordinary write error.
#[cfg(unix)]
fn remove_on_signal(path: PathBuf) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // SIGHUP is left alone: a handler for it would undo nohup.
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    let watch = move || {
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let _ = std::fs::remove_file(&path);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}
