//! Reads the attributes of an array as the command reads those of a dataset.

use std::collections::HashMap;

use fermibose_files::{Context, Element, Number, Stated};
use hdf5_pure::AttrValue;
use pyo3::prelude::*;

#[derive(FromPyObject)]
enum Value {
    Text(String),
    Integers(Vec<i64>),
    Floats(Vec<f64>),
}

#[pyclass(frozen, get_all, module = "fermibose._native")]
pub struct Attributes {
    unit: Option<String>,
    doubt_of_unit: Option<String>,
    is_unsigned: bool,
    /// The stored values that are missing, and the range outside which all are.
    missing: Vec<f64>,
    valid: (f64, f64),
    scale: f64,
    offset: f64,
}

#[pymethods]
impl Attributes {
    /// `kind` and `size` are those of NumPy's dtype, and `header` has the numbers in the file's header.
    #[new]
    fn new(
        attributes: HashMap<String, Value>,
        kind: char,
        size: usize,
        is_netcdf: bool,
        header: HashMap<String, f64>,
    ) -> Self {
        let converted = |value: Value| match value {
            Value::Text(text) => AttrValue::String(text),
            Value::Integers(numbers) => AttrValue::I64Array(numbers),
            Value::Floats(numbers) => AttrValue::F64Array(numbers),
        };
        let attributes = attributes.into_iter().map(|(name, value)| (name, converted(value))).collect();
        let number = match kind {
            'i' => Number::Signed,
            'u' => Number::Unsigned,
            _ => Number::Float,
        };
        let stored = Element::new(number, size, false).unwrap_or(Element::F64);
        let Stated { unit, doubt_of_unit, element, packing } =
            Stated::new(attributes, Context::new(|name| header.get(name).copied(), is_netcdf), stored);
        let (missing, valid, scale, offset) = match packing {
            Some(packing) => (packing.missing, packing.valid.into_inner(), packing.scale, packing.offset),
            None => (Vec::new(), (f64::NEG_INFINITY, f64::INFINITY), 1.0, 0.0),
        };
        Self { unit, doubt_of_unit, is_unsigned: element != stored, missing, valid, scale, offset }
    }
}
