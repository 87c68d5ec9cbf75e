//! Results of the file's own run, such as its pressure. They show whether that run had the Coulomb correction, and whether
//! we have misread its inputs.

use std::io;

use fermibose_files::{Sample, shape_text};

use super::choice::Choice;
use super::decoding::{Decoding, UnitFault};
use crate::columns::codes::convention::{CodeUnit, Convention};
use crate::columns::comparison::{self, Comparison, FIELDS};
use crate::columns::lookalikes::looks_like_pressure;
use crate::columns::names::Quantity;
use crate::columns::stated::coulomb::{self, Finding};
use crate::{Backend, Evaluator, Field, Input, Options, Output, Problem};

/// Why a stored result is not compared with ours.
pub enum NotCompared {
    /// It is no result of the same cells, or cannot be read.
    OfOtherCells(String),
    Unit(UnitFault),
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

/// One stored result, at a few cells.
pub struct StoredResult {
    pub field: Field,
    /// The column, for messages.
    label: String,
    /// The values in cgs.
    pub sample: Sample,
    is_per_volume: bool,
    /// Each input of the run at the same cells, once those are read.
    pub inputs: Vec<Vec<f64>>,
}

impl StoredResult {
    /// `decoding` is what the options say of the column, and `shape` is that of the inputs.
    pub fn new(
        choice: &Choice,
        (field, column): (Field, usize),
        decoding: Decoding,
        sample: io::Result<Sample>,
        shape: &[usize],
    ) -> Result<Self, NotCompared> {
        let mut sample = sample.map_err(|error| NotCompared::OfOtherCells(error.to_string()))?;
        if sample.shape != shape {
            let [own, of_inputs] = [&sample.shape, shape].map(shape_text);
            return Err(NotCompared::OfOtherCells(format!("it has the shape {own}, and the inputs have {of_inputs}")));
        }
        let description =
            choice.columns.description(column, CodeUnit::new(sample.unit.take(), sample.doubt_of_unit.take()));
        let completed = decoding.completed(&choice.selection.problem, Quantity::Field(field), &description);
        let (decoding, _) = completed.map_err(NotCompared::Unit)?;
        decoding.apply(&mut sample.values);
        let label = choice.columns.list.short_label(column);
        Ok(Self { field, label, sample, is_per_volume: decoding.is_per_volume, inputs: Vec::new() })
    }

    /// Our results in its cells, with no floor and no ceiling, and with the inputs taken as exact.
    fn ours(&self, problem: &Problem, fields: &[Field]) -> Option<Output<f64>> {
        let problem = Problem { floor: None, ceiling: None, input_epsilon: 0.0, ..problem.clone() };
        let options = Options { backend: Backend::Cpu, threads: 1, ..Options::default() };
        let inputs: Vec<_> = self.inputs.iter().map(|column| Input::Cells(column)).collect();
        Evaluator::new(&problem, fields, &options).ok()?.evaluate(&inputs).ok()
    }

    /// The Coulomb setting that gives it back, if one does.
    pub fn coulomb_setting(&self, problem: &Problem) -> Option<Finding> {
        let with = |coulomb| {
            self.ours(&Problem { coulomb, radiation: true, ..problem.clone() }, &[self.field, Field::Density])
        };
        let (off, on) = (with(false)?, with(true)?);
        let specific = |(value, density): (&f64, &f64)| if self.is_per_volume { value / density } else { *value };
        let stored: Vec<_> = self.sample.values.iter().zip(&off[Field::Density]).map(specific).collect();
        coulomb::by_values(&format!("{} {}", self.field, self.label), &stored, [&off[self.field], &on[self.field]])
    }

    /// For a temperature: a line for the summary.
    pub fn difference(&self, problem: &Problem) -> Option<String> {
        comparison::of_temperatures(&self.label, &self.ours(problem, &[self.field])?[self.field], &self.sample.values)
    }

    /// For a pressure: lines for the summary, or else why the run must stop.
    pub fn verdict(&self, problem: &Problem, has_one_composition: bool) -> Result<Vec<String>, String> {
        let label = &self.label;
        if !(problem.ions && problem.radiation) {
            return Ok(vec![format!("passed over: {label}, since this run leaves out a part of the pressure")]);
        }
        let compare = |ours: Output<f64>| {
            Comparison::new(problem.given, FIELDS.map(|field| &ours[field]), &self.sample.values, has_one_composition)
        };
        let Some(comparison) = self.ours(problem, &FIELDS).and_then(compare) else {
            return Ok(vec![format!(
                "passed over: {label}, since no cell that was tried has both it and our pressure"
            )]);
        };
        if let Some(refusal) = comparison.refusal(label, ["--scale", "--map, --code", "--map pressure=none"]) {
            return Err(refusal);
        }
        let warning = comparison.warning(label).map(|warning| format!("warning: {warning}"));
        Ok([comparison.summary(label)].into_iter().chain(warning).collect())
    }
}
