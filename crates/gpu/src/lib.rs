//! Runs compute shaders through wgpu. It knows their arguments, and none of their physics.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

pub mod adapters;
pub mod cards;
pub mod choice;
pub mod compiled;
pub mod device;
pub mod failures;
pub mod pipeline;
mod process;
pub mod stream;
