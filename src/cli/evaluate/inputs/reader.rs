//! Reads the values of one source, from a constant, an axis or an array.

use std::io;

use fermibose_files::{Array, Number};

use super::decoding::Decoding;
use crate::Float;
use crate::cli::grid::{self, Axis};

/// A source's numbers, before they are decoded.
pub enum Stored {
    Constant(f64),
    GridAxis {
        axis: Axis,
        /// The number of cells that each point of the axis lasts.
        stride: usize,
    },
    Array(Box<Array>),
}

impl Stored {
    /// An array with no axes is a constant.
    pub fn of_array(mut array: Array) -> io::Result<Self> {
        if !array.shape.is_empty() {
            return Ok(Self::Array(Box::new(array)));
        }
        let mut value = [0.0];
        array.read(0, &mut value)?;
        Ok(Self::Constant(value[0]))
    }
}

/// Reads one input: its stored values, decoded.
pub struct Reader {
    pub stored: Stored,
    pub decoding: Decoding,
}

impl Reader {
    /// `densities` are those of the same cells, or one for all. Only a column that is per volume needs them.
    pub fn read<T: Float, D: Float>(&mut self, first: usize, values: &mut [T], densities: &[D]) -> io::Result<()> {
        match &mut self.stored {
            Stored::Constant(value) => values.fill(T::narrow(*value)),
            Stored::GridAxis { axis, stride } => axis.fill(*stride, first, values),
            Stored::Array(array) => array.read(first, values)?,
        }
        self.decoding.apply(values);
        if self.decoding.is_per_volume {
            for (value, density) in values.iter_mut().zip(densities.iter().cycle()) {
                *value = T::narrow(value.widen() / density.widen());
            }
        }
        Ok(())
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.stored, Stored::Constant(_)) && !self.decoding.is_per_volume
    }

    /// The relative spacing of its values, if they came in a type that is coarser than f64.
    pub fn epsilon(&self) -> f64 {
        match &self.stored {
            Stored::Array(array) if array.element.number == Number::Float && array.element.size < 8 => {
                let of_half = 2_f64.powi(-10);
                self.decoding.spacing(if array.element.size == 4 { f32::EPSILON.into() } else { of_half })
            }
            _ => 0.0,
        }
    }

    /// Whether f32 is sure to have the range for every value.
    pub fn suits_f32(&self) -> bool {
        !(self.decoding.changes_values() || self.decoding.is_per_volume)
            && match &self.stored {
                Stored::Constant(value) => grid::suits_f32(*value),
                Stored::GridAxis { axis, .. } => axis.suits_f32(),
                Stored::Array(array) => array.element.is_single() && !array.is_scaled(),
            }
    }
}
