//! Runs a job on one bundle of cells, with the kernel that suits it. Twin of `shaders/kernel.wgsl`.

use super::gas::method::Method;
use super::job::{Job, MAX_INPUTS};
use super::numerics::real::Real;
use super::numerics::statuses::Verdict;
use super::results::Results;
use super::{ordinary_cells, species, stellar};
use crate::Field;

impl Job {
    /// Evaluates one bundle into `values`, one per output column, and returns the status codes.
    #[inline(always)]
    pub fn run<R: Real>(&self, method: &impl Method<R>, inputs: &[R; MAX_INPUTS], values: &mut [R]) -> Verdict<R> {
        let mut results = Results::new(self, values);
        if self.is_stellar() {
            stellar::evaluate(method, inputs, &mut results);
        } else if !(self.plain && ordinary_cells::evaluate(method, inputs, &mut results)) {
            species::evaluate(method, inputs, &mut results);
        }
        results.finish()
    }

    /// Whether sorting cells by `is_costly` pays.
    pub fn has_costly_cells(&self) -> bool {
        self.species.pairs && (self.is_stellar() || self.given() == Field::Rho)
    }

    /// The cells that are likely to need their antiparticles. Only speed depends on the answer.
    #[inline(always)]
    pub fn is_costly<R: Real>(&self, inputs: &[R; MAX_INPUTS]) -> R::Mask {
        if self.is_stellar() { stellar::is_costly(self, inputs) } else { species::is_costly(self, inputs) }
    }
}
