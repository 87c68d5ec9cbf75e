//! The words around a file's numbers: the names of its columns, their units, and what its header says.
//!
//! The readers of files use them to find a table's header, and the library to find what a column means.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

pub mod column_name;
pub mod facts;
mod unit_text;
pub mod units;
