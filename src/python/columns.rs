//! The column layer, for keywords and for the fields of a yt dataset.

use fermibose_core::common::names::list;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::errors::exception;
use crate::columns::isotope::Isotope;
use crate::columns::lookalikes;
use crate::columns::names::{Quantity, recognise};
use crate::columns::request::stated_sources;
use crate::columns::selection::{COMPOSITIONS, Candidates, Origin, Unsettled};
use crate::columns::start::Start;
use crate::columns::stated::description;
use crate::problem::Kind;
use crate::{Composition, Particle, Statistics, Units};

const STELLAR: Kind = Kind::Eos(Composition::SumyYe);
/// One problem of each call.
pub const KINDS: [Kind; 3] = [STELLAR, Kind::Gas(Particle::ELECTRON, Units::Cgs), Kind::Eval(Statistics::Fermi)];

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
        let keyword = match source.quantity {
            Quantity::Field(field) => field.name().to_owned(),
            Quantity::Fraction(_) => fields[index].clone(),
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

/// The fields whose one letter may stand for a nucleus, by their indices, each with a name that says so.
#[pyfunction]
pub fn nuclear_letters(fields: Vec<String>) -> Vec<(usize, String)> {
    lookalikes::nuclear_letters(&fields)
}

/// The indices of the fields that are no known species, and whose names may be those of some.
#[pyfunction]
pub fn possible_species(fields: Vec<String>) -> Vec<usize> {
    lookalikes::possible_species(&fields, false)
}

#[pyfunction]
pub fn could_be_fractions(name: &str, values: Vec<f64>) -> bool {
    lookalikes::could_be_fractions(name, &values)
}

#[pyfunction]
pub fn may_be_per_baryon(entropies: Vec<f64>) -> bool {
    description::may_be_per_baryon(&entropies)
}

/// The input of a command that a column of this name holds, such as "density" for "rho" in `eos`.
#[pyfunction]
pub fn input_named(command: &str, name: &str) -> Option<&'static str> {
    match recognise(KINDS.into_iter().find(|kind| kind.command() == command)?, name)?.quantity {
        Quantity::Field(field) => Some(field.name()),
        Quantity::Fraction(_) => None,
    }
}

/// What takes a value in the `stated` unit to one of ours, if they measure the same thing.
#[pyfunction]
pub fn unit_factor(stated: &str, expected: &str) -> Option<f64> {
    fermibose_labels::units::factor_between(stated, expected)
}
