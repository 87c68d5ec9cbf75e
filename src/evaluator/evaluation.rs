//! The batch evaluator: it checks a request, picks a backend, and runs the cells through it.

use std::sync::Arc;

use fermibose_core::backend::Batch;
use fermibose_core::common::names::list;
use fermibose_core::physics::job::Job;

use super::auto::{Auto, FEWEST_CELLS};
use super::output::{good_statuses, zeroed};
use super::runner::Runner;
use super::trial::Trial;
use crate::problem::Kind;
use crate::{Backend, Error, Field, Fit, Float, Input, Options, Output, Precision, Problem, Result, Status};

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
    /// The problem's, at hand for each call.
    inputs: Vec<Field>,
    fields: Vec<Field>,
    options: Options,
    fit: Fit,
    pub(crate) job: Job,
    /// What `auto` has learnt, for f32 and for f64. Clones share it.
    auto: Arc<[Auto; 2]>,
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
        let job = problem.job(fields, matches!(problem.kind, Kind::Gas(..)));
        Ok(Self {
            problem: problem.clone(),
            inputs: problem.inputs(),
            fields: fields.to_vec(),
            options: options.clone(),
            fit,
            job,
            auto: Arc::default(),
        })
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
        let cells = inputs.iter().find_map(|input| input.cells()).map_or(1, <[T]>::len);
        let mut columns = self.fields.iter().map(|_| zeroed(cells)).collect::<Result<Vec<Vec<T>>>>()?;
        let mut status = good_statuses(cells)?;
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
    ///
    /// On the CPU's vectors, a call with fewer than 256 cells allocates nothing once the coefficient set has been used.
    pub fn evaluate_into<'a, T: Float>(
        &self,
        inputs: &[impl Into<Input<'a, T>> + Copy],
        outputs: &mut [&mut [T]],
        status: &mut [Status],
    ) -> Result<Backend> {
        self.check_counts(inputs.len(), outputs.len())?;
        let mut batch = Batch::new(status);
        for &input in inputs {
            let input: Input<'a, T> = input.into();
            batch.inputs.push(input);
        }
        batch.outputs.extend(outputs.iter_mut().map(|output| &mut **output));
        self.check_lengths(&batch)?;
        self.run_whole(&mut batch)
    }

    /// Runs a checked batch that is all of its job.
    pub(crate) fn run_whole<T: Float>(&self, batch: &mut Batch<T>) -> Result<Backend> {
        self.run(self.backend_for(batch.len(), &batch.inputs, batch.len())?, batch)
    }

    /// More columns than that would not fit in a batch.
    pub(crate) fn check_counts(&self, inputs: usize, outputs: usize) -> Result<()> {
        let refuse = |what: &str, fields: &[Field], count: usize| {
            Err(Error::Usage(format!("expected {} {what} columns ({}), and got {count}", fields.len(), list(fields))))
        };
        if inputs != self.inputs.len() {
            return refuse("input", &self.inputs, inputs);
        }
        if outputs != self.fields.len() {
            return refuse("output", &self.fields, outputs);
        }
        Ok(())
    }

    pub(crate) fn check_lengths<T: Float>(&self, batch: &Batch<T>) -> Result<()> {
        let inputs = self
            .inputs
            .iter()
            .zip(&batch.inputs)
            .filter_map(|(field, input)| Some((field.name(), input.cells()?.len())));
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

    #[cfg(feature = "cli")]
    pub(crate) fn threads(&self) -> usize {
        self.options.thread_count()
    }

    fn runner<T: Float>(&self) -> Runner<'_> {
        let Self { problem, fields, job, fit, options, .. } = self;
        Runner { problem, fields, job, fit, options, precision: self.precision_for::<T>() }
    }

    fn auto(&self, precision: Precision) -> &Auto {
        &self.auto[precision as usize]
    }

    /// Whether the backend is ours to choose.
    fn is_auto(&self) -> bool {
        self.options.backend == Backend::Auto && self.options.device.is_none()
    }

    /// The backend for a job of `cells` in all, which starts with the `first_cells` of `inputs`. It is never `Auto`.
    pub(crate) fn backend_for<T: Float>(
        &self,
        cells: usize,
        inputs: &[Input<T>],
        first_cells: usize,
    ) -> Result<Backend> {
        match self.options.backend {
            Backend::Auto if !self.is_auto() => Ok(Backend::Gpu),
            Backend::Auto if cells < FEWEST_CELLS => Ok(Backend::Cpu),
            Backend::Auto => {
                let trial = Trial { runner: self.runner::<T>(), inputs, cells: first_cells };
                self.auto(trial.runner.precision).choose(cells, &trial)
            }
            backend => Ok(backend),
        }
    }

    /// Runs a checked batch on a backend other than `Auto`. Returns the one that did the work: if `auto` took a GPU and
    /// that fails, it is the CPU.
    pub(crate) fn run<T: Float>(&self, backend: Backend, batch: &mut Batch<T>) -> Result<Backend> {
        let runner = self.runner::<T>();
        if !(self.is_auto() && backend == Backend::Gpu) {
            return runner.run(backend, batch).map(|()| backend);
        }
        if !self.auto(runner.precision).has_given_up_gpu() {
            match runner.run(backend, batch) {
                Ok(()) => return Ok(backend),
                Err(error) => self.auto(runner.precision).give_up_gpu(&error),
            }
        }
        runner.run(Backend::Cpu, batch).map(|()| Backend::Cpu)
    }

    /// Takes over what `auto` has learnt from an evaluator with the same options, if that did the same work.
    #[cfg(feature = "cli")]
    pub(crate) fn go_on_from(&mut self, earlier: &Self) {
        if self.job == earlier.job {
            self.auto = Arc::clone(&earlier.auto);
        }
    }

    /// Why `auto` gave up a GPU, once.
    #[cfg(feature = "cli")]
    pub(crate) fn take_warning(&self) -> Option<String> {
        Precision::ALL.iter().find_map(|&precision| self.auto(precision).take_warning())
    }
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::super::auto::Stopwatch;
    use super::*;
    use crate::Statistics;

    fn evaluator() -> Evaluator {
        Evaluator::new(&Problem::eval(Statistics::Fermi, Field::Psi), &[Field::P], &Options::default()).unwrap()
    }

    #[test]
    fn once_auto_has_lost_its_gpu_the_cpu_does_the_rest() {
        let want = evaluator().cell(&[1.0, 1.0]).unwrap();
        let evaluator = evaluator();
        evaluator.auto(Precision::F64).give_up_gpu(&Error::Device("it was unplugged".into()));
        let mut p = [0.0];
        let mut status = [Status::NoSolution];
        let mut batch = Batch::new(&mut status);
        batch.inputs.extend([Input::Constant(1.0); 2]);
        batch.outputs.push(&mut p);
        assert_eq!(evaluator.run(Backend::Gpu, &mut batch).unwrap(), Backend::Cpu);
        drop(batch);
        assert_eq!((&p[..], &status[..]), (&want[Field::P], want.status()));
        assert!(evaluator.take_warning().unwrap().contains("unplugged") && evaluator.take_warning().is_none());
    }

    #[test]
    fn a_trial_times_real_cells() {
        let evaluator = evaluator();
        let psi = vec![1.0_f32; 5000];
        let trial = Trial {
            runner: evaluator.runner::<f32>(),
            inputs: &[Input::Cells(&psi), Input::Constant(1.0)],
            cells: 5000,
        };
        assert!(trial.cpu_estimate().unwrap().is_finite());
        let cost = trial.cost(Backend::Gpu, 1 << 22).unwrap();
        assert!(cost.per_call > 0.0 && cost.per_cell.is_finite());
    }
}
