//! Opens and reads the inputs of a problem.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use super::arguments::Common;
use super::grid::{self, Axis};
use super::input_file::{Arrays, InputFile};
use super::input_options::{InputOptions, Value};
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;
use crate::columns::names::Quantity;
use crate::columns::selection::Origin;
use crate::files::Array;
use crate::problem::Kind;
use crate::{Float, Problem};

/// The values of one quantity.
enum Feed {
    Constant(f64),
    /// With the number of cells that each point lasts.
    Axis(Axis, usize),
    Array(Array),
}

impl Feed {
    /// An array with no axes is a constant.
    fn of_array(mut array: Array) -> io::Result<Self> {
        if !array.shape.is_empty() {
            return Ok(Self::Array(array));
        }
        let mut value = [0.0];
        array.read(0, &mut value)?;
        Ok(Self::Constant(value[0]))
    }
}

struct ScaledFeed {
    feed: Feed,
    factor: f64,
}

impl ScaledFeed {
    fn read<T: Float>(&mut self, first: usize, values: &mut [T]) -> io::Result<()> {
        match &mut self.feed {
            Feed::Constant(value) => values.fill(T::narrow(*value)),
            Feed::Axis(axis, stride) => axis.fill(*stride, first, values),
            Feed::Array(array) => array.read(first, values)?,
        }
        if self.factor != 1.0 {
            values.iter_mut().for_each(|value| *value = T::narrow(value.widen() * self.factor));
        }
        Ok(())
    }
}

/// The inputs of a problem, ready to read.
pub struct Inputs {
    pub problem: Problem,
    pub shape: Vec<usize>,
    /// Whether there are arrays, and all are f32.
    pub are_single: bool,
    /// One for each of the problem's inputs, less the last two if mass fractions give those.
    columns: Vec<ScaledFeed>,
    fractions: Vec<(Isotope, ScaledFeed)>,
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let path = common.input.as_deref();
        let file = path.map(|path| InputFile::open(path, kind, common, scratch)).transpose()?;
        let columns = file.as_ref().map(InputFile::columns).unwrap_or_default();
        let options = InputOptions::new(kind, common, path.map(describe), &columns)?;
        let selection = options.select(common.given.as_deref())?;
        let factors = options.factors(&common.scale, &selection)?;
        let Arrays { mut by_supply, shape } = match file {
            Some(file) => file.into_arrays(&selection, &factors)?,
            None => Arrays { by_supply: HashMap::new(), shape: grid_shape(&common.grid)? },
        };

        let mut whole_arrays = by_supply.values().filter(|array| array.shape == shape);
        let are_single = !by_supply.is_empty() && whole_arrays.all(|array| array.element.is_single());
        let (mut columns, mut fractions) = (Vec::new(), Vec::new());
        for (position, supply) in selection.supplies.iter().enumerate() {
            let feed = match supply.origin {
                Origin::Value(index) => match options.values[index] {
                    Value::Constant(value) => Feed::Constant(value),
                    Value::Axis(axis) => Feed::Axis(common.grid[axis].clone(), shape[axis + 1..].iter().product()),
                },
                Origin::Column(_) => {
                    let array = by_supply.remove(&position).expect("each selected column was opened");
                    Feed::of_array(array).map_err(about(common.input_name()))?
                }
            };
            let feed = ScaledFeed { feed, factor: factors[position].unwrap_or(1.0) };
            match supply.quantity {
                Quantity::Field(_) => columns.push(feed),
                Quantity::Fraction(isotope) => fractions.push((isotope, feed)),
            }
        }
        Ok(Self { problem: selection.problem, shape, are_single, columns, fractions })
    }

    fn feeds(&self) -> impl Iterator<Item = &ScaledFeed> {
        self.columns.iter().chain(self.fractions.iter().map(|fraction| &fraction.1))
    }

    /// Whether f32 is sure to have the range for every input.
    pub fn suit_f32(&self) -> bool {
        self.feeds().all(|scaled| {
            scaled.factor == 1.0
                && match &scaled.feed {
                    Feed::Constant(value) => grid::suits_f32(*value),
                    Feed::Axis(axis, _) => axis.suits_f32(),
                    Feed::Array(array) => array.element.is_single(),
                }
        })
    }

    /// Reads `cells` cells from `first` into a column for each input. A constant gets one value.
    pub fn read<T: Float>(&mut self, first: usize, cells: usize, columns: &mut [Vec<T>]) -> io::Result<()> {
        for (scaled, column) in self.columns.iter_mut().zip(&mut *columns) {
            column.resize(if matches!(scaled.feed, Feed::Constant(_)) { 1 } else { cells }, T::default());
            scaled.read(first, column)?;
        }
        if let (false, [.., sumy, ye]) = (self.fractions.is_empty(), columns) {
            let (mut mixture, mut fractions) = (Mixture::new(cells), vec![0.0; cells]);
            for (isotope, scaled) in &mut self.fractions {
                scaled.read(first, &mut fractions)?;
                mixture.add(*isotope, fractions.iter().copied());
            }
            (*sumy, *ye) = mixture.cells().map(|[sumy, ye]| (T::narrow(sumy), T::narrow(ye))).unzip();
        }
        Ok(())
    }

    pub fn has_fractions(&self) -> bool {
        !self.fractions.is_empty()
    }
}

fn grid_shape(axes: &[Axis]) -> Outcome<Vec<usize>> {
    let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
    if cells > grid::MAX_CELLS as f64 {
        return Err(Failure::Usage(format!("--grid: {cells:e} cells are beyond the limit of {}", grid::MAX_CELLS)));
    }
    Ok(if axes.is_empty() { vec![1] } else { axes.iter().map(|axis| axis.count).collect() })
}
