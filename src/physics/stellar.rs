//! `eos`: checks a cell of stellar matter, solves it, and stores its fields in cgs. Twin of `shaders/stellar.wgsl`.

use super::gas::at_density::Solutions;
use super::gas::method::Method;
use super::gas::pairs::minor_density;
use super::gas::potential::Potential;
use super::job::{BlockInputs, Job, Preview, StellarInputs};
use super::matter::electrons::Electrons;
use super::matter::ingredients::{Matter, Mixture};
use super::matter::plasma::Plasma;
use super::matter::{temperature, temperature_guess};
use super::numerics::block::Block;
use super::numerics::real::{Mask, Real, outlined};
use super::numerics::scaled::{Power, Scaled};
use super::numerics::statuses::Statuses;
use super::results::{BlockResults, Results, put};
use crate::common::constants::electron::{
    KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};
use crate::common::constants::{LIGHT, domain};
use crate::{Field, Status};

#[inline(always)]
fn mixture<R: Real>(job: &Job, inputs: &StellarInputs<R>) -> Mixture<R> {
    let (given, inverse) = (inputs.abar_or_sumy, inputs.abar_or_sumy.recip());
    let (abar, sumy) = if job.has_sumy { (inverse, given) } else { (given, inverse) };
    Mixture { abar, sumy, ye: if job.has_zbar { inputs.zbar_or_ye * sumy } else { inputs.zbar_or_ye } }
}

#[inline(always)]
pub fn preview<R: Real>(job: &Job, inputs: &StellarInputs<R>) -> Preview<R> {
    let matter = Matter::new(inputs.density, mixture(job, inputs), false);
    let (mut guess, mut hottest) = (R::of(0.0), inputs.given * (1.0 / KELVIN));
    if job.searches() {
        guess = temperature_guess::guess(job.given(), &matter, temperature::target(job.given(), &matter, inputs.given));
        hottest = guess * 1.1;
    }
    Preview { paired: matter.electrons_at(job.species, hottest).paired, guess }
}

#[inline(always)]
fn within<R: Real>(value: R, low: f64, high: f64) -> R::Mask {
    R::of(low).at_most(value) & value.at_most(R::of(high))
}

/// Flags the cells that describe no state or lie outside the domain. Returns the matter and the given quantity, with
/// harmless numbers in those cells.
#[inline(always)]
fn checked<R: Real>(job: &Job, inputs: &StellarInputs<R>, statuses: &mut Statuses<R>) -> (Matter<R>, R) {
    let (StellarInputs { mut density, mut given, abar_or_sumy, zbar_or_ye }, zero) = (*inputs, R::of(0.0));
    let (mut mixture, is_temperature) = (mixture(job, inputs), job.given() == Field::Temperature);
    let charge_is_valid = zero.at_most(zbar_or_ye) & mixture.ye.at_most(R::of(domain::YE_MAX));
    let inside = within(density, domain::DENSITY_MIN, domain::DENSITY_MAX)
        & within(mixture.abar, domain::ABAR_MIN, domain::ABAR_MAX)
        & if is_temperature {
            within(given, domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX)
        } else {
            given.is_finite()
        };
    if (!(inside & charge_is_valid)).any() {
        let finite = density.is_finite() & given.is_finite() & abar_or_sumy.is_finite();
        let positive =
            zero.below(density) & zero.below(abar_or_sumy) & (zero.below(given) | R::Mask::every(!is_temperature));
        statuses.flag(!(finite & positive & charge_is_valid), Status::InvalidInput);
        statuses.flag(!inside, Status::OutOfDomain);
        (density, given) = (statuses.good_or(density, 1.0), statuses.good_or(given, 1e6));
        let Mixture { abar, sumy, ye } = mixture;
        mixture = Mixture {
            abar: statuses.good_or(abar, 1.0),
            sumy: statuses.good_or(sumy, 1.0),
            ye: statuses.good_or(ye, 1.0),
        };
    }
    (Matter::new(density, mixture, job.coulomb), given)
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    if results.job.given() == Field::Temperature {
        outlined!(R, from_temperature(method, inputs, results));
    } else {
        outlined!(R, by_search(method, inputs, results));
    }
}

#[inline(always)]
fn from_temperature<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    let (job, mut matters, mut points, mut solutions) = (results.job, Block::new(), Block::new(), Solutions::empty());
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let (matter, given) = checked(job, &inputs.stellar(index), statuses);
        points.push(matter.electrons_at(job.species, given * (1.0 / KELVIN)));
        matters.push(matter);
    }
    solutions.solve(method, &points, job.wants);
    for (index, matter) in matters.iter().enumerate() {
        let electrons = Electrons::new(solutions.bundle(index));
        results.statuses[index].flag(solutions.moves[index].failed, Status::NoSolution);
        let mut plasma = Plasma::new(matter, &electrons, job.coulomb);
        if job.coulomb {
            plasma.keep_coulomb(plasma.holds_coulomb());
        }
        let StellarInputs { density, given, .. } = inputs.stellar(index);
        report(method, &plasma, [density, given], results.bundle(index));
    }
}

#[inline(always)]
fn by_search<R: Real>(method: &impl Method<R>, inputs: BlockInputs<R>, results: &mut BlockResults<R>) {
    let (job, mut matters, mut searches, mut found) = (results.job, Block::new(), Block::new(), Block::new());
    for (index, statuses) in results.statuses.iter_mut().enumerate() {
        let (matter, given) = checked(job, &inputs.stellar(index), statuses);
        let target = temperature::target(job.given(), &matter, given);
        let guess = match inputs.guess(index) {
            Some(guess) => statuses.good_or(guess, 1e-3),
            None => temperature_guess::guess(job.given(), &matter, target),
        };
        searches.push(temperature::Search::new(index, target, guess, statuses.bad));
        matters.push(matter);
    }
    temperature::solve(method, (job.given(), job.coulomb), &matters, &mut searches, results.statuses, &mut found);
    for temperature::Found { index, electrons, corrected } in &found {
        let mut plasma = Plasma::new(&matters[*index], electrons, job.coulomb);
        plasma.keep_coulomb(*corrected);
        let density = inputs.stellar(*index).density;
        report(method, &plasma, [density, electrons.t * KELVIN], results.bundle(*index));
    }
}

/// A density in a unit, where without that it might underflow.
#[inline(always)]
fn in_unit<R: Real>(density: Scaled<R>, unit: f64) -> R {
    let (factor, shift) = unit.split();
    Power::of(density.exponent + shift).times(density.mantissa * factor)
}

/// Stores the fields that were asked for, in cgs.
#[inline(always)]
fn report<R: Real>(
    method: &impl Method<R>,
    plasma: &Plasma<R>,
    [density, temperature]: [R; 2],
    mut results: Results<R>,
) {
    let Plasma { matter, electrons, ion, radiation, coulomb_per_ion, .. } = *plasma;
    let (p, e, per_baryon) = (plasma.pressure(), plasma.energy(), matter.per_baryon);
    put!(results, Density, density);
    put!(results, Temperature, temperature);
    put!(results, Pressure, p * PRESSURE);
    put!(results, Energy, e * per_baryon * SPECIFIC_ENERGY);
    put!(results, Entropy, plasma.entropy() * per_baryon * SPECIFIC_ENTROPY);
    put!(results, Enthalpy, (e + p) * per_baryon * SPECIFIC_ENERGY);
    put!(results, Eta, electrons.psi);
    put!(results, PressureElectron, in_unit(electrons.own_pressure, PRESSURE));
    put!(results, PressureIon, ion * PRESSURE);
    put!(results, PressureRadiation, radiation * PRESSURE);
    put!(results, PressureCoulomb, ion * (PRESSURE / 3.0) * coulomb_per_ion);
    if results.job.has_any([Field::NElectron, Field::NPositron]) {
        let at = Potential::of_psi(method.species(), electrons.psi, electrons.t, R::Mask::every(true));
        let positrons = in_unit(minor_density(method, &at), NUMBER_DENSITY);
        put!(results, NElectron, matter.electrons.fma(R::of(NUMBER_DENSITY), positrons));
        put!(results, NPositron, positrons);
    }
    if results.job.wants.second {
        report_derivatives(plasma, per_baryon, &mut results);
    }
    results.finish();
}

#[inline(always)]
fn report_derivatives<R: Real>(plasma: &Plasma<R>, per_baryon: R, results: &mut Results<R>) {
    let (p, dp_dt, cv, compression) = (plasma.pressure(), plasma.dp_dt(), plasma.cv(), plasma.compression());
    let gruneisen = dp_dt / cv;
    let modulus = (plasma.electrons.t * dp_dt).fma(gruneisen, compression);
    put!(results, Cv, cv * per_baryon * SPECIFIC_ENTROPY);
    put!(results, DeDt, cv * per_baryon * SPECIFIC_ENTROPY);
    put!(results, Cp, cv * per_baryon * (modulus / compression) * SPECIFIC_ENTROPY);
    put!(results, Gamma1, modulus / p);
    put!(results, Gamma3, gruneisen + 1.0);
    put!(results, NablaAd, gruneisen * p / modulus);
    put!(results, SoundSpeed, (modulus * per_baryon).sqrt() * SPECIFIC_ENERGY.sqrt());
    put!(results, SoundSpeedRelativistic, {
        let inertia = plasma.matter.baryons.fma(R::of(LIGHT * LIGHT / SPECIFIC_ENERGY), plasma.energy() + p);
        (modulus / inertia).sqrt() * LIGHT
    });
    put!(results, DpDrho, compression * per_baryon * SPECIFIC_ENERGY);
    put!(results, DpDt, dp_dt * (PRESSURE / KELVIN));
    put!(results, DeDrho, plasma.binding() * per_baryon * (per_baryon * (1.0 / MASS_DENSITY)) * SPECIFIC_ENERGY);
}
