//! Runs checked cells on one backend: on several threads, and through conversions where they are needed.

use fermibose_core::backend::{Batch, cpu, scalar};
use fermibose_core::physics::job::Job;
#[cfg(feature = "gpu")]
use fermibose_gpu::{adapters, stream};

use super::conversion;
use crate::{Backend, Field, Fit, Float, Options, Precision, Problem, Result};

/// Cells that a thread takes at a time: a few hundred microseconds of work.
const VECTOR_PIECE: usize = 1 << 15;
const SCALAR_PIECE: usize = 1 << 7;
/// Cells that are converted at a time: on the CPU they should stay in its cache.
const CONVERTED_PIECE: usize = 1 << 11;
/// For a GPU it takes pieces that fill it. While one thread waits for its piece, others convert theirs.
#[cfg(feature = "gpu")]
const GPU_CONVERTED_PIECE: usize = 1 << 17;

/// The parts of an evaluator that say what to run.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub problem: &'a Problem,
    pub fields: &'a [Field],
    pub job: &'a Job,
    pub fit: &'a Fit,
    pub options: &'a Options,
    /// The precision of the arithmetic.
    pub precision: Precision,
}

impl Runner<'_> {
    /// `backend` is not `Auto`.
    pub fn run<T: Float>(&self, backend: Backend, batch: &mut Batch<T>) -> Result<()> {
        // Rounding mu to f32 would lose psi = (mu − 1)/t, so mu − 1 is taken first.
        let rounds_mu =
            self.job.given() == Field::Mu && (self.precision, T::PRECISION) == (Precision::F32, Precision::F64);
        if rounds_mu && !self.job.has_exponents {
            return Runner { job: &self.problem.job(self.fields, true), ..*self }.run(backend, batch);
        }
        let widens = (self.precision, T::PRECISION) == (Precision::F64, Precision::F32);
        if widens && self.job.searches() && self.job.input_epsilon < f32::EPSILON.into() {
            let mut job = self.job.clone();
            job.input_epsilon = f32::EPSILON.into();
            return Runner { job: &job, ..*self }.run(backend, batch);
        }
        match (backend, self.precision) {
            (Backend::Gpu, Precision::F32) => self.on_gpu::<T, f32>(batch),
            (Backend::Gpu, _) => self.on_gpu::<T, f64>(batch),
            (_, Precision::F32) => self.on_host::<T, f32>(backend, batch),
            _ => self.on_host::<T, f64>(backend, batch),
        }
    }

    fn converts<T: Float>(&self) -> bool {
        self.job.has_exponents || T::PRECISION != self.precision
    }

    fn on_host<T: Float, K: Float>(&self, backend: Backend, batch: &mut Batch<T>) -> Result<()> {
        let job = self.job;
        let form = self.fit.form();
        let kernel = |batch: &mut Batch<K>| {
            match backend {
                Backend::Reference => scalar::run_reference(job, form, batch.retyped()),
                Backend::Exact => scalar::run_exact(job, form, batch.retyped()),
                _ => cpu::run(job, form, batch)?,
            }
            Ok(())
        };
        let piece = if backend == Backend::Cpu { VECTOR_PIECE } else { SCALAR_PIECE };
        batch.in_parallel(self.options.thread_count(), piece, |batch| {
            if self.converts::<T>() {
                conversion::run(self.problem, self.fields, job, batch, CONVERTED_PIECE, kernel)
            } else {
                kernel(batch.retyped())
            }
        })
    }

    #[cfg(feature = "gpu")]
    fn on_gpu<T: Float, K: Float>(&self, batch: &mut Batch<T>) -> Result<()> {
        let shader = self.fit.kernel(self.job);
        let adapter = adapters::choose(self.options.device.as_deref(), K::PRECISION)?;
        let run = |batch: &mut Batch<K>, threads| adapter.with_device(|gpu| gpu.run(shader, batch, threads));
        let threads = self.options.thread_count();
        if !self.converts::<T>() {
            return run(batch.retyped(), threads);
        }
        batch.in_parallel(threads.min(stream::MOST_THREADS), GPU_CONVERTED_PIECE, |batch| {
            conversion::run(self.problem, self.fields, self.job, batch, GPU_CONVERTED_PIECE, |piece| run(piece, 1))
        })
    }

    #[cfg(not(feature = "gpu"))]
    fn on_gpu<T: Float, K: Float>(&self, _: &mut Batch<T>) -> Result<()> {
        Err(crate::Error::NoAdapter(format!(
            "fermibose was built without its `gpu` feature, so it has no {} shaders",
            K::PRECISION
        )))
    }
}
