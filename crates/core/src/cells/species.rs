//! A gas as the physics sees it.

use crate::Statistics;

/// What kind of gas this is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Species {
    pub statistics: Statistics,
    /// The rest energy in the energy unit: 1, or 0 for a massless particle.
    pub mass: f64,
    /// Whether antiparticles are in equilibrium with the particles.
    pub pairs: bool,
}
