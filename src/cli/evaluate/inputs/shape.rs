//! The shape of a run's cells.

use fermibose_files::{Array, shape_text};

use crate::cli::evaluate::grid::{self, Axis};
use crate::cli::failure::{Failure, Outcome};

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
            "the columns differ in length: {first} has the shape {}, and {name} has {}",
            shape_text(shape),
            shape_text(other)
        )),
        None => Ok(shape.clone()),
    }
}
