//! Single cells of an array, which is read a stretch at a time.

use std::io;

use fermibose_files::Array;

const WINDOW_CELLS: usize = 1 << 12;

/// Reads single cells of an array through a buffer. That is fast if they are asked for in rising order.
pub struct Window<'a> {
    array: &'a mut Array,
    start: usize,
    values: Vec<f64>,
}

impl<'a> Window<'a> {
    pub fn new(array: &'a mut Array) -> Self {
        Self { array, start: 0, values: Vec::new() }
    }

    pub fn at(&mut self, cell: usize) -> io::Result<f64> {
        if !(self.start..self.start + self.values.len()).contains(&cell) {
            self.start = cell;
            self.values.resize((self.array.shape.iter().product::<usize>() - cell).min(WINDOW_CELLS), 0.0);
            self.array.read(cell, &mut self.values)?;
        }
        Ok(self.values[cell - self.start])
    }
}
