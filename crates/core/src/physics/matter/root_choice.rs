//! Which root a search gives, where the Coulomb correction leaves a choice.
//!
//! The Coulomb correction is dropped where it would make the pressure or the energy negative. So there are two smooth
//! models, one with it and one without, and the inputs may have a root in either, in both or in neither. A cell goes
//! through these stages, each of them one run of the iteration:
//!
//! | stage | the next stage |
//! |---|---|
//! | `WithoutAtGuess`, only if the correction is dropped at the user's guess | none if the root is at the guess; else `With` |
//! | `With`, the usual start | `Without`, if the root cannot keep the correction or bounds leave a second open; else none |
//! | `Without` | `BackAtFirst`, if `With` found a root and the guess does not pick the second; else none |
//! | `BackAtFirst`, one evaluation at the root of `With` | none |
//!
//! Twin of `crates/kernels/shaders/matter/root_choice.wgsl`.

use super::coulomb_limit::CoulombValidity;
use super::second_root::SecondRoot;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// A root within this factor of the user's guess is the one that is meant, and no other is sought.
    AT_GUESS = 1.02;
    /// Of two roots, the nearer is meant if it is within this factor of the guess. That is under the square root of 1.9,
    /// the least factor by which the two temperatures of one energy differ.
    NEAR_GUESS = 1.35;
}

/// The stages of the table above. Each says whether the search is with or without the Coulomb correction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    WithoutAtGuess,
    With,
    Without,
    BackAtFirst,
}

impl Stage {
    pub const ALL: [Self; 4] = [Self::WithoutAtGuess, Self::With, Self::Without, Self::BackAtFirst];

    #[inline(always)]
    fn has_correction(self) -> bool {
        matches!(self, Self::With | Self::BackAtFirst)
    }

    /// Whether it comes after `With`.
    #[inline(always)]
    fn is_late(self) -> bool {
        matches!(self, Self::Without | Self::BackAtFirst)
    }
}

/// A stage for each lane, as the two answers that tell the four apart.
#[derive(Clone, Copy)]
struct Stages<R: Real> {
    has_correction: R::Mask,
    is_late: R::Mask,
}

impl<R: Real> Stages<R> {
    #[inline(always)]
    fn are(self, stage: Stage) -> R::Mask {
        let has_same_model = if stage.has_correction() { self.has_correction } else { !self.has_correction };
        has_same_model & if stage.is_late() { self.is_late } else { !self.is_late }
    }

    #[inline(always)]
    fn set(&mut self, lanes: R::Mask, stage: Stage) {
        self.has_correction =
            if stage.has_correction() { self.has_correction | lanes } else { self.has_correction & !lanes };
        self.is_late = if stage.is_late() { self.is_late | lanes } else { self.is_late & !lanes };
    }
}

/// Where a search evaluates the plasma.
#[derive(Clone, Copy)]
pub struct Iterate<R> {
    /// kT/mc².
    pub t: R,
    /// In g/cm³.
    pub density: R,
}

impl<R: Real> Iterate<R> {
    #[inline(always)]
    pub fn choose(lanes: R::Mask, yes: Self, no: Self) -> Self {
        Self { t: R::select(lanes, yes.t, no.t), density: R::select(lanes, yes.density, no.density) }
    }
}

/// Whether one run of the iteration has ended, and how.
#[derive(Clone, Copy)]
pub struct Termination<R: Real> {
    pub has_ended: R::Mask,
    /// It has matched the inputs, within the range of the search.
    pub has_root: R::Mask,
    /// It has stopped at the floor or the ceiling.
    pub is_at_limit: R::Mask,
    /// Whether the Coulomb correction holds where it has stopped.
    pub validity: CoulombValidity<R>,
}

/// How far the lanes of a bundle have come through the stages.
#[derive(Clone, Copy)]
pub struct RootChoice<R: Real> {
    stage: Stages<R>,
    /// The lanes that have no stage left.
    pub is_done: R::Mask,
    /// Both models have a root, and no guess picks one.
    pub has_two_roots: R::Mask,
    /// Whether `With` found a root, and where.
    has_first_root: R::Mask,
    first_root: Iterate<R>,
    /// The user's guess of t, or 0.
    pub guess: R,
    pub second_root: SecondRoot<R>,
}

impl<R: Real> RootChoice<R> {
    /// Starts with `With`. The lanes of `is_done` are not searched.
    #[inline(always)]
    pub fn start(is_done: R::Mask, guess: R) -> Self {
        let no = R::Mask::every(false);
        let zero = R::of(0.0);
        Self {
            stage: Stages { has_correction: !no, is_late: no },
            is_done,
            has_two_roots: no,
            has_first_root: no,
            first_root: Iterate { t: zero, density: zero },
            guess,
            second_root: SecondRoot { is_known: no, exists: no },
        }
    }

    /// Whether the present stage has the Coulomb correction.
    #[inline(always)]
    pub fn has_correction(&self) -> R::Mask {
        self.stage.has_correction
    }

    /// After the first evaluation: goes to `WithoutAtGuess` if that was at a guess, and the correction does not hold there.
    #[inline(always)]
    pub fn take_model_of_guess(&mut self, validity: &CoulombValidity<R>) {
        self.stage.set(!(validity.may_be_kept | self.guess.at_most(R::of(0.0))), Stage::WithoutAtGuess);
    }

    #[inline(always)]
    pub fn is_near_guess(&self, t: R, factor: f64) -> R::Mask {
        t.below(self.guess * factor) & self.guess.below(t * factor)
    }

    /// Whether the guess is at t, and on the same side of `boundary`.
    #[inline(always)]
    pub fn has_guess_beside(&self, t: R, boundary: R) -> R::Mask {
        self.is_near_guess(t, AT_GUESS) & R::of(0.0).below((boundary - t) * (boundary - self.guess))
    }

    /// Takes the lanes whose run has ended to their next stage, or marks them done. Returns those that run again, with
    /// `iterate` at their start.
    #[inline(always)]
    pub fn next_stage(&mut self, has_coulomb: bool, termination: &Termination<R>, iterate: &mut Iterate<R>) -> R::Mask {
        let Termination { has_ended, has_root, is_at_limit, validity } = *termination;
        if !has_coulomb {
            self.is_done = self.is_done | has_ended;
            return R::Mask::every(false);
        }
        let has_ended = (has_ended | self.stage.are(Stage::BackAtFirst)) & !self.is_done;
        let is_at_guess = self.is_near_guess(iterate.t, AT_GUESS);
        let is_root_with = has_root & validity.may_be_kept;
        let is_root_without = has_root & validity.may_be_dropped;

        let confirms_guess = is_at_guess & (has_root | is_at_limit) & validity.may_be_dropped;
        let goes_to_with = has_ended & self.stage.are(Stage::WithoutAtGuess) & !confirms_guess;

        let SecondRoot { is_known, exists } = self.second_root;
        let has_ended_with = has_ended & self.stage.are(Stage::With);
        self.has_two_roots = self.has_two_roots | (has_ended_with & is_root_with & is_known & exists);
        let may_have_another = is_root_with & validity.may_have_second_root & !is_at_guess & !is_known;
        let goes_to_without = has_ended_with & (!validity.may_be_kept | may_have_another);

        let mut goes_back = has_ended & self.stage.are(Stage::Without) & self.has_first_root;
        if goes_back.any() {
            // The second root is the colder one.
            let is_nearer = (self.guess * self.guess).below(iterate.t * self.first_root.t);
            let guess_picks_second = is_root_without & is_nearer & self.is_near_guess(iterate.t, NEAR_GUESS);
            let guess_picks_first = self.is_near_guess(self.first_root.t, NEAR_GUESS);
            goes_back = goes_back & !guess_picks_second;
            self.has_two_roots = self.has_two_roots | (goes_back & is_root_without & !guess_picks_first);
            *iterate = Iterate::choose(goes_back, self.first_root, *iterate);
        }
        if goes_to_without.any() {
            self.has_first_root = self.has_first_root | (goes_to_without & is_root_with);
            self.first_root = Iterate::choose(goes_to_without, *iterate, self.first_root);
        }
        self.stage.set(goes_to_with, Stage::With);
        self.stage.set(goes_to_without, Stage::Without);
        self.stage.set(goes_back, Stage::BackAtFirst);

        let runs_again = goes_to_with | goes_to_without | goes_back;
        self.is_done = self.is_done | (has_ended & !runs_again);
        runs_again
    }

    /// Whether the last stage was without the correction, where it surely holds. Then neither model has a root.
    #[inline(always)]
    pub fn is_in_jump(&self, validity: &CoulombValidity<R>) -> R::Mask {
        !self.has_correction() & !validity.may_be_dropped
    }
}
