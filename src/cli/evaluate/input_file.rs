//! The INPUT file: its columns, and the arrays of those that were selected.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use fermibose_core::common::names::list;
use fermibose_files::{self as files, Array, Opened, Reading, Sample, Source, Template, Wanted, shape_text};

use super::arguments::Common;
use super::cross_checks::{PressureCheck, YeCheck};
use super::decoding::{Decoding, Description};
use super::doubts::Choice;
use super::kept::Kept;
use super::offers::Offers;
use crate::cli::column_list::{ColumnList, is_wanted};
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::output::note;
use crate::columns::comparison::typical_size;
use crate::columns::names::Quantity;
use crate::columns::selection::Supply;
use crate::problem::Kind;
use crate::{Field, Problem};

/// The first cells of an entropy that settle its unit, where its code has two.
const TELLING_CELLS: usize = 4096;

pub struct InputFile<'a> {
    path: &'a Path,
    source: Box<dyn Source>,
    /// The columns that `--keep` names.
    kept: &'a [String],
}

/// The unused columns that the inputs are held to.
pub struct Witnesses {
    /// With what the options say of it.
    pub pressure: Option<(usize, Decoding)>,
    pub ye: Option<usize>,
}

/// The arrays that feed a problem.
#[derive(Default)]
pub struct Arrays {
    /// By the index of their supply in the selection.
    pub by_supply: HashMap<usize, Array>,
    pub shape: Vec<usize>,
    pub kept: Vec<Kept>,
    /// Whether the entropy comes from a column whose unit nothing states.
    pub entropy_has_no_unit: bool,
    pub pressure_check: Option<PressureCheck>,
    pub ye_check: Option<YeCheck>,
}

/// What is said of the columns that were taken.
#[derive(Default)]
struct Report {
    uses: Vec<String>,
    warnings: Vec<String>,
    /// The inputs that have a dimension, and no unit, factor or doubt of their own.
    without_unit: Vec<Field>,
}

impl<'a> InputFile<'a> {
    pub fn open(path: &'a Path, kind: Kind, common: &'a Common, scratch: &Path) -> Outcome<Self> {
        let reading = Reading {
            is_wanted: is_wanted(kind, common.named_columns()),
            layout: common.table.stated(),
            scratch: scratch.to_owned(),
        };
        Ok(Self { path, source: files::open(path, &reading).map_err(about(path))?, kept: &common.keep })
    }

    pub fn columns(&self, kind: Kind, common: &Common) -> (ColumnList, Offers) {
        let columns = ColumnList::of(&*self.source, common.named_columns());
        let offers = Offers::new(kind, &*self.source, &columns, common);
        (columns, offers)
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.source.files().to_vec()
    }

    /// For `--same-format`.
    pub fn template(&self) -> Outcome<Box<dyn Template>> {
        let (file, format) = (describe(self.path), self.source.format());
        let is_another_kind = || {
            Failure::Usage(format!("--same-format is for AMReX, FLASH and Athena++ snapshots, not {file} ({format})"))
        };
        self.source.template().map_err(about(self.path))?.ok_or_else(is_another_kind)
    }

    fn failed(&self, cause: String) -> Failure {
        Failure::Failed(format!("{}: {cause}", describe(self.path)))
    }

    /// Opens the selected columns, completes their decodings, and says what each is taken for.
    pub fn into_arrays(mut self, choice: &Choice, witnesses: Witnesses, decodings: &mut [Decoding]) -> Outcome<Arrays> {
        let Choice { selection, columns, .. } = *choice;
        choice.check_groups().map_err(|cause| self.failed(cause))?;
        let column_of = |(position, supply): (usize, &Supply)| Some((position, supply.column()?));
        let (positions, indices): (Vec<_>, Vec<_>) =
            selection.supplies.iter().enumerate().filter_map(column_of).unzip();
        if indices.is_empty() {
            let file = describe(self.path);
            return Err(Failure::Usage(format!("nothing would be read from {file}: --set gives every input")));
        }
        let copied: Result<Vec<_>, _> = self.kept.iter().map(|name| columns.find(name)).collect();
        let copied = copied.map_err(|cause| self.failed(cause))?;
        let Opened { mut inputs, copies, checked, sample } =
            self.open_columns(columns, &indices, &copied, &witnesses).map_err(about(self.path))?;

        let labels: Vec<_> = indices.iter().map(|&index| columns.short_label(index)).collect();
        let shape = common_shape(&inputs, &labels).map_err(|cause| self.failed(cause))?;
        let keep = |(index, array): (usize, Array)| Kept::new(kept_name(columns, index), array, &shape);
        let kept: Result<_, _> = copied.into_iter().zip(copies).map(keep).collect();
        let kept = kept.map_err(|cause| self.failed(cause))?;

        let mut report = Report::default();
        for (&position, array) in positions.iter().zip(&mut inputs) {
            self.complete(choice, position, array, &mut decodings[position], &mut report)?;
        }
        let by_supply: HashMap<_, _> = positions.into_iter().zip(inputs).collect();
        report
            .warnings
            .extend(choice.warnings(|position| by_supply.get(&position).is_none_or(|array| array.shape.is_empty())));
        let entropy_has_no_unit = report.without_unit.contains(&Field::Entropy);
        self.say(choice.offers, report);

        let ye = witnesses.ye.zip(checked.filter(|array| array.shape == shape || array.shape.is_empty()));
        let ye_check = ye.map(|(column, array)| YeCheck::new(columns.short_label(column), array));
        let pressure = witnesses.pressure.zip(sample.filter(|sample| sample.shape == shape));
        let pressure_check = pressure.and_then(|(witness, sample)| pressure_check(choice, witness, sample));
        Ok(Arrays { by_supply, shape, kept, entropy_has_no_unit, pressure_check, ye_check })
    }

    fn open_columns(
        &mut self,
        columns: &ColumnList,
        inputs: &[usize],
        copies: &[usize],
        witnesses: &Witnesses,
    ) -> io::Result<Opened> {
        let stored = |indices: &[usize]| indices.iter().map(|&index| columns.stored(index)).collect();
        let sampled = witnesses.pressure.map(|(column, _)| column);
        let wanted = Wanted { inputs: stored(inputs), copies: stored(copies), checked: witnesses.ye, sampled };
        let opened = self.source.open_all(&wanted)?;
        let taken = |indices: &[usize], arrays: Vec<Array>| -> io::Result<_> {
            indices.iter().zip(arrays).map(|(&index, array)| columns.taken_from(index, array)).collect()
        };
        Ok(Opened { inputs: taken(inputs, opened.inputs)?, copies: taken(copies, opened.copies)?, ..opened })
    }

    /// Completes the decoding of the supply at this position from what the file says of its column.
    fn complete(
        &self,
        choice: &Choice,
        position: usize,
        array: &mut Array,
        decoding: &mut Decoding,
        report: &mut Report,
    ) -> Outcome {
        let (Choice { selection, columns, offers, .. }, supply) = (*choice, choice.selection.supplies[position]);
        let Some(index) = supply.column() else { return Ok(()) };
        let convention = &offers.conventions[index];
        let of_code = convention.unit.settled(|| first_typical_size(array)).map_err(about(self.path))?;
        let column = Description {
            name: &columns.names[columns.stored(index)],
            convention,
            unit: array.unit.as_deref().or(of_code),
        };
        let (completed, words) =
            decoding.completed(&selection.problem, supply.quantity, &column).map_err(|cause| self.failed(cause))?;
        *decoding = completed;

        let mut what = "a mass fraction";
        if let Quantity::Field(field) = supply.quantity {
            what = field.name();
            let has_unit = completed.factor.is_some();
            match array.doubt_of_unit.as_deref().or(convention.unit.doubt()) {
                _ if has_unit || selection.problem.unit(field).is_empty() => {}
                Some(cause) => {
                    report.warnings.push(unit_warning(&selection.problem, field, &columns.short_label(index), cause))
                }
                None => report.without_unit.push(field),
            }
        }
        report.uses.push([vec![format!("{what} from {}", columns.label(index))], words].concat().join(" "));
        report.warnings.append(&mut array.warnings);
        Ok(())
    }

    fn say(&self, offers: &Offers, Report { uses, mut warnings, without_unit }: Report) {
        let file = describe(self.path);
        let kind = list([offers.code.name, self.source.format()].into_iter().filter(|part| !part.is_empty()));
        note!("{file} ({kind}): {}", list(uses));
        for (_, cause) in &offers.ruled_out {
            note!("passed over: {cause}");
        }
        if !without_unit.is_empty() {
            let settings = list(offers.facts.settings_of_units().take(5).map(|key| format!("'{key}'")));
            if !settings.is_empty() {
                let fields = list(without_unit);
                warnings.push(format!("{settings} may state units, and no unit was applied to {fields}; give --scale (1 if none is needed)"));
            } else if let Some(remark) = offers.code.remark_on_units {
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
    let mut values = vec![0.0; array.shape.iter().product::<usize>().min(TELLING_CELLS)];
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

/// There is none if the pressure's unit is not known.
fn pressure_check(choice: &Choice, (index, decoding): (usize, Decoding), mut sample: Sample) -> Option<PressureCheck> {
    let convention = &choice.offers.conventions[index];
    let of_code = convention.unit.settled(|| Err(())).ok()?;
    let column =
        Description { name: &choice.columns.names[index], convention, unit: sample.unit.as_deref().or(of_code) };
    let (decoding, _) =
        decoding.completed(&choice.selection.problem, Quantity::Field(Field::Pressure), &column).ok()?;
    decoding.apply(&mut sample.values);
    Some(PressureCheck::new(choice.columns.short_label(index), sample, choice.selection))
}

/// The shape that the arrays share. A scalar goes with any.
fn common_shape(arrays: &[Array], labels: &[String]) -> Result<Vec<usize>, String> {
    let mut shaped = arrays.iter().map(|array| &array.shape).zip(labels).filter(|(shape, _)| !shape.is_empty());
    let Some((shape, first)) = shaped.next() else { return Ok(Vec::new()) };
    match shaped.find(|other| other.0 != shape) {
        Some((other, name)) => Err(format!(
            "the columns differ in length: {first} has the shape {}, and {name} has {}",
            shape_text(shape),
            shape_text(other)
        )),
        None => Ok(shape.clone()),
    }
}
