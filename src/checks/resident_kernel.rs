//! A shader on buffers that are already on the device, to time the kernel apart from the transfers.

use std::time::Instant;

use fermibose_gpu::adapters;
use fermibose_gpu::failures::{failed, filled_buffer, guarded_on_foreign, wait};
use fermibose_gpu::pipeline::{Buffers, Pipeline};
use fermibose_kernels::source;
use wgpu::BufferUsages as Usage;

use crate::{Evaluator, Float, Result};

/// The buffers of one dispatch.
struct Part {
    inputs: Vec<wgpu::Buffer>,
    outputs: wgpu::Buffer,
    status: wgpu::Buffer,
    cells: u32,
}

pub struct Kernel {
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: Pipeline,
    parts: Vec<Part>,
}

/// Whether kernels on this adapter are timed by its own clock. If not, a time includes the submission and the wait.
pub fn has_clock(adapter: &adapters::Adapter) -> bool {
    adapter.adapter.features().contains(wgpu::Features::TIMESTAMP_QUERY)
}

fn empty_buffer(device: &wgpu::Device, bytes: usize, usage: Usage) -> wgpu::Buffer {
    device.create_buffer(&wgpu::BufferDescriptor { label: None, size: bytes as u64, usage, mapped_at_creation: false })
}

impl Kernel {
    /// The evaluator's shader or, if `copy` is set, one that only copies the same buffers.
    pub fn new<T: Float>(evaluator: &Evaluator, name: Option<&str>, inputs: &[Vec<T>], copy: bool) -> Result<Self> {
        let (device, queue) =
            adapters::choose(name, T::PRECISION)?.with_device(|gpu| Ok((gpu.device.clone(), gpu.queue.clone())))?;
        let job = &evaluator.job;
        let source = if copy {
            source::copying_shader(job, T::PRECISION)
        } else {
            source::shader(job, evaluator.fit().form(), T::PRECISION)
        };
        let pipeline = guarded_on_foreign(&device, || Pipeline::new(&device, &source, job.input_columns()))?;
        let per_cell = evaluator.fields().len() * size_of::<T>();
        let most = (device.limits().max_storage_buffer_binding_size.min(1 << 30) as usize) / per_cell;
        let part = |first: usize| {
            let cells = most.min(inputs[0].len() - first);
            let filled = |column: &Vec<T>| {
                filled_buffer(&device, bytemuck::cast_slice(&column[first..][..cells]), Usage::STORAGE)
            };
            let [outputs, status] = [per_cell, 4].map(|bytes| empty_buffer(&device, cells * bytes, Usage::STORAGE));
            Ok(Part { inputs: inputs.iter().map(filled).collect::<Result<_>>()?, outputs, status, cells: cells as u32 })
        };
        let parts = guarded_on_foreign(&device, || (0..inputs[0].len()).step_by(most).map(part).collect())?;
        Ok(Self { device, queue, pipeline, parts })
    }

    /// Runs it once, and gives the seconds that it took.
    pub fn seconds(&self) -> Result<f64> {
        let has_clock = self.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        let time = |part| if has_clock { self.by_own_clock(part) } else { self.by_host_clock(part) };
        guarded_on_foreign(&self.device, || self.parts.iter().map(time).sum())
    }

    fn encoded(&self, part: &Part, stamps: Option<&wgpu::QuerySet>) -> Result<wgpu::CommandEncoder> {
        let buffers = Buffers {
            inputs: part.inputs.iter().map(|buffer| (buffer.as_entire_buffer_binding(), true)).collect(),
            outputs: part.outputs.as_entire_buffer_binding(),
            status: part.status.as_entire_buffer_binding(),
            stamps,
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        self.pipeline.encode(&mut encoder, buffers, part.cells)?;
        Ok(encoder)
    }

    fn by_host_clock(&self, part: &Part) -> Result<f64> {
        let commands = self.encoded(part, None)?.finish();
        let start = Instant::now();
        wait(&self.device, self.queue.submit([commands]))?;
        Ok(start.elapsed().as_secs_f64())
    }

    fn by_own_clock(&self, part: &Part) -> Result<f64> {
        let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count: 2 };
        let stamps = self.device.create_query_set(&descriptor);
        let resolved = empty_buffer(&self.device, 16, Usage::QUERY_RESOLVE | Usage::COPY_SRC);
        let readback = empty_buffer(&self.device, 16, Usage::MAP_READ | Usage::COPY_DST);
        let mut encoder = self.encoded(part, Some(&stamps))?;
        encoder.resolve_query_set(&stamps, 0..2, &resolved, 0);
        encoder.copy_buffer_to_buffer(&resolved, 0, &readback, 0, 16);
        let submission = self.queue.submit([encoder.finish()]);
        // A mapping that failed shows when it is read.
        readback.map_async(wgpu::MapMode::Read, .., drop);
        wait(&self.device, submission)?;
        let [start, end]: [u64; 2] = bytemuck::pod_read_unaligned(&readback.get_mapped_range(..).map_err(failed)?);
        if end <= start {
            return Err(failed("its clock stood still while a kernel ran"));
        }
        Ok((end - start) as f64 * f64::from(self.queue.get_timestamp_period()) * 1e-9)
    }
}
