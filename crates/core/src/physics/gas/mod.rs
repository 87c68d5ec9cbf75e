//! One species: its state, the inverse from its density, and its antiparticles.

pub mod at_density;
pub mod boson;
mod boson_density;
pub mod classical;
pub mod condensation;
pub mod fermion;
pub mod fermion_density;
pub mod fitted;
pub mod hot_bosons;
pub mod method;
pub mod pairs;
pub mod potential;
pub mod scalar_share;
pub mod state;
pub mod totals;
