//! The INPUT file: opens the arrays of the chosen columns, and says what each is taken for.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use fermibose_core::common::constants::electron::SPECIFIC_ENTROPY;
use fermibose_core::common::names::list;
use fermibose_files::{Array, Opened, Reading, Sample, Source, Template, Wanted};

use super::choice::Choice;
use super::decoding::{Decoding, Decodings, UnitFault};
use super::doubts;
use super::find::FileColumns;
use super::shape::{self, Axes};
use super::stored_results::{self, NotCompared, StoredResult};
use super::stored_ye::{self, YeCheck};
use super::to_keep::ToKeep;
use crate::Field;
use crate::cli::evaluate::arguments::Common;
use crate::cli::evaluate::kept::Kept;
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::header_words::is_wanted;
use crate::cli::output::note;
use crate::columns::codes::convention::CodeUnit;
use crate::columns::names::Quantity;
use crate::columns::stated::coulomb::TELLING_FIELDS;
use crate::columns::stated::description::may_be_per_baryon;
use crate::problem::Kind;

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
    pub stored_results: Vec<StoredResult>,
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
    /// The columns whose units are not known, by their labels.
    faults: Vec<(String, UnitFault)>,
    /// Whether one of those is the pressure to check against.
    is_pressure_in_doubt: bool,
}

impl Report {
    /// One error for all the faults, so that one more try can settle them.
    fn check_units(&self) -> Result<(), String> {
        if self.faults.is_empty() {
            return Ok(());
        }
        let of_one_cause = |alike: &[(String, UnitFault)]| {
            let what = list(alike.iter().map(|(label, fault)| format!("{label} {}", fault.what)));
            alike[0].1.why.iter().fold(what, |what, why| format!("{what}: {why}"))
        };
        let causes: Vec<_> = self.faults.chunk_by(|one, other| one.1.why == other.1.why).map(of_one_cause).collect();
        let options: Vec<_> = self.faults.iter().map(|(_, fault)| format!("--scale {}=FACTOR", fault.field)).collect();
        let no_check = if self.is_pressure_in_doubt { ", or --map pressure=none to check no pressure" } else { "" };
        Err(format!("{}; give {} (1 if it needs none){no_check}", causes.join("; "), options.join(" ")))
    }
}

impl<'a> InputFile<'a> {
    pub fn open(path: &'a Path, kind: Kind, common: &'a Common, scratch: &Path) -> Outcome<Self> {
        let is_wanted = is_wanted(kind, common.named_columns());
        let reading = Reading { is_wanted, layout: common.table.stated(), scratch: scratch.to_owned() };
        Ok(Self { path, source: fermibose_files::open(path, &reading).map_err(about(path))?, common })
    }

    pub fn columns(&mut self, kind: Kind) -> Outcome<FileColumns> {
        FileColumns::find(kind, &mut *self.source, self.common).map_err(|cause| self.failed(cause))
    }

    pub fn linked_files(&self) -> Vec<PathBuf> {
        self.source.files().to_vec()
    }

    pub fn parts(&self) -> Vec<PathBuf> {
        self.source.parts().to_vec()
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

    /// Opens the chosen columns, completes their decodings, and says what each is taken for. `seeks_coulomb` asks for all
    /// the stored results that may show the Coulomb setting.
    pub fn into_arrays(mut self, choice: &Choice, decodings: &mut Decodings, seeks_coulomb: bool) -> Outcome<Arrays> {
        let names = &choice.columns.list;
        doubts::check_names(choice, &mut *self.source, self.common).map_err(|cause| self.failed(cause))?;
        let sources = choice.selection.sources.iter().enumerate();
        let (positions, input_columns): (Vec<_>, Vec<_>) =
            sources.filter_map(|(position, source)| Some((position, source.column()?))).unzip();
        if input_columns.is_empty() {
            let file = describe(self.path);
            return Err(Failure::Usage(format!("nothing would be read from {file}: --set gives every input")));
        }
        let to_keep = ToKeep::find(&self.common.keep, names, &*self.source).map_err(|cause| self.failed(cause))?;
        let kept_columns = to_keep.of_file();
        let stored_column = |field: Field| match field {
            Field::Pressure => choice.stored_pressure(),
            _ => choice.stored_result(field).filter(|_| seeks_coulomb || field == Field::Temperature),
        };
        let results: Vec<_> =
            TELLING_FIELDS.into_iter().filter_map(|field| Some((field, stored_column(field)?))).collect();
        let sampled: Vec<_> = results.iter().map(|&(_, column)| column).collect();
        let mut opened =
            self.open_columns(choice, &input_columns, &kept_columns, &sampled).map_err(about(self.path))?;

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

        let kept = to_keep.open(names, opened.copies, &shape).map_err(|cause| self.failed(cause))?;

        let mut report = Report::default();
        report.passed_over.extend(self.source.passed_over().iter().cloned());
        report.passed_over.extend(choice.columns.ruled_out.iter().map(|(_, cause)| cause.clone()));
        report.passed_over.extend(choice.unused_fractions());
        report.passed_over.extend(stored_results::unused_pressures(choice));
        for (&position, array) in positions.iter().zip(&mut opened.inputs) {
            self.complete(choice, position, array, &mut decodings.of_sources[position], &mut report)?;
        }
        let by_source: HashMap<_, _> = positions.into_iter().zip(opened.inputs).collect();
        let is_scalar = |position| by_source.get(&position).is_none_or(|array| array.shape.is_empty());
        doubts::check_groups(choice, is_scalar).map_err(|cause| self.failed(cause))?;

        let ye = opened.checked.filter(|array| array.shape == shape || array.shape.is_empty());
        let ye_check =
            stored_ye::column(choice).zip(ye).map(|(column, ye)| YeCheck::new(names.short_label(column), ye));
        let mut stored_results = Vec::new();
        for ((field, column), sample) in results.into_iter().zip(opened.samples) {
            let label = names.short_label(column);
            let decoding = if field == Field::Pressure { decodings.of_stored_pressure } else { Decoding::default() };
            match StoredResult::new(choice, (field, column), decoding, sample, &shape) {
                Ok(result) => stored_results.push(result),
                Err(NotCompared::Unit(fault)) if field == Field::Pressure => {
                    report.faults.push((label, fault));
                    report.is_pressure_in_doubt = true;
                }
                Err(NotCompared::OfOtherCells(cause)) if choice.options.is_mapped(column) => {
                    return Err(self.failed(format!("{label} cannot be compared with our pressure: {cause}")));
                }
                Err(NotCompared::OfOtherCells(cause)) => report.passed_over.push(format!("{label}, since {cause}")),
                Err(NotCompared::Unit(fault)) => report.passed_over.push(format!("{label}, which {}", fault.what)),
            }
        }
        report.check_units().map_err(|cause| self.failed(cause))?;
        self.say(choice.columns, report);
        to_keep.say_axes();
        Ok(Arrays { by_source, shape, kept, stored_results, ye_check })
    }

    /// Opens all that the run reads in one go, since a text table can be read only once.
    fn open_columns(
        &mut self,
        choice: &Choice,
        inputs: &[usize],
        copies: &[usize],
        sampled: &[usize],
    ) -> io::Result<Opened> {
        let names = &choice.columns.list;
        let stored = |columns: &[usize]| columns.iter().map(|&column| names.stored(column)).collect();
        let whole = sampled.iter().copied().filter(|&column| names.component(column).is_none()).collect();
        let wanted = Wanted {
            inputs: stored(inputs),
            copies: stored(copies),
            checked: stored_ye::column(choice),
            sampled: whole,
        };
        let mut opened = self.source.open_all(&wanted)?;
        // One column of a vector is taken from the whole vector, and sampled after that.
        for (place, &column) in sampled.iter().enumerate().filter(|&(_, &column)| names.component(column).is_some()) {
            let vector = self.source.open(&[names.stored(column)])?.remove(0);
            opened.samples.insert(place, names.taken_from(column, vector).and_then(Sample::of));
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
        let description =
            choice.columns.description(column, CodeUnit::new(array.unit.clone(), array.doubt_of_unit.clone()));
        let (completed, words) = match decoding.completed(problem, source.quantity, &description) {
            Ok(found) => found,
            Err(fault) => {
                report.faults.push((names.short_label(column), fault));
                return Ok(());
            }
        };
        *decoding = completed;
        if source.quantity == Quantity::Field(Field::Entropy) && completed.factor.is_none() && !completed.is_per_volume
        {
            let mut entropies = Sample::values_of(array).map_err(about(self.path))?;
            completed.apply(&mut entropies);
            if may_be_per_baryon(&entropies) {
                let what = format!(
                    "has no unit, and is so low that it may be in kB per baryon, whose factor is {SPECIFIC_ENTROPY:.9e}"
                );
                report.faults.push((names.short_label(column), UnitFault { field: Field::Entropy, what, why: None }));
            }
        }
        let what = if let Quantity::Field(field) = source.quantity { field.name() } else { "a mass fraction" };
        report.uses.push([vec![format!("{what} from {}", names.label(column))], words].concat().join(" "));
        Ok(())
    }

    fn say(&self, columns: &FileColumns, Report { uses, passed_over, .. }: Report) {
        let format = match self.source.parts().len() {
            0 => self.source.format().to_owned(),
            parts => format!("{parts} {}", self.source.format()),
        };
        let kind = list([columns.code.name, &format].into_iter().filter(|part| !part.is_empty()));
        note!("{} ({kind}): {}", describe(self.path), list(uses));
        for cause in passed_over {
            note!("passed over: {cause}");
        }
    }
}
