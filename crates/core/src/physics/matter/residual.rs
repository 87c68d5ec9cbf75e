//! The residual of a search: how far the plasma is from the quantity that was given, and what follows from that.
//!
//! Quantities are per volume, in units of the electron's rest energy, and t is kT/mc².
//!
//! Twin of `crates/kernels/shaders/matter/residual.wgsl`.

use super::coulomb::{ENERGY_JUMP, ENTROPY_JUMP};
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::plasma::Plasma;
use crate::Field;
use crate::common::constants::electron::{PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY};
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// The rounding error of a pressure, an energy or an entropy, in units of epsilon times the size of its terms.
    ROUNDING_UNITS = 8.0;
    /// The same for what the rounding of all the inputs does to it, in units of their own epsilon.
    INPUT_ROUNDING_UNITS = 2.0;
    /// The terms of an ion's entropy are logarithms of about this size, even where their sum is near 0.
    ION_ENTROPY_TERMS = 30.0;
    /// A root is ill-conditioned if the rounding error of the residual is worth a step of this size in its logarithm.
    ILL_CONDITIONED_STEP = 2e-3;
    /// A last step that is longer than this is all rounding, and is not made.
    LONGEST_FINAL_STEP = 0.01;
    /// Where pairs set in, their heat capacity grows as t to about this over t, plus the next constant. The two were
    /// fitted to the true power, and take the worst error of `model_exponent` from 1.8 to 0.3.
    PAIR_EXPONENT_OVER_T = 1.45;
    PAIR_EXPONENT = 1.95;
    /// A quantity's slope differs by less than this factor between the two sides of Γ = 1.
    SLOPE_RATIO_AT_UNIT_COUPLING = 1.03;
}

/// By how much the inputs' own rounding makes a residual less certain than the arithmetic alone does, from their two epsilons.
#[inline(always)]
pub fn coarseness(of_inputs: f64, of_arithmetic: f64) -> f64 {
    (INPUT_ROUNDING_UNITS * of_inputs / (ROUNDING_UNITS * of_arithmetic)).max(1.0)
}

/// The quantity to match, from its `value` in cgs. It is held within a range that no state reaches, so nothing overflows.
#[inline(always)]
pub fn target_of<R: Real>(given: Field, matter: &Matter<R>, value: R) -> R {
    let per_volume = match given {
        Field::Pressure => value * (1.0 / PRESSURE),
        Field::Energy | Field::Enthalpy => value * (1.0 / SPECIFIC_ENERGY) * matter.baryons,
        _ => value * (1.0 / SPECIFIC_ENTROPY) * matter.baryons,
    };
    per_volume.max(R::of(-1e20)).min(R::of(1e20))
}

/// What Newton's method needs to know of one equation.
#[derive(Clone, Copy)]
pub struct Residual<R> {
    /// The target less the plasma's own value.
    pub value: R,
    /// The derivative of the plasma's value by the logarithm of the unknown.
    pub slope: R,
    /// What rounding can do to the plasma's value.
    pub rounding_error: R,
}

impl<R: Real> Residual<R> {
    /// The plasma has this `value`, which is a sum of terms of about this size.
    #[inline(always)]
    fn from(sought: R, value: R, slope: R, size_of_terms: R) -> Self {
        let rounding_error = size_of_terms.max(value.abs()) * (ROUNDING_UNITS * R::TUNING.epsilon);
        Self { value: sought - value, slope, rounding_error }
    }

    /// The residual of the `given` quantity, as a function of ln t at fixed density.
    #[inline(always)]
    pub fn of(given: Field, plasma: &Plasma<R>, sought: R) -> Self {
        let t = plasma.electrons.t;
        let (value, slope, size_of_terms) = match given {
            Field::Pressure => (plasma.pressure(), plasma.dp_dt() * t, plasma.ideal_pressure()),
            Field::Energy => (plasma.energy(), plasma.cv() * t, plasma.ideal_energy()),
            Field::Enthalpy => (
                plasma.energy() + plasma.pressure(),
                (plasma.cv() + plasma.dp_dt()) * t,
                plasma.ideal_energy() + plasma.ideal_pressure(),
            ),
            _ => {
                let ideal = plasma.ideal_entropy();
                let of_model = plasma.per_ion.entropy * plasma.matter.ions;
                (ideal + of_model, plasma.cv(), ideal.abs() + plasma.ions * ION_ENTROPY_TERMS + of_model.abs())
            }
        };
        Self::from(sought, value, slope, size_of_terms)
    }

    #[inline(always)]
    pub fn of_pressure(plasma: &Plasma<R>, sought: R) -> Self {
        Self::of(Field::Pressure, plasma, sought)
    }

    /// Whether the residual is within rounding, or a step of at most `tolerance` removes it.
    #[inline(always)]
    pub fn is_converged(&self, tolerance: f64) -> R::Mask {
        self.value.abs().at_most(self.rounding_error.max(self.slope * tolerance))
    }

    /// Whether rounding leaves the root uncertain by more than about 0.1%.
    #[inline(always)]
    pub fn is_ill_conditioned(&self, coarseness: f64) -> R::Mask {
        (self.slope * (ILL_CONDITIONED_STEP / coarseness)).below(self.rounding_error)
    }

    /// The most that the residual can be off. It covers the rounding of the given quantity, and that of loose GPUs.
    #[inline(always)]
    pub fn error_bound(&self, coarseness: f64) -> R {
        self.rounding_error * (4.0 * coarseness)
    }

    /// Newton's step in the logarithm of the unknown. It stays finite where the slope vanishes.
    #[inline(always)]
    pub fn newton_step(&self) -> R {
        self.value / self.slope.max(self.value.abs().fma(R::of(1e-30), R::of(R::TUNING.smallest_normal)))
    }

    /// The last step, which is made to first order with no new evaluation. It is 0 unless the search has converged.
    #[inline(always)]
    pub fn final_step(&self, has_converged: R::Mask) -> R {
        let newton = self.newton_step();
        R::select(has_converged & newton.abs().below(R::of(LONGEST_FINAL_STEP)), newton, R::of(0.0))
    }
}

/// An estimate of k in slope ∝ t^k, for the slope of the `given` quantity by ln t. It makes the search's steps third-order.
///
/// The heat capacity of the ions has the exponent 0, that of radiation 3, and that of the electrons about cv/s.
#[inline(always)]
pub fn model_exponent<R: Real>(given: Field, plasma: &Plasma<R>) -> R {
    let Electrons { t, cv, s, dpsi_dlnrho, .. } = *plasma.electrons;
    let of_electrons = cv * (cv / s.max(R::of(R::TUNING.smallest_normal)));
    let cv_of_pairs = plasma.matter.electrons.fma(R::of(-2.0), cv).max(R::of(0.0));
    // Among pairs, ∂psi/∂ln rho is about the net electrons' share of all the particles.
    let net_share = dpsi_dlnrho.min(R::of(1.0));
    let of_pairs = cv_of_pairs * (net_share * net_share) * (R::of(PAIR_EXPONENT_OVER_T) / t + PAIR_EXPONENT);
    // Radiation has cv = 12 P/t.
    let of_gas = plasma.per_ion.cv_slope.fma(plasma.matter.ions, of_electrons + of_pairs);
    let dcv_dlnt = plasma.radiation_over_t.fma(R::of(36.0), of_gas);
    let of_cv = dcv_dlnt / plasma.cv();
    if given == Field::Entropy { of_cv } else { of_cv + 1.0 }
}

/// Whether a state on the other side of Γ = 1 has the same `given` quantity. The Coulomb correction makes that quantity
/// step down there as the temperature rises. `slope` is the quantity's derivative by −ln Γ.
#[inline(always)]
pub fn has_root_across_unit_coupling<R: Real>(given: Field, matter: &Matter<R>, t: R, slope: R) -> R::Mask {
    let jump = match given {
        Field::Pressure => t * (ENERGY_JUMP / 3.0),
        Field::Energy => t * ENERGY_JUMP,
        Field::Enthalpy => t * (ENERGY_JUMP * 4.0 / 3.0),
        _ => R::of(ENTROPY_JUMP),
    };
    ((matter.coupling / t - 1.0).abs() * slope).below(jump * SLOPE_RATIO_AT_UNIT_COUPLING * matter.ions)
}
