//! A first temperature, from a closed-form model: the cold electron gas, and thermal terms that join their limits.
//! Twin of `shaders/matter/temperature_guess.wgsl`.

use std::f64::consts::{LN_2, PI};

use super::coulomb::{Coulomb, STRONG, WEAK};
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
/// of the radiation, unless the electrons' degeneracy keeps them out. Their onset is fitted to the given quantity.
#[inline(always)]
fn photons_at<R: Real>(given: Field, matter: &Matter<R>, parts: Parts, t: R) -> (R, R) {
    let [a, b, c, d, e] = if given == Field::Pressure {
        [0.179, 0.076, 0.0127, 0.49, 0.023]
    } else {
        [0.071, 0.149, 0.0063, 0.335, 0.0048]
    };
    let warm = t.max(R::of(1e-5));
    let electrons = matter.electrons;
    let square = warm * warm;
    let cube = warm * warm * warm;
    let rest = square.fma(electrons * d + c, electrons * electrons * e);
    let onset = cube * cube / cube.fma(cube + warm * a + electrons * b, rest);
    (t * t * t * (onset * 1.75 + parts.radiation) * RADIATION, onset * (R::of(1.0) - onset) * 2.8)
}

/// The Coulomb correction of an ion. Its energy here is what it has above that of the lattice, which does not depend on t.
#[inline(always)]
fn coulomb_at<R: Real>(log_coupling: R) -> Coulomb<R> {
    let [a, b, c, d, constant] = STRONG;
    let [weak_a, _, weak_c] = WEAK;
    let quarter = rough_exp2(log_coupling * 0.25);
    let is_weak = log_coupling.below(R::of(0.0));
    let rising = quarter * b;
    let falling = R::of(c) / quarter;
    let root = quarter.min(R::of(1.0)) * quarter.min(R::of(1.0));
    let coupling = root * root;
    let debye = root * weak_c;
    let next = root * root * weak_a;
    let entropy = falling * 5.0 - rising * 3.0 - log_coupling * (d * LN_2) + (d + constant);
    Coulomb {
        energy: R::select(is_weak, coupling * (next - debye * 3.0 - a), rising + falling + d),
        entropy: R::select(is_weak, coupling * (next * 0.5 - debye), entropy),
        cv: R::select(is_weak, coupling * (debye * 1.5 - next), rising * 0.75 + falling * 1.25 + d),
        cv_slope: R::of(0.0),
    }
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
        let log_coupling = rough_log2(matter.coupling.max(R::of(1e-30)));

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
                let (photons, steepening) = photons_at(given, matter, parts, t);
                let degenerate = sommerfeld * t;
                let each = electron_entropy(degenerate);
                let coulomb = if parts.has_coulomb { coulomb_at(log_coupling - log_t) } else { Coulomb::none() };
                let ions = matter.ions * (log_t * (1.5 * LN_2) + ion_entropy + coulomb.entropy);
                let value = ions + matter.electrons * each + photons * 4.0;
                let growing = photons * (steepening + 3.0) * 4.0;
                let frozen = R::of(1.5) / (degenerate + 1.5);
                let gas = matter.electrons * degenerate * frozen;
                let slope = matter.ions * (coulomb.cv + 1.5) + gas + growing;
                let power = ((growing * 3.0 + gas * frozen) / slope).max(R::of(0.05));
                log_t = log_t + rough_log2((power * (target - value) / slope + 1.0).max(R::of(0.1))) / power;
            }
        } else {
            // How much of the energy and of the pressure the given quantity has.
            let [energy, pressure] = [given != Field::Pressure, given != Field::Energy].map(f64::from);
            let ions = matter.ions * (1.5 * energy + pressure);
            let radiation = 3.0 * energy + pressure;
            let low_t = sommerfeld * ((square + 2.0) / (square + 1.0) * (pressure / 6.0) + 0.5 * energy);
            let charges = matter.ions * if parts.has_coulomb { energy + pressure / 3.0 } else { 0.0 };
            let cold =
                (charges * matter.coupling).fma(R::of(STRONG[0]), cold_part(given, momentum, fermi) * matter.electrons);
            let thermal = (target - cold).max((target.abs() * 1e-7).max(R::of(1e-33)));
            let log_thermal = rough_log2(thermal);
            let electrons = matter.electrons.max(R::of(1e-30));
            let by_gas = log_thermal - rough_log2(electrons.fma(R::of(1.5 * energy + pressure), ions));
            let by_electrons = by_gas.max((log_thermal - rough_log2(electrons * low_t)) * 0.5);
            let by_light = (log_thermal - rough_log2(R::of(radiation * RADIATION))) * 0.25;
            log_t = (log_thermal - rough_log2(ions)).min(by_electrons).min(by_light);
            for _ in 0..MODEL_STEPS - 1 {
                log_t = in_range(log_t);
                let t = rough_exp2(log_t);
                let (photons, steepening) = photons_at(given, matter, parts, t);
                let classical = t / (t + 0.6) * (1.5 * energy) + (1.5 * energy + pressure);
                // The electrons' share of a classical gas's heat. It is fitted, and starts as Sommerfeld's series does.
                let degenerate = (low_t * t).min(R::of(1e6));
                let below = degenerate.fma(classical.fma(R::of(0.84), degenerate), classical * classical * 0.32);
                let share = degenerate * classical.fma(R::of(0.32), degenerate) / below;
                let gas = matter.electrons * classical * share;
                let mut value = ions + gas + photons * radiation;
                let mut slope = ions + gas * (R::of(2.0) - share) + photons * radiation * (steepening + 4.0);
                if parts.has_coulomb {
                    let coulomb = coulomb_at(log_coupling - log_t);
                    value = charges.fma(coulomb.energy, value);
                    slope = charges.fma(coulomb.cv, slope);
                }
                log_t = log_t + rough_log2(thermal / (value * t)) * value / slope;
            }
        }
        rough_exp2(in_range(log_t))
    })
}
