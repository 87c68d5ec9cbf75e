//! What a kernel knows of its cells: their fields, their input columns, their species and their statuses.

pub mod field;
pub mod input;
mod species;
pub mod status;

pub use species::Species;
