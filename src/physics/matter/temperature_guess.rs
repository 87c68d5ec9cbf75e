//! A first temperature, from a closed-form model: the cold electron gas, and thermal terms that join their limits.
//! Twin of `shaders/matter/temperature_guess.wgsl`.

use std::f64::consts::{LN_2, PI};

use super::ingredients::Matter;
use super::plasma::{Parts, RADIATION};
use crate::Field;
use crate::common::constants::domain::{TEMPERATURE_MAX, TEMPERATURE_MIN};
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::elementary::{inverse_cube_root, rough_exp2, rough_log2};
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::{Real, outlined};
use crate::physics::numerics::tuning::MODEL_STEPS;

/// The range of the search, a little wider than the domain so that its ends are found.
pub const SEARCH_MIN: f64 = 0.99 * TEMPERATURE_MIN / KELVIN;
pub const SEARCH_MAX: f64 = 1.01 * TEMPERATURE_MAX / KELVIN;

/// The models divide by the ions, so where those are left out they keep this share of them.
pub const TRACE_OF_IONS: f64 = 1e-6;

/// The cold pressure per electron over its momentum squared, in powers of that; the last term stands for the rest.
pub const COLD_SERIES: [f64; 5] = [1.0 / 5.0, -1.0 / 14.0, 1.0 / 24.0, -5.0 / 176.0, 0.0195];

/// The pressure, energy or enthalpy of one electron at t = 0, by Chandrasekhar's closed form or its series.
#[inline(always)]
fn cold_part<R: Real>(given: Field, momentum: R, fermi: R) -> R {
    let square = momentum * momentum;
    let closed = (fermi * (square * 2.0 - 3.0) + (momentum + fermi).ln() * 3.0 / momentum) / (square * 8.0);
    let pressure = R::select(square.below(R::of(0.1)), square * horner(square, &COLD_SERIES), closed);
    match given {
        Field::Pressure => pressure,
        Field::Energy => square / (fermi + 1.0) - pressure,
        _ => square / (fermi + 1.0),
    }
}

/// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. Pairs add up to 7/4
/// of the radiation, unless the electrons' degeneracy keeps them out.
#[inline(always)]
fn photons_at<R: Real>(matter: &Matter<R>, parts: Parts, t: R) -> (R, R) {
    let cube = t * t * t;
    let onset = cube / (cube + t * 0.045 + 0.011 + matter.electrons * 0.06);
    (cube * (onset * 1.75 + parts.radiation) * RADIATION, onset * (R::of(1.0) - onset) * 2.5)
}

/// The entropy of one electron, from what it would be if degenerate.
#[inline(always)]
pub fn electron_entropy<R: Real>(degenerate: R) -> R {
    let bounded = degenerate.min(R::of(1e6));
    let rest = bounded * (bounded + 0.5) * 1.43 / bounded.fma(bounded + 2.11, R::of(2.85));
    rough_log2(degenerate * 0.5 + 1.0).fma(R::of(1.5 * LN_2), rest)
}

#[inline(always)]
pub fn in_range<R: Real>(log_t: R) -> R {
    log_t.max(R::of(SEARCH_MIN.log2())).min(R::of(SEARCH_MAX.log2()))
}

/// Each step takes the sum of the terms as one power of t. All is in log₂ t.
#[inline(always)]
pub fn guess<R: Real>(given: Field, parts: Parts, matter: &Matter<R>, target: R) -> R {
    outlined!(R, {
        let matter = &Matter { ions: matter.ions * parts.ions.max(TRACE_OF_IONS), ..*matter };
        let momentum = inverse_cube_root((matter.electrons * 3.0).max(R::of(1e-30))).recip();
        let square = momentum * momentum;
        let fermi = (square + 1.0).sqrt();
        // The heat capacity of a degenerate electron is this times t.
        let sommerfeld = fermi * (PI * PI) / square;

        let mut log_t;
        if given == Field::Entropy {
            let ion_entropy = matter.ion_entropy(R::of(1.0));
            // Each of these leaves some entropy out, and so is too hot.
            let rest = (target - matter.ions * ion_entropy) * (1.0 / (1.5 * LN_2));
            let by_gas =
                (rest - matter.electrons * (rough_log2(sommerfeld) + 0.375)) / (matter.ions + matter.electrons);
            let spare = (target + matter.ions * (R::of(30.0) - ion_entropy.min(R::of(0.0)))).max(matter.ions);
            log_t = (rest / matter.ions).min(by_gas).min(rough_log2(spare * (0.25 / RADIATION)) * (1.0 / 3.0));
            for _ in 0..MODEL_STEPS {
                log_t = in_range(log_t);
                let t = rough_exp2(log_t);
                let (photons, steepening) = photons_at(matter, parts, t);
                let degenerate = sommerfeld * t;
                let each = electron_entropy(degenerate);
                let value =
                    matter.ions * (log_t * (1.5 * LN_2) + ion_entropy) + matter.electrons * each + photons * 4.0;
                let growing = photons * (steepening + 3.0) * 4.0;
                let frozen = R::of(1.5) / (degenerate + 1.5);
                let gas = matter.electrons * degenerate * frozen;
                let slope = matter.ions * 1.5 + gas + growing;
                let power = ((growing * 3.0 + gas * frozen) / slope).max(R::of(0.05));
                log_t = log_t + rough_log2((power * (target - value) / slope + 1.0).max(R::of(0.1))) / power;
            }
        } else {
            // How much of the energy and of the pressure the given quantity has.
            let [energy, pressure] = [given != Field::Pressure, given != Field::Energy].map(f64::from);
            let (ions, radiation) = (matter.ions * (1.5 * energy + pressure), 3.0 * energy + pressure);
            let low_t = sommerfeld * ((square + 2.0) / (square + 1.0) * (pressure / 6.0) + 0.5 * energy);
            let least = (target.abs() * 1e-7).max(R::of(1e-33));
            let thermal = (target - cold_part(given, momentum, fermi) * matter.electrons).max(least);
            log_t = (rough_log2(thermal) - rough_log2(ions))
                .min(rough_log2(thermal * (1.0 / (radiation * RADIATION))) * 0.25);
            for _ in 0..MODEL_STEPS {
                log_t = in_range(log_t);
                let t = rough_exp2(log_t);
                let (photons, steepening) = photons_at(matter, parts, t);
                let classical = t / (t + 0.8) * (1.5 * energy) + (1.5 * energy + pressure);
                let share = low_t * t / (low_t * t + classical);
                let gas = matter.electrons * classical * share;
                let value = ions + gas + photons * radiation;
                let slope = ions + gas * (R::of(2.0) - share) + photons * radiation * (steepening + 4.0);
                log_t = log_t + rough_log2(thermal / (value * t)) * value / slope;
            }
        }
        rough_exp2(in_range(log_t))
    })
}
