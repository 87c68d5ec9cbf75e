//! The thermodynamics of a whole gas: the sums over its particles and antiparticles.
//!
//! Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/totals.wgsl`.

use super::state::State;
use crate::physics::numerics::real::Real;

/// A whole gas. The densities share one binary exponent.
#[derive(Clone, Copy)]
pub struct Gas<R> {
    pub exponent: R,
    /// The density of the more numerous species, and that less the other's.
    pub majority: R,
    pub net: R,
    /// The pressure, the energy less the rest energy of `net`, and the entropy.
    pub p: R,
    pub u: R,
    pub s: R,
    /// 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    pub dpsi_drho: R,
    /// t ∂net/∂t and t ∂s/∂t at fixed mu.
    pub drho_dt: R,
    pub ds_dt: R,
    pub cv: R,
    /// ∂p/∂t at fixed net density.
    pub dp_dt: R,
}

impl<R: Real> Gas<R> {
    /// A gas with no antiparticles.
    #[inline(always)]
    pub fn of_one_species(state: &State<R>) -> Self {
        let State { exponent, rho, p, u, s, second, .. } = *state;
        Self {
            exponent,
            majority: rho,
            net: rho,
            p,
            u,
            s,
            dpsi_drho: second.dpsi_dlnrho * rho.recip(),
            drho_dt: rho * second.dlnrho_dlnt,
            ds_dt: rho * (second.dlnrho_dlnt * second.dpsi_dlnrho).fma(second.dlnrho_dlnt, second.cv),
            cv: rho * second.cv,
            dp_dt: rho * second.dp_dt,
        }
    }
}
