//! Picks the cells of a profile, a map or a slice out of an array, in bounded memory.

use std::io;

use fermibose_files::{Array, shape_text};

use super::scale::Series;
use super::window::Window;

/// An axis with more points than this is thinned.
const MAX_MAP_POINTS: usize = 2048;
const MAX_PROFILE_POINTS: usize = 100_000;

/// The cells to draw: from a first one, along one or two axes.
pub struct View {
    first: usize,
    /// The number, the length and the stride of each axis.
    pub axes: Vec<(usize, usize, usize)>,
    /// Says where the slice is.
    pub caption: String,
}

impl View {
    pub fn new(shape: &[usize], slice: Option<(usize, Option<usize>)>) -> Result<Self, String> {
        let long = (0..shape.len()).filter(|&axis| shape[axis] > 1);
        let mut view = Self {
            first: 0,
            axes: long.map(|axis| (axis, shape[axis], shape[axis + 1..].iter().product())).collect(),
            caption: String::new(),
        };
        if shape.contains(&0) || !(1..=3).contains(&view.axes.len()) {
            return Err(format!(
                "its shape is {}; plot draws a 1-D profile, a 2-D map, or a slice of a uniform 3-D grid",
                shape_text(shape)
            ));
        }
        if let Some((axis, index)) = slice.or((view.axes.len() == 3).then(|| (view.axes[0].0, None))) {
            let place = view.axes.iter().position(|other| other.0 == axis).filter(|_| view.axes.len() > 1);
            let (_, length, stride) = view
                .axes
                .remove(place.ok_or_else(|| format!("the shape {} cannot be cut on axis {axis}", shape_text(shape)))?);
            let index = Some(index.unwrap_or(length / 2))
                .filter(|&index| index < length)
                .ok_or_else(|| format!("axis {axis} has {length} cells"))?;
            view.first = index * stride;
            view.caption = format!(", axis {axis} at {index}");
        }
        Ok(view)
    }

    /// The indices that are drawn along one axis.
    fn indices(&self, axis: usize) -> impl ExactSizeIterator<Item = usize> + Clone + use<> {
        let length = self.axes[axis].1;
        (0..length).step_by(length.div_ceil(if self.axes.len() == 1 { MAX_PROFILE_POINTS } else { MAX_MAP_POINTS }))
    }

    /// The values row by row.
    pub fn read(&self, array: &mut Array) -> io::Result<Vec<f64>> {
        let offsets = |axis: usize| self.indices(axis).map(move |index| index * self.axes[axis].2);
        let rows: Vec<usize> = if self.axes.len() == 2 { offsets(0).collect() } else { vec![0] };
        let cells =
            rows.iter().flat_map(|row| offsets(self.axes.len() - 1).map(move |column| self.first + row + column));
        let mut window = Window::new(array);
        cells.map(|cell| window.at(cell)).collect()
    }

    /// The coordinate along one axis: from a field that varies along it alone, or else the index.
    pub fn coordinate(&self, axis: usize, field: Option<Series>) -> Result<Series, String> {
        let Some(Series { label, values }) = field else {
            return Ok(Series {
                label: format!("cell on axis {}", self.axes[axis].0),
                values: self.indices(axis).map(|index| index as f64).collect(),
            });
        };
        let count = self.indices(axis).len();
        let width = self.indices(self.axes.len() - 1).len();
        let step = if axis + 1 == self.axes.len() { 1 } else { width };
        let along: Vec<f64> = values.iter().step_by(step).take(count).copied().collect();
        if self.axes.len() == 2
            && values.iter().enumerate().any(|(cell, value)| value.is_finite() && *value != along[cell / step % count])
        {
            return Err(format!(
                "{label} is no coordinate of axis {}; --x goes with the map's last axis, and --y with its first",
                self.axes[axis].0
            ));
        }
        Ok(Series { label, values: along })
    }
}
