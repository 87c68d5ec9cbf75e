//! The library's entry points: they check a request, convert its cells, and choose a backend.

mod auto;
mod conversion;
pub mod evaluation;
#[cfg(feature = "cli")]
pub mod explanation;
#[cfg(feature = "cli")]
pub mod export;
pub mod output;
#[cfg(feature = "gpu")]
pub mod resident;
mod runner;
mod scales;
mod trial;
