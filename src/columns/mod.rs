//! From names, units and isotopes to a problem's inputs.

pub mod isotope;
#[cfg(feature = "cli")]
pub mod names;
#[cfg(feature = "cli")]
pub mod selection;
