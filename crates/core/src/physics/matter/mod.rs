//! Stellar matter: the plasma, its Coulomb correction, and the searches for its temperature and density.

pub mod at_pressure;
pub mod bracket;
pub mod coulomb;
pub mod density_guess;
pub mod electrons;
pub mod frozen;
pub mod ingredients;
pub mod miss;
pub mod plasma;
pub mod search;
pub mod search_loop;
pub mod temperature;
pub mod temperature_guess;
