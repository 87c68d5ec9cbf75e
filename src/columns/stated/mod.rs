//! What a file states of its columns' units, and of the Coulomb correction of its run.

pub mod coulomb;
pub mod description;
mod unit_phrases;
mod unit_statements;
