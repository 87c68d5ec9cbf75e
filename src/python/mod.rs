//! The extension module `fermibose._native`. The package in `python/` gives it NumPy's habits.

use std::time::{Duration, Instant};

use numpy::{Element, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::backend::Batch;
use crate::columns::isotope::{Isotope, Mixture};
use crate::common::names::list;
use crate::evaluator::output::zeroed;
use crate::problem::Kind;
use crate::{Backend, Composition, Error, Evaluator, Field, Fit, Float, Input, Options, Particle, Problem, Status};

/// How long to compute before looking for Ctrl-C.
const BETWEEN_SIGNALS: Duration = Duration::from_millis(50);

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Usage(_) | Error::Fit(_) => PyValueError::new_err(error.to_string()),
            Error::OutOfMemory(_) => PyMemoryError::new_err(error.to_string()),
            Error::NoAdapter(_) | Error::Device(_) => PyRuntimeError::new_err(error.to_string()),
        }
    }
}

/// `fermibose._request.Request`.
#[derive(FromPyObject)]
struct Request {
    command: String,
    inputs: Vec<String>,
    fields: Option<Vec<String>>,
    statistics: Option<String>,
    particle: Option<String>,
    mass: Option<f64>,
    degeneracy: Option<f64>,
    units: String,
    pairs: bool,
    coulomb: bool,
    fit: String,
    backend: String,
    precision: Option<String>,
    threads: usize,
    device: Option<String>,
}

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<&String>) -> crate::Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

impl Request {
    /// The problem whose inputs are exactly those that were passed.
    fn problem(&self) -> crate::Result<Problem> {
        let statistics = parsed(self.statistics.as_ref())?;
        let kinds = match (self.command.as_str(), statistics) {
            ("eos", _) => Composition::ALL.map(Kind::Eos).to_vec(),
            ("eval", Some(statistics)) => vec![Kind::Eval(statistics)],
            ("eval", None) => return Err(Error::Usage("eval needs statistics: 'fermi' or 'bose'".into())),
            _ => vec![Kind::Gas(
                Particle::specified(parsed(self.particle.as_ref())?, self.mass, self.degeneracy, statistics)?,
                self.units.parse()?,
            )],
        };
        let mut problems =
            kinds.iter().flat_map(|&kind| kind.givens().iter().map(move |&given| Problem::new(kind, given)));
        let matches = |problem: &Problem| problem.inputs().iter().map(|field| field.name()).eq(&self.inputs);
        let problem = problems.find(matches).ok_or_else(|| {
            let rest = match kinds[0] {
                Kind::Eval(_) => "t",
                Kind::Gas(..) => "temperature",
                Kind::Eos(_) => "density, a composition (abar with zbar or ye, sumy with ye, or mass fractions)",
            };
            Error::Usage(format!(
                "{} needs {rest} and exactly one of {}; it was given: {}",
                self.command,
                list(kinds[0].givens()),
                list(&self.inputs)
            ))
        })?;
        Ok(problem.pairs(self.pairs).coulomb(self.coulomb).fit(Fit::named_or_file(kinds[0].statistics(), &self.fit)?))
    }
}

/// One input: a flat array, or a constant.
enum Column<'py, T: Element> {
    Cells(PyReadonlyArray1<'py, T>),
    Constant(f64),
}

impl<'py, T: Element> Column<'py, T> {
    fn new(value: Bound<'py, PyAny>) -> PyResult<Self> {
        Ok(if value.is_instance_of::<PyFloat>() {
            Self::Constant(value.extract()?)
        } else {
            Self::Cells(value.extract()?)
        })
    }
}

type Codes<'py> = Bound<'py, PyArray1<u8>>;

/// An evaluator, and what Python needs to know of it.
#[pyclass(frozen, module = "fermibose._native")]
struct Engine {
    evaluator: Evaluator,
    #[pyo3(get)]
    fields: Vec<&'static str>,
    /// The unit of each input and output.
    #[pyo3(get)]
    units: std::collections::HashMap<&'static str, &'static str>,
    #[pyo3(get)]
    fit: String,
}

impl Engine {
    fn run_in<'py, T: Float + Element>(
        &self,
        inputs: &Bound<'py, PyAny>,
        outputs: &Bound<'py, PyAny>,
        cells: usize,
    ) -> PyResult<(Codes<'py>, &'static str)> {
        let (py, evaluator) = (inputs.py(), &self.evaluator);
        let inputs = inputs.try_iter()?.map(|value| Column::<T>::new(value?)).collect::<PyResult<Vec<_>>>()?;
        let mut outputs =
            outputs.try_iter()?.map(|array| array?.extract()).collect::<PyResult<Vec<PyReadwriteArray1<T>>>>()?;
        let inputs = inputs.iter().map(|column| match column {
            Column::Cells(array) => array.as_slice().map(Input::Cells),
            Column::Constant(value) => Ok(Input::Constant(T::narrow(*value))),
        });
        let (mut status, backend) = (zeroed::<Status>(cells)?, evaluator.backend_for::<T>(cells));
        let outputs = outputs.iter_mut().map(|array| array.as_slice_mut());
        let batch = Batch {
            inputs: inputs.collect::<Result<_, _>>()?,
            outputs: outputs.collect::<Result<_, _>>()?,
            status: &mut status,
        };
        evaluator.check(&batch)?;
        let piece = match backend {
            Backend::Gpu => 1 << 22,
            Backend::Cpu => evaluator.threads() << 20,
            _ => evaluator.threads() << 10,
        };
        let mut pieces = batch.pieces(piece);
        let mut for_a_while = || {
            let start = Instant::now();
            for piece in pieces.by_ref() {
                evaluator.run(backend, piece)?;
                if start.elapsed() > BETWEEN_SIGNALS {
                    return Ok(true);
                }
            }
            Ok::<_, Error>(false)
        };
        while py.detach(&mut for_a_while)? {
            py.check_signals()?;
        }
        drop(pieces);
        Ok((PyArray1::from_vec(py, status.into_iter().map(Status::code).collect()), backend.name()))
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new(request: Request) -> PyResult<Self> {
        let problem = request.problem()?;
        let fields: Vec<Field> = match &request.fields {
            Some(names) => names
                .iter()
                .filter(|&name| name != "status")
                .map(|name| problem.output_named(name))
                .collect::<Result<_, _>>()?,
            None => problem.default_outputs(),
        };
        let options = Options {
            backend: request.backend.parse()?,
            precision: parsed(request.precision.as_ref())?,
            threads: request.threads,
            device: request.device,
        };
        let evaluator = Evaluator::new(&problem, &fields, &options)?;
        Ok(Self {
            units: problem.inputs().iter().chain(&fields).map(|&field| (field.name(), problem.unit(field))).collect(),
            fields: fields.iter().map(|field| field.name()).collect(),
            fit: evaluator.fit().name().to_owned(),
            evaluator,
        })
    }

    /// Fills the flat arrays `outputs`, and returns the status codes and the backend.
    fn run<'py>(
        &self,
        inputs: &Bound<'py, PyAny>,
        outputs: &Bound<'py, PyAny>,
        cells: usize,
        single: bool,
    ) -> PyResult<(Codes<'py>, &'static str)> {
        if single { self.run_in::<f32>(inputs, outputs, cells) } else { self.run_in::<f64>(inputs, outputs, cells) }
    }

    /// One cell in f64: its fields, its status code and the backend.
    fn cell(&self, inputs: Vec<f64>) -> PyResult<(Vec<f64>, u8, &'static str)> {
        let (mut values, mut status) = (vec![0.0; self.fields.len()], [Status::Good]);
        let inputs: Vec<_> = inputs.into_iter().map(Input::Constant).collect();
        let backend =
            self.evaluator.evaluate_into(&inputs, &mut values.chunks_mut(1).collect::<Vec<_>>(), &mut status)?;
        Ok((values, status[0].code(), backend.name()))
    }
}

/// Whether a name is an isotope's.
#[pyfunction]
fn is_isotope(name: &str) -> bool {
    Isotope::parse(name).is_some()
}

/// sumy and ye, from flat arrays of mass fractions by name.
#[pyfunction]
fn mix<'py>(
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

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("STATUS_TEXTS", Status::ALL.map(|status| status.to_string()))?;
    let stellar = Problem::eos(Field::Temperature, Composition::AbarZbar).outputs();
    module.add("EOS_FIELDS", stellar.into_iter().map(Field::name).collect::<Vec<_>>())?;
    module.add_class::<Engine>()?;
    module.add_function(wrap_pyfunction!(is_isotope, module)?)?;
    module.add_function(wrap_pyfunction!(mix, module)?)
}
