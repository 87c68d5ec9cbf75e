//! Electrons, positrons, ideal ions and radiation at one temperature. Twin of `shaders/matter/plasma.wgsl`.
//!
//! Everything is per volume, in the electron's units: those numbers fit f32 over the whole domain.

use std::f64::consts::PI;

use super::coulomb::{Coulomb, STRONG};
use super::electrons::Electrons;
use super::ingredients::Matter;
use crate::physics::numerics::real::{Mask, Real};

/// The pressure of radiation is this times t⁴.
pub const RADIATION: f64 = PI * PI * PI * PI / 45.0;

/// What there is beside the electrons and positrons.
#[derive(Clone, Copy, PartialEq)]
pub struct Parts {
    pub has_coulomb: bool,
    /// 1, or 0 if it is left out.
    pub radiation: f64,
    pub ions: f64,
}

/// Matter at one temperature. It is a view of its parts, so only the sums that are used are computed.
#[derive(Clone, Copy)]
pub struct Plasma<'a, R> {
    pub matter: &'a Matter<R>,
    pub electrons: &'a Electrons<R>,
    pub parts: Parts,
    /// The ions that count, and the pressure of radiation over t.
    pub ions: R,
    pub light: R,
    /// The pressures of ions and of radiation.
    pub ion: R,
    pub radiation: R,
    /// Per volume.
    pub coulomb: Coulomb<R>,
    /// In a thin gas, what is per volume underflows.
    pub coulomb_per_ion: Coulomb<R>,
}

/// What a search knows of the Coulomb correction at one state. Close to its limit, both of the first two hold.
#[derive(Clone, Copy)]
pub struct Holding<R: Real> {
    pub may_hold: R::Mask,
    pub may_drop: R::Mask,
    /// Whether a state that drops the correction could have the same inputs.
    pub may_have_twin: R::Mask,
}

impl<'a, R: Real> Plasma<'a, R> {
    #[inline(always)]
    pub fn new(matter: &'a Matter<R>, electrons: &'a Electrons<R>, parts: Parts) -> Self {
        let each = if parts.has_coulomb { Coulomb::of(matter.coupling / electrons.t) } else { Coulomb::none() };
        Self::with_coulomb(matter, electrons, parts, each)
    }

    /// With a Coulomb correction per ion that is known.
    #[inline(always)]
    pub fn with_coulomb(matter: &'a Matter<R>, electrons: &'a Electrons<R>, parts: Parts, each: Coulomb<R>) -> Self {
        let t = electrons.t;
        let ions = matter.ions * parts.ions;
        let ion = ions * t;
        let light = t * t * (t * (RADIATION * parts.radiation));
        let coulomb = Coulomb {
            energy: each.energy * ion,
            entropy: each.entropy * ions,
            cv: each.cv * ions,
            cv_slope: each.cv_slope * ions,
        };
        Self { matter, electrons, parts, ions, light, ion, radiation: light * t, coulomb, coulomb_per_ion: each }
    }

    /// Without radiation, the pressure of a thin, cold gas can be too small to hold in these units: its parts
    /// may be flushed to 0 before they are below its rounding.
    #[inline(always)]
    pub fn is_too_faint(&self) -> R::Mask {
        self.ideal_pressure().below(R::of(4e6 * R::TUNING.smallest_normal))
    }

    /// Where the correction leaves pressure and energy positive. Elsewhere it is dropped.
    #[inline(always)]
    pub fn holds_coulomb(&self) -> R::Mask {
        (-self.coulomb.energy).below(self.coulomb_limit())
    }

    #[inline(always)]
    fn coulomb_limit(&self) -> R {
        self.ideal_energy().min(self.ideal_pressure() * 3.0)
    }

    /// No correction is larger than that of a lattice. A twin has less energy than that, and this state under three times
    /// as much. If the twin has this density, its electrons have at least the free energy of these.
    #[inline(always)]
    pub fn holding(&self, is_density_given: bool) -> Holding<R> {
        if !self.parts.has_coulomb {
            let no = R::Mask::every(false);
            return Holding { may_hold: !no, may_drop: no, may_have_twin: no };
        }
        let size = -self.coulomb.energy;
        let limit = self.coulomb_limit();
        let doubt = R::TUNING.holding_doubt;
        let lattice = self.matter.coupling * self.matter.ions * -STRONG[0];
        let Electrons { t, u, s, .. } = *self.electrons;
        let has_room = R::Mask::every(!is_density_given) | (u - t * s).below(lattice * (1.0 + doubt));
        Holding {
            may_hold: size.below(limit * (1.0 + doubt)),
            may_drop: (limit * (1.0 - doubt)).below(size),
            may_have_twin: limit.below(lattice * 3.0) & has_room,
        }
    }

    #[inline(always)]
    pub fn keep_coulomb(&mut self, lanes: R::Mask) {
        self.coulomb = self.coulomb.only_in(lanes);
        self.coulomb_per_ion = self.coulomb_per_ion.only_in(lanes);
    }

    #[inline(always)]
    pub fn ideal_pressure(&self) -> R {
        self.electrons.p + self.ion + self.radiation
    }

    #[inline(always)]
    pub fn ideal_energy(&self) -> R {
        self.radiation.fma(R::of(3.0), self.ion.fma(R::of(1.5), self.electrons.u))
    }

    #[inline(always)]
    pub fn ideal_entropy(&self) -> R {
        let t = self.electrons.t;
        self.light.fma(R::of(4.0), self.matter.ion_entropy(t).fma(self.ions, self.electrons.s))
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

    /// At fixed density.
    #[inline(always)]
    pub fn dp_dt(&self) -> R {
        let ideal = self.light.fma(R::of(4.0), self.electrons.dp_dt + self.ions);
        self.coulomb.cv.fma(R::of(1.0 / 3.0), ideal)
    }

    #[inline(always)]
    pub fn cv(&self) -> R {
        let gas = self.ions.fma(R::of(1.5), self.electrons.cv);
        self.light.fma(R::of(12.0), gas) + self.coulomb.cv
    }

    /// ∂p/∂ln density at fixed t.
    #[inline(always)]
    pub fn compression(&self) -> R {
        let Electrons { t, stiffness, .. } = *self.electrons;
        let coulomb = self.coulomb;
        let ideal = (self.matter.electrons * stiffness).fma(t, self.ion);
        (coulomb.energy * 4.0 - coulomb.cv * t).fma(R::of(1.0 / 9.0), ideal)
    }

    /// The same per ion, counted or not, which does not underflow in a thin gas.
    #[inline(always)]
    pub fn compression_per_ion(&self, zbar: R) -> R {
        let Electrons { t, stiffness, .. } = *self.electrons;
        let coulomb = self.coulomb_per_ion;
        (coulomb.energy * 4.0 - coulomb.cv).fma(R::of(1.0 / 9.0), zbar.fma(stiffness, R::of(self.parts.ions))) * t
    }

    /// p − t ∂p/∂t, with the ideal ions' terms cancelled.
    #[inline(always)]
    pub fn binding(&self) -> R {
        let Electrons { t, p, dp_dt, .. } = *self.electrons;
        let coulomb = self.coulomb;
        p - t * dp_dt - self.radiation * 3.0 + (coulomb.energy - coulomb.cv * t) * (1.0 / 3.0)
    }
}
