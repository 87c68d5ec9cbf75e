//! Times the backends on a caller's own cells, so that `auto` can choose.

use std::time::Instant;

use fermibose_core::backend::Batch;
#[cfg(feature = "gpu")]
use fermibose_gpu::adapters;

use super::auto::{Cost, Stopwatch};
use super::output::{good_statuses, zeroed};
use super::runner::Runner;
use crate::{Backend, Float, Input, Result};

/// Times the backends on the first cells of a job.
pub struct Trial<'a, T> {
    pub runner: Runner<'a>,
    pub inputs: &'a [Input<'a, T>],
    /// How many cells those have.
    pub cells: usize,
}

impl<T: Float> Trial<'_, T> {
    /// Times a backend. One cell warms it up and then gives the cost of a call. The quicker of two runs on more gives
    /// that of a cell.
    pub fn cost(&self, backend: Backend, most_cells: usize) -> Result<Cost> {
        let cells = self.cells.min(most_cells);
        let mut outputs = self.runner.fields.iter().map(|_| zeroed(cells)).collect::<Result<Vec<Vec<T>>>>()?;
        let mut status = good_statuses(cells)?;
        let mut time = |cells: usize| {
            let mut batch = Batch::new(&mut status[..cells]);
            batch.inputs.extend(self.inputs.iter().map(|input| input.part(0..cells)));
            batch.outputs.extend(outputs.iter_mut().map(|column| &mut column[..cells]));
            let start = Instant::now();
            self.runner.run(backend, &mut batch)?;
            Result::Ok(start.elapsed().as_secs_f64())
        };
        let per_call = time(1)?.min(time(1)?);
        let whole = time(cells)?.min(time(cells)?);
        Ok(Cost { per_call, per_cell: (whole - per_call).max(0.0) / cells as f64 })
    }
}

impl<T: Float> Stopwatch for Trial<'_, T> {
    fn may_have_gpu(&self) -> bool {
        #[cfg(feature = "gpu")]
        return adapters::may_have_hardware();
        #[cfg(not(feature = "gpu"))]
        return false;
    }

    /// A thousand cells on one thread, which is too short to notice. More threads are taken to divide that.
    fn cpu_estimate(&self) -> Result<f64> {
        let options = self.runner.options.clone().threads(1);
        let alone = Trial { runner: Runner { options: &options, ..self.runner }, ..*self };
        Ok(alone.cost(Backend::Cpu, 1 << 10)?.per_cell / self.runner.options.thread_count() as f64)
    }

    fn both(&self) -> Result<Option<[Cost; 2]>> {
        #[cfg(feature = "gpu")]
        if adapters::hardware(self.runner.precision).is_some() {
            return Ok(Some([self.cost(Backend::Cpu, 1 << 22)?, self.cost(Backend::Gpu, 1 << 22)?]));
        }
        Ok(None)
    }
}
