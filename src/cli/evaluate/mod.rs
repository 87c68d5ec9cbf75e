//! `eval`, `gas` and `eos`: streams blocks of cells from the input, through an evaluator, to the output.

pub mod arguments;
mod grid;
mod input_file;
mod input_options;
mod inputs;

use std::path::Path;
use std::sync::mpsc;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use self::arguments::Common;
use self::inputs::{Inputs, as_input};
use super::failure::{Failure, Outcome, about};
use super::output::{note, stage};
use crate::backend::{Batch, cpu, gpu};
use crate::common::names::list;
use crate::files::{self, Column, Element, Format, Layout, Sink};
use crate::problem::Kind;
use crate::{Backend, Evaluator, Field, Fit, Float, Options, Precision, Status};

/// Blocks in use: one each being read, computed and written, and one spare.
const BLOCKS: usize = 4;
const MAX_BLOCK_BYTES: usize = 48 << 20;

#[derive(Default)]
struct Block<T> {
    first: usize,
    inputs: Vec<Vec<T>>,
    outputs: Vec<Vec<T>>,
    status: Vec<Status>,
}

/// The bad cells so far.
#[derive(Default)]
struct Tally {
    /// For each status: how many, and the first one with its inputs.
    kinds: [(usize, String); Status::ALL.len()],
}

impl Tally {
    fn add<T: Float>(&mut self, block: &Block<T>, fields: &[Field], shape: &[usize]) {
        if block.status.iter().fold(0, |any, status| any | status.code()) == 0 {
            return;
        }
        for (cell, &status) in block.status.iter().enumerate().filter(|(_, status)| **status != Status::Good) {
            let (count, first) = &mut self.kinds[status as usize];
            *count += 1;
            if *count == 1 {
                let index = (0..shape.len())
                    .map(|axis| (block.first + cell) / shape[axis + 1..].iter().product::<usize>() % shape[axis]);
                let values = fields
                    .iter()
                    .zip(&block.inputs)
                    .map(|(field, column)| format!("{field}={:?}", as_input(column).at(cell)));
                *first = format!("cell [{}] with {}", list(index), list(values));
            }
        }
    }

    fn total(&self) -> usize {
        self.kinds.iter().map(|kind| kind.0).sum()
    }

    fn lines(&self) -> Vec<String> {
        let found = Status::ALL.iter().zip(&self.kinds).filter(|(_, kind)| kind.0 > 0);
        found
            .map(|(status, (count, first))| {
                format!("{count} with status {} ({status}); the first is {first}", status.code())
            })
            .collect()
    }
}

/// A run that is ready to start.
struct Run<'a> {
    common: &'a Common,
    inputs: Inputs,
    evaluator: Evaluator,
    /// The output columns in order; `None` is the status.
    columns: Vec<Option<Field>>,
    /// The precision of the output's numbers.
    stored: Precision,
}

pub fn run(kind: Kind, pairs: bool, coulomb: bool, common: &Common) -> Outcome {
    let started = Instant::now();
    let fit = Fit::named_or_file(kind.statistics(), &common.fit)?;
    let output = common.output.as_deref().filter(|&path| path != Path::new("-"));
    let unknown = |path: &Path| Failure::Usage(format!("{}: the output must end in .csv, .npz or .h5", path.display()));
    let protected = || common.input.as_deref().into_iter().chain([Path::new(&common.fit)]);
    let staged = output
        .map(|path| Outcome::Ok((stage(path, protected())?, Format::of(path).ok_or_else(|| unknown(path))?, path)))
        .transpose()?;
    let scratch = staged.as_ref().map_or_else(std::env::temp_dir, |staged| staged.0.folder().to_owned());

    let inputs = Inputs::open(kind, common, &scratch)?;
    let problem = inputs.problem.clone().pairs(pairs).coulomb(coulomb).fit(fit);
    let mut columns = Vec::new();
    for name in common.fields.iter().map(|name| name.trim()) {
        let column = if name.eq_ignore_ascii_case("status") { None } else { Some(problem.output_named(name)?) };
        if columns.contains(&column) {
            return Err(Failure::Usage(format!("--fields: '{name}' is there twice")));
        }
        columns.push(column);
    }
    if columns.is_empty() {
        columns = problem.default_outputs().into_iter().map(Some).chain([None]).collect();
    }
    let scalar = matches!(common.backend, Backend::Reference | Backend::Exact);
    let natural = if inputs.are_single { Precision::F32 } else { Precision::F64 };
    let precision = common.precision.unwrap_or(if scalar { Precision::F64 } else { natural });
    let options = Options {
        precision: Some(precision),
        device: common.machine.device.clone(),
        ..common.machine.options(common.backend)
    };
    let evaluator = Evaluator::new(&problem, &columns.iter().flatten().copied().collect::<Vec<_>>(), &options)?;
    // Physical units outrun f32, whatever the kernel's precision.
    let stored = if matches!(kind, Kind::Gas(..)) { Precision::F64 } else { precision };
    let single = stored == Precision::F32 && inputs.suit_f32() && (problem.given != Field::Mu || inputs.are_single);

    let cells = inputs.shape.iter().product();
    let backend = evaluator.backend_for::<f64>(cells);
    let engine = match backend {
        Backend::Gpu => {
            format!("gpu ({})", gpu::adapters::choose(common.machine.device.as_deref(), precision)?.info.name)
        }
        Backend::Cpu => format!("cpu ({}, threads: {})", cpu::instruction_set(), evaluator.threads()),
        other => other.to_string(),
    };
    let run = Run { common, inputs, evaluator, columns, stored };
    let layout = run.layout(backend, precision);
    let fit = layout.notes.iter().find(|note| note.0 == "fit").map(|note| note.1.clone()).unwrap_or_default();
    let units = list(
        layout
            .columns
            .iter()
            .filter(|column| !column.unit.is_empty())
            .map(|column| format!("{} [{}]", column.name, column.unit)),
    );
    let sink = match &staged {
        Some((staged, format, path)) => {
            staged.file().and_then(|file| format.create(file, layout)).map_err(about(path))?
        }
        None => files::standard_output(layout),
    };
    let fractions = run.inputs.has_fractions();
    let tally =
        if single { run.stream::<f32>(backend, sink, output) } else { run.stream::<f64>(backend, sink, output) }?;
    if let Some((staged, _, path)) = staged {
        staged.commit().map_err(about(path))?;
    }

    let seconds = started.elapsed().as_secs_f64();
    if !units.is_empty() {
        note!("units: {units}");
    }
    note!(
        "{cells} cells, backend {engine}, {precision}, fit {fit}: {seconds:.3} s, {:.3e} cells/s, {} bad",
        cells as f64 / seconds,
        tally.total()
    );
    tally.lines().iter().for_each(|line| note!("warning: {line}"));
    if fractions && tally.kinds[Status::InvalidInput as usize].0 > 0 {
        note!("warning: sumy and ye are NaN in a cell whose mass fractions do not add up to 1 within 1%");
    }
    Ok(())
}

impl Run<'_> {
    fn layout(&self, backend: Backend, precision: Precision) -> Layout {
        let problem = self.evaluator.problem();
        let element = if self.stored == Precision::F32 { Element::F32 } else { Element::F64 };
        let column = |field: &Option<Field>| match *field {
            Some(field) => Column { name: field.name(), element, unit: problem.unit(field) },
            None => Column { name: "status", element: Element::BYTE, unit: "" },
        };
        let mut notes = vec![
            ("version", env!("CARGO_PKG_VERSION").to_owned()),
            ("command", format!("fermibose {}", problem.kind.command())),
            ("fit", if backend == Backend::Exact { "none" } else { self.evaluator.fit().name() }.to_owned()),
            ("backend", backend.to_string()),
            ("precision", precision.to_string()),
            ("given", problem.given.to_string()),
            ("statistics", problem.kind.statistics().to_string()),
            ("pairs", problem.pairs.to_string()),
        ];
        match problem.kind {
            Kind::Eval(_) => {}
            Kind::Gas(particle, _) => {
                notes.extend([("mass_mev", particle.mass.to_string()), ("degeneracy", particle.degeneracy.to_string())])
            }
            Kind::Eos(_) => notes.push(("coulomb", problem.coulomb.to_string())),
        }
        Layout { shape: self.inputs.shape.clone(), columns: self.columns.iter().map(column).collect(), notes }
    }

    fn block_cells<T>(&self, backend: Backend) -> usize {
        let wanted = match backend {
            Backend::Gpu => usize::MAX,
            Backend::Exact => self.evaluator.threads() << 12,
            _ => self.evaluator.threads() << 17,
        };
        wanted.min(MAX_BLOCK_BYTES / ((self.evaluator.problem().inputs().len() + self.columns.len()) * size_of::<T>()))
    }

    /// Reads, computes and writes at the same time, each on its own thread, with a few blocks going round.
    fn stream<T: Float>(self, backend: Backend, mut sink: Box<dyn Sink>, output: Option<&Path>) -> Outcome<Tally> {
        let block_cells = self.block_cells::<T>(backend);
        let Self { common, mut inputs, evaluator, columns, stored } = self;
        let (shape, given) = (inputs.shape.clone(), evaluator.problem().inputs());
        let (cells, input_count, output_count) =
            (shape.iter().product::<usize>(), given.len(), evaluator.fields().len());
        let ((spare_in, spare), (read_in, read), (done_in, done)) = (mpsc::channel(), mpsc::channel(), mpsc::channel());
        (0..BLOCKS).for_each(|_| drop(spare_in.send(Block::<T>::default())));
        let unwritten = |error: std::io::Error| match output {
            Some(path) => about(path)(error),
            None => error.into(),
        };

        let reader = move || {
            for (first, mut block) in (0..cells).step_by(block_cells).zip(spare) {
                let count = block_cells.min(cells - first);
                block.first = first;
                block.inputs.resize(input_count, Vec::new());
                block.status.resize(count, Status::Good);
                inputs.read(first, count, &mut block.inputs)?;
                if read_in.send(block).is_err() {
                    break;
                }
            }
            Ok(())
        };
        let writer = move || {
            for block in done {
                write_block(&mut *sink, &block, &columns, stored)?;
                drop(spare_in.send(block));
            }
            Ok(sink)
        };
        let compute = |read: mpsc::Receiver<Block<T>>, done_in: mpsc::Sender<Block<T>>| {
            let (mut tally, progress) = (Tally::default(), progress_bar(cells, output.is_some()));
            for mut block in read {
                block.outputs.resize(output_count, Vec::new());
                block.outputs.iter_mut().for_each(|column| column.resize(block.status.len(), T::default()));
                let inputs = block.inputs.iter().map(|column| as_input(column)).collect();
                evaluator.run(
                    backend,
                    Batch {
                        inputs,
                        outputs: block.outputs.iter_mut().map(Vec::as_mut_slice).collect(),
                        status: &mut block.status,
                    },
                )?;
                tally.add(&block, &given, &shape);
                if common.strict && tally.total() > 0 {
                    return Err(Failure::Failed(format!(
                        "--strict, and there are bad cells: {}",
                        tally.lines().join("; ")
                    )));
                }
                progress.inc(block.status.len() as u64);
                if done_in.send(block).is_err() {
                    break;
                }
            }
            Ok(tally)
        };
        std::thread::scope(|scope| {
            let (reader, writer) = (scope.spawn(reader), scope.spawn(writer));
            let tally = compute(read, done_in);
            let crashed = |_| Failure::Failed("an internal fault stopped the run".into());
            let (read, written) = (reader.join().map_err(crashed)?, writer.join().map_err(crashed)?);
            read.map_err(about(common.input.as_deref().unwrap_or(Path::new("--grid"))))?;
            let tally = tally?;
            written.and_then(Sink::finish).map_err(unwritten)?;
            Ok(tally)
        })
    }
}

fn write_block<T: Float>(
    sink: &mut dyn Sink,
    block: &Block<T>,
    columns: &[Option<Field>],
    stored: Precision,
) -> std::io::Result<()> {
    let narrow = |column: &Vec<T>| column.iter().map(|value| value.widen() as f32).collect::<Vec<_>>();
    let narrowed: Vec<_> = block.outputs.iter().filter(|_| stored != T::PRECISION).map(narrow).collect();
    let mut fields = narrowed
        .iter()
        .map(|column| bytemuck::cast_slice(column))
        .chain(block.outputs.iter().map(|column| bytemuck::cast_slice(column)));
    let status = bytemuck::cast_slice(&block.status);
    sink.write(
        &columns
            .iter()
            .filter_map(|column| if column.is_some() { fields.next() } else { Some(status) })
            .collect::<Vec<_>>(),
    )
}

/// It draws only on a terminal, and not where it would mix with the results.
fn progress_bar(cells: usize, to_file: bool) -> ProgressBar {
    if !to_file && std::io::IsTerminal::is_terminal(&std::io::stdout()) {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {percent}% of {human_len} cells, {eta} left");
    ProgressBar::new(cells as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
