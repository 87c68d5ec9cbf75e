//! The paper's fitting procedure, against our own quadrature.
//!
//! At fixed a and b the errors are linear in the coefficients, or nearly so; a simplex search around that finds a and b.

mod limits;
mod minimisers;
pub mod paper;
mod recipe;
mod samples;

pub use recipe::Recipe;
pub use samples::{Grid, QUANTITIES, Samples};
