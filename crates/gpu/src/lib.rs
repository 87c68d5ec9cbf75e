//! Runs compute shaders through wgpu, and translates them with naga. It knows their bindings, and none of their physics.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

pub mod adapters;
pub mod device;
pub mod failures;
pub mod pipeline;
pub mod pruning;
mod stream;
pub mod translation;
