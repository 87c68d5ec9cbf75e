//! The columns that come out of an evaluator.

use std::ops::Index;

use crate::{Backend, Error, Field, Result, Status};

/// The results of a batch. Index it by field: `output[Field::P]` is a slice with one value per cell.
#[derive(Clone, Debug)]
pub struct Output<T> {
    pub(crate) fields: Vec<Field>,
    pub(crate) columns: Vec<Vec<T>>,
    pub(crate) status: Vec<Status>,
    pub(crate) backend: Backend,
}

impl<T> Output<T> {
    /// A field's values, if it was asked for.
    pub fn get(&self, field: Field) -> Option<&[T]> {
        self.fields.iter().position(|&other| other == field).map(|index| &self.columns[index][..])
    }

    /// Each cell's status.
    pub fn status(&self) -> &[Status] {
        &self.status
    }

    /// The backend that did the work; never `Auto`.
    pub fn backend(&self) -> Backend {
        self.backend
    }
}

impl<T> Index<Field> for Output<T> {
    type Output = [T];

    /// # Panics
    /// If the field was not asked for.
    fn index(&self, field: Field) -> &[T] {
        self.get(field).unwrap_or_else(|| panic!("the field '{field}' was not asked for"))
    }
}

fn no_room(cells: usize) -> Error {
    Error::OutOfMemory(format!("no room for a column of {cells} cells"))
}

/// A column of zeros, or an error in place of an abort.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(cells: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(cells).map_err(|()| no_room(cells))
}

/// The same for a column of statuses.
pub(crate) fn good_statuses(cells: usize) -> Result<Vec<Status>> {
    let mut statuses = Vec::new();
    statuses.try_reserve_exact(cells).map_err(|_| no_room(cells))?;
    statuses.resize(cells, Status::Good);
    Ok(statuses)
}
