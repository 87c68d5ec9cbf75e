//! A rough model of the heat of a crystal and its degenerate electrons, which gives a search its long steps.
//!
//! The heat capacity there goes as t, then as t³, and then stays, so no one power of t fits it for long. Only speed depends on
//! the model. Quantities are per volume in the electron's units, and t is kT/mc².
//!
//! Twin of `crates/kernels/shaders/matter/crystal_guess.wgsl`.

use std::f64::consts::PI;

use super::ingredients::Matter;
use super::rough_model::clamp_log_t;
use super::temperature_guess::FermiSea;
use crate::Field;
use crate::common::constants::FINE_STRUCTURE;
use crate::physics::dense::variables::ATOMIC_MASS;
use crate::physics::numerics::elementary::{inverse_cube_root, ln_1p, rough_exp2, rough_log2};
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// One ion's vibrations have the energy 3t/(1 + A η + B η² + η³/DEBYE), to 11%. The first two were fitted.
    VIBRATION_A = 0.393;
    VIBRATION_B = -0.0144;
    VIBRATION_DEBYE = 209.3;
    /// Their entropy is ln(1 + k/η³), to 16%. k goes from the first of these to 4 DEBYE, and is halfway where η² is the second.
    VIBRATION_CLASSICAL = 243.0;
    VIBRATION_HALFWAY = 46.0;
    /// The anharmonic terms raise Debye's law by the factor 1 + SOFTENING_1 η/Γ + SOFTENING_3 (η/Γ)³, as a lower η would.
    SOFTENING_1 = 8.0;
    SOFTENING_3 = 330.0;
}

/// The ions' plasma temperature as a t, which is η t.
#[inline(always)]
pub fn plasma_temperature<R: Real>(matter: &Matter<R>) -> R {
    let ye = matter.electrons * matter.per_baryon;
    (matter.electrons * (4.0 * FINE_STRUCTURE / (PI * ATOMIC_MASS))).sqrt() * ye.sqrt()
}

/// The model of one cell, for the quantity that is given.
pub struct RoughCrystal<R> {
    given: Field,
    plasma_t: R,
    /// The electrons' part is this times t², or for the entropy times t.
    of_electrons: R,
    /// The ions' part is this times their energy, or their entropy.
    of_ions: R,
}

/// What the given quantity has beyond its value at 0 K, and the derivative of that by ln t.
pub struct Heat<R> {
    pub value: R,
    pub slope: R,
}

impl<R: Real> RoughCrystal<R> {
    #[inline(always)]
    pub fn of(given: Field, matter: &Matter<R>) -> Self {
        let sea = FermiSea::of(matter.electrons);
        // The lattice's thermal pressure is half of its energy.
        let (each_electron, weight) = match given {
            Field::Entropy => (sea.sommerfeld, 1.0),
            Field::Energy => (sea.thermal_part(given), 1.0),
            Field::Pressure => (sea.thermal_part(given), 0.5),
            _ => (sea.thermal_part(given), 1.5),
        };
        let ratio = plasma_temperature(matter) / matter.coupling;
        let softening = horner(ratio, &[1.0, SOFTENING_1, 0.0, SOFTENING_3]);
        Self {
            given,
            plasma_t: plasma_temperature(matter) * inverse_cube_root(softening),
            of_electrons: matter.electrons * each_electron,
            of_ions: matter.ions * weight,
        }
    }

    #[inline(always)]
    pub fn heat_at(&self, t: R) -> Heat<R> {
        let eta = (self.plasma_t / t).max(R::of(1e-8));
        let square = eta * eta;
        let of_electrons = self.of_electrons * t;
        if self.given == Field::Entropy {
            let k = square / (square + VIBRATION_HALFWAY) * (4.0 * VIBRATION_DEBYE - VIBRATION_CLASSICAL)
                + VIBRATION_CLASSICAL;
            let states = k / (square * eta);
            let cv = states / (states + 1.0) * 3.0;
            return Heat {
                value: self.of_ions.fma(ln_1p(states), of_electrons),
                slope: self.of_ions.fma(cv, of_electrons),
            };
        }
        let below = horner(eta, &[1.0, VIBRATION_A, VIBRATION_B, 1.0 / VIBRATION_DEBYE]);
        let exponent = horner(eta, &[1.0, 2.0 * VIBRATION_A, 3.0 * VIBRATION_B, 4.0 / VIBRATION_DEBYE]) / below;
        let of_ions = self.of_ions * 3.0 / below;
        Heat { value: (of_ions + of_electrons) * t, slope: of_ions.fma(exponent, of_electrons * 2.0) * t }
    }

    /// The t at which the model has this heat, by Newton's method in the logarithms from the t of `start`.
    #[inline(always)]
    pub fn t_with(&self, heat: R, start: R) -> R {
        let mut log_t = rough_log2(start);
        let least = R::of(R::TUNING.smallest_normal);
        for _ in 0..4 {
            let Heat { value, slope } = self.heat_at(rough_exp2(log_t));
            let step = (rough_log2(heat.max(least)) - rough_log2(value.max(least))) * (value / slope.max(least));
            log_t = clamp_log_t(log_t + step.max(R::of(-12.0)).min(R::of(12.0)));
        }
        rough_exp2(log_t)
    }
}
