//! Runs a job on one block of cells, with the kernel that suits it. Twin of `crates/kernels/shaders/kernel.wgsl`.

use super::gas::method::Method;
use super::job::{BlockInputs, FieldGroup, Job, Preview};
use super::numerics::real::Real;
use super::numerics::statuses::Statuses;
use super::results::BlockResults;
use super::{ordinary_cells, species, stellar};
use crate::Field;

impl Job {
    /// Evaluates a block into the same cells of `outputs`. `statuses` has one good entry for each bundle.
    #[inline(always)]
    pub fn run<R: Real>(
        &self,
        method: &impl Method<R>,
        inputs: BlockInputs<R>,
        outputs: &mut [&mut [R::Lane]],
        statuses: &mut [Statuses<R>],
    ) {
        let results = &mut BlockResults { job: self, columns: outputs, first: inputs.first, statuses };
        if self.is_stellar() {
            stellar::evaluate(method, inputs, results);
        } else if !(self.field_group == FieldGroup::Ordinary && ordinary_cells::evaluate(method, inputs, results)) {
            species::evaluate(method, inputs, results);
        }
    }

    /// Whether sorting cells by their `preview` pays.
    pub fn sorts_by_pairs(&self) -> bool {
        self.species.pairs && (self.is_stellar() || self.given() == Field::Rho)
    }

    #[inline(always)]
    pub fn preview<R: Real>(&self, inputs: BlockInputs<R>, bundle: usize) -> Preview<R> {
        if self.is_stellar() {
            stellar::preview(self, inputs, bundle)
        } else {
            Preview { has_pairs: species::may_have_pairs(self, &inputs.species(bundle)), guess: [R::of(0.0); 2] }
        }
    }
}
