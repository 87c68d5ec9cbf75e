//! The simulation codes, and what a file's stored results show, for yt and for h5py's datasets.

use std::env::temp_dir;
use std::path::PathBuf;
use std::rc::Rc;

use fermibose_files::{Reading, StatedLayout};
use fermibose_labels::column_name::{last_of_path, stem};
use fermibose_labels::facts::Facts;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::columns::KINDS;
use super::errors::exception;
use crate::Field;
use crate::columns::codes::code::{self, Column};
use crate::columns::codes::convention::{self, CodeUnit};
use crate::columns::comparison::Comparison;
use crate::columns::names::{Notation, Quantity, inputs_of};
use crate::columns::stated::coulomb::{self, Finding};
use crate::columns::stated::description::Description;
use crate::columns::{codes, units};

/// A column's unit, or else why it may not be the expected one. With neither, nothing states a unit.
type UnitOrDoubt = (Option<String>, Option<String>);

/// The code that wrote a dataset.
#[pyclass(frozen, module = "fermibose._native")]
pub struct Code {
    code: &'static code::Code,
    facts: Facts,
}

impl Code {
    fn convention_at(&self, facts: &Facts, path: &str) -> convention::Convention {
        let name = facts.names.iter().position(|own| own == path).map_or(path, |column| &facts.own_names[column]);
        self.code.convention_of(facts, &Column { index: 0, path, name, stem: &stem(name) })
    }

    fn unit_among(&self, facts: &Facts, path: &str, keyword: &str, expected: &str, stated: UnitOrDoubt) -> UnitOrDoubt {
        let input = |field: Field| Some((KINDS.into_iter().find(|&kind| inputs_of(kind).contains(&field))?, field));
        let Some((kind, field)) = keyword.parse().ok().and_then(input) else { return (stated.0, None) };
        let convention = &self.convention_at(facts, path);
        let stated = CodeUnit::new(stated.0, stated.1);
        let description = Description {
            kind,
            facts,
            code: self.code,
            name: last_of_path(path),
            replaced_name: None,
            convention,
            stated,
        };
        if description.notation(Quantity::Field(field)) != Notation::Plain {
            return (None, Some("it is a logarithm or a multiple".into()));
        }
        match description.unit(field, expected, None) {
            CodeUnit::Known(unit) => (Some(unit), None),
            CodeUnit::InDoubt(cause) => (None, Some(cause)),
            CodeUnit::Unstated => (None, None),
        }
    }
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

    /// The one that wrote an HDF5 file with these datasets.
    #[staticmethod]
    fn of_paths(paths: Vec<String>, settings: Vec<(String, String)>) -> Self {
        let facts = Facts::of_paths(paths).with(Vec::new(), settings);
        Self { code: codes::recognise(&facts), facts }
    }

    fn convention(&self, name: &str) -> Convention {
        Convention(self.convention_at(&self.facts, name))
    }

    /// The unit of a column as the input `keyword`, which takes the `expected` one. `stated` is what its attributes say.
    fn unit(&self, name: &str, keyword: &str, expected: &str, stated: UnitOrDoubt) -> UnitOrDoubt {
        self.unit_among(&self.facts, name, keyword, expected, stated)
    }

    /// The same for a column of an HDF5 file, as the command reads that.
    fn unit_in_file(&self, path: PathBuf, name: &str, keyword: &str, expected: &str) -> PyResult<UnitOrDoubt> {
        let reading = Reading { is_wanted: Rc::new(|_| false), layout: StatedLayout::default(), scratch: temp_dir() };
        let mut file = fermibose_files::open(&path, &reading)?;
        // One file of several may have no gas.
        let column = file.names().iter().position(|own| own == name);
        let stated =
            file.open(column.as_slice())?.pop().map_or((None, None), |array| (array.unit, array.doubt_of_unit));
        Ok(self.unit_among(&file.facts(), name, keyword, expected, stated))
    }

    /// The Coulomb setting by the run's own parameter, and why.
    fn coulomb_setting(&self) -> PyResult<Option<Finding>> {
        let unsettled = |cause| PyValueError::new_err(format!("{cause}; pass coulomb=True or False"));
        coulomb::by_parameter(self.code, &self.facts).map_err(unsettled)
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
}

/// The unit of the density times what has this one.
#[pyfunction]
pub fn times_density(unit: &str) -> String {
    units::times_density(unit)
}

/// A line on how a stored pressure differs from `ours`, which has `COMPARED_FIELDS`; and perhaps a warning. One that shows a misreading
/// is an error.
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
    let remedies = ["units_override= in yt.load", "pass the field, or code=", "check_pressure=False"];
    if let Some(refusal) = comparison.as_ref().and_then(|comparison| comparison.refusal(label, remedies)) {
        return Err(PyValueError::new_err(refusal));
    }
    Ok(comparison.map(|comparison| (comparison.summary(label), comparison.warning(label))))
}

/// The Coulomb setting that gives back the stored values, and why. `ours` are without the correction and with it.
#[pyfunction]
pub fn coulomb_by_values(label: &str, stored: Vec<f64>, ours: [Vec<f64>; 2]) -> Option<Finding> {
    let cells = ours.iter().map(Vec::len).fold(stored.len(), usize::min);
    coulomb::by_values(label, &stored[..cells], ours.each_ref().map(Vec::as_slice))
}

#[pyfunction]
pub fn coulomb_summary(finding: Option<Finding>) -> String {
    coulomb::summary(finding.as_ref())
}
