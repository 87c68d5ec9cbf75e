//! An open device, with the pipelines and buffers that it reuses. Threads share it, and each streams its own cells.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use fermibose_core::fit::Set;
use fermibose_core::physics::job::Job;
use fermibose_core::{Precision, Result};
use fermibose_kernels::source::{self, Kernel};
use wgpu::BufferUsages as Usage;

use super::failures::{failed, guarded, without_panic};
use super::pipeline::{Pipeline, features};

/// The size of a slot's input buffer, and of its output buffer.
const BUFFER_BYTES: u64 = 32 << 20;
/// Every device can bind a buffer at multiples of this.
pub const ALIGNMENT: u64 = 256;
/// Pipelines that are kept.
const MAX_PIPELINES: usize = 64;

/// An open device, with the pipelines that it has compiled.
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Whether shaders work straight on mapped buffers, as suits a device that shares the host's memory.
    shared_memory: bool,
    /// A short dispatch keeps a desktop responsive, and a software adapter's data in the cache.
    max_cells: usize,
    lost: Arc<OnceLock<String>>,
    pipelines: Mutex<Vec<Compiled>>,
    spare_slots: Mutex<Vec<Slot>>,
}

/// A pipeline, and all that its shader's text follows from.
struct Compiled {
    job: Job,
    set: Arc<Set>,
    precision: Precision,
    pipeline: Pipeline,
}

/// The buffers for one chunk. Between chunks `upload` is mapped.
pub struct Slot {
    pub upload: wgpu::Buffer,
    pub readback: wgpu::Buffer,
    /// The device's own input and output, unless it shares memory.
    pub local: Option<[wgpu::Buffer; 2]>,
}

/// A panic elsewhere leaves our tables usable.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Gpu {
    /// wgpu 31 frees a semaphore twice when it closes a Vulkan queue whose submission failed. So that queue is never closed.
    fn drop(&mut self) {
        if self.lost.get().is_some() {
            std::mem::forget(self.queue.clone());
        }
    }
}

impl Gpu {
    pub fn open(adapter: &wgpu::Adapter, shared_memory: bool) -> Result<Self> {
        let mappable = if shared_memory { wgpu::Features::MAPPABLE_PRIMARY_BUFFERS } else { wgpu::Features::empty() };
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("fermibose"),
            required_features: adapter.features() & (features(Precision::F64) | mappable),
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) =
            without_panic(|| pollster::block_on(adapter.request_device(&descriptor)))?.map_err(failed)?;
        let lost = Arc::new(OnceLock::new());
        let note = Arc::clone(&lost);
        device.set_device_lost_callback(move |reason, message| {
            note.get_or_init(|| format!("the device was lost ({reason:?}) {message}"));
        });
        let note = Arc::clone(&lost);
        device.on_uncaptured_error(Arc::new(move |error| {
            note.get_or_init(|| error.to_string());
        }));
        Ok(Self {
            shared_memory: device.features().contains(wgpu::Features::MAPPABLE_PRIMARY_BUFFERS),
            max_cells: if adapter.get_info().device_type == wgpu::DeviceType::Cpu { 1 << 18 } else { 1 << 20 },
            device,
            queue,
            lost,
            pipelines: Mutex::default(),
            spare_slots: Mutex::default(),
        })
    }

    fn buffer_bytes(&self) -> u64 {
        let limits = self.device.limits();
        BUFFER_BYTES.min(limits.max_storage_buffer_binding_size).min(limits.max_buffer_size)
    }

    /// Cells in a full chunk.
    pub fn chunk_cells(&self, job: &Job, precision: Precision) -> usize {
        let per_cell = (job.input_columns() * precision.size()).max(job.output_columns() * precision.size() + 4);
        let fitting = (self.buffer_bytes() - ALIGNMENT) as usize / per_cell;
        self.max_cells.min(fitting - fitting % ALIGNMENT as usize)
    }

    pub fn take_slot(&self) -> Result<Slot> {
        let size = self.buffer_bytes();
        let buffer = |usage: Usage| {
            let mapped_at_creation = usage.contains(Usage::MAP_WRITE);
            self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation })
        };
        let shared = self.shared_memory;
        let storage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        let new = || {
            Ok(Slot {
                upload: buffer(Usage::MAP_WRITE | if shared { Usage::STORAGE } else { Usage::COPY_SRC }),
                readback: buffer(Usage::MAP_READ | if shared { Usage::STORAGE } else { Usage::COPY_DST }),
                local: (!shared).then(|| [buffer(storage), buffer(storage)]),
            })
        };
        let spare = lock(&self.spare_slots).pop();
        spare.map_or_else(|| guarded(&self.device, new), Ok)
    }

    pub fn return_slot(&self, slot: Slot) {
        lock(&self.spare_slots).push(slot);
    }

    /// The job's pipeline. Its shader is written and compiled only the first time.
    pub fn pipeline(&self, Kernel { job, set }: Kernel, precision: Precision) -> Result<Pipeline> {
        let mut pipelines = lock(&self.pipelines);
        let is_same =
            |known: &&Compiled| known.precision == precision && Arc::ptr_eq(&known.set, set) && known.job == *job;
        if let Some(known) = pipelines.iter().find(is_same) {
            return Ok(known.pipeline.clone());
        }
        let source = source::shader(job, &set.form, precision);
        let pipeline = guarded(&self.device, || Pipeline::new(&self.device, &source, job.input_columns()))?;
        if pipelines.len() == MAX_PIPELINES {
            pipelines.remove(0);
        }
        pipelines.push(Compiled { job: job.clone(), set: Arc::clone(set), precision, pipeline: pipeline.clone() });
        Ok(pipeline)
    }

    /// An error if the device was lost.
    pub fn check_alive(&self) -> Result<()> {
        self.lost.get().map_or(Ok(()), |cause| Err(failed(cause.trim_end())))
    }
}
