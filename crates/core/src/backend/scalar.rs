//! The loop of the `reference` and `exact` backends.

use super::batch::Batch;
use super::exact::Exact;
use super::reference::Reference;
use crate::Status;
use crate::fit::Form;
use crate::physics::gas::method::Method;
use crate::physics::job::{BlockInputs, Job};
use crate::physics::numerics::statuses::Statuses;

// These two are not generic, so that the physics is compiled here, and not again in each crate that calls it.
pub fn run_reference(job: &Job, form: &Form, batch: &mut Batch<f64>) {
    run(job, &Reference { form, species: job.species }, batch);
}

pub fn run_exact(job: &Job, form: &Form, batch: &mut Batch<f64>) {
    run(job, &Exact { form, species: job.species }, batch);
}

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
