//! What the searches for the temperature and for the density share. Twin of `shaders/matter/search.wgsl`.

use super::bracket::Range;
use super::coulomb::Coulomb;
use super::electrons::Electrons;
use super::ingredients::Matter;
use super::plasma::{Holding, Parts, Plasma};
use super::temperature_guess::{SEARCH_MAX, SEARCH_MIN};
use crate::Field;
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::statuses::Statuses;

/// A root within this factor of the user's guess is the one that is meant, and no other is sought.
pub const AT_GUESS: f64 = 1.02;
/// Of two roots, the nearer is meant if it is within this factor. Those of an energy differ by 1.9 or more.
pub const NEAR_GUESS: f64 = 1.35;

/// What a search is for.
#[derive(Clone, Copy)]
pub struct Goal {
    pub given: Field,
    pub parts: Parts,
    /// In kelvin.
    pub floor: Option<f64>,
    pub ceiling: Option<f64>,
    /// Whether the user gives guesses.
    pub has_guess: bool,
    /// Whether the ions' coupling is needed.
    pub has_coupling: bool,
    /// See `Method::search_tolerance`.
    pub tolerance: f64,
}

/// With no radiation, pairs count from t = 0.01 on, and there cv changes a hundred times as fast as t. So the last step,
/// which only a model of cv follows, must be smaller by this factor.
pub const NO_RADIATION_TOLERANCE: f64 = 0.02;

impl Goal {
    /// Whether there is a floor, and a ceiling.
    #[inline(always)]
    pub fn has_limits<R: Real>(self) -> [R::Mask; 2] {
        [R::Mask::every(self.floor.is_some()), R::Mask::every(self.ceiling.is_some())]
    }

    /// The largest last step in ln t. It is never below the rounding of t.
    #[inline(always)]
    pub fn heating_tolerance<R: Real>(self) -> f64 {
        let usual = self.tolerance;
        if self.parts.radiation > 0.0 { usual } else { (usual * NO_RADIATION_TOLERANCE).max(2.5 * R::TUNING.epsilon) }
    }

    /// The same in ln density. With no radiation, the pressure of pairs keeps the rounding of their large psi.
    #[inline(always)]
    pub fn squeezing_tolerance<R: Real>(self) -> f64 {
        if self.parts.radiation > 0.0 { self.tolerance } else { self.tolerance.max(100.0 * R::TUNING.epsilon) }
    }

    /// Of t.
    #[inline(always)]
    pub fn range(self) -> Range {
        let t = |kelvin: f64| kelvin / KELVIN;
        Range { least: self.floor.map_or(SEARCH_MIN, t), most: self.ceiling.map_or(SEARCH_MAX, t) }
    }
}

/// Where a search evaluates the plasma.
#[derive(Clone, Copy)]
pub struct Place<R> {
    pub t: R,
    /// In g/cm³.
    pub density: R,
}

impl<R: Real> Place<R> {
    #[inline(always)]
    pub fn choose(lanes: R::Mask, yes: Self, no: Self) -> Self {
        Self { t: R::select(lanes, yes.t, no.t), density: R::select(lanes, yes.density, no.density) }
    }
}

/// The lanes whose search on one side of the Coulomb correction's jump is over.
pub struct Ending<R: Real> {
    pub lanes: R::Mask,
    /// Those that found their inputs within the range of the search.
    pub has_root: R::Mask,
    /// Those that ended at the floor or the ceiling.
    pub is_at_limit: R::Mask,
    pub holding: Holding<R>,
}

/// How far the lanes of a bundle have come.
///
/// The Coulomb correction is on in a first search. A lane searches again without it if its solution cannot hold it, or if
/// there may be a second solution. In that case it then goes back to the first, unless the user's guess picks the second.
/// Where the correction does not hold at the guess, a search without it goes before all that, and mostly is the only one.
#[derive(Clone, Copy)]
pub struct Progress<R: Real> {
    pub corrected: R::Mask,
    pub done: R::Mask,
    /// Both searches found a solution.
    pub has_two_roots: R::Mask,
    has_searched_twice: R::Mask,
    has_first_root: R::Mask,
    first_root: Place<R>,
    /// The user's t, or 0.
    guess: R,
}

impl<R: Real> Progress<R> {
    /// The `done` lanes are not searched.
    #[inline(always)]
    pub fn start(done: R::Mask, guess: R) -> Self {
        let no = R::Mask::every(false);
        let zero = R::of(0.0);
        Self {
            corrected: !no,
            done,
            has_two_roots: no,
            has_searched_twice: no,
            has_first_root: no,
            first_root: Place { t: zero, density: zero },
            guess,
        }
    }

    /// After the first evaluation, which is at the guess where there is one.
    #[inline(always)]
    pub fn take_side_of_guess(&mut self, holding: &Holding<R>) {
        self.corrected = holding.may_hold | self.guess.at_most(R::of(0.0));
    }

    #[inline(always)]
    fn is_near_guess(&self, t: R, factor: f64) -> R::Mask {
        t.below(self.guess * factor) & self.guess.below(t * factor)
    }

    /// The lanes whose guess is at t, and on its side of this other t.
    #[inline(always)]
    pub fn has_guess_beside(&self, t: R, other: R) -> R::Mask {
        self.is_near_guess(t, AT_GUESS) & R::of(0.0).below((other - t) * (other - self.guess))
    }

    /// Takes lanes to their next search, or marks them done. Returns those that go on, and moves them `at` their start.
    #[inline(always)]
    pub fn end(&mut self, goal: Goal, ending: &Ending<R>, at: &mut Place<R>) -> R::Mask {
        let Ending { lanes, has_root, is_at_limit, holding } = *ending;
        if !goal.parts.has_coulomb {
            self.done = self.done | lanes;
            return R::Mask::every(false);
        }
        let is_second = !self.corrected & self.has_searched_twice;
        let is_back = self.corrected & self.has_searched_twice;
        let ended = (lanes | is_back) & !self.done;
        let is_at_guess = self.is_near_guess(at.t, AT_GUESS);
        let is_root = has_root & holding.may_hold;
        let is_plain_root = has_root & holding.may_drop;

        let is_early = ended & !self.corrected & !self.has_searched_twice;
        let to_start = is_early & !(is_at_guess & (has_root | is_at_limit) & holding.may_drop);
        let is_first = ended & self.corrected & !self.has_searched_twice;
        let to_second = is_first & (!holding.may_hold | (is_root & holding.may_have_twin & !is_at_guess));
        let mut to_first = ended & is_second & self.has_first_root;
        if to_first.any() {
            let is_nearer = (self.guess * self.guess).below(at.t * self.first_root.t);
            to_first = to_first & !(is_plain_root & is_nearer & self.is_near_guess(at.t, NEAR_GUESS));
            let is_picked = self.is_near_guess(self.first_root.t, NEAR_GUESS);
            self.has_two_roots = self.has_two_roots | (to_first & is_plain_root & !is_picked);
            *at = Place::choose(to_first, self.first_root, *at);
        }
        if to_second.any() {
            self.has_searched_twice = self.has_searched_twice | to_second;
            self.has_first_root = self.has_first_root | (to_second & is_root);
            self.first_root = Place::choose(to_second, *at, self.first_root);
        }
        let again = to_start | to_second | to_first;
        self.corrected = (self.corrected & !to_second) | to_start | to_first;
        self.done = self.done | (ended & !again);
        again
    }

    /// The lanes that ended without the correction, where it surely holds: neither search found a state.
    #[inline(always)]
    pub fn is_in_jump(&self, holding: &Holding<R>) -> R::Mask {
        !self.corrected & !holding.may_drop
    }

    #[inline(always)]
    pub fn goes_on(&self) -> bool {
        (!self.done).any()
    }
}

/// What both searches have in each bundle.
#[derive(Clone, Copy)]
pub struct Course<R: Real> {
    pub at: Place<R>,
    /// At that density.
    pub matter: Matter<R>,
    pub progress: Progress<R>,
}

/// What tells one search from the other. `search_loop::solve` does the rest.
pub trait Search<R: Real> {
    /// Where a bundle stands after one evaluation.
    type Standing;
    const IS_DENSITY_GIVEN: bool;

    fn standing(&self, goal: Goal, course: &Course<R>, plasma: &Plasma<R>, holding: Holding<R>) -> Self::Standing;

    fn ending(&self, goal: Goal, course: &Course<R>, standing: &Self::Standing) -> Ending<R>;

    /// Moves the lanes that are not done. Those of `again` stay, to start another search.
    fn advance(
        &mut self,
        goal: Goal,
        course: &mut Course<R>,
        plasma: &Plasma<R>,
        standing: &Self::Standing,
        again: R::Mask,
    );

    /// Flags the lanes, and makes the last step by a linear move.
    fn finish(
        &self,
        goal: Goal,
        course: &Course<R>,
        plasma: &Plasma<R>,
        standing: &Self::Standing,
        statuses: &mut Statuses<R>,
    ) -> Found<R>;
}

/// The solution in one bundle.
pub struct Found<R: Real> {
    pub matter: Matter<R>,
    /// In g/cm³.
    pub density: R,
    pub electrons: Electrons<R>,
    /// Per ion.
    pub coulomb: Coulomb<R>,
}
