//! The electrons and positrons of stellar matter. Twin of `shaders/matter/electrons.wgsl`.

use crate::physics::gas::at_density::Solution;
use crate::physics::gas::totals::Gas;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::scaled::{Scaled, flushed_pow2};

/// Per volume, in the electron's units.
#[derive(Clone, Copy)]
pub struct Electrons<R> {
    pub t: R,
    pub psi: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// At fixed density.
    pub cv: R,
    pub dp_dt: R,
    /// ∂psi/∂ln rho at fixed t, and −∂mu/∂t at fixed rho.
    pub stiffness: R,
    pub drift: R,
    /// The pressure with its exponent apart, for when it is too small to count in the sums.
    pub own_pressure: Scaled<R>,
}

impl<R: Real> Electrons<R> {
    #[inline(always)]
    pub fn new(Solution { at, gas, moved }: Solution<R>) -> Self {
        let (scale, none) = (flushed_pow2(gas.exponent), moved.target.at_most(R::of(0.0)));
        Self {
            t: at.t,
            psi: if none.any() { R::select(none, -at.t.recip(), at.psi) } else { at.psi },
            p: gas.p * scale,
            u: gas.u * scale,
            s: gas.s * scale,
            cv: gas.cv * scale,
            dp_dt: gas.dp_dt * scale,
            stiffness: moved.target * gas.stiffness,
            drift: gas.drho_dt * gas.stiffness,
            own_pressure: Scaled { mantissa: gas.p, exponent: gas.exponent },
        }
    }

    /// After a small step in ln t at fixed density, to first order.
    #[inline(always)]
    pub fn heated(&self, gas: &Gas<R>, step: R) -> Self {
        let rise = self.t * step;
        // With no net electrons, mu stays 0.
        let drift = R::select(self.stiffness.at_most(R::of(0.0)), R::of(0.0), self.drift);
        Self {
            t: self.t + rise,
            psi: self.psi - (self.psi + drift) * step,
            p: self.dp_dt.fma(rise, self.p),
            u: self.cv.fma(rise, self.u),
            s: self.cv.fma(step, self.s),
            own_pressure: Scaled { mantissa: gas.dp_dt.fma(rise, gas.p), ..self.own_pressure },
            ..*self
        }
    }
}
