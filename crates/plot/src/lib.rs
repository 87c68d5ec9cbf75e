//! Cuts a line or a plane out of an array or a mesh, or sorts its cells into bins, and draws it as a PNG.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate.

mod colours;
pub mod diagram;
pub mod mesh_view;
pub mod picture;
pub mod scale;
pub mod view;
mod window;
