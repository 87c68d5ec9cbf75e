//! `eos`: electrons, positrons, ideal ions and radiation. Twin of `shaders/stellar.wgsl`.
//!
//! Everything is per volume, in the electron's units, until it is stored: those numbers fit f32 over the whole domain.

use std::f64::consts::PI;

use super::gas::pairs::{Gas, Potential, paired_at_density};
use super::gas::state::Method;
use super::kernel::{Job, MAX_INPUTS, Results, put};
use super::matter::coulomb::Coulomb;
use super::matter::{temperature, temperature_guess};
use super::numerics::elementary::{Power, Scaled};
use super::numerics::real::{Real, outlined};
use crate::common::constants::electron::{
    ATOMIC_MASS, KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};
use crate::common::constants::{FINE_STRUCTURE, LIGHT, domain};
use crate::{Field, Status};

/// The pressure of radiation is this times t⁴.
pub const RADIATION: f64 = PI * PI * PI * PI / 45.0;

/// The Sackur–Tetrode entropy of an ion is this, plus ln((abar t)^(3/2)/n).
pub fn sackur_tetrode() -> f64 {
    2.5 + (PI * PI * (ATOMIC_MASS / (2.0 * PI)).powf(1.5)).ln()
}

/// What does not depend on the temperature.
#[derive(Clone, Copy)]
pub struct Matter<R> {
    pub baryons: R,
    pub ions: R,
    /// Net electrons.
    pub electrons: R,
    /// An ion's entropy at t = 1.
    pub ion_entropy: R,
    /// Γ at t = 1.
    pub coupling: R,
}

impl<R: Real> Matter<R> {
    /// abar and ye, from whichever pair of columns the job has.
    #[inline(always)]
    fn composition(job: &Job, inputs: &[R; MAX_INPUTS]) -> (R, R) {
        let abar = if job.inputs[2] == Field::Sumy { inputs[2].recip() } else { inputs[2] };
        (abar, if job.inputs[3] == Field::Zbar { inputs[3] / abar } else { inputs[3] })
    }

    #[inline(always)]
    fn new(density: R, abar: R, ye: R, coulomb: bool) -> Self {
        let baryons = density * (1.0 / MASS_DENSITY);
        let ions = baryons / abar;
        let mut coupling = R::of(0.0);
        if coulomb {
            coupling = abar * ye * abar * ye * ((ions * (4.0 / (3.0 * PI))).ln() * (1.0 / 3.0)).exp() * FINE_STRUCTURE;
        }
        let ion_entropy = (abar * abar.sqrt() / ions).ln() + sackur_tetrode();
        Self { baryons, ions, electrons: baryons * ye, ion_entropy, coupling }
    }

    /// The electrons at this temperature; only roughly unless `finish` is set.
    #[inline(always)]
    pub fn electrons_at(&self, method: &impl Method<R>, t: R, finish: bool) -> Potential<R> {
        let none = self.electrons.below(R::of(R::TUNING.smallest_normal));
        let sought = Scaled::of(R::select(none, R::of(1.0), self.electrons));
        let paired = paired_at_density(method.species(), sought, t) & !none;
        let psi = if finish {
            method.psi_of_density(sought, t, paired)
        } else {
            method.rough_psi_of_density(sought, t, paired)
        };
        let psi = R::select(none, -t.recip(), psi);
        Potential::of_psi(method.species(), psi, t, paired | none)
    }
}

/// Pressure, energy and entropy of the sum of the components, or their derivatives.
#[derive(Clone, Copy)]
pub struct Sums<R> {
    pub p: R,
    pub e: R,
    pub s: R,
}

/// Matter at one temperature.
pub struct Plasma<R: Real> {
    pub t: R,
    pub psi: R,
    pub gas: Gas<R>,
    /// Turns the mantissas of `gas` into numbers.
    pub scale: Power<R>,
    /// The pressures of ions and of radiation.
    pub ion: R,
    pub radiation: R,
    /// Per volume.
    pub coulomb: Coulomb<R>,
    /// The sums without the Coulomb correction.
    pub ideal: Sums<R>,
}

impl<R: Real> Plasma<R> {
    #[inline(always)]
    pub fn at(method: &impl Method<R>, job: &Job, matter: &Matter<R>, at: Potential<R>) -> Self {
        outlined!(R, {
            let Potential { psi, t, .. } = at;
            let gas = Gas::at(method, &at, job.wants);
            let scale = Power::of(gas.exponent);
            let (ion, radiation_over_t) = (matter.ions * t, t * t * t * RADIATION);
            let radiation = radiation_over_t * t;
            let mut coulomb = Coulomb { energy: R::of(0.0), entropy: R::of(0.0), cv: R::of(0.0) };
            if job.coulomb {
                let each = Coulomb::of(matter.coupling / t);
                coulomb = Coulomb {
                    energy: each.energy * ion,
                    entropy: each.entropy * matter.ions,
                    cv: each.cv * matter.ions,
                };
            }
            let ion_entropy = t.ln().fma(R::of(1.5), matter.ion_entropy) * matter.ions;
            let ideal = Sums {
                p: scale.times(gas.p) + ion + radiation,
                e: radiation.fma(R::of(3.0), ion.fma(R::of(1.5), scale.times(gas.u))),
                s: radiation_over_t.fma(R::of(4.0), scale.times(gas.s) + ion_entropy),
            };
            Self { t, psi, gas, scale, ion, radiation, coulomb, ideal }
        })
    }

    /// Where the correction leaves pressure and energy positive. Elsewhere it is dropped.
    #[inline(always)]
    pub fn holds_coulomb(&self) -> R::Mask {
        (-self.coulomb.energy).below(self.ideal.e.min(self.ideal.p * 3.0))
    }

    #[inline(always)]
    pub fn keep_coulomb(&mut self, lanes: R::Mask) {
        let (Coulomb { energy, entropy, cv }, zero) = (self.coulomb, R::of(0.0));
        self.coulomb = Coulomb {
            energy: R::select(lanes, energy, zero),
            entropy: R::select(lanes, entropy, zero),
            cv: R::select(lanes, cv, zero),
        };
    }

    #[inline(always)]
    pub fn sums(&self) -> Sums<R> {
        let (ideal, coulomb) = (self.ideal, self.coulomb);
        Sums {
            p: coulomb.energy.fma(R::of(1.0 / 3.0), ideal.p),
            e: ideal.e + coulomb.energy,
            s: ideal.s + coulomb.entropy,
        }
    }

    /// ∂p/∂t and cv = ∂e/∂t, at fixed density.
    #[inline(always)]
    pub fn slopes(&self, matter: &Matter<R>) -> (R, R) {
        let radiation = self.t * self.t * self.t * (4.0 * RADIATION);
        let dp_dt = self.coulomb.cv.fma(R::of(1.0 / 3.0), self.scale.times(self.gas.dp_dt) + matter.ions + radiation);
        (dp_dt, radiation.fma(R::of(3.0), matter.ions.fma(R::of(1.5), self.scale.times(self.gas.cv))) + self.coulomb.cv)
    }

    /// The net electron density over the gas's power of two.
    #[inline(always)]
    pub fn target(&self, matter: &Matter<R>) -> R {
        Scaled::of(matter.electrons).over(self.gas.exponent)
    }
}

#[inline(always)]
pub fn is_costly<R: Real>(job: &Job, inputs: &[R; MAX_INPUTS]) -> R::Mask {
    let (abar, ye) = Matter::composition(job, inputs);
    let t = if job.given() == Field::Temperature {
        inputs[1] * (1.0 / KELVIN)
    } else {
        let matter = Matter::new(inputs[0], abar, ye, false);
        temperature_guess::guess(job.given(), &matter, temperature::target(job.given(), &matter, inputs[1])) * 1.2
    };
    paired_at_density(job.species, Scaled::of(inputs[0] * ye * (1.0 / MASS_DENSITY)), t)
}

#[inline(always)]
fn within<R: Real>(value: R, low: f64, high: f64) -> R::Mask {
    R::of(low).at_most(value) & value.at_most(R::of(high))
}

#[inline(always)]
pub fn evaluate<R: Real>(method: &impl Method<R>, inputs: &[R; MAX_INPUTS], results: &mut Results<R>) {
    outlined!(R, {
        let (job, [density, given, ions, charge], zero) = (results.job, *inputs, R::of(0.0));
        let (abar, ye) = Matter::composition(job, inputs);
        let mut valid = density.is_finite() & given.is_finite() & ions.is_finite() & charge.is_finite();
        valid =
            valid & zero.below(density) & zero.below(ions) & zero.at_most(charge) & ye.at_most(R::of(domain::YE_MAX));
        let mut inside = within(density, domain::DENSITY_MIN, domain::DENSITY_MAX)
            & within(abar, domain::ABAR_MIN, domain::ABAR_MAX);
        if job.given() == Field::Temperature {
            valid = valid & zero.below(given);
            inside = inside & within(given, domain::TEMPERATURE_MIN, domain::TEMPERATURE_MAX);
        }
        let verdict = &mut results.verdict;
        verdict.flag(!valid, Status::InvalidInput);
        verdict.flag(!inside, Status::OutOfDomain);
        let matter =
            Matter::new(verdict.or(density, 1.0), verdict.or(abar, 1.0), verdict.or(ye, 1.0).abs(), job.coulomb);

        let (plasma, temperature) = if job.given() == Field::Temperature {
            let t = verdict.or(given, 1e6) * (1.0 / KELVIN);
            let mut plasma = Plasma::at(method, job, &matter, matter.electrons_at(method, t, true));
            if job.coulomb {
                plasma.keep_coulomb(plasma.holds_coulomb());
            }
            let error = (plasma.gas.net - plasma.target(&matter)).abs();
            verdict.flag(!error.at_most(plasma.gas.major * R::TUNING.density_tolerance), Status::NoSolution);
            (plasma, given)
        } else {
            let (plasma, t) = temperature::solve(
                method,
                job,
                &matter,
                temperature::target(job.given(), &matter, verdict.or(given, 1.0)),
                verdict,
            );
            (plasma, t * KELVIN)
        };
        put!(results, Density, density);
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
