//! What a run computes, and in which precision.

use fermibose_files::{Column, Element, Layout};

use super::arguments::Common;
use super::inputs::Inputs;
use super::{kept, model_limits};
use crate::cli::failure::{Failure, Outcome};
use crate::evaluator::explanation::Circumstances;
use crate::problem::Kind;
use crate::{Backend, Composition, Evaluator, Field, Options, Precision, Problem};

/// What a run will compute and write.
pub struct Plan {
    pub evaluator: Evaluator,
    pub shape: Vec<usize>,
    /// The columns that are copied, which come first.
    pub kept: Vec<Column>,
    /// The other output columns in order; `None` is the status.
    pub columns: Vec<Option<Field>>,
    /// The precision of the arithmetic.
    pub precision: Precision,
    /// The precision of the cells between the reader and the writer.
    pub carried: Precision,
    /// The precision of the output's numbers.
    pub stored: Precision,
    /// Whether the input holds f32.
    are_single: bool,
    /// The names that the input's code has for our fields.
    own_names: &'static [(Field, &'static str)],
}

fn output_columns(problem: &Problem, names: &[String]) -> Outcome<Vec<Option<Field>>> {
    if names.is_empty() {
        return Ok(problem.default_outputs().into_iter().map(Some).chain([None]).collect());
    }
    let columns = problem.columns_named(names)?;
    if let Some(index) = (0..columns.len()).find(|&index| columns[..index].contains(&columns[index])) {
        return Err(Failure::Usage(format!("--fields: '{}' is there twice", names[index].trim())));
    }
    Ok(columns)
}

impl Plan {
    pub fn new(problem: &Problem, inputs: &Inputs, common: &Common, is_csv: bool) -> Outcome<Self> {
        let columns = output_columns(problem, &common.fields)?;
        let mut fields: Vec<_> = columns.iter().flatten().copied().collect();
        // These come last, and are not written.
        fields
            .extend(model_limits::needed_fields(problem).into_iter().filter(|&field| !columns.contains(&Some(field))));
        let has_f32 = !matches!(common.backend, Backend::Reference | Backend::Exact);
        let precision =
            common.precision.unwrap_or(if has_f32 && inputs.are_single { Precision::F32 } else { Precision::F64 });
        let options = Options {
            precision: Some(precision),
            device: common.machine.device.clone(),
            ..common.machine.options(common.backend)
        };
        let evaluator = Evaluator::new(problem, &fields, &options)?;

        // Physical units outrun f32, whatever the kernel's precision.
        let stored = if matches!(problem.kind, Kind::Gas(..)) { Precision::F64 } else { precision };
        let f32_would_lose_digits = problem.given == Field::Mu && !inputs.are_single;
        let carried = if inputs.suit_f32() && !f32_would_lose_digits { stored } else { Precision::F64 };

        let names: Vec<_> = columns.iter().map(|column| column.map_or("status", Field::name)).collect();
        let kept = kept::columns(&inputs.kept, &names, is_csv)?;
        Ok(Self {
            evaluator,
            shape: inputs.shape.clone(),
            kept,
            columns,
            precision,
            carried,
            stored,
            are_single: inputs.are_single,
            own_names: if common.same_format { inputs.code.own_names } else { &[] },
        })
    }

    pub fn circumstances(&self) -> Circumstances<'_> {
        let Self { precision: arithmetic, are_single, .. } = *self;
        Circumstances { problem: self.evaluator.problem(), arithmetic, are_single, f64_option: "--precision f64" }
    }

    pub fn cells(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn fit_name(&self, backend: Backend) -> &str {
        if backend == Backend::Exact { "none" } else { self.evaluator.fit().name() }
    }

    pub fn layout(&self, backend: Backend) -> Layout {
        let element = if self.stored == Precision::F32 { Element::F32 } else { Element::F64 };
        let column = |field: &Option<Field>| {
            let (name, element, unit) = match *field {
                Some(field) => (field.name(), element, self.evaluator.problem().unit(field)),
                None => ("status", Element::BYTE, ""),
            };
            Column { name: name.to_owned(), element, unit: Some(unit.to_owned()), components: None, fill: None }
        };
        let columns: Vec<_> = self.kept.iter().cloned().chain(self.columns.iter().map(column)).collect();
        Layout {
            shape: self.shape.clone(),
            own_names: self.free_own_names(&columns),
            columns,
            notes: self.notes(backend),
        }
    }

    /// A result also goes by its code's own name, where that is free and means the same unit.
    fn free_own_names(&self, columns: &[Column]) -> Vec<(usize, &'static str)> {
        let in_cgs = Problem::eos(Field::Temperature, Composition::AbarZbar);
        let own_name = |&(field, name): &(Field, &'static str)| {
            let index = columns.iter().position(|column| column.name == field.name())?;
            let is_same_unit = columns[index].unit.as_deref().is_none_or(|unit| unit == in_cgs.unit(field));
            (is_same_unit && columns.iter().all(|column| column.name != name)).then_some((index, name))
        };
        self.own_names.iter().filter_map(own_name).collect()
    }

    fn notes(&self, backend: Backend) -> Vec<(&'static str, String)> {
        let problem = self.evaluator.problem();
        let mut notes = vec![
            ("version", env!("CARGO_PKG_VERSION").to_owned()),
            ("command", format!("fermibose {}", problem.kind.command())),
            ("fit", self.fit_name(backend).to_owned()),
            ("backend", backend.to_string()),
            ("precision", self.precision.to_string()),
            ("given", problem.start_name()),
            ("statistics", problem.kind.statistics().to_string()),
            ("pairs", problem.pairs.to_string()),
        ];
        match problem.kind {
            Kind::Eval(_) => {}
            Kind::Gas(particle, _) => {
                notes.extend((!problem.has_mass).then(|| ("mass_mev", particle.mass.to_string())));
                notes.push(("degeneracy", particle.degeneracy.to_string()));
            }
            Kind::Eos(_) => notes.push(("coulomb", problem.coulomb.to_string())),
        }
        notes.extend(problem.dense_ions.then(|| ("dense_ions", "true".to_owned())));
        notes.extend(problem.floor.map(|floor| ("floor", floor.to_string())));
        notes.extend(problem.ceiling.map(|ceiling| ("ceiling", ceiling.to_string())));
        let left_out = [("radiation", problem.radiation), ("ions", problem.ions)].into_iter().filter(|part| !part.1);
        notes.extend(left_out.map(|(part, _)| (part, "false".to_owned())));
        notes
    }
}
