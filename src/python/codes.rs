//! The simulation codes and the check against a stored pressure, for yt.

use std::env::temp_dir;
use std::path::PathBuf;
use std::rc::Rc;

use fermibose_files::{Reading, StatedLayout};
use fermibose_labels::column_name::stem;
use fermibose_labels::facts::Facts;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::errors::exception;
use crate::columns::codes::code::{self, Column};
use crate::columns::codes::convention;
use crate::columns::comparison::{Comparison, typical_size};
use crate::columns::{codes, units};

/// The code that wrote a dataset.
#[pyclass(frozen, module = "fermibose._native")]
pub struct Code {
    code: &'static code::Code,
    facts: Facts,
}

#[pymethods]
impl Code {
    /// The one that is `chosen`; or else that of one of yt's `classes`, or that the stored `fields` show.
    #[new]
    fn new(
        chosen: Option<&str>,
        classes: Vec<String>,
        fields: Vec<String>,
        settings: Vec<(String, String)>,
    ) -> PyResult<Self> {
        let facts = Facts::new(fields).with(Vec::new(), settings);
        let of_class = |class: &String| codes::ALL.into_iter().find(|code| code.yt_classes.contains(&class.as_str()));
        let code = match chosen {
            Some(name) => codes::named(name).map_err(|cause| PyValueError::new_err(format!("code: {cause}")))?,
            None => classes.iter().find_map(of_class).unwrap_or_else(|| codes::recognise(&facts)),
        };
        Ok(Self { code, facts })
    }

    #[getter]
    fn name(&self) -> &'static str {
        self.code.name
    }

    fn convention(&self, name: &str) -> Convention {
        Convention(self.code.convention_of(&self.facts, &Column { index: 0, name, stem: &stem(name) }))
    }

    /// The unit in which the command reads a dataset of an HDF5 file; or if the file does not state one, why that is doubtful.
    fn unit_in_file(&self, path: PathBuf, name: &str) -> PyResult<(Option<String>, Option<String>)> {
        let reading = Reading { is_wanted: Rc::new(|_| false), layout: StatedLayout::default(), scratch: temp_dir() };
        let mut file = fermibose_files::open(&path, &reading)?;
        let convention = self.code.convention_of(&file.facts(), &Column { index: 0, name, stem: &stem(name) });
        // One file of several may have no gas.
        let column = file.names().iter().position(|own| own == name);
        let array = file.open(column.as_slice())?.pop();
        let (own_unit, own_doubt) = array.map_or((None, None), |array| (array.unit, array.doubt_of_unit));
        let unit = own_unit.or(convention.unit.known().map(str::to_owned));
        Ok((unit, own_doubt.or(convention.unit.doubt().map(str::to_owned))))
    }
}

/// What a field holds.
#[pyclass(frozen, module = "fermibose._native")]
pub struct Convention(convention::Convention);

#[pymethods]
impl Convention {
    /// A name that means the same in any dataset, or an empty one if the field is no input.
    #[getter]
    fn candidate_name(&self) -> String {
        self.0.candidate_name()
    }

    #[getter]
    fn is_fallback(&self) -> bool {
        self.0.is_fallback
    }

    #[getter]
    fn is_per_volume(&self) -> bool {
        self.0.is_per_volume
    }

    #[getter]
    fn doubt_of_unit(&self) -> Option<&str> {
        self.0.unit.doubt()
    }

    /// The column's unit, by the convention of its code. `sample` gives some of its values, if those are needed.
    fn unit(&self, sample: &Bound<'_, PyAny>) -> PyResult<Option<&str>> {
        self.0.unit.settled(|| Ok(typical_size(sample.call0()?.extract::<Vec<f64>>()?)))
    }
}

/// The unit of the density times what has this one.
#[pyfunction]
pub fn times_density(unit: &str) -> String {
    units::times_density(unit)
}

/// A line on how a stored pressure differs from `ours`, which has `COMPARED_FIELDS`; and perhaps a warning.
#[pyfunction]
pub fn compare_pressures(
    given: &str,
    ours: [Vec<f64>; 7],
    theirs: Vec<f64>,
    has_one_composition: bool,
    label: &str,
) -> PyResult<Option<(String, Option<String>)>> {
    let comparison = Comparison::new(
        given.parse().map_err(exception)?,
        ours.each_ref().map(Vec::as_slice),
        &theirs,
        has_one_composition,
    );
    let for_units = "units_override= in yt.load";
    let for_columns = "pass the field, or code=";
    Ok(comparison.map(|comparison| (comparison.summary(label), comparison.warning(label, for_units, for_columns))))
}
