//! `--keep`: columns that are copied from the input to the output.

use std::io;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::note;
use crate::columns::names::{ColumnName, bare_name};
use crate::files::{Array, Column, shape_text};

/// The most values in a cell.
const MAX_COMPONENTS: usize = 256;

pub struct Kept {
    /// As the file has it.
    name: String,
    array: Array,
    components: Option<usize>,
}

impl Kept {
    /// It must have one value, or a value or a vector for each cell of this shape.
    pub fn new(name: String, array: Array, shape: &[usize]) -> Result<Self, String> {
        let components = match array.shape.strip_prefix(shape) {
            _ if array.shape.is_empty() => None,
            Some([]) => None,
            Some(&[count @ 1..=MAX_COMPONENTS]) => Some(count),
            _ => {
                let (own, cells) = (shape_text(&array.shape), shape_text(shape));
                return Err(format!("--keep: '{name}' has the shape {own}, and the inputs have {cells}"));
            }
        };
        Ok(Self { name, array, components })
    }

    pub fn read(&mut self, first: usize, cells: usize) -> io::Result<Vec<u8>> {
        if self.array.shape.is_empty() {
            return Ok(self.array.copy(0, 1)?.repeat(cells));
        }
        let components = self.components.unwrap_or(1);
        self.array.copy(first * components, cells * components)
    }

    /// CSV has no other place for a unit than the name.
    fn column(&self, has_twin: bool, is_csv: bool) -> Column {
        let parsed = ColumnName::parse(&self.name);
        // The brackets of log(r) hold no unit.
        let is_whole = has_twin || (parsed.stem != bare_name(&self.name).to_lowercase().replace(' ', "_"));
        let unit = parsed.unit.or(self.array.unit.as_deref()).filter(|unit| !["", "-"].contains(unit));
        let name = if is_whole { self.name.trim() } else { bare_name(&self.name) };
        let name = match unit {
            Some(unit) if is_csv && !(is_whole && parsed.unit.is_some()) => format!("{name} [{unit}]"),
            _ if is_csv => name.to_owned(),
            _ => name.replace(['/', '\\', '\n', '\r', '\0'], "_"),
        };
        Column {
            name,
            element: self.array.copied_element(),
            unit: unit.map(str::to_owned),
            components: self.components,
        }
    }
}

/// The output's columns for these. One with the name of a result gets `input_` before it.
pub fn columns(kept: &[Kept], results: &[&str], is_csv: bool) -> Outcome<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for one in kept {
        let has_twin = kept.iter().filter(|other| bare_name(&other.name) == bare_name(&one.name)).count() > 1;
        let mut column = one.column(has_twin, is_csv);
        let is_taken = results.iter().any(|result| result.eq_ignore_ascii_case(bare_name(&column.name)));
        if is_taken || ["", "."].contains(&column.name.as_str()) {
            column.name.insert_str(0, "input_");
            note!("'{}' is kept as '{}'", one.name.trim(), column.name);
        }
        if columns.iter().any(|other| other.name == column.name) {
            return Err(Failure::Usage(format!("--keep: '{}' is there twice", one.name.trim())));
        }
        columns.push(column);
    }
    Ok(columns)
}
