//! The way from a file's columns to the inputs of a problem. It has three steps:
//!
//! 1. **Find** what each column holds, by its name, its unit and the code that wrote the file (`find.rs`).
//! 2. **Choose** a source for each input: a column, or a value from an option (`options.rs`, `choice.rs`).
//! 3. **Decode** the stored numbers: undo logarithms, and convert units (`decoding.rs`, `file.rs`).
//!
//! `Inputs` then reads the cells, a block at a time, with a `Reader` for each source.

mod choice;
mod decoding;
mod file;
mod find;
mod fractions;
mod options;
mod ranges;
mod reader;
mod shape;
mod stored_pressure;
mod stored_ye;

use std::io;
use std::path::{Path, PathBuf};

use fermibose_core::common::constants::electron::SPECIFIC_ENTROPY;
use fermibose_files::Template;

use self::choice::Choice;
use self::file::{Arrays, InputFile};
use self::find::FileColumns;
use self::fractions::Fractions;
use self::options::{InputOptions, Value};
use self::ranges::Ranges;
use self::reader::{Reader, Stored};
use self::stored_pressure::PressureCheck;
use self::stored_ye::YeCheck;
use super::arguments::Common;
use super::kept::Kept;
use crate::cli::failure::{Outcome, about};
use crate::cli::output::note;
use crate::columns::codes::code::Code;
use crate::columns::codes::convention::LOW_ENTROPY;
use crate::columns::isotope::Isotope;
use crate::columns::names::Quantity;
use crate::columns::selection::Origin;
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
    /// Whether the simulation had the Coulomb correction, if its file says.
    pub recorded_coulomb: Option<bool>,
    /// The files that the input links to.
    pub linked_files: Vec<PathBuf>,
    /// The input's mesh, for `--same-format`.
    pub template: Option<Box<dyn Template>>,
    /// The columns that `--keep` copies.
    pub kept: Vec<Kept>,
    /// The readers of those inputs that mass fractions do not give.
    readers: Vec<(Field, Reader)>,
    fractions: Fractions,
    /// The extremes of the cells that have been read.
    pub ranges: Ranges,
    /// Whether the entropy comes from a column whose unit nothing states.
    entropy_has_no_unit: bool,
    pub pressure_check: Option<PressureCheck>,
    ye_check: Option<YeCheck>,
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let file = common.input.as_deref().map(|path| InputFile::open(path, kind, common, scratch)).transpose()?;
        let linked_files = file.as_ref().map(InputFile::linked_files).unwrap_or_default();
        let template = file.as_ref().filter(|_| common.same_format).map(InputFile::template).transpose()?;

        // 1. Find what the columns hold.
        let columns = match &file {
            Some(file) => file.columns(kind),
            None => FileColumns::none(kind),
        };

        // 2. Choose the sources.
        let choice = Choice::new(InputOptions::new(kind, common, &columns)?, &columns, common)?;

        // 3. Open their arrays, and settle how each is decoded.
        let mut decodings = decoding::from_options(&choice, common)?;
        let mut arrays = match file {
            Some(file) => file.into_arrays(&choice, &mut decodings)?,
            None => Arrays { shape: shape::of_grid(&common.grid)?, ..Arrays::default() },
        };
        decoding::settle_partial_densities(&choice.selection, &mut decodings.of_sources)?;

        let mut inputs = Self {
            problem: choice.selection.problem.clone(),
            are_single: arrays.are_single(),
            shape: arrays.shape,
            code: columns.code,
            recorded_coulomb: (columns.code.had_coulomb)(&columns.facts),
            linked_files,
            template,
            kept: arrays.kept,
            readers: Vec::new(),
            fractions: Fractions::none(),
            ranges: Ranges::new(&choice.selection.problem),
            entropy_has_no_unit: arrays.entropy_has_no_unit,
            pressure_check: arrays.pressure_check,
            ye_check: arrays.ye_check,
        };
        for (position, &source) in choice.selection.sources.iter().enumerate() {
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
                (Quantity::Fraction(_), reader) if choice.possible_protons == Some(source) => {
                    inputs.fractions.possible_protons = reader;
                }
                (Quantity::Fraction(isotope), Some(reader)) => inputs.fractions.species.push((isotope, reader)),
            }
        }
        if columns.leaves_metals && choice.selection.has_fraction_columns() && inputs.fractions.rest.is_none() {
            inputs.fractions.rest = Some(Isotope::OXYGEN);
            note!("the metals that have no column of their own count as o16; --rest names another species");
        }
        Ok(inputs)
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
        self.ranges.add(columns);
        if let Some(check) = &mut self.pressure_check {
            check.add(first, cells, columns);
        }
        if let Some(check) = &mut self.ye_check {
            check.add(first, cells, columns);
        }
        Ok(())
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

    /// The cells that have status 1 for their mass fractions. One of the `warnings` is about those.
    pub fn cells_with_wrong_sum(&self) -> usize {
        self.fractions.cells_with_wrong_sum
    }

    /// What the values that were read suggest.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.ye_check.as_ref().and_then(YeCheck::warning));
        warnings.extend(self.fractions.warning());
        let entropies = self.ranges.of(Field::Entropy).filter(|_| self.entropy_has_no_unit);
        let largest_entropy = entropies.map(|range| range.least.abs().max(range.greatest.abs()));
        if largest_entropy.is_some_and(|largest| largest > 0.0 && largest < LOW_ENTROPY) {
            warnings.push(format!(
                "the entropy was read in erg/(g*K), but looks like kB per baryon; if so, give --scale entropy={SPECIFIC_ENTROPY:.9e}"
            ));
        }
        warnings
    }
}
