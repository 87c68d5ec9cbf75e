//! One input column.

use std::ops::Range;

use crate::Scalar;

/// The most columns that a problem takes.
pub const MAX_INPUTS: usize = 5;

/// One input column. Slices, vectors and arrays convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a, T> {
    /// One value per cell.
    Cells(&'a [T]),
    /// The same value in every cell.
    Constant(T),
}

impl<'a, T: Scalar> From<&'a [T]> for Input<'a, T> {
    fn from(values: &'a [T]) -> Self {
        Self::Cells(values)
    }
}

impl<'a, T: Scalar> From<&'a Vec<T>> for Input<'a, T> {
    fn from(values: &'a Vec<T>) -> Self {
        Self::Cells(values)
    }
}

impl<'a, T: Scalar, const N: usize> From<&'a [T; N]> for Input<'a, T> {
    fn from(values: &'a [T; N]) -> Self {
        Self::Cells(values)
    }
}

impl<'a, T: Scalar> Input<'a, T> {
    /// The values, unless this is a constant.
    #[doc(hidden)]
    #[inline(always)]
    pub fn cells(self) -> Option<&'a [T]> {
        match self {
            Self::Cells(values) => Some(values),
            Self::Constant(_) => None,
        }
    }

    #[doc(hidden)]
    pub fn part(self, cells: Range<usize>) -> Self {
        match self {
            Self::Cells(values) => Self::Cells(&values[cells]),
            constant => constant,
        }
    }

    #[inline(always)]
    #[doc(hidden)]
    pub fn at(self, cell: usize) -> T {
        match self {
            Self::Cells(values) => values[cell],
            Self::Constant(value) => value,
        }
    }
}
