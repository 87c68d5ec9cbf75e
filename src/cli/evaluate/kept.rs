//! `--keep`: columns that are copied from the input to the output.

use std::io;

use fermibose_files::{Array, Column, shape_text};
use fermibose_labels::column_name::{ColumnName, bare_name};
use fermibose_labels::units::has_dimension;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::note;

/// The most values in a cell.
const MAX_COMPONENTS: usize = 256;

/// A column of the input that `--keep` copies to the output.
pub struct Kept {
    /// The column's name, as the file has it, with its group and without.
    name: String,
    own_name: String,
    array: Array,
    components: Option<usize>,
}

impl Kept {
    /// It must have one value, or a value or a vector for each cell of this shape.
    pub fn new([name, own_name]: [String; 2], array: Array, shape: &[usize]) -> Result<Self, String> {
        let components = match array.shape.strip_prefix(shape) {
            _ if array.shape.is_empty() => None,
            Some([]) => None,
            Some(&[count @ 1..=MAX_COMPONENTS]) => Some(count),
            Some(&[count]) if count > 0 => {
                return Err(format!(
                    "--keep: '{name}' has {count} values in a cell, beyond the limit of {MAX_COMPONENTS}"
                ));
            }
            _ => {
                let own = shape_text(&array.shape);
                let cells = shape_text(shape);
                return Err(format!("--keep: '{name}' has the shape {own}, and the inputs have {cells}"));
            }
        };
        Ok(Self { name, own_name, array, components })
    }

    pub fn read(&mut self, first: usize, cells: usize) -> io::Result<Vec<u8>> {
        if self.array.shape.is_empty() {
            return Ok(self.array.copy(0, 1)?.repeat(cells));
        }
        let components = self.components.unwrap_or(1);
        self.array.copy(first * components, cells * components)
    }

    /// The unit in brackets at the end of its name. Round ones may as well hold an argument, as in `f(r)` and `rate(C12)`.
    fn unit_in_name(&self) -> Option<&str> {
        let ColumnName { stem, unit } = ColumnName::parse(&self.own_name);
        let is_function = stem != bare_name(&self.own_name).to_lowercase().replace(' ', "_");
        let is_sure =
            |unit: &&str| self.own_name.ends_with(']') || (has_dimension(unit) && unit.len() > 1) || *unit == "K";
        unit.filter(|_| !is_function).filter(is_sure)
    }

    /// The name, less a unit.
    fn bare_name(&self) -> &str {
        if self.unit_in_name().is_some() { bare_name(&self.own_name) } else { &self.own_name }
    }

    /// CSV has no other place for a unit than the name, and the other formats have no room for a slash there.
    fn column(&self, shares_its_name: bool, is_csv: bool) -> Column {
        let unit = self.unit_in_name().or(self.array.unit.as_deref()).filter(|unit| !["", "-"].contains(unit));
        let whole = if shares_its_name { &self.name } else { &self.own_name };
        let name = match unit {
            Some(unit) if is_csv && ColumnName::parse(whole).unit.is_none() => format!("{whole} [{unit}]"),
            _ if is_csv => whole.clone(),
            _ => {
                let wanted = if shares_its_name { whole } else { self.bare_name() };
                let allowed = wanted.replace(['/', '\\', '\n', '\r', '\0'], "_");
                if allowed != wanted {
                    note!("'{}' is kept as '{allowed}', since this format has no such names", self.name);
                }
                allowed
            }
        };
        Column {
            name,
            element: self.array.copied_element(),
            unit: unit.map(str::to_owned),
            components: self.components,
            fill: self.array.copied_fill(),
        }
    }
}

/// The output's columns for these. One with the name of a result gets `input_` before it.
pub fn columns(kept: &[Kept], results: &[&str], is_csv: bool) -> Outcome<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for one in kept {
        let shares_its_name = kept.iter().filter(|other| other.bare_name() == one.bare_name()).count() > 1;
        let mut column = one.column(shares_its_name, is_csv);
        let is_taken = results.iter().any(|result| result.eq_ignore_ascii_case(bare_name(&column.name)));
        if is_taken || ["", "."].contains(&column.name.as_str()) {
            column.name.insert_str(0, "input_");
            note!("'{}' is kept as '{}'", one.name.trim(), column.name);
        }
        if let Some(fill) = column.fill {
            note!("in '{}', {fill} stands for a missing value", column.name);
        }
        if columns.iter().any(|other| other.name == column.name) {
            return Err(Failure::Usage(format!("--keep: '{}' is there twice", one.name.trim())));
        }
        columns.push(column);
    }
    Ok(columns)
}
