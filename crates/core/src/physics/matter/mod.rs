//! Stellar matter: the plasma, the models of its ions, and the searches for its temperature and density.

pub mod at_pressure;
pub mod bracket;
pub mod coulomb;
pub mod coulomb_limit;
pub mod density_guess;
pub mod detail;
pub mod electrons;
pub mod evaluation;
pub mod extrapolation;
pub mod hot_pairs;
pub mod ingredients;
pub mod ion_models;
pub mod ions;
pub mod plasma;
pub mod residual;
pub mod root_choice;
pub mod rough_model;
pub mod search;
pub mod search_loop;
pub mod second_root;
pub mod sums;
pub mod temperature;
pub mod temperature_guess;
pub mod zero_kelvin;
