//! Stores the fields of `eos`, in cgs. Twin of `shaders/stellar_fields.wgsl`.

use super::gas::at_density::Solution;
use super::gas::method::Method;
use super::gas::pairs::minor_density;
use super::gas::potential::Potential;
use super::job::BlockInputs;
use super::matter::coulomb::Coulomb;
use super::matter::electrons::{Electrons, PerElectron};
use super::matter::ingredients::Mixture;
use super::matter::plasma::Plasma;
use super::numerics::real::{Mask, Real};
use super::numerics::scaled::{Power, Scaled};
use super::results::{Results, put};
use crate::common::constants::LIGHT;
use crate::common::constants::electron::{
    KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};
use crate::{Field, Status};

/// What the fields need of a bundle beside its plasma.
#[derive(Clone, Copy)]
pub struct Cell<'a, R: Real> {
    /// In cgs.
    pub density: R,
    pub temperature: R,
    /// Its block's inputs, and its place there.
    pub inputs: BlockInputs<'a, R>,
    pub index: usize,
    /// Of its electrons. It must be there if the job has `Wants::drho_dt`.
    pub solution: Option<Solution<'a, R>>,
}

/// A density in a unit, where without that it might underflow.
#[inline(always)]
fn in_unit<R: Real>(density: Scaled<R>, unit: f64) -> R {
    let (factor, shift) = unit.split();
    Power::of(density.exponent + shift).times(density.mantissa * factor)
}

/// Stores the fields that were asked for, in cgs.
#[inline(always)]
pub fn report<R: Real>(method: &impl Method<R>, plasma: &Plasma<R>, cell: &Cell<R>, mut results: Results<R>) {
    let Plasma { matter, electrons, radiation, coulomb_per_ion, .. } = *plasma;
    let (p, e, per_baryon) = (plasma.pressure(), plasma.energy(), matter.per_baryon);
    if plasma.parts.radiation == 0.0 {
        results.refuse(plasma.is_too_faint(), Status::OutOfDomain);
    }
    put!(results, Density, cell.density);
    put!(results, Temperature, cell.temperature);
    put!(results, Pressure, p * PRESSURE);
    put!(results, Energy, e * per_baryon * SPECIFIC_ENERGY);
    put!(results, Entropy, plasma.entropy() * per_baryon * SPECIFIC_ENTROPY);
    put!(results, Enthalpy, (e + p) * per_baryon * SPECIFIC_ENERGY);
    put!(results, Eta, electrons.psi);
    put!(results, PressureElectron, in_unit(electrons.own_pressure, PRESSURE));
    put!(results, PressureIon, plasma.ions * PRESSURE * electrons.t);
    put!(results, PressureRadiation, radiation * PRESSURE);
    put!(results, PressureCoulomb, matter.ions * (PRESSURE / 3.0) * electrons.t * coulomb_per_ion.energy);
    if results.job.has_any([Field::NElectron, Field::NPositron]) {
        let at = Potential::of_psi(method.species(), electrons.psi, electrons.t, R::Mask::every(true));
        let positrons = in_unit(minor_density(method, &at), NUMBER_DENSITY);
        put!(results, NElectron, matter.electrons.fma(R::of(NUMBER_DENSITY), positrons));
        put!(results, NPositron, positrons);
    }
    if results.job.wants.second {
        report_derivatives(plasma, per_baryon, &mut results);
    }
    if results.job.has_further_fields {
        // Copies, so that the stores above need not keep these in memory.
        let (matter, electrons, cell) = (*matter, *electrons, *cell);
        let plasma = Plasma { matter: &matter, electrons: &electrons, ..*plasma };
        results.apart(
            #[inline(always)]
            |results| report_further(&plasma, &cell, results),
        );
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
    put!(results, Gamma1, modulus / p);
    put!(results, Gamma3, gruneisen + 1.0);
    put!(results, NablaAd, gruneisen * p / modulus);
    // Without ions the squares can be below the range of f32. With them, a power of two keeps the first within it.
    let has_ions = plasma.parts.ions > 0.0;
    put!(results, SoundSpeed, {
        let root = if has_ions {
            (modulus * (per_baryon * (1.0 / 65536.0))).sqrt()
        } else {
            modulus.sqrt() * (per_baryon.sqrt() * (1.0 / 256.0))
        };
        root * (256.0 * SPECIFIC_ENERGY.sqrt())
    });
    put!(results, SoundSpeedRelativistic, {
        let inertia = plasma.matter.baryons.fma(R::of(LIGHT * LIGHT / SPECIFIC_ENERGY), plasma.energy() + p);
        (if has_ions { (modulus / inertia).sqrt() } else { modulus.sqrt() / inertia.sqrt() }) * LIGHT
    });
    put!(results, DpDt, dp_dt * (PRESSURE / KELVIN));
    put!(results, DeDrho, plasma.binding() * per_baryon * (per_baryon * (1.0 / MASS_DENSITY)) * SPECIFIC_ENERGY);
}

/// The fields that few jobs have.
#[inline(always)]
fn report_further<R: Real>(plasma: &Plasma<R>, cell: &Cell<R>, results: &mut Results<R>) {
    let (inputs, t, per_baryon) =
        (cell.inputs.stellar(results.job, cell.index), plasma.electrons.t, plasma.matter.per_baryon);
    let (mixture, zbar) = (inputs.mixture(results.job), inputs.zbar(results.job));
    let (p, dp_dt, cv) = (plasma.pressure(), plasma.dp_dt(), plasma.cv());
    let (gruneisen, compression) = (dp_dt / cv, plasma.compression_per_ion(zbar));
    let modulus = (t * dp_dt).fma(gruneisen, plasma.compression());
    put!(results, Abar, mixture.abar);
    put!(results, Zbar, zbar);
    put!(results, Ye, mixture.ye);
    put!(results, Coupling, plasma.matter.coupling / t);
    put!(results, ChiRho, compression / p * plasma.matter.ions);
    put!(results, ChiT, t * dp_dt / p);
    put!(results, Gamma2, modulus / (modulus - gruneisen * p));
    put!(results, DpDrho, compression * mixture.sumy * SPECIFIC_ENERGY);
    put!(results, Cp, cv * per_baryon * (modulus * per_baryon / (compression * mixture.sumy)) * SPECIFIC_ENTROPY);
    put!(results, DsDrho, -dp_dt * per_baryon * (SPECIFIC_ENTROPY / MASS_DENSITY) * per_baryon);
    put!(results, DsDt, cv / t * (per_baryon * (SPECIFIC_ENTROPY / KELVIN)));
    put!(
        results,
        DhDrho,
        (compression * mixture.sumy - t * dp_dt * per_baryon) * per_baryon * (SPECIFIC_ENERGY / MASS_DENSITY)
    );
    put!(results, DhDt, (cv + dp_dt) * per_baryon * SPECIFIC_ENTROPY);
    put!(results, DpDe, gruneisen * cell.density);
    put!(results, DpDrhoE, (modulus - gruneisen * p) * per_baryon * SPECIFIC_ENERGY);
    report_by_composition(plasma, cell.solution, (mixture, zbar), results);
}

/// The derivatives by abar and zbar. They are first worked out per ion.
#[inline(always)]
fn report_by_composition<R: Real>(
    plasma: &Plasma<R>,
    solution: Option<Solution<R>>,
    (Mixture { sumy, .. }, zbar): (Mixture<R>, R),
    results: &mut Results<R>,
) {
    let (Electrons { t, stiffness, .. }, Coulomb { energy, entropy, cv, .. }) =
        (*plasma.electrons, plasma.coulomb_per_ion);
    // Γ goes as zbar² abar^(−1/3). By ln Γ, the correction's energy changes by this and its entropy by −cv.
    let (by_coupling, over_zbar) = (energy - cv, R::of(2.0) / zbar.max(R::of(1e-30)));
    let (energy_by_abar, energy_by_zbar) = (by_coupling.fma(R::of(1.0 / 3.0), energy), by_coupling * over_zbar);
    let (ion_pressure, ion_share) = (plasma.matter.ions * PRESSURE * t, plasma.parts.ions);
    put!(results, DpDabar, -ion_pressure * sumy * (zbar.fma(stiffness, energy_by_abar * (1.0 / 3.0)) + ion_share));
    put!(results, DpDzbar, ion_pressure * energy_by_zbar.fma(R::of(1.0 / 3.0), stiffness));
    let Some(solution) = solution.filter(|_| results.job.wants.drho_dt) else { return };
    let electron = PerElectron::new(&Electrons::new(solution), solution);
    put!(
        results,
        DeDabar,
        zbar.fma(electron.energy, (energy_by_abar + 1.5 * ion_share) * t) * (sumy * sumy * -SPECIFIC_ENERGY)
    );
    put!(results, DeDzbar, energy_by_zbar.fma(t, electron.energy) * (sumy * SPECIFIC_ENERGY));
    let ions = (plasma.matter.ion_entropy(t) - 2.5) * ion_share + entropy - cv * (1.0 / 3.0);
    put!(results, DsDabar, zbar.fma(electron.entropy, ions) * (sumy * sumy * -SPECIFIC_ENTROPY));
    put!(results, DsDzbar, (electron.entropy - cv * over_zbar) * (sumy * SPECIFIC_ENTROPY));
}
