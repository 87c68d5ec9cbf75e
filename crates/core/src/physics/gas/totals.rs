//! The sums over particles and antiparticles. Twin of `shaders/gas/totals.wgsl`.

use super::state::State;
use crate::physics::numerics::real::Real;

/// A whole gas. The densities share one binary exponent.
#[derive(Clone, Copy)]
pub struct Gas<R> {
    pub exponent: R,
    pub major: R,
    pub net: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// 1/(t ∂net/∂mu), whose exponent is the opposite of the others'.
    pub stiffness: R,
    /// t ∂net/∂t and t ∂s/∂t at fixed mu.
    pub drho_dt: R,
    pub ds_dt: R,
    pub cv: R,
    /// ∂p/∂t at fixed net density.
    pub dp_dt: R,
}

impl<R: Real> Gas<R> {
    /// Of one species.
    #[inline(always)]
    pub fn single(state: &State<R>) -> Self {
        let State { exponent, rho, p, u, s, response, .. } = *state;
        Self {
            exponent,
            major: rho,
            net: rho,
            p,
            u,
            s,
            stiffness: response.stiffness * rho.recip(),
            drho_dt: rho * response.expansion,
            ds_dt: rho * (response.expansion * response.stiffness).fma(response.expansion, response.cv),
            cv: rho * response.cv,
            dp_dt: rho * response.dp_dt,
        }
    }
}
