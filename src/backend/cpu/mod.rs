//! The `cpu` backend, on one thread: the generic physics on the widest vectors that this CPU has.

mod blocks;
mod sorting;
mod three;
mod vector;

use self::three::Three;
use self::vector::{Baseline, Bundle, Doubles, Singles};
use super::{Batch, SHORT_CALL, inverse};
use crate::common::float::sealed::Element;
use crate::fit::Form;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::Job;
use crate::{Error, Float, Precision, Result};

/// The bundle of the instruction set that every CPU has. The fallback for old x86 CPUs favours small code.
#[cfg(target_arch = "aarch64")]
type BaselineBundle<V> = Three<V>;
#[cfg(not(target_arch = "aarch64"))]
type BaselineBundle<V> = V;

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

pub fn run<T: Float>(job: &Job, form: &Form, batch: &mut Batch<T>) -> Result<()> {
    let mut work = || match T::PRECISION {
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
        fn $name(job: &Job, form: &Form, batch: &mut Batch<$lane>) {
            #[cfg(target_arch = "x86_64")]
            if has_avx2() {
                return run_on::<Three<$bundle<vector::Wide>>, $bundle<vector::Wide>>(job, form, batch);
            }
            run_on::<BaselineBundle<$bundle<Baseline>>, $bundle<Baseline>>(job, form, batch)
        }
    };
}

dispatch!(run_f32, f32, Singles);
dispatch!(run_f64, f64, Doubles);

/// `Narrow` takes the last cells if two of it hold them, and all of a short call that it can do in one pass through the
/// stages where `R` would leave a rest. Its lanes do the same arithmetic.
fn run_on<R: Bundle, Narrow: Bundle<Lane = R::Lane>>(job: &Job, form: &Form, batch: &mut Batch<R::Lane>) {
    let method = Fitted { form, inverse: inverse::for_job(job, form, R::Lane::PRECISION), species: job.species };
    let (cells, last) = (batch.len(), batch.len() % R::LANES);
    if job.sorts_by_pairs() && cells >= SHORT_CALL {
        return sorting::run::<R>(job, &method, batch);
    }
    let narrow = match last {
        _ if cells < 2 * R::LANES && last > 0 && last.is_multiple_of(Narrow::LANES) => cells,
        _ if last <= 2 * Narrow::LANES => last,
        _ => 0,
    };
    let wide = cells - narrow;
    blocks::run::<R>(job, &method, batch, 0..wide);
    blocks::run::<Narrow>(job, &method, batch, wide..cells);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Composition, Evaluator, Field, Input, Options, Problem, Status};

    /// CPUs without AVX2 take this path, which nothing else here would run.
    #[test]
    fn the_baseline_instruction_set_agrees_with_the_chosen_one() {
        let fields = [Field::Pressure, Field::Entropy, Field::Gamma1];
        let evaluator =
            Evaluator::new(&Problem::eos(Field::Temperature, Composition::AbarYe), &fields, &Options::default())
                .unwrap();
        let density: Vec<f64> = (0..501).map(|i| 10f64.powf(f64::from(i % 25) - 12.0)).collect();
        let temperature: Vec<f64> = (0..501).map(|i| 10f64.powf(3.0 + f64::from(i) / 60.0)).collect();
        let inputs = [Input::Cells(&density), Input::Cells(&temperature), Input::Constant(12.0), Input::Constant(0.5)];
        let expected = evaluator.evaluate(&inputs).unwrap();
        let (mut values, mut status) = (vec![0.0; 3 * 501], vec![Status::NoSolution; 501]);
        let mut batch = Batch::new(&mut status);
        batch.inputs.extend(inputs);
        batch.outputs.extend(values.chunks_mut(501));
        run_on::<BaselineBundle<Doubles<Baseline>>, Doubles<Baseline>>(
            &evaluator.job,
            evaluator.fit().form(),
            &mut batch,
        );
        drop(batch);
        assert!(status.iter().all(|&status| status == Status::Good));
        for (got, want) in values.iter().zip(fields.iter().flat_map(|&field| &expected[field])) {
            assert!((got / want - 1.0).abs() < 1e-12, "{got} against {want}");
        }
    }
}
