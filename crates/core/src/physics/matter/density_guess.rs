//! A first guess of the density at a given pressure and temperature, or of both at a given pressure and entropy.
//!
//! It solves a closed-form model of the plasma. Quantities are in the electron's units, t is kT/mc², and names with
//! `log_` are binary logarithms.
//!
//! Twin of `crates/kernels/shaders/matter/density_guess.wgsl`.

use std::f64::consts::{LN_2, PI};

use super::ingredients::{Mixture, SACKUR_TETRODE};
use super::plasma::{Parts, RADIATION};
use super::root_choice::Iterate;
use super::rough_model::{
    PAIRS_OVER_RADIATION, Radiation, TRACE_OF_IONS, clamp_log_t, degeneracy_factor, electron_entropy,
};
use crate::common::constants::domain;
use crate::common::constants::electron::MASS_DENSITY;
use crate::physics::numerics::elementary::{rough_exp2, rough_log2};
use crate::physics::numerics::horner::horner;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::shared::shared_constants;
use crate::physics::numerics::tuning::MODEL_STEPS;

shared_constants! {
    /// The range of the search in g/cm³. It is a little wider than the domain, so that the domain's ends are found.
    THINNEST = 0.99 * domain::DENSITY_MIN;
    DENSEST = 1.01 * domain::DENSITY_MAX;
    /// The entropy of a classical electron is this, plus ln(t^(3/2)/n): 5/2 + ln √(π/2).
    CLASSICAL_ENTROPY = 2.7258;
    /// Cold electrons of pressure p have the density (p 2^k)^(3/5) if they are slow, and (p 2^k)^(3/4) if they are
    /// relativistic. These are the two k: log₂(5/3^(2/3)) and log₂(4/3^(1/3)).
    SLOW_POLYTROPE = 1.265;
    RELATIVISTIC_POLYTROPE = 1.472;
    /// The cubic of `pair_pressure_ratio` is 1 plus these times z, z² and z³. They were fitted to the exact pressure.
    PAIR_PRESSURE_1 = 1.9576;
    PAIR_PRESSURE_2 = 1.6865;
    PAIR_PRESSURE_3 = 0.4376;
    /// The constants a to c of the onset of pairs in `radiation_on_adiabat`, and the power of t by which it rises. They
    /// were fitted to exact adiabats.
    ADIABAT_ONSET_A = 0.187;
    ADIABAT_ONSET_B = 0.2;
    ADIABAT_ONSET_C = 0.00285;
    ADIABAT_ONSET_EXPONENT = 2.14;
}

/// log₂ of the baryons' density, held within the range of the search.
#[inline(always)]
fn clamp_log_baryons<R: Real>(log_baryons: R) -> R {
    log_baryons.max(R::of((THINNEST / MASS_DENSITY).log2())).min(R::of((DENSEST / MASS_DENSITY).log2()))
}

/// The ions and the net electrons of the model, per baryon.
struct ModelGas<R> {
    pressure: R,
    /// The derivative of the pressure per volume by ln density at fixed t, per baryon.
    dp_dlnrho: R,
    electron_pressure: R,
    fermi_momentum_squared: R,
}

impl<R: Real> ModelGas<R> {
    /// An electron's pressure is √(t² + cold²). Its cold pressure joins k²/5 to k/4, for the Fermi momentum k.
    #[inline(always)]
    fn of(mixture: &Mixture<R>, log_electrons: R, t: R) -> Self {
        // k³ = 3n.
        let square = rough_exp2((log_electrons + 3_f64.log2()).max(R::of(-75.0)) * (2.0 / 3.0));
        let slowness = square.fma(R::of(16.0 / 25.0), R::of(1.0)).recip();
        let cold_squared = square * square * slowness * (1.0 / 25.0);
        let each_electron = t.fma(t, cold_squared).sqrt();
        let pressure = mixture.ye.fma(each_electron, mixture.sumy * t);
        let dp_dlnrho = pressure + mixture.ye * cold_squared / each_electron * (slowness + 1.0) * (1.0 / 3.0);
        Self { pressure, dp_dlnrho, electron_pressure: mixture.ye * each_electron, fermi_momentum_squared: square }
    }
}

/// The pressure of pairs with no net electrons over that of radiation, to 0.7%: 7/4 e^(−z) √(a cubic in z), with z = 1/t.
#[inline(always)]
fn pair_pressure_ratio<R: Real>(t: R) -> R {
    let z = t.recip().min(R::of(60.0));
    let cubic = horner(z, &[1.0, PAIR_PRESSURE_1, PAIR_PRESSURE_2, PAIR_PRESSURE_3]);
    rough_exp2(z * (-1.0 / LN_2)) * cubic.sqrt() * PAIRS_OVER_RADIATION
}

/// Radiation and pairs among net electrons of density n. Pairs have this share of their relativistic limit:
/// t⁴/(t⁴ + a t² + b n t + c).
#[inline(always)]
fn radiation_on_adiabat<R: Real>(parts: Parts, n: R, t: R) -> Radiation<R> {
    let cube = t * t * t;
    let onset = cube * t / (cube + t * ADIABAT_ONSET_A + n * ADIABAT_ONSET_B).fma(t, R::of(ADIABAT_ONSET_C));
    Radiation {
        pressure_over_t: cube * (onset * PAIRS_OVER_RADIATION + parts.radiation_weight()) * RADIATION,
        extra_exponent: onset * (R::of(1.0) - onset) * ADIABAT_ONSET_EXPONENT,
    }
}

/// The mixture with a trace of ions, if those are left out.
#[inline(always)]
fn model_mixture<R: Real>(mixture: &Mixture<R>, parts: Parts) -> Mixture<R> {
    Mixture { sumy: mixture.sumy * parts.ion_weight().max(TRACE_OF_IONS), ..*mixture }
}

#[inline(always)]
fn log_ye_of<R: Real>(mixture: &Mixture<R>) -> R {
    rough_log2(mixture.ye.max(R::of(1e-12)))
}

/// log₂ of the baryons' density at which cold electrons alone have this pressure, or a little less.
#[inline(always)]
fn log_cold_density<R: Real>(log_pressure: R, log_ye: R) -> R {
    ((log_pressure + SLOW_POLYTROPE) * 0.6).max((log_pressure + RELATIVISTIC_POLYTROPE) * 0.75) - log_ye
}

/// The density in g/cm³ at a given pressure and t.
///
/// Where the gas's part of the pressure is lost in the model's error, the guess is far too thin. That does no harm, since
/// from there the pressure is linear in the density.
#[inline(always)]
pub fn guess_isothermal<R: Real>(mixture: &Mixture<R>, parts: Parts, pressure: R, t: R) -> R {
    let mixture = &model_mixture(mixture, parts);

    // Take off what there would be with no matter at all.
    let radiation = t * t * (t * t * RADIATION);
    let all_pairs = radiation * pair_pressure_ratio(t);
    let remainder = pressure - radiation * parts.radiation_weight() - all_pairs * 1.01;
    let log_gas = rough_log2(remainder.max(pressure * R::TUNING.epsilon).max(R::of(1e-36)));
    let log_ye = log_ye_of(mixture);
    let log_pairs = rough_log2(all_pairs.max(R::of(1e-37)));

    // Start from a classical or a cold gas, whichever is thinner. Newton's method in the logarithms follows.
    let classical = log_gas - rough_log2((mixture.sumy + mixture.ye) * t);
    let mut log_baryons = classical.min(log_cold_density(log_gas, log_ye));
    for _ in 0..2 {
        log_baryons = clamp_log_baryons(log_baryons);
        let gas = ModelGas::of(mixture, log_baryons + log_ye, t);
        // The pressures of the pairs and of the net electrons add in squares.
        let pairs = rough_exp2((log_pairs - log_baryons).max(R::of(-60.0)).min(R::of(40.0)));
        let leptons = pairs.fma(pairs, gas.electron_pressure * gas.electron_pressure).sqrt();
        let ions = mixture.sumy * t;
        let value = ions + gas.electron_pressure * gas.electron_pressure / (leptons + pairs);
        let slope = ions + (gas.dp_dlnrho - ions) * gas.electron_pressure / leptons;
        log_baryons = log_baryons + (log_gas - log_baryons - rough_log2(value)) * value / slope;
    }
    rough_exp2(clamp_log_baryons(log_baryons)) * MASS_DENSITY
}

/// The state with a given pressure and entropy per baryon.
#[inline(always)]
pub fn guess_adiabatic<R: Real>(mixture: &Mixture<R>, parts: Parts, pressure: R, entropy: R) -> Iterate<R> {
    let mixture = &model_mixture(mixture, parts);
    let Mixture { abar, sumy, ye } = *mixture;
    let log_pressure = rough_log2(pressure.max(R::of(1e-36)));
    let log_ye = log_ye_of(mixture);
    let particles = sumy + ye;
    let sought = entropy.max(R::of(-1e8)).min(R::of(1e30));
    // An ion's entropy is this plus ln(t^(3/2)/baryons).
    let ion_constant = rough_log2(abar).fma(R::of(2.5 * LN_2), R::of(SACKUR_TETRODE));

    // On the adiabat of a classical gas, t^(3/2)/baryons is constant.
    let gas_constant = sumy * ion_constant + ye * (R::of(CLASSICAL_ENTROPY) - log_ye * LN_2);
    let log_adiabat = ((sought - gas_constant) / particles * (1.0 / LN_2)).min(R::of(200.0));
    let log_baryons_times_t = log_pressure - rough_log2(particles);
    let by_gas = (log_baryons_times_t * 1.5 - log_adiabat) * 0.4;

    // No state is hotter than that whose radiation has all the pressure. With no radiation, only pairs set such a limit.
    let log_hottest = (log_pressure - RADIATION.log2()) * 0.25;
    let log_hottest = if parts.has_radiation { log_hottest } else { log_hottest.max(R::of(-5.0)) };
    let radiation_entropy = (sought - particles * 15.0).max(particles * 8.0);
    let by_radiation = log_hottest * 3.0 + (4.0 * RADIATION).log2() - rough_log2(radiation_entropy);

    // Start from the classical gas, unless that would be hotter still, or denser than cold electrons.
    let is_too_hot = log_hottest.below(log_baryons_times_t - by_gas);
    let mut log_baryons = R::select(is_too_hot, by_radiation, by_gas).min(log_cold_density(log_pressure, log_ye));
    let log_ion_adiabat = ((sought * abar - ion_constant) * (1.0 / LN_2)).min(R::of(200.0));
    let log_coldest_adiabat = if parts.has_ions() { log_adiabat.min(log_ion_adiabat) } else { log_adiabat };
    let mut log_t = ((log_coldest_adiabat + log_baryons) * (2.0 / 3.0)).min(log_hottest);

    for _ in 0..MODEL_STEPS {
        // Evaluate the model, per baryon.
        log_baryons = clamp_log_baryons(log_baryons);
        log_t = clamp_log_t(log_t);
        let t = rough_exp2(log_t);
        let gas = ModelGas::of(mixture, log_baryons + log_ye, t);
        let square = gas.fermi_momentum_squared;
        let baryons = rough_exp2(log_baryons);
        let Radiation { pressure_over_t, extra_exponent } = radiation_on_adiabat(parts, baryons * ye, t);
        let radiation = pressure_over_t / baryons.max(pressure_over_t * 1e-30);
        let x = (square + 1.0).sqrt() * (PI * PI) * t / square;
        let each_ion = (log_t * 1.5 - log_baryons).fma(R::of(LN_2), ion_constant);
        let radiation_entropy = radiation * (extra_exponent + 4.0);
        let entropy = sumy * each_ion + ye * electron_entropy(x) + radiation_entropy;

        // Match the entropy by a step in t, which takes the heat capacity as one power of t.
        let radiation_cv = radiation * (extra_exponent + 3.0) * 4.0;
        let degeneracy = degeneracy_factor(x);
        let electron_cv = ye * x * degeneracy;
        let over_cv = (sumy * 1.5 + electron_cv + radiation_cv).recip();
        let exponent = ((radiation_cv * 3.0 + electron_cv * degeneracy) * over_cv).max(R::of(0.05));
        let cv_ratio = (exponent * (sought - entropy) * over_cv + 1.0).max(R::of(0.1)).min(R::of(1e6));
        let t_step = rough_log2(cv_ratio) / exponent;

        // Then match the pressure by a step along the adiabat. χ_T is ∂ln p/∂ln t.
        let over_pressure = radiation.fma(t, gas.pressure).recip();
        let dp_dt = sumy + electron_cv * (square + 2.0) / (square + 1.0) * (1.0 / 3.0) + radiation_entropy;
        let gruneisen = dp_dt * over_cv;
        let chi_t = radiation.fma(extra_exponent, dp_dt) * t * over_pressure;
        let residual = log_pressure - log_baryons + rough_log2(over_pressure) - chi_t * t_step;
        let gamma1 = chi_t.fma(gruneisen, gas.dp_dlnrho * over_pressure);
        let density_step = residual / gamma1;
        log_baryons = log_baryons + density_step;
        log_t = log_t + gruneisen.fma(density_step, t_step);
    }
    Iterate { t: rough_exp2(clamp_log_t(log_t)), density: rough_exp2(clamp_log_baryons(log_baryons)) * MASS_DENSITY }
}
