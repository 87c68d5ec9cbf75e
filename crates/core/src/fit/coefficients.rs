//! A set in the paper's notation.

use crate::Statistics;

/// The highest order M or N of a set.
pub const MAX_ORDER: usize = 16;

/// The numbers that define a set, in the paper's notation.
#[derive(Clone, Debug, PartialEq)]
pub struct Coefficients {
    pub statistics: Statistics,
    /// M and N.
    pub order: [usize; 2],
    pub a: f64,
    /// The scale of g.
    pub b: f64,
    /// p[m][n], row by row.
    pub values: Vec<f64>,
}
