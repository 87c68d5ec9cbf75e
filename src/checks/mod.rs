//! The sweeps of `validate` and the workloads of `bench`. This module is no part of the library's API.

pub(crate) mod accuracy;
pub mod baseline;
#[cfg(test)]
mod cards;
mod dense_cells;
pub mod depth;
#[cfg(test)]
mod devices;
mod failed_cells;
#[cfg(test)]
mod header;
pub(crate) mod header_program;
#[cfg(test)]
mod instruction_sets;
pub(crate) mod judge;
#[cfg(test)]
mod loose_arithmetic;
pub mod modes;
pub(crate) mod resident_kernel;
pub(crate) mod sample_cells;
#[cfg(test)]
mod search_lengths;
mod sensitivities;
#[cfg(test)]
mod shader_variants;
pub(crate) mod sweep;
pub mod workloads;
