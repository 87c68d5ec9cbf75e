//! The `cpu` backend, on one thread: the generic physics on the widest vectors that this CPU has.

mod blocks;
mod instruction_set;
mod sorting;
mod three;
mod vector;

use std::ops::Range;

pub use self::instruction_set::InstructionSet;
use self::three::Three;
use self::vector::{Baseline, Bundle, Doubles, Singles};
use super::{Batch, SHORT_CALL, inverse};
use crate::fit::Form;
use crate::physics::gas::fitted::Fitted;
use crate::physics::job::Job;
use crate::{Error, Precision, Result, Scalar};

/// The bundle of the instruction set that every CPU has. The fallback for old x86 CPUs favours small code.
#[cfg(target_arch = "aarch64")]
type BaselineBundle<V> = Three<V>;
#[cfg(not(target_arch = "aarch64"))]
type BaselineBundle<V> = V;

pub fn run<T: Scalar>(job: &Job, form: &Form, batch: &mut Batch<T>) -> Result<()> {
    // SAFETY: the set was chosen among those that the CPU has.
    unsafe { run_with(InstructionSet::chosen()?, job, form, batch) }
}

/// Runs a job on an instruction set of the caller's choice.
///
/// # Safety
/// The CPU must have this instruction set.
pub unsafe fn run_with<T: Scalar>(set: InstructionSet, job: &Job, form: &Form, batch: &mut Batch<T>) -> Result<()> {
    let mut work = || match T::PRECISION {
        Precision::F32 => run_f32(set, job, form, batch.retyped()),
        Precision::F64 => run_f64(set, job, form, batch.retyped()),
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

/// These are not generic, so that the vector code is compiled here, and not again in each crate that calls it.
macro_rules! dispatch {
    ($name:ident, $lane:ty, $vector:ident) => {
        fn $name(set: InstructionSet, job: &Job, form: &Form, batch: &mut Batch<$lane>) {
            let method =
                Fitted { form, inverse: inverse::for_job(job, form, <$lane>::PRECISION), species: job.species };
            let all = 0..batch.len();
            match set {
                InstructionSet::Baseline => {
                    run_on::<BaselineBundle<$vector<Baseline>>, $vector<Baseline>>(job, &method, batch, all)
                }
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx2 | InstructionSet::Avx512 => {
                    use self::vector::{Avx2, Avx512};
                    let rest = match set {
                        InstructionSet::Avx512 => run_most::<Three<$vector<Avx512>>>(job, &method, batch),
                        _ => all,
                    };
                    run_on::<Three<$vector<Avx2>>, $vector<Avx2>>(job, &method, batch, rest)
                }
            }
        }
    };
}

dispatch!(run_f32, f32, Singles);
dispatch!(run_f64, f64, Doubles);

/// Runs the cells that fill bundles of `R`, and returns the rest. Narrower vectors give those the same bits sooner.
#[cfg(target_arch = "x86_64")]
fn run_most<R: Bundle>(job: &Job, method: &Fitted, batch: &mut Batch<R::Lane>) -> Range<usize> {
    let cells = batch.len();
    if sorting::applies(job, method) && cells >= SHORT_CALL {
        sorting::run::<R>(job, method, batch);
        return cells..cells;
    }
    let most = cells - cells % R::LANES;
    blocks::run::<R>(job, method, batch, 0..most);
    most..cells
}

/// `Narrow` takes the last cells if two of it hold them, and all of a short call that it can do in one pass through the
/// stages where `R` would leave a rest. Its lanes do the same arithmetic.
fn run_on<R: Bundle, Narrow: Bundle<Lane = R::Lane>>(
    job: &Job,
    method: &Fitted,
    batch: &mut Batch<R::Lane>,
    cells: Range<usize>,
) {
    let count = cells.len();
    let last = cells.len() % R::LANES;
    // What `run_most` leaves is shorter, so this is the whole batch.
    if sorting::applies(job, method) && count >= SHORT_CALL {
        return sorting::run::<R>(job, method, batch);
    }
    let narrow = match last {
        _ if count < 2 * R::LANES && last > 0 && last.is_multiple_of(Narrow::LANES) => count,
        _ if last <= 2 * Narrow::LANES => last,
        _ => 0,
    };
    let middle = cells.end - narrow;
    blocks::run::<R>(job, method, batch, cells.start..middle);
    blocks::run::<Narrow>(job, method, batch, middle..cells.end);
}
