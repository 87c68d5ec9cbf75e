//! A first guess of the temperature at a given density and energy, pressure, enthalpy or entropy.
//!
//! It solves a closed-form model: the electron gas at 0 K, and thermal terms that join their degenerate and classical
//! limits. Quantities are per volume in the electron's units, t is kT/mc², and names with `log_` are binary logarithms.
//!
//! Twin of `crates/kernels/shaders/matter/temperature_guess.wgsl`.

use std::f64::consts::{LN_2, PI};

use super::coulomb::STRONG;
use super::ingredients::Matter;
use super::ions::Ions;
use super::plasma::{Parts, RADIATION};
use super::rough_model::{
    PAIRS_OVER_RADIATION, Radiation, TRACE_OF_IONS, clamp_log_t, degeneracy_factor, electron_entropy, rough_coulomb,
};
use crate::Field;
use crate::physics::numerics::elementary::{inverse_cube_root, rough_exp2, rough_log2};
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::{Real, outlined};
use crate::physics::numerics::shared::shared_constants;
use crate::physics::numerics::tuning::MODEL_STEPS;

shared_constants! {
    /// The constants a to e of the onset of pairs in `radiation_at`, fitted to the exact pressure of the pairs.
    PRESSURE_ONSET_A = 0.179;
    PRESSURE_ONSET_B = 0.076;
    PRESSURE_ONSET_C = 0.0127;
    PRESSURE_ONSET_D = 0.49;
    PRESSURE_ONSET_E = 0.023;
    /// The same, fitted to their energy. They serve for the enthalpy and the entropy too.
    ENERGY_ONSET_A = 0.071;
    ENERGY_ONSET_B = 0.149;
    ENERGY_ONSET_C = 0.0063;
    ENERGY_ONSET_D = 0.335;
    ENERGY_ONSET_E = 0.0048;
    /// The onset rises about as t^k/(t^k + constant), with this k.
    ONSET_EXPONENT = 2.8;
    /// A classical electron's energy is halfway from 3t/2 to 3t at about this t.
    RELATIVISTIC_T = 0.6;
    /// The two constants of `thermal_share`, fitted to the exact thermal energy of the electrons.
    THERMAL_SHARE_A = 0.32;
    THERMAL_SHARE_B = 0.84;
    /// For large x, `electron_entropy` is 1.5 ln 2 times the sum of log₂ x and this.
    CLASSICAL_ENTROPY_OFFSET = 0.375;
}

/// The pressure of one electron at t = 0 over its Fermi momentum squared, as a series in that square. The last term
/// stands for the rest of the series.
pub const COLD_SERIES: [f64; 5] = [1.0 / 5.0, -1.0 / 14.0, 1.0 / 24.0, -5.0 / 176.0, 0.0195];

/// The electrons at t = 0.
pub struct FermiSea<R> {
    momentum: R,
    /// The Fermi energy, with the rest energy.
    energy: R,
    /// The heat capacity of one degenerate electron is this times t.
    pub sommerfeld: R,
}

impl<R: Real> FermiSea<R> {
    #[inline(always)]
    pub fn of(electrons: R) -> Self {
        let momentum = inverse_cube_root((electrons * 3.0).max(R::of(1e-30))).recip();
        let square = momentum * momentum;
        let energy = (square + 1.0).sqrt();
        Self { momentum, energy, sommerfeld: energy * (PI * PI) / square }
    }

    /// A degenerate electron's thermal pressure, energy or enthalpy is this times t².
    #[inline(always)]
    pub fn thermal_part(&self, given: Field) -> R {
        let of_energy = f64::from(given != Field::Pressure);
        let of_pressure = f64::from(given != Field::Energy);
        let square = self.momentum * self.momentum;
        self.sommerfeld * ((square + 2.0) / (square + 1.0) * (of_pressure / 6.0) + 0.5 * of_energy)
    }

    /// The pressure, energy or enthalpy of one electron, by Chandrasekhar's closed form or its series.
    #[inline(always)]
    pub fn cold_part(&self, given: Field) -> R {
        let Self { momentum, energy, .. } = *self;
        let square = momentum * momentum;
        let closed = (energy * (square * 2.0 - 3.0) + (momentum + energy).ln() * 3.0 / momentum) / (square * 8.0);
        let pressure = R::select(square.below(R::of(0.1)), square * horner(square, &COLD_SERIES), closed);
        let enthalpy = square / (energy + 1.0);
        match given {
            Field::Pressure => pressure,
            Field::Energy => enthalpy - pressure,
            _ => enthalpy,
        }
    }
}

/// Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
/// t⁶/(t⁶ + t³(a t + b n) + t²(c + d n) + e n²). The terms in n say that degenerate electrons keep them out.
#[inline(always)]
fn radiation_at<R: Real>(given: Field, parts: Parts, n: R, t: R) -> Radiation<R> {
    let [a, b, c, d, e] = if given == Field::Pressure {
        [PRESSURE_ONSET_A, PRESSURE_ONSET_B, PRESSURE_ONSET_C, PRESSURE_ONSET_D, PRESSURE_ONSET_E]
    } else {
        [ENERGY_ONSET_A, ENERGY_ONSET_B, ENERGY_ONSET_C, ENERGY_ONSET_D, ENERGY_ONSET_E]
    };
    // A lower t would underflow in its sixth power.
    let bounded = t.max(R::of(1e-5));
    let square = bounded * bounded;
    let cube = bounded * bounded * bounded;
    let low_terms = square.fma(n * d + c, n * n * e);
    let onset = cube * cube / cube.fma(cube + bounded * a + n * b, low_terms);
    Radiation {
        pressure_over_t: t * t * t * (onset * PAIRS_OVER_RADIATION + parts.radiation_weight()) * RADIATION,
        extra_exponent: onset * (R::of(1.0) - onset) * ONSET_EXPONENT,
    }
}

/// The thermal part of an electron's energy or pressure, over that of a classical one. The arguments are that part over
/// t, as Sommerfeld's expansion and as a classical gas have it. The share joins `degenerate/classical` to 1.
#[inline(always)]
fn thermal_share<R: Real>(degenerate: R, classical: R) -> R {
    let constant = classical * classical * THERMAL_SHARE_A;
    let bottom = degenerate.fma(classical.fma(R::of(THERMAL_SHARE_B), degenerate), constant);
    degenerate * classical.fma(R::of(THERMAL_SHARE_A), degenerate) / bottom
}

/// log₂ t at which the model has the entropy `sought`.
#[inline(always)]
fn log_t_from_entropy<R: Real>(parts: Parts, matter: &Matter<R>, sea: &FermiSea<R>, log_coupling: R, sought: R) -> R {
    let Matter { ions, electrons, .. } = *matter;
    let ion_entropy_at_unit_t = matter.ion_entropy(R::of(1.0));

    // Start from the least of three temperatures. Each leaves some entropy out, and so is too hot.
    let excess = (sought - ions * ion_entropy_at_unit_t) * (1.0 / (1.5 * LN_2));
    let by_ions = excess / ions;
    let by_gas = (excess - electrons * (rough_log2(sea.sommerfeld) + CLASSICAL_ENTROPY_OFFSET)) / (ions + electrons);
    let most_of_radiation = (sought + ions * (R::of(30.0) - ion_entropy_at_unit_t.min(R::of(0.0)))).max(ions);
    let by_radiation = rough_log2(most_of_radiation * (0.25 / RADIATION)) * (1.0 / 3.0);
    let mut log_t = by_ions.min(by_gas).min(by_radiation);

    // Each step takes the heat capacity as one power of t.
    for _ in 0..MODEL_STEPS {
        log_t = clamp_log_t(log_t);
        let t = rough_exp2(log_t);
        let radiation = radiation_at(Field::Entropy, parts, electrons, t);
        let x = sea.sommerfeld * t;
        let each_electron = electron_entropy(x);
        let coulomb = if parts.has_coupling() { rough_coulomb(log_coupling - log_t) } else { Ions::ideal() };
        let each_ion = log_t * (1.5 * LN_2) + ion_entropy_at_unit_t + coulomb.entropy;
        let entropy = ions * each_ion + electrons * each_electron + radiation.pressure_over_t * 4.0;

        let radiation_cv = radiation.pressure_over_t * (radiation.extra_exponent + 3.0) * 4.0;
        let degeneracy = degeneracy_factor(x);
        let electron_cv = electrons * x * degeneracy;
        let cv = ions * (coulomb.cv + 1.5) + electron_cv + radiation_cv;
        let exponent = ((radiation_cv * 3.0 + electron_cv * degeneracy) / cv).max(R::of(0.05));
        log_t = log_t + rough_log2((exponent * (sought - entropy) / cv + 1.0).max(R::of(0.1))) / exponent;
    }
    log_t
}

/// log₂ t at which the model has the energy, the pressure or the enthalpy `sought`.
#[inline(always)]
fn log_t_from_energy<R: Real>(
    given: Field,
    parts: Parts,
    matter: &Matter<R>,
    sea: &FermiSea<R>,
    log_coupling: R,
    sought: R,
) -> R {
    // The given quantity is a sum of the energy and the pressure, with these weights.
    let of_energy = f64::from(given != Field::Pressure);
    let of_pressure = f64::from(given != Field::Energy);
    let gas_weight = 1.5 * of_energy + of_pressure;
    let photon_weight = 3.0 * of_energy + of_pressure;
    let ion_term = matter.ions * gas_weight;
    let coulomb_weight = matter.ions * if parts.has_coupling() { of_energy + of_pressure / 3.0 } else { 0.0 };
    let sommerfeld = sea.thermal_part(given);

    // Take off what the electrons and the lattice have at t = 0.
    let cold = (coulomb_weight * matter.coupling).fma(R::of(STRONG[0]), sea.cold_part(given) * matter.electrons);
    let thermal = (sought - cold).max((sought.abs() * 1e-7).max(R::of(1e-33)));
    let log_thermal = rough_log2(thermal);

    // Start from the least of the temperatures at which one part alone has the rest.
    let electrons = matter.electrons.max(R::of(1e-30));
    let by_gas = log_thermal - rough_log2(electrons.fma(R::of(gas_weight), ion_term));
    let by_electrons = by_gas.max((log_thermal - rough_log2(electrons * sommerfeld)) * 0.5);
    let by_radiation = (log_thermal - rough_log2(R::of(photon_weight * RADIATION))) * 0.25;
    let by_ions = log_thermal - rough_log2(ion_term);
    let mut log_t = by_ions.min(by_electrons).min(by_radiation);

    // Newton's method on the logarithm of the thermal part.
    for _ in 0..MODEL_STEPS - 1 {
        log_t = clamp_log_t(log_t);
        let t = rough_exp2(log_t);
        let radiation = radiation_at(given, parts, matter.electrons, t);
        let radiation_term = radiation.pressure_over_t * photon_weight;
        let classical = t / (t + RELATIVISTIC_T) * (1.5 * of_energy) + gas_weight;
        let share = thermal_share((sommerfeld * t).min(R::of(1e6)), classical);
        let electron_term = matter.electrons * classical * share;
        let mut value_over_t = ion_term + electron_term + radiation_term;
        let mut slope =
            ion_term + electron_term * (R::of(2.0) - share) + radiation_term * (radiation.extra_exponent + 4.0);
        if parts.has_coupling() {
            let coulomb = rough_coulomb(log_coupling - log_t);
            value_over_t = coulomb_weight.fma(coulomb.energy, value_over_t);
            slope = coulomb_weight.fma(coulomb.cv, slope);
        }
        log_t = log_t + rough_log2(thermal / (value_over_t * t)) * value_over_t / slope;
    }
    log_t
}

/// The t at which the model has the value `sought` of the `given` quantity, per volume and in the electron's units.
#[inline(always)]
pub fn guess_temperature<R: Real>(given: Field, parts: Parts, matter: &Matter<R>, sought: R) -> R {
    outlined!(R, {
        let matter = &Matter { ions: matter.ions * parts.ion_weight().max(TRACE_OF_IONS), ..*matter };
        let sea = FermiSea::of(matter.electrons);
        // Γ is `matter.coupling` over t.
        let log_coupling = rough_log2(matter.coupling.max(R::of(1e-30)));
        let log_t = if given == Field::Entropy {
            log_t_from_entropy(parts, matter, &sea, log_coupling, sought)
        } else {
            log_t_from_energy(given, parts, matter, &sea, log_coupling, sought)
        };
        rough_exp2(clamp_log_t(log_t))
    })
}
