//! `--keep`: columns that are copied from the input to the output.

use std::io;

use fermibose_files::{Array, Column, shape_text};
use fermibose_labels::column_name::{ColumnName, bare_name};
use fermibose_labels::units::has_dimension;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::note;
use crate::columns::isotope::Isotope;

/// The most values in a cell.
const MAX_COMPONENTS: usize = 256;

/// A column of the input that `--keep` copies to the output.
pub struct Kept {
    /// The column's name, as the file has it.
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
                let own = shape_text(&array.shape);
                let cells = shape_text(shape);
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
    fn column(&self, shares_its_name: bool, is_csv: bool) -> Column {
        let parsed = ColumnName::parse(&self.name);
        // The brackets of log(r) hold no unit.
        let is_function = parsed.stem != bare_name(&self.name).to_lowercase().replace(' ', "_");
        let has_subscript = has_subscript(&self.name);
        let is_whole = shares_its_name || is_function;
        let own_unit = parsed.unit.filter(|_| !has_subscript);
        let unit = own_unit.or(self.array.unit.as_deref()).filter(|unit| !["", "-"].contains(unit));
        let name = match parsed.unit {
            _ if is_whole => self.name.trim().to_owned(),
            Some(subscript) if has_subscript => format!("{}({subscript})", bare_name(&self.name)),
            _ => bare_name(&self.name).to_owned(),
        };
        let name = match unit {
            Some(unit) if is_csv && !(is_whole && own_unit.is_some()) => format!("{name} [{unit}]"),
            _ if is_csv => name,
            _ => name.replace(['/', '\\', '\n', '\r', '\0'], "_"),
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

/// Whether the brackets that end a name hold a species, an index or an axis, as in `omegadot(C12)`, and so no unit.
fn has_subscript(name: &str) -> bool {
    let Some(inside) = ColumnName::parse(name).unit else { return false };
    let is_index = inside.parse::<u32>().is_ok() || ["x", "y", "z"].contains(&inside);
    let is_species = Isotope::parse(&format!("x({})", inside.to_lowercase())).is_some() && !has_dimension(inside);
    name.contains(&format!("{}({inside})", bare_name(name))) && (is_index || is_species)
}

/// The output's columns for these. One with the name of a result gets `input_` before it.
pub fn columns(kept: &[Kept], results: &[&str], is_csv: bool) -> Outcome<Vec<Column>> {
    let mut columns: Vec<Column> = Vec::new();
    for one in kept {
        let shares_its_name = kept.iter().filter(|other| bare_name(&other.name) == bare_name(&one.name)).count() > 1;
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
