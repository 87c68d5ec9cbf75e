//! Where the Coulomb correction is dropped: as in the Helmholtz equation of state, wherever it would make the pressure or the
//! energy negative.
//!
//! Twin of `crates/kernels/shaders/matter/coulomb_limit.wgsl`.

use super::coulomb::{STRONG, choose_coulomb};
use super::electrons::Electrons;
use super::ions::Ions;
use super::plasma::Plasma;
use crate::physics::numerics::real::{Mask, Real};

/// Whether the Coulomb correction holds at one state. Within rounding of its limit, it may be both kept and dropped.
#[derive(Clone, Copy)]
pub struct CoulombValidity<R: Real> {
    pub may_be_kept: R::Mask,
    pub may_be_dropped: R::Mask,
    /// Whether a state that drops the correction could have the same inputs.
    pub may_have_second_root: R::Mask,
}

/// The size of the Coulomb energy at which the energy or the pressure would be 0. Its pressure is a third of its energy.
#[inline(always)]
fn largest_coulomb_energy<R: Real>(plasma: &Plasma<R>) -> R {
    plasma.ideal_energy().min(plasma.ideal_pressure() * 3.0)
}

/// Whether the correction leaves the pressure and the energy positive.
#[inline(always)]
pub fn can_keep_coulomb<R: Real>(plasma: &Plasma<R>) -> R::Mask {
    (-plasma.per_ion.energy * plasma.ion_kt).below(largest_coulomb_energy(plasma))
}

/// Drops the correction where it is not to be kept.
#[inline(always)]
pub fn keep_coulomb<R: Real>(plasma: &mut Plasma<R>, lanes: R::Mask) {
    plasma.per_ion = choose_coulomb(lanes, &plasma.per_ion, &Ions::ideal());
}

/// Judges the Coulomb correction of this plasma.
///
/// A second root drops the correction, so its ideal energy is below the size of the correction, which is at most the
/// energy of a lattice. This state then has under three times that energy. If the density is given, the second root's
/// electrons also have at least the free energy of these.
#[inline(always)]
pub fn coulomb_validity<R: Real>(plasma: &Plasma<R>, is_density_given: bool) -> CoulombValidity<R> {
    if !plasma.parts.has_coulomb() {
        let no = R::Mask::every(false);
        return CoulombValidity { may_be_kept: !no, may_be_dropped: no, may_have_second_root: no };
    }
    let size = -plasma.per_ion.energy * plasma.ion_kt;
    let limit = largest_coulomb_energy(plasma);
    let tolerance = R::TUNING.coulomb_limit_tolerance;
    let lattice_energy = plasma.matter.coupling * plasma.matter.ions * -STRONG[0];
    let Electrons { t, u, s, .. } = *plasma.electrons;
    let is_cold_enough = R::Mask::every(!is_density_given) | (u - t * s).below(lattice_energy * (1.0 + tolerance));
    CoulombValidity {
        may_be_kept: size.below(limit * (1.0 + tolerance)),
        may_be_dropped: (limit * (1.0 - tolerance)).below(size),
        may_have_second_root: limit.below(lattice_energy * 3.0) & is_cold_enough,
    }
}
