//! A first density and temperature at a given pressure, from a closed-form model. All is in binary logarithms, of t and of
//! the density of baryons. Twin of `shaders/matter/density_guess.wgsl`.

use std::f64::consts::{LN_2, PI};

use super::ingredients::{Mixture, SACKUR_TETRODE};
use super::plasma::{Parts, RADIATION};
use super::temperature_guess::{TRACE_OF_IONS, electron_entropy, in_range};
use crate::common::constants::domain;
use crate::common::constants::electron::MASS_DENSITY;
use crate::physics::numerics::elementary::{rough_exp2, rough_log2};
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::tuning::MODEL_STEPS;

/// The range of the search in g/cm³, a little wider than the domain so that its ends are found.
pub const THINNEST: f64 = 0.99 * domain::DENSITY_MIN;
pub const DENSEST: f64 = 1.01 * domain::DENSITY_MAX;
/// The entropy of a classical electron is this, plus ln(t^(3/2)/n): 5/2 + ln √(π/2).
pub const CLASSICAL_ENTROPY: f64 = 2.7258;

#[inline(always)]
fn density_in_range<R: Real>(log_baryons: R) -> R {
    log_baryons.max(R::of((THINNEST / MASS_DENSITY).log2())).min(R::of((DENSEST / MASS_DENSITY).log2()))
}

/// The ions and the net electrons, per baryon.
struct ModelGas<R> {
    pressure: R,
    /// Its derivative by ln density at fixed t.
    compression: R,
    /// The electrons' part in the pressure.
    electrons: R,
    /// Their Fermi momentum, squared.
    square: R,
}

/// An electron's pressure joins t to its cold pressure, which joins its two limits.
#[inline(always)]
fn model_gas<R: Real>(mixture: &Mixture<R>, log_electrons: R, t: R) -> ModelGas<R> {
    let square = rough_exp2((log_electrons + 3_f64.log2()).max(R::of(-75.0)) * (2.0 / 3.0));
    let slow = square.fma(R::of(0.64), R::of(1.0)).recip();
    let cold_squared = square * square * slow * 0.04;
    let each = t.fma(t, cold_squared).sqrt();
    let pressure = mixture.ye.fma(each, mixture.sumy * t);
    let compression = pressure + mixture.ye * cold_squared / each * (slow + 1.0) * (1.0 / 3.0);
    ModelGas { pressure, compression, electrons: mixture.ye * each, square }
}

/// The pressure of pairs with no net electrons over that of radiation, to 0.7%.
#[inline(always)]
fn pairs_over_light<R: Real>(t: R) -> R {
    let z = t.recip().min(R::of(60.0));
    rough_exp2(z * (-1.0 / LN_2)) * horner(z, &[1.0, 1.9576, 1.6865, 0.4376]).sqrt() * 1.75
}

/// The pressure of radiation and pairs over t, and the power of t by which pairs make it steeper. It is fitted for adiabats.
#[inline(always)]
fn light_at<R: Real>(parts: Parts, electrons: R, t: R) -> (R, R) {
    let cube = t * t * t;
    let onset = cube * t / (cube + t * 0.187 + electrons * 0.2).fma(t, R::of(0.00285));
    (cube * (onset * 1.75 + parts.radiation) * RADIATION, onset * (R::of(1.0) - onset) * 2.14)
}

#[inline(always)]
fn for_model<R: Real>(mixture: &Mixture<R>, parts: Parts) -> Mixture<R> {
    Mixture { sumy: mixture.sumy * parts.ions.max(TRACE_OF_IONS), ..*mixture }
}

#[inline(always)]
fn log_ye<R: Real>(mixture: &Mixture<R>) -> R {
    rough_log2(mixture.ye.max(R::of(1e-12)))
}

/// The density at which cold electrons alone have this pressure, or a little less.
#[inline(always)]
fn cold_density<R: Real>(log_pressure: R, log_ye: R) -> R {
    ((log_pressure + 1.265) * 0.6).max((log_pressure + 1.472) * 0.75) - log_ye
}

/// In g/cm³. The pressures of the pairs and of the net electrons add in squares. Where the gas's part is lost in the model's
/// error, the guess is far too thin: from there the pressure is linear in the density.
#[inline(always)]
pub fn isothermal<R: Real>(mixture: &Mixture<R>, parts: Parts, pressure: R, t: R) -> R {
    let mixture = &for_model(mixture, parts);
    let light = t * t * (t * t * RADIATION);
    let pairs = light * pairs_over_light(t);
    let gas = (pressure - light * parts.radiation - pairs * 1.01).max(pressure * R::TUNING.epsilon).max(R::of(1e-36));
    let log_gas = rough_log2(gas);
    let log_ye = log_ye(mixture);
    let log_pairs = rough_log2(pairs.max(R::of(1e-37)));
    let mut log_baryons = (log_gas - rough_log2((mixture.sumy + mixture.ye) * t)).min(cold_density(log_gas, log_ye));
    for _ in 0..2 {
        log_baryons = density_in_range(log_baryons);
        let model = model_gas(mixture, log_baryons + log_ye, t);
        let pairs = rough_exp2((log_pairs - log_baryons).max(R::of(-60.0)).min(R::of(40.0)));
        let both = pairs.fma(pairs, model.electrons * model.electrons).sqrt();
        let ions = mixture.sumy * t;
        let value = ions + model.electrons * model.electrons / (both + pairs);
        let slope = ions + (model.compression - ions) * model.electrons / both;
        log_baryons = log_baryons + (log_gas - log_baryons - rough_log2(value)) * value / slope;
    }
    rough_exp2(density_in_range(log_baryons)) * MASS_DENSITY
}

/// The t, and the density in g/cm³, of matter with this entropy per baryon. Each step mends the entropy by the temperature,
/// and then the pressure along an adiabat.
#[inline(always)]
pub fn adiabatic<R: Real>(mixture: &Mixture<R>, parts: Parts, pressure: R, entropy: R) -> [R; 2] {
    let mixture = &for_model(mixture, parts);
    let Mixture { abar, sumy, ye } = *mixture;
    let log_pressure = rough_log2(pressure.max(R::of(1e-36)));
    let log_ye = log_ye(mixture);
    let particles = sumy + ye;
    let entropy = entropy.max(R::of(-1e8)).min(R::of(1e30));
    let ion_entropy = rough_log2(abar).fma(R::of(2.5 * LN_2), R::of(SACKUR_TETRODE));

    // A classical gas, unless its electrons would be degenerate or its radiation would have more than the pressure.
    let constant = sumy * ion_entropy + ye * (R::of(CLASSICAL_ENTROPY) - log_ye * LN_2);
    let adiabat = ((entropy - constant) / particles * (1.0 / LN_2)).min(R::of(200.0));
    let log_gas = log_pressure - rough_log2(particles);
    let classical = (log_gas * 1.5 - adiabat) * 0.4;
    let log_light = (log_pressure - RADIATION.log2()) * 0.25;
    let spare = (entropy - particles * 15.0).max(particles * 8.0);
    // With no radiation, only pairs set such a limit.
    let log_light = if parts.radiation > 0.0 { log_light } else { log_light.max(R::of(-5.0)) };
    let by_light = log_light * 3.0 + (4.0 * RADIATION).log2() - rough_log2(spare);
    let is_light = log_light.below(log_gas - classical);
    let mut log_baryons = R::select(is_light, by_light, classical).min(cold_density(log_pressure, log_ye));
    let by_ions = ((entropy * abar - ion_entropy) * (1.0 / LN_2)).min(R::of(200.0));
    let coldest = if parts.ions > 0.0 { adiabat.min(by_ions) } else { adiabat };
    let mut log_t = ((coldest + log_baryons) * (2.0 / 3.0)).min(log_light);

    for _ in 0..MODEL_STEPS {
        log_baryons = density_in_range(log_baryons);
        log_t = in_range(log_t);
        let t = rough_exp2(log_t);
        let gas = model_gas(mixture, log_baryons + log_ye, t);
        let baryons = rough_exp2(log_baryons);
        let (photons, steepening) = light_at(parts, baryons * ye, t);
        let light = photons / baryons.max(photons * 1e-30);
        let degenerate = (gas.square + 1.0).sqrt() * (PI * PI) * t / gas.square;
        let ions = (log_t * 1.5 - log_baryons).fma(R::of(LN_2), ion_entropy);
        let light_entropy = light * (steepening + 4.0);
        let value = sumy * ions + ye * electron_entropy(degenerate) + light_entropy;
        let growing = light * (steepening + 3.0) * 4.0;
        let frozen = R::of(1.5) / (degenerate + 1.5);
        let electrons = ye * degenerate * frozen;
        let over_cv = (sumy * 1.5 + electrons + growing).recip();
        let power = ((growing * 3.0 + electrons * frozen) * over_cv).max(R::of(0.05));
        let heating = rough_log2((power * (entropy - value) * over_cv + 1.0).max(R::of(0.1)).min(R::of(1e6))) / power;

        let over_pressure = light.fma(t, gas.pressure).recip();
        let dp_dt = sumy + electrons * (gas.square + 2.0) / (gas.square + 1.0) * (1.0 / 3.0) + light_entropy;
        let gruneisen = dp_dt * over_cv;
        let chi_t = light.fma(steepening, dp_dt) * t * over_pressure;
        let gap = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * heating;
        let squeezing = gap / chi_t.fma(gruneisen, gas.compression * over_pressure);
        log_baryons = log_baryons + squeezing;
        log_t = log_t + gruneisen.fma(squeezing, heating);
    }
    [rough_exp2(in_range(log_t)), rough_exp2(density_in_range(log_baryons)) * MASS_DENSITY]
}
