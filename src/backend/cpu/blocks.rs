//! Runs cells in their order, a block at a time.

use std::iter::zip;
use std::ops::Range;

use arrayvec::ArrayVec;

use crate::backend::Batch;
use crate::common::float::sealed::Element;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{BlockInputs, Job, MAX_INPUTS, MAX_OUTPUTS};
use crate::physics::numerics::block::{BUNDLES, Block};
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::{Input, Status};

/// The most lanes that a bundle has.
const MAX_LANES: usize = 24;

/// Runs these cells of the batch.
pub fn run<R: Real>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    const { assert!(R::LANES <= MAX_LANES) };
    let rest = cells.end - cells.len() % R::LANES;
    if rest > cells.start {
        whole_bundles::<R>(job, method, batch, cells.start..rest);
    }
    if rest < cells.end {
        last_cells::<R>(job, method, batch, rest..cells.end);
    }
}

fn whole_bundles<R: Real>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    let (inputs, outputs, status) = (&batch.inputs[..], &mut batch.outputs[..], &mut batch.status[cells.clone()]);
    outlined!(R, {
        status.fill(Status::Good);
        for (index, status) in status.chunks_mut(BUNDLES * R::LANES).enumerate() {
            let block = BlockInputs {
                columns: inputs,
                first: cells.start + index * BUNDLES * R::LANES,
                bundles: status.len() / R::LANES,
            };
            let mut statuses = Block::new();
            for _ in 0..block.bundles {
                statuses.push(Statuses::<R>::good());
            }
            job.run(method, block, outputs, &mut statuses);
            for (statuses, status) in statuses.iter().zip(status.chunks_mut(R::LANES)) {
                if statuses.bad.any() {
                    let mut codes = [R::Lane::default(); MAX_LANES];
                    statuses.code.store(&mut codes);
                    for (status, code) in status.iter_mut().zip(codes) {
                        *status = Status::ALL[code.widen() as usize];
                    }
                }
            }
        }
    });
}

/// Cells that are too few for a bundle. Copies of the first fill it up.
fn last_cells<R: Real>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    let mut inputs = ArrayVec::<R::Lane, { MAX_INPUTS * MAX_LANES }>::new();
    for input in &batch.inputs {
        let mut lanes = [input.at(cells.start); MAX_LANES];
        for (lane, cell) in zip(&mut lanes, cells.clone()).skip(1) {
            *lane = input.at(cell);
        }
        inputs.try_extend_from_slice(&lanes[..R::LANES]).expect("only whole bundles have guesses");
    }
    let mut outputs = ArrayVec::<R::Lane, { MAX_OUTPUTS * MAX_LANES }>::new();
    for _ in &batch.outputs {
        outputs.try_extend_from_slice(&[R::Lane::default(); MAX_LANES][..R::LANES]).expect("there is room for each");
    }
    let mut status = [Status::Good; MAX_LANES];

    let mut padded = Batch::new(&mut status[..R::LANES]);
    padded.inputs.extend(inputs.chunks_exact(R::LANES).map(Input::Cells));
    padded.outputs.extend(outputs.chunks_exact_mut(R::LANES));
    whole_bundles::<R>(job, method, &mut padded, 0..R::LANES);
    for (lane, cell) in cells.enumerate() {
        for (output, values) in batch.outputs.iter_mut().zip(&padded.outputs) {
            output[cell] = values[lane];
        }
        batch.status[cell] = padded.status[lane];
    }
}
