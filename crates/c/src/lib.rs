//! Links the functions of `src/c/` into the shared and the static C library.
//!
//! The Python module is also a shared library of the `fermibose` crate. Under another name, the two can be built in
//! one folder, and share the compiled physics.
//!
//! **This crate is no public interface.** `scripts/install-c` builds it.

extern crate fermibose;
