//! What every reader offers.

use std::io;
use std::path::{Path, PathBuf};

use super::array::Array;
use super::mesh::Mesh;
use super::sink::Template;

/// A set of named arrays or columns.
pub trait Source {
    /// What kind of file this is, for the summary.
    fn format(&self) -> &'static str;

    /// The names as the file has them. A column with no name has an empty one.
    fn names(&self) -> Vec<String>;

    /// Whether a column can be picked by its number.
    fn is_table(&self) -> bool {
        false
    }

    /// Whether the simulation ran with the Coulomb correction, if the file says.
    fn recorded_coulomb(&self) -> Option<bool> {
        None
    }

    /// For each column, the first one with the same data. It is empty if no data can have two names.
    fn originals(&self) -> Vec<usize> {
        Vec::new()
    }

    /// The files that hold its data, if there can be others than the one that was opened.
    fn files(&self) -> &[PathBuf] {
        &[]
    }

    /// `None` unless this is a snapshot that says where its cells lie.
    fn mesh(&self) -> io::Result<Option<Mesh>> {
        Ok(None)
    }

    /// `None` unless this is a kind of snapshot that can be written.
    fn template(&self) -> io::Result<Option<Box<dyn Template>>> {
        Ok(None)
    }

    /// Opens the columns with these indices.
    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>>;

    /// The same, and after them columns that will only be copied, which need not hold numbers.
    fn open_with_copies(self: Box<Self>, columns: &[usize], copied: &[usize]) -> io::Result<Vec<Array>> {
        self.open(&[columns, copied].concat())
    }
}

/// What a reader may need besides the path.
pub struct Reading<'a> {
    /// Tells a header from a title: whether a word is the name of a column that is wanted.
    pub is_wanted: &'a dyn Fn(&str) -> bool,
    /// Where to put data that must be unpacked or reordered first.
    pub scratch: PathBuf,
}

/// In lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
