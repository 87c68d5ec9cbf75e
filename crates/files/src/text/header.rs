//! What is known of a table before its rows are read.

use std::ops::Range;

use fermibose_labels::column_name::ColumnName;
use fermibose_labels::facts::Layout;

/// What the lines above a table's rows say of it.
#[derive(Default)]
pub struct Header {
    pub layout: Layout,
    pub delimiter: char,
    /// Where each column lies on a line, if the file states that in place of a delimiter.
    pub spans: Vec<Span>,
    /// The number of values on each line of a row, if that goes on over several.
    pub wrapping: Vec<usize>,
    /// The name of each column. It is empty where the file gives none.
    pub names: Vec<String>,
    /// The file's own names, where the user has replaced them.
    pub replaced_names: Option<Vec<String>>,
    /// The unit of each column, from a row of units. Without such a row the list is empty.
    pub units: Vec<String>,
    /// The line of the names, or 0.
    pub names_line: usize,
    /// The last line before the data, or 0. Whatever follows it is data, unless it is a comment or a trailer.
    pub line: usize,
    pub rows: Option<StatedRows>,
    /// Whether the first column holds words. A line that starts with one is then no trailer.
    pub starts_with_words: bool,
    /// Whether this kind of file goes on with other things after its stated rows.
    pub expects_trailer: bool,
    /// Why the names cannot be trusted: they can be given to the columns in two ways.
    pub ambiguity: Option<String>,
    /// What speaks of units, and cannot be given to the columns.
    pub doubt_of_units: Option<String>,
}

impl Header {
    /// The names as the file has them, by which a repeated header is known.
    pub fn written_names(&self) -> &[String] {
        self.replaced_names.as_deref().unwrap_or(&self.names)
    }

    /// Whether each column has a name of the file's own.
    pub fn has_sure_names(&self) -> bool {
        self.written_names().len() == self.names.len() && self.ambiguity.is_none()
    }

    /// Takes the names that the user gave. The units in those of the file still hold.
    pub fn replace_names(&mut self, names: &[String]) {
        let written = std::mem::replace(&mut self.names, names.to_vec());
        let units: Vec<_> = written.iter().map(|name| ColumnName::parse(name).unit.map(str::to_owned)).collect();
        self.replaced_names = Some(written);
        if self.has_sure_names() {
            self.units.resize(names.len(), String::new());
            for ((unit, written), name) in self.units.iter_mut().zip(units).zip(names) {
                let is_replaced = ColumnName::parse(name).unit.is_some();
                *unit = if is_replaced { String::new() } else { written.unwrap_or(std::mem::take(unit)) };
            }
        } else if units.iter().any(Option::is_some) || !std::mem::take(&mut self.units).is_empty() {
            self.doubt_of_units = Some(format!("line {} has units, which do not line up with --names", self.line));
        }
    }
}

/// Where a column lies on a line.
pub struct Span {
    pub characters: Range<usize>,
    /// What stands for a missing value, if the column may have one. Nothing at all does so too.
    pub missing: Option<String>,
}

/// The number of rows, as the file states it.
#[derive(Clone, Copy)]
pub struct StatedRows {
    pub count: usize,
    pub line: usize,
}
