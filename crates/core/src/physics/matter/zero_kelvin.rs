//! Stellar matter at 0 K.
//!
//! The formulas divide by t = kT/mc². So the electrons are evaluated at a stand-in t that is too small to count, and
//! the ions are put at rest.
//!
//! Twin of `crates/kernels/shaders/matter/zero_kelvin.wgsl`.

use super::ion_models::ions_at_rest;
use super::plasma::Plasma;
use crate::physics::numerics::real::Real;

/// The stand-in t is about two to this power times the Fermi energy.
pub const ZERO_KELVIN_T_LOG2: f64 = -36.0;

#[inline(always)]
pub fn is_at_zero_kelvin<R: Real>(temperature: R) -> R::Mask {
    temperature.at_most(R::of(0.0))
}

/// The stand-in t for electrons of this density. Their Fermi energy is about the lesser of n^(1/3) and n^(2/3).
#[inline(always)]
pub fn stand_in_t_at_density<R: Real>(electrons: R) -> R {
    let exponent = electrons.split().1;
    ((exponent * (1.0 / 3.0)).min(exponent * (2.0 / 3.0)).nearest() + ZERO_KELVIN_T_LOG2).pow2()
}

/// The stand-in t for electrons of this pressure. Their Fermi energy is about the lesser of p^(1/4) and p^(2/5).
#[inline(always)]
pub fn stand_in_t_at_pressure<R: Real>(pressure: R) -> R {
    let exponent = pressure.split().1.max(R::of(-180.0));
    ((exponent * 0.25).min(exponent * 0.4).nearest() + ZERO_KELVIN_T_LOG2).pow2()
}

/// Puts the ions at rest in these lanes.
#[inline(always)]
pub fn at_zero_kelvin<'a, R: Real>(evaluated: &Plasma<'a, R>, lanes: R::Mask) -> Plasma<'a, R> {
    let zero = R::of(0.0);
    Plasma {
        ions: R::select(lanes, zero, evaluated.ions),
        ion_pressure: R::select(lanes, zero, evaluated.ion_pressure),
        per_ion: ions_at_rest(evaluated, lanes),
        ..*evaluated
    }
}
