//! The backends on the CPU: each runs a `Job` over a `Batch` of cells.

mod batch;
mod converged_density;
pub mod cpu;
pub mod exact;
pub mod inverse;
pub mod reference;
pub mod scalar;

pub use batch::{Batch, SHORT_CALL};
