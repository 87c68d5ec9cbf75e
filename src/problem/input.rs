//! One input column.

use std::ops::Range;

use crate::Float;

/// One input column. Slices, vectors and arrays convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a, T> {
    /// One value per cell.
    Cells(&'a [T]),
    /// The same value in every cell.
    Constant(T),
}

impl<'a, T: Float> From<&'a [T]> for Input<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self::Cells(values)
    }
}

impl<'a, T: Float> From<&'a Vec<T>> for Input<'a, T> {
    fn from(values: &'a Vec<T>) -> Self {
        Self::Cells(values)
    }
}

impl<'a, T: Float, const N: usize> From<&'a [T; N]> for Input<'a, T> {
    fn from(values: &'a [T; N]) -> Self {
        Self::Cells(values)
    }
}

impl<T: Float> Input<'_, T> {
    pub(crate) fn part(self, cells: Range<usize>) -> Self {
        match self {
            Self::Cells(values) => Self::Cells(&values[cells]),
            constant => constant,
        }
    }

    #[inline(always)]
    pub(crate) fn at(self, cell: usize) -> T {
        match self {
            Self::Cells(values) => values[cell],
            Self::Constant(value) => value,
        }
    }
}
