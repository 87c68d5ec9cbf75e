//! A stretch of cells on its way from the input to the output.

use std::io;

use fermibose_core::backend::Batch;
use fermibose_files::Sink;

use crate::{Field, Float, Input, Precision, Status};

/// Some cells on their way from the reader to the writer. `first` is the index of the first.
#[derive(Default)]
pub struct Block<T> {
    /// The index of its first cell.
    pub first: usize,
    /// A constant has one value.
    pub inputs: Vec<Vec<T>>,
    pub outputs: Vec<Vec<T>>,
    pub status: Vec<Status>,
    /// The bytes of the columns that are copied.
    pub kept: Vec<Vec<u8>>,
}

/// A column that `Inputs::read` filled.
pub fn as_input<T: Float>(column: &[T]) -> Input<'_, T> {
    if let [value] = column { Input::Constant(*value) } else { Input::Cells(column) }
}

impl<T: Float> Block<T> {
    /// The block's cells, with room for this many output fields.
    pub fn batch(&mut self, fields: usize) -> Batch<'_, T> {
        self.outputs.resize(fields, Vec::new());
        for column in &mut self.outputs {
            column.resize(self.status.len(), T::default());
        }
        Batch {
            inputs: self.inputs.iter().map(|column| as_input(column)).collect(),
            outputs: self.outputs.iter_mut().map(Vec::as_mut_slice).collect(),
            status: &mut self.status,
        }
    }

    /// Writes the kept columns, the fields in the `stored` precision, and the status where `columns` has `None`.
    pub fn write(&self, sink: &mut dyn Sink, columns: &[Option<Field>], stored: Precision) -> io::Result<()> {
        let narrowed: Vec<Vec<f32>>;
        let codes: Vec<u8>;
        let outputs = &self.outputs[..columns.iter().flatten().count()];
        let mut bytes: Vec<&[u8]> = if stored == T::PRECISION {
            outputs.iter().map(|column| bytemuck::cast_slice(column)).collect()
        } else {
            narrowed = outputs.iter().map(|column| column.iter().map(|value| value.widen() as f32).collect()).collect();
            narrowed.iter().map(|column| bytemuck::cast_slice(column)).collect()
        };
        if let Some(position) = columns.iter().position(Option::is_none) {
            codes = self.status.iter().map(|status| status.code()).collect();
            bytes.insert(position, &codes);
        }
        bytes.splice(..0, self.kept.iter().map(Vec::as_slice));
        sink.write(&bytes)
    }
}
