//! What is known of a table before its rows are read.

use fermibose_labels::facts::Layout;

#[derive(Default)]
pub struct Header {
    pub layout: Layout,
    pub delimiter: char,
    /// One per column; empty where the file gives none.
    pub names: Vec<String>,
    /// From a row of units: one per column, or none at all.
    pub units: Vec<String>,
    /// The last line before the data, or 0. Whatever follows it is data, unless it is a comment or a trailer.
    pub line: usize,
    pub rows: Option<StatedRows>,
    /// Whether the first column holds words. A line that starts with one is then no trailer.
    pub starts_with_words: bool,
    /// Whether this kind of file always has a trailer.
    pub expects_trailer: bool,
    pub warnings: Vec<String>,
}

/// The number of rows, as the file states it.
#[derive(Clone, Copy)]
pub struct StatedRows {
    pub count: usize,
    pub line: usize,
}
