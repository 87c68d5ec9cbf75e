//! The kernels for GPUs, as text: the shaders of `shaders/` with their constants, their translations into other shading
//! languages, and the C++ header. Nothing here needs wgpu or a device.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

pub mod arguments;
mod constants;
pub mod cpp;
pub mod export;
pub mod pruning;
pub mod source;
pub mod translation;
