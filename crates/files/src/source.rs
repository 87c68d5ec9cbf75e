//! What every reader offers.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use fermibose_labels::facts::Facts;

use super::array::Array;
use super::mesh::Mesh;
use super::sample::Sample;
use super::sink::Template;
use super::stated::StatedLayout;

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

    /// How many of a table's columns have a number. They come first.
    fn numbered_columns(&self) -> usize {
        self.names().len()
    }

    /// Whether this is a text table.
    fn is_text(&self) -> bool {
        false
    }

    /// The parts of the file that are no part of its columns, for the summary. They are all known once those are open.
    fn passed_over(&self) -> &[String] {
        &[]
    }

    /// What the file says of itself.
    fn facts(&self) -> Facts {
        Facts::new(self.names())
    }

    /// The unit that the file gives a column, apart from its name.
    fn unit(&self, _column: usize) -> Option<String> {
        None
    }

    /// Whether a column is a part of a record or of a tracer. Those count only where no other column has a density.
    fn is_secondary(&self, _column: usize) -> bool {
        false
    }

    /// For each column, the first one with the same data. It is empty if no data can have two names.
    fn originals(&self) -> Vec<usize> {
        Vec::new()
    }

    /// The files that hold its data, if there can be others than the one that was opened.
    fn files(&self) -> &[PathBuf] {
        &[]
    }

    /// The files of a snapshot that is split over several.
    fn parts(&self) -> &[PathBuf] {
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

    /// Opens the columns with these indices. A text table can be opened only once.
    fn open(&mut self, columns: &[usize]) -> io::Result<Vec<Array>>;

    fn sample(&mut self, column: usize) -> io::Result<Sample> {
        Sample::of(self.open(&[column])?.remove(0))
    }

    /// Some values of each of these columns, which show what it can hold. It has none if it cannot be read.
    fn peek(&mut self, columns: &[usize]) -> Vec<Vec<f64>> {
        columns.iter().map(|&column| self.sample(column).map(|sample| sample.values).unwrap_or_default()).collect()
    }

    fn open_all(&mut self, wanted: &Wanted) -> io::Result<Opened> {
        Ok(Opened {
            inputs: self.open(&wanted.inputs)?,
            copies: self.open(&wanted.copies)?,
            checked: wanted.checked.and_then(|column| self.open(&[column]).ok()?.pop()),
            samples: wanted.sampled.iter().map(|&column| self.sample(column)).collect(),
        })
    }
}

/// The indices of columns, by their use.
#[derive(Default)]
pub struct Wanted {
    pub inputs: Vec<usize>,
    /// These need not hold numbers.
    pub copies: Vec<usize>,
    /// These two serve only to check the inputs, so a fault in them is no error.
    pub checked: Option<usize>,
    pub sampled: Vec<usize>,
}

/// The arrays that were asked of a file.
pub struct Opened {
    pub inputs: Vec<Array>,
    pub copies: Vec<Array>,
    pub checked: Option<Array>,
    pub samples: Vec<io::Result<Sample>>,
}

/// What a reader may need besides the path.
pub struct Reading {
    /// Tells a header from a title: whether a word is the name of a column that is wanted.
    pub is_wanted: Rc<dyn Fn(&str) -> bool>,
    /// What the user says of a text table.
    pub layout: StatedLayout,
    /// Where to put data that must be unpacked or reordered first.
    pub scratch: PathBuf,
}

/// A path's extension, in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
