//! What the searches for the temperature and for the density share. Twin of `shaders/matter/search.wgsl`.

use super::bracket::Range;
use super::electrons::Electrons;
use super::plasma::Holding;
use super::temperature_guess::{SEARCH_MAX, SEARCH_MIN};
use crate::Field;
use crate::common::constants::electron::KELVIN;
use crate::physics::numerics::real::{Mask, Real};

/// What a search is for.
#[derive(Clone, Copy)]
pub struct Goal {
    pub given: Field,
    pub has_coulomb: bool,
    /// In kelvin.
    pub floor: Option<f64>,
}

impl Goal {
    /// Of t.
    #[inline(always)]
    pub fn range(self) -> Range {
        Range { least: self.floor.map_or(SEARCH_MIN, |floor| floor / KELVIN), most: SEARCH_MAX }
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
    pub holding: Holding<R>,
}

/// How far the lanes of a bundle have come.
///
/// The Coulomb correction is on in a first search. A lane searches again without it if its solution cannot hold it, or if
/// there may be a second solution. In that case it then goes back to the first.
#[derive(Clone, Copy)]
pub struct Progress<R: Real> {
    pub corrected: R::Mask,
    pub done: R::Mask,
    /// Both searches found a solution.
    pub has_two_roots: R::Mask,
    has_searched_twice: R::Mask,
    has_first_root: R::Mask,
    first_root: Place<R>,
}

impl<R: Real> Progress<R> {
    /// The `done` lanes are not searched.
    #[inline(always)]
    pub fn start(done: R::Mask) -> Self {
        let (no, zero) = (R::Mask::every(false), R::of(0.0));
        Self {
            corrected: !no,
            done,
            has_two_roots: no,
            has_searched_twice: no,
            has_first_root: no,
            first_root: Place { t: zero, density: zero },
        }
    }

    /// Takes lanes to their next search, or marks them done. Returns those that go on, and moves them `at` their start.
    #[inline(always)]
    pub fn end(&mut self, goal: Goal, ending: &Ending<R>, at: &mut Place<R>) -> R::Mask {
        let Ending { lanes, has_root, holding } = *ending;
        if !goal.has_coulomb {
            self.done = self.done | lanes;
            return R::Mask::every(false);
        }
        let is_back = self.corrected & self.has_searched_twice;
        let ended = (lanes | is_back) & !self.done;
        let is_root = has_root & holding.may_hold;
        let to_second = ended & !self.has_searched_twice & (!holding.may_hold | (is_root & holding.may_have_twin));
        let to_first = ended & !self.corrected & self.has_first_root;
        let again = to_second | to_first;
        self.done = self.done | (ended & !again);
        if again.any() {
            self.corrected = (self.corrected & !to_second) | to_first;
            self.has_searched_twice = self.has_searched_twice | to_second;
            self.has_first_root = self.has_first_root | (to_second & is_root);
            self.has_two_roots = self.has_two_roots | (to_first & has_root & holding.may_drop);
            self.first_root = Place::choose(to_second, *at, self.first_root);
            *at = Place::choose(to_first, self.first_root, *at);
        }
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

/// The solution in one bundle.
pub struct Found<R: Real> {
    /// The bundle's place in its block.
    pub index: usize,
    pub electrons: Electrons<R>,
    /// Where the Coulomb correction is kept.
    pub corrected: R::Mask,
}
