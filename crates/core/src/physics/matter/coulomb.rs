//! The Coulomb correction of the ions: Yakovlev & Shalybkov's (1989) fit, as the Helmholtz equation of state has it.
//!
//! Γ is the coupling parameter, the Coulomb energy of two neighbouring ions over kT. The energy of one ion over kT is
//!
//! ```text
//! a Γ + b Γ^(1/4) + c Γ^(−1/4) + d     for strong coupling, Γ ≥ 1
//! a Γ^b − 3c Γ^(3/2)                   for weak coupling
//! ```
//!
//! with two sets of constants. The pressure is a third of the energy per volume.
//!
//! Twin of `crates/kernels/shaders/matter/coulomb.wgsl`.

use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Below this Γ only Debye's term Γ^(3/2) is left, and it would soon underflow in f32.
    FAINT_COUPLING = 1e-24;
    /// That term there.
    FAINT_DEBYE_TERM = WEAK[2] * 1e-36;
}

/// The correction of one ion, in units of kT and k. A plasma has it per volume too.
#[derive(Clone, Copy)]
pub struct Coulomb<R> {
    pub energy: R,
    pub entropy: R,
    pub cv: R,
    /// ∂cv/∂ln t.
    pub cv_slope: R,
}

/// a, b, c, d and the entropy's constant for Γ ≥ 1.
pub const STRONG: [f64; 5] = [-0.898_004, 0.967_86, 0.220_703, -0.860_97, 2.5269];
/// a, b and c for Γ < 1.
pub const WEAK: [f64; 3] = [0.295_61, 1.9885, 0.288_675];
/// By how much the energy and the entropy fall as the temperature rises through Γ = 1.
pub const ENERGY_JUMP: f64 = STRONG[0] + STRONG[1] + STRONG[2] + STRONG[3] - (WEAK[0] - 3.0 * WEAK[2]);
pub const ENTROPY_JUMP: f64 =
    5.0 * STRONG[2] - 3.0 * STRONG[1] + STRONG[3] + STRONG[4] - (WEAK[0] * (WEAK[1] - 1.0) / WEAK[1] - WEAK[2]);

impl<R: Real> Coulomb<R> {
    #[inline(always)]
    pub fn none() -> Self {
        Self { energy: R::of(0.0), entropy: R::of(0.0), cv: R::of(0.0), cv_slope: R::of(0.0) }
    }

    /// After t has grown by a small fraction, to first order.
    #[inline(always)]
    pub fn heated(self, log_step: R) -> Self {
        let Self { energy, entropy, cv, cv_slope } = self;
        let energy = cv.fma(log_step, energy) / (log_step + 1.0);
        Self { energy, entropy: cv.fma(log_step, entropy), cv: cv_slope.fma(log_step, cv), cv_slope }
    }

    /// The correction in these lanes, and zero in the others.
    #[inline(always)]
    pub fn only_in(self, lanes: R::Mask) -> Self {
        let Self { energy, entropy, cv, cv_slope } = self;
        let zero = R::of(0.0);
        Self {
            energy: R::select(lanes, energy, zero),
            entropy: R::select(lanes, entropy, zero),
            cv: R::select(lanes, cv, zero),
            cv_slope: R::select(lanes, cv_slope, zero),
        }
    }

    /// The correction at the coupling parameter Γ.
    #[inline(always)]
    pub fn of(coupling: R) -> Self {
        let floored = coupling.max(R::of(1e-30));
        let root = floored.sqrt();
        let ln_coupling = floored.ln();
        let fourth_root = root.sqrt();

        let [a, b, c, d, constant] = STRONG;
        let quarter_power_term = fourth_root * b;
        let inverse_quarter_term = R::of(c) / fourth_root;
        let strong = Self {
            energy: coupling * a + quarter_power_term + inverse_quarter_term + d,
            entropy: inverse_quarter_term * 5.0 - quarter_power_term * 3.0 - (ln_coupling - 1.0) * d + constant,
            cv: quarter_power_term * 0.75 + inverse_quarter_term * 1.25 + d,
            cv_slope: inverse_quarter_term * 0.3125 - quarter_power_term * 0.1875,
        };

        let is_weak = coupling.below(R::of(1.0));
        if !is_weak.any() {
            return strong;
        }
        let [a, b, c] = WEAK;
        let debye_term = coupling * root * c;
        let higher_term = coupling * (ln_coupling.min(R::of(0.0)) * (b - 1.0)).exp() * a;
        Self {
            energy: R::select(is_weak, higher_term - debye_term * 3.0, strong.energy),
            entropy: R::select(is_weak, higher_term * ((b - 1.0) / b) - debye_term, strong.entropy),
            cv: R::select(is_weak, debye_term * 1.5 - higher_term * (b - 1.0), strong.cv),
            cv_slope: R::select(is_weak, higher_term * (b * (b - 1.0)) - debye_term * 2.25, strong.cv_slope),
        }
    }
}

/// The correction of one ion as a product, for the fields in which it stands alone. However faint, it keeps its digits.
pub struct FactoredCoulomb<R> {
    pub per_ion: Coulomb<R>,
    pub factor: R,
}

/// `per_ion` is the correction at Γ = `coupling_times_t`/t.
#[inline(always)]
pub fn factored<R: Real>(has_coulomb: bool, per_ion: Coulomb<R>, coupling_times_t: R, t: R) -> FactoredCoulomb<R> {
    let is_faint = R::of(0.0).below(coupling_times_t) & coupling_times_t.below(t * FAINT_COUPLING);
    if !has_coulomb || !is_faint.any() {
        return FactoredCoulomb { per_ion, factor: R::of(1.0) };
    }
    let per_ion = Coulomb {
        energy: R::select(is_faint, R::of(-3.0 * FAINT_DEBYE_TERM), per_ion.energy),
        entropy: R::select(is_faint, R::of(-FAINT_DEBYE_TERM), per_ion.entropy),
        cv: R::select(is_faint, R::of(1.5 * FAINT_DEBYE_TERM), per_ion.cv),
        cv_slope: R::select(is_faint, R::of(-2.25 * FAINT_DEBYE_TERM), per_ion.cv_slope),
    };
    let ratio = R::select(is_faint, coupling_times_t * (1.0 / FAINT_COUPLING) / t, R::of(1.0));
    FactoredCoulomb { per_ion, factor: ratio * ratio.sqrt() }
}
