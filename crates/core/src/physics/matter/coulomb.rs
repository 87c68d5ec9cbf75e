//! The Coulomb correction of the ions: Yakovlev & Shalybkov's (1989) fit, as the Helmholtz equation of state has it.
//!
//! Γ is the coupling parameter, the Coulomb energy of two neighbouring ions over kT. The energy of one ion over kT is
//!
//! ```text
//! a Γ + b Γ^(1/4) + c Γ^(−1/4) + d     for strong coupling, Γ ≥ 1
//! a Γ^b − 3c Γ^(3/2)                   for weak coupling
//! ```
//!
//! with two sets of constants. `coulomb_limit.rs` says where the correction is dropped.
//!
//! Twin of `crates/kernels/shaders/matter/coulomb.wgsl`.

use super::ions::{ByComposition, Change, FactoredIons, Ions};
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Below this Γ only Debye's term Γ^(3/2) is left, and it would soon underflow in f32.
    FAINT_COUPLING = 1e-24;
    /// That term there.
    FAINT_DEBYE_TERM = WEAK[2] * 1e-36;
}

/// a, b, c, d and the entropy's constant for Γ ≥ 1.
pub const STRONG: [f64; 5] = [-0.898_004, 0.967_86, 0.220_703, -0.860_97, 2.5269];
/// a, b and c for Γ < 1.
pub const WEAK: [f64; 3] = [0.295_61, 1.9885, 0.288_675];
/// By how much the energy and the entropy fall as the temperature rises through Γ = 1.
pub const ENERGY_JUMP: f64 = STRONG[0] + STRONG[1] + STRONG[2] + STRONG[3] - (WEAK[0] - 3.0 * WEAK[2]);
pub const ENTROPY_JUMP: f64 =
    5.0 * STRONG[2] - 3.0 * STRONG[1] + STRONG[3] + STRONG[4] - (WEAK[0] * (WEAK[1] - 1.0) / WEAK[1] - WEAK[2]);

/// An ion whose free energy depends on Γ ∝ density^(1/3)/T alone. Its pressure is then a third of its energy.
#[inline(always)]
pub fn coulomb_ions<R: Real>(energy: R, entropy: R, cv: R, cv_slope: R) -> Ions<R> {
    Ions {
        solid_fraction: R::of(0.0),
        pressure: energy * (1.0 / 3.0),
        energy,
        entropy,
        cv,
        dp_dt: cv * (1.0 / 3.0),
        dp_dlnrho: energy.fma(R::of(4.0 / 9.0), cv * (-1.0 / 9.0)),
        cv_slope,
    }
}

/// The first correction in these lanes, and the second in the others.
#[inline(always)]
pub fn choose_coulomb<R: Real>(lanes: R::Mask, yes: &Ions<R>, no: &Ions<R>) -> Ions<R> {
    coulomb_ions(
        R::select(lanes, yes.energy, no.energy),
        R::select(lanes, yes.entropy, no.entropy),
        R::select(lanes, yes.cv, no.cv),
        R::select(lanes, yes.cv_slope, no.cv_slope),
    )
}

/// The correction at the coupling parameter Γ.
#[inline(always)]
pub fn coulomb_of<R: Real>(coupling: R) -> Ions<R> {
    let floored = coupling.max(R::of(1e-30));
    let root = floored.sqrt();
    let ln_coupling = floored.ln();
    let fourth_root = root.sqrt();

    let [a, b, c, d, constant] = STRONG;
    let quarter_power_term = fourth_root * b;
    let inverse_quarter_term = R::of(c) / fourth_root;
    let strong = coulomb_ions(
        coupling * a + quarter_power_term + inverse_quarter_term + d,
        inverse_quarter_term * 5.0 - quarter_power_term * 3.0 - (ln_coupling - 1.0) * d + constant,
        quarter_power_term * 0.75 + inverse_quarter_term * 1.25 + d,
        inverse_quarter_term * 0.3125 - quarter_power_term * 0.1875,
    );

    let is_weak = coupling.below(R::of(1.0));
    if !is_weak.any() {
        return strong;
    }
    let [a, b, c] = WEAK;
    let debye_term = coupling * root * c;
    let higher_term = coupling * (ln_coupling.min(R::of(0.0)) * (b - 1.0)).exp() * a;
    let weak = coulomb_ions(
        higher_term - debye_term * 3.0,
        higher_term * ((b - 1.0) / b) - debye_term,
        debye_term * 1.5 - higher_term * (b - 1.0),
        higher_term * (b * (b - 1.0)) - debye_term * 2.25,
    );
    choose_coulomb(is_weak, &weak, &strong)
}

/// After t has grown by a small fraction, to first order.
#[inline(always)]
pub fn coulomb_heated<R: Real>(start: &Ions<R>, log_step: R) -> Ions<R> {
    let Ions { energy, entropy, cv, cv_slope, .. } = *start;
    let energy = cv.fma(log_step, energy) / (log_step + 1.0);
    coulomb_ions(energy, cv.fma(log_step, entropy), cv_slope.fma(log_step, cv), cv_slope)
}

/// `per_ion` is the correction at Γ = `coupling_times_t`/t.
#[inline(always)]
pub fn factored_coulomb<R: Real>(per_ion: Ions<R>, coupling_times_t: R, t: R) -> FactoredIons<R> {
    let is_faint = R::of(0.0).below(coupling_times_t) & coupling_times_t.below(t * FAINT_COUPLING);
    if !is_faint.any() {
        return FactoredIons { per_ion, factor: R::of(1.0) };
    }
    let term = R::of(FAINT_DEBYE_TERM);
    let debye = coulomb_ions(term * -3.0, -term, term * 1.5, term * -2.25);
    let ratio = R::select(is_faint, coupling_times_t * (1.0 / FAINT_COUPLING) / t, R::of(1.0));
    FactoredIons { per_ion: choose_coulomb(is_faint, &debye, &per_ion), factor: ratio * ratio.sqrt() }
}

/// Γ goes as zbar² abar^(−1/3). Beside what an ideal ion adds, a faint correction is nothing, with its factor or without.
#[inline(always)]
pub fn coulomb_by_composition<R: Real>(correction: &FactoredIons<R>, zbar: R) -> ByComposition<R> {
    let Ions { energy, entropy, cv, .. } = correction.per_ion;
    // By ln Γ, the energy changes by this and the entropy by −cv.
    let by_coupling = energy - cv;
    let over_zbar = correction.factor * 2.0 / zbar.max(R::of(1e-30));
    let per_ion = by_coupling.fma(R::of(1.0 / 3.0), energy);
    let per_charge = by_coupling * over_zbar;
    ByComposition {
        per_ion: Change { pressure: per_ion * (1.0 / 3.0), energy: per_ion, entropy: entropy - cv * (1.0 / 3.0) },
        per_charge: Change { pressure: per_charge * (1.0 / 3.0), energy: per_charge, entropy: -cv * over_zbar },
    }
}
