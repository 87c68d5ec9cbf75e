//! The cells that a backend is given, and their division among threads.

use std::any::TypeId;

use arrayvec::ArrayVec;

use crate::cells::input::MAX_INPUTS;
use crate::common::threads::share_out;
use crate::physics::job::{MAX_GUESSES, MAX_OUTPUTS};
use crate::{Input, Result, Scalar, Status};

/// On the `cpu` backend, a batch of fewer cells allocates nothing.
pub const SHORT_CALL: usize = 256;

/// Input and output columns of equal length. It is large, so the path of a short call fills it in place and lends it.
pub struct Batch<'a, T> {
    pub inputs: ArrayVec<Input<'a, T>, { MAX_INPUTS + MAX_GUESSES }>,
    pub outputs: ArrayVec<&'a mut [T], MAX_OUTPUTS>,
    pub status: &'a mut [Status],
}

impl<'a, T: Scalar> Batch<'a, T> {
    /// A batch that has no columns yet.
    #[inline(always)]
    pub fn new(status: &'a mut [Status]) -> Self {
        Self { inputs: ArrayVec::new(), outputs: ArrayVec::new(), status }
    }

    pub fn len(&self) -> usize {
        self.status.len()
    }

    pub fn is_empty(&self) -> bool {
        self.status.is_empty()
    }

    /// The same batch, once `T` is known to be `U`.
    pub fn retyped<U: Scalar>(&mut self) -> &mut Batch<'a, U> {
        assert!(TypeId::of::<T>() == TypeId::of::<U>());
        // SAFETY: the two types are the same.
        unsafe { &mut *std::ptr::from_mut(self).cast() }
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
    pub fn pieces(&mut self, cells: usize) -> impl Iterator<Item = Batch<'_, T>> {
        let mut rest = Batch::new(self.status);
        rest.inputs.extend(self.inputs.iter().copied());
        rest.outputs.extend(self.outputs.iter_mut().map(|output| &mut **output));
        std::iter::from_fn(move || (!rest.is_empty()).then(|| rest.split_off(cells.min(rest.len()))))
    }

    /// Hands `work` each of those in turn. Moving a batch is slow beside a short call, so one that fits is lent as it is.
    pub fn in_pieces(&mut self, cells: usize, mut work: impl FnMut(&mut Batch<T>) -> Result<()>) -> Result<()> {
        if (1..=cells).contains(&self.len()) {
            return work(self);
        }
        self.pieces(cells).try_for_each(|mut piece| work(&mut piece))
    }

    /// Hands pieces of `cells` to up to `threads` threads.
    pub fn in_parallel(
        &mut self,
        threads: usize,
        cells: usize,
        work: impl Fn(&mut Batch<T>) -> Result<()> + Sync,
    ) -> Result<()> {
        if threads <= 1 || self.len() <= cells {
            return work(self);
        }
        let threads = threads.min(self.len().div_ceil(cells));
        share_out(threads, self.pieces(cells), |mut piece| work(&mut piece))
    }
}
