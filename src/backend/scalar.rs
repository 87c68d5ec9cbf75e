//! The loop of the `reference` and `exact` backends.

use super::batch::Batch;
use crate::Status;
use crate::physics::gas::method::Method;
use crate::physics::job::{Job, MAX_INPUTS};

/// Runs a job one cell at a time.
pub fn run(job: &Job, method: &impl Method<f64>, mut batch: Batch<f64>) {
    let mut values = vec![0.0; job.output_columns()];
    for cell in 0..batch.len() {
        let mut inputs = [0.0; MAX_INPUTS];
        for (value, input) in inputs.iter_mut().zip(&batch.inputs) {
            *value = input.at(cell);
        }
        batch.status[cell] = Status::ALL[job.run(method, &inputs, &mut values).code as usize];
        for (output, &value) in batch.outputs.iter_mut().zip(&values) {
            output[cell] = value;
        }
    }
}
