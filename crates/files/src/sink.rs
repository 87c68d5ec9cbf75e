//! What every writer takes.

use std::io;
use std::path::Path;

use super::element::Element;

/// One column of an output.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub element: Element,
    /// Empty for a pure number, and `None` if it is not known.
    pub unit: Option<String>,
    /// How many values each cell has, if it has a vector.
    pub components: Option<usize>,
    /// The integer that stands for a missing value.
    pub fill: Option<i128>,
}

impl Column {
    pub fn cell_bytes(&self) -> usize {
        self.element.size * self.components.unwrap_or(1)
    }
}

/// All that is known of an output before its first cell.
pub struct Layout {
    pub shape: Vec<usize>,
    pub columns: Vec<Column>,
    /// For a snapshot: the indices of columns that also go by a name of its code.
    pub own_names: Vec<(usize, &'static str)>,
    /// How the results were made.
    pub notes: Vec<(&'static str, String)>,
}

impl Layout {
    pub fn bytes(&self, column: &Column) -> u64 {
        self.shape.iter().product::<usize>() as u64 * column.cell_bytes() as u64
    }

    pub fn shape_of(&self, column: &Column) -> Vec<usize> {
        self.shape.iter().copied().chain(column.components).collect()
    }

    /// The output's notes and its columns' units, as one JSON object.
    pub fn notes_as_json(&self) -> String {
        let mut notes: serde_json::Value = self.notes.iter().cloned().collect();
        let own_names = self.own_names.iter().map(|&(column, name)| (name, &self.columns[column]));
        let named = self.columns.iter().map(|column| (column.name.as_str(), column)).chain(own_names);
        notes["units"] = named.filter_map(|(name, column)| Some((name, column.unit.as_deref()?))).collect();
        notes.to_string()
    }
}

/// Takes the cells in order.
pub trait Sink: Send {
    /// Adds the same cells to each column, as the bytes of their elements.
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

/// A snapshot without its variables, from which another on the same mesh can be written.
pub trait Template: Send {
    /// The shape of one variable.
    fn shape(&self) -> Vec<usize>;

    /// Writes to an empty file or folder. The columns are all f32 or all f64.
    fn create(&self, path: &Path, layout: &Layout) -> io::Result<Box<dyn Sink>>;
}
