//! What to compute: fields, particles, units, options and statuses.

pub mod definition;
pub mod field;
pub mod options;
pub mod particle;
pub mod status;

pub(crate) use definition::Kind;
