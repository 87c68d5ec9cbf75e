//! Dense ions: the Coulomb liquid and crystal of Potekhin and Chabrier's equation of state, in its version of 2022.
//!
//! Only the free energy is written here, and dual numbers give its derivatives. docs/method.md has the sources.
//!
//! The papers give each term per ion and over kT. Here it is over the kT of the cell, which is held fixed as the derivatives
//! are taken. So each term is the paper's times `Variables::heat`, and one that has no entropy is then a monomial with no
//! power of the temperature.

pub mod crystal;
pub mod exchange;
pub mod liquid;
pub mod variables;
