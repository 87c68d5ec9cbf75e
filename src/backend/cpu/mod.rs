//! The `cpu` backend, on one thread: the generic physics on the widest vectors that this CPU has.

mod lanes;

use self::lanes::{Baseline, Bundle, Doubles, Singles};
use super::Batch;
use crate::common::float::sealed::Element;
use crate::fit::Form;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::{Job, MAX_INPUTS, MAX_OUTPUTS};
use crate::physics::numerics::real::{Mask, outlined};
use crate::{Error, Float, Input, Precision, Result, Status};

/// Vectors in a bundle. With fewer, latency sets the pace; with more, the spilling of registers does.
const VECTORS: usize = 3;
/// The fallback for old x86 CPUs favours small code.
const BASELINE_VECTORS: usize = if cfg!(target_arch = "aarch64") { VECTORS } else { 1 };
/// The most lanes that a bundle has.
const MAX_LANES: usize = 8 * VECTORS;
/// Cells that are sorted together. Their columns stay in the cache.
const SORTED_CELLS: usize = 2048;

#[cfg(target_arch = "x86_64")]
fn has_avx2() -> bool {
    fearless_simd::Level::new().as_avx2().is_some()
}

/// The instruction set that `run` uses here.
#[cfg(feature = "cli")]
pub fn instruction_set() -> &'static str {
    #[cfg(target_arch = "x86_64")]
    return if has_avx2() { "AVX2" } else { "SSE2" };
    #[cfg(not(target_arch = "x86_64"))]
    return if cfg!(target_arch = "aarch64") { "NEON" } else { "scalar" };
}

pub fn run<T: Float>(job: &Job, form: &Form, batch: Batch<T>) -> Result<()> {
    let work = || match T::PRECISION {
        Precision::F32 => run_f32(job, form, batch.retyped()),
        Precision::F64 => run_f64(job, form, batch.retyped()),
    };
    if !cfg!(debug_assertions) {
        work();
        return Ok(());
    }
    // Without optimisation every inlined temporary has its own stack slot, which is more than a thread usually has.
    std::thread::scope(|scope| {
        let spawned = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work);
        spawned.map(drop).map_err(|error| Error::OutOfMemory(format!("no room for a thread: {error}")))
    })
}

macro_rules! dispatch {
    ($name:ident, $lane:ty, $bundle:ident) => {
        fn $name(job: &Job, form: &Form, batch: Batch<$lane>) {
            #[cfg(target_arch = "x86_64")]
            if has_avx2() {
                return run_on::<$bundle<lanes::Wide, VECTORS>>(job, form, batch);
            }
            run_on::<$bundle<Baseline, BASELINE_VECTORS>>(job, form, batch)
        }
    };
}

dispatch!(run_f32, f32, Singles);
dispatch!(run_f64, f64, Doubles);

fn run_on<R: Bundle>(job: &Job, form: &Form, batch: Batch<R::Lane>) {
    let method = Fitted { form, species: job.species };
    if !job.sorts_by_pairs() || batch.len() <= R::LANES {
        return in_order::<R>(job, &method, batch);
    }
    let cells = SORTED_CELLS.min(batch.len());
    let mut scratch = vec![R::Lane::default(); (job.input_columns() + job.output_columns()) * cells];
    let (mut order, mut status) = (vec![0; cells], vec![Status::Good; cells]);
    for piece in batch.pieces(cells) {
        let count = piece.len();
        sorted::<R>(job, &method, piece, &mut order[..count], &mut scratch, &mut status[..count]);
    }
}

/// The inputs of the bundle that starts at `start`. Lanes past the end repeat the first.
#[inline(always)]
fn load<R: Bundle>(inputs: &[Input<R::Lane>], start: usize, bundle: &mut [R; MAX_INPUTS]) {
    for (lanes, input) in bundle.iter_mut().zip(inputs) {
        *lanes = match *input {
            Input::Constant(value) => R::splat(value),
            Input::Cells(values) if start + R::LANES <= values.len() => R::load(&values[start..]),
            Input::Cells(values) => {
                let mut padded = [values[start]; MAX_LANES];
                padded[..values.len() - start].copy_from_slice(&values[start..]);
                R::load(&padded)
            }
        };
    }
}

fn in_order<R: Bundle>(job: &Job, method: &Fitted, mut batch: Batch<R::Lane>) {
    outlined!(R, {
        let mut inputs = [R::of(0.0); MAX_INPUTS];
        let mut values = [R::of(0.0); MAX_OUTPUTS];
        let values = &mut values[..job.output_columns()];
        let mut spare = [R::Lane::default(); MAX_LANES];
        for (index, status) in batch.status.chunks_mut(R::LANES).enumerate() {
            let start = index * R::LANES;
            load(&batch.inputs, start, &mut inputs);
            let statuses = job.run(method, &inputs, values);
            for (output, value) in batch.outputs.iter_mut().zip(&*values) {
                if status.len() == R::LANES {
                    value.store(&mut output[start..]);
                } else {
                    value.store(&mut spare);
                    output[start..].copy_from_slice(&spare[..status.len()]);
                }
            }
            if statuses.bad.any() || status.len() < R::LANES {
                statuses.code.store(&mut spare);
                for (status, code) in status.iter_mut().zip(spare) {
                    *status = Status::ALL[code.widen() as usize];
                }
            } else {
                status[..R::LANES].fill(Status::Good);
            }
        }
    });
}

/// Runs the cells that need no antiparticles apart from those that do, so that most bundles skip that work.
fn sorted<R: Bundle>(
    job: &Job,
    method: &Fitted,
    mut batch: Batch<R::Lane>,
    order: &mut [u16],
    scratch: &mut [R::Lane],
    status: &mut [Status],
) {
    let count = batch.len();
    let (mut cheap, mut costly) = (0, count);
    outlined!(R, {
        let mut inputs = [R::of(0.0); MAX_INPUTS];
        for start in (0..count).step_by(R::LANES) {
            load(&batch.inputs, start, &mut inputs);
            let bits = R::bits(job.may_have_pairs(&inputs));
            for lane in 0..R::LANES.min(count - start) {
                // Written at both ends and kept at one: a branch here would be unpredictable.
                let bit = (bits >> lane) as usize & 1;
                (order[cheap], order[costly - 1]) = ((start + lane) as u16, (start + lane) as u16);
                (cheap, costly) = (cheap + 1 - bit, costly - bit);
            }
        }
    });
    if cheap == 0 || cheap == count {
        return in_order::<R>(job, method, batch);
    }
    let mut columns = scratch.chunks_exact_mut(count);
    let gather = |(input, column): (&Input<R::Lane>, _)| match *input {
        Input::Cells(values) => {
            let column: &mut [R::Lane] = column;
            column.iter_mut().zip(&*order).for_each(|(value, &cell)| *value = values[usize::from(cell)]);
            Input::Cells(&*column)
        }
        Input::Constant(value) => Input::Constant(value),
    };
    let inputs = batch.inputs.iter().zip(&mut columns).map(gather).collect();
    let mut outputs: Vec<_> = columns.take(batch.outputs.len()).collect();
    in_order::<R>(
        job,
        method,
        Batch { inputs, outputs: outputs.iter_mut().map(|column| &mut **column).collect(), status },
    );
    for (output, column) in batch.outputs.iter_mut().zip(outputs) {
        scatter(column, order, output);
    }
    scatter(status, order, batch.status);
}

fn scatter<T: Copy>(values: &[T], order: &[u16], output: &mut [T]) {
    values.iter().zip(order).for_each(|(&value, &cell)| output[usize::from(cell)] = value);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Composition, Evaluator, Field, Options, Problem};

    /// CPUs without AVX2 take this path, which nothing else here would run.
    #[test]
    fn the_baseline_instruction_set_agrees_with_the_chosen_one() {
        let fields = [Field::Pressure, Field::Entropy, Field::Gamma1];
        let evaluator =
            Evaluator::new(&Problem::eos(Field::Temperature, Composition::AbarYe), &fields, &Options::default())
                .unwrap();
        let density: Vec<f64> = (0..501).map(|i| 10f64.powf(f64::from(i % 25) - 12.0)).collect();
        let temperature: Vec<f64> = (0..501).map(|i| 10f64.powf(3.0 + f64::from(i) / 60.0)).collect();
        let inputs =
            vec![Input::Cells(&density), Input::Cells(&temperature), Input::Constant(12.0), Input::Constant(0.5)];
        let expected = evaluator.evaluate(&inputs).unwrap();
        let (mut values, mut status) = (vec![0.0; 3 * 501], vec![Status::NoSolution; 501]);
        let batch = Batch { inputs, outputs: values.chunks_mut(501).collect(), status: &mut status };
        run_on::<Doubles<Baseline, BASELINE_VECTORS>>(&evaluator.job, evaluator.fit().form(), batch);
        assert!(status.iter().all(|&status| status == Status::Good));
        for (got, want) in values.iter().zip(fields.iter().flat_map(|&field| &expected[field])) {
            assert!((got / want - 1.0).abs() < 1e-12, "{got} against {want}");
        }
    }
}
