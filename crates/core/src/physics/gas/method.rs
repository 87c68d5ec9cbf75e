//! What the backends differ in: how they get the state of one species.

use super::hot_bosons::refine_hot_bosons;
use super::potential::{Potential, minority_points};
use super::state::{AtDensity, AtPsi, State};
use super::totals::Gas;
use crate::Statistics;
use crate::cells::Species;
use crate::fit::Polynomial;
use crate::physics::numerics::block::Block;
use crate::physics::numerics::real::Real;
use crate::physics::numerics::scaled::Scaled;

/// A way to evaluate a species: a fit in a fixed number of steps, a fit solved to convergence, or quadrature.
pub trait Method<R: Real> {
    fn species(&self) -> Species;

    /// The state at each point, with its second derivatives if `second` is set.
    fn states(&self, points: &[AtPsi<R>], second: bool, states: &mut Block<State<R>>);

    /// The state of the minority species, with its second derivatives, for each bundle in which it counts.
    #[inline(always)]
    fn minority_states_at(&self, potentials: &[Potential<R>], states: &mut Block<State<R>>) {
        self.states(&minority_points(self.species(), potentials), true, states);
    }

    /// The particles' state at each density. For fermions it may be off by what a linear move removes; a condensed boson
    /// gas has psi = 0.
    fn states_near(&self, points: &[AtDensity<R>], second: bool, states: &mut Block<State<R>>);

    /// The Newton steps that must follow `states_near`.
    fn corrections(&self) -> usize {
        0
    }

    /// The polynomial Q of `matter/hot_pairs.rs`, transposed, if `eos` is to take hot matter from it.
    fn hot_pairs(&self) -> Option<&Polynomial> {
        None
    }

    /// Whether the second derivatives of bosons near condensation are to come from their integral.
    fn integrates_near_condensation(&self) -> bool {
        false
    }

    /// A step in ln t or ln density below this ends a search, and is made by a linear move.
    fn search_tolerance(&self) -> f64 {
        1e-8
    }

    /// The fit's variable f or h.
    fn variable_at(&self, psi: R) -> Scaled<R>;

    /// A species' scalar density over its number density: the mean of m/E.
    fn scalar_share(&self, at: AtPsi<R>) -> R;

    /// The state at one point.
    #[inline(always)]
    fn state_at(&self, psi: R, t: R, second: bool) -> State<R> {
        let mut states = Block::new();
        self.states(&[AtPsi { psi, t }], second, &mut states);
        states[0]
    }

    /// `state_at` with no second derivatives, compiled into its caller.
    #[inline(always)]
    fn inlined_state(&self, psi: R, t: R) -> State<R> {
        self.state_at(psi, t, false)
    }

    /// Replaces what is odd in mu, where there is a better way to get it than from the two species' states.
    #[inline(always)]
    fn refine(&self, gas: &mut Gas<R>, at: &Potential<R>) {
        if self.species().statistics == Statistics::Bose {
            refine_hot_bosons(gas, at, self.species().mass);
        }
    }
}
