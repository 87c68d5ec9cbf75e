//! Works out the fields of `eos` from a plasma, and stores them in cgs.
//!
//! The plasma is per volume and in the electron's units, with t = kT/mc². The constants in capitals are those units in
//! cgs.
//!
//! Twin of `crates/kernels/shaders/stellar_fields.wgsl`.

use super::gas::method::Method;
use super::gas::pairs::minority_density;
use super::gas::potential::Potential;
use super::job::{BlockInputs, FieldGroup};
use super::matter::detail::Detail;
use super::matter::electrons::Electrons;
use super::matter::ingredients::Matter;
use super::matter::ion_models::{beyond_ideal, ions_by_composition, is_unstable};
use super::matter::ions::{ByComposition, FactoredIons};
use super::matter::plasma::{Plasma, ideal_share};
use super::matter::sums::Sums;
use super::matter::zero_kelvin::{at_zero_kelvin, is_at_zero_kelvin};
use super::numerics::real::{Mask, Real};
use super::numerics::scaled::{Power, Scaled};
use super::results::{Results, put};
use crate::common::constants::electron::{
    KELVIN, MASS_DENSITY, NUMBER_DENSITY, PRESSURE, REST_ENERGY, SPECIFIC_ENERGY, SPECIFIC_ENTROPY,
};
use crate::common::constants::{BOLTZMANN, LIGHT};
use crate::{Field, Status};

/// What the fields need of a bundle beside its plasma.
#[derive(Clone, Copy)]
pub struct Cell<'a, R: Real> {
    /// In g/cm³ and kelvin.
    pub density: R,
    pub temperature: R,
    /// The inputs of its block, and its index there.
    pub inputs: BlockInputs<'a, R>,
    pub index: usize,
    /// It must be there if a field reads it.
    pub detail: Option<&'a Detail<R>>,
}

impl<R: Real> Cell<'_, R> {
    /// The value of a field that vanishes at 0 K.
    #[inline(always)]
    fn unless_zero_kelvin(&self, value: R) -> R {
        R::select(is_at_zero_kelvin(self.temperature), R::of(0.0), value)
    }
}

/// A density times a unit. The product is formed with the exponents apart, so the density need not be within range.
#[inline(always)]
fn in_unit<R: Real>(density: Scaled<R>, unit: f64) -> R {
    let (factor, shift) = unit.split();
    Power::of(density.exponent + shift).times(density.mantissa * factor)
}

/// A quantity per volume as one per baryon.
#[inline(always)]
fn specific<R: Real>(matter: &Matter<R>, per_volume: R) -> R {
    per_volume * matter.per_baryon
}

/// The ions' pressure in cgs, whether they count or not. In the electron's units, that of a thin gas underflows.
#[inline(always)]
fn ion_pressure_in_cgs<R: Real>(plasma: &Plasma<R>) -> R {
    plasma.matter.ions * PRESSURE * plasma.electrons.t
}

/// Stores the fields that were asked for, in cgs.
#[inline(always)]
pub fn report<R: Real>(method: &impl Method<R>, plasma: &Plasma<R>, cell: &Cell<R>, mut results: Results<R>) {
    let is_unstable = is_unstable(plasma);
    let mut plasma = *plasma;
    let is_zero_kelvin = is_at_zero_kelvin(cell.temperature);
    if is_zero_kelvin.any() {
        plasma = at_zero_kelvin(&plasma, is_zero_kelvin);
    }
    let has_no_radiation = is_zero_kelvin | R::Mask::every(!plasma.parts.has_radiation);
    if has_no_radiation.any() {
        results.refuse(has_no_radiation & plasma.is_pressure_too_small(), Status::OutOfDomain);
    }
    if is_unstable.any() {
        results.refuse(is_unstable, Status::Unstable);
    }
    let Plasma { matter, electrons, radiation_pressure, .. } = plasma;
    report_sums(matter, electrons.t, &Sums::of(&plasma), cell, &mut results);
    put!(results, PressureElectron, in_unit(electrons.scaled_pressure, PRESSURE));
    put!(results, PressureIon, cell.unless_zero_kelvin(ion_pressure_in_cgs(&plasma) * plasma.parts.ion_weight()));
    put!(results, SolidFraction, plasma.per_ion.solid_fraction);
    put!(results, PressureRadiation, cell.unless_zero_kelvin(radiation_pressure * PRESSURE));
    put!(results, PressureCoulomb, {
        let FactoredIons { per_ion, factor } = beyond_ideal(&plasma);
        ion_pressure_in_cgs(&plasma) * factor * per_ion.pressure
    });
    if results.job.has_any([Field::NElectron, Field::NPositron]) {
        let at = Potential::of_psi(method.species(), electrons.psi, electrons.t, R::Mask::every(true));
        let positrons = in_unit(minority_density(method, &at), NUMBER_DENSITY);
        put!(results, NElectron, matter.electrons.fma(R::of(NUMBER_DENSITY), positrons));
        put!(results, NPositron, positrons);
    }
    if results.job.field_group == FieldGroup::All {
        // Copies, so that the stores above need not keep these in memory.
        let matter = *matter;
        let electrons = *electrons;
        let cell = *cell;
        let plasma = Plasma { matter: &matter, electrons: &electrons, ..plasma };
        results.apart(
            #[inline(always)]
            |results| report_further(&plasma, &cell, results),
        );
    }
    results.finish();
}

/// Stores the fields that follow from the sums over a plasma's parts.
#[inline(always)]
pub fn report_sums<R: Real>(matter: &Matter<R>, t: R, sums: &Sums<R>, cell: &Cell<R>, results: &mut Results<R>) {
    put!(results, Density, cell.density);
    put!(results, Temperature, cell.temperature);
    put!(results, Pressure, sums.pressure * PRESSURE);
    put!(results, Energy, specific(matter, sums.energy) * SPECIFIC_ENERGY);
    put!(results, Entropy, {
        let entropy = matter.ion_entropy(t).fma(sums.ions, sums.entropy_but_ions);
        cell.unless_zero_kelvin(specific(matter, entropy) * SPECIFIC_ENTROPY)
    });
    put!(results, Enthalpy, specific(matter, sums.energy + sums.pressure) * SPECIFIC_ENERGY);
    put!(results, Eta, sums.psi, infinite if is_at_zero_kelvin(cell.temperature), R::of(1.0));
    if results.job.wants.second {
        report_derivatives(matter, t, sums, cell, results);
    }
}

/// Stores the main derivatives. The bulk modulus is the adiabatic one, and Grüneisen's parameter is Γ₃ − 1.
#[inline(always)]
fn report_derivatives<R: Real>(matter: &Matter<R>, t: R, sums: &Sums<R>, cell: &Cell<R>, results: &mut Results<R>) {
    let per_baryon = matter.per_baryon;
    let Sums { pressure: p, cv, dp_dt, dp_dlnrho, .. } = *sums;
    let gruneisen = dp_dt / cv;
    let bulk_modulus = (t * dp_dt).fma(gruneisen, dp_dlnrho);
    put!(results, Cv, cell.unless_zero_kelvin(specific(matter, cv) * SPECIFIC_ENTROPY));
    put!(results, DeDt, cell.unless_zero_kelvin(specific(matter, cv) * SPECIFIC_ENTROPY));
    put!(results, Gamma1, bulk_modulus / p);
    put!(results, Gamma3, gruneisen + 1.0);
    put!(results, NablaAd, gruneisen * p / bulk_modulus);
    // Without ions the squares can be below the range of f32. With them, a power of two keeps the first within it.
    let has_ions = results.job.parts.has_ions();
    put!(results, SoundSpeed, {
        let root = if has_ions {
            (bulk_modulus * (per_baryon * (1.0 / 65536.0))).sqrt()
        } else {
            bulk_modulus.sqrt() * (per_baryon.sqrt() * (1.0 / 256.0))
        };
        root * (256.0 * SPECIFIC_ENERGY.sqrt())
    });
    put!(results, SoundSpeedRelativistic, {
        let enthalpy_density = matter.baryons.fma(R::of(LIGHT * LIGHT / SPECIFIC_ENERGY), sums.energy + p);
        (if has_ions {
            (bulk_modulus / enthalpy_density).sqrt()
        } else {
            bulk_modulus.sqrt() / enthalpy_density.sqrt()
        }) * LIGHT
    });
    put!(results, DpDt, cell.unless_zero_kelvin(dp_dt * (PRESSURE / KELVIN)));
    put!(results, DeDrho, sums.de_dlnrho * per_baryon * (per_baryon * (1.0 / MASS_DENSITY)) * SPECIFIC_ENERGY);
}

/// Stores the fields that few jobs ask for.
#[inline(always)]
fn report_further<R: Real>(plasma: &Plasma<R>, cell: &Cell<R>, results: &mut Results<R>) {
    let inputs = cell.inputs.stellar(results.job, cell.index);
    let t = plasma.electrons.t;
    let per_baryon = plasma.matter.per_baryon;
    let mixture = inputs.mixture(results.job);
    let zbar = inputs.zbar(results.job);
    let p = plasma.pressure();
    let dp_dt = plasma.dp_dt();
    let cv = plasma.cv();
    let gruneisen = dp_dt / cv;
    let dp_dlnrho = plasma.dp_dlnrho_per_ion(zbar);
    let bulk_modulus = (t * dp_dt).fma(gruneisen, plasma.dp_dlnrho());
    put!(results, Abar, mixture.abar);
    put!(results, Zbar, zbar);
    put!(results, Ye, mixture.ye);
    put!(results, Coupling, plasma.matter.coupling / t, infinite if is_at_zero_kelvin(cell.temperature), R::of(1.0));
    put!(results, ChiRho, dp_dlnrho / p * plasma.matter.ions);
    put!(results, ChiT, cell.unless_zero_kelvin(t * dp_dt / p));
    put!(results, Gamma2, bulk_modulus / (bulk_modulus - gruneisen * p));
    put!(results, DpDrho, dp_dlnrho * mixture.sumy * SPECIFIC_ENERGY);
    put!(
        results,
        Cp,
        cell.unless_zero_kelvin(
            cv * per_baryon * (bulk_modulus * per_baryon / (dp_dlnrho * mixture.sumy)) * SPECIFIC_ENTROPY
        )
    );
    put!(
        results,
        DsDrho,
        cell.unless_zero_kelvin(-dp_dt * per_baryon * (SPECIFIC_ENTROPY / MASS_DENSITY) * per_baryon)
    );
    put!(results, DsDt, cv / t * (per_baryon * (SPECIFIC_ENTROPY / KELVIN)));
    put!(
        results,
        DhDrho,
        (dp_dlnrho * mixture.sumy - t * dp_dt * per_baryon) * per_baryon * (SPECIFIC_ENERGY / MASS_DENSITY)
    );
    put!(results, DhDt, cell.unless_zero_kelvin((cv + dp_dt) * per_baryon * SPECIFIC_ENTROPY));
    put!(results, DpDe, gruneisen * cell.density);
    put!(results, DpDrhoE, (bulk_modulus - gruneisen * p) * per_baryon * SPECIFIC_ENERGY);
    report_parts(plasma, cell, mixture.sumy, results);
    if results.job.has_composition_derivatives {
        report_by_composition(plasma, cell, mixture.sumy, zbar, results);
    }
    if let Some(detail) = cell.detail {
        report_electrons(plasma, cell, detail, mixture.ye, results);
    }
}

/// The energy and the entropy of all but the electrons, and the free energy.
#[inline(always)]
fn report_parts<R: Real>(plasma: &Plasma<R>, cell: &Cell<R>, sumy: R, results: &mut Results<R>) {
    let matter = plasma.matter;
    let FactoredIons { per_ion, factor } = beyond_ideal(plasma);
    let t = plasma.electrons.t;
    let ion_kt = sumy * SPECIFIC_ENERGY * t;
    let ions = sumy * SPECIFIC_ENTROPY;
    put!(results, EnergyIon, cell.unless_zero_kelvin(ion_kt * (1.5 * plasma.parts.ion_weight())));
    put!(
        results,
        EnergyRadiation,
        cell.unless_zero_kelvin(plasma.radiation_pressure * (3.0 * SPECIFIC_ENERGY) * matter.per_baryon)
    );
    put!(results, EnergyCoulomb, ion_kt * factor * per_ion.energy);
    put!(results, EntropyIon, cell.unless_zero_kelvin(matter.ion_entropy(t) * ions * plasma.parts.ion_weight()));
    put!(
        results,
        EntropyRadiation,
        cell.unless_zero_kelvin(plasma.radiation_over_t * (4.0 * SPECIFIC_ENTROPY) * matter.per_baryon)
    );
    put!(results, EntropyCoulomb, cell.unless_zero_kelvin(ions * factor * per_ion.entropy));
    put!(results, FreeEnergy, (plasma.energy() - t * plasma.entropy()) * matter.per_baryon * SPECIFIC_ENERGY);
}

/// The fields of the electrons alone. They keep their exponents apart, since they may be too small to count in the sums.
#[inline(always)]
fn report_electrons<R: Real>(plasma: &Plasma<R>, cell: &Cell<R>, detail: &Detail<R>, ye: R, results: &mut Results<R>) {
    let t = plasma.electrons.t;
    let is_zero_kelvin = is_at_zero_kelvin(cell.temperature);
    let one = R::of(1.0);
    let per_baryon = Scaled::of(plasma.matter.per_baryon).product(Scaled { mantissa: one, exponent: detail.exponent });
    put!(results, EnergyElectron, in_unit(per_baryon.times(detail.u), SPECIFIC_ENERGY));
    put!(results, EntropyElectron, cell.unless_zero_kelvin(in_unit(per_baryon.times(detail.s), SPECIFIC_ENTROPY)));
    put!(results, ChemicalPotential, detail.mu * REST_ENERGY);
    let by_density = Scaled::of(ye).product(Scaled { mantissa: detail.dpsi_drho, exponent: -detail.exponent });
    put!(results, DetaDrho, in_unit(by_density, 1.0 / MASS_DENSITY), infinite if is_zero_kelvin, one);
    put!(results, DetaDt, -detail.per_electron.energy / t / (t * KELVIN), infinite if is_zero_kelvin, -one);
    put!(results, DmuDrho, in_unit(by_density.times(t), REST_ENERGY / MASS_DENSITY));
    put!(results, DmuDt, cell.unless_zero_kelvin(detail.per_electron.entropy * -BOLTZMANN));
}

/// The derivatives by abar and zbar. They are first worked out per ion.
#[inline(always)]
fn report_by_composition<R: Real>(plasma: &Plasma<R>, cell: &Cell<R>, sumy: R, zbar: R, results: &mut Results<R>) {
    let Electrons { t, dpsi_dlnrho, .. } = *plasma.electrons;
    let ByComposition { per_ion, per_charge } = ions_by_composition(plasma, zbar);
    let ion_pressure = ion_pressure_in_cgs(plasma);
    let ideal_share = ideal_share(plasma.parts, &plasma.per_ion);
    let p_by_abar = zbar.fma(dpsi_dlnrho, per_ion.pressure) + ideal_share;
    let p_by_zbar = per_charge.pressure + dpsi_dlnrho;
    put!(results, DpDabar, -ion_pressure * sumy * p_by_abar);
    put!(results, DpDzbar, ion_pressure * p_by_zbar);
    let Some(&Detail { per_electron: electron, .. }) = cell.detail else { return };
    let e_by_abar = zbar.fma(electron.energy, (per_ion.energy + ideal_share * 1.5) * t);
    let e_by_zbar = per_charge.energy.fma(t, electron.energy);
    put!(results, DeDabar, e_by_abar * (sumy * sumy * -SPECIFIC_ENERGY));
    put!(results, DeDzbar, e_by_zbar * (sumy * SPECIFIC_ENERGY));
    put!(results, DhDabar, p_by_abar.fma(t, e_by_abar) * (sumy * sumy * -SPECIFIC_ENERGY));
    put!(results, DhDzbar, p_by_zbar.fma(t, e_by_zbar) * (sumy * SPECIFIC_ENERGY));
    let ions = (plasma.matter.ion_entropy(t) - 2.5) * ideal_share + per_ion.entropy;
    put!(
        results,
        DsDabar,
        cell.unless_zero_kelvin(zbar.fma(electron.entropy, ions) * (sumy * sumy * -SPECIFIC_ENTROPY))
    );
    put!(
        results,
        DsDzbar,
        cell.unless_zero_kelvin((electron.entropy + per_charge.entropy) * (sumy * SPECIFIC_ENTROPY))
    );
}
