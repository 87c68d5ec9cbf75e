//! The column layer, for keywords and for the fields of a yt dataset.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;
use crate::columns::names::{ColumnName, Quantity, inputs_of, recognise, stem};
use crate::columns::selection::{COMPOSITIONS, Candidates, Origin, Supply, Unsettled};
use crate::columns::start::Start;
use crate::columns::units;
use crate::common::names::list;
use crate::problem::Kind;
use crate::{Composition, Error, Result};

const STELLAR: Kind = Kind::Eos(Composition::SumyYe);

/// Each keyword as a supply, whose origin is its index.
pub fn stated_supplies(kind: Kind, keywords: &[String]) -> Result<Vec<Supply>> {
    let mut supplies = Vec::new();
    for (index, keyword) in keywords.iter().enumerate() {
        let unknown = || Error::Usage(format!("{} has no input '{keyword}'", kind.command()));
        let meaning = recognise(kind, keyword).ok_or_else(unknown)?;
        supplies.push(Supply { quantity: meaning.quantity, origin: Origin::Value(index) });
    }
    Ok(supplies)
}

/// Whether a keyword of `eos` holds cells, and not an option.
#[pyfunction]
pub fn is_stellar_input(keyword: &str) -> bool {
    is_isotope(keyword) || inputs_of(STELLAR).iter().any(|field| field.name() == keyword)
}

/// Which of a dataset's `fields` complete the inputs of `eos` beside `keywords`: the keyword and the index of each.
#[pyfunction]
pub fn select_fields(fields: Vec<String>, keywords: Vec<String>, given: &str) -> PyResult<Vec<(String, usize)>> {
    let Some(&given) = STELLAR.givens().iter().find(|field| field.name() == given) else {
        return Err(PyValueError::new_err(format!("given must be one of {}, not '{given}'", list(STELLAR.givens()))));
    };
    let candidates = Candidates::new(STELLAR, &fields, stated_supplies(STELLAR, &keywords)?);
    let selection = candidates.select(Some(Start { given, at_pressure: false })).map_err(|cause| explain(cause, &fields, &keywords))?;
    let mut chosen = Vec::new();
    for supply in selection.supplies {
        let Origin::Column(index) = supply.origin else { continue };
        let name = &fields[index];
        let keyword = match supply.quantity {
            Quantity::Field(field) => {
                let unit = ColumnName::parse(name).unit.unwrap_or("");
                let factor = units::conversion(&selection.problem, field, unit)
                    .map_err(|wrong| PyValueError::new_err(format!("'{name}' {wrong}")))?;
                if factor != 1.0 {
                    return Err(PyValueError::new_err(format!("'{name}' is in {unit}, and {field} takes cgs")));
                }
                field.name().to_owned()
            }
            Quantity::Fraction(_) if is_isotope(name) => name.clone(),
            Quantity::Fraction(_) => format!("X({})", stem(name)),
        };
        chosen.push((keyword, index));
    }
    Ok(chosen)
}

fn explain(cause: Unsettled, fields: &[String], keywords: &[String]) -> PyErr {
    PyValueError::new_err(match cause {
        Unsettled::Missing(missing) => {
            let name = missing[0];
            format!("no field for {name} was found in the dataset: pass {name}=(field_type, field_name)")
        }
        Unsettled::NoComposition => {
            format!("no composition was found in the dataset: pass {COMPOSITIONS}, each as a number or a field")
        }
        Unsettled::Tie { field, columns } => {
            let both = list(columns.map(|index| &fields[index]));
            format!("{field} could be either of {both}: pass {field}=(field_type, field_name)")
        }
        Unsettled::SeveralGivens(givens) => format!("the dataset has {}: choose one with given=", list(givens)),
        Unsettled::Unused { index, inputs } => {
            format!("{} has no use here: the inputs are {}", keywords[index], list(inputs))
        }
    })
}

/// Whether a name is an isotope's.
#[pyfunction]
pub fn is_isotope(name: &str) -> bool {
    Isotope::parse(name).is_some()
}

/// sumy and ye, from flat arrays of mass fractions by name.
#[pyfunction]
pub fn mix<'py>(
    py: Python<'py>,
    fractions: Vec<(String, PyReadonlyArray1<'py, f64>)>,
) -> PyResult<[Bound<'py, PyArray1<f64>>; 2]> {
    let mut mixture = Mixture::new(fractions.first().map_or(0, |first| first.1.as_array().len()));
    for (name, values) in &fractions {
        let isotope = Isotope::parse(name).ok_or_else(|| PyValueError::new_err(format!("'{name}' is no isotope")))?;
        mixture.add(isotope, values.as_array().iter().copied());
    }
    Ok([0, 1].map(|index| PyArray1::from_iter(py, mixture.cells().map(|cell| cell[index]))))
}
