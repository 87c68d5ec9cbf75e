//! What to compute, as users say it: problems, particles, units, coefficient sets and options.

pub mod definition;
pub mod fit_set;
pub mod float;
pub mod options;
pub mod particle;

pub(crate) use definition::Kind;
