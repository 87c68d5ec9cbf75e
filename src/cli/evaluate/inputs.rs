//! Opens and reads the inputs of a problem.

use std::io;
use std::path::{Path, PathBuf};

use super::arguments::Common;
use super::decoding::Decoding;
use super::feed::{Feed, Stored};
use super::fractions::Fractions;
use super::grid::{self, Axis};
use super::input_file::{Arrays, InputFile};
use super::input_options::{InputOptions, Value};
use super::kept::Kept;
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::columns::names::Quantity;
use crate::columns::selection::Origin;
use crate::common::constants::electron::SPECIFIC_ENTROPY;
use crate::files::Template;
use crate::problem::Kind;
use crate::{Field, Float, Problem};

/// In erg/g/K, entropies are far above this; in kB per baryon, most are far below.
const LOW_ENTROPY: f64 = 1e4;

/// The inputs of a problem, ready to read.
pub struct Inputs {
    pub problem: Problem,
    pub shape: Vec<usize>,
    /// Whether there are arrays, and all are f32.
    pub are_single: bool,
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
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let path = common.input.as_deref();
        let file = path.map(|path| InputFile::open(path, kind, common, scratch)).transpose()?;
        let columns = file.as_ref().map(InputFile::columns).unwrap_or_default();
        let recorded_coulomb = file.as_ref().and_then(InputFile::recorded_coulomb);
        let files = file.as_ref().map(InputFile::files).unwrap_or_default();
        let template = file.as_ref().filter(|_| common.same_format).map(InputFile::template).transpose()?;
        let options = InputOptions::new(kind, common, path.map(describe), &columns)?;
        let mut selection = options.select(common.given.as_deref())?;
        let mut decodings = options.decodings(common, &selection)?;
        let lone_p = selection.lone_p(&columns.names);
        selection.supplies.extend(lone_p);
        decodings.resize(selection.supplies.len(), Decoding::default());
        let Arrays { mut by_supply, shape, kept, entropy_has_no_unit } = match file {
            Some(file) => file.into_arrays(&selection, &mut decodings)?,
            None => Arrays { shape: grid_shape(&common.grid)?, ..Arrays::default() },
        };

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
        let largest_entropy = entropy_has_no_unit.then_some(0.0);
        Ok(Self {
            problem: selection.problem,
            shape,
            are_single,
            recorded_coulomb,
            files,
            template,
            kept,
            columns,
            fractions,
            largest_entropy,
        })
    }

    /// Whether f32 is sure to have the range for every input.
    pub fn suit_f32(&self) -> bool {
        self.columns.iter().map(|(_, feed)| feed).chain(self.fractions.feeds()).all(Feed::suits_f32)
    }

    /// Reads `cells` cells from `first` into a column for each input. A constant gets one value.
    pub fn read<T: Float>(&mut self, first: usize, cells: usize, columns: &mut [Vec<T>]) -> io::Result<()> {
        let mixture = (!self.fractions.is_empty()).then(|| self.fractions.mix(first, cells)).transpose()?;
        for (field, column) in self.problem.inputs().into_iter().zip(columns) {
            if let Some((_, feed)) = self.columns.iter_mut().find(|(fed, _)| *fed == field) {
                column.resize(if feed.is_constant() { 1 } else { cells }, T::default());
                feed.read(first, column)?;
            } else if let Some(mixture) = &mixture {
                column.clear();
                column.extend(mixture.iter().map(|&[sumy, ye]| T::narrow(if field == Field::Ye { ye } else { sumy })));
            }
            if let (Field::Entropy, Some(largest)) = (field, &mut self.largest_entropy) {
                *largest = column.iter().fold(*largest, |largest, value| largest.max(value.widen().abs()));
            }
        }
        Ok(())
    }

    /// What the values that were read suggest.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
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

fn grid_shape(axes: &[Axis]) -> Outcome<Vec<usize>> {
    let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
    if cells > grid::MAX_CELLS as f64 {
        return Err(Failure::Usage(format!("--grid: {cells:e} cells are beyond the limit of {}", grid::MAX_CELLS)));
    }
    Ok(if axes.is_empty() { vec![1] } else { axes.iter().map(|axis| axis.count).collect() })
}
