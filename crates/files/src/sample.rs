//! A few evenly spaced cells of a column, for a check that must cost next to nothing.

use std::io;
use std::ops::Range;

use super::array::Array;

const MOST_CELLS: usize = 256;
/// Where cells must be unpacked to be read, the sample comes from one stretch of this many.
pub const STRETCH: usize = 4096;
/// In a longer column the step is a multiple of this prime, which no box has for its width.
const UNIT_STEP: usize = 61;

/// A few values of a column: those at the cell `first`, and at every `step` cells after it.
pub struct Sample {
    /// The shape of the whole column.
    pub shape: Vec<usize>,
    pub unit: Option<String>,
    pub doubt_of_unit: Option<String>,
    pub first: usize,
    pub step: usize,
    pub values: Vec<f64>,
}

/// Whether a sample of a whole column can have this cell, however long the column is.
pub fn may_have(cell: usize) -> bool {
    cell < STRETCH || cell.is_multiple_of(UNIT_STEP)
}

impl Sample {
    pub fn of(mut array: Array) -> io::Result<Self> {
        let cells = array.shape.iter().product::<usize>();
        let length = if array.unpack_at_most(STRETCH) { cells.min(STRETCH) } else { cells };
        let first = (cells - length) / 2;
        Self::within(array, first..first + length)
    }

    /// Such values of an array that is still to be read.
    pub fn values_of(array: &mut Array) -> io::Result<Vec<f64>> {
        Ok(Self::spaced(array, 0..array.shape.iter().product())?.1)
    }

    pub fn within(mut array: Array, cells: Range<usize>) -> io::Result<Self> {
        let (step, values) = Self::spaced(&mut array, cells.clone())?;
        Ok(Self {
            shape: array.shape,
            unit: array.unit,
            doubt_of_unit: array.doubt_of_unit,
            first: cells.start,
            step,
            values,
        })
    }

    /// The step, and the values.
    fn spaced(array: &mut Array, cells: Range<usize>) -> io::Result<(usize, Vec<f64>)> {
        let step = match cells.len() {
            count @ ..=STRETCH => count.div_ceil(MOST_CELLS / 4) | 1,
            count => count.div_ceil(MOST_CELLS * UNIT_STEP) * UNIT_STEP,
        };
        let mut values = vec![0.0; cells.len().div_ceil(step)];
        for (value, cell) in values.chunks_mut(1).zip(cells.clone().step_by(step)) {
            array.read(cell, value)?;
        }
        Ok((step, values))
    }

    /// The indices of its cells.
    pub fn cells(&self) -> impl Iterator<Item = usize> + use<> {
        (self.first..).step_by(self.step).take(self.values.len())
    }
}
