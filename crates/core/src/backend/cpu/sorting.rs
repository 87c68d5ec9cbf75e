//! Runs the cells of each regime apart, so that a block skips the work that only the other regimes need.
//!
//! Cells are dealt into two piles: those in the first regime, and the rest. The first pile is then sorted by the next regime.

use std::iter::zip;

use super::blocks;
use super::vector::Bundle;
use crate::backend::Batch;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{BlockInputs, Job, Regime};
use crate::physics::numerics::real::{Mask, outlined};
use crate::{Input, Scalar, Status};

/// Cells that are sorted together: a whole number of blocks, whose columns stay in the cache.
const CELLS: usize = 3 << 10;
/// One bundle in this many is looked at to see whether sorting pays, and in a short piece at least the second number.
const SAMPLING: usize = 23;
const LEAST_SAMPLES: usize = 2;
/// A shorter piece is not sorted by `Regime::Hot`.
const LEAST_BUNDLES_WITH_FADE: usize = 20;

fn regimes(job: &Job, method: &Fitted) -> &'static [Regime] {
    job.regimes(method.form.hot_pairs.is_some())
}

pub fn applies(job: &Job, method: &Fitted) -> bool {
    !regimes(job, method).is_empty()
}

pub fn run<R: Bundle>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>) {
    let mut sorted = None;
    for piece in batch.pieces(CELLS) {
        run_piece::<R>(job, method, regimes(job, method), &mut sorted, piece);
    }
}

/// Sorts a piece by these regimes as far as that pays, and runs it. `sorted` keeps its room for the next piece.
fn run_piece<R: Bundle>(
    job: &Job,
    method: &Fitted,
    mut regimes: &[Regime],
    sorted: &mut Option<Box<Sorted<R>>>,
    mut piece: Batch<R::Lane>,
) {
    while let Some((&regime, inner)) = regimes.split_first() {
        // The few cells of the fade would not fill a bundle of their own.
        if matches!(regime, Regime::Hot) && piece.len() < LEAST_BUNDLES_WITH_FADE * R::LANES {
            regimes = inner;
            continue;
        }
        match spread_of::<R>(job, regime, &piece) {
            Spread::Outside => break,
            Spread::Apart => regimes = inner,
            Spread::Shuffled => {
                let whole = piece.split_off(piece.len() - piece.len() % R::LANES);
                sorted.get_or_insert_with(|| Box::new(Sorted::empty())).run(job, method, regime, inner, whole);
                break;
            }
        }
    }
    let cells = 0..piece.len();
    blocks::run::<R>(job, method, &mut piece, cells);
}

fn whole_bundles<'a, R: Bundle>(batch: &'a Batch<R::Lane>) -> BlockInputs<'a, R> {
    BlockInputs { columns: &batch.inputs, first: 0, bundles: batch.len() / R::LANES }
}

/// How the cells of a regime lie among the others.
enum Spread {
    /// There seem to be none.
    Outside,
    /// Few bundles have cells of both kinds, as in a smooth snapshot.
    Apart,
    Shuffled,
}

fn spread_of<R: Bundle>(job: &Job, regime: Regime, batch: &Batch<R::Lane>) -> Spread {
    let inputs = whole_bundles::<R>(batch);
    let step = (inputs.bundles / LEAST_SAMPLES).clamp(1, SAMPLING);
    let mut inside = 0;
    let mut mixed = 0;
    outlined!(
        R,
        for bundle in (0..inputs.bundles).step_by(step) {
            let is_in_regime = job.preview(regime, inputs, bundle).is_in_regime;
            inside += usize::from(is_in_regime.any());
            mixed += usize::from(is_in_regime.any() && (!is_in_regime).any());
        }
    );
    match inside {
        0 => Spread::Outside,
        _ if 4 * mixed > inputs.bundles.div_ceil(step) => Spread::Shuffled,
        _ => Spread::Apart,
    }
}

/// The cells of one kind. Its columns lie end to end, since an allocation for each would count in a short call.
#[derive(Default)]
struct Pile<T> {
    inputs: Vec<T>,
    outputs: Vec<T>,
    status: Vec<Status>,
    cells: usize,
}

impl<T: Scalar> Pile<T> {
    /// The length of a column.
    fn room(&self) -> usize {
        self.status.len()
    }

    /// Empties it, and gives it room for this many cells.
    fn reset(&mut self, job: &Job, room: usize) {
        self.cells = 0;
        if self.room() < room {
            self.status.resize(room, Status::Good);
            self.inputs.resize(room * (job.input_columns() + job.guesses()), T::default());
            self.outputs.resize(room * job.output_columns(), T::default());
        }
    }

    /// Its cells, filled up to whole bundles. `sources` tells which inputs are constants.
    fn batch<R: Bundle<Lane = T>>(&mut self, sources: &[Input<T>]) -> Batch<'_, T> {
        let cells = self.cells;
        let room = self.room();
        let padded = self.cells.next_multiple_of(R::LANES);
        let mut batch = Batch::new(&mut self.status[..padded]);
        for (index, column) in self.inputs.chunks_exact_mut(room).enumerate() {
            let first = column[0];
            column[cells..padded].fill(first);
            batch.inputs.push(match sources.get(index) {
                Some(&Input::Constant(value)) => Input::Constant(value),
                _ => Input::Cells(&column[..padded]),
            });
        }
        batch.outputs.extend(self.outputs.chunks_exact_mut(room).map(|column| &mut column[..padded]));
        batch
    }
}

/// A batch of whole bundles, in two piles: the cells inside a regime, and those outside it.
struct Sorted<R: Bundle> {
    inside: Pile<R::Lane>,
    outside: Pile<R::Lane>,
    /// The lanes of each bundle that are inside.
    masks: Vec<R::Mask>,
    /// The piles into which `inside` is sorted in turn.
    further: Option<Box<Self>>,
}

impl<R: Bundle> Sorted<R> {
    fn empty() -> Self {
        Self { inside: Pile::default(), outside: Pile::default(), masks: Vec::new(), further: None }
    }

    /// `inner` are the regimes that lie within this one.
    fn run(&mut self, job: &Job, method: &Fitted, regime: Regime, inner: &[Regime], mut batch: Batch<R::Lane>) {
        // Each column has a spare bundle at its end.
        self.inside.reset(job, batch.len() + R::LANES);
        self.outside.reset(job, batch.len() + R::LANES);
        outlined!(R, self.deal(job, regime, whole_bundles(&batch)));
        run_piece(job, method, inner, &mut self.further, self.inside.batch::<R>(&batch.inputs));
        run_piece::<R>(job, method, &[], &mut None, self.outside.batch::<R>(&batch.inputs));
        outlined!(R, self.collect_outputs(&mut batch.outputs));
        self.collect_statuses(batch.status);
    }

    #[inline(always)]
    fn deal(&mut self, job: &Job, regime: Regime, inputs: BlockInputs<R>) {
        let Self { inside, outside, masks, .. } = self;
        let room = inside.room();
        masks.clear();
        masks.reserve(inputs.bundles);
        for bundle in 0..inputs.bundles {
            let preview = job.preview(regime, inputs, bundle);
            for index in 0..job.input_columns() + job.guesses() {
                let values = match inputs.columns.get(index) {
                    Some(Input::Cells(values)) => R::load(&values[bundle * R::LANES..]),
                    Some(Input::Constant(_)) => continue,
                    None => preview.guess[index - inputs.columns.len()],
                };
                values.store_packed(preview.is_in_regime, &mut inside.inputs[index * room + inside.cells..]);
                values.store_packed(!preview.is_in_regime, &mut outside.inputs[index * room + outside.cells..]);
            }
            let count = R::count(preview.is_in_regime);
            inside.cells += count;
            outside.cells = outside.cells + R::LANES - count;
            masks.push(preview.is_in_regime);
        }
    }

    #[inline(always)]
    fn collect_outputs(&self, outputs: &mut [&mut [R::Lane]]) {
        let room = self.inside.room();
        let mut cells_inside = 0;
        for (bundle, &mask) in self.masks.iter().enumerate() {
            let first = bundle * R::LANES;
            for (index, output) in outputs.iter_mut().enumerate() {
                let inside = &self.inside.outputs[index * room + cells_inside..];
                let outside = &self.outside.outputs[index * room + first - cells_inside..];
                R::load_packed(mask, inside, outside).store(&mut output[first..]);
            }
            cells_inside += R::count(mask);
        }
    }

    fn collect_statuses(&self, status: &mut [Status]) {
        let piles = [&self.outside, &self.inside].map(|pile| &pile.status[..pile.cells]);
        // This test has no branch, so it vectorises.
        if piles.iter().all(|pile| pile.iter().fold(0, |any, status| any | status.code()) == 0) {
            return status.fill(Status::Good);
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
