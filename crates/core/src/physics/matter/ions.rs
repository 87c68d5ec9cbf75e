//! What a model of the ions gives: the free energy of one ion, by its derivatives. The plasma adds those up.
//!
//! The ions that are not solid count as an ideal gas, and the model gives all the rest. So a weak correction to that gas
//! keeps its digits, and so does the small heat capacity of a cold crystal. `ion_models.rs` has the models.
//!
//! Twin of `crates/kernels/shaders/matter/ions.wgsl`.

use crate::physics::numerics::real::Real;

/// The models of the ions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum IonModel {
    /// The ions are left out.
    Absent,
    Ideal,
    /// Ideal ions with the Coulomb correction of the Helmholtz equation of state.
    Helmholtz,
    /// Potekhin and Chabrier's liquid and crystal.
    Dense,
}

/// One ion, beyond its share of the ideal gas. With n ions per volume, pressures are in n kT, energies in kT, and entropies in k.
#[derive(Clone, Copy)]
pub struct Ions<R> {
    pub solid_fraction: R,
    pub pressure: R,
    pub energy: R,
    pub entropy: R,
    /// The heat capacity, and ∂P/∂T in n k, at fixed density.
    pub cv: R,
    pub dp_dt: R,
    /// ∂P/∂ln density at fixed T.
    pub dp_dlnrho: R,
    /// ∂cv/∂ln T. An estimate will do, since only the steps of a search read it.
    pub cv_slope: R,
}

impl<R: Real> Ions<R> {
    #[inline(always)]
    pub fn ideal() -> Self {
        let zero = R::of(0.0);
        Self {
            solid_fraction: zero,
            pressure: zero,
            energy: zero,
            entropy: zero,
            cv: zero,
            dp_dt: zero,
            dp_dlnrho: zero,
            cv_slope: zero,
        }
    }
}

/// A change in the terms of the same names in `Ions`.
#[derive(Clone, Copy)]
pub struct Change<R> {
    pub pressure: R,
    pub energy: R,
    pub entropy: R,
}

/// How those terms follow the composition, at a fixed mass density and temperature.
#[derive(Clone, Copy)]
pub struct ByComposition<R> {
    /// What one more ion adds to those of all the ions, as abar falls at fixed zbar.
    pub per_ion: Change<R>,
    /// The derivative by zbar at fixed abar.
    pub per_charge: Change<R>,
}

/// One ion as a product, for the fields in which its terms stand alone. However faint they are, they keep their digits.
pub struct FactoredIons<R> {
    pub per_ion: Ions<R>,
    pub factor: R,
}
