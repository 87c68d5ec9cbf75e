//! The paper's fitting procedure, against our own quadrature.
//!
//! At fixed a and b the errors are linear in the coefficients, or nearly so; a simplex search around that finds a and b.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

pub mod hot_pairs;
mod limits;
mod minimisers;
pub mod paper;
mod recipe;
mod samples;

pub use recipe::Recipe;
pub use samples::{Grid, QUANTITIES, Samples};

/// A set of `coefficients/`, by its name.
#[cfg(test)]
fn shipped_set(statistics: fermibose_core::Statistics, name: &str) -> fermibose_core::fit::Coefficients {
    let path = format!("{}/../../coefficients/{statistics}-{name}.fit", env!("CARGO_MANIFEST_DIR"));
    fermibose_core::fit::Coefficients::parse(&std::fs::read_to_string(path).unwrap()).unwrap()
}
