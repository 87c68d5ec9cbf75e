//! The number type, and the mathematics on it.

pub mod block;
pub mod curve;
pub mod dual;
pub mod elementary;
pub mod horner;
pub mod real;
pub mod scaled;
pub mod shared;
pub mod statuses;
pub mod tuning;
