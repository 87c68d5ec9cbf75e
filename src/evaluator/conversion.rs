//! Between the user's arrays and a kernel's: another precision, or physical units. The arithmetic here is f64.

use std::iter::repeat_n;

use arrayvec::ArrayVec;
use fermibose_core::Status;
use fermibose_core::backend::{Batch, SHORT_CALL};
use fermibose_core::cells::input::MAX_INPUTS;
use fermibose_core::physics::job::{Job, MAX_OUTPUTS};
use fermibose_core::physics::numerics::scaled::Power;

use super::scales::{LEAST_LIGHTNESS_IN_F32, Scales, Scaling};
use crate::problem::Kind;
use crate::{Field, Float, Input, Precision, Problem, Result};

/// Cells that a short call converts at a time, on the stack: whole bundles in both precisions.
const SHORT_PIECE: usize = 48;

/// Rounds to the kernel's precision. A number that is too small keeps its sign, so that the kernel can judge it.
fn narrow<K: Float>(value: f64) -> K {
    let least = K::PRECISION.choose(f32::from_bits(1).into(), 0.0);
    K::narrow(if value != 0.0 && value.abs() < least { least.copysign(value) } else { value })
}

/// The kernel's four inputs for a job with exponents.
fn inputs_with_exponent(job: &Job, scales: Scales, given: f64, temperature: f64) -> [f64; 4] {
    let t = temperature / scales.temperature;
    let rest = scales.lightness;
    if job.given() == Field::Mu {
        let major = if job.species.pairs { given.abs() } else { given };
        return [given / scales.energy, t, (major - scales.rest) / scales.energy, rest];
    }
    if !given.is_normal() {
        return [given, t, 0.0, rest];
    }
    let [(mantissa, exponent), (divisor, shift)] =
        [given.abs(), scales.density].map(fermibose_core::physics::numerics::real::Real::split);
    [(mantissa / divisor).copysign(given), t, exponent - shift, rest]
}

/// Fills the kernel's input columns. Marks the cells that have a finite input which the kernel's precision cannot hold.
fn convert_inputs<T: Float, K: Float>(
    problem: &Problem,
    job: &Job,
    given: &[Input<T>],
    columns: &mut [K],
    cells: &mut [Note],
) {
    let count = cells.len();
    if job.has_exponents {
        let scaling = Scaling::of(problem);
        for (cell, note) in cells.iter_mut().enumerate() {
            let [value, temperature] = [0, 1].map(|index| given[index].at(cell).widen());
            let found = scaling.at(value, temperature, given.get(2).map(|mass| mass.at(cell).widen()));
            let scales = found.unwrap_or(Scales::NONE);
            let converted = inputs_with_exponent(job, scales, value, temperature).map(narrow::<K>);
            for (column, value) in converted.into_iter().enumerate() {
                columns[column * count + cell] = value;
            }
            let is_too_large = converted.iter().any(|value| value.widen().is_infinite())
                && value.is_finite()
                && temperature.is_finite();
            let is_too_light =
                0.0 < scales.lightness && scales.lightness < K::PRECISION.choose(LEAST_LIGHTNESS_IN_F32, 0.0);
            let fault = found.err().or((is_too_large || is_too_light).then_some(Status::OutOfDomain));
            *note = Note { scales, fault };
        }
        return;
    }
    cells.iter_mut().for_each(|note| note.fault = None);
    for ((input, &field), column) in given.iter().zip(&job.inputs).zip(columns.chunks_exact_mut(count)) {
        match input.cells() {
            Some(values) => column.iter_mut().zip(values).for_each(|(to, from)| *to = narrow(from.widen())),
            None => column.fill(narrow(input.at(0).widen())),
        }
        if field != Field::TemperatureGuess {
            flag_overflows(column, |cell| input.at(cell).widen(), Status::OutOfDomain, cells);
        }
    }
}

/// Gives a status to the cells whose value is infinite though its `source` is finite.
fn flag_overflows<T: Float>(values: &[T], source: impl Fn(usize) -> f64, status: Status, cells: &mut [Note]) {
    // The first test has no branch, so it vectorises.
    if values.iter().fold(false, |any, value| any | value.widen().is_infinite()) {
        for cell in (0..values.len()).filter(|&cell| values[cell].widen().is_infinite() && source(cell).is_finite()) {
            cells[cell].fault.get_or_insert(status);
        }
    }
}

/// What the host remembers of a cell while the kernel runs.
#[derive(Clone, Copy)]
struct Note {
    scales: Scales,
    fault: Option<Status>,
}

/// Runs `kernel`, which works in `K`, on a batch in `T`, a piece of `cells` at a time.
// Inlined, its large frame would be set up in the calls that convert nothing too.
#[inline(never)]
pub fn run<T: Float, K: Float>(
    problem: &Problem,
    fields: &[Field],
    job: &Job,
    batch: &mut Batch<T>,
    cells: usize,
    kernel: impl Fn(&mut Batch<K>) -> Result<()>,
) -> Result<()> {
    let columns = job.input_columns() + job.output_columns();
    let blank = Note { scales: Scales::NONE, fault: None };
    let is_short = batch.len() < SHORT_CALL;
    let cells = batch.len().clamp(1, if is_short { SHORT_PIECE } else { cells });
    let mut with_room = |values: &mut [K], notes: &mut [Note]| {
        batch.in_pieces(cells, |piece| {
            let (inputs, outputs) = values[..columns * piece.len()].split_at_mut(job.input_columns() * piece.len());
            let notes = &mut notes[..piece.len()];
            convert_inputs(problem, job, &piece.inputs, inputs, notes);
            let mut converted = Batch::new(piece.status);
            converted.inputs.extend(inputs.chunks_exact(notes.len()).map(Input::Cells));
            // Most pieces have one rest energy, and need not send it to a GPU.
            if let [_, _, _, last @ Input::Cells(_)] = &mut converted.inputs[..]
                && job.has_exponents
                && notes.iter().all(|note| note.scales.lightness == job.species.mass)
            {
                *last = Input::Constant(K::narrow(job.species.mass));
            }
            converted.outputs.extend(outputs.chunks_exact_mut(notes.len()));
            kernel(&mut converted)?;
            drop(converted);
            convert_outputs(problem, fields, job, outputs, notes, piece);
            Ok(())
        })
    };
    if !is_short {
        return with_room(&mut vec![K::default(); columns * cells], &mut vec![blank; cells]);
    }
    let mut values = ArrayVec::<K, { (MAX_INPUTS + MAX_OUTPUTS) * SHORT_PIECE }>::new();
    let mut notes = ArrayVec::<Note, SHORT_PIECE>::new();
    values.extend(repeat_n(K::default(), columns * cells));
    notes.extend(repeat_n(blank, cells));
    with_room(&mut values, &mut notes)
}

/// Fills the outputs of a piece from the kernel's columns.
fn convert_outputs<T: Float, K: Float>(
    problem: &Problem,
    fields: &[Field],
    job: &Job,
    columns: &[K],
    notes: &mut [Note],
    piece: &mut Batch<T>,
) {
    let count = piece.len();
    let column = |slot: usize| &columns[slot * count..][..count];
    for (slot, (&field, output)) in fields.iter().zip(&mut piece.outputs).enumerate() {
        let raw = column(slot);
        if !job.has_exponents {
            output.iter_mut().zip(raw).for_each(|(to, from)| *to = T::narrow(from.widen()));
        } else if let Some(index) = job.inputs.iter().position(|&input| input == job.outputs[slot]) {
            echo_input(piece.inputs[index], raw, output);
        } else {
            restore_units(problem, field, [raw, column(fields.len() + slot)], notes, output);
        }
        flag_overflows(output, |cell| raw[cell].widen(), Status::TooLarge, notes);
    }
    mark_faults(notes, piece);
}

/// An input comes back as it went in, unless its cell is bad.
fn echo_input<T: Float, K: Float>(input: Input<T>, raw: &[K], output: &mut [T]) {
    for (cell, to) in output.iter_mut().enumerate() {
        *to = if raw[cell].widen().is_nan() { T::narrow(f64::NAN) } else { input.at(cell) };
    }
}

/// Joins a field's mantissas, its exponents and its unit.
fn restore_units<T: Float, K: Float>(
    problem: &Problem,
    field: Field,
    [mantissas, exponents]: [&[K]; 2],
    notes: &[Note],
    output: &mut [T],
) {
    let entry = field.entry();
    let is_density = !matches!(entry.source, Field::Psi | Field::T | Field::Mu | Field::F | Field::H);
    // Only `gas` gives more range than its kernel has.
    let keeps_range = K::PRECISION == Precision::F64 || matches!(problem.kind, Kind::Gas(..));
    for (((to, mantissa), exponent), note) in output.iter_mut().zip(mantissas).zip(exponents).zip(notes) {
        let mantissa = mantissa.widen();
        let exponent = if is_density { exponent.widen() } else { 0.0 };
        let scaled = Power::of(exponent).times(mantissa * note.scales.of(entry.dimension));
        let value = if mantissa.is_finite() { scaled } else { mantissa };
        *to = T::narrow(if keeps_range { value } else { K::narrow(value).widen() });
    }
}

fn mark_faults<T: Float>(notes: &[Note], piece: &mut Batch<T>) {
    for (cell, note) in notes.iter().enumerate() {
        if let Some(fault) = note.fault {
            piece.status[cell] = fault;
            piece.outputs.iter_mut().for_each(|output| output[cell] = T::narrow(f64::NAN));
        }
    }
}
