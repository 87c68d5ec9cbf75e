//! The plasma at one temperature: electrons, positrons, ions and radiation, and the sums of their pressures, energies and
//! entropies.
//!
//! Everything is per volume and in the electron's units, since those numbers fit f32 over the whole domain: t is
//! kT/mc², and densities count particles in π²(ħ/mc)³.
//!
//! Twin of `crates/kernels/shaders/matter/plasma.wgsl`.

use std::f64::consts::PI;

use super::electrons::Electrons;
use super::ingredients::Matter;
use super::ions::{IonModel, Ions};
use crate::physics::numerics::real::Real;

/// The pressure of radiation is this times t⁴.
pub const RADIATION: f64 = PI * PI * PI * PI / 45.0;

/// What there is beside the electrons and positrons.
#[derive(Clone, Copy, PartialEq)]
pub struct Parts {
    pub ions: IonModel,
    pub has_radiation: bool,
}

impl Parts {
    #[inline(always)]
    pub fn has_ions(self) -> bool {
        self.ions != IonModel::Absent
    }

    #[inline(always)]
    pub fn has_coulomb(self) -> bool {
        self.ions == IonModel::Helmholtz
    }

    #[inline(always)]
    pub fn has_dense_ions(self) -> bool {
        self.ions == IonModel::Dense
    }

    /// Whether the ions feel each other, so that their coupling parameter Γ counts.
    #[inline(always)]
    pub fn has_coupling(self) -> bool {
        !matches!(self.ions, IonModel::Absent | IonModel::Ideal)
    }

    /// The weight of the ions: 1, or 0 if they are left out.
    #[inline(always)]
    pub fn ion_weight(self) -> f64 {
        self.has_ions().into()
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
    /// The density of the ions that count as an ideal gas, and their pressure.
    pub ions: R,
    pub ion_pressure: R,
    /// The pressure of radiation over t.
    pub radiation_over_t: R,
    pub radiation_pressure: R,
    /// What the model of the ions adds to that gas, and the density of all the ions times t.
    pub per_ion: Ions<R>,
    pub ion_kt: R,
}

/// The share of the ions that count as an ideal gas.
#[inline(always)]
pub fn ideal_share<R: Real>(parts: Parts, per_ion: &Ions<R>) -> R {
    R::of(parts.ion_weight()) - per_ion.solid_fraction
}

impl<'a, R: Real> Plasma<'a, R> {
    #[inline(always)]
    pub fn of(matter: &'a Matter<R>, electrons: &'a Electrons<R>, parts: Parts, per_ion: Ions<R>) -> Self {
        let t = electrons.t;
        let ions = matter.ions * ideal_share(parts, &per_ion);
        let radiation_over_t = t * t * (t * (RADIATION * parts.radiation_weight()));
        Self {
            matter,
            electrons,
            parts,
            ions,
            ion_pressure: ions * t,
            radiation_over_t,
            radiation_pressure: radiation_over_t * t,
            per_ion,
            ion_kt: matter.ions * t,
        }
    }

    /// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts
    /// may be flushed to 0 before they are below its rounding.
    #[inline(always)]
    pub fn is_pressure_too_small(&self) -> R::Mask {
        self.ideal_pressure().below(R::of(4e6 * R::TUNING.smallest_normal))
    }

    /// The pressure of the ideal gases alone.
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
        self.per_ion.pressure.fma(self.ion_kt, self.ideal_pressure())
    }

    #[inline(always)]
    pub fn energy(&self) -> R {
        self.per_ion.energy.fma(self.ion_kt, self.ideal_energy())
    }

    #[inline(always)]
    pub fn entropy(&self) -> R {
        self.per_ion.entropy.fma(self.matter.ions, self.ideal_entropy())
    }

    /// The entropy less that of the ideal ions.
    #[inline(always)]
    pub fn entropy_but_ions(&self) -> R {
        self.per_ion.entropy.fma(self.matter.ions, self.radiation_over_t.fma(R::of(4.0), self.electrons.s))
    }

    /// ∂p/∂t at fixed density.
    #[inline(always)]
    pub fn dp_dt(&self) -> R {
        let ideal = self.radiation_over_t.fma(R::of(4.0), self.electrons.dp_dt + self.ions);
        self.per_ion.dp_dt.fma(self.matter.ions, ideal)
    }

    /// The heat capacity at fixed volume, ∂u/∂t.
    #[inline(always)]
    pub fn cv(&self) -> R {
        let gas = self.ions.fma(R::of(1.5), self.electrons.cv);
        self.per_ion.cv.fma(self.matter.ions, self.radiation_over_t.fma(R::of(12.0), gas))
    }

    /// ∂p/∂ln density at fixed t.
    #[inline(always)]
    pub fn dp_dlnrho(&self) -> R {
        let Electrons { t, dpsi_dlnrho, .. } = *self.electrons;
        let ideal = (self.matter.electrons * dpsi_dlnrho).fma(t, self.ion_pressure);
        self.per_ion.dp_dlnrho.fma(self.ion_kt, ideal)
    }

    /// ∂p/∂ln density over the density of the ions, counted or not. It does not underflow in a thin gas.
    #[inline(always)]
    pub fn dp_dlnrho_per_ion(&self, zbar: R) -> R {
        let Electrons { t, dpsi_dlnrho, .. } = *self.electrons;
        (zbar.fma(dpsi_dlnrho, ideal_share(self.parts, &self.per_ion)) + self.per_ion.dp_dlnrho) * t
    }

    /// The density times ∂e/∂ln density, for the energy e of one particle: p − t ∂p/∂t. The ideal ions add nothing to
    /// it.
    #[inline(always)]
    pub fn de_dlnrho(&self) -> R {
        let Electrons { t, p, dp_dt, .. } = *self.electrons;
        let ideal = p - t * dp_dt - self.radiation_pressure * 3.0;
        (self.per_ion.pressure - self.per_ion.dp_dt).fma(self.ion_kt, ideal)
    }
}
