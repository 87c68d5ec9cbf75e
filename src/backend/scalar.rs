//! The loop of the `reference` and `exact` backends.

use super::batch::Batch;
use crate::Status;
use crate::physics::gas::method::Method;
use crate::physics::job::{BlockInputs, Job};
use crate::physics::numerics::statuses::Statuses;

/// Runs a job one cell at a time.
pub fn run(job: &Job, method: &impl Method<f64>, batch: &mut Batch<f64>) {
    for cell in 0..batch.len() {
        let mut statuses = [Statuses::good()];
        job.run(
            method,
            BlockInputs { columns: &batch.inputs, first: cell, bundles: 1 },
            &mut batch.outputs,
            &mut statuses,
        );
        batch.status[cell] = Status::ALL[statuses[0].code as usize];
    }
}
