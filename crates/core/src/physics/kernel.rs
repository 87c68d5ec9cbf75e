//! Runs a job on one block of cells, with the kernel that suits it. Twin of `crates/kernels/shaders/kernel.wgsl`.

use super::gas::method::Method;
use super::job::{BlockInputs, FieldGroup, Job, Preview, Regime};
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

    /// The regimes by which it pays to sort cells.
    pub fn regimes(&self, has_hot_pairs: bool) -> &'static [Regime] {
        match self.given() {
            _ if self.is_stellar() && has_hot_pairs => &[Regime::WithPairs, Regime::Hot, Regime::OnlyHot],
            given if self.species.pairs && (self.is_stellar() || given == Field::Rho) => &[Regime::WithPairs],
            _ => &[],
        }
    }

    #[inline(always)]
    pub fn preview<R: Real>(&self, regime: Regime, inputs: BlockInputs<R>, bundle: usize) -> Preview<R> {
        if self.is_stellar() {
            stellar::preview(self, regime, inputs, bundle)
        } else {
            Preview { is_in_regime: species::may_have_pairs(self, &inputs.species(bundle)), guess: [R::of(0.0); 2] }
        }
    }
}
