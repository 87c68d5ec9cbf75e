//! The variables of the dense ions' formulas.
//!
//! Twin of `crates/kernels/shaders/dense/variables.wgsl`.

use crate::common::constants::FINE_STRUCTURE;
use crate::physics::numerics::dual::{Dual, Gradient, Monomial};
use crate::physics::numerics::elementary::inverse_cube_root;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// The atomic mass unit, in electron masses.
    ATOMIC_MASS = 1822.88848;
    /// The electrons' Fermi momentum over mc, at a `radius` of 1.
    FERMI_MOMENTUM = 0.0140047;
}

/// One kind of ion at one state.
#[derive(Clone, Copy)]
pub struct IonState<R> {
    /// Γ at t = 1.
    pub coupling: R,
    /// kT/mc².
    pub t: R,
    pub zbar: R,
    pub abar: R,
}

#[derive(Clone, Copy)]
pub struct Variables<R> {
    /// The temperature over that of the cell. Its value is 1.
    pub heat: Monomial<R>,
    /// Z, and Z^(−1/3).
    pub charge: Monomial<R>,
    pub charge_inverse_cube_root: R,
    /// r_s, the radius of the sphere that holds one electron, in Bohr radii; and its inverse.
    pub radius: Monomial<R>,
    pub inverse_radius: Monomial<R>,
    /// Γ_e and Γ: the Coulomb energy of two neighbouring electrons, and that of two ions, over kT.
    pub electron_coupling: Monomial<R>,
    pub coupling: Monomial<R>,
    /// η, the ions' plasma temperature over T; and η/Γ, which does not depend on T.
    pub eta: Monomial<R>,
    pub eta_over_coupling: Monomial<R>,
}

#[inline(always)]
fn monomial<R>(value: R, [density, temperature, charge, mass]: [f64; 4]) -> Monomial<R> {
    Monomial { value, powers: Gradient { density, temperature, charge, mass } }
}

impl<R: Real> Variables<R> {
    #[inline(always)]
    pub fn of(state: IonState<R>) -> Self {
        // Rounding can put the charge of pure hydrogen just below 1.
        let z = state.zbar.max(R::of(1.0));
        let root = inverse_cube_root(z);
        let over_z = root * root * root;
        // Γ is Γ_e Z^(5/3), and Γ_e is α²/(r_s t).
        let electron_energy = state.coupling * (root * root * over_z);
        let inverse_radius = electron_energy * (1.0 / (FINE_STRUCTURE * FINE_STRUCTURE));
        let over_t = state.t.recip();
        let coupling = monomial(state.coupling * over_t, [1.0 / 3.0, -1.0, 5.0 / 3.0, 0.0]);
        // (η/Γ)² is 3/(r_s Z^(7/3)), over the ion's mass.
        let ratio = (inverse_radius * root * (3.0 / ATOMIC_MASS) / state.abar).sqrt() * over_z;
        let eta_over_coupling = monomial(ratio, [1.0 / 6.0, 0.0, -7.0 / 6.0, -0.5]);
        Self {
            heat: monomial(R::of(1.0), [0.0, 1.0, 0.0, 0.0]),
            charge: monomial(z, [0.0, 0.0, 1.0, 0.0]),
            charge_inverse_cube_root: root,
            radius: monomial(inverse_radius.recip(), [-1.0 / 3.0, 0.0, 0.0, 0.0]),
            inverse_radius: monomial(inverse_radius, [1.0 / 3.0, 0.0, 0.0, 0.0]),
            electron_coupling: monomial(electron_energy * over_t, [1.0 / 3.0, -1.0, 0.0, 0.0]),
            coupling,
            eta: eta_over_coupling * coupling,
            eta_over_coupling,
        }
    }

    /// x, the electrons' Fermi momentum over mc.
    #[inline(always)]
    pub fn momentum(&self) -> Monomial<R> {
        self.inverse_radius * FERMI_MOMENTUM
    }

    /// A term that has no entropy, from the form that the papers give it: over kT.
    #[inline(always)]
    pub fn without_entropy(&self, term: Monomial<R>) -> Dual<R> {
        (term * self.heat).dual()
    }
}
