//! Runs a job on one bundle of cells, with the kernel that suits it. Twin of `shaders/kernel.wgsl`.

use super::gas::method::Method;
use super::job::{Job, MAX_INPUTS, SpeciesInputs, StellarInputs};
use super::numerics::real::Real;
use super::numerics::statuses::Statuses;
use super::results::Results;
use super::{ordinary_cells, species, stellar};
use crate::Field;

impl Job {
    /// Evaluates one bundle into `values`, one per output column, and returns the status codes.
    #[inline(always)]
    pub fn run<R: Real>(&self, method: &impl Method<R>, inputs: &[R; MAX_INPUTS], values: &mut [R]) -> Statuses<R> {
        let mut results = Results::new(self, values);
        if self.is_stellar() {
            stellar::evaluate(method, &StellarInputs::of(inputs), &mut results);
        } else if !(self.has_main_fields_only
            && ordinary_cells::evaluate(method, &SpeciesInputs::of(inputs), &mut results))
        {
            species::evaluate(method, &SpeciesInputs::of(inputs), &mut results);
        }
        results.finish()
    }

    /// Whether sorting cells by `may_have_pairs` pays.
    pub fn sorts_by_pairs(&self) -> bool {
        self.species.pairs && (self.is_stellar() || self.given() == Field::Rho)
    }

    /// The cells that are likely to need their antiparticles. Only speed depends on the answer.
    #[inline(always)]
    pub fn may_have_pairs<R: Real>(&self, inputs: &[R; MAX_INPUTS]) -> R::Mask {
        if self.is_stellar() {
            stellar::may_have_pairs(self, &StellarInputs::of(inputs))
        } else {
            species::may_have_pairs(self, &SpeciesInputs::of(inputs))
        }
    }
}
