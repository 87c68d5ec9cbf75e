//! One species at one point, and the ways to get it. Twin of `shaders/gas/state.wgsl`.

use super::pairs::{Gas, Potential};
use super::{boson, boson_density, fermion, fermion_density};
use crate::Statistics;
use crate::fit::Form;
use crate::physics::numerics::elementary::Scaled;
use crate::physics::numerics::real::{Real, outlined};

/// What kind of gas this is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Species {
    pub statistics: Statistics,
    /// The rest energy in the energy unit: 1, or 0 for a massless particle.
    pub mass: f64,
    /// Whether antiparticles are in equilibrium with the particles.
    pub pairs: bool,
}

/// The thermodynamics of particles alone, or of antiparticles alone.
#[derive(Clone, Copy)]
pub struct State<R> {
    /// The binary exponent that rho, p, u and s share.
    pub exponent: R,
    pub rho: R,
    pub p: R,
    pub u: R,
    pub s: R,
    /// f or h.
    pub variable: Scaled<R>,
    pub response: Response<R>,
}

/// Second derivatives of the pressure, per particle, in forms that neither degeneracy nor dilution cancels.
#[derive(Clone, Copy)]
pub struct Response<R> {
    /// ∂psi/∂ln rho at fixed t.
    pub stiffness: R,
    /// ∂ln rho/∂ln t at fixed mu.
    pub expansion: R,
    /// cv/rho.
    pub cv: R,
    /// (∂p/∂t at fixed rho)/rho.
    pub dp_dt: R,
}

impl<R: Real> Response<R> {
    /// Stands in where second derivatives were not asked for.
    #[inline(always)]
    pub fn none() -> Self {
        let zero = R::of(0.0);
        Self { stiffness: zero, expansion: zero, cv: zero, dp_dt: zero }
    }
}

/// The relativity variable g, with y = g/(1 + g) and the factor (g(1 + g))^(3/2) that all densities share.
#[derive(Clone, Copy)]
pub struct Relativity<R> {
    pub y: R,
    pub y_bar: R,
    pub volume: Scaled<R>,
}

impl<R: Real> Relativity<R> {
    #[inline(always)]
    pub fn of(g: R, mass: f64) -> Self {
        let total = g + mass;
        let inverse = total.recip();
        let y = g * inverse;
        let (side, exponent) = (total * y.sqrt()).split();
        Self { y, y_bar: inverse * mass, volume: Scaled { mantissa: side * side * side, exponent: exponent * 3.0 } }
    }
}

/// A way to evaluate a species: a fit with fixed step counts, a fit solved to convergence, or quadrature.
pub trait Method<R: Real> {
    fn species(&self) -> Species;

    /// The state at (psi, t), with its `response` if `second` is set.
    fn state(&self, psi: R, t: R, second: bool) -> State<R>;

    /// The state to first order, inlined into the caller.
    #[inline(always)]
    fn inlined_state(&self, psi: R, t: R) -> State<R> {
        self.state(psi, t, false)
    }

    /// The psi at which the density, less that of antiparticles where `paired`, is `rho`. It is 0 for condensed bosons.
    fn psi_of_density(&self, rho: Scaled<R>, t: R, paired: R::Mask) -> R;

    /// The same to about four digits, for a solver that goes on to correct it.
    #[inline(always)]
    fn rough_psi_of_density(&self, rho: Scaled<R>, t: R, paired: R::Mask) -> R {
        self.psi_of_density(rho, t, paired)
    }

    /// Replaces what is odd in mu, where there is a better way to get it than from the two species' states.
    #[inline(always)]
    fn refine(&self, gas: &mut Gas<R>, at: &Potential<R>) {
        if self.species().statistics == Statistics::Bose {
            super::pairs::refine_hot_bosons(gas, at, self.species().mass);
        }
    }
}

/// A fit with fixed step counts: what the `cpu` backend and the shaders run.
#[derive(Clone, Copy)]
pub struct Fitted<'a> {
    pub form: &'a Form,
    pub species: Species,
}

impl Fitted<'_> {
    #[inline(always)]
    fn solve<R: Real>(&self, rho: Scaled<R>, t: R, paired: R::Mask, finish: bool) -> R {
        outlined!(
            R,
            match self.species.statistics {
                Statistics::Fermi => fermion_density::solve(self.form, self.species.mass, rho, t, paired, finish),
                Statistics::Bose => boson_density::solve(self.form, self.species.mass, rho, t, paired),
            }
        )
    }

    #[inline(always)]
    fn state_to<R: Real, const ORDER: usize>(&self, psi: R, t: R) -> State<R> {
        let Self { form, species } = *self;
        match species.statistics {
            Statistics::Fermi => {
                fermion::state::<R, ORDER>(form, species.mass, &fermion::Degeneracy::of_psi(psi, form.a), t)
            }
            Statistics::Bose => {
                boson::state::<R, ORDER>(form, species.mass, &boson::Degeneracy::of_psi(psi, form.a), t)
            }
        }
    }
}

impl<R: Real> Method<R> for Fitted<'_> {
    #[inline(always)]
    fn species(&self) -> Species {
        self.species
    }

    #[inline(always)]
    fn state(&self, psi: R, t: R, second: bool) -> State<R> {
        outlined!(R, if second { self.state_to::<R, 2>(psi, t) } else { self.state_to::<R, 1>(psi, t) })
    }

    #[inline(always)]
    fn inlined_state(&self, psi: R, t: R) -> State<R> {
        self.state_to::<R, 1>(psi, t)
    }

    #[inline(always)]
    fn psi_of_density(&self, rho: Scaled<R>, t: R, paired: R::Mask) -> R {
        self.solve(rho, t, paired, true)
    }

    #[inline(always)]
    fn rough_psi_of_density(&self, rho: Scaled<R>, t: R, paired: R::Mask) -> R {
        self.solve(rho, t, paired, false)
    }
}
