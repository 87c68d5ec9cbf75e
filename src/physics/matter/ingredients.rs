//! How many ions and electrons a cell has. Twin of `shaders/matter/ingredients.wgsl`.

use std::f64::consts::PI;

use crate::common::constants::FINE_STRUCTURE;
use crate::common::constants::electron::{ATOMIC_MASS, MASS_DENSITY};
use crate::physics::gas::method::Method;
use crate::physics::gas::potential::{Potential, paired_at_density};
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// The Sackur–Tetrode entropy of an ion is this, plus ln((abar t)^(3/2)/n).
pub fn sackur_tetrode() -> f64 {
    2.5 + (PI * PI * (ATOMIC_MASS / (2.0 * PI)).powf(1.5)).ln()
}

/// What does not depend on the temperature.
#[derive(Clone, Copy)]
pub struct Matter<R> {
    pub baryons: R,
    pub ions: R,
    /// Net electrons.
    pub electrons: R,
    /// An ion's entropy at t = 1.
    pub ion_entropy: R,
    /// Γ at t = 1.
    pub coupling: R,
    pub has_coulomb: bool,
}

impl<R: Real> Matter<R> {
    #[inline(always)]
    pub fn new(density: R, abar: R, ye: R, coulomb: bool) -> Self {
        let baryons = density * (1.0 / MASS_DENSITY);
        let ions = baryons / abar;
        let mut coupling = R::of(0.0);
        if coulomb {
            coupling = abar * ye * abar * ye * ((ions * (4.0 / (3.0 * PI))).ln() * (1.0 / 3.0)).exp() * FINE_STRUCTURE;
        }
        let ion_entropy = (abar * abar.sqrt() / ions).ln() + sackur_tetrode();
        Self { baryons, ions, electrons: baryons * ye, ion_entropy, coupling, has_coulomb: coulomb }
    }

    /// The electrons at this temperature; only roughly unless `finish` is set.
    #[inline(always)]
    pub fn electrons_at(&self, method: &impl Method<R>, t: R, finish: bool) -> Potential<R> {
        let none = self.electrons.below(R::of(R::TUNING.smallest_normal));
        let sought = Scaled::of(R::select(none, R::of(1.0), self.electrons));
        let paired = paired_at_density(method.species(), sought, t) & !none;
        let psi = if finish {
            method.psi_of_density(sought, t, paired)
        } else {
            method.rough_psi_of_density(sought, t, paired)
        };
        let psi = R::select(none, -t.recip(), psi);
        Potential::of_psi(method.species(), psi, t, paired | none)
    }
}
