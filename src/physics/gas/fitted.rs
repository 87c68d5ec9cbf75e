//! The method of the `cpu` backend and the shaders.

use super::method::Method;
use super::state::State;
use super::{boson, boson_density, fermion, fermion_density};
use crate::Statistics;
use crate::fit::Form;
use crate::physics::numerics::real::{Real, outlined};
use crate::physics::numerics::scaled::Scaled;
use crate::problem::Species;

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
