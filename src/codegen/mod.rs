//! Writes the text of shaders, and of the C++ header, from `shaders/` and the constants of the physics.

mod constants;
#[cfg(feature = "cli")]
pub mod cpp;
#[cfg(feature = "cli")]
pub mod export;
pub mod source;
