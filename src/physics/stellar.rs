//! `eos`: checks a cell of stellar matter, solves it, and stores its fields in cgs. Twin of `shaders/stellar.wgsl`.

use super::gas::method::Method;
use super::gas::potential::paired_at_density;
use super::job::{Job, StellarInputs};
use super::matter::ingredients::Matter;
use super::matter::plasma::{Plasma, Sums};
use super::matter::{temperature, temperature_guess};
use super::numerics::real::{Real, outlined};
use super::numerics::scaled::{Power, Scaled};
use super::numerics::statuses::Statuses;
use super::results::{Results, put};
use crate::common::constants::electron::{
    KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};
use crate::common::constants::{LIGHT, domain};
use crate::{Field, Status};

/// abar and ye, from whichever pair of columns the job has.
#[inline(always)]
fn composition<R: Real>(job: &Job, inputs: &StellarInputs<R>) -> (R, R) {
    let abar = if job.has_sumy { inputs.abar_or_sumy.recip() } else { inputs.abar_or_sumy };
    (abar, if job.has_zbar { inputs.zbar_or_ye / abar } else { inputs.zbar_or_ye })
}

#[inline(always)]
pub fn may_have_pairs<R: Real>(job: &Job, inputs: &StellarInputs<R>) -> R::Mask {
    let (abar, ye) = composition(job, inputs);
    let t = if job.given() == Field::Temperature {
        inputs.given * (1.0 / KELVIN)
    } else {
        let matter = Matter::new(inputs.density, abar, ye, false);
        temperature_guess::guess(job.given(), &matter, temperature::target(job.given(), &matter, inputs.given)) * 1.2
    };
    paired_at_density(job.species, Scaled::of(inputs.density * ye * (1.0 / MASS_DENSITY)), t)
}

#[inline(always)]
fn within<R: Real>(value: R, low: f64, high: f64) -> R::Mask {
    R::of(low).at_most(value) & value.at_most(R::of(high))
}

/// Flags the cells that describe no state or lie outside the domain, and returns the matter of the others.
#[inline(always)]
fn checked_matter<R: Real>(job: &Job, inputs: &StellarInputs<R>, statuses: &mut Statuses<R>) -> Matter<R> {
    let (StellarInputs { density, given, abar_or_sumy, zbar_or_ye }, zero) = (*inputs, R::of(0.0));
    let (abar, ye) = composition(job, inputs);
    let finite = density.is_finite() & given.is_finite() & abar_or_sumy.is_finite() & zbar_or_ye.is_finite();
    let mut valid = finite
        & zero.below(density)
        & zero.below(abar_or_sumy)
        & zero.at_most(zbar_or_ye)
        & ye.at_most(R::of(domain::YE_MAX));
    let mut inside =
        within(density, domain::DENSITY_MIN, domain::DENSITY_MAX) & within(abar, domain::ABAR_MIN, domain::ABAR_MAX);
    if job.given() == Field::Temperature {
        valid = valid & zero.below(given);
        inside = inside & within(given, domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX);
    }
    statuses.flag(!valid, Status::InvalidInput);
    statuses.flag(!inside, Status::OutOfDomain);
    Matter::new(
        statuses.good_or(density, 1.0),
        statuses.good_or(abar, 1.0),
        statuses.good_or(ye, 1.0).abs(),
        job.coulomb,
    )
}

#[inline(always)]
fn at_temperature<R: Real>(
    method: &impl Method<R>,
    job: &Job,
    matter: &Matter<R>,
    t: R,
    statuses: &mut Statuses<R>,
) -> Plasma<R> {
    let mut plasma = Plasma::at(method, matter, matter.electrons_at(method, t, true), job.wants);
    if job.coulomb {
        plasma.keep_coulomb(plasma.holds_coulomb());
    }
    let error = (plasma.gas.net - plasma.target(matter)).abs();
    statuses.flag(!error.at_most(plasma.gas.major * R::TUNING.density_tolerance), Status::NoSolution);
    plasma
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: &StellarInputs<R>, results: &mut Results<R>) {
    outlined!(R, {
        let (job, statuses) = (results.job, &mut results.statuses);
        let matter = checked_matter(job, inputs, statuses);
        let (plasma, temperature) = if job.given() == Field::Temperature {
            let t = statuses.good_or(inputs.given, 1e6) * (1.0 / KELVIN);
            (at_temperature(method, job, &matter, t, statuses), inputs.given)
        } else {
            let target = temperature::target(job.given(), &matter, statuses.good_or(inputs.given, 1.0));
            let (plasma, t) = temperature::solve(method, job.given(), job.wants, &matter, target, statuses);
            (plasma, t * KELVIN)
        };
        put!(results, Density, inputs.density);
        put!(results, Temperature, temperature);
        report(&matter, &plasma, results);
    });
}

/// mantissa × 2^exponent × unit, where the first two alone might underflow.
#[inline(always)]
fn in_unit<R: Real>(mantissa: R, exponent: R, unit: f64) -> R {
    let (factor, shift) = unit.split();
    Power::of(exponent + shift).times(mantissa * factor)
}

/// Stores the fields that were asked for, in cgs.
#[inline(always)]
fn report<R: Real>(matter: &Matter<R>, plasma: &Plasma<R>, results: &mut Results<R>) {
    let Plasma { t, ref gas, scale, ion, radiation, coulomb, .. } = *plasma;
    let (Sums { p, e, s }, per_baryon) = (plasma.sums(), matter.baryons.recip());
    put!(results, Pressure, p * PRESSURE);
    put!(results, Energy, e * per_baryon * SPECIFIC_ENERGY);
    put!(results, Entropy, s * per_baryon * SPECIFIC_ENTROPY);
    put!(results, Enthalpy, (e + p) * per_baryon * SPECIFIC_ENERGY);
    put!(results, Eta, plasma.psi);
    put!(results, NElectron, in_unit(gas.major, gas.exponent, NUMBER_DENSITY));
    put!(results, NPositron, in_unit(gas.minor.mantissa, gas.minor.exponent, NUMBER_DENSITY));
    put!(results, PressureElectron, in_unit(gas.p, gas.exponent, PRESSURE));
    put!(results, PressureIon, ion * PRESSURE);
    put!(results, PressureRadiation, radiation * PRESSURE);
    put!(results, PressureCoulomb, coulomb.energy * (PRESSURE / 3.0));
    if !results.job.wants.second {
        return;
    }
    let (dp_dt, cv) = plasma.slopes(matter);
    // ∂p/∂ln density at fixed t, and p − t ∂p/∂t with the ideal ions' terms cancelled.
    let compression = matter.electrons * (plasma.target(matter) * gas.stiffness) * t
        + ion
        + (coulomb.energy * 4.0 - coulomb.cv * t) * (1.0 / 9.0);
    let binding =
        scale.times(gas.p - t * gas.dp_dt) - radiation * 3.0 + (coulomb.energy - coulomb.cv * t) * (1.0 / 3.0);
    let gruneisen = dp_dt / cv;
    let modulus = (t * dp_dt).fma(gruneisen, compression);
    put!(results, Cv, cv * per_baryon * SPECIFIC_ENTROPY);
    put!(results, DeDt, cv * per_baryon * SPECIFIC_ENTROPY);
    put!(results, Cp, cv * per_baryon * (modulus / compression) * SPECIFIC_ENTROPY);
    put!(results, Gamma1, modulus / p);
    put!(results, Gamma3, gruneisen + 1.0);
    put!(results, NablaAd, gruneisen * p / modulus);
    put!(results, SoundSpeed, (modulus * per_baryon).sqrt() * SPECIFIC_ENERGY.sqrt());
    put!(
        results,
        SoundSpeedRelativistic,
        (modulus / matter.baryons.fma(R::of(LIGHT * LIGHT / SPECIFIC_ENERGY), e + p)).sqrt() * LIGHT
    );
    put!(results, DpDrho, compression * per_baryon * SPECIFIC_ENERGY);
    put!(results, DpDt, dp_dt * (PRESSURE / KELVIN));
    put!(results, DeDrho, binding * per_baryon * (per_baryon * (1.0 / MASS_DENSITY)) * SPECIFIC_ENERGY);
}
