//! What is known of a table before its rows are read.

use fermibose_labels::facts::Layout;

/// What the lines above a table's rows say of it.
#[derive(Default)]
pub struct Header {
    pub layout: Layout,
    pub delimiter: char,
    /// The name of each column. It is empty where the file gives none.
    pub names: Vec<String>,
    /// The file's own names, where the user has replaced them.
    pub replaced_names: Option<Vec<String>>,
    /// The unit of each column, from a row of units. Without such a row the list is empty.
    pub units: Vec<String>,
    /// The last line before the data, or 0. Whatever follows it is data, unless it is a comment or a trailer.
    pub line: usize,
    pub rows: Option<StatedRows>,
    /// Whether the first column holds words. A line that starts with one is then no trailer.
    pub starts_with_words: bool,
    /// Whether this kind of file goes on with other things after its stated rows.
    pub expects_trailer: bool,
    /// Why the names cannot be trusted: they can be given to the columns in two ways.
    pub ambiguity: Option<String>,
    pub warnings: Vec<String>,
}

impl Header {
    /// The names as the file has them, by which a repeated header is known.
    pub fn written_names(&self) -> &[String] {
        self.replaced_names.as_deref().unwrap_or(&self.names)
    }

    /// Takes the names that the user gave.
    pub fn replace_names(&mut self, names: &[String]) {
        self.replaced_names = Some(std::mem::replace(&mut self.names, names.to_vec()));
        self.ambiguity = None;
    }
}

/// The number of rows, as the file states it.
#[derive(Clone, Copy)]
pub struct StatedRows {
    pub count: usize,
    pub line: usize,
}
