//! The physics, generic over the number type. Most files have a twin of the same name in `shaders/`.
//!
//! Equation numbers are those of Johns, Ellis & Lattimer (1996); docs/method.md derives the forms used here.
//! A name that ends in `_bar` is one minus the quantity, computed without that subtraction.

pub mod boson;
mod boson_density;
pub mod coulomb;
pub mod fermion;
mod fermion_density;
pub mod kernel;
pub mod math;
pub mod method;
pub mod pairs;
mod plain;
pub mod real;
mod species;
pub mod stellar;
pub mod temperature;
pub mod temperature_guess;
pub mod tuning;
