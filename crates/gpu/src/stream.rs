//! Streams a batch through a device in chunks.
//!
//! One core copies more slowly than the bus. So each thread takes a stretch of the batch, and copies its chunks in and out
//! while the device works on others.

use std::collections::VecDeque;
use std::sync::mpsc;
use std::time::Duration;

use bytemuck::Pod;
use fermibose_core::Status;
use fermibose_core::backend::Batch;
use fermibose_core::{Result, Scalar};
use fermibose_kernels::source::Kernel;

use super::device::{ALIGNMENT, Gpu, Slot};
use super::failures::{failed, guarded, lock, wait};
use super::pipeline::{Buffers, Pipeline};

/// So many threads copy faster than any bus, and each more would hold buffers of its own.
pub const MOST_THREADS: usize = 32;
/// The chunks in flight that keep a device busy, from all threads together.
const CHUNKS_IN_FLIGHT: usize = 8;
/// One thread can keep no more going: one that goes in, one that is computed, and one that comes back.
const CHUNKS_OF_A_THREAD: usize = 3;
/// A smaller chunk costs more to submit than to copy.
const FEWEST_CELLS: usize = 1 << 16;
/// A chunk that takes longer than this to come back once it is done has been lost.
const PATIENCE: Duration = Duration::from_secs(10);

/// A chunk that was submitted.
struct SubmittedChunk<'a, T> {
    chunk: Batch<'a, T>,
    slot: Slot,
    submission: Option<wgpu::SubmissionIndex>,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Gpu {
    /// Up to `threads` threads copy the cells.
    pub fn run<T: Scalar + Pod>(&self, kernel: Kernel, batch: &mut Batch<T>, threads: usize) -> Result<()> {
        let threads = threads.min(batch.len() / FEWEST_CELLS).clamp(1, MOST_THREADS);
        let in_flight = CHUNKS_IN_FLIGHT.div_ceil(threads).min(CHUNKS_OF_A_THREAD);
        let stretch = batch.len().div_ceil(threads);
        // A short stretch is cut too, so that its copies and its kernels overlap.
        let cells = stretch.div_ceil(in_flight).max(FEWEST_CELLS).min(self.chunk_cells(kernel.job, T::PRECISION));
        let result = self.pipeline(kernel, T::PRECISION).and_then(|pipeline| {
            batch.in_parallel(threads, stretch, |stretch| {
                guarded(&self.device, || self.stream(&pipeline, stretch.pieces(cells), in_flight))
            })
        });
        self.check_alive().and(result)
    }

    fn stream<'a, T: Scalar + Pod>(
        &self,
        pipeline: &Pipeline,
        chunks: impl Iterator<Item = Batch<'a, T>>,
        in_flight: usize,
    ) -> Result<()> {
        let mut flights = VecDeque::new();
        for chunk in chunks {
            if flights.len() == in_flight
                && let Some(flight) = flights.pop_front()
            {
                self.land(flight)?;
            }
            flights.push_back(self.launch(pipeline, chunk)?);
        }
        flights.into_iter().try_for_each(|flight| self.land(flight))
    }

    /// Where the status starts in a chunk's output, and where it ends.
    fn status_bytes<T: Scalar>(chunk: &Batch<T>) -> std::ops::Range<u64> {
        let start = ((chunk.outputs.len() * chunk.len() * size_of::<T>()).max(1) as u64).next_multiple_of(ALIGNMENT);
        start..(start + 4 * chunk.len() as u64).next_multiple_of(wgpu::MAP_ALIGNMENT)
    }

    fn launch<'a, T: Scalar + Pod>(&self, pipeline: &Pipeline, chunk: Batch<'a, T>) -> Result<SubmittedChunk<'a, T>> {
        let slot = self.take_slot()?;
        let [input, output] =
            slot.local.as_ref().map_or([&slot.upload, &slot.readback], |[input, output]| [input, output]);
        let binding =
            |buffer, offset, bytes| wgpu::BufferBinding { buffer, offset, size: wgpu::BufferSize::new(bytes) };
        let mut inputs = Vec::new();
        let mut end = 0;
        let mut view = slot.upload.get_mapped_range_mut(..).map_err(failed)?;
        for column in &chunk.inputs {
            let constant = [column.at(0)];
            let bytes: &[u8] = bytemuck::cast_slice(column.cells().unwrap_or(&constant));
            view.slice(end as usize..end as usize + bytes.len()).copy_from_slice(bytes);
            inputs.push((binding(input, end, bytes.len() as u64), column.cells().is_some()));
            end += (bytes.len() as u64).next_multiple_of(ALIGNMENT);
        }
        drop(view);
        slot.upload.unmap();

        let status = Self::status_bytes(&chunk);
        let buffers = Buffers {
            inputs,
            outputs: binding(output, 0, status.start),
            status: binding(output, status.start, status.end - status.start),
            stamps: None,
        };
        let turn = lock(&self.recording);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        if slot.local.is_some() {
            encoder.copy_buffer_to_buffer(&slot.upload, 0, input, 0, end);
        }
        pipeline.encode(&mut encoder, buffers, chunk.len() as u32)?;
        if slot.local.is_some() {
            encoder.copy_buffer_to_buffer(output, 0, &slot.readback, 0, status.end);
        }
        let submission = self.queue.submit([encoder.finish()]);
        drop(turn);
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
        Ok(SubmittedChunk { chunk, slot, submission, mapped })
    }

    fn land<T: Scalar + Pod>(
        &self,
        SubmittedChunk { mut chunk, slot, submission, mapped }: SubmittedChunk<T>,
    ) -> Result<()> {
        // A submission that failed has nothing to wait for.
        self.check_alive()?;
        wait(&self.device, submission)?;
        // Another thread may be the one that hands them over.
        for _ in 0..2 {
            mapped.recv_timeout(PATIENCE).map_err(|_| failed("the results never arrived"))?.map_err(failed)?;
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
        self.return_slot(slot);
        Ok(())
    }
}
