//! The physics, generic over the number type. Most files have a twin of the same name in `shaders/`.
//!
//! Equation numbers are those of Johns, Ellis & Lattimer (1996); docs/method.md derives the forms used here.
//! A name that ends in `_bar` is one minus the quantity, computed without that subtraction.

pub mod gas;
pub mod job;
mod kernel;
pub mod matter;
pub mod numerics;
mod ordinary_cells;
pub mod results;
mod species;
pub mod species_fields;
mod stellar;
mod stellar_fields;
