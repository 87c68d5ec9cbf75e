//! The models of the ions, side by side. Each function here asks one thing of the job's model, so that the plasma and its
//! fields know of none of them.
//!
//! Twin of `crates/kernels/shaders/matter/ion_models.wgsl`.

use super::coulomb::{
    STRONG, choose_coulomb, coulomb_by_composition, coulomb_heated, coulomb_ions, coulomb_of, factored_coulomb,
};
use super::coulomb_limit::{can_keep_coulomb, keep_coulomb};
use super::dense_ions::{Phases, dense_by_composition, dense_moved, solid_fraction_at};
use super::ingredients::Matter;
use super::ions::{ByComposition, FactoredIons, IonModel, Ions};
use super::plasma::Plasma;
use super::stability::is_stable;
use crate::physics::numerics::real::{Mask, Real, outlined};

/// One ion at t = kT/mc².
#[inline(always)]
pub fn ions_at<R: Real>(model: IonModel, matter: &Matter<R>, t: R) -> Ions<R> {
    match model {
        IonModel::Absent | IonModel::Ideal => Ions::ideal(),
        IonModel::Helmholtz => coulomb_of(matter.coupling / t),
        IonModel::Dense => outlined!(R, {
            let solid_fraction = solid_fraction_at(matter, t);
            Phases::of(matter, t, solid_fraction).mixed(solid_fraction)
        }),
    }
}

/// The plasma, with ideal ions where its model has no others.
#[inline(always)]
pub fn with_valid_ions<R: Real>(mut plasma: Plasma<R>) -> Plasma<R> {
    if plasma.parts.has_coulomb() {
        let lanes = can_keep_coulomb(&plasma);
        keep_coulomb(&mut plasma, lanes);
    }
    plasma
}

/// One ion after a small step in ln t at fixed density, to first order.
#[inline(always)]
pub fn ions_heated<R: Real>(plasma: &Plasma<R>, log_step: R) -> Ions<R> {
    match plasma.parts.ions {
        IonModel::Absent | IonModel::Ideal => plasma.per_ion,
        IonModel::Helmholtz => coulomb_heated(&plasma.per_ion, log_step),
        IonModel::Dense => dense_moved(&plasma.per_ion, log_step, R::of(0.0)),
    }
}

/// The same after small steps in ln t and in ln density, which have led to this `matter`.
#[inline(always)]
pub fn ions_moved<R: Real>(plasma: &Plasma<R>, matter: &Matter<R>, [t_step, density_step]: [R; 2]) -> Ions<R> {
    let t = plasma.electrons.t;
    match plasma.parts.ions {
        IonModel::Absent | IonModel::Ideal => plasma.per_ion,
        IonModel::Helmholtz => coulomb_of(matter.coupling / t.fma(t_step, t)),
        IonModel::Dense => dense_moved(&plasma.per_ion, t_step, density_step),
    }
}

/// Whether the model has no stable matter at this state.
#[inline(always)]
pub fn is_unstable<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    if plasma.parts.has_dense_ions() { !is_stable(plasma) } else { R::Mask::every(false) }
}

/// One ion, which is at 0 K in these lanes. There the plasma was evaluated at a t that is too small to count.
#[inline(always)]
pub fn ions_at_rest<R: Real>(plasma: &Plasma<R>, lanes: R::Mask) -> Ions<R> {
    if !plasma.parts.has_coulomb() {
        return plasma.per_ion;
    }
    // Only the energy of the lattice is left, unless the correction is dropped.
    let zero = R::of(0.0);
    let lattice = plasma.matter.coupling / plasma.electrons.t * STRONG[0];
    let energy = R::select(plasma.per_ion.energy.below(zero), lattice, zero);
    choose_coulomb(lanes, &coulomb_ions(energy, zero, zero, zero), &plasma.per_ion)
}

/// What one ion has beyond an ideal one, for the fields that end in `_coulomb`.
#[inline(always)]
pub fn beyond_ideal<R: Real>(plasma: &Plasma<R>) -> FactoredIons<R> {
    match plasma.parts.ions {
        IonModel::Absent | IonModel::Ideal => FactoredIons { per_ion: plasma.per_ion, factor: R::of(1.0) },
        IonModel::Helmholtz => factored_coulomb(plasma.per_ion, plasma.matter.coupling, plasma.electrons.t),
        IonModel::Dense => {
            let Ions { solid_fraction, pressure, energy, entropy, .. } = plasma.per_ion;
            let per_ion = Ions {
                pressure: pressure - solid_fraction,
                energy: energy - solid_fraction * 1.5,
                entropy: entropy - solid_fraction * plasma.matter.ion_entropy(plasma.electrons.t),
                ..plasma.per_ion
            };
            FactoredIons { per_ion, factor: R::of(1.0) }
        }
    }
}

/// How the plasma's `per_ion` follows the composition.
#[inline(always)]
pub fn ions_by_composition<R: Real>(plasma: &Plasma<R>, zbar: R) -> ByComposition<R> {
    if plasma.parts.has_dense_ions() {
        return dense_by_composition(plasma.matter, plasma.electrons.t, &plasma.per_ion);
    }
    coulomb_by_composition(&beyond_ideal(plasma), zbar)
}
