//! Runs the cells that need no antiparticles apart from those that do, so that most blocks skip that work.

use std::iter::zip;

use super::blocks;
use super::vector::Bundle;
use crate::backend::Batch;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{BlockInputs, Job};
use crate::physics::numerics::real::{Mask, outlined};
use crate::{Input, Scalar, StatusCode};

/// Cells that are sorted together: a whole number of blocks, whose columns stay in the cache.
const CELLS: usize = 3 << 10;
/// One bundle in this many is looked at to see whether sorting pays.
const SAMPLING: usize = 23;

pub fn run<R: Bundle>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>) {
    let mut sorted = None;
    for mut piece in batch.pieces(CELLS) {
        if is_shuffled::<R>(job, &piece) {
            let whole = piece.split_off(piece.len() - piece.len() % R::LANES);
            sorted.get_or_insert_with(|| Sorted::<R>::new(job, whole.len())).run(job, method, whole);
        }
        let cells = 0..piece.len();
        blocks::run::<R>(job, method, &mut piece, cells);
    }
}

fn whole_bundles<'a, R: Bundle>(batch: &'a Batch<R::Lane>) -> BlockInputs<'a, R> {
    BlockInputs { columns: &batch.inputs, first: 0, bundles: batch.len() / R::LANES }
}

/// Whether many bundles have cells of both kinds. In a smooth snapshot few have.
fn is_shuffled<R: Bundle>(job: &Job, batch: &Batch<R::Lane>) -> bool {
    let inputs = whole_bundles::<R>(batch);
    let mut mixed = 0;
    outlined!(
        R,
        for bundle in (0..inputs.bundles).step_by(SAMPLING) {
            let has_pairs = job.preview(inputs, bundle).has_pairs;
            mixed += usize::from(has_pairs.any() && (!has_pairs).any());
        }
    );
    4 * mixed > inputs.bundles.div_ceil(SAMPLING)
}

/// The cells of one kind. Each column has a spare bundle at its end.
struct Pile<T> {
    inputs: Vec<Vec<T>>,
    outputs: Vec<Vec<T>>,
    status: Vec<StatusCode>,
    cells: usize,
}

impl<T: Scalar> Pile<T> {
    fn new(job: &Job, room: usize) -> Self {
        let columns = |count: usize| vec![vec![T::default(); room]; count];
        let inputs = columns(job.input_columns() + job.guesses());
        Self { inputs, outputs: columns(job.output_columns()), status: vec![StatusCode::Good; room], cells: 0 }
    }

    /// `sources` tells which inputs are constants.
    fn run<R: Bundle<Lane = T>>(&mut self, job: &Job, method: &Fitted, sources: &[Input<T>]) {
        let cells = self.cells;
        let padded = self.cells.next_multiple_of(R::LANES);
        let mut batch = Batch::new(&mut self.status[..padded]);
        for (index, column) in self.inputs.iter_mut().enumerate() {
            let first = column[0];
            column[cells..padded].fill(first);
            batch.inputs.push(match sources.get(index) {
                Some(&Input::Constant(value)) => Input::Constant(value),
                _ => Input::Cells(&column[..padded]),
            });
        }
        batch.outputs.extend(self.outputs.iter_mut().map(|column| &mut column[..padded]));
        blocks::run::<R>(job, method, &mut batch, 0..padded);
    }
}

/// A batch of whole bundles, in two piles.
struct Sorted<R: Bundle> {
    with_pairs: Pile<R::Lane>,
    without_pairs: Pile<R::Lane>,
    /// The lanes of each bundle that went to the pile with pairs.
    masks: Vec<R::Mask>,
}

impl<R: Bundle> Sorted<R> {
    fn new(job: &Job, cells: usize) -> Self {
        Self {
            with_pairs: Pile::new(job, cells + R::LANES),
            without_pairs: Pile::new(job, cells + R::LANES),
            masks: Vec::new(),
        }
    }

    fn run(&mut self, job: &Job, method: &Fitted, mut batch: Batch<R::Lane>) {
        outlined!(R, self.deal(job, whole_bundles(&batch)));
        self.with_pairs.run::<R>(job, method, &batch.inputs);
        self.without_pairs.run::<R>(job, method, &batch.inputs);
        outlined!(R, self.collect_outputs(&mut batch.outputs));
        self.collect_statuses(batch.status);
    }

    #[inline(always)]
    fn deal(&mut self, job: &Job, inputs: BlockInputs<R>) {
        let Self { with_pairs, without_pairs, masks } = self;
        with_pairs.cells = 0;
        without_pairs.cells = 0;
        masks.clear();
        for bundle in 0..inputs.bundles {
            let preview = job.preview(inputs, bundle);
            for (index, (column_with, column_without)) in
                zip(&mut with_pairs.inputs, &mut without_pairs.inputs).enumerate()
            {
                let values = match inputs.columns.get(index) {
                    Some(Input::Cells(values)) => R::load(&values[bundle * R::LANES..]),
                    Some(Input::Constant(_)) => continue,
                    None => preview.guess[index - inputs.columns.len()],
                };
                values.store_packed(preview.has_pairs, &mut column_with[with_pairs.cells..]);
                values.store_packed(!preview.has_pairs, &mut column_without[without_pairs.cells..]);
            }
            let count = R::count(preview.has_pairs);
            with_pairs.cells += count;
            without_pairs.cells = without_pairs.cells + R::LANES - count;
            masks.push(preview.has_pairs);
        }
    }

    #[inline(always)]
    fn collect_outputs(&self, outputs: &mut [&mut [R::Lane]]) {
        let mut cells_with_pairs = 0;
        for (bundle, &mask) in self.masks.iter().enumerate() {
            let first = bundle * R::LANES;
            for (output, (with_pairs, without_pairs)) in
                zip(&mut *outputs, zip(&self.with_pairs.outputs, &self.without_pairs.outputs))
            {
                R::load_packed(mask, &with_pairs[cells_with_pairs..], &without_pairs[first - cells_with_pairs..])
                    .store(&mut output[first..]);
            }
            cells_with_pairs += R::count(mask);
        }
    }

    fn collect_statuses(&self, status: &mut [StatusCode]) {
        let piles = [&self.without_pairs, &self.with_pairs].map(|pile| &pile.status[..pile.cells]);
        // This test has no branch, so it vectorises.
        if piles.iter().all(|pile| pile.iter().fold(0, |any, status| any | status.code()) == 0) {
            return status.fill(StatusCode::Good);
        }
        let mut places = [0, 0];
        for (statuses, &mask) in zip(status.chunks_mut(R::LANES), &self.masks) {
            let bits = outlined!(R, R::bits(mask));
            for (lane, status) in statuses.iter_mut().enumerate() {
                let pile = (bits >> lane) as usize & 1;
                *status = piles[pile][places[pile]];
                places[pile] += 1;
            }
        }
    }
}
