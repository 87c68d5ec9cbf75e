//! What every reader offers.

use std::io;
use std::path::{Path, PathBuf};

use super::array::Array;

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

    /// Opens the columns with these indices.
    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>>;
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
