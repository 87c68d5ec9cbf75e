//! Runs cells in their order, a block at a time.

use arrayvec::ArrayVec;

use crate::backend::Batch;
use crate::common::float::sealed::Element;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{BlockInputs, Job, MAX_INPUTS, MAX_OUTPUTS};
use crate::physics::numerics::block::BUNDLES;
use crate::physics::numerics::real::{Mask, Real, outlined};
use crate::physics::numerics::statuses::Statuses;
use crate::{Input, Status};

/// The most lanes that a bundle has.
const MAX_LANES: usize = 64;

pub fn run<R: Real>(job: &Job, method: &Fitted, batch: Batch<R::Lane>) {
    let Batch { inputs, mut outputs, status } = batch;
    let (whole, rest) = status.split_at_mut(status.len() - status.len() % R::LANES);
    whole_bundles::<R>(job, method, &inputs, &mut outputs, whole);
    if !rest.is_empty() {
        last_cells::<R>(job, method, &inputs, &mut outputs, whole.len(), rest);
    }
}

fn whole_bundles<R: Real>(
    job: &Job,
    method: &Fitted,
    inputs: &[Input<R::Lane>],
    outputs: &mut [&mut [R::Lane]],
    status: &mut [Status],
) {
    outlined!(R, {
        status.fill(Status::Good);
        for (index, status) in status.chunks_mut(BUNDLES * R::LANES).enumerate() {
            let block =
                BlockInputs { columns: inputs, first: index * BUNDLES * R::LANES, bundles: status.len() / R::LANES };
            let statuses = &mut [Statuses::<R>::good(); BUNDLES][..block.bundles];
            job.run(method, block, outputs, statuses);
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

/// The cells from `first`, which are too few for a bundle. Copies of the first fill it up.
fn last_cells<R: Real>(
    job: &Job,
    method: &Fitted,
    inputs: &[Input<R::Lane>],
    outputs: &mut [&mut [R::Lane]],
    first: usize,
    status: &mut [Status],
) {
    let count = status.len();
    let padded =
        |input: &Input<R::Lane>| std::array::from_fn(|lane| input.at(if lane < count { first + lane } else { first }));
    let padded_inputs: ArrayVec<[R::Lane; MAX_LANES], MAX_INPUTS> = inputs.iter().map(padded).collect();
    let mut padded_outputs: ArrayVec<_, MAX_OUTPUTS> =
        outputs.iter().map(|_| [R::Lane::default(); MAX_LANES]).collect();
    let mut padded_status = [Status::Good; MAX_LANES];
    whole_bundles::<R>(
        job,
        method,
        &padded_inputs.iter().map(|column| Input::Cells(column)).collect::<ArrayVec<_, MAX_INPUTS>>(),
        &mut padded_outputs.iter_mut().map(|column| &mut column[..]).collect::<ArrayVec<_, MAX_OUTPUTS>>(),
        &mut padded_status[..R::LANES],
    );
    for (output, padded) in outputs.iter_mut().zip(&padded_outputs) {
        output[first..].copy_from_slice(&padded[..count]);
    }
    status.copy_from_slice(&padded_status[..count]);
}
