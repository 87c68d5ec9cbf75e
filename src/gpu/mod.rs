//! The `gpu` backend: the shaders of `shaders/`, through wgpu.

pub mod adapters;
pub mod constants;
#[cfg(feature = "cli")]
pub mod cpp;
mod device;
#[cfg(feature = "cli")]
pub mod export;
pub mod failures;
pub mod pipeline;
mod pruning;
pub mod source;
mod stream;
#[cfg(test)]
mod tests;

use fermibose_core::backend::Batch;
use fermibose_core::physics::job::Job;

use crate::{Fit, Float, Result};

pub fn run<T: Float>(job: &Job, fit: &Fit, device: Option<&str>, batch: &mut Batch<T>) -> Result<()> {
    adapters::choose(device, T::PRECISION)?.with_device(|gpu| gpu.run(job, fit, batch))
}
