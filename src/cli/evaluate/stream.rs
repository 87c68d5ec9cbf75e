//! Reads, computes and writes at the same time, each on its own thread, with a few blocks going round.
//!
//! A stage that fails drops its ends of the channels, which stops the others.

use std::io;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver, Sender};

use fermibose_files::{Column, Sink};
use fermibose_gpu::adapters;

use super::arguments::Common;
use super::bad_cells::BadCells;
use super::block::{Block, as_input};
use super::destination::Destination;
use super::inputs::Inputs;
use super::model_limits::ModelLimits;
use super::overlap;
use super::plan::Plan;
use crate::cli::failure::{Failure, Outcome, about};
use crate::{Backend, Float, Precision, Status};

/// Blocks in use besides those being computed: one each being read and written, and one spare.
const OTHER_BLOCKS: usize = 3;
/// Larger blocks touch more fresh pages, and with smaller ones the stages wait for each other.
const CELLS_OF_THREAD: usize = 1 << 16;
const MAX_BLOCK_BYTES: usize = 48 << 20;

/// Hears how many cells are computed, and how many there are in all.
pub type Advance<'a> = &'a dyn Fn(usize, usize);

/// What a run has found.
pub struct Tally<'a> {
    /// The one that was chosen.
    pub backend: Backend,
    pub bad_cells: BadCells<'a>,
    pub limits: ModelLimits,
}

pub fn run<'a>(
    plan: &'a Plan,
    inputs: &mut Inputs,
    destination: &Destination,
    common: &Common,
    advance: Advance,
) -> Outcome<Tally<'a>> {
    match plan.carried {
        Precision::F32 => run_in::<f32>(plan, inputs, destination, common, advance),
        _ => run_in::<f64>(plan, inputs, destination, common, advance),
    }
}

fn run_in<'a, T: Float>(
    plan: &'a Plan,
    inputs: &mut Inputs,
    destination: &Destination,
    common: &Common,
    advance: Advance,
) -> Outcome<Tally<'a>> {
    // `auto` may time the backends on the first block.
    let mut first_block = Block::default();
    fill(&mut first_block, plan, inputs, 0, block_cells::<T>(plan, common.backend))
        .map_err(about(common.input_name()))?;
    let first_inputs: Vec<_> = first_block.inputs.iter().map(|column| as_input(column)).collect();
    let backend = plan.evaluator.backend_for(plan.cells(), &first_inputs, first_block.status.len())?;
    if backend == Backend::Gpu {
        // Without an adapter the run should fail before it has written a header.
        adapters::choose(common.machine.device.as_deref(), plan.precision)?;
    }

    let mut sink = destination.sink(plan.layout(backend), inputs.template.as_deref())?;
    advance(0, plan.cells());
    let (to_reader, written_blocks) = mpsc::channel::<Block<T>>();
    let (to_evaluator, read_blocks) = mpsc::channel();
    let (to_writer, computed_blocks) = mpsc::channel();
    let (read, computed, written) = std::thread::scope(|scope| {
        let reader = scope.spawn(|| read(plan, backend, inputs, first_block, written_blocks, to_evaluator));
        let writer = scope.spawn(|| write(plan, &mut *sink, computed_blocks, to_reader));
        let computed = compute(plan, backend, common.strict, advance, read_blocks, to_writer);
        (reader.join(), computed, writer.join())
    });
    let crashed = |_| Failure::Failed("an internal fault stopped the run".into());
    let read = read.map_err(crashed)?;
    let written = written.map_err(crashed)?;
    read.map_err(about(common.input_name()))?;
    let bad_cells = computed?;
    let limits = written.and_then(|limits| sink.finish().map(|()| limits));
    Ok(Tally { backend, bad_cells, limits: limits.map_err(|error| destination.failure(error))? })
}

/// How many blocks are computed at once. With one, a GPU would idle while its last results come back and its next cells
/// go in.
fn depth(backend: Backend) -> usize {
    if backend == Backend::Gpu { 2 } else { 1 }
}

fn block_cells<T>(plan: &Plan, backend: Backend) -> usize {
    let threads = plan.evaluator.threads();
    let wanted = match backend {
        Backend::Gpu => usize::MAX,
        Backend::Exact => threads << 12,
        // This is the first block. A job that is long enough for a GPU gives the trial more cells.
        Backend::Auto => (plan.cells() >> 8).clamp(threads * CELLS_OF_THREAD, threads << 17),
        _ => threads * CELLS_OF_THREAD,
    };
    let columns = plan.evaluator.problem().inputs().len() + plan.columns.len();
    let kept_bytes: usize = plan.kept.iter().map(Column::cell_bytes).sum();
    wanted.min(MAX_BLOCK_BYTES / (columns * size_of::<T>() + kept_bytes)).max(1)
}

/// Reads up to `cells` cells from `first`.
fn fill<T: Float>(
    block: &mut Block<T>,
    plan: &Plan,
    inputs: &mut Inputs,
    first: usize,
    cells: usize,
) -> io::Result<()> {
    let count = cells.min(plan.cells() - first);
    block.first = first;
    block.inputs.resize(plan.evaluator.problem().inputs().len(), Vec::new());
    block.status.resize(count, Status::Good);
    if count == 0 {
        return Ok(());
    }
    block.kept = inputs.kept.iter_mut().map(|kept| kept.read(first, count)).collect::<io::Result<_>>()?;
    inputs.read(first, count, &mut block.inputs)
}

fn read<T: Float>(
    plan: &Plan,
    backend: Backend,
    inputs: &mut Inputs,
    first_block: Block<T>,
    used: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> io::Result<()> {
    let start = first_block.status.len();
    let block_cells = block_cells::<T>(plan, backend);
    if start == 0 || next.send(first_block).is_err() {
        return Ok(());
    }
    let blocks = std::iter::repeat_with(Block::default).take(depth(backend) + OTHER_BLOCKS - 1).chain(used);
    for (first, mut block) in (start..plan.cells()).step_by(block_cells).zip(blocks) {
        fill(&mut block, plan, inputs, first, block_cells)?;
        if next.send(block).is_err() {
            break;
        }
    }
    Ok(())
}

fn compute<'a, T: Float>(
    plan: &'a Plan,
    backend: Backend,
    strict: bool,
    advance: Advance,
    blocks: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> Outcome<BadCells<'a>> {
    let evaluator = &plan.evaluator;
    let mut bad_cells = BadCells::new(plan.circumstances(), &plan.shape);
    let evaluate = |mut block: Block<T>| {
        evaluator.run(backend, &mut block.batch(evaluator.fields().len()))?;
        Ok::<_, crate::Error>(block)
    };
    let ending = overlap::in_order(depth(backend), blocks, evaluate, |block| {
        let block = match block {
            Ok(block) => block,
            Err(error) => return ControlFlow::Break(Some(error.into())),
        };
        bad_cells.add(&block);
        if strict && bad_cells.total() > 0 {
            let lines = bad_cells.lines(0).join("; ");
            return ControlFlow::Break(Some(Failure::Failed(format!("--strict, and there are bad cells: {lines}"))));
        }
        advance(block.first + block.status.len(), plan.cells());
        // If the writer has gone, it says why.
        if next.send(block).is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(None) }
    });
    ending.break_value().flatten().map_or(Ok(bad_cells), Err)
}

/// It also counts the cells that are beyond the model, so that no computing waits for that.
fn write<T: Float>(
    plan: &Plan,
    sink: &mut dyn Sink,
    blocks: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> io::Result<ModelLimits> {
    let mut limits = ModelLimits::default();
    for block in blocks {
        block.write(sink, &plan.columns, plan.stored)?;
        limits = limits.plus(ModelLimits::of(plan.evaluator.problem(), plan.evaluator.fields(), &block));
        // The reader ends first, and then wants no more blocks.
        let _ = next.send(block);
    }
    Ok(limits)
}
