//! Coefficient sets: their files, and the polynomials that the physics derives from them.

mod coefficients;
pub mod file;
mod form;
pub mod inverse;
mod least_squares;
mod polynomial;
mod set;

pub use coefficients::{Coefficients, MAX_ORDER};
pub use form::Form;
pub use polynomial::Polynomial;
pub use set::Set;
