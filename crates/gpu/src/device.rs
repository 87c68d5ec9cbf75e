//! An open device, with the pipelines and buffers that it reuses. Threads share it, and each streams its own cells.

use std::sync::{Arc, Mutex, OnceLock};

use fermibose_core::physics::job::Job;
use fermibose_core::{Precision, Result};
use fermibose_kernels::source::{self, Kernel};
use wgpu::BufferUsages as Usage;

use super::compiled::Compiled;
use super::failures::{failed, guarded, lock, without_panic};
use super::pipeline::{Pipeline, features};

/// The size of a slot's input buffer, and of its output buffer. The bus takes some hundreds of microseconds for it, which is
/// long beside a submission.
const BUFFER_BYTES: u64 = 8 << 20;
/// Every device can bind a buffer at multiples of this.
pub const ALIGNMENT: u64 = 256;

/// An open device, with the pipelines that it has compiled.
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Whether shaders work straight on mapped buffers, as suits a device that shares the host's memory.
    shared_memory: bool,
    /// A short dispatch keeps a desktop responsive, and a software adapter's data in the cache.
    max_cells: usize,
    lost: Arc<OnceLock<String>>,
    pub compiled: Compiled,
    /// Threads take turns to record and submit a chunk. That is brief beside their copies, and a tool that traces the driver's
    /// calls then sees each chunk whole.
    pub recording: Mutex<()>,
    spare_slots: Mutex<Vec<Slot>>,
}

/// The buffers for one chunk. Between chunks `upload` is mapped.
pub struct Slot {
    pub upload: wgpu::Buffer,
    pub readback: wgpu::Buffer,
    /// The device's own input and output, unless it shares memory.
    pub local: Option<[wgpu::Buffer; 2]>,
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
        // `bench` times kernels by the device's own clock.
        let wanted = features(Precision::F64) | mappable | wgpu::Features::TIMESTAMP_QUERY;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("fermibose"),
            required_features: adapter.features() & wanted,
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
            compiled: Compiled::default(),
            recording: Mutex::default(),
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
    pub fn pipeline(&self, kernel: Kernel, precision: Precision) -> Result<Pipeline> {
        self.compiled.get(kernel, precision, || {
            let source = source::shader(kernel.job, &kernel.set.form, precision);
            guarded(&self.device, || Pipeline::new(&self.device, &source, kernel.job.input_columns()))
        })
    }

    /// An error if the device was lost.
    pub fn check_alive(&self) -> Result<()> {
        self.lost.get().map_or(Ok(()), |cause| Err(failed(cause.trim_end())))
    }
}
