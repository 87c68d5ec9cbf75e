//! The batch evaluator: it checks a request, picks a backend, and runs the cells through it.

use super::conversion;
use crate::backend::exact::Exact;
#[cfg(feature = "gpu")]
use crate::backend::gpu::pays as gpu_pays;
use crate::backend::reference::Reference;
use crate::backend::{Batch, cpu, scalar};
use crate::common::names::list;
use crate::evaluator::output::zeroed;
use crate::physics::job::Job;
use crate::problem::Kind;
use crate::{Backend, Error, Field, Fit, Float, Input, Options, Output, Precision, Problem, Result, Status};

/// Cells that a thread takes at a time: a few hundred microseconds of work.
const VECTOR_PIECE: usize = 1 << 15;
const SCALAR_PIECE: usize = 1 << 7;
/// Cells that are converted at a time: on the CPU they should stay in its cache.
const CONVERTED_PIECE: usize = 1 << 11;

#[cfg(not(feature = "gpu"))]
fn gpu_pays(_: &Job, _: Precision, _: usize, _: usize) -> bool {
    false
}

/// Evaluates a [`Problem`] on batches of cells. Make one and keep it; threads can share it.
///
/// A cell's result does not depend on the size of the batch, its place there, or the number of threads.
///
/// ```
/// use fermibose::{Evaluator, Field, Options, Problem, Statistics, Status};
///
/// let problem = Problem::eval(Statistics::Bose, Field::Psi);
/// let evaluator = Evaluator::new(&problem, &[Field::P, Field::Rho], &Options::default())?;
/// let output = evaluator.evaluate(&[&[-1.0_f32, 0.0, 1.0], &[0.1, 0.1, 0.1]])?;
/// assert_eq!(output.status(), [Status::Good, Status::Good, Status::InvalidInput]);
/// assert!(output[Field::Rho][0] < output[Field::Rho][1] && output[Field::P][2].is_nan());
/// # Ok::<(), fermibose::Error>(())
/// ```
#[derive(Clone)]
pub struct Evaluator {
    problem: Problem,
    fields: Vec<Field>,
    options: Options,
    fit: Fit,
    pub(crate) job: Job,
}

impl std::fmt::Debug for Evaluator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut debug = f.debug_struct("Evaluator");
        debug.field("kind", &self.problem.kind).field("fields", &self.fields).field("fit", &self.fit.name());
        debug.field("options", &self.options).finish_non_exhaustive()
    }
}

impl Evaluator {
    /// An evaluator for exactly these output fields; only what they need is computed. It touches no GPU yet.
    pub fn new(problem: &Problem, fields: &[Field], options: &Options) -> Result<Self> {
        let fit = problem.checked(fields)?;
        let backend = options.backend;
        if matches!(backend, Backend::Reference | Backend::Exact) && options.precision == Some(Precision::F32) {
            return Err(Error::Usage(format!("the {backend} backend has f64 only; for f32, use cpu or gpu")));
        }
        if options.device.is_some() && !matches!(backend, Backend::Auto | Backend::Gpu) {
            return Err(Error::Usage(format!("a device was named, but the {backend} backend uses none")));
        }
        let job = Self::job(problem, fields, matches!(problem.kind, Kind::Gas(..)));
        Ok(Self { problem: problem.clone(), fields: fields.to_vec(), options: options.clone(), fit, job })
    }

    fn job(problem: &Problem, fields: &[Field], has_exponents: bool) -> Job {
        let source = |field: &Field| if has_exponents { field.entry().source } else { *field };
        let inputs = problem.inputs().iter().map(source).collect();
        Job::new(problem.species(), inputs, fields.iter().map(source).collect(), problem.coulomb, has_exponents)
    }

    /// The problem that this evaluates.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The output fields, in the order that [`evaluate_into`](Self::evaluate_into) takes them.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The coefficient set in use.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// Evaluates a batch. `inputs` has one column for each of [`Problem::inputs`]; if all are constants, that is one cell.
    pub fn evaluate<'a, T: Float>(&self, inputs: &[impl Into<Input<'a, T>> + Copy]) -> Result<Output<T>> {
        let inputs: Vec<Input<T>> = inputs.iter().map(|&input| input.into()).collect();
        let cells =
            inputs.iter().find_map(|input| if let Input::Cells(values) = input { Some(values.len()) } else { None });
        let cells = cells.unwrap_or(1);
        let mut columns = self.fields.iter().map(|_| zeroed(cells)).collect::<Result<Vec<Vec<T>>>>()?;
        let mut status = zeroed(cells)?;
        let backend = self.evaluate_into(
            &inputs,
            &mut columns.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
            &mut status,
        )?;
        Ok(Output { fields: self.fields.clone(), columns, status, backend })
    }

    /// Evaluates one cell, given one value for each of [`Problem::inputs`].
    pub fn cell<T: Float>(&self, inputs: &[T]) -> Result<Output<T>> {
        self.evaluate(&inputs.iter().map(|&value| Input::Constant(value)).collect::<Vec<_>>())
    }

    /// Evaluates a batch into the caller's slices, one for each of [`fields`](Self::fields), and returns the backend used.
    pub fn evaluate_into<'a, T: Float>(
        &self,
        inputs: &[impl Into<Input<'a, T>> + Copy],
        outputs: &mut [&mut [T]],
        status: &mut [Status],
    ) -> Result<Backend> {
        let inputs = inputs.iter().map(|&input| input.into()).collect();
        let batch = Batch { inputs, outputs: outputs.iter_mut().map(|output| &mut **output).collect(), status };
        self.check(&batch)?;
        let backend = self.backend_for::<T>(batch.len());
        self.run(backend, batch)?;
        Ok(backend)
    }

    pub(crate) fn check<T: Float>(&self, batch: &Batch<T>) -> Result<()> {
        let given = self.problem.inputs();
        for (what, fields, count) in
            [("input", &given, batch.inputs.len()), ("output", &self.fields, batch.outputs.len())]
        {
            if count != fields.len() {
                return Err(Error::Usage(format!(
                    "expected {} {what} columns ({}), and got {count}",
                    fields.len(),
                    list(fields)
                )));
            }
        }
        let inputs = given.iter().zip(&batch.inputs).filter_map(|(field, input)| match input {
            Input::Cells(values) => Some((field.name(), values.len())),
            Input::Constant(_) => None,
        });
        let outputs = self.fields.iter().zip(&batch.outputs).map(|(field, values)| (field.name(), values.len()));
        let mut lengths = inputs.chain(outputs).chain([("status", batch.len())]);
        let (first, cells) = lengths.next().unwrap_or_default();
        match lengths.find(|&(_, length)| length != cells) {
            Some((name, length)) => Err(Error::Usage(format!(
                "the columns differ in length: {first} has {cells} cells, and {name} has {length}"
            ))),
            None => Ok(()),
        }
    }

    /// The precision of the arithmetic on arrays of `T`.
    pub(crate) fn precision_for<T: Float>(&self) -> Precision {
        match self.options.backend {
            Backend::Reference | Backend::Exact => Precision::F64,
            _ => self.options.precision.unwrap_or(T::PRECISION),
        }
    }

    pub(crate) fn threads(&self) -> usize {
        self.options.thread_count()
    }

    /// What `Auto` comes to, for this many cells in all.
    pub(crate) fn backend_for<T: Float>(&self, cells: usize) -> Backend {
        match self.options.backend {
            Backend::Auto if self.options.device.is_some() => Backend::Gpu,
            Backend::Auto if gpu_pays(&self.job, self.precision_for::<T>(), cells, self.threads()) => Backend::Gpu,
            Backend::Auto => Backend::Cpu,
            backend => backend,
        }
    }

    /// Runs a checked batch on a backend other than `Auto`.
    pub(crate) fn run<T: Float>(&self, backend: Backend, batch: Batch<T>) -> Result<()> {
        match self.precision_for::<T>() {
            Precision::F32 => self.run_in::<T, f32>(backend, batch),
            Precision::F64 => self.run_in::<T, f64>(backend, batch),
        }
    }

    fn run_in<T: Float, K: Float>(&self, backend: Backend, batch: Batch<T>) -> Result<()> {
        // Rounding mu to f32 would lose psi = (mu − 1)/t, so mu − 1 is taken first.
        let rounds_mu = self.job.given() == Field::Mu && size_of::<K>() < size_of::<T>();
        let with_exponents = rounds_mu.then(|| Self::job(&self.problem, &self.fields, true));
        let (job, form) = (with_exponents.as_ref().unwrap_or(&self.job), self.fit.form());
        let through = |batch: Batch<T>, piece: usize, kernel: &dyn Fn(Batch<K>) -> Result<()>| {
            if job.has_exponents || T::PRECISION != K::PRECISION {
                conversion::run(&self.problem, &self.fields, job, batch, piece, kernel)
            } else {
                kernel(batch.retyped())
            }
        };
        if backend == Backend::Gpu {
            #[cfg(feature = "gpu")]
            return through(batch, 1 << 21, &|batch| {
                crate::backend::gpu::run(job, &self.fit, self.options.device.as_deref(), batch)
            });
            #[cfg(not(feature = "gpu"))]
            return Err(Error::NoAdapter("fermibose was built without its `gpu` feature".into()));
        }
        let kernel = |batch: Batch<K>| {
            match backend {
                Backend::Reference => scalar::run(job, &Reference { form, species: job.species }, batch.retyped()),
                Backend::Exact => scalar::run(job, &Exact { form, species: job.species }, batch.retyped()),
                _ => cpu::run(job, form, batch)?,
            }
            Ok(())
        };
        let piece = if backend == Backend::Cpu { VECTOR_PIECE } else { SCALAR_PIECE };
        batch.in_parallel(self.threads(), piece, |batch| through(batch, CONVERTED_PIECE, &kernel))
    }
}
