//! Holds `abar` and `zbar` to a `ye` that the file has beside them.

use std::io;

use fermibose_files::Array;

use super::choice::Choice;
use crate::cli::evaluate::block::as_input;
use crate::columns::comparison::YE_TOLERANCE;
use crate::problem::Kind;
use crate::{Composition, Field, Float};

/// The column to check: a ye that was passed over for the file's abar and zbar, without the user's having chosen those.
pub fn column(choice: &Choice) -> Option<usize> {
    let zbar = choice.selection.column_of(Field::Zbar).filter(|&column| !choice.options.is_mapped(column));
    let are_from_file = zbar.is_some() && choice.selection.column_of(Field::Abar).is_some();
    let are_the_composition = choice.selection.problem.kind == Kind::Eos(Composition::AbarZbar);
    choice.unused_column(Field::Ye).filter(|_| are_from_file && are_the_composition)
}

/// Compares the ye that a file has stored with its zbar/abar.
pub struct YeCheck {
    label: String,
    array: Array,
    values: Vec<f64>,
}

impl YeCheck {
    pub fn new(label: String, array: Array) -> Self {
        Self { label, array, values: Vec::new() }
    }

    /// `columns` are those of a problem with abar and zbar. A stretch that cannot be read is not checked.
    pub fn check<T: Float>(&mut self, first: usize, cells: usize, columns: &[Vec<T>]) -> io::Result<()> {
        let is_scalar = self.array.shape.is_empty();
        self.values.resize(if is_scalar { 1 } else { cells }, 0.0);
        if self.array.read(if is_scalar { 0 } else { first }, &mut self.values).is_err() {
            return Ok(());
        }
        let [abar, zbar] = [2, 3].map(|input| as_input(&columns[input]));
        let ye = as_input(&self.values);
        for cell in 0..cells {
            let stored = ye.at(cell);
            let ratio = zbar.at(cell).widen() / abar.at(cell).widen();
            if (stored - ratio).abs() > YE_TOLERANCE * ratio {
                let label = &self.label;
                return Err(io::Error::other(format!(
                    "{label} contradicts zbar/abar: cell {} has {stored:.4} against {ratio:.4}. If zbar is that of the heavy \
                     nuclei alone, give --map ye={label}; or else --map ye=none",
                    first + cell
                )));
            }
        }
        Ok(())
    }
}
