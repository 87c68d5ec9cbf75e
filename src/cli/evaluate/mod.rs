//! `eval`, `gas` and `eos`: streams blocks of cells from each input, through an evaluator, to its output.

pub mod arguments;
mod bad_cells;
mod block;
mod destination;
mod inputs;
mod kept;
mod model_limits;
mod one_input;
mod overlap;
mod plan;
mod series;
mod stream;

use std::error::Error;

use self::arguments::Common;
use self::one_input::Request;
use super::failure::{Failure, Outcome};
use crate::problem::Kind;
use crate::{Backend, Fit, Options, Problem};

/// This many threads format text faster than any disk takes it.
const MOST_HELPERS: usize = 32;

/// Starts the threads that unpack, parse and format, unless this process has them already.
fn start_helpers(common: &Common) -> Outcome {
    let cores = Options::default().thread_count();
    let count = common.machine.options(Backend::Cpu).thread_count().min(cores).min(MOST_HELPERS);
    match rayon::ThreadPoolBuilder::new().num_threads(count).build_global() {
        Err(error) if error.source().is_some() => {
            Err(Failure::Failed(format!("the system refused {count} threads ({error}); give fewer with --threads")))
        }
        _ => Ok(()),
    }
}

/// `with_options` adds to a problem the options that are its command's own. `coulomb_follows_file` leaves one to the input.
pub fn run(
    kind: Kind,
    with_options: &dyn Fn(Problem) -> Problem,
    coulomb_follows_file: bool,
    common: &Common,
) -> Outcome {
    start_helpers(common)?;
    let fit = Fit::named_or_file(kind.statistics(), &common.fit)?;
    let mut request = Request { kind, fit, with_options, coulomb_follows_file, last_evaluator: None };
    if common.inputs.len() > 1 || common.output.as_deref().is_some_and(series::has_name) {
        series::run(&mut request, common)
    } else {
        request.run_alone(common)
    }
}
