//! What to compute: fields, particles, units, options and statuses.

pub mod definition;
pub mod field;
pub mod input;
pub mod options;
pub mod particle;
mod species;
pub mod status;

pub(crate) use definition::Kind;
pub(crate) use species::Species;
