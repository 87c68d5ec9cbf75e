//! The state of one species, particles or antiparticles, at one point: its density rho, pressure p, kinetic energy u
//! and entropy s, and their derivatives.
//!
//! Units are those of the particle's mass: t is kT/mc², mu is μ/mc², and psi is (μ − mc²)/kT.
//!
//! Twin of `crates/kernels/shaders/gas/state.wgsl`.

use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// Where a state is wanted.
#[derive(Clone, Copy)]
pub struct AtPsi<R> {
    pub psi: R,
    pub t: R,
}

/// Where a state is wanted, by the density of the particles less that of the antiparticles.
#[derive(Clone, Copy)]
pub struct AtDensity<R: Real> {
    /// It may be zero only where `has_pairs`.
    pub rho: Scaled<R>,
    pub t: R,
    /// Where antiparticles count.
    pub has_pairs: R::Mask,
}

/// The thermodynamics of particles alone, or of antiparticles alone. rho, p, u and s are per volume.
#[derive(Clone, Copy)]
pub struct State<R> {
    pub psi: R,
    /// The binary exponent that rho, p, u and s share.
    pub exponent: R,
    pub rho: R,
    pub p: R,
    pub u: R,
    pub s: R,
    pub second: SecondDerivatives<R>,
}

impl<R: Real> State<R> {
    /// `yes` in these lanes, and `no` in the others.
    #[inline(always)]
    pub fn choose(lanes: R::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            psi: R::select(lanes, yes.psi, no.psi),
            exponent: R::select(lanes, yes.exponent, no.exponent),
            rho: R::select(lanes, yes.rho, no.rho),
            p: R::select(lanes, yes.p, no.p),
            u: R::select(lanes, yes.u, no.u),
            s: R::select(lanes, yes.s, no.s),
            second: SecondDerivatives {
                dpsi_dlnrho: R::select(lanes, yes.second.dpsi_dlnrho, no.second.dpsi_dlnrho),
                dlnrho_dlnt: R::select(lanes, yes.second.dlnrho_dlnt, no.second.dlnrho_dlnt),
                cv: R::select(lanes, yes.second.cv, no.second.cv),
                dp_dt: R::select(lanes, yes.second.dp_dt, no.second.dp_dt),
            },
        }
    }
}

/// Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
#[derive(Clone, Copy)]
pub struct SecondDerivatives<R> {
    /// ∂psi/∂ln rho at fixed t.
    pub dpsi_dlnrho: R,
    /// ∂ln rho/∂ln t at fixed mu.
    pub dlnrho_dlnt: R,
    /// cv/rho.
    pub cv: R,
    /// (∂p/∂t at fixed rho)/rho.
    pub dp_dt: R,
}

impl<R: Real> SecondDerivatives<R> {
    /// Stands in where second derivatives were not asked for.
    #[inline(always)]
    pub fn none() -> Self {
        let zero = R::of(0.0);
        Self { dpsi_dlnrho: zero, dlnrho_dlnt: zero, cv: zero, dp_dt: zero }
    }
}

/// The relativity variable g, with y = g/(1 + g) and the factor (g(1 + g))^(3/2) that all densities share.
#[derive(Clone, Copy)]
pub struct Relativity<R> {
    pub y: R,
    pub one_minus_y: R,
    pub volume: Scaled<R>,
}

impl<R: Real> Relativity<R> {
    #[inline(always)]
    pub fn of(g: R, mass: f64) -> Self {
        let total = g + mass;
        let inverse = total.recip();
        let y = g * inverse;
        let (side, exponent) = (total * y.sqrt()).split();
        Self {
            y,
            one_minus_y: inverse * mass,
            volume: Scaled { mantissa: side * side * side, exponent: exponent * 3.0 },
        }
    }
}

/// A reduced density: one in units of (g(1 + g))^(3/2), the volume that thermal momenta fill. y = g/(1 + g).
#[derive(Clone, Copy)]
pub struct Reduced<R> {
    pub density: Scaled<R>,
    pub y: R,
    pub one_minus_y: R,
}

impl<R: Real> Reduced<R> {
    #[inline(always)]
    pub fn of(&AtDensity { rho, t, .. }: &AtDensity<R>, g_scale: f64, factor: f64, mass: f64) -> Self {
        let Relativity { y, one_minus_y, volume } = Relativity::of(t * g_scale, mass);
        let density =
            Scaled { mantissa: rho.mantissa / (volume.mantissa * factor), exponent: rho.exponent - volume.exponent };
        Self { density, y, one_minus_y }
    }
}
