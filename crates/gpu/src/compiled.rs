//! The pipelines that a device has compiled. A thread that compiles one holds up only those that need the same.

use std::sync::{Arc, Mutex};

use fermibose_core::fit::Set;
use fermibose_core::physics::job::Job;
use fermibose_core::{Precision, Result};
use fermibose_kernels::source::Kernel;

use super::failures::lock;
use super::pipeline::Pipeline;

/// Pipelines that are kept.
const MAX_PIPELINES: usize = 64;

/// All that a shader's text follows from, and its pipeline once that is compiled.
struct Entry {
    job: Job,
    set: Arc<Set>,
    precision: Precision,
    pipeline: Mutex<Option<Pipeline>>,
}

/// The oldest goes first.
#[derive(Default)]
pub struct Compiled(Mutex<Vec<Arc<Entry>>>);

impl Compiled {
    /// The kernel's pipeline. `compile` is called only the first time.
    pub fn get(
        &self,
        kernel: Kernel,
        precision: Precision,
        compile: impl FnOnce() -> Result<Pipeline>,
    ) -> Result<Pipeline> {
        let entry = self.entry(kernel, precision);
        let mut pipeline = lock(&entry.pipeline);
        if let Some(known) = &*pipeline {
            return Ok(known.clone());
        }
        Ok(pipeline.insert(compile()?).clone())
    }

    fn entry(&self, Kernel { job, set }: Kernel, precision: Precision) -> Arc<Entry> {
        let mut entries = lock(&self.0);
        let is_same =
            |known: &&Arc<Entry>| known.precision == precision && Arc::ptr_eq(&known.set, set) && known.job == *job;
        if let Some(known) = entries.iter().find(is_same) {
            return Arc::clone(known);
        }
        if entries.len() == MAX_PIPELINES {
            entries.remove(0);
        }
        let entry = Arc::new(Entry { job: job.clone(), set: Arc::clone(set), precision, pipeline: Mutex::default() });
        entries.push(Arc::clone(&entry));
        entry
    }
}
