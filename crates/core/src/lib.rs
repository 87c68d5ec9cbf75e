//! The physics of fermibose, and the backends that run it on a CPU.
//!
//! **This crate is no public interface**, and any release may change it. Use the `fermibose` crate, which exports
//! the few types here that are meant for users. Members of those types that only our other crates need are hidden
//! from the documentation.
//!
//! The vector code is most of the time of a build. It is compiled here once, behind functions that are not generic.

pub mod backend;
pub mod cells;
pub mod common;
pub mod fit;
pub mod physics;

pub use cells::field::Field;
pub use cells::input::Input;
pub use cells::status::Status;
pub use common::error::{Error, Result};
pub use common::float::{Precision, Scalar};
pub use common::statistics::Statistics;
