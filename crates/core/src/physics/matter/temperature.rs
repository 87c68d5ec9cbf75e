//! The search for the temperature, at a given density and energy, enthalpy, pressure or entropy.
//!
//! Each of those rises with t = kT/mc², so one bracket in t is all that it needs.
//!
//! Twin of `crates/kernels/shaders/matter/temperature.wgsl`.

use super::bracket::Bracket;
use super::coulomb_limit::CoulombValidity;
use super::ingredients::Matter;
use super::ion_models::ions_heated;
use super::plasma::Plasma;
use super::residual::{Residual, has_root_across_unit_coupling, model_exponent};
use super::root_choice::{Iterate, RootChoice, Termination};
use super::search::{Root, Search, SearchState, Settings};
use super::second_root::SecondRoot;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::statuses::Statuses;
use crate::{Field, Status};

/// The search in one bundle.
pub struct TemperatureSearch<R: Real> {
    /// The given quantity, per volume and in the electron's units.
    sought: R,
    temperatures: Bracket<R>,
    /// The lanes that were moved to the floor, since rounding cannot tell their root from it.
    was_moved_to_floor: R::Mask,
}

/// What one evaluation says of the root.
pub struct TemperatureAssessment<R: Real> {
    residual: Residual<R>,
    validity: CoulombValidity<R>,
    has_converged: R::Mask,
    /// The root lies below the range of the search, or may be at the floor.
    is_below_range: R::Mask,
    is_above_range: R::Mask,
    /// The residual is small enough, but within rounding it would be so at the floor too.
    moves_to_floor: R::Mask,
}

/// Whether the given quantity is below its value at 0 K. From here to 0 K it falls by its slope at most.
#[inline(always)]
fn is_below_cold_limit<R: Real>(settings: Settings, residual: &Residual<R>) -> R::Mask {
    let error_bound = residual.error_bound(settings.coarseness::<R>());
    R::Mask::every(settings.given != Field::Entropy) & (residual.slope + error_bound).below(-residual.value)
}

impl<R: Real> TemperatureSearch<R> {
    /// Starts at `guess`, whose t is the user's in the lanes of `is_users_guess`. Bad cells are not searched.
    #[inline(always)]
    pub fn start(
        settings: Settings,
        matter: Matter<R>,
        sought: R,
        guess: Iterate<R>,
        is_users_guess: R::Mask,
        statuses: &Statuses<R>,
    ) -> (Self, SearchState<R>) {
        let range = settings.temperatures();
        let iterate = Iterate { t: range.clamp(guess.t), ..guess };
        let choice = RootChoice::start(statuses.bad, R::select(is_users_guess, guess.t, R::of(0.0)));
        let search = Self { sought, temperatures: Bracket::open(range), was_moved_to_floor: R::Mask::every(false) };
        (search, SearchState { iterate, matter, choice })
    }

    /// Settles beforehand, where bounds can, whether a given energy has a root without the Coulomb correction.
    #[inline(always)]
    pub fn bound_second_root(&self, settings: Settings, state: &mut SearchState<R>) {
        // A guess may pick that root, so then it must be found.
        let has_no_guess = state.choice.guess.at_most(R::of(0.0));
        if has_no_guess.any() {
            let second_root = SecondRoot::of(&state.matter, self.sought, settings.temperatures());
            state.choice.second_root = SecondRoot { is_known: second_root.is_known & has_no_guess, ..second_root };
        }
    }
}

impl<R: Real> Search<R> for TemperatureSearch<R> {
    type Assessment = TemperatureAssessment<R>;
    const IS_DENSITY_GIVEN: bool = true;

    #[inline(always)]
    fn assess(
        &self,
        settings: Settings,
        state: &SearchState<R>,
        plasma: &Plasma<R>,
        validity: CoulombValidity<R>,
    ) -> TemperatureAssessment<R> {
        let range = settings.temperatures();
        let t = state.iterate.t;
        let residual = Residual::of(settings.given, plasma, self.sought);
        let is_small = residual.is_converged(settings.tolerance_in_t::<R>());
        let mut is_below_range = range.has_root_below(t, residual.value) & !is_small;
        let mut moves_to_floor = R::Mask::every(false);
        if settings.floor.is_some() {
            // From here to the floor the quantity falls by slope × height/(t + height) at least, since its slope goes as
            // t² at most where rounding counts.
            let height = (t - range.least).max(R::of(0.0));
            let residual_at_floor = residual.slope.fma(height / (t + height), residual.value);
            let may_be_at_floor = residual_at_floor.at_most(residual.error_bound(settings.coarseness::<R>()));
            let is_at_floor = height.at_most(R::of(0.0));
            is_below_range = is_at_floor & (may_be_at_floor | self.was_moved_to_floor);
            moves_to_floor = !is_at_floor & may_be_at_floor & (is_small | self.temperatures.has_collapsed());
        }
        TemperatureAssessment {
            residual,
            validity,
            has_converged: is_small & !is_below_range & !moves_to_floor,
            is_below_range,
            is_above_range: range.has_root_above(t, residual.value) & !is_small,
            moves_to_floor,
        }
    }

    #[inline(always)]
    fn termination(&self, settings: Settings, state: &SearchState<R>, now: &Self::Assessment) -> Termination<R> {
        let TemperatureAssessment { residual, validity, has_converged, is_below_range, is_above_range, .. } = *now;
        let has_ceiling = settings.has_ceiling::<R>();
        // Without the Coulomb correction, a state that the floor would raise counts as a root too.
        let is_surely_below = if settings.floor.is_some() {
            is_below_cold_limit(settings, &residual)
        } else {
            residual.value.below(-residual.error_bound(settings.coarseness::<R>()))
        };
        let is_too_cold = is_below_range
            & ((R::Mask::every(settings.parts.has_coulomb()) & state.choice.has_correction()) | is_surely_below);
        let has_stopped = has_converged | is_below_range | is_above_range | self.temperatures.has_collapsed();
        Termination {
            has_ended: has_stopped & !now.moves_to_floor,
            has_root: !(is_above_range & !has_ceiling) & !is_too_cold,
            is_at_limit: (is_below_range & settings.has_floor::<R>()) | (is_above_range & has_ceiling),
            validity,
        }
    }

    #[inline(always)]
    fn restart(&mut self, settings: Settings, lanes: R::Mask) {
        self.temperatures.reopen(settings.temperatures(), lanes);
        self.was_moved_to_floor = self.was_moved_to_floor & !lanes;
    }

    #[inline(always)]
    fn stay(now: &mut Self::Assessment, lanes: R::Mask) {
        now.has_converged = now.has_converged & !lanes;
    }

    #[inline(always)]
    fn advance(
        &mut self,
        settings: Settings,
        state: &mut SearchState<R>,
        plasma: &Plasma<R>,
        now: &Self::Assessment,
        runs_again: R::Mask,
    ) {
        let range = settings.temperatures();
        let t = state.iterate.t;
        let stays = state.choice.is_done | runs_again;
        let next = self.temperatures.advance(range, t, &now.residual, model_exponent(settings.given, plasma));
        self.was_moved_to_floor = self.was_moved_to_floor | (now.moves_to_floor & !stays);
        self.restart(settings, runs_again);
        state.iterate.t = R::select(stays, t, R::select(now.moves_to_floor, R::of(range.least), next));
    }

    #[inline(always)]
    fn finish(
        &self,
        settings: Settings,
        &SearchState { iterate, matter, ref choice }: &SearchState<R>,
        plasma: &Plasma<R>,
        now: &Self::Assessment,
        statuses: &mut Statuses<R>,
    ) -> Root<R> {
        let TemperatureAssessment { residual, validity, has_converged, is_below_range, is_above_range, .. } = *now;
        // A cell keeps the first status that it gets.
        statuses.flag(choice.is_in_jump(&validity) & !is_below_range, Status::NoSolution);
        statuses.flag(is_below_range & settings.has_floor::<R>(), Status::Floored);
        statuses.flag(is_below_range & is_below_cold_limit(settings, &residual), Status::BelowColdLimit);
        statuses.flag(residual.is_ill_conditioned(settings.coarseness::<R>()) & !is_above_range, Status::Undetermined);
        statuses.flag(is_below_range | (is_above_range & !settings.has_ceiling::<R>()), Status::OutOfDomain);
        statuses.flag(choice.has_two_roots, Status::TwoStates);
        statuses.flag(is_above_range, Status::Capped);

        let log_step = residual.final_step(has_converged);
        let electrons = plasma.electrons.heated(log_step);
        if settings.parts.has_coulomb() {
            let has_second_root = has_root_across_unit_coupling(settings.given, &matter, electrons.t, residual.slope);
            if has_second_root.any() {
                // Γ is 1 at t = `matter.coupling`.
                let is_picked = choice.has_guess_beside(electrons.t, matter.coupling);
                statuses.flag(has_second_root & choice.has_correction() & !is_picked, Status::TwoStates);
            }
        }
        Root { matter, density: iterate.density, electrons, per_ion: ions_heated(plasma, log_step) }
    }
}
