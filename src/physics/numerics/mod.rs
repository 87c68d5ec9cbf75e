//! The number type, and the mathematics on it.

pub mod elementary;
pub mod real;
pub mod tuning;
