//! Stellar matter: the plasma, its Coulomb correction, and the search for its temperature.

pub mod coulomb;
pub mod electrons;
pub mod ingredients;
pub mod plasma;
pub mod temperature;
pub mod temperature_guess;
