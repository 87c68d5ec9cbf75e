//! Opens and reads the inputs of a problem.

use std::io;
use std::path::Path;

use super::arguments::Common;
use super::grid::{self, Axis};
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::output::note;
use crate::columns::isotope::{Isotope, Mixture};
use crate::columns::names::{Quantity, bare, is_unit, recognise};
use crate::columns::selection::{Offers, Origin, label, quantity};
use crate::common::names::list;
use crate::files::{self, Array, Reading, shape_text};
use crate::problem::Kind;
use crate::{Float, Input, Problem};

/// The values of one quantity.
enum Feed {
    Constant(f64),
    /// With the number of cells that each point lasts.
    Axis(Axis, usize),
    Array(Array),
}

struct Scaled {
    feed: Feed,
    factor: f64,
}

impl Scaled {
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
    columns: Vec<Scaled>,
    fractions: Vec<(Isotope, Scaled)>,
}

impl Inputs {
    pub fn open(kind: Kind, common: &Common, scratch: &Path) -> Outcome<Self> {
        let path = common.input.as_deref();
        let is_wanted =
            |name: &str| recognise(kind, name).is_some() || common.map.iter().any(|map| bare(&map.1).0 == bare(name).0);
        let reading = Reading { is_wanted: &is_wanted, scratch: scratch.to_owned() };
        let source = path.map(|path| files::open(path, &reading).map_err(about(path))).transpose()?;
        let (names, is_table) =
            source.as_ref().map_or((Vec::new(), false), |source| (source.names(), source.is_table()));
        let mut offers = Offers { kind, file: path.map(describe), names: &names, explicit: Vec::new() };
        let options = offers.take_options(common, is_table)?;
        let (problem, chosen) = offers.choose(common.given.as_deref())?;
        let scales = common
            .scale
            .iter()
            .map(|(name, factor)| Ok((quantity(kind, "--scale", name)?, *factor)))
            .collect::<Outcome<Vec<_>>>()?;
        let stated = options
            .into_iter()
            .chain(scales.iter().zip(&common.scale).map(|(scale, option)| (scale.0, format!("--scale {}", option.0))));
        if let Some((_, option)) =
            stated.into_iter().find(|(quantity, _)| chosen.iter().all(|offer| offer.0 != *quantity))
        {
            return Err(Failure::Usage(format!("{option} has no use here: the inputs are {}", list(problem.inputs()))));
        }

        let columns: Vec<_> = chosen
            .iter()
            .filter_map(|offer| if let Origin::Column(index) = offer.1 { Some(index) } else { None })
            .collect();
        let mut arrays = Vec::new();
        if let (Some(source), Some(path)) = (source, path) {
            if columns.is_empty() {
                return Err(Failure::Usage(format!(
                    "nothing would be read from {}: --set gives every input",
                    describe(path)
                )));
            }
            let taken = chosen.iter().filter_map(|offer| match *offer {
                (Quantity::Field(field), Origin::Column(index)) => {
                    Some(format!("{field} from {}", label(&names, index, is_table)))
                }
                (Quantity::Fraction(_), Origin::Column(index)) => {
                    Some(format!("a mass fraction from {}", label(&names, index, is_table)))
                }
                _ => None,
            });
            note!("{} ({}): {}", describe(path), source.format(), list(taken));
            arrays = source.open(&columns).map_err(about(path))?;
        }
        let in_file = |message: String| Failure::Failed(format!("{}: {message}", offers.file.as_deref().unwrap_or("")));
        let labels: Vec<_> = columns.iter().map(|&index| label(&names, index, false)).collect();
        let shape = if arrays.is_empty() {
            grid_shape(&common.grid)?
        } else {
            common_shape(&arrays, &labels).map_err(in_file)?
        };

        let mut deciding = arrays.iter().filter(|array| array.shape == shape);
        let are_single = !arrays.is_empty() && deciding.all(|array| array.element.is_single());
        let mut arrays = arrays.into_iter();
        let mut inputs = Self { problem, shape, are_single, columns: Vec::new(), fractions: Vec::new() };
        for (quantity, origin) in chosen {
            let factor = scales.iter().filter(|scale| scale.0 == quantity).map(|scale| scale.1).reduce(|a, b| a * b);
            let feed = match origin {
                Origin::Constant(value) => Feed::Constant(value),
                Origin::Axis(index) => {
                    Feed::Axis(common.grid[index].clone(), inputs.shape[index + 1..].iter().product())
                }
                Origin::Column(index) => {
                    let Some(mut array) = arrays.next() else { continue };
                    if let (Quantity::Field(field), Some(unit), None) =
                        (quantity, bare(&names[index]).1.or(array.unit.as_deref()), factor)
                        && !is_unit(unit, inputs.problem.unit(field))
                    {
                        let expected =
                            Some(inputs.problem.unit(field)).filter(|unit| !unit.is_empty()).unwrap_or("no unit");
                        let name = names[index].trim();
                        return Err(in_file(format!(
                            "'{name}' is in {unit}, and {field} takes {expected}; give --scale {field}=FACTOR (1 if they are the same)"
                        )));
                    }
                    let mut value = [0.0];
                    if array.shape.is_empty() {
                        array.read(0, &mut value).map_err(|error| in_file(error.to_string()))?;
                    }
                    if array.shape.is_empty() { Feed::Constant(value[0]) } else { Feed::Array(array) }
                }
            };
            let scaled = Scaled { feed, factor: factor.unwrap_or(1.0) };
            match quantity {
                Quantity::Field(_) => inputs.columns.push(scaled),
                Quantity::Fraction(isotope) => inputs.fractions.push((isotope, scaled)),
            }
        }
        Ok(inputs)
    }

    fn feeds(&self) -> impl Iterator<Item = &Scaled> {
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

/// A column that `Inputs::read` filled.
pub fn as_input<T: Float>(column: &[T]) -> Input<'_, T> {
    if let [value] = column { Input::Constant(*value) } else { Input::Cells(column) }
}

fn grid_shape(axes: &[Axis]) -> Outcome<Vec<usize>> {
    let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
    if cells > grid::MAX_CELLS as f64 {
        return Err(Failure::Usage(format!("--grid: {cells:e} cells are beyond the limit of {}", grid::MAX_CELLS)));
    }
    Ok(if axes.is_empty() { vec![1] } else { axes.iter().map(|axis| axis.count).collect() })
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
