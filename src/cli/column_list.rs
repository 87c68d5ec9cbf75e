//! The columns of a file, as the user names them and as messages do.

use std::collections::HashSet;
use std::io;

use fermibose_core::common::names::list;
use fermibose_files::{Array, MAX_TABLE_COLUMNS, MeshColumn, Source};
use fermibose_labels::column_name::stem;
use fermibose_labels::facts::Facts;

/// An error lists no more names than this.
const MAX_LISTED: usize = 40;
/// Any other message lists no more than this.
const MAX_LABELS: usize = 12;

/// The columns that a file offers, with each component of a vector as one of its own.
#[derive(Default)]
pub struct ColumnList {
    /// The columns' names, as the file has them. A column with no name has an empty one.
    pub names: Vec<String>,
    /// Those of the source's columns, without their groups.
    own_names: Vec<String>,
    /// Whether a column can be picked by its number.
    is_table: bool,
    /// How many can.
    numbered: usize,
    /// Whether these are the columns of a text table, which `--names` can rename.
    pub is_text: bool,
    /// For each column, the first with the same data, or nothing at all.
    originals: Vec<usize>,
    /// The last of the names are those of single columns of vectors: the index of the vector, and the index in it.
    components: Vec<(usize, usize)>,
}

/// A column that the user has named.
#[derive(Clone, Copy)]
pub enum Found {
    OfFile(usize),
    OfMesh(MeshColumn),
}

impl Found {
    pub fn of_file(self) -> Option<usize> {
        if let Self::OfFile(index) = self { Some(index) } else { None }
    }
}

fn unpadded(name: &str) -> &str {
    name.trim_matches(|c: char| c.is_whitespace() || c == '/' || c == '\0')
}

impl ColumnList {
    /// Those of the source, and after them each of `wanted` that has the form `NAME[k]`.
    pub fn of<'a>(source: &dyn Source, facts: &Facts, wanted: impl IntoIterator<Item = &'a str>) -> Self {
        let mut columns = Self {
            names: facts.names.clone(),
            own_names: facts.own_names.clone(),
            is_table: source.is_table(),
            numbered: if source.is_table() { source.numbered_columns() } else { 0 },
            is_text: source.is_text(),
            originals: source.originals(),
            components: Vec::new(),
        };
        for text in wanted {
            let parts = unpadded(text).strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
            if let Some((name, index)) = parts.filter(|_| columns.find(text).is_err())
                && let (Ok(vector), Ok(index)) = (columns.find(name), index.trim().parse())
                && columns.component(vector).is_none()
            {
                columns.names.push(text.to_owned());
                columns.components.push((vector, index));
            }
        }
        columns
    }

    /// The source's column that holds this one, and the index there, if this is one column of a vector.
    pub fn component(&self, index: usize) -> Option<(usize, usize)> {
        self.components.get(index.checked_sub(self.names.len() - self.components.len())?).copied()
    }

    /// The index in the source.
    pub fn stored(&self, index: usize) -> usize {
        self.component(index).map_or(index, |(vector, _)| vector)
    }

    /// A column's values, out of the array of the column in which it is `stored`.
    pub fn taken_from(&self, index: usize, array: Array) -> io::Result<Array> {
        let Some((vector, component)) = self.component(index) else { return Ok(array) };
        array.component(component).map_err(|cause| io::Error::other(format!("{}: {cause}", self.short_label(vector))))
    }

    pub fn original(&self, index: usize) -> usize {
        self.originals.get(index).copied().unwrap_or(index)
    }

    /// For each column, whether it is a link that repeats the name and the data of another.
    pub fn repeats(&self) -> Vec<bool> {
        let mut seen = HashSet::new();
        (0..self.names.len()).map(|index| !seen.insert((self.original(index), stem(self.own_name(index))))).collect()
    }

    /// The name of the source's column, without its group.
    pub fn own_name(&self, index: usize) -> &str {
        &self.own_names[self.stored(index)]
    }

    /// The path of its group, or nothing.
    pub fn group(&self, index: usize) -> &str {
        self.names[self.stored(index)].strip_suffix(self.own_name(index)).unwrap_or_default().trim_end_matches('/')
    }

    /// Whether two columns lie in one group, under any of the names that links give them.
    pub fn are_in_one_group(&self, one: usize, other: usize) -> bool {
        let groups_of = |column: usize| {
            let names = (0..self.names.len()).filter(move |&index| self.original(index) == self.original(column));
            names.map(|index| self.group(index))
        };
        self.group(one) == self.group(other) || groups_of(one).any(|group| groups_of(other).any(|own| own == group))
    }

    /// The column that the user means by a name or, in a table, a number.
    pub fn find(&self, wanted: &str) -> Result<usize, String> {
        let is_same = |index: usize| unpadded(&self.names[index]) == unpadded(wanted);
        let is_same_in_any_case = |index: usize| unpadded(&self.names[index]).eq_ignore_ascii_case(unpadded(wanted));
        let has_that_stem =
            |index: usize| stem(self.own_name(index)) == unpadded(wanted).to_lowercase().replace(' ', "_");
        let stored = self.names.len() - self.components.len();
        if let Some(index) = (stored..self.names.len()).find(|&index| self.names[index] == wanted) {
            return Ok(index);
        }
        let tests: [&dyn Fn(usize) -> bool; 3] = [&is_same, &is_same_in_any_case, &has_that_stem];
        for test in tests {
            let passes = |&index: &usize| !self.names[index].is_empty() && test(index);
            let found: Vec<usize> = (0..stored).filter(passes).collect();
            match found[..] {
                [] => {}
                [first, ..] if found.iter().all(|&index| self.original(index) == self.original(first)) => {
                    return Ok(first);
                }
                _ => {
                    let labels = list(found.iter().map(|&index| self.label(index)));
                    return Err(format!("'{wanted}' could be any of: {labels}"));
                }
            }
        }
        match wanted.trim().parse::<usize>() {
            Ok(number) if (1..=self.numbered).contains(&number) => Ok(number - 1),
            Ok(_) if self.is_table && !self.is_text => Err(format!(
                "there is no column {wanted}: an array has numbered ones within the limit of {MAX_TABLE_COLUMNS}, and any as NAME[k]; {}",
                self.contents()
            )),
            _ => Err(format!("there is no '{wanted}'; {}", self.contents())),
        }
    }

    /// The column of a mesh that has this name, unless the file has one of its own.
    pub fn of_mesh(&self, wanted: &str) -> Option<MeshColumn> {
        MeshColumn::named(wanted).filter(|_| self.find(wanted).is_err())
    }

    /// As `find`, with the columns of the mesh if the file has one.
    pub fn find_beside_mesh(&self, wanted: &str, has_mesh: bool) -> Result<Found, String> {
        match self.of_mesh(wanted) {
            Some(column) if has_mesh => Ok(Found::OfMesh(column)),
            Some(_) => self.find(wanted).map(Found::OfFile).map_err(|cause| {
                format!("{cause}; only the mesh of an AMReX, FLASH or Athena++ snapshot gives {}", MeshColumn::NAMES)
            }),
            None => self.find(wanted).map(Found::OfFile),
        }
    }

    /// The column's name, with its number in a table.
    pub fn label(&self, index: usize) -> String {
        if index < self.numbered { self.numbered_label(index) } else { self.short_label(index) }
    }

    pub fn numbered_label(&self, index: usize) -> String {
        match self.names[index].trim() {
            "" => self.short_label(index),
            name => format!("'{name}' (column {})", index + 1),
        }
    }

    pub fn short_label(&self, index: usize) -> String {
        match self.names[index].trim() {
            "" => format!("column {}", index + 1),
            name => format!("'{name}'"),
        }
    }

    /// The labels of some columns, or of the first of many.
    pub fn short_labels(&self, columns: &[usize]) -> String {
        let listed = list(columns.iter().take(MAX_LABELS).map(|&column| self.short_label(column)));
        match columns.len().saturating_sub(MAX_LABELS) {
            0 => listed,
            more => format!("{listed} and {more} more"),
        }
    }

    /// What the file has, for an error message.
    pub fn contents(&self) -> String {
        let named: Vec<_> = self.names.iter().map(|name| name.trim()).filter(|name| !name.is_empty()).collect();
        match named.len() {
            0 => format!("it has {} columns with no names", self.names.len()),
            1..=MAX_LISTED => format!("it has: {}", list(named)),
            count => format!("it has: {}, and {} more", list(&named[..MAX_LISTED]), count - MAX_LISTED),
        }
    }
}
