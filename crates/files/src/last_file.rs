//! Keeps one file open, since a snapshot can have more than a process may hold.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct LastFile(Option<(PathBuf, File)>);

impl LastFile {
    pub fn at(&mut self, path: &Path, position: u64) -> io::Result<&File> {
        let open = match self.0.take() {
            Some(open) if open.0 == path => open,
            _ => (path.to_owned(), File::open(path)?),
        };
        let (_, file) = self.0.insert(open);
        file.seek(SeekFrom::Start(position))?;
        Ok(file)
    }
}
