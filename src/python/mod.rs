//! The extension module `fermibose._native`. The package in `python/` gives it NumPy's habits.

mod columns;
mod engine;
mod request;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::{Composition, Error, Field, Problem, Status};

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Usage(_) | Error::Fit(_) => PyValueError::new_err(error.to_string()),
            Error::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
            Error::NoAdapter(_) | Error::Device(_) => PyRuntimeError::new_err(error.to_string()),
        }
    }
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("STATUS_TEXTS", Status::ALL.map(|status| status.to_string()))?;
    let stellar = Problem::eos(Field::Temperature, Composition::AbarZbar).outputs();
    module.add("EOS_FIELDS", stellar.into_iter().map(Field::name).collect::<Vec<_>>())?;
    module.add_class::<engine::Engine>()?;
    module.add_function(wrap_pyfunction!(columns::is_isotope, module)?)?;
    module.add_function(wrap_pyfunction!(columns::is_stellar_input, module)?)?;
    module.add_function(wrap_pyfunction!(columns::select_fields, module)?)?;
    module.add_function(wrap_pyfunction!(columns::mix, module)?)
}
