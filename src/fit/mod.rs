//! Coefficient sets: the paper's, ours, and those that users fit.

mod coefficients;
mod file;
mod form;
pub mod inverse;
mod least_squares;
mod polynomial;
pub mod set;

#[cfg(feature = "cli")]
pub(crate) use coefficients::Coefficients;
pub(crate) use coefficients::MAX_ORDER;
pub(crate) use form::Form;
pub(crate) use polynomial::Polynomial;
