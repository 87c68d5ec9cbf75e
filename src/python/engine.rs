//! An evaluator on flat NumPy arrays.

use std::time::{Duration, Instant};

use fermibose_core::backend::Batch;
use numpy::{Element, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyRuntimeWarning;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use super::cuda;
use super::errors::exception;
use super::fractions::{self, Fractions};
use crate::columns::isotope::Isotope;
use crate::columns::mixture::Mixture;
use crate::columns::names::Quantity;
use crate::columns::request::Request;
use crate::columns::selection::COMPOSITIONS;
use crate::columns::selection::{InputSource, Origin, Selection};
use crate::evaluator::explanation::Circumstances;
use crate::evaluator::export;
use crate::evaluator::output::good_statuses;
use crate::problem::Kind;
use crate::{Backend, Error, Evaluator, Field, Float, Input, Precision, Status};

/// How long to compute before looking for Ctrl-C.
const BETWEEN_SIGNALS: Duration = Duration::from_millis(50);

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
pub struct Engine {
    evaluator: Evaluator,
    /// The keywords, in the order that `cell` takes them. Mass fractions come last.
    #[pyo3(get)]
    inputs: Vec<String>,
    /// The problem's inputs, as `run` takes them. Those that are no keywords come from `mix`.
    #[pyo3(get)]
    columns: Vec<&'static str>,
    /// What each keyword holds.
    quantities: Vec<Quantity>,
    isotopes: Vec<Isotope>,
    #[pyo3(get)]
    fields: Vec<&'static str>,
    /// The unit of each input and output.
    #[pyo3(get)]
    units: std::collections::HashMap<&'static str, &'static str>,
    #[pyo3(get)]
    fit: String,
    /// The value of a keyword that was left out, if it has one.
    #[pyo3(get)]
    implied: std::collections::HashMap<&'static str, f64>,
    /// The rest energy of the particle of `gas`, in MeV.
    #[pyo3(get)]
    mass: Option<f64>,
    /// "fermi" or "bose".
    #[pyo3(get)]
    statistics: &'static str,
}

impl Engine {
    fn run_in<'py, T: Float + Element>(
        &self,
        inputs: &Bound<'py, PyAny>,
        outputs: &Bound<'py, PyAny>,
        cells: usize,
    ) -> PyResult<(Codes<'py>, &'static str)> {
        let py = inputs.py();
        let evaluator = &self.evaluator;
        let inputs = inputs.try_iter()?.map(|value| Column::<T>::new(value?)).collect::<PyResult<Vec<_>>>()?;
        let mut outputs =
            outputs.try_iter()?.map(|array| array?.extract()).collect::<PyResult<Vec<PyReadwriteArray1<T>>>>()?;
        evaluator.check_counts(inputs.len(), outputs.len()).map_err(exception)?;
        let inputs = inputs.iter().map(|column| match column {
            Column::Cells(array) => array.as_slice().map(Input::Cells),
            Column::Constant(value) => Ok(Input::Constant(T::narrow(*value))),
        });
        let mut status = good_statuses(cells).map_err(exception)?;
        let outputs = outputs.iter_mut().map(|array| array.as_slice_mut());
        let batch = Batch {
            inputs: inputs.collect::<Result<_, _>>()?,
            outputs: outputs.collect::<Result<_, _>>()?,
            status: &mut status,
        };
        evaluator.check_lengths(&batch).map_err(exception)?;
        let backend = py.detach(|| evaluator.backend_for(cells, &batch.inputs, cells)).map_err(exception)?;
        let backend = self.run_interruptibly(py, backend, batch)?;
        if let Some(warning) = evaluator.take_warning() {
            py.import("warnings")?.call_method1("warn", (warning, py.get_type::<PyRuntimeWarning>()))?;
        }
        Ok((PyArray1::from_vec(py, status.into_iter().map(Status::code).collect()), backend.name()))
    }

    fn circumstances(&self, are_single: bool) -> Circumstances<'_> {
        let evaluator = &self.evaluator;
        let arithmetic = if are_single { evaluator.precision_for::<f32>() } else { evaluator.precision_for::<f64>() };
        Circumstances { problem: evaluator.problem(), arithmetic, are_single, f64_option: "precision=\"f64\"" }
    }

    /// Turns one cell's values of the keywords into those of the problem's inputs.
    fn mixed_cell(&self, mut values: Vec<f64>) -> Vec<f64> {
        if self.isotopes.is_empty() {
            return values;
        }
        let mut mixture = Mixture::new(1);
        for (&isotope, fraction) in self.isotopes.iter().zip(values.split_off(values.len() - self.isotopes.len())) {
            mixture.add(isotope, [fraction]);
        }
        let [sumy, ye] = mixture.cells().next().unwrap_or([f64::NAN; 2]);
        let value = |&column: &&str| match self.inputs.iter().position(|keyword| keyword == column) {
            Some(index) => values[index],
            None if column == Field::Ye.name() => ye,
            None => sumy,
        };
        self.columns.iter().map(value).collect()
    }

    /// Runs a batch without the GIL, and looks for Ctrl-C now and then. Returns the backend that ended it.
    fn run_interruptibly<T: Float>(&self, py: Python, mut backend: Backend, mut batch: Batch<T>) -> PyResult<Backend> {
        let evaluator = &self.evaluator;
        let piece = match backend {
            Backend::Gpu => 1 << 24,
            Backend::Cpu => evaluator.threads() << 20,
            _ => evaluator.threads() << 10,
        };
        let mut pieces = batch.pieces(piece);
        let mut for_a_while = || {
            let start = Instant::now();
            for mut piece in pieces.by_ref() {
                backend = evaluator.run(backend, &mut piece)?;
                if start.elapsed() > BETWEEN_SIGNALS {
                    return Ok(true);
                }
            }
            Ok::<_, Error>(false)
        };
        while py.detach(&mut for_a_while).map_err(exception)? {
            py.check_signals()?;
        }
        Ok(backend)
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new(mut request: Request) -> PyResult<Self> {
        let implied = request
            .add_implied_input()
            .map_err(exception)?
            .into_iter()
            .map(|(field, value)| (field.name(), value))
            .collect();
        let Selection { problem, sources } = request.select(COMPOSITIONS).map_err(exception)?;
        let evaluator = request.evaluator(problem).map_err(exception)?;
        let problem = evaluator.problem();
        let fields = evaluator.fields();
        let keyword = |source: &InputSource| match source.origin {
            Origin::Value(index) | Origin::Column(index) => request.inputs[index].clone(),
        };
        let isotope = |source: &InputSource| match source.quantity {
            Quantity::Fraction(isotope) => Some(isotope),
            Quantity::Field(_) => None,
        };
        Ok(Self {
            inputs: sources.iter().map(keyword).collect(),
            columns: problem.inputs().into_iter().map(Field::name).collect(),
            quantities: sources.iter().map(|source| source.quantity).collect(),
            isotopes: sources.iter().filter_map(isotope).collect(),
            units: problem.inputs().iter().chain(fields).map(|&field| (field.name(), problem.unit(field))).collect(),
            fields: fields.iter().map(|field| field.name()).collect(),
            fit: evaluator.fit().name().to_owned(),
            implied,
            mass: if let Kind::Gas(particle, _) = problem.kind { Some(particle.mass) } else { None },
            statistics: problem.kind.statistics().name(),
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

    /// sumy and ye, from flat arrays of the mass fractions.
    fn mix<'py>(&self, py: Python<'py>, fractions: Vec<Fractions<'py>>) -> PyResult<[Bound<'py, PyArray1<f64>>; 2]> {
        fractions::mix(py, &self.isotopes, &fractions, self.evaluator.threads())
    }

    /// The C++ header with this engine's set.
    fn header(&self) -> PyResult<String> {
        export::header(self.evaluator.fit()).map_err(exception)
    }

    /// The CUDA kernel that goes after that header, and its settings. `are_single` says which keywords are float32, and
    /// `single` whether the results are.
    fn cuda_kernel(&self, are_single: Vec<bool>, single: bool, rank: usize) -> (String, [f64; 3]) {
        let precision = |single: bool| if single { Precision::F32 } else { Precision::F64 };
        let inputs: Vec<_> = self.quantities.iter().copied().zip(are_single.into_iter().map(precision)).collect();
        let stored = precision(single);
        (cuda::kernel(&self.evaluator, &inputs, stored, rank), cuda::settings(&self.evaluator, stored))
    }

    /// What is wrong with a cell of this status, from the values of its keywords. `single` is as in `run`.
    fn explain(&self, code: u32, inputs: Vec<f64>, single: bool) -> Option<String> {
        self.circumstances(single).explain(Status::from_code(code)?, &self.mixed_cell(inputs))
    }

    fn question_about_units(&self) -> String {
        self.circumstances(false).question_about_units()
    }

    /// Evaluates one cell in f64, and gives its fields, its status code and the backend.
    fn cell(&self, inputs: Vec<f64>) -> PyResult<(Vec<f64>, u8, &'static str)> {
        let mut values = vec![0.0; self.fields.len()];
        let mut status = [Status::Good];
        let inputs: Vec<_> = self.mixed_cell(inputs).into_iter().map(Input::Constant).collect();
        let backend = self
            .evaluator
            .evaluate_into(&inputs, &mut values.chunks_mut(1).collect::<Vec<_>>(), &mut status)
            .map_err(exception)?;
        Ok((values, status[0].code(), backend.name()))
    }
}
