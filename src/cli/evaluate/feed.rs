//! The values of one input, from a constant, an axis or an array.

use std::io;

use super::decoding::Decoding;
use super::grid::{self, Axis};
use crate::Float;
use crate::files::Array;

pub enum Stored {
    Constant(f64),
    /// With the number of cells that each point lasts.
    Axis(Axis, usize),
    Array(Array),
}

impl Stored {
    /// An array with no axes is a constant.
    pub fn of_array(mut array: Array) -> io::Result<Self> {
        if !array.shape.is_empty() {
            return Ok(Self::Array(array));
        }
        let mut value = [0.0];
        array.read(0, &mut value)?;
        Ok(Self::Constant(value[0]))
    }
}

pub struct Feed {
    pub stored: Stored,
    pub decoding: Decoding,
}

impl Feed {
    pub fn read<T: Float>(&mut self, first: usize, values: &mut [T]) -> io::Result<()> {
        match &mut self.stored {
            Stored::Constant(value) => values.fill(T::narrow(*value)),
            Stored::Axis(axis, stride) => axis.fill(*stride, first, values),
            Stored::Array(array) => array.read(first, values)?,
        }
        self.decoding.apply(values);
        Ok(())
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.stored, Stored::Constant(_))
    }

    /// Whether f32 is sure to have the range for every value.
    pub fn suits_f32(&self) -> bool {
        !self.decoding.changes_values()
            && match &self.stored {
                Stored::Constant(value) => grid::suits_f32(*value),
                Stored::Axis(axis, _) => axis.suits_f32(),
                Stored::Array(array) => array.element.is_single() && !array.is_scaled(),
            }
    }
}
