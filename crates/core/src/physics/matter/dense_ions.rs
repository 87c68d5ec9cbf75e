//! The two phases of the dense ions: their free energies, and the terms of the plasma that follow from those.
//!
//! Twin of `crates/kernels/shaders/matter/dense_ions.wgsl`.

use super::ingredients::Matter;
use super::ions::{ByComposition, Change, Ions};
use crate::physics::dense::crystal::crystal_free_energy;
use crate::physics::dense::exchange::exchange_and_correlation;
use crate::physics::dense::liquid::liquid_free_energy;
use crate::physics::dense::variables::{IonState, Variables};
use crate::physics::numerics::dual::Dual;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// From this Γ on, the ions are a crystal.
    MELTING_COUPLING = 175.0;
}

/// The t = kT/mc² at which this matter melts.
#[inline(always)]
pub fn melting_t<R: Real>(matter: &Matter<R>) -> R {
    matter.coupling * (1.0 / MELTING_COUPLING)
}

/// 1 for a crystal, and 0 for a liquid.
#[inline(always)]
pub fn solid_fraction_at<R: Real>(matter: &Matter<R>, t: R) -> R {
    R::select(t.at_most(melting_t(matter)), R::of(1.0), R::of(0.0))
}

/// One ion of each phase at the same density and temperature. A phase that was not asked for means nothing.
#[derive(Clone, Copy)]
pub struct Phases<R> {
    pub liquid: Ions<R>,
    pub crystal: Ions<R>,
}

impl<R: Real> Phases<R> {
    /// The phases that matter with this solid fraction has.
    #[inline(always)]
    pub fn of(matter: &Matter<R>, t: R, solid_fraction: R) -> Self {
        let [of_liquid, of_crystal] = R::by_vectors(inputs_of(matter, t, solid_fraction), terms_of_phases);
        Self { liquid: ions_of(of_liquid, false), crystal: ions_of(of_crystal, true) }
    }

    /// Both side by side, with this share of the crystal.
    #[inline(always)]
    pub fn mixed(&self, solid_fraction: R) -> Ions<R> {
        let Self { liquid, crystal } = self;
        Ions {
            solid_fraction,
            pressure: blend(liquid.pressure, crystal.pressure, solid_fraction),
            energy: blend(liquid.energy, crystal.energy, solid_fraction),
            entropy: blend(liquid.entropy, crystal.entropy, solid_fraction),
            cv: blend(liquid.cv, crystal.cv, solid_fraction),
            dp_dt: blend(liquid.dp_dt, crystal.dp_dt, solid_fraction),
            dp_dlnrho: blend(liquid.dp_dlnrho, crystal.dp_dlnrho, solid_fraction),
            cv_slope: blend(liquid.cv_slope, crystal.cv_slope, solid_fraction),
        }
    }
}

/// The value of a phase with no share is not read.
#[inline(always)]
fn blend<R: Real>(of_liquid: R, of_crystal: R, solid_fraction: R) -> R {
    let between = solid_fraction.fma(of_crystal - of_liquid, of_liquid);
    let with_crystal = R::select(solid_fraction.below(R::of(1.0)), between, of_crystal);
    R::select(R::of(0.0).below(solid_fraction), with_crystal, of_liquid)
}

/// The arguments of `free_energies`. Dual numbers fill the registers, so a bundle's vectors go through that one by one.
#[inline(always)]
fn inputs_of<R: Real>(matter: &Matter<R>, t: R, solid_fraction: R) -> [R; 5] {
    [matter.coupling, t, matter.zbar(), matter.abar, solid_fraction]
}

struct FreeEnergies<R> {
    liquid: Dual<R>,
    crystal: Dual<R>,
}

/// Those of the two phases, as far as this solid fraction needs them.
#[inline(always)]
fn free_energies<R: Real>([coupling, t, zbar, abar, solid_fraction]: [R; 5]) -> FreeEnergies<R> {
    let at = &Variables::of(IonState { coupling, t, zbar, abar });
    let of_electrons = exchange_and_correlation(at);
    let of_liquid =
        if solid_fraction.below(R::of(1.0)).any() { liquid_free_energy(at) + of_electrons } else { of_electrons };
    let of_crystal =
        if R::of(0.0).below(solid_fraction).any() { crystal_free_energy(at) + of_electrons } else { of_electrons };
    FreeEnergies { liquid: of_liquid, crystal: of_crystal }
}

/// The pressure, the energy, the entropy, cv, `dp_dt` and `dp_dlnrho` of a free energy.
#[inline(always)]
fn terms_of<R: Real>(Dual { value, slopes, by_density, by_temperature }: Dual<R>) -> [R; 6] {
    [
        slopes.density,
        value - slopes.temperature,
        -slopes.temperature,
        slopes.temperature - by_temperature.temperature,
        by_density.temperature,
        slopes.density + by_density.density,
    ]
}

#[inline(always)]
fn terms_of_phases<V: Real>(inputs: [V; 5]) -> [[V; 6]; 2] {
    outlined!(V, {
        let FreeEnergies { liquid, crystal } = free_energies(inputs);
        [terms_of(liquid), terms_of(crystal)]
    })
}

#[inline(always)]
fn ions_of<R: Real>([pressure, energy, entropy, cv, dp_dt, dp_dlnrho]: [R; 6], is_solid: bool) -> Ions<R> {
    // A lattice's heat capacity goes as T³ until it nears 3. The liquid's falls slowly as it is heated.
    let frozen = cv.fma(R::of(-1.0 / 3.0), R::of(1.0)).max(R::of(0.0));
    let cv_slope = if is_solid { cv * frozen * (frozen + 2.0) } else { cv * -0.35 };
    Ions { solid_fraction: R::of(is_solid.into()), pressure, energy, entropy, cv, dp_dt, dp_dlnrho, cv_slope }
}

/// The change in the pressure, the energy and the entropy by ln abar, and then by ln zbar. The mass density is fixed, so that
/// of the electrons goes as zbar/abar.
#[inline(always)]
fn changes_of<R: Real>(Dual { slopes, by_density, by_temperature, .. }: Dual<R>) -> [R; 6] {
    let entropy_by_abar = by_density.temperature - by_temperature.mass;
    let entropy_by_zbar = -by_density.temperature - by_temperature.charge;
    [
        by_density.mass - by_density.density,
        slopes.mass - slopes.density + entropy_by_abar,
        entropy_by_abar,
        by_density.charge + by_density.density,
        slopes.charge + slopes.density + entropy_by_zbar,
        entropy_by_zbar,
    ]
}

#[inline(always)]
fn changes_of_phases<V: Real>(inputs: [V; 5]) -> [[V; 6]; 2] {
    outlined!(V, {
        let FreeEnergies { liquid, crystal } = free_energies(inputs);
        [changes_of(liquid), changes_of(crystal)]
    })
}

#[inline(always)]
fn changes_of_mixture<R: Real>(matter: &Matter<R>, t: R, solid_fraction: R) -> [R; 6] {
    let [mut changes, of_crystal] = R::by_vectors(inputs_of(matter, t, solid_fraction), changes_of_phases);
    for (change, of_crystal) in changes.iter_mut().zip(of_crystal) {
        *change = blend(*change, of_crystal, solid_fraction);
    }
    changes
}

/// How the terms of `ion` follow the composition, at a fixed solid fraction.
#[inline(always)]
pub fn dense_by_composition<R: Real>(matter: &Matter<R>, t: R, ion: &Ions<R>) -> ByComposition<R> {
    let [p_by_abar, e_by_abar, s_by_abar, p_by_zbar, e_by_zbar, s_by_zbar] =
        changes_of_mixture(matter, t, ion.solid_fraction);
    let over_zbar = matter.zbar().recip();
    ByComposition {
        per_ion: Change {
            pressure: ion.pressure - p_by_abar,
            energy: ion.energy - e_by_abar,
            entropy: ion.entropy - s_by_abar,
        },
        per_charge: Change {
            pressure: p_by_zbar * over_zbar,
            energy: e_by_zbar * over_zbar,
            entropy: s_by_zbar * over_zbar,
        },
    }
}

/// One ion after small steps in ln t and in ln density, to first order. It stays in its phase.
#[inline(always)]
pub fn dense_moved<R: Real>(start: &Ions<R>, t_step: R, density_step: R) -> Ions<R> {
    let Ions { pressure, energy, entropy, cv, dp_dt, dp_dlnrho, cv_slope, .. } = *start;
    // The terms are over kT.
    let cooling = (t_step + 1.0).recip();
    Ions {
        pressure: (dp_dlnrho - pressure).fma(density_step, dp_dt.fma(t_step, pressure)) * cooling,
        energy: (pressure - dp_dt).fma(density_step, cv.fma(t_step, energy)) * cooling,
        entropy: (-dp_dt).fma(density_step, cv.fma(t_step, entropy)),
        cv: cv_slope.fma(t_step, cv),
        dp_dt: (cv_slope * 0.5).fma(t_step, dp_dt),
        dp_dlnrho: (dp_dt * 0.5).fma(t_step, dp_dlnrho) * cooling,
        ..*start
    }
}
