//! The table of the Helmholtz equation of state, `helm_table.dat`: for `fermibose table`, and its twin in Python.
//!
//! F. X. Timmes and F. D. Swesty, ApJS 126, 501 (2000), define it. It has the free energy of the electrons and positrons,
//! over the temperature and the density times ye. docs/table.md has the layout.

pub mod axis;
mod cold;
mod electrons;
pub mod errors;
mod interpolation;
mod node;
pub mod report;
pub mod whole;
