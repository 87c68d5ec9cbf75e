//! The way from a file's columns to the inputs of a problem. It has three steps:
//!
//! 1. **Find** what each column holds, by its name, its unit and the code that wrote the file (`find.rs`).
//! 2. **Choose** a source for each input: a column, or a value from an option (`options.rs`, `choice.rs`).
//! 3. **Decode** the stored numbers: undo logarithms, and convert units (`decoding.rs`, `file.rs`).
//!
//! What can be read in two ways stops the run at its step (`doubts.rs`), and so does a stored result that shows a misreading
//! (`stored_results.rs`). `Inputs` then reads the cells, a block at a time, with a `Reader` for each source.

mod choice;
mod decoding;
mod doubts;
mod file;
mod find;
mod fractions;
mod options;
mod ranges;
mod reader;
mod shape;
mod stored_results;
mod stored_ye;
mod to_keep;

use std::io;
use std::path::{Path, PathBuf};

use fermibose_files::Template;

use self::choice::Choice;
use self::file::{Arrays, InputFile};
use self::find::FileColumns;
use self::fractions::Fractions;
use self::options::{InputOptions, Value};
use self::ranges::Ranges;
use self::reader::{Reader, Stored};
use self::stored_results::StoredResult;
use self::stored_ye::YeCheck;
use super::arguments::Common;
use super::block::as_input;
use super::kept::Kept;
use crate::cli::failure::{Outcome, about};
use crate::cli::output::note;
use crate::columns::codes::code::Code;
use crate::columns::isotope::Isotope;
use crate::columns::names::Quantity;
use crate::columns::selection::Origin;
use crate::columns::stated::coulomb::{self, Finding, Setting};
use crate::problem::Kind;
use crate::{Field, Float, Problem};

/// The inputs of a problem, ready to read.
pub struct Inputs {
    pub problem: Problem,
    pub shape: Vec<usize>,
    /// Whether there are arrays, and all are f32.
    pub are_single: bool,
    /// The code that wrote the file.
    pub code: &'static Code,
    /// Whether the Coulomb correction is left to the file, and what its parameters say of that.
    coulomb_follows_file: bool,
    coulomb_by_parameter: Option<Finding>,
    /// The files that the input links to.
    pub linked_files: Vec<PathBuf>,
    /// The files of a split snapshot.
    pub parts: Vec<PathBuf>,
    /// The input's mesh, for `--same-format`.
    pub template: Option<Box<dyn Template>>,
    /// The columns that `--keep` copies.
    pub kept: Vec<Kept>,
    /// The readers of those inputs that mass fractions do not give.
    readers: Vec<(Field, Reader)>,
    pub fractions: Fractions,
    /// The extremes of the cells that have been read.
    pub ranges: Ranges,
    stored_results: Vec<StoredResult>,
    /// Whether no column gives a part of the composition.
    has_one_composition: bool,
    ye_check: Option<YeCheck>,
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, coulomb_follows_file: bool, scratch: &Path) -> Outcome<Self> {
        let mut file = common.input().map(|path| InputFile::open(path, kind, common, scratch)).transpose()?;
        let linked_files = file.as_ref().map(InputFile::linked_files).unwrap_or_default();
        let parts = file.as_ref().map(InputFile::parts).unwrap_or_default();
        let template = file.as_ref().filter(|_| common.same_format).map(InputFile::template).transpose()?;

        // 1. Find what the columns hold.
        let columns = match &mut file {
            Some(file) => file.columns(kind)?,
            None => FileColumns::none(kind),
        };
        let coulomb_follows_file = coulomb_follows_file && file.is_some();
        let by_parameter =
            if coulomb_follows_file { coulomb::by_parameter(columns.code, &columns.facts) } else { Ok(None) };
        let unsettled =
            |cause| about(common.input_name())(io::Error::other(format!("{cause}; give --coulomb or --no-coulomb")));
        let coulomb_by_parameter = by_parameter.map_err(unsettled)?;

        // 2. Choose the sources.
        let choice = Choice::new(InputOptions::new(kind, common, &columns)?, &columns, common)?;

        // 3. Open their arrays, and settle how each is decoded.
        let mut decodings = decoding::from_options(&choice, common)?;
        let mut arrays = match file {
            Some(file) => {
                file.into_arrays(&choice, &mut decodings, coulomb_follows_file && coulomb_by_parameter.is_none())?
            }
            None => Arrays { shape: shape::of_grid(&common.grid)?, ..Arrays::default() },
        };
        decoding::settle_partial_densities(&choice.selection, &mut decodings.of_sources)?;

        let sources = &choice.selection.sources;
        let mut inputs = Self {
            problem: choice.selection.problem.clone(),
            are_single: arrays.are_single(),
            shape: arrays.shape,
            code: columns.code,
            coulomb_follows_file,
            coulomb_by_parameter,
            linked_files,
            parts,
            template,
            kept: arrays.kept,
            readers: Vec::new(),
            fractions: Fractions::none(),
            ranges: Ranges::new(&choice.selection.problem),
            stored_results: arrays.stored_results,
            has_one_composition: !sources
                .iter()
                .any(|source| source.quantity.is_of_composition() && source.column().is_some()),
            ye_check: arrays.ye_check,
        };
        for (position, &source) in sources.iter().enumerate() {
            let stored = match source.origin {
                Origin::Value(index) => inputs.stored_value(choice.options.values[index], common),
                Origin::Column(_) => {
                    let array = arrays.by_source.remove(&position).expect("each chosen column was opened");
                    Some(Stored::of_array(array).map_err(about(common.input_name()))?)
                }
            };
            let reader = stored.map(|stored| Reader { stored, decoding: decodings.of_sources[position] });
            match (source.quantity, reader) {
                (Quantity::Field(field), reader) => inputs.readers.extend(reader.map(|reader| (field, reader))),
                (Quantity::Fraction(isotope), None) => inputs.fractions.rest = Some(isotope),
                (Quantity::Fraction(isotope), Some(reader)) => {
                    match choice.own_choice(&source).filter(|column| columns.nuclear_letters.contains(column)) {
                        Some(column) => {
                            inputs.fractions.letters.push((columns.list.short_label(column), isotope, reader))
                        }
                        None => inputs.fractions.species.push((isotope, reader)),
                    }
                }
            }
        }
        if columns.leaves_metals && choice.selection.has_fraction_columns() && inputs.fractions.rest.is_none() {
            inputs.fractions.rest = Some(Isotope::OXYGEN);
            note!("the metals that have no column of their own count as o16; --rest names another species");
        }
        let of_state =
            inputs.readers.iter().filter(|(field, _)| *field != Field::TemperatureGuess).map(|(_, reader)| reader);
        inputs.problem.input_epsilon =
            of_state.chain(inputs.fractions.readers()).map(Reader::epsilon).fold(0.0, f64::max);
        Ok(inputs)
    }

    /// Gives a problem the file's Coulomb setting if that is left to it, and checks our pressure against a stored one. Also
    /// gives lines on both for the summary.
    pub fn held_to_stored_values(&mut self, mut problem: Problem) -> io::Result<(Problem, Vec<String>)> {
        let mut results = std::mem::take(&mut self.stored_results);
        for result in &mut results {
            result.inputs = self.read_cells(result.sample.cells())?;
        }
        let mut lines = Vec::new();
        if self.coulomb_follows_file {
            let by_values = || results.iter().find_map(|result| result.coulomb_setting(&problem));
            let finding = self.coulomb_by_parameter.take().or_else(by_values);
            let Setting { coulomb, dense_ions } = finding.as_ref().map(|&(setting, _)| setting).unwrap_or_default();
            problem = Problem { coulomb, dense_ions, ..problem };
            lines.push(coulomb::summary(finding.as_ref()));
        }
        lines.extend(
            results
                .iter()
                .filter(|result| result.field == Field::Temperature)
                .filter_map(|result| result.difference(&problem)),
        );
        for pressure in results.iter().filter(|result| result.field == Field::Pressure) {
            lines.extend(pressure.verdict(&problem, self.has_one_composition).map_err(io::Error::other)?);
        }
        Ok((problem, lines))
    }

    /// A column for each input, at some single cells. They count in no summary.
    fn read_cells(&mut self, cells: impl Iterator<Item = usize>) -> io::Result<Vec<Vec<f64>>> {
        let mut columns = vec![Vec::new(); self.problem.inputs().len()];
        let mut one_cell = columns.clone();
        for cell in cells {
            self.decode(cell, 1, &mut one_cell)?;
            columns.iter_mut().zip(&one_cell).for_each(|(column, value)| column.push(as_input(value).at(0)));
        }
        self.fractions.reset();
        Ok(columns)
    }

    /// What an option supplies. `--rest` has nothing to read.
    fn stored_value(&self, value: Value, common: &Common) -> Option<Stored> {
        match value {
            Value::Constant(value) => Some(Stored::Constant(value)),
            Value::GridAxis(index) => Some(Stored::GridAxis {
                axis: common.grid[index].clone(),
                stride: self.shape[index + 1..].iter().product(),
            }),
            Value::Rest => None,
        }
    }

    /// Whether f32 is sure to have the range for every input.
    pub fn suit_f32(&self) -> bool {
        self.readers.iter().map(|(_, reader)| reader).chain(self.fractions.readers()).all(Reader::suits_f32)
    }

    /// Reads `cells` cells from `first` into a column for each input. A constant gets one value.
    pub fn read<T: Float>(&mut self, first: usize, cells: usize, columns: &mut [Vec<T>]) -> io::Result<()> {
        self.decode(first, cells, columns)?;
        self.ranges.add(columns);
        Ok(())
    }

    fn decode<T: Float>(&mut self, first: usize, cells: usize, columns: &mut [Vec<T>]) -> io::Result<()> {
        // The first input is the density, if any column is to be divided by it.
        let Some((densities, others)) = columns.split_first_mut() else { return Ok(()) };
        let fields = self.problem.inputs();
        self.read_column(fields[0], first, cells, densities, &[])?;
        let mixture = (!self.fractions.is_empty()).then(|| self.fractions.mix(first, cells, densities)).transpose()?;
        for (&field, column) in fields[1..].iter().zip(others) {
            if !self.read_column(field, first, cells, column, densities)?
                && let Some(mixture) = &mixture
            {
                column.clear();
                column.extend(mixture.iter().map(|&[sumy, ye]| T::narrow(if field == Field::Ye { ye } else { sumy })));
            }
        }
        self.ye_check.as_mut().map_or(Ok(()), |ye| ye.check(first, cells, columns))
    }

    /// Returns whether the field has a reader of its own.
    fn read_column<T: Float>(
        &mut self,
        field: Field,
        first: usize,
        cells: usize,
        column: &mut Vec<T>,
        densities: &[T],
    ) -> io::Result<bool> {
        let Some((_, reader)) = self.readers.iter_mut().find(|(own, _)| *own == field) else { return Ok(false) };
        column.resize(if reader.is_constant() { 1 } else { cells }, T::default());
        reader.read(first, column, densities).map(|()| true)
    }
}
