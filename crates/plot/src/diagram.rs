//! Sorts cells into bins by two of their fields, as for a diagram of density and temperature.

use std::io;

use fermibose_files::Array;

use super::scale::{Scale, Series, Spacing};

/// The bins along each axis.
const BINS: usize = 128;
/// Those that stay empty at each end, so that the frame hides no cells.
const MARGIN: usize = 3;
/// The cells that are read at a time.
const BLOCK_CELLS: usize = 1 << 16;

/// The arrays of a diagram, which have one shape.
pub struct Diagram {
    /// Across the picture and up it, with their labels.
    pub axes: [(String, Array); 2],
    /// A cell's weight is the product of these.
    pub weights: Vec<Array>,
    /// A bin shows the weighted mean of this; or else its share of all the weight.
    pub field: Option<Array>,
}

/// The bins, row by row. An empty one is NaN.
pub struct Binned {
    pub values: Vec<f64>,
    pub x: Series,
    pub y: Series,
    /// The cells in which a value is not finite, or the weight is negative.
    pub left_out: usize,
}

/// One cell: its two coordinates, its weight, and the field or 1.
type Cell = [f64; 4];

impl Diagram {
    /// Visits the cells that have a weight, and counts those that are left out.
    fn for_each_cell(&mut self, mut visit: impl FnMut(Cell)) -> io::Result<usize> {
        let cells = self.axes[0].1.shape.iter().product::<usize>();
        let mut left_out = 0;
        for first in (0..cells).step_by(BLOCK_CELLS) {
            let count = BLOCK_CELLS.min(cells - first);
            let read = |array: &mut Array| {
                let mut values = vec![0.0_f64; count];
                array.read(first, &mut values).map(|()| values)
            };
            let x = read(&mut self.axes[0].1)?;
            let y = read(&mut self.axes[1].1)?;
            let field = self.field.as_mut().map_or_else(|| Ok(vec![1.0; count]), read)?;
            let mut weights = vec![1.0; count];
            for factors in &mut self.weights {
                weights.iter_mut().zip(read(factors)?).for_each(|(weight, factor)| *weight *= factor);
            }
            for index in (0..count).filter(|&index| weights[index] != 0.0) {
                let cell = [x[index], y[index], weights[index], field[index]];
                if weights[index] > 0.0 && cell.iter().all(|value| value.is_finite()) {
                    visit(cell);
                } else {
                    left_out += 1;
                }
            }
        }
        Ok(left_out)
    }

    /// An axis is logarithmic if it is positive and spans over a decade.
    fn scales(&mut self) -> io::Result<[Scale; 2]> {
        let mut ends = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        self.for_each_cell(|cell| {
            ends.iter_mut()
                .zip(cell)
                .for_each(|([least, most], value)| (*least, *most) = (least.min(value), most.max(value)));
        })?;
        let scale = |axis: usize| {
            let [least, most] = ends[axis];
            let spacing = if least > 0.0 && most > 10.0 * least { Spacing::Logarithmic } else { Spacing::Linear };
            let ends = Series { label: self.axes[axis].0.clone(), values: vec![least, most] };
            Scale::spaced(&ends, spacing)
                .map_err(|_| io::Error::other("no cell has finite values and a positive weight"))
        };
        Ok([scale(0)?, scale(1)?].map(|tight| {
            let margin = (tight.high - tight.low) * MARGIN as f64 / (BINS - 1 - 2 * MARGIN) as f64;
            Scale { low: tight.low - margin, high: tight.high + margin, ..tight }
        }))
    }

    /// It reads the arrays twice: for their ranges, and for the bins.
    pub fn binned(mut self) -> io::Result<Binned> {
        let scales = self.scales()?;
        let steps = (BINS - 1) as f64;
        let mut sums = vec![[0.0; 2]; BINS * BINS];
        let left_out = self.for_each_cell(|[x, y, weight, field]| {
            let [column, row] =
                [scales[0].fraction(x), scales[1].fraction(y)].map(|part| (part * steps).round() as usize);
            let [weights, weighted] = &mut sums[row.min(BINS - 1) * BINS + column.min(BINS - 1)];
            *weights += weight;
            *weighted += weight * field;
        })?;
        let total: f64 = sums.iter().map(|[weights, _]| weights).sum();
        let value = |&[weights, weighted]: &[f64; 2]| match &self.field {
            _ if weights == 0.0 => f64::NAN,
            Some(_) => weighted / weights,
            None => weights / total,
        };
        let [x, y] = [0, 1].map(|axis| {
            let Scale { low, high, spacing, .. } = scales[axis];
            let centre = |bin: usize| spacing.value(low + (high - low) * bin as f64 / steps);
            Series { label: self.axes[axis].0.clone(), values: (0..BINS).map(centre).collect() }
        });
        Ok(Binned { values: sums.iter().map(value).collect(), x, y, left_out })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two cells in one corner, one in the other, one that is covered, and one that is bad.
    fn binned(field: Option<[f64; 5]>) -> Binned {
        let array = |values: [f64; 5]| Array::of_values(values.to_vec());
        let x = ("x".to_owned(), array([1.0, 1.0, 1e4, 1e9, f64::NAN]));
        let y = ("y".to_owned(), array([-1.0, -1.0, 2.0, 50.0, 0.0]));
        let weights = vec![array([1.0, 3.0, 2.0, 7.0, 1.0]), array([1.0, 1.0, 3.0, 0.0, 1.0])];
        Diagram { axes: [x, y], weights, field: field.map(array) }.binned().unwrap()
    }

    fn filled(binned: &Binned) -> Vec<(usize, f64)> {
        binned.values.iter().copied().enumerate().filter(|(_, value)| !value.is_nan()).collect()
    }

    #[test]
    fn a_bin_has_its_share_of_the_weight_or_a_weighted_mean() {
        let [first, last] = [MARGIN, BINS - 1 - MARGIN];
        let [lower, upper] = [first, last].map(|bin| bin * BINS + bin);
        let shares = binned(None);
        assert_eq!((filled(&shares), shares.left_out), (vec![(lower, 0.4), (upper, 0.6)], 1));
        let (x, y) = (&shares.x.values, &shares.y.values);
        let ratios =
            [x[first], x[last] / 1e4, -y[first], y[last] / 2.0, x[first + 1].powi((last - first) as i32) / 1e4];
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-11), "{ratios:?}");
        assert_eq!(filled(&binned(Some([8.0, 4.0, 9.0, 1.0, 1.0]))), [(lower, 5.0), (upper, 9.0)]);
    }
}
