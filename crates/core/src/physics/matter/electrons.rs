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
    /// Over the same power of two: its derivative by t, and the net density.
    own_dp_dt: R,
    own_density: R,
}

/// What stellar matter reads of a `Solution`. The densities are over 2^exponent.
#[derive(Clone, Copy)]
pub struct Summary<R> {
    pub psi: R,
    pub exponent: R,
    pub density: R,
    pub p: R,
    pub u: R,
    pub s: R,
    pub cv: R,
    pub dp_dt: R,
    pub stiffness: R,
    pub drift: R,
    /// 1 where the solution failed, and else 0.
    pub failure: R,
}

impl<R: Real> Summary<R> {
    #[inline(always)]
    pub fn of(Solution { at, gas, moved }: Solution<R>) -> Self {
        let Gas { exponent, p, u, s, cv, dp_dt, .. } = *gas;
        let stiffness = moved.target * gas.stiffness;
        let drift = gas.drho_dt * gas.stiffness;
        let failure = R::select(moved.failed, R::of(1.0), R::of(0.0));
        Self { psi: at.psi, exponent, density: moved.target, p, u, s, cv, dp_dt, stiffness, drift, failure }
    }

    #[inline(always)]
    pub fn has_failed(&self) -> R::Mask {
        R::of(0.0).below(self.failure)
    }
}

impl<R: Real> Electrons<R> {
    #[inline(always)]
    pub fn new(solution: Solution<R>) -> Self {
        Self::at(solution.at.t, &Summary::of(solution))
    }

    #[inline(always)]
    pub fn at(t: R, gas: &Summary<R>) -> Self {
        let scale = flushed_pow2(gas.exponent);
        let none = gas.density.at_most(R::of(0.0));
        Self {
            t,
            psi: if none.any() { R::select(none, -t.recip(), gas.psi) } else { gas.psi },
            p: gas.p * scale,
            u: gas.u * scale,
            s: gas.s * scale,
            cv: gas.cv * scale,
            dp_dt: gas.dp_dt * scale,
            stiffness: gas.stiffness,
            drift: gas.drift,
            own_pressure: Scaled { mantissa: gas.p, exponent: gas.exponent },
            own_dp_dt: gas.dp_dt,
            own_density: gas.density,
        }
    }

    /// After a small step in ln t at fixed density, to first order. Second derivatives move by a model: in a degenerate
    /// gas, where the step can be a percent, t times the stiffness stays. Where pairs set in, it falls as exp(1/t).
    #[inline(always)]
    pub fn heated(&self, step: R) -> Self {
        let rise = self.t * step;
        // With no net electrons, mu stays 0.
        let drift = R::select(self.stiffness.at_most(R::of(0.0)), R::of(0.0), self.drift);
        let one = R::of(1.0);
        let above = self.stiffness.max(R::of(1.0));
        let below = self.stiffness.min(R::of(1.0));
        let growth = (one - (above * above).recip()).fma(step, one);
        let by_pairs = (one - below * below) / self.t.max(R::of(0.01));
        Self {
            t: self.t + rise,
            psi: self.psi - (self.psi + drift) * step,
            p: self.dp_dt.fma(rise, self.p),
            u: self.cv.fma(rise, self.u),
            s: self.cv.fma(step, self.s),
            cv: self.cv * growth,
            dp_dt: self.dp_dt * growth,
            stiffness: self.stiffness / by_pairs.fma(step, growth),
            own_pressure: Scaled {
                mantissa: self.own_dp_dt.fma(rise, self.own_pressure.mantissa),
                ..self.own_pressure
            },
            ..*self
        }
    }

    /// After a small step in ln density at fixed t, to first order. `rho` is the net density.
    #[inline(always)]
    pub fn compressed(&self, rho: R, step: R) -> Self {
        let rise = self.stiffness * self.t * step;
        Self {
            psi: self.stiffness.fma(step, self.psi),
            p: rho.fma(rise, self.p),
            u: (self.u + self.p - self.t * self.dp_dt).fma(step, self.u),
            s: (self.s - self.dp_dt).fma(step, self.s),
            own_pressure: Scaled {
                mantissa: self.own_density.fma(rise, self.own_pressure.mantissa),
                ..self.own_pressure
            },
            ..*self
        }
    }
}

/// What one more net electron adds at fixed t.
#[derive(Clone, Copy)]
pub struct PerElectron<R> {
    pub energy: R,
    pub entropy: R,
}

impl<R: Real> PerElectron<R> {
    /// The solution must have `Wants::drho_dt`. Among many pairs the usual identities cancel, and the entropy comes from the
    /// part of the gas that is odd in mu.
    #[inline(always)]
    pub fn new(electrons: &Electrons<R>, Solution { gas, moved, .. }: Solution<R>) -> Self {
        let Electrons { t, psi, stiffness, .. } = *electrons;
        let least = R::of(R::TUNING.smallest_normal);
        let each = moved.target.max(least).recip();
        let usual = Self { energy: (gas.u + gas.p - t * gas.dp_dt) * each, entropy: (gas.s - gas.dp_dt) * each };
        let among_pairs = stiffness.below(R::of(0.5)) | R::of(0.25).below(t);
        if !among_pairs.any() {
            return usual;
        }
        let odd_entropy = stiffness * (gas.drho_dt / R::select(gas.net.abs().below(least), least, gas.net));
        let odd_entropy = R::select(stiffness.at_most(R::of(0.0)), R::of(0.0), odd_entropy);
        Self {
            energy: R::select(among_pairs, t * (psi + odd_entropy), usual.energy),
            entropy: R::select(among_pairs, odd_entropy, usual.entropy),
        }
    }
}
