//! The file that is drawn: its columns, and those of its mesh.

use std::io;
use std::path::Path;
use std::sync::Arc;

use fermibose_files::{Array, Mesh, MeshColumn, Reading, Source};
use fermibose_plot::scale::number_text;

use super::arguments::Arguments;
use crate::cli::column_list::{ColumnList, Found};
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::header_words::is_wanted;
use crate::problem::Kind;

/// The input of `plot`, once it is open.
pub struct Input<'a> {
    path: &'a Path,
    pub source: Box<dyn Source>,
    pub columns: ColumnList,
    pub mesh: Option<Arc<Mesh>>,
}

impl<'a> Input<'a> {
    pub fn open(arguments: &'a Arguments, scratch: &Path) -> Outcome<Self> {
        let path = arguments.input.as_path();
        let reading = Reading {
            is_wanted: is_wanted(Kind::stellar(true), arguments.named_columns()),
            layout: arguments.table.stated(),
            scratch: scratch.to_owned(),
        };
        let source = fermibose_files::open(path, &reading).map_err(about(path))?;
        let columns = ColumnList::of(&*source, &source.facts(), arguments.named_columns());
        let mesh = source.mesh().map_err(about(path))?.map(Arc::new);
        Ok(Self { path, source, columns, mesh })
    }

    pub fn failed(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::Failed(format!("{}: {cause}", describe(self.path)))
    }

    pub fn find(&self, name: &str) -> Outcome<Found> {
        self.columns.find_beside_mesh(name, self.mesh.is_some()).map_err(|cause| self.failed(cause))
    }

    /// Whether a column of any group has this name.
    pub fn has(&self, name: &str) -> bool {
        (0..self.columns.names.len()).any(|index| self.columns.own_name(index) == name)
    }

    /// The column of this name, or else the only one.
    pub fn field(&self, name: Option<&str>) -> Outcome<Found> {
        let is_drawable = |&index: &usize| !["", "status"].contains(&self.columns.names[index].as_str());
        let drawable: Vec<_> = (0..self.columns.names.len()).filter(is_drawable).collect();
        match (name, &drawable[..]) {
            (Some(name), _) => self.find(name),
            (None, &[index]) => Ok(Found::OfFile(index)),
            _ => Err(Failure::Usage(format!(
                "{}: choose one with --field; {}",
                describe(self.path),
                self.columns.contents()
            ))),
        }
    }

    /// Opens these columns in one go, since a text table can be read only once. Each comes with its label.
    pub fn arrays(&mut self, wanted: &[Found]) -> Outcome<Vec<(String, Array)>> {
        let of_file: Vec<_> = wanted.iter().filter_map(|found| found.of_file()).collect();
        let stored: Vec<_> = of_file.iter().map(|&index| self.columns.stored(index)).collect();
        let arrays = of_file.iter().zip(self.source.open(&stored).map_err(about(self.path))?);
        let arrays: io::Result<Vec<_>> = arrays.map(|(&index, array)| self.columns.taken_from(index, array)).collect();
        let arrays = arrays.map_err(about(self.path))?;
        let shape = arrays.first().map(|array| array.shape.clone());
        let mut of_file = of_file.into_iter().zip(arrays);
        let open = |&found: &Found| match (found, &self.mesh) {
            (Found::OfMesh(column), Some(mesh)) => {
                let shape = shape.clone().unwrap_or_else(|| vec![mesh.cells()]);
                let array = column.open(mesh, &shape).map_err(|cause| self.failed(cause))?;
                let name = if let MeshColumn::Centre(axis) = column { mesh.axis_names[axis] } else { column.name() };
                Ok((name.to_owned(), array))
            }
            _ => {
                let (index, array) = of_file.next().expect("each stored column was opened");
                Ok((self.label_of(&array, index), array))
            }
        };
        wanted.iter().map(open).collect()
    }

    fn label_of(&self, array: &Array, index: usize) -> String {
        let mut label = match self.columns.names[index].trim() {
            "" => self.columns.short_label(index),
            name => name.to_owned(),
        };
        if let Some(unit) = array.unit.as_ref().filter(|&unit| unit != "dimensionless") {
            // A snapshot's unit may be a factor with all its digits.
            let shortened = |word: &str| word.parse().map_or_else(|_| word.to_owned(), |factor| number_text(factor, 3));
            let words: Vec<_> = unit.split(' ').map(shortened).collect();
            label += &format!(" [{}]", words.join(" ").replace("**", "^"));
        }
        label
    }
}
