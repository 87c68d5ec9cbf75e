//! Electrons, positrons, ideal ions and radiation at one temperature. Twin of `shaders/matter/plasma.wgsl`.
//!
//! Everything is per volume, in the electron's units: those numbers fit f32 over the whole domain.

use std::f64::consts::PI;

use super::coulomb::Coulomb;
use super::ingredients::Matter;
use crate::physics::gas::method::Method;
use crate::physics::gas::pairs::Wants;
use crate::physics::gas::potential::Potential;
use crate::physics::gas::totals::Gas;
use crate::physics::numerics::real::{Real, outlined};
use crate::physics::numerics::scaled::{Power, Scaled};

/// The pressure of radiation is this times t⁴.
pub const RADIATION: f64 = PI * PI * PI * PI / 45.0;

/// Pressure, energy and entropy of the sum of the components, or their derivatives.
#[derive(Clone, Copy)]
pub struct Sums<R> {
    pub p: R,
    pub e: R,
    pub s: R,
}

/// Matter at one temperature.
pub struct Plasma<R: Real> {
    pub t: R,
    pub psi: R,
    pub gas: Gas<R>,
    /// Turns the mantissas of `gas` into numbers.
    pub scale: Power<R>,
    /// The pressures of ions and of radiation.
    pub ion: R,
    pub radiation: R,
    /// Per volume.
    pub coulomb: Coulomb<R>,
    /// The sums without the Coulomb correction.
    pub ideal: Sums<R>,
}

impl<R: Real> Plasma<R> {
    #[inline(always)]
    pub fn at(method: &impl Method<R>, matter: &Matter<R>, at: Potential<R>, wants: Wants) -> Self {
        outlined!(R, {
            let Potential { psi, t, .. } = at;
            let gas = Gas::at(method, &at, wants);
            let scale = Power::of(gas.exponent);
            let (ion, radiation_over_t) = (matter.ions * t, t * t * t * RADIATION);
            let radiation = radiation_over_t * t;
            let mut coulomb = Coulomb { energy: R::of(0.0), entropy: R::of(0.0), cv: R::of(0.0) };
            if matter.has_coulomb {
                let each = Coulomb::of(matter.coupling / t);
                coulomb = Coulomb {
                    energy: each.energy * ion,
                    entropy: each.entropy * matter.ions,
                    cv: each.cv * matter.ions,
                };
            }
            let ion_entropy = t.ln().fma(R::of(1.5), matter.ion_entropy) * matter.ions;
            let ideal = Sums {
                p: scale.times(gas.p) + ion + radiation,
                e: radiation.fma(R::of(3.0), ion.fma(R::of(1.5), scale.times(gas.u))),
                s: radiation_over_t.fma(R::of(4.0), scale.times(gas.s) + ion_entropy),
            };
            Self { t, psi, gas, scale, ion, radiation, coulomb, ideal }
        })
    }

    /// Where the correction leaves pressure and energy positive. Elsewhere it is dropped.
    #[inline(always)]
    pub fn holds_coulomb(&self) -> R::Mask {
        (-self.coulomb.energy).below(self.ideal.e.min(self.ideal.p * 3.0))
    }

    #[inline(always)]
    pub fn keep_coulomb(&mut self, lanes: R::Mask) {
        let (Coulomb { energy, entropy, cv }, zero) = (self.coulomb, R::of(0.0));
        self.coulomb = Coulomb {
            energy: R::select(lanes, energy, zero),
            entropy: R::select(lanes, entropy, zero),
            cv: R::select(lanes, cv, zero),
        };
    }

    #[inline(always)]
    pub fn sums(&self) -> Sums<R> {
        let (ideal, coulomb) = (self.ideal, self.coulomb);
        Sums {
            p: coulomb.energy.fma(R::of(1.0 / 3.0), ideal.p),
            e: ideal.e + coulomb.energy,
            s: ideal.s + coulomb.entropy,
        }
    }

    /// ∂p/∂t and cv = ∂e/∂t, at fixed density.
    #[inline(always)]
    pub fn slopes(&self, matter: &Matter<R>) -> (R, R) {
        let radiation = self.t * self.t * self.t * (4.0 * RADIATION);
        let dp_dt = self.coulomb.cv.fma(R::of(1.0 / 3.0), self.scale.times(self.gas.dp_dt) + matter.ions + radiation);
        (dp_dt, radiation.fma(R::of(3.0), matter.ions.fma(R::of(1.5), self.scale.times(self.gas.cv))) + self.coulomb.cv)
    }

    /// The net electron density over the gas's power of two.
    #[inline(always)]
    pub fn target(&self, matter: &Matter<R>) -> R {
        Scaled::of(matter.electrons).over(self.gas.exponent)
    }
}
