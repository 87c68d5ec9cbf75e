//! The plasma at one temperature: electrons, positrons, ideal ions, radiation and the Coulomb correction, and the sums
//! of their pressures, energies and entropies.
//!
//! Everything is per volume and in the electron's units, since those numbers fit f32 over the whole domain: t is
//! kT/mc², and densities count particles in π²(ħ/mc)³.
//!
//! Twin of `crates/kernels/shaders/matter/plasma.wgsl`.

use std::f64::consts::PI;

use super::coulomb::{Coulomb, FactoredCoulomb, STRONG, factored};
use super::electrons::Electrons;
use super::ingredients::Matter;
use crate::physics::numerics::real::{Mask, Real};

/// The pressure of radiation is this times t⁴.
pub const RADIATION: f64 = PI * PI * PI * PI / 45.0;

/// What there is beside the electrons and positrons.
#[derive(Clone, Copy, PartialEq)]
pub struct Parts {
    pub has_coulomb: bool,
    pub has_radiation: bool,
    pub has_ions: bool,
}

impl Parts {
    /// The weight of the ions: 1, or 0 if they are left out.
    #[inline(always)]
    pub fn ion_weight(self) -> f64 {
        self.has_ions.into()
    }

    /// The same for the radiation.
    #[inline(always)]
    pub fn radiation_weight(self) -> f64 {
        self.has_radiation.into()
    }
}

/// Matter at one temperature. It is a view of its parts, so only the sums that are used are computed.
#[derive(Clone, Copy)]
pub struct Plasma<'a, R> {
    pub matter: &'a Matter<R>,
    pub electrons: &'a Electrons<R>,
    pub parts: Parts,
    /// The density of the ions, or 0 if they are left out.
    pub ions: R,
    /// The pressure of radiation over t.
    pub radiation_over_t: R,
    pub ion_pressure: R,
    pub radiation_pressure: R,
    /// The Coulomb correction per volume.
    pub coulomb: Coulomb<R>,
    /// The same per ion, which does not underflow in a thin gas.
    pub coulomb_per_ion: Coulomb<R>,
}

/// Whether the Coulomb correction holds at one state. Within rounding of its limit, it may be both kept and dropped.
#[derive(Clone, Copy)]
pub struct CoulombValidity<R: Real> {
    pub may_be_kept: R::Mask,
    pub may_be_dropped: R::Mask,
    /// Whether a state that drops the correction could have the same inputs.
    pub may_have_second_root: R::Mask,
}

/// The Coulomb correction of one ion at this t, or none if it is not among the `parts`.
#[inline(always)]
pub fn coulomb_at<R: Real>(matter: &Matter<R>, t: R, parts: Parts) -> Coulomb<R> {
    if parts.has_coulomb { Coulomb::of(matter.coupling / t) } else { Coulomb::none() }
}

impl<'a, R: Real> Plasma<'a, R> {
    #[inline(always)]
    pub fn of(matter: &'a Matter<R>, electrons: &'a Electrons<R>, parts: Parts) -> Self {
        Self::with_coulomb(matter, electrons, parts, coulomb_at(matter, electrons.t, parts))
    }

    /// With a Coulomb correction per ion that is known.
    #[inline(always)]
    pub fn with_coulomb(matter: &'a Matter<R>, electrons: &'a Electrons<R>, parts: Parts, per_ion: Coulomb<R>) -> Self {
        let t = electrons.t;
        let ions = matter.ions * parts.ion_weight();
        let ion_pressure = ions * t;
        let radiation_over_t = t * t * (t * (RADIATION * parts.radiation_weight()));
        let coulomb = Coulomb {
            energy: per_ion.energy * ion_pressure,
            entropy: per_ion.entropy * ions,
            cv: per_ion.cv * ions,
            cv_slope: per_ion.cv_slope * ions,
        };
        Self {
            matter,
            electrons,
            parts,
            ions,
            radiation_over_t,
            ion_pressure,
            radiation_pressure: radiation_over_t * t,
            coulomb,
            coulomb_per_ion: per_ion,
        }
    }

    /// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts
    /// may be flushed to 0 before they are below its rounding.
    #[inline(always)]
    pub fn is_pressure_too_small(&self) -> R::Mask {
        self.ideal_pressure().below(R::of(4e6 * R::TUNING.smallest_normal))
    }

    #[inline(always)]
    pub fn factored_coulomb(&self) -> FactoredCoulomb<R> {
        factored(self.parts.has_coulomb, self.coulomb_per_ion, self.matter.coupling, self.electrons.t)
    }

    /// Whether the correction leaves the pressure and the energy positive. Elsewhere it is dropped.
    #[inline(always)]
    pub fn can_keep_coulomb(&self) -> R::Mask {
        (-self.coulomb.energy).below(self.largest_coulomb_energy())
    }

    /// The size of the Coulomb energy at which the energy or the pressure would be 0. Its pressure is a third of its
    /// energy.
    #[inline(always)]
    fn largest_coulomb_energy(&self) -> R {
        self.ideal_energy().min(self.ideal_pressure() * 3.0)
    }

    /// Judges the Coulomb correction of this plasma.
    ///
    /// A second root drops the correction, so its ideal energy is below the size of the correction, which is at most
    /// the energy of a lattice. This state then has under three times that energy. If the density is given, the second
    /// root's electrons also have at least the free energy of these.
    #[inline(always)]
    pub fn coulomb_validity(&self, is_density_given: bool) -> CoulombValidity<R> {
        if !self.parts.has_coulomb {
            let no = R::Mask::every(false);
            return CoulombValidity { may_be_kept: !no, may_be_dropped: no, may_have_second_root: no };
        }
        let size = -self.coulomb.energy;
        let limit = self.largest_coulomb_energy();
        let tolerance = R::TUNING.coulomb_limit_tolerance;
        let lattice_energy = self.matter.coupling * self.matter.ions * -STRONG[0];
        let Electrons { t, u, s, .. } = *self.electrons;
        let is_cold_enough = R::Mask::every(!is_density_given) | (u - t * s).below(lattice_energy * (1.0 + tolerance));
        CoulombValidity {
            may_be_kept: size.below(limit * (1.0 + tolerance)),
            may_be_dropped: (limit * (1.0 - tolerance)).below(size),
            may_have_second_root: limit.below(lattice_energy * 3.0) & is_cold_enough,
        }
    }

    /// Drops the correction where it is not to be kept.
    #[inline(always)]
    pub fn keep_coulomb(&mut self, lanes: R::Mask) {
        self.coulomb = self.coulomb.only_in(lanes);
        self.coulomb_per_ion = self.coulomb_per_ion.only_in(lanes);
    }

    /// The pressure without the Coulomb correction.
    #[inline(always)]
    pub fn ideal_pressure(&self) -> R {
        self.electrons.p + self.ion_pressure + self.radiation_pressure
    }

    #[inline(always)]
    pub fn ideal_energy(&self) -> R {
        self.radiation_pressure.fma(R::of(3.0), self.ion_pressure.fma(R::of(1.5), self.electrons.u))
    }

    #[inline(always)]
    pub fn ideal_entropy(&self) -> R {
        let t = self.electrons.t;
        self.radiation_over_t.fma(R::of(4.0), self.matter.ion_entropy(t).fma(self.ions, self.electrons.s))
    }

    #[inline(always)]
    pub fn pressure(&self) -> R {
        self.coulomb.energy.fma(R::of(1.0 / 3.0), self.ideal_pressure())
    }

    #[inline(always)]
    pub fn energy(&self) -> R {
        self.ideal_energy() + self.coulomb.energy
    }

    #[inline(always)]
    pub fn entropy(&self) -> R {
        self.ideal_entropy() + self.coulomb.entropy
    }

    /// The entropy less that of the ideal ions.
    #[inline(always)]
    pub fn entropy_but_ions(&self) -> R {
        self.radiation_over_t.fma(R::of(4.0), self.electrons.s) + self.coulomb.entropy
    }

    /// ∂p/∂t at fixed density.
    #[inline(always)]
    pub fn dp_dt(&self) -> R {
        let ideal = self.radiation_over_t.fma(R::of(4.0), self.electrons.dp_dt + self.ions);
        self.coulomb.cv.fma(R::of(1.0 / 3.0), ideal)
    }

    /// The heat capacity at fixed volume, ∂u/∂t.
    #[inline(always)]
    pub fn cv(&self) -> R {
        let gas = self.ions.fma(R::of(1.5), self.electrons.cv);
        self.radiation_over_t.fma(R::of(12.0), gas) + self.coulomb.cv
    }

    /// ∂p/∂ln density at fixed t.
    #[inline(always)]
    pub fn dp_dlnrho(&self) -> R {
        let Electrons { t, dpsi_dlnrho, .. } = *self.electrons;
        let coulomb = self.coulomb;
        let ideal = (self.matter.electrons * dpsi_dlnrho).fma(t, self.ion_pressure);
        (coulomb.energy * 4.0 - coulomb.cv * t).fma(R::of(1.0 / 9.0), ideal)
    }

    /// ∂p/∂ln density over the density of the ions, counted or not. It does not underflow in a thin gas.
    #[inline(always)]
    pub fn dp_dlnrho_per_ion(&self, zbar: R) -> R {
        let Electrons { t, dpsi_dlnrho, .. } = *self.electrons;
        let coulomb = self.coulomb_per_ion;
        (coulomb.energy * 4.0 - coulomb.cv).fma(R::of(1.0 / 9.0), zbar.fma(dpsi_dlnrho, R::of(self.parts.ion_weight())))
            * t
    }

    /// The density times ∂e/∂ln density, for the energy e of one particle: p − t ∂p/∂t. The ideal ions add nothing to
    /// it.
    #[inline(always)]
    pub fn de_dlnrho(&self) -> R {
        let Electrons { t, p, dp_dt, .. } = *self.electrons;
        let coulomb = self.coulomb;
        p - t * dp_dt - self.radiation_pressure * 3.0 + (coulomb.energy - coulomb.cv * t) * (1.0 / 3.0)
    }
}
