//! The two types that arrays of cells can have.

use fermibose_core::Scalar;

/// `f32` or `f64`. No other type can implement it.
pub trait Float: Scalar + bytemuck::Pod {}

impl Float for f32 {}
impl Float for f64 {}
