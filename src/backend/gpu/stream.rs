//! Streams a batch through a device in chunks. While one chunk is computed, the next is uploaded and the last read back.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, OnceLock, mpsc};

use wgpu::BufferUsages as Usage;

use super::pipeline::{Buffers, Pipeline, features, guarded};
use super::source;
use crate::backend::Batch;
use crate::fit::Form;
use crate::physics::job::Job;
use crate::{Error, Float, Input, Precision, Result, Status};

/// Chunks in flight.
const SLOTS: usize = 3;
/// The size of a slot's input buffer, and of its output buffer.
const BUFFER_BYTES: u64 = 32 << 20;
/// Every device can bind a buffer at multiples of this.
const ALIGNMENT: u64 = 256;
/// Pipelines that are kept.
const MAX_PIPELINES: usize = 64;

/// An open device, with the pipelines and buffers that it reuses.
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Whether shaders work straight on mapped buffers, as suits a device that shares the host's memory.
    shared_memory: bool,
    /// A short dispatch keeps a desktop responsive, and a software adapter's data in the cache.
    max_cells: usize,
    lost: Arc<OnceLock<String>>,
    pipelines: HashMap<String, Pipeline>,
    slots: Vec<Slot>,
}

/// The buffers for one chunk. Between chunks `upload` is mapped.
struct Slot {
    upload: wgpu::Buffer,
    readback: wgpu::Buffer,
    /// The device's own input and output, unless it shares memory.
    local: Option<[wgpu::Buffer; 2]>,
}

/// A chunk that was submitted.
struct Flight<'a, T> {
    chunk: Batch<'a, T>,
    slot: Slot,
    submission: Option<wgpu::SubmissionIndex>,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Device(cause.to_string())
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
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).map_err(failed)?;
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
            pipelines: HashMap::new(),
            slots: Vec::new(),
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

    fn slot(&mut self) -> Result<Slot> {
        let size = self.buffer_bytes();
        let buffer = |usage: Usage| {
            let mapped_at_creation = usage.contains(Usage::MAP_WRITE);
            self.device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation })
        };
        let (shared, storage) = (self.shared_memory, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST);
        let new = || {
            Ok(Slot {
                upload: buffer(Usage::MAP_WRITE | if shared { Usage::STORAGE } else { Usage::COPY_SRC }),
                readback: buffer(Usage::MAP_READ | if shared { Usage::STORAGE } else { Usage::COPY_DST }),
                local: (!shared).then(|| [buffer(storage), buffer(storage)]),
            })
        };
        self.slots.pop().map_or_else(|| guarded(&self.device, new), Ok)
    }

    pub fn run<T: Float>(&mut self, job: &Job, form: &Form, batch: Batch<T>) -> Result<()> {
        let device = self.device.clone();
        let result = guarded(&device, || {
            if self.pipelines.len() >= MAX_PIPELINES {
                self.pipelines.clear();
            }
            let source = source::shader(job, form, T::PRECISION);
            let pipeline =
                self.pipelines.entry(source).or_insert_with_key(|source| Pipeline::new(&device, source)).clone();
            let mut flights = VecDeque::new();
            for chunk in batch.pieces(self.chunk_cells(job, T::PRECISION)) {
                if flights.len() == SLOTS
                    && let Some(flight) = flights.pop_front()
                {
                    self.land(flight)?;
                }
                flights.push_back(self.launch(&pipeline, chunk)?);
            }
            flights.into_iter().try_for_each(|flight| self.land(flight))
        });
        self.lost.get().map_or(result, |cause| Err(failed(cause.trim_end())))
    }

    /// Where the status starts in a chunk's output, and where it ends.
    fn status_bytes<T: Float>(chunk: &Batch<T>) -> std::ops::Range<u64> {
        let start = ((chunk.outputs.len() * chunk.len() * size_of::<T>()).max(1) as u64).next_multiple_of(ALIGNMENT);
        start..(start + 4 * chunk.len() as u64).next_multiple_of(wgpu::MAP_ALIGNMENT)
    }

    fn launch<'a, T: Float>(&mut self, pipeline: &Pipeline, chunk: Batch<'a, T>) -> Result<Flight<'a, T>> {
        let slot = self.slot()?;
        let [input, output] =
            slot.local.as_ref().map_or([&slot.upload, &slot.readback], |[input, output]| [input, output]);
        let binding =
            |buffer, offset, bytes| wgpu::BufferBinding { buffer, offset, size: wgpu::BufferSize::new(bytes) };
        let (mut inputs, mut end) = (Vec::new(), 0);
        let mut view = slot.upload.get_mapped_range_mut(..).map_err(failed)?;
        for column in &chunk.inputs {
            let bytes: &[u8] = match column {
                Input::Cells(values) => bytemuck::cast_slice(values),
                Input::Constant(value) => bytemuck::bytes_of(value),
            };
            view.slice(end as usize..end as usize + bytes.len()).copy_from_slice(bytes);
            inputs.push((binding(input, end, bytes.len() as u64), matches!(column, Input::Cells(_))));
            end += (bytes.len() as u64).next_multiple_of(ALIGNMENT);
        }
        drop(view);
        slot.upload.unmap();

        let status = Self::status_bytes(&chunk);
        let buffers = Buffers {
            inputs,
            outputs: binding(output, 0, status.start),
            status: binding(output, status.start, status.end - status.start),
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        if slot.local.is_some() {
            encoder.copy_buffer_to_buffer(&slot.upload, 0, input, 0, end);
        }
        pipeline.encode(&mut encoder, buffers, chunk.len() as u32);
        if slot.local.is_some() {
            encoder.copy_buffer_to_buffer(output, 0, &slot.readback, 0, status.end);
        }
        let submission = self.queue.submit([encoder.finish()]);
        let (sender, mapped) = mpsc::channel();
        for (buffer, mode, end) in [
            (&slot.upload, wgpu::MapMode::Write, slot.upload.size()),
            (&slot.readback, wgpu::MapMode::Read, status.end),
        ] {
            let sender = sender.clone();
            buffer.map_async(mode, ..end, move |result| {
                // Nobody listens once the run has failed.
                let _ = sender.send(result);
            });
        }
        Ok(Flight { chunk, slot, submission, mapped })
    }

    fn land<T: Float>(&mut self, Flight { mut chunk, slot, submission, mapped }: Flight<T>) -> Result<()> {
        self.device.poll(wgpu::PollType::Wait { submission_index: submission, timeout: None }).map_err(failed)?;
        for _ in 0..2 {
            mapped.try_recv().map_err(|_| failed("the results never arrived"))?.map_err(failed)?;
        }
        let status = Self::status_bytes(&chunk);
        let view = slot.readback.get_mapped_range(..status.end).map_err(failed)?;
        let column_bytes = chunk.len() * size_of::<T>();
        for (output, column) in chunk.outputs.iter_mut().zip(view.chunks(column_bytes)) {
            bytemuck::cast_slice_mut(output).copy_from_slice(column);
        }
        let codes = &view[status.start as usize..].as_chunks().0[..chunk.len()];
        if codes.iter().fold(0, |any, &code| any | u32::from_ne_bytes(code)) == 0 {
            chunk.status.fill(Status::Good);
        } else {
            for (status, &code) in chunk.status.iter_mut().zip(codes) {
                *status =
                    Status::from_code(u32::from_ne_bytes(code)).ok_or_else(|| failed("the results are corrupt"))?;
            }
        }
        drop(view);
        slot.readback.unmap();
        self.slots.push(slot);
        Ok(())
    }
}
