//! Holds our pressure to one that the file has, and that the run does not start from.

use fermibose_files::Sample;

use super::choice::Choice;
use crate::cli::evaluate::block::as_input;
use crate::columns::comparison::{Comparison, FIELDS};
use crate::columns::selection::{InputSource, Selection};
use crate::problem::Kind;
use crate::{Backend, Evaluator, Field, Float, Input, Options, Problem};

/// The pressure of the file's own states, unless the run starts from it, or from something else than those states.
pub fn column(choice: &Choice) -> Option<usize> {
    let Problem { kind, given, at_pressure, .. } = choice.selection.problem;
    let is_comparable = matches!(kind, Kind::Eos(_)) && !at_pressure && given != Field::Pressure;
    choice.selection.column_of(given).filter(|_| is_comparable)?;
    choice.unused_column(Field::Pressure)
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
        let is_stored_composition =
            |source: &InputSource| source.quantity.is_of_composition() && source.column().is_some();
        let has_one_composition = !selection.sources.iter().any(is_stored_composition);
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
