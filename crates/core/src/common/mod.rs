//! What every layer shares.

pub mod constants;
pub mod error;
pub mod float;
pub mod names;
pub mod statistics;
pub mod threads;
