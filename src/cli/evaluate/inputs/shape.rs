//! The shape of a run's cells: that of its arrays, or the outer product of axes.

use std::io;

use fermibose_files::{Array, Source, shape_text};

use super::choice::Choice;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::grid::{self, Axis};

/// Beside 1-D inputs, this many of the file's arrays are looked at, to see whether the inputs are axes of one of them.
const MAX_ARRAYS_TO_LOOK_AT: usize = 64;
/// Longer inputs are not suspected of being axes: no table is that fine.
const LONGEST_SUSPECTED_AXIS: usize = 8192;

/// The shape of the axes of `--grid`. With none there is one cell.
pub fn of_grid(axes: &[Axis]) -> Outcome<Vec<usize>> {
    let cells: f64 = axes.iter().map(|axis| axis.count as f64).product();
    if cells > grid::MAX_CELLS as f64 {
        return Err(Failure::Usage(format!("--grid: {cells:e} cells are beyond the limit of {}", grid::MAX_CELLS)));
    }
    Ok(if axes.is_empty() { vec![1] } else { axes.iter().map(|axis| axis.count).collect() })
}

/// The shape that the arrays share. A scalar goes with any.
pub fn shared_by(arrays: &[Array], labels: &[String]) -> Result<Vec<usize>, String> {
    let mut shaped = arrays.iter().map(|array| &array.shape).zip(labels).filter(|(shape, _)| !shape.is_empty());
    let Some((shape, first)) = shaped.next() else { return Ok(Vec::new()) };
    match shaped.find(|other| other.0 != shape) {
        Some((other, name)) => Err(format!(
            "the columns differ in length: {first} has the shape {}, and {name} has {}{}",
            shape_text(shape),
            shape_text(other),
            if shape.len() == 1 || other.len() == 1 {
                "; if some are the axes of a table, name those with --axes"
            } else {
                ""
            }
        )),
        None => Ok(shape.clone()),
    }
}

/// The columns that `--axes` names, slowest first. It is empty for `--axes none`.
pub fn axis_columns(choice: &Choice, names: &[String]) -> Outcome<Vec<usize>> {
    if matches!(names, [only] if only.trim() == "none") {
        return Ok(Vec::new());
    }
    let sources = &choice.selection.sources;
    let mut columns = Vec::new();
    for name in names {
        let position = choice.options.positions_of("--axes", name, sources, &choice.selection.problem.inputs())?[0];
        match sources[position].column() {
            None => return Err(Failure::Usage(format!("--axes: {name} is a constant, and no array of the file"))),
            Some(column) if columns.contains(&column) => {
                return Err(Failure::Usage(format!("--axes: {name} is there twice")));
            }
            Some(column) => columns.push(column),
        }
    }
    Ok(columns)
}

/// The axes of a table.
pub struct Axes {
    /// The column of each.
    columns: Vec<usize>,
    shape: Vec<usize>,
}

impl Axes {
    /// `arrays` are those of `input_columns`, among which are the `columns` of the axes.
    pub fn new(
        choice: &Choice,
        columns: Vec<usize>,
        input_columns: &[usize],
        arrays: &[Array],
    ) -> Result<Self, String> {
        let mut shape = Vec::new();
        for column in &columns {
            let position = input_columns.iter().position(|input| input == column).expect("an axis is an input");
            let [length] = arrays[position].shape[..] else {
                let label = choice.columns.list.short_label(*column);
                return Err(format!(
                    "--axes: {label} has the shape {}, and an axis is 1-D",
                    shape_text(&arrays[position].shape)
                ));
            };
            shape.push(length);
        }
        Ok(Self { columns, shape })
    }

    /// Gives those of the arrays that are axes the shape of the whole table.
    pub fn spread(&self, columns: &[usize], arrays: Vec<Array>) -> io::Result<Vec<Array>> {
        let spread = |(column, array): (&usize, Array)| match self.columns.iter().position(|axis| axis == column) {
            Some(axis) => array.along_axis(&self.shape, axis),
            None => Ok(array),
        };
        columns.iter().zip(arrays).map(spread).collect()
    }
}

/// Refuses 1-D inputs of one length that may be cells, or may as well be the axes of a table that the file holds.
pub fn check_for_axes(file: &mut dyn Source, choice: &Choice, inputs: &[Array]) -> Result<(), String> {
    let shapes: Vec<_> = inputs.iter().map(|array| &array.shape[..]).filter(|shape| !shape.is_empty()).collect();
    let [&[length @ 2..=LONGEST_SUSPECTED_AXIS], _, ..] = shapes[..] else { return Ok(()) };
    if file.is_table() {
        return Ok(());
    }
    let is_table = |shape: &[usize]| {
        // Three particles with three coordinates each are no table.
        let could_be_vectors = shape.len() == 2 && length <= 3;
        shape.len() >= 2 && shape.iter().all(|&own| own == length) && !could_be_vectors
    };
    let list = &choice.columns.list;
    let others = (0..list.names.len()).filter(|&column| !choice.is_used(column) && list.component(column).is_none());
    for column in others.take(MAX_ARRAYS_TO_LOOK_AT) {
        // The sample is the cheapest way to an array's shape.
        if let Ok(sample) = file.sample(column)
            && is_table(&sample.shape)
        {
            return Err(format!(
                "the inputs have {length} values each, and {} has the shape {}. If they are its axes, name them with \
                 --axes, slowest first; if they are {length} cells, give --axes none",
                list.short_label(column),
                shape_text(&sample.shape)
            ));
        }
    }
    Ok(())
}
