//! The INPUT file: its columns, and the arrays of those that were selected.

use std::collections::HashMap;
use std::path::Path;

use super::arguments::Common;
use crate::cli::column_list::ColumnList;
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::output::note;
use crate::columns::names::{ColumnName, Quantity, recognise, stem};
use crate::columns::selection::{Origin, Selection};
use crate::columns::units;
use crate::common::names::list;
use crate::files::{self, Array, Reading, Source, shape_text};
use crate::problem::Kind;

pub struct InputFile<'a> {
    path: &'a Path,
    source: Box<dyn Source>,
}

/// The arrays that feed a problem.
pub struct Arrays {
    /// By the index of their supply in the selection.
    pub by_supply: HashMap<usize, Array>,
    pub shape: Vec<usize>,
}

impl<'a> InputFile<'a> {
    pub fn open(path: &'a Path, kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let is_mapped = |name: &str| common.map.iter().any(|(_, source)| stem(source) == stem(name));
        let is_wanted = |name: &str| recognise(kind, name).is_some() || is_mapped(name);
        let reading = Reading { is_wanted: &is_wanted, scratch: scratch.to_owned() };
        Ok(Self { path, source: files::open(path, &reading).map_err(about(path))? })
    }

    pub fn columns(&self) -> ColumnList {
        ColumnList { names: self.source.names(), is_table: self.source.is_table() }
    }

    /// Opens the selected columns, and says what each is taken for. A column with a factor may have any unit.
    pub fn into_arrays(self, selection: &Selection, factors: &[Option<f64>]) -> Outcome<Arrays> {
        let (columns, file) = (self.columns(), describe(self.path));
        let (mut supplies, mut indices, mut uses) = (Vec::new(), Vec::new(), Vec::new());
        for (position, supply) in selection.supplies.iter().enumerate() {
            let Origin::Column(index) = supply.origin else { continue };
            supplies.push(position);
            indices.push(index);
            uses.push(match supply.quantity {
                Quantity::Field(field) => format!("{field} from {}", columns.label(index)),
                Quantity::Fraction(_) => format!("a mass fraction from {}", columns.label(index)),
            });
        }
        if indices.is_empty() {
            return Err(Failure::Usage(format!("nothing would be read from {file}: --set gives every input")));
        }
        note!("{file} ({}): {}", self.source.format(), list(uses));

        let arrays = self.source.open(&indices).map_err(about(self.path))?;
        let labels: Vec<_> = indices.iter().map(|&index| columns.short_label(index)).collect();
        let in_file = |message: String| Failure::Failed(format!("{file}: {message}"));
        let shape = common_shape(&arrays, &labels).map_err(in_file)?;
        for ((&position, &index), array) in supplies.iter().zip(&indices).zip(&arrays) {
            let name = &columns.names[index];
            if let Quantity::Field(field) = selection.supplies[position].quantity
                && factors[position].is_none()
                && let Some(unit) = ColumnName::parse(name).unit.or(array.unit.as_deref())
                && let Err(wrong) = units::check(&selection.problem, field, unit)
            {
                let name = name.trim();
                return Err(in_file(format!("'{name}' {wrong}; give --scale {field}=FACTOR (1 if they are the same)")));
            }
        }
        Ok(Arrays { by_supply: supplies.into_iter().zip(arrays).collect(), shape })
    }
}

/// The shape that the arrays share. A scalar goes with any.
fn common_shape(arrays: &[Array], labels: &[String]) -> Result<Vec<usize>, String> {
    let mut shaped = arrays.iter().map(|array| &array.shape).zip(labels).filter(|(shape, _)| !shape.is_empty());
    let Some((shape, first)) = shaped.next() else { return Ok(Vec::new()) };
    match shaped.find(|other| other.0 != shape) {
        Some((other, name)) => Err(format!(
            "the columns differ in length: {first} has the shape {}, and {name} has {}",
            shape_text(shape),
            shape_text(other)
        )),
        None => Ok(shape.clone()),
    }
}
