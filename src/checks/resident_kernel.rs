//! A shader on buffers that are already on the device, to time the kernel apart from the transfers.

use fermibose_gpu::adapters;
use fermibose_gpu::failures::{filled_buffer, guarded_on_foreign, wait};
use fermibose_kernels::source;

use crate::{Evaluator, Float, Resident, Result};

pub struct Kernel {
    device: wgpu::Device,
    queue: wgpu::Queue,
    resident: Resident,
    /// The inputs, the outputs, the status and the number of cells of each dispatch.
    parts: Vec<(Vec<wgpu::Buffer>, [wgpu::Buffer; 2], u32)>,
}

impl Kernel {
    /// The evaluator's shader or, if `copy` is set, one that only copies the same buffers.
    pub fn new<T: Float>(evaluator: &Evaluator, name: Option<&str>, inputs: &[Vec<T>], copy: bool) -> Result<Self> {
        let (device, queue) =
            adapters::choose(name, T::PRECISION)?.with_device(|gpu| Ok((gpu.device.clone(), gpu.queue.clone())))?;
        let resident = if copy {
            Resident::from_source(
                &device,
                evaluator,
                T::PRECISION,
                &source::copying_shader(&evaluator.job, T::PRECISION),
            )?
        } else {
            Resident::new(&device, evaluator, T::PRECISION)?
        };
        let usage = wgpu::BufferUsages::STORAGE;
        let per_cell = evaluator.fields().len() * size_of::<T>();
        let most = (device.limits().max_storage_buffer_binding_size.min(1 << 28) as usize) / per_cell;
        let part = |first: usize| {
            let cells = most.min(inputs[0].len() - first);
            let filled =
                |column: &Vec<T>| filled_buffer(&device, bytemuck::cast_slice(&column[first..][..cells]), usage);
            let empty = |bytes: usize| {
                device.create_buffer(&wgpu::BufferDescriptor {
                    label: None,
                    size: (cells * bytes) as u64,
                    usage,
                    mapped_at_creation: false,
                })
            };
            Ok((inputs.iter().map(filled).collect::<Result<_>>()?, [per_cell, 4].map(empty), cells as u32))
        };
        let parts = guarded_on_foreign(&device, || (0..inputs[0].len()).step_by(most).map(part).collect())?;
        Ok(Self { device, queue, resident, parts })
    }

    /// Runs it once, to the end.
    pub fn run(&self) -> Result<()> {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        for (inputs, [outputs, status], cells) in &self.parts {
            let inputs: Vec<_> = inputs.iter().map(|buffer| buffer.slice(..)).collect();
            self.resident.encode(&mut encoder, &inputs, outputs.slice(..), status.slice(..), *cells)?;
        }
        guarded_on_foreign(&self.device, || wait(&self.device, self.queue.submit([encoder.finish()])))
    }
}
