//! What every writer takes.

use std::io;

use super::array::Element;

/// One column of an output.
pub struct Column {
    pub name: &'static str,
    pub element: Element,
    pub unit: &'static str,
}

/// All that is known of an output before its first cell.
pub struct Layout {
    pub shape: Vec<usize>,
    pub columns: Vec<Column>,
    /// How the results were made.
    pub notes: Vec<(&'static str, String)>,
}

impl Layout {
    pub fn bytes(&self, column: &Column) -> u64 {
        self.shape.iter().product::<usize>() as u64 * column.element.size as u64
    }
}

/// Takes the cells in order.
pub trait Sink: Send {
    /// Adds the same cells to each column, as the bytes of their elements.
    fn write(&mut self, columns: &[&[u8]]) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}
