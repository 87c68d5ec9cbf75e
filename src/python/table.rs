//! The Helmholtz table, for `fermibose.table`.

use std::io;
use std::path::{Path, PathBuf};

use fermibose_files::{Staged, check_is_no_link};
use pyo3::prelude::*;

use super::errors::exception;
use crate::Error;
use crate::table::axis::{Axes, AxisRequest};
use crate::table::errors::{QUANTITIES, Summaries};
use crate::table::report::Report;
use crate::table::whole::Table;

/// For each quantity: its name, its typical and its worst error, and the density and the temperature of the worst.
type ErrorRows = Vec<(&'static str, f64, f64, f64, f64)>;
/// The report as text, the settings of the reading code, and the errors in ordinary and in cold matter.
type Written = (String, [(&'static str, f64); 6], ErrorRows, ErrorRows);

/// Writes a table, without the GIL.
#[pyfunction]
pub fn write_table(
    py: Python,
    path: PathBuf,
    density: Option<AxisRequest>,
    temperature: Option<AxisRequest>,
    threads: Option<usize>,
) -> PyResult<Written> {
    let axes = Axes::checked(density, temperature).map_err(exception)?;
    check_is_no_link(&path).map_err(about(&path))?;
    let staged = Staged::without_signals(&path).map_err(about(&path))?;
    let table = py.detach(|| interruptible_table(axes, threads))?;
    py.detach(|| table.write(staged.file()?)).map_err(about(&path))?;
    py.check_signals()?;
    staged.commit().map_err(about(&path))?;
    Ok((Report(&table).to_string(), axes.settings(), rows(&table.errors.ordinary), rows(&table.errors.cold)))
}

/// Works out a table, and looks for Ctrl-C now and then.
fn interruptible_table(axes: Axes, threads: Option<usize>) -> PyResult<Table> {
    let mut interruption = None;
    let mut check_signals = |_| {
        interruption = Python::attach(|py| py.check_signals()).err();
        if interruption.is_some() { Err(Error::Usage("interrupted".into())) } else { Ok(()) }
    };
    Table::new(axes, threads, &mut check_signals).map_err(|error| interruption.unwrap_or_else(|| exception(error)))
}

/// An `OSError` that names the file.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

fn rows(summaries: &Summaries) -> ErrorRows {
    let mut rows = Vec::new();
    for (name, error) in QUANTITIES.into_iter().zip(summaries.iter().flatten()) {
        rows.push((name, error.typical, error.worst, error.worst_point.density, error.worst_point.temperature));
    }
    rows
}
