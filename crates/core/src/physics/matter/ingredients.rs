//! The number densities of the ions and the electrons in a cell, the ions' coupling, and their ideal entropy.
//!
//! Units are the electron's: t is kT/mc², and densities count particles in π²(ħ/mc)³.
//!
//! Twin of `crates/kernels/shaders/matter/ingredients.wgsl`.

use std::f64::consts::{LN_2, PI};

use crate::cells::Species;
use crate::common::constants::FINE_STRUCTURE;
use crate::common::constants::electron::MASS_DENSITY;
use crate::physics::gas::potential::has_pairs_at_density;
use crate::physics::gas::state::AtDensity;
use crate::physics::numerics::elementary::inverse_cube_root;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// The Sackur–Tetrode entropy of an ion is this, plus ln((abar t)^(3/2)/n): 5/2 + ln(π² (u/2π)^(3/2)), with u the atomic mass unit.
pub const SACKUR_TETRODE: f64 = 13.294910575639534;

/// A composition: the mean mass number of the ions, and the net electrons per baryon.
#[derive(Clone, Copy)]
pub struct Mixture<R> {
    pub abar: R,
    /// 1/abar.
    pub sumy: R,
    pub ye: R,
}

/// What a cell has that does not depend on its temperature: number densities, and `per_baryon` = 1/`baryons`.
#[derive(Clone, Copy)]
pub struct Matter<R> {
    pub baryons: R,
    pub per_baryon: R,
    pub ions: R,
    /// Net electrons.
    pub electrons: R,
    pub abar: R,
    /// Γ at t = 1, or 0 if it was not asked for.
    pub coupling: R,
}

impl<R: Real> Matter<R> {
    #[inline(always)]
    pub fn of(density: R, Mixture { abar, sumy, ye }: Mixture<R>, has_coupling: bool) -> Self {
        let baryons = density * (1.0 / MASS_DENSITY);
        let per_baryon = baryons.recip();
        let zbar = abar * ye;
        let mut coupling = R::of(0.0);
        if has_coupling {
            coupling = zbar * zbar * inverse_cube_root(per_baryon * abar * (0.75 * PI)) * FINE_STRUCTURE;
        }
        Self { baryons, per_baryon, ions: baryons * sumy, electrons: baryons * ye, abar, coupling }
    }

    #[inline(always)]
    pub fn zbar(&self) -> R {
        self.electrons / self.ions
    }

    /// An ion's entropy. The exponent of the density stays out of the product, which it would take beyond f32.
    #[inline(always)]
    pub fn ion_entropy(&self, t: R) -> R {
        let (per_baryon, exponent) = self.per_baryon.split();
        let mass_times_t = self.abar * t;
        let volume_per_ion = self.abar * per_baryon;
        let square = mass_times_t * mass_times_t * (mass_times_t * (volume_per_ion * volume_per_ion));
        square.ln().fma(R::of(0.5), exponent.fma(R::of(LN_2), R::of(SACKUR_TETRODE)))
    }
}

/// The point at which to evaluate the two species.
#[inline(always)]
pub fn net_electrons_at<R: Real>(species: Species, electrons: R, t: R) -> AtDensity<R> {
    let rho = Scaled::of_density(electrons);
    AtDensity { rho, t, has_pairs: has_pairs_at_density(species, rho, t) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::constants::ELECTRON_MEV;

    #[test]
    fn the_constant_of_the_entropy_follows_from_the_masses() {
        let atomic_mass = 931.494_103_72 / ELECTRON_MEV;
        assert!((2.5 + (PI * PI * (atomic_mass / (2.0 * PI)).powf(1.5)).ln() - SACKUR_TETRODE).abs() < 1e-14);
    }
}
