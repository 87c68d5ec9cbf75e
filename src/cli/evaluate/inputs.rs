//! Opens and reads the inputs of a problem.

use std::io;
use std::path::{Path, PathBuf};

use fermibose_core::common::constants::electron::SPECIFIC_ENTROPY;
use fermibose_files::Template;

use super::arguments::Common;
use super::cross_checks::{self, PressureCheck, YeCheck};
use super::decoding::Decoding;
use super::doubts::Choice;
use super::feed::{Feed, Stored};
use super::fractions::Fractions;
use super::grid::{self, Axis};
use super::input_file::{Arrays, InputFile, Witnesses};
use super::input_options::{InputOptions, Value};
use super::kept::Kept;
use super::offers::Offers;
use crate::cli::column_list::ColumnList;
use crate::cli::failure::{Failure, Outcome, about};
use crate::cli::output::note;
use crate::columns::codes::code::Code;
use crate::columns::codes::convention::LOW_ENTROPY;
use crate::columns::isotope::Isotope;
use crate::columns::names::Quantity;
use crate::columns::selection::{Origin, Selection, Supply};
use crate::problem::Kind;
use crate::{Field, Float, Problem};

/// The inputs of a problem, ready to read.
pub struct Inputs {
    pub problem: Problem,
    pub shape: Vec<usize>,
    /// Whether there are arrays, and all are f32.
    pub are_single: bool,
    /// That wrote the file.
    pub code: &'static Code,
    /// Whether the simulation had the Coulomb correction, if its file says.
    pub recorded_coulomb: Option<bool>,
    /// The files that the input links to.
    pub files: Vec<PathBuf>,
    /// For `--same-format`.
    pub template: Option<Box<dyn Template>>,
    pub kept: Vec<Kept>,
    /// Those of the problem's inputs that mass fractions do not give.
    columns: Vec<(Field, Feed)>,
    fractions: Fractions,
    /// So far, if the entropy has no stated unit.
    largest_entropy: Option<f64>,
    pub pressure_check: Option<PressureCheck>,
    ye_check: Option<YeCheck>,
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let path = common.input.as_deref();
        let file = path.map(|path| InputFile::open(path, kind, common, scratch)).transpose()?;
        let (columns, offers) = match &file {
            Some(file) => file.columns(kind, common),
            None => (ColumnList::default(), Offers::none(kind)),
        };
        let files = file.as_ref().map(InputFile::files).unwrap_or_default();
        let template = file.as_ref().filter(|_| common.same_format).map(InputFile::template).transpose()?;
        let options = InputOptions::new(kind, common, &columns, &offers)?;
        let mut selection = options.select(common.given.as_deref())?;
        let lone_p = selection.lone_p(&offers.names());
        selection.supplies.extend(lone_p);
        let choice = Choice { selection: &selection, columns: &columns, offers: &offers, options: &options };
        let (mut decodings, witnesses) = decodings_and_witnesses(&choice, common)?;
        let Arrays { mut by_supply, shape, kept, entropy_has_no_unit, pressure_check, ye_check } = match file {
            Some(file) => file.into_arrays(&choice, witnesses, &mut decodings)?,
            None => Arrays { shape: grid_shape(&common.grid)?, ..Arrays::default() },
        };
        settle_partial_densities(&selection, &mut decodings)?;

        let mut whole_arrays = by_supply.values().filter(|array| array.shape == shape);
        let are_single = !by_supply.is_empty() && whole_arrays.all(|array| array.element.is_single());
        let (mut columns, mut fractions) = (Vec::new(), Fractions::default());
        for (position, &supply) in selection.supplies.iter().enumerate() {
            let stored = match supply.origin {
                Origin::Value(index) => match options.values[index] {
                    Value::Constant(value) => Some(Stored::Constant(value)),
                    Value::Axis(axis) => {
                        Some(Stored::Axis(common.grid[axis].clone(), shape[axis + 1..].iter().product()))
                    }
                    Value::Rest => None,
                },
                Origin::Column(_) => {
                    let array = by_supply.remove(&position).expect("each selected column was opened");
                    Some(Stored::of_array(array).map_err(about(common.input_name()))?)
                }
            };
            let feed = stored.map(|stored| Feed { stored, decoding: decodings[position] });
            match (supply.quantity, feed) {
                (Quantity::Field(field), feed) => columns.extend(feed.map(|feed| (field, feed))),
                (Quantity::Fraction(isotope), None) => fractions.rest = Some(isotope),
                (Quantity::Fraction(_), feed) if lone_p == Some(supply) => fractions.lone_p = feed,
                (Quantity::Fraction(isotope), Some(feed)) => fractions.species.push((isotope, feed)),
            }
        }
        if offers.leaves_metals && selection.has_fraction_columns() && fractions.rest.is_none() {
            fractions.rest = Some(Isotope::OXYGEN);
            note!("the metals that have no column of their own count as o16; --rest names another species");
        }
        let largest_entropy = entropy_has_no_unit.then_some(0.0);
        Ok(Self {
            problem: selection.problem,
            shape,
            are_single,
            code: offers.code,
            recorded_coulomb: (offers.code.had_coulomb)(&offers.facts),
            files,
            template,
            kept,
            columns,
            fractions,
            largest_entropy,
            pressure_check,
            ye_check,
        })
    }

    /// Whether f32 is sure to have the range for every input.
    pub fn suit_f32(&self) -> bool {
        self.columns.iter().map(|(_, feed)| feed).chain(self.fractions.feeds()).all(Feed::suits_f32)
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
            if let (Field::Entropy, Some(largest)) = (field, &mut self.largest_entropy) {
                *largest = column.iter().fold(*largest, |largest, value| largest.max(value.widen().abs()));
            }
        }
        if let Some(check) = &mut self.pressure_check {
            check.add(first, cells, columns);
        }
        if let Some(check) = &mut self.ye_check {
            check.add(first, cells, columns);
        }
        Ok(())
    }

    /// Returns whether the field has a feed of its own.
    fn read_column<T: Float>(
        &mut self,
        field: Field,
        first: usize,
        cells: usize,
        column: &mut Vec<T>,
        densities: &[T],
    ) -> io::Result<bool> {
        let Some((_, feed)) = self.columns.iter_mut().find(|(fed, _)| *fed == field) else { return Ok(false) };
        column.resize(if feed.is_constant() { 1 } else { cells }, T::default());
        feed.read(first, column, densities).map(|()| true)
    }

    /// What the values that were read suggest.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.ye_check.as_ref().and_then(YeCheck::warning));
        if self.fractions.unsummed > 0 {
            warnings.push(format!(
                "the mass fractions of {} cells do not add up to 1 within 1%; if a species is left out, name it with --rest",
                self.fractions.unsummed
            ));
        }
        if self.largest_entropy.is_some_and(|largest| largest > 0.0 && largest < LOW_ENTROPY) {
            warnings.push(format!(
                "the entropy was read in erg/(g*K), but looks like kB per baryon; if so, give --scale entropy={SPECIFIC_ENTROPY:.9e}"
            ));
        }
        warnings
    }
}

/// What the options say of each supply. They may speak of the file's own pressure too.
fn decodings_and_witnesses(choice: &Choice, common: &Common) -> Outcome<(Vec<Decoding>, Witnesses)> {
    let Selection { problem, supplies } = choice.selection;
    let pressure = cross_checks::pressure_column(choice);
    let witness =
        pressure.map(|column| Supply { quantity: Quantity::Field(Field::Pressure), origin: Origin::Column(column) });
    let all = Selection { problem: problem.clone(), supplies: supplies.iter().copied().chain(witness).collect() };
    let mut decodings = choice.options.decodings(common, &all)?;
    let pressure = pressure.and_then(|column| Some((column, decodings.pop()?)));
    Ok((decodings, Witnesses { pressure, ye: cross_checks::ye_column(choice) }))
}

/// What is per volume needs a density. A partial density with no factor of its own has that of the density.
fn settle_partial_densities(selection: &Selection, decodings: &mut [Decoding]) -> Outcome {
    let of_density = decodings[0].factor;
    for (supply, decoding) in selection.supplies.iter().zip(decodings).filter(|(_, decoding)| decoding.is_per_volume) {
        if selection.problem.inputs()[0] != Field::Density {
            return Err(Failure::Usage("an input is stored per volume, so the density must be an input too".into()));
        }
        if matches!(supply.quantity, Quantity::Fraction(_)) {
            decoding.factor = decoding.factor.or(of_density);
        }
    }
    Ok(())
}

fn grid_shape(axes: &[Axis]) -> Outcome<Vec<usize>> {
    let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
    if cells > grid::MAX_CELLS as f64 {
        return Err(Failure::Usage(format!("--grid: {cells:e} cells are beyond the limit of {}", grid::MAX_CELLS)));
    }
    Ok(if axes.is_empty() { vec![1] } else { axes.iter().map(|axis| axis.count).collect() })
}
