//! The cells that a backend is given, and their division among threads.

use std::sync::Mutex;

use crate::{Float, Input, Result, Status};

/// Input and output columns of equal length.
pub struct Batch<'a, T> {
    pub inputs: Vec<Input<'a, T>>,
    pub outputs: Vec<&'a mut [T]>,
    pub status: &'a mut [Status],
}

impl<'a, T: Float> Batch<'a, T> {
    pub fn len(&self) -> usize {
        self.status.len()
    }

    /// The same batch, once `T` is known to be `U`.
    pub fn retyped<U: Float>(self) -> Batch<'a, U> {
        let input = |input| match input {
            Input::Cells(values) => Input::Cells(bytemuck::cast_slice(values)),
            Input::Constant(value) => Input::Constant(U::narrow(T::widen(value))),
        };
        Batch {
            inputs: self.inputs.into_iter().map(input).collect(),
            outputs: self.outputs.into_iter().map(bytemuck::cast_slice_mut).collect(),
            status: self.status,
        }
    }

    /// The same cells, for a run after which the batch may be needed again.
    pub fn reborrowed(&mut self) -> Batch<'_, T> {
        let outputs = self.outputs.iter_mut().map(|output| &mut **output).collect();
        Batch { inputs: self.inputs.clone(), outputs, status: self.status }
    }

    /// Takes the first cells out of the batch.
    pub fn split_off(&mut self, cells: usize) -> Self {
        fn take<'a, T>(column: &mut &'a mut [T], cells: usize) -> &'a mut [T] {
            let (head, rest) = std::mem::take(column).split_at_mut(cells);
            *column = rest;
            head
        }
        let total = self.len();
        let head = Self {
            inputs: self.inputs.iter().map(|input| input.part(0..cells)).collect(),
            outputs: self.outputs.iter_mut().map(|output| take(output, cells)).collect(),
            status: take(&mut self.status, cells),
        };
        self.inputs.iter_mut().for_each(|input| *input = input.part(cells..total));
        head
    }

    /// The batch in pieces of at most `cells`.
    pub fn pieces(mut self, cells: usize) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || (self.len() > 0).then(|| self.split_off(cells.min(self.len()))))
    }

    /// Hands pieces of `cells` to up to `threads` threads.
    ///
    /// The threads live for this call only. A pool would be faster by microseconds, and dead in a forked process.
    pub fn in_parallel(self, threads: usize, cells: usize, work: impl Fn(Self) -> Result<()> + Sync) -> Result<()> {
        let threads = threads.min(self.len().div_ceil(cells));
        if threads <= 1 {
            return work(self);
        }
        let pieces = Mutex::new(self.pieces(cells));
        let worker = || {
            while let Some(piece) = pieces.lock().ok().and_then(|mut pieces| pieces.next()) {
                work(piece)?;
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn = |_| std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, worker).ok();
            let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
            worker()?;
            helpers
                .into_iter()
                .try_for_each(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}
