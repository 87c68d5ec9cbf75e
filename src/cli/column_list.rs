//! The columns of a file, as the user names them and as messages do.

use std::collections::HashSet;

use crate::columns::names::stem;
use crate::common::names::list;
use crate::files::Source;

/// A message lists no more names than this.
const MAX_LISTED: usize = 40;

#[derive(Default)]
pub struct ColumnList {
    /// As the file has them. A column with no name has an empty one.
    pub names: Vec<String>,
    /// Whether a column can be picked by its number.
    pub is_table: bool,
    /// For each column, the first with the same data, or nothing at all.
    originals: Vec<usize>,
}

fn unpadded(name: &str) -> &str {
    name.trim_matches(|c: char| c.is_whitespace() || c == '/' || c == '\0')
}

impl ColumnList {
    pub fn of(source: &dyn Source) -> Self {
        Self { names: source.names(), is_table: source.is_table(), originals: source.originals() }
    }

    fn original(&self, index: usize) -> usize {
        self.originals.get(index).copied().unwrap_or(index)
    }

    /// The names, with an empty one for a link that repeats the name and the data of another column.
    pub fn distinct_names(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        let name = |(index, name): (usize, &String)| {
            if seen.insert((self.original(index), stem(name))) { name.clone() } else { String::new() }
        };
        self.names.iter().enumerate().map(name).collect()
    }

    /// The column that the user means by a name or, in a table, a number.
    pub fn find(&self, wanted: &str) -> Result<usize, String> {
        let is_same = |name: &str| unpadded(name) == unpadded(wanted);
        let is_same_in_any_case = |name: &str| unpadded(name).eq_ignore_ascii_case(unpadded(wanted));
        let has_that_stem = |name: &str| stem(name) == unpadded(wanted).to_lowercase();
        let tests: [&dyn Fn(&str) -> bool; 3] = [&is_same, &is_same_in_any_case, &has_that_stem];
        for test in tests {
            let passes = |&index: &usize| !self.names[index].is_empty() && test(&self.names[index]);
            let found: Vec<usize> = (0..self.names.len()).filter(passes).collect();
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
            Ok(number) if self.is_table && (1..=self.names.len()).contains(&number) => Ok(number - 1),
            _ => Err(format!("there is no '{wanted}'; {}", self.contents())),
        }
    }

    /// The column's name, with its number in a table.
    pub fn label(&self, index: usize) -> String {
        if self.is_table { self.numbered_label(index) } else { self.short_label(index) }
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
