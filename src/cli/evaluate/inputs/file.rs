//! The INPUT file: opens the arrays of the chosen columns, and says what each is taken for.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use fermibose_core::common::names::list;
use fermibose_files::{Array, Opened, Reading, Sample, Source, Template, Wanted};

use super::choice::Choice;
use super::decoding::{Decoding, Decodings, Description};
use super::find::FileColumns;
use super::shape::{self, Axes};
use super::stored_pressure::{self, NotCompared, PressureCheck};
use super::stored_ye::{self, YeCheck};
use crate::cli::column_list::{ColumnList, is_wanted, open_input};
use crate::cli::evaluate::arguments::Common;
use crate::cli::evaluate::kept::Kept;
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::output::note;
use crate::columns::comparison::typical_size;
use crate::columns::names::Quantity;
use crate::problem::Kind;
use crate::{Field, Problem};

/// Where a code has two units for the entropy, this many of its first cells tell them apart.
const CELLS_THAT_SHOW_THE_UNIT: usize = 4096;

/// The input file, once it is open.
pub struct InputFile<'a> {
    path: &'a Path,
    source: Box<dyn Source>,
    common: &'a Common,
}

/// The arrays of the file that a run reads.
#[derive(Default)]
pub struct Arrays {
    /// The arrays of the inputs, by the position of their source in the selection.
    pub by_source: HashMap<usize, Array>,
    pub shape: Vec<usize>,
    pub kept: Vec<Kept>,
    /// Whether the entropy comes from a column whose unit nothing states.
    pub entropy_has_no_unit: bool,
    pub pressure_check: Option<PressureCheck>,
    pub ye_check: Option<YeCheck>,
}

impl Arrays {
    /// Whether there are arrays, and all but the scalars are f32.
    pub fn are_single(&self) -> bool {
        let mut whole_arrays = self.by_source.values().filter(|array| array.shape == self.shape);
        !self.by_source.is_empty() && whole_arrays.all(|array| array.element.is_single())
    }
}

/// What is said of the columns that were taken.
#[derive(Default)]
struct Report {
    /// A phrase for each column, such as "density from 'rho' as log10".
    uses: Vec<String>,
    /// The columns that might have been expected to count, and why they do not.
    passed_over: Vec<String>,
    warnings: Vec<String>,
    /// The inputs that have a dimension, and no unit, factor or warning of their own.
    without_unit: Vec<Field>,
}

impl Report {
    fn add_not_compared(&mut self, cause: NotCompared) {
        match cause {
            NotCompared::Remark(remark) => self.passed_over.push(remark),
            NotCompared::Warning(warning) => self.warnings.push(warning),
        }
    }
}

impl<'a> InputFile<'a> {
    pub fn open(path: &'a Path, kind: Kind, common: &'a Common, scratch: &Path) -> Outcome<Self> {
        let is_wanted = is_wanted(kind, common.named_columns());
        let reading = Reading { is_wanted, layout: common.table.stated(), scratch: scratch.to_owned() };
        Ok(Self { path, source: open_input(path, &reading)?, common })
    }

    pub fn columns(&self, kind: Kind) -> FileColumns {
        FileColumns::find(kind, &*self.source, self.common)
    }

    pub fn linked_files(&self) -> Vec<PathBuf> {
        self.source.files().to_vec()
    }

    /// The file's mesh, for `--same-format`.
    pub fn template(&self) -> Outcome<Box<dyn Template>> {
        let is_another_kind = || {
            let file = format!("{} ({})", describe(self.path), self.source.format());
            Failure::Usage(format!("--same-format is for AMReX, FLASH and Athena++ snapshots, not {file}"))
        };
        self.source.template().map_err(about(self.path))?.ok_or_else(is_another_kind)
    }

    fn failed(&self, cause: String) -> Failure {
        Failure::Failed(format!("{}: {cause}", describe(self.path)))
    }

    /// Opens the chosen columns, completes their decodings, and says what each is taken for.
    pub fn into_arrays(mut self, choice: &Choice, decodings: &mut Decodings) -> Outcome<Arrays> {
        let names = &choice.columns.list;
        choice.check_groups().map_err(|cause| self.failed(cause))?;
        let sources = choice.selection.sources.iter().enumerate();
        let (positions, input_columns): (Vec<_>, Vec<_>) =
            sources.filter_map(|(position, source)| Some((position, source.column()?))).unzip();
        if input_columns.is_empty() {
            let file = describe(self.path);
            return Err(Failure::Usage(format!("nothing would be read from {file}: --set gives every input")));
        }
        let kept_columns: Result<Vec<_>, _> = self.common.keep.iter().map(|name| names.find(name)).collect();
        let kept_columns = kept_columns.map_err(|cause| self.failed(cause))?;
        let mut opened = self.open_columns(choice, &input_columns, &kept_columns).map_err(about(self.path))?;

        let axis_columns = shape::axis_columns(choice, &self.common.axes)?;
        let axes =
            Axes::new(choice, axis_columns, &input_columns, &opened.inputs).map_err(|cause| self.failed(cause))?;
        opened.inputs = axes.spread(&input_columns, opened.inputs).map_err(about(self.path))?;
        opened.copies = axes.spread(&kept_columns, opened.copies).map_err(about(self.path))?;
        let labels: Vec<_> = input_columns.iter().map(|&column| names.short_label(column)).collect();
        let shape = shape::shared_by(&opened.inputs, &labels).map_err(|cause| self.failed(cause))?;
        if self.common.axes.is_empty() {
            shape::check_for_axes(&mut *self.source, choice, &opened.inputs).map_err(|cause| self.failed(cause))?;
        }

        let keep = |(column, array): (usize, Array)| Kept::new(kept_name(names, column), array, &shape);
        let kept: Result<_, _> = kept_columns.into_iter().zip(opened.copies).map(keep).collect();
        let kept = kept.map_err(|cause| self.failed(cause))?;

        let mut report = Report::default();
        report.passed_over.extend(choice.columns.ruled_out.iter().map(|(_, cause)| cause.clone()));
        report.passed_over.extend(choice.unused_fractions());
        for (&position, array) in positions.iter().zip(&mut opened.inputs) {
            self.complete(choice, position, array, &mut decodings.of_sources[position], &mut report)?;
        }
        let by_source: HashMap<_, _> = positions.into_iter().zip(opened.inputs).collect();
        let is_scalar = |position| by_source.get(&position).is_none_or(|array| array.shape.is_empty());
        report.warnings.extend(choice.warnings(is_scalar));

        let ye = opened.checked.filter(|array| array.shape == shape || array.shape.is_empty());
        let ye_check =
            stored_ye::column(choice).zip(ye).map(|(column, ye)| YeCheck::new(names.short_label(column), ye));
        report.passed_over.extend(stored_pressure::unused_pressures(choice));
        let pressure_check = choice.stored_pressure().zip(opened.sample).and_then(|(column, sample)| {
            let check = PressureCheck::new(choice, column, decodings.of_stored_pressure, sample, &shape);
            check.map_err(|cause| report.add_not_compared(cause)).ok()
        });
        let entropy_has_no_unit = report.without_unit.contains(&Field::Entropy);
        self.say(choice.columns, report);
        Ok(Arrays { by_source, shape, kept, entropy_has_no_unit, pressure_check, ye_check })
    }

    /// Opens all that the run reads in one go, since a text table can be read only once.
    fn open_columns(&mut self, choice: &Choice, inputs: &[usize], copies: &[usize]) -> io::Result<Opened> {
        let names = &choice.columns.list;
        let stored = |columns: &[usize]| columns.iter().map(|&column| names.stored(column)).collect();
        // One column of a vector is taken from the whole vector, and sampled after that.
        let pressure = choice.stored_pressure();
        let vector_column = pressure.filter(|&column| names.component(column).is_some());
        let mut opened = self.source.open_all(&Wanted {
            inputs: stored(inputs),
            copies: stored(copies),
            checked: stored_ye::column(choice),
            sampled: pressure.filter(|_| vector_column.is_none()),
        })?;
        if let Some(column) = vector_column {
            let vector = self.source.open(&[names.stored(column)])?.remove(0);
            opened.sample = Some(names.taken_from(column, vector).and_then(Sample::of));
        }
        let taken = |columns: &[usize], arrays: Vec<Array>| -> io::Result<_> {
            columns.iter().zip(arrays).map(|(&column, array)| names.taken_from(column, array)).collect()
        };
        Ok(Opened { inputs: taken(inputs, opened.inputs)?, copies: taken(copies, opened.copies)?, ..opened })
    }

    /// Completes the decoding of the source at this position from what the file says of its column.
    fn complete(
        &self,
        choice: &Choice,
        position: usize,
        array: &mut Array,
        decoding: &mut Decoding,
        report: &mut Report,
    ) -> Outcome {
        let problem = &choice.selection.problem;
        let names = &choice.columns.list;
        let source = choice.selection.sources[position];
        let Some(column) = source.column() else { return Ok(()) };
        let convention = &choice.columns.conventions[column];
        let code_unit = convention.unit.settled(|| first_typical_size(array)).map_err(about(self.path))?;
        let description = Description {
            name: &names.names[names.stored(column)],
            convention,
            unit: array.unit.as_deref().or(code_unit),
        };
        let (completed, words) =
            decoding.completed(problem, source.quantity, &description).map_err(|cause| self.failed(cause))?;
        *decoding = completed;

        let mut what = "a mass fraction";
        if let Quantity::Field(field) = source.quantity {
            what = field.name();
            let has_unit = completed.factor.is_some();
            match array.doubt_of_unit.as_deref().or(convention.unit.doubt()) {
                _ if has_unit || problem.unit(field).is_empty() => {}
                Some(cause) => report.warnings.push(unit_warning(problem, field, &names.short_label(column), cause)),
                None => report.without_unit.push(field),
            }
        }
        report.uses.push([vec![format!("{what} from {}", names.label(column))], words].concat().join(" "));
        report.warnings.append(&mut array.warnings);
        Ok(())
    }

    fn say(&self, columns: &FileColumns, Report { uses, passed_over, mut warnings, without_unit }: Report) {
        let file = describe(self.path);
        let kind = list([columns.code.name, self.source.format()].into_iter().filter(|part| !part.is_empty()));
        note!("{file} ({kind}): {}", list(uses));
        for cause in passed_over {
            note!("passed over: {cause}");
        }
        if !without_unit.is_empty() {
            let settings = list(columns.facts.settings_of_units().take(5).map(|key| format!("'{key}'")));
            if !settings.is_empty() {
                let fields = list(without_unit);
                warnings.push(format!("{settings} may state units, and no unit was applied to {fields}; give --scale (1 if none is needed)"));
            } else if let Some(remark) = columns.code.remark_on_units {
                note!("{remark}");
            }
        }
        for warning in warnings {
            note!("warning: {file}: {warning}");
        }
    }
}

fn unit_warning(problem: &Problem, field: Field, label: &str, cause: &str) -> String {
    format!("{label} is read in {}, but {cause}; give --scale {field}=FACTOR (1 if it needs none)", problem.unit(field))
}

fn first_typical_size(array: &mut Array) -> io::Result<f64> {
    let mut values = vec![0.0; array.shape.iter().product::<usize>().min(CELLS_THAT_SHOW_THE_UNIT)];
    array.read(0, &mut values)?;
    Ok(typical_size(values))
}

fn kept_name(columns: &ColumnList, index: usize) -> String {
    match (columns.component(index), columns.names[index].trim()) {
        (Some((vector, component)), _) => format!("{}_{component}", kept_name(columns, vector)),
        (None, "") => format!("column_{}", index + 1),
        (None, name) => name.to_owned(),
    }
}
