//! What the two searches share: that for the temperature at a given density, and that for the density at a given pressure.
//!
//! A search is a safeguarded Newton iteration. Each round evaluates the plasma at an iterate, judges its residuals, and
//! either takes a step or ends. The last step is so short that it is made to first order, with no new evaluation.
//!
//! Twin of `crates/kernels/shaders/matter/search.wgsl`.

use super::bracket::Range;
use super::coulomb_limit::CoulombValidity;
use super::electrons::Electrons;
use super::ingredients::{Matter, Mixture};
use super::ions::Ions;
use super::plasma::{Parts, Plasma};
use super::residual::coarseness;
use super::root_choice::{Iterate, RootChoice, Termination};
use super::rough_model::{SEARCH_MAX, SEARCH_MIN};
use crate::Field;
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;
use crate::physics::numerics::statuses::Statuses;

shared_constants! {
    /// With no radiation, pairs count from t = 0.01 on, and there cv changes a hundred times as fast as t. So the last
    /// step, which only a model of cv follows, must be smaller by this factor.
    NO_RADIATION_TOLERANCE = 0.02;
}

/// What is the same for all cells of a search.
#[derive(Clone, Copy)]
pub struct Settings {
    /// The quantity that is given beside the density or the pressure.
    pub given: Field,
    /// Whether it is the pressure.
    pub at_pressure: bool,
    pub parts: Parts,
    /// The lowest and the highest temperature, in kelvin.
    pub floor: Option<f64>,
    pub ceiling: Option<f64>,
    /// Whether the user gives guesses of the temperature.
    pub has_guess: bool,
    /// Whether the ions' coupling parameter Γ is needed.
    pub has_coupling: bool,
    /// A step in a logarithm below this is the last.
    pub tolerance: f64,
    /// The relative spacing of the numbers in which the inputs came.
    pub input_epsilon: f64,
}

impl Settings {
    #[inline(always)]
    pub fn has_floor<R: Real>(self) -> R::Mask {
        R::Mask::every(self.floor.is_some())
    }

    #[inline(always)]
    pub fn has_ceiling<R: Real>(self) -> R::Mask {
        R::Mask::every(self.ceiling.is_some())
    }

    #[inline(always)]
    pub fn coarseness<R: Real>(self) -> f64 {
        coarseness(self.input_epsilon, R::TUNING.epsilon)
    }

    /// The longest last step in ln t. It is never below the rounding of t.
    #[inline(always)]
    pub fn tolerance_in_t<R: Real>(self) -> f64 {
        let without_radiation = (self.tolerance * NO_RADIATION_TOLERANCE).max(2.5 * R::TUNING.epsilon);
        if self.parts.has_radiation { self.tolerance } else { without_radiation }
    }

    /// The longest last step in ln density. With no radiation, the pressure of pairs has the rounding of their large psi.
    #[inline(always)]
    pub fn tolerance_in_density<R: Real>(self) -> f64 {
        let without_radiation = self.tolerance.max(100.0 * R::TUNING.epsilon);
        if self.parts.has_radiation { self.tolerance } else { without_radiation }
    }

    /// The values of t = kT/mc² that the search may take.
    #[inline(always)]
    pub fn temperatures(self) -> Range {
        let t = |kelvin: f64| kelvin / KELVIN;
        Range { least: self.floor.map_or(SEARCH_MIN, t), most: self.ceiling.map_or(SEARCH_MAX, t) }
    }
}

/// What the cells of a bundle are to match.
pub struct Goal<R> {
    pub mixture: Mixture<R>,
    /// In the electron's units. It is read only if the density is sought.
    pub pressure: R,
    /// The other given quantity, in cgs.
    pub given: R,
}

/// The state that both searches have in each bundle.
#[derive(Clone, Copy)]
pub struct SearchState<R: Real> {
    pub iterate: Iterate<R>,
    /// The ions and electrons at the iterate's density.
    pub matter: Matter<R>,
    pub choice: RootChoice<R>,
}

/// What tells one search from the other. The loop around these steps is in `search_loop.rs`.
pub trait Search<R: Real> {
    /// The residuals after one evaluation, and what they say of the root.
    type Assessment;
    const IS_DENSITY_GIVEN: bool;

    fn assess(
        &self,
        settings: Settings,
        state: &SearchState<R>,
        plasma: &Plasma<R>,
        validity: CoulombValidity<R>,
    ) -> Self::Assessment;

    fn termination(&self, settings: Settings, state: &SearchState<R>, now: &Self::Assessment) -> Termination<R>;

    /// Forgets what the evaluations so far have shown in these lanes, whose model of the ions has changed.
    fn restart(&mut self, settings: Settings, lanes: R::Mask);

    /// Keeps `finish` from making a last step in these lanes.
    fn stay(now: &mut Self::Assessment, lanes: R::Mask);

    /// Takes one step in the lanes that are not done. Those that run again stay where they are, and restart.
    fn advance(
        &mut self,
        settings: Settings,
        state: &mut SearchState<R>,
        plasma: &Plasma<R>,
        now: &Self::Assessment,
        runs_again: R::Mask,
    );

    /// Gives the lanes their statuses, and makes the last step.
    fn finish(
        &self,
        settings: Settings,
        state: &SearchState<R>,
        plasma: &Plasma<R>,
        now: &Self::Assessment,
        statuses: &mut Statuses<R>,
    ) -> Root<R>;
}

/// The state that a search has found in one bundle.
pub struct Root<R: Real> {
    pub matter: Matter<R>,
    /// In g/cm³.
    pub density: R,
    pub electrons: Electrons<R>,
    pub per_ion: Ions<R>,
}
