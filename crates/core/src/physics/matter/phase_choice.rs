//! Which root a search gives, among the phases of dense ions.
//!
//! A *run* is one iteration, in one phase. Most cells have just one, in the phase where they start. A cell goes to the melting
//! line if that run would cross it, or if the other phase might have a root too. The line then says which runs follow:
//!
//! | run | it starts |
//! |---|---|
//! | the crystal | at the line |
//! | the liquid | at the line |
//! | the thin gas, at a given pressure and a low temperature | at the density of an ideal gas |
//! | back at the last stable root, if a later run found none | there, for one evaluation |
//!
//! Twin of `crates/kernels/shaders/matter/phase_choice.wgsl`.

use super::melting::Melting;
use super::root_choice::Iterate;
use crate::physics::numerics::real::{Mask, Real};
use crate::physics::numerics::shared::shared_constants;

shared_constants! {
    /// Two runs have found the same root if their densities differ by less than this share.
    SAME_DENSITY = 0.01;
}

/// How a run has ended.
#[derive(Clone, Copy)]
pub struct Outcome<R: Real> {
    pub has_ended: R::Mask,
    /// It has found stable matter of its own phase.
    pub has_state: R::Mask,
    /// That has the inputs, and is not just the nearest at the floor or the ceiling.
    pub is_root: R::Mask,
}

/// How far the lanes of a bundle have come through their runs.
#[derive(Clone, Copy)]
pub struct PhaseChoice<R: Real> {
    /// The phase of the present run.
    pub is_solid: R::Mask,
    pub is_on_line: R::Mask,
    pub has_seen_line: R::Mask,
    pub is_back: R::Mask,
    /// Where the search was before it went to the line, and whether that is a good place to go on from in the same phase.
    before_line: Iterate<R>,
    may_resume: R::Mask,
    /// The runs that are still to come, and where they start.
    has_liquid_to_come: R::Mask,
    has_gas_to_come: R::Mask,
    line: Iterate<R>,
    gas: Iterate<R>,
    /// The last state that a run has found.
    has_kept: R::Mask,
    is_kept_a_root: R::Mask,
    is_kept_solid: R::Mask,
    kept: Iterate<R>,
    pub has_two_roots: R::Mask,
}

/// `yes` in these lanes, and `no` in the others.
#[inline(always)]
pub fn either<M: Mask>(lanes: M, yes: M, no: M) -> M {
    (lanes & yes) | (!lanes & no)
}

impl<R: Real> PhaseChoice<R> {
    /// The lanes of `may_be_gas` have a last run from `gas`.
    #[inline(always)]
    pub fn start(is_solid: R::Mask, may_be_gas: R::Mask, gas: Iterate<R>) -> Self {
        let no = R::Mask::every(false);
        Self {
            is_solid,
            is_on_line: no,
            has_seen_line: no,
            is_back: no,
            before_line: gas,
            may_resume: no,
            has_liquid_to_come: no,
            has_gas_to_come: may_be_gas,
            line: gas,
            gas,
            has_kept: no,
            is_kept_a_root: no,
            is_kept_solid: no,
            kept: gas,
            has_two_roots: no,
        }
    }

    /// Adds a run in the liquid, for a melting line that the search cannot reach. It starts at `line`.
    #[inline(always)]
    pub fn add_liquid(&mut self, lanes: R::Mask, line: Iterate<R>) {
        self.has_liquid_to_come = lanes;
        self.line = line;
    }

    /// Notes that these lanes are near a root, before they go to the line.
    #[inline(always)]
    pub fn mark(&mut self, lanes: R::Mask, iterate: Iterate<R>) {
        self.before_line = Iterate::choose(lanes, iterate, self.before_line);
        self.may_resume = self.may_resume | lanes;
    }

    /// The first step of a run goes back to the mark, if that is in its phase. Any other step goes to `next`.
    #[inline(always)]
    pub fn resume(&mut self, next: Iterate<R>) -> Iterate<R> {
        let resumes = self.may_resume & !self.is_on_line;
        self.may_resume = self.may_resume & self.is_on_line;
        Iterate::choose(resumes, self.before_line, next)
    }

    #[inline(always)]
    pub fn go_to_line(&mut self, lanes: R::Mask) {
        self.is_on_line = self.is_on_line | lanes;
        self.has_seen_line = self.has_seen_line | lanes;
    }

    #[inline(always)]
    fn keep(&mut self, lanes: R::Mask, is_root: R::Mask, is_solid: R::Mask, iterate: Iterate<R>) {
        self.has_kept = self.has_kept | lanes;
        self.is_kept_a_root = either(lanes, is_root, self.is_kept_a_root);
        self.is_kept_solid = either(lanes, is_solid, self.is_kept_solid);
        self.kept = Iterate::choose(lanes, iterate, self.kept);
    }

    /// Starts the first run that the line asks for. The evaluation at `iterate` is then that run's first.
    #[inline(always)]
    pub fn leave_line(&mut self, melting: &Melting<R>, iterate: Iterate<R>) {
        let is_found = self.is_on_line & melting.has_root_here;
        self.keep(is_found, is_found, melting.is_root_solid, iterate);
        let leaves = self.is_on_line & melting.is_settled & (melting.has_liquid | melting.has_crystal);
        self.is_on_line = self.is_on_line & !leaves;
        let keeps_phase = either(self.is_solid, melting.has_crystal, !melting.has_crystal);
        self.may_resume = self.may_resume & (keeps_phase | !leaves);
        self.is_solid = either(leaves, melting.has_crystal, self.is_solid);
        self.has_liquid_to_come = either(leaves, melting.has_crystal & melting.has_liquid, self.has_liquid_to_come);
        self.line = Iterate::choose(leaves, iterate, self.line);
    }

    /// Takes the lanes whose run has ended to their next. Returns those that have one, with `iterate` at its start.
    #[inline(always)]
    pub fn next_run(&mut self, outcome: &Outcome<R>, iterate: &mut Iterate<R>) -> R::Mask {
        let has_ended = outcome.has_ended & !self.is_back;
        let has_same_density = (iterate.density - self.kept.density).abs().below(iterate.density * SAME_DENSITY);
        let is_same = has_same_density & !self.is_kept_solid & !self.is_solid;
        self.has_two_roots = self.has_two_roots | (has_ended & outcome.is_root & self.is_kept_a_root & !is_same);

        let is_kept = has_ended & outcome.has_state & (outcome.is_root | !self.is_kept_a_root);
        self.keep(is_kept, outcome.is_root, self.is_solid, *iterate);

        let to_liquid = has_ended & self.has_liquid_to_come;
        let to_gas = has_ended & !to_liquid & self.has_gas_to_come;
        let goes_back = has_ended & !to_liquid & !to_gas & self.has_kept & !is_kept;
        let runs_again = to_liquid | to_gas | goes_back;
        self.has_liquid_to_come = self.has_liquid_to_come & !to_liquid;
        self.has_gas_to_come = self.has_gas_to_come & !to_gas;
        self.is_back = self.is_back | goes_back;
        self.is_on_line = self.is_on_line & !runs_again;
        self.may_resume = self.may_resume & !runs_again;
        self.has_seen_line = self.has_seen_line | runs_again;
        self.is_solid = either(runs_again, goes_back & self.is_kept_solid, self.is_solid);
        *iterate = Iterate::choose(to_liquid, self.line, Iterate::choose(to_gas, self.gas, *iterate));
        *iterate = Iterate::choose(goes_back, self.kept, *iterate);
        runs_again
    }
}
