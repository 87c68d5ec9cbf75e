//! What to compute, as users say it: problems, particles, units, coefficient sets, options and statuses.

pub mod definition;
pub mod fit_set;
pub mod float;
pub mod options;
pub mod particle;
pub mod status;

pub(crate) use definition::Kind;
