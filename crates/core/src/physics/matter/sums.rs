//! The sums over the parts of a plasma, of which the usual fields of `eos` are made.
//!
//! They are few, so a stage can hand them to the next with little traffic to memory. A shader needs no such type.

use super::plasma::Plasma;
use crate::physics::numerics::real::Real;

/// A plasma as a whole: per volume, in the electron's units, and with t = kT/mc².
#[derive(Clone, Copy)]
pub struct Sums<R> {
    /// The electrons' degeneracy, (μ − mc²)/kT.
    pub psi: R,
    pub pressure: R,
    pub energy: R,
    /// The entropy less that of the ideal ions. Theirs takes a logarithm, so it is added only where it is asked for.
    pub entropy_but_ions: R,
    /// The density of those ions.
    pub ions: R,
    /// The heat capacity and ∂p/∂t, at fixed density.
    pub cv: R,
    pub dp_dt: R,
    /// See the methods of `Plasma` that have these names.
    pub dp_dlnrho: R,
    pub de_dlnrho: R,
}

impl<R: Real> Sums<R> {
    #[inline(always)]
    pub fn of(plasma: &Plasma<R>) -> Self {
        Self {
            psi: plasma.electrons.psi,
            pressure: plasma.pressure(),
            energy: plasma.energy(),
            entropy_but_ions: plasma.entropy_but_ions(),
            ions: plasma.ions,
            cv: plasma.cv(),
            dp_dt: plasma.dp_dt(),
            dp_dlnrho: plasma.dp_dlnrho(),
            de_dlnrho: plasma.de_dlnrho(),
        }
    }
}
