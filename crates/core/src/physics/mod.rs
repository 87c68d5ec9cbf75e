//! The physics, generic over the number type. Most files have a twin of the same name in `crates/kernels/shaders/`, in WGSL.
//!
//! Equation numbers are those of Johns, Ellis & Lattimer (1996), and docs/method.md derives the forms used here. All
//! quantities are in units of the particle's mass m, unless a comment gives another:
//!
//! | name | meaning |
//! |---|---|
//! | `t` | the temperature, kT/mc² |
//! | `mu` | the chemical potential with the rest energy, μ/mc² |
//! | `psi` | the degeneracy parameter, (μ − mc²)/kT |
//! | `rho`, `p`, `u`, `s` | the number density, the pressure, and the kinetic energy and the entropy per volume |
//! | `mass` | 1, or 0 for a massless species |
//! | `dp_dt`, `dpsi_dlnrho` | derivatives, here ∂p/∂t and ∂psi/∂ln rho |
//!
//! A value of the number type `R` is a *bundle*: one number for each of several cells, its *lanes*. A *block* is a few
//! bundles. A mask, such as `has_pairs`, has one truth value for each lane.

mod at_temperature;
pub mod dense;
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
