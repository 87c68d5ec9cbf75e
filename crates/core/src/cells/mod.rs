//! What a kernel knows of its cells: their fields, their input columns, their species and their status codes.

pub mod field;
pub mod input;
mod species;
pub mod status_code;

pub use species::Species;
