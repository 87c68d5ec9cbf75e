//! Holds our pressure to one that the file has, and that the run does not start from.

use std::io;

use fermibose_files::{Sample, shape_text};

use super::choice::Choice;
use super::decoding::{Decoding, Description};
use crate::cli::evaluate::block::as_input;
use crate::columns::codes::convention::Convention;
use crate::columns::comparison::{Comparison, FIELDS};
use crate::columns::lookalikes::looks_like_pressure;
use crate::columns::names::Quantity;
use crate::columns::selection::InputSource;
use crate::{Backend, Evaluator, Field, Float, Input, Options, Problem};

/// Why a stored pressure is not compared with ours.
pub enum NotCompared {
    /// There is nothing to compare.
    Remark(String),
    /// The user could have expected it, and can mend it.
    Warning(String),
}

/// What the summary says of the columns that look like a pressure, where none is used or compared.
pub fn unused_pressures(choice: &Choice) -> Option<String> {
    let columns = choice.columns;
    let could_be_pressure = |&column: &usize| {
        let Convention { name, is_candidate, .. } = &columns.conventions[column];
        let is_pressure = columns.quantity(column) == Some(Quantity::Field(Field::Pressure));
        *is_candidate && !choice.is_used(column) && (is_pressure || looks_like_pressure(name))
    };
    let unused: Vec<_> = (0..columns.list.names.len()).filter(could_be_pressure).collect();
    let is_open = choice.can_check_pressure() && choice.stored_pressure().is_none();
    (is_open && !unused.is_empty()).then(|| {
        format!("{}; to check our pressure against one, give --map pressure=SOURCE", columns.list.short_labels(&unused))
    })
}

/// Compares the pressure that a file has stored with ours, on a sample of the cells.
pub struct PressureCheck {
    /// The column, for messages.
    label: String,
    /// The file's pressures in cgs, at a few cells.
    sample: Sample,
    /// Each input, at the sample's cells so far.
    inputs: Vec<Vec<f64>>,
    has_one_composition: bool,
}

impl PressureCheck {
    /// `decoding` is what the options say of the column, and `shape` is that of the inputs.
    pub fn new(
        choice: &Choice,
        column: usize,
        decoding: Decoding,
        sample: io::Result<Sample>,
        shape: &[usize],
    ) -> Result<Self, NotCompared> {
        let label = choice.columns.list.short_label(column);
        let warning =
            |cause: String| NotCompared::Warning(format!("{label} is not compared with our pressure: {cause}"));
        let mut sample = sample.map_err(|error| warning(error.to_string()))?;
        if sample.shape != shape {
            let cause =
                format!("it has the shape {}, and the inputs have {}", shape_text(&sample.shape), shape_text(shape));
            let is_expected = choice.options.is_mapped(column) || sample.shape.len() == shape.len();
            return Err(if is_expected {
                warning(cause)
            } else {
                NotCompared::Remark(format!("{label}, since {cause}"))
            });
        }
        let convention = &choice.columns.conventions[column];
        let unit = sample.unit.as_deref().or(convention.unit.known());
        let description =
            Description { name: &choice.columns.list.names[choice.columns.list.stored(column)], convention, unit };
        let completed = decoding.completed(&choice.selection.problem, Quantity::Field(Field::Pressure), &description);
        let (decoding, _) = completed.map_err(warning)?;
        decoding.apply(&mut sample.values);

        let is_stored_composition =
            |source: &InputSource| source.quantity.is_of_composition() && source.column().is_some();
        let has_one_composition = !choice.selection.sources.iter().any(is_stored_composition);
        Ok(Self { label, sample, inputs: Vec::new(), has_one_composition })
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

    /// A line for the summary, and perhaps a warning.
    pub fn verdict(&self, problem: &Problem) -> (String, Option<String>) {
        let label = &self.label;
        if !(problem.ions && problem.radiation) {
            return (format!("passed over: {label}, since this run leaves out a part of the pressure"), None);
        }
        match self.compare(problem) {
            Some(comparison) => (comparison.summary(label), comparison.warning(label, "--scale", "--map, --code")),
            None => (format!("passed over: {label}, since no cell that was tried has both it and our pressure"), None),
        }
    }

    fn compare(&self, problem: &Problem) -> Option<Comparison> {
        let problem = Problem { floor: None, ceiling: None, ..problem.clone() };
        let options = Options { backend: Backend::Cpu, threads: 1, ..Options::default() };
        let inputs: Vec<_> = self.inputs.iter().map(|column| Input::Cells(column)).collect();
        let ours = Evaluator::new(&problem, &FIELDS, &options).ok()?.evaluate(&inputs).ok()?;
        Comparison::new(problem.given, FIELDS.map(|field| &ours[field]), &self.sample.values, self.has_one_composition)
    }
}
