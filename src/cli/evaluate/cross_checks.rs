//! Holds the inputs to columns of the file that were not used: its own pressure, and a ye beside abar and zbar.

use fermibose_files::{Array, Sample};

use super::block::as_input;
use super::doubts::Choice;
use crate::columns::comparison::{Comparison, FIELDS};
use crate::columns::selection::{Selection, Supply};
use crate::problem::Kind;
use crate::{Backend, Composition, Evaluator, Field, Float, Input, Options, Problem};

/// What three digits of abar and zbar leave of their ratio.
const YE_TOLERANCE: f64 = 0.006;

/// The surest unused column for a field, in the group of the first input.
fn unused_column(choice: &Choice, field: Field) -> Option<usize> {
    let Choice { selection, columns, options, .. } = choice;
    let home = columns.group(selection.supplies[0].column()?);
    let is_free = |&column: &usize| selection.supplies.iter().all(|supply| supply.column() != Some(column));
    options.candidates().columns_for(field).into_iter().filter(is_free).find(|&column| columns.group(column) == home)
}

/// The pressure of the file's own states, unless the run starts from it, or from something else than those states.
pub fn pressure_column(choice: &Choice) -> Option<usize> {
    let Problem { kind, given, at_pressure, .. } = choice.selection.problem;
    let is_comparable = matches!(kind, Kind::Eos(_)) && !at_pressure && given != Field::Pressure;
    choice.selection.column_of(given).filter(|_| is_comparable)?;
    unused_column(choice, Field::Pressure)
}

/// A ye that zbar and abar went before, unasked.
pub fn ye_column(choice: &Choice) -> Option<usize> {
    let zbar = choice.selection.column_of(Field::Zbar).filter(|&column| !choice.options.is_mapped(column));
    let is_of_file = zbar.is_some() && choice.selection.column_of(Field::Abar).is_some();
    unused_column(choice, Field::Ye)
        .filter(|_| is_of_file && choice.selection.problem.kind == Kind::Eos(Composition::AbarZbar))
}

pub struct PressureCheck {
    label: String,
    /// In cgs.
    sample: Sample,
    /// Each input, at the sample's cells so far.
    inputs: Vec<Vec<f64>>,
    has_one_composition: bool,
}

impl PressureCheck {
    pub fn new(label: String, sample: Sample, selection: &Selection) -> Self {
        let is_stored_composition = |supply: &Supply| supply.quantity.is_of_composition() && supply.column().is_some();
        let has_one_composition = !selection.supplies.iter().any(is_stored_composition);
        Self { label, sample, inputs: Vec::new(), has_one_composition }
    }

    /// Takes its cells from a block of inputs.
    pub fn add<T: Float>(&mut self, first: usize, cells: usize, columns: &[Vec<T>]) {
        self.inputs.resize(columns.len(), Vec::new());
        for cell in self.sample.cells().filter(|cell| (first..first + cells).contains(cell)) {
            for (input, column) in self.inputs.iter_mut().zip(columns) {
                input.push(as_input(column).at(cell - first).widen());
            }
        }
    }

    /// A line for the summary, and perhaps a warning. A run that leaves out a part of the matter has neither.
    pub fn verdict(&self, problem: &Problem) -> Option<(String, Option<String>)> {
        let problem =
            Some(Problem { floor: None, ceiling: None, ..problem.clone() }).filter(|all| all.ions && all.radiation)?;
        let options = Options { backend: Backend::Cpu, threads: 1, ..Options::default() };
        let inputs: Vec<_> = self.inputs.iter().map(|column| Input::Cells(column)).collect();
        let ours = Evaluator::new(&problem, &FIELDS, &options).ok()?.evaluate(&inputs).ok()?;
        let (ours, theirs) = (FIELDS.map(|field| &ours[field]), &self.sample.values);
        let comparison = Comparison::new(problem.given, ours, theirs, self.has_one_composition)?;
        Some((comparison.summary(&self.label), comparison.warning(&self.label, "--scale", "--map, --code")))
    }
}

pub struct YeCheck {
    label: String,
    array: Array,
    values: Vec<f64>,
    /// The cells that disagree, and the first one's two values.
    count: usize,
    first: (f64, f64),
}

impl YeCheck {
    pub fn new(label: String, array: Array) -> Self {
        Self { label, array, values: Vec::new(), count: 0, first: (0.0, 0.0) }
    }

    /// `columns` are those of a problem with abar and zbar. A stretch that cannot be read is not checked.
    pub fn add<T: Float>(&mut self, first: usize, cells: usize, columns: &[Vec<T>]) {
        let is_scalar = self.array.shape.is_empty();
        self.values.resize(if is_scalar { 1 } else { cells }, 0.0);
        if self.array.read(if is_scalar { 0 } else { first }, &mut self.values).is_err() {
            return;
        }
        let (abar, zbar, ye) = (as_input(&columns[2]), as_input(&columns[3]), as_input(&self.values));
        for cell in 0..cells {
            let (stored, ratio) = (ye.at(cell), zbar.at(cell).widen() / abar.at(cell).widen());
            if (stored - ratio).abs() > YE_TOLERANCE * ratio {
                self.first = if self.count == 0 { (stored, ratio) } else { self.first };
                self.count += 1;
            }
        }
    }

    pub fn warning(&self) -> Option<String> {
        let Self { label, count, first: (stored, ratio), .. } = self;
        (*count > 0).then(|| {
            format!(
                "in {count} cells {label} contradicts zbar/abar, which was used: the first has {stored:.4} against {ratio:.4}. \
                 If zbar is that of the heavy nuclei alone, give --map ye={label}"
            )
        })
    }
}
