//! The pieces of a rough, closed-form model of the plasma, from which the searches take their first guesses.
//!
//! Only speed depends on the model: a search refines any guess to the same root. Names with `log_` are binary
//! logarithms, and t is kT/mc².
//!
//! Twin of `crates/kernels/shaders/matter/rough_model.wgsl`.

use std::f64::consts::LN_2;

use super::coulomb::{STRONG, WEAK, coulomb_ions};
use super::ions::Ions;
use crate::common::constants::domain::{TEMPERATURE_MAX, TEMPERATURE_MIN};
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::elementary::{rough_exp2, rough_log2};
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// The range of t in a search. It is a little wider than the domain, so that the domain's ends are found.
    SEARCH_MIN = 0.99 * TEMPERATURE_MIN / KELVIN;
    SEARCH_MAX = 1.01 * TEMPERATURE_MAX / KELVIN;
    /// The model divides by the density of the ions. So where those are left out, it keeps this share of them.
    TRACE_OF_IONS = 1e-6;
    /// Relativistic pairs have 7/4 of the pressure of radiation.
    PAIRS_OVER_RADIATION = 1.75;
    /// The constants of `electron_entropy`. The first makes it Sackur and Tetrode's for large x, and the ratio of the next
    /// two makes it x for small x. The last was fitted to the exact entropy between those limits.
    ENTROPY_LIMIT = 1.43;
    ENTROPY_TOP = 0.5;
    ENTROPY_BOTTOM = 2.85;
    ENTROPY_BOTTOM_SLOPE = 2.11;
}

/// Radiation and pairs, taken as one gas of light particles.
pub struct Radiation<R> {
    pub pressure_over_t: R,
    /// Where pairs set in, the pressure goes as t to the power of 4 plus this.
    pub extra_exponent: R,
}

/// log₂ t, held within the range of a search.
#[inline(always)]
pub fn clamp_log_t<R: Real>(log_t: R) -> R {
    log_t.max(R::of(SEARCH_MIN.log2())).min(R::of(SEARCH_MAX.log2()))
}

/// The entropy of one electron. `x` is what Sommerfeld's expansion gives for it, π² t E/p² at the Fermi surface.
#[inline(always)]
pub fn electron_entropy<R: Real>(x: R) -> R {
    let bounded = x.min(R::of(1e6));
    let bottom = bounded.fma(bounded + ENTROPY_BOTTOM_SLOPE, R::of(ENTROPY_BOTTOM));
    let rational = bounded * (bounded + ENTROPY_TOP) * ENTROPY_LIMIT / bottom;
    rough_log2(x * 0.5 + 1.0).fma(R::of(1.5 * LN_2), rational)
}

/// An electron's heat capacity over that `x`. It is 1 in a degenerate gas, and makes the heat capacity 3/2 in a classical one.
#[inline(always)]
pub fn degeneracy_factor<R: Real>(x: R) -> R {
    R::of(1.5) / (x + 1.5)
}

/// The Coulomb correction of one ion, from log₂ Γ. Its energy here is the part above that of the lattice, since the
/// lattice's does not depend on t. The formulas are those of `coulomb.rs`.
#[inline(always)]
pub fn rough_coulomb<R: Real>(log_coupling: R) -> Ions<R> {
    let [a, b, c, d, entropy_constant] = STRONG;
    let [weak_a, _, weak_c] = WEAK;
    let fourth_root = rough_exp2(log_coupling * 0.25);
    let is_weak = log_coupling.below(R::of(0.0));

    let rising = fourth_root * b;
    let falling = R::of(c) / fourth_root;
    let strong_entropy = falling * 5.0 - rising * 3.0 - log_coupling * (d * LN_2) + (d + entropy_constant);

    let root = fourth_root.min(R::of(1.0)) * fourth_root.min(R::of(1.0));
    let coupling = root * root;
    let debye = root * weak_c;
    let next_order = root * root * weak_a;
    coulomb_ions(
        R::select(is_weak, coupling * (next_order - debye * 3.0 - a), rising + falling + d),
        R::select(is_weak, coupling * (next_order * 0.5 - debye), strong_entropy),
        R::select(is_weak, coupling * (debye * 1.5 - next_order), rising * 0.75 + falling * 1.25 + d),
        R::of(0.0),
    )
}
