//! The `gpu` backend: the shaders of `shaders/`, through wgpu.

pub mod adapters;
pub mod pipeline;
pub mod source;
mod stream;
#[cfg(test)]
mod tests;

use super::Batch;
use crate::physics::job::Job;
use crate::{Field, Fit, Float, Precision, Result};

pub fn run<T: Float>(job: &Job, fit: &Fit, device: Option<&str>, batch: Batch<T>) -> Result<()> {
    adapters::choose(device, T::PRECISION)?.with_device(|gpu| gpu.run(job, fit.form(), batch))
}

/// Whether `auto` should take a GPU. The figures are rough estimates, and only speed depends on them.
pub fn pays(job: &Job, precision: Precision, cells: usize, threads: usize) -> bool {
    let one_thread = match job.given() {
        Field::Psi | Field::Mu => 10e-9,
        Field::Rho | Field::Temperature => 40e-9,
        _ => 120e-9,
    };
    let on_cpu = one_thread * precision.choose(1.0, 2.0) / threads as f64;
    let on_bus = ((job.input_columns() + job.output_columns()) * precision.size() + 4) as f64 / 10e9;
    let saving = (on_cpu - on_bus) * cells as f64;
    saving > 0.01
        && (saving > 0.5 || adapters::searched())
        && adapters::choose(None, precision).is_ok_and(|adapter| adapter.is_hardware())
}
