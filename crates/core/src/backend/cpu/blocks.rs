//! Runs cells in their order, a block at a time.

use std::iter::zip;
use std::ops::Range;

use arrayvec::ArrayVec;

use crate::Scalar;
use crate::backend::Batch;
use crate::cells::input::MAX_INPUTS;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{BlockInputs, Job, MAX_OUTPUTS};
use crate::physics::numerics::block::{BUNDLES, Block};
use crate::physics::numerics::real::{MAX_LANES, Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::{Input, Status};

/// The bytes of one quantity in a block. With more, what the stages hand on no longer fits a CPU's first cache.
const COLUMN_BYTES: usize = 1536;

/// Runs these cells of the batch.
#[inline(always)]
pub fn run<R: Real>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    const { assert!(R::LANES <= MAX_LANES) };
    let rest = cells.end - cells.len() % R::LANES;
    if rest > cells.start {
        whole_bundles::<R>(job, method, batch, cells.start..rest);
    }
    match R::LANES {
        _ if rest == cells.end => {}
        ..=4 => last_cells::<R, 4>(job, method, batch, rest..cells.end),
        5..=24 => last_cells::<R, 24>(job, method, batch, rest..cells.end),
        _ => last_cells::<R, MAX_LANES>(job, method, batch, rest..cells.end),
    }
}

/// A search takes the most, since it can then pack more of its open lanes together.
fn bundles_in_block<R: Real>(job: &Job) -> usize {
    if job.searches() { BUNDLES } else { BUNDLES.min(COLUMN_BYTES / size_of::<R>()) }
}

fn whole_bundles<R: Real>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    let inputs = &batch.inputs[..];
    let outputs = &mut batch.outputs[..];
    let status = &mut batch.status[cells.clone()];
    let block_cells = bundles_in_block::<R>(job) * R::LANES;
    outlined!(R, {
        status.fill(Status::Good);
        for (index, status) in status.chunks_mut(block_cells).enumerate() {
            let block = BlockInputs {
                columns: inputs,
                first: cells.start + index * block_cells,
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

/// Cells that are too few for a bundle. Copies of the first fill it up, in arrays with `ROOM` for its lanes.
#[inline(never)]
fn last_cells<R: Real, const ROOM: usize>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>, cells: Range<usize>) {
    let mut inputs = [[R::Lane::default(); ROOM]; MAX_INPUTS];
    let mut outputs = ArrayVec::<_, MAX_OUTPUTS>::new();
    for _ in &batch.outputs {
        outputs.push([R::Lane::default(); ROOM]);
    }
    let mut status = [Status::Good; ROOM];

    let mut padded = Batch::new(&mut status[..R::LANES]);
    for (input, lanes) in zip(&batch.inputs, &mut inputs) {
        let first = input.at(cells.start);
        padded.inputs.push(match input {
            Input::Cells(values) if cells.len() > 1 => {
                lanes[..R::LANES].fill(first);
                lanes[..cells.len()].copy_from_slice(&values[cells.clone()]);
                Input::Cells(&lanes[..R::LANES])
            }
            _ => Input::Constant(first),
        });
    }
    for lanes in &mut outputs {
        padded.outputs.push(&mut lanes[..R::LANES]);
    }
    whole_bundles::<R>(job, method, &mut padded, 0..R::LANES);
    for (lane, cell) in cells.enumerate() {
        for (output, values) in zip(&mut batch.outputs, &padded.outputs) {
            output[cell] = values[lane];
        }
        batch.status[cell] = padded.status[lane];
    }
}
