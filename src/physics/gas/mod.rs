//! One species: its state, the inverse from its density, and its antiparticles.

pub mod boson;
mod boson_density;
pub mod fermion;
mod fermion_density;
pub mod pairs;
pub mod state;
