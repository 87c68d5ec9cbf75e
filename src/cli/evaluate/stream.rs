//! Reads, computes and writes at the same time, each on its own thread, with a few blocks going round.
//!
//! A stage that fails drops its ends of the channels, which stops the others.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::arguments::Common;
use super::bad_cells::BadCells;
use super::block::Block;
use super::destination::Destination;
use super::inputs::Inputs;
use super::plan::Plan;
use crate::cli::failure::{Failure, Outcome, about};
use crate::files::Sink;
use crate::{Backend, Float, Precision, Status};

/// Blocks in use: one each being read, computed and written, and one spare.
const BLOCKS: usize = 4;
const MAX_BLOCK_BYTES: usize = 48 << 20;

pub fn run(plan: &Plan, inputs: &mut Inputs, destination: &Destination, common: &Common) -> Outcome<BadCells> {
    match plan.carried {
        Precision::F32 => run_in::<f32>(plan, inputs, destination, common),
        Precision::F64 => run_in::<f64>(plan, inputs, destination, common),
    }
}

fn run_in<T: Float>(plan: &Plan, inputs: &mut Inputs, destination: &Destination, common: &Common) -> Outcome<BadCells> {
    let mut sink = destination.sink(plan.layout())?;
    // It would mix with results on the terminal.
    let progress = if destination.is_terminal() { ProgressBar::hidden() } else { progress_bar(plan.cells()) };
    let (to_reader, written_blocks) = mpsc::channel::<Block<T>>();
    let (to_evaluator, read_blocks) = mpsc::channel();
    let (to_writer, computed_blocks) = mpsc::channel();
    let (read, computed, written) = std::thread::scope(|scope| {
        let reader = scope.spawn(|| read(plan, inputs, written_blocks, to_evaluator));
        let writer = scope.spawn(|| write(plan, &mut *sink, computed_blocks, to_reader));
        let computed = compute(plan, common.strict, progress, read_blocks, to_writer);
        (reader.join(), computed, writer.join())
    });
    let crashed = |_| Failure::Failed("an internal fault stopped the run".into());
    let (read, written) = (read.map_err(crashed)?, written.map_err(crashed)?);
    read.map_err(about(common.input_name()))?;
    let bad_cells = computed?;
    written.and_then(|()| sink.finish()).map_err(|error| destination.failure(error))?;
    Ok(bad_cells)
}

fn block_cells<T>(plan: &Plan) -> usize {
    let wanted = match plan.backend {
        Backend::Gpu => usize::MAX,
        Backend::Exact => plan.evaluator.threads() << 12,
        _ => plan.evaluator.threads() << 17,
    };
    let columns = plan.evaluator.problem().inputs().len() + plan.columns.len();
    wanted.min(MAX_BLOCK_BYTES / (columns * size_of::<T>()))
}

fn read<T: Float>(
    plan: &Plan,
    inputs: &mut Inputs,
    used: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> io::Result<()> {
    let block_cells = block_cells::<T>(plan);
    let blocks = std::iter::repeat_with(Block::default).take(BLOCKS).chain(used);
    for (first, mut block) in (0..plan.cells()).step_by(block_cells).zip(blocks) {
        let count = block_cells.min(plan.cells() - first);
        block.first = first;
        block.inputs.resize(plan.evaluator.problem().inputs().len(), Vec::new());
        block.status.resize(count, Status::Good);
        inputs.read(first, count, &mut block.inputs)?;
        if next.send(block).is_err() {
            break;
        }
    }
    Ok(())
}

fn compute<T: Float>(
    plan: &Plan,
    strict: bool,
    progress: ProgressBar,
    blocks: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> Outcome<BadCells> {
    let (evaluator, mut bad_cells) = (&plan.evaluator, BadCells::default());
    for mut block in blocks {
        evaluator.run(plan.backend, block.batch(evaluator.fields().len()))?;
        bad_cells.add(&block, &evaluator.problem().inputs(), &plan.shape);
        if strict && bad_cells.total() > 0 {
            let lines = bad_cells.lines().join("; ");
            return Err(Failure::Failed(format!("--strict, and there are bad cells: {lines}")));
        }
        progress.inc(block.status.len() as u64);
        if next.send(block).is_err() {
            break;
        }
    }
    Ok(bad_cells)
}

fn write<T: Float>(
    plan: &Plan,
    sink: &mut dyn Sink,
    blocks: Receiver<Block<T>>,
    next: Sender<Block<T>>,
) -> io::Result<()> {
    for block in blocks {
        block.write(sink, &plan.columns, plan.stored)?;
        // The reader ends first, and then wants no more blocks.
        let _ = next.send(block);
    }
    Ok(())
}

/// It draws only on a terminal.
fn progress_bar(cells: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent}% of {human_len} cells, {eta} left");
    ProgressBar::new(cells as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
