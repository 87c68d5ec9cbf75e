//! The column layer, for keywords and for the fields of a yt dataset.

use fermibose_core::common::names::list;
use fermibose_labels::column_name::{ColumnName, stem};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::errors::exception;
use crate::columns::isotope::Isotope;
use crate::columns::names::{Quantity, recognise};
use crate::columns::request::stated_sources;
use crate::columns::selection::{COMPOSITIONS, Candidates, Origin, Unsettled};
use crate::columns::start::Start;
use crate::columns::units;
use crate::problem::Kind;
use crate::{Composition, Particle, Statistics, Units};

const STELLAR: Kind = Kind::Eos(Composition::SumyYe);

/// Which of a dataset's `fields` complete the inputs of `eos` beside `keywords`: the keyword and the index of each.
#[pyfunction]
pub fn select_fields(
    fields: Vec<String>,
    fallbacks: Vec<bool>,
    keywords: Vec<String>,
    given: Option<&str>,
    has_ions: bool,
) -> PyResult<Vec<(String, usize)>> {
    let given = given.map(|text| Start::parse(STELLAR, text)).transpose();
    let given = given.map_err(|cause| PyValueError::new_err(format!("given: {cause}")))?;
    let candidates = Candidates::new(
        Kind::stellar(has_ions),
        &fields,
        &fallbacks,
        stated_sources(STELLAR, &keywords).map_err(exception)?,
    );
    let selection = candidates.select(given).map_err(|cause| explain(cause, &fields, &keywords))?;
    let mut chosen = Vec::new();
    for source in selection.sources {
        let Origin::Column(index) = source.origin else { continue };
        let name = &fields[index];
        let keyword = match source.quantity {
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
            let names = missing.iter().map(|field| field.name()).collect::<Vec<_>>().join(" or ");
            let first = missing[0];
            format!("no field for {names} is stored in the dataset: pass {first}=(field_type, field_name)")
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

/// The input of a command that a column of this name holds, such as "density" for "rho" in `eos`.
#[pyfunction]
pub fn input_named(command: &str, name: &str) -> Option<&'static str> {
    let kinds = [Kind::Eval(Statistics::Fermi), Kind::Gas(Particle::ELECTRON, Units::Cgs), STELLAR];
    match recognise(kinds.into_iter().find(|kind| kind.command() == command)?, name)?.quantity {
        Quantity::Field(field) => Some(field.name()),
        Quantity::Fraction(_) => None,
    }
}

/// What takes a value in the `stated` unit to one of ours, if they measure the same thing.
#[pyfunction]
pub fn unit_factor(stated: &str, expected: &str) -> Option<f64> {
    fermibose_labels::units::factor_between(stated, expected)
}
