//! What the backends differ in: how they get the state of one species.

use super::hot_bosons::refine_hot_bosons;
use super::potential::Potential;
use super::state::State;
use super::totals::Gas;
use crate::Statistics;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;
use crate::problem::Species;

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
            refine_hot_bosons(gas, at, self.species().mass);
        }
    }
}
