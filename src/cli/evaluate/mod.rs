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

use self::arguments::Common;
use self::one_input::Request;
use super::failure::Outcome;
use crate::problem::Kind;
use crate::{Fit, Problem};

/// `with_options` adds to a problem the options that are its command's own. `coulomb_follows_file` leaves one to the input.
pub fn run(
    kind: Kind,
    with_options: &dyn Fn(Problem) -> Problem,
    coulomb_follows_file: bool,
    common: &Common,
) -> Outcome {
    // These threads unpack, parse and format. If there is a pool already, that one does.
    let _ = rayon::ThreadPoolBuilder::new().num_threads(common.machine.threads.map_or(0, usize::from)).build_global();
    let fit = Fit::named_or_file(kind.statistics(), &common.fit)?;
    let mut request = Request { kind, fit, with_options, coulomb_follows_file, last_evaluator: None };
    if common.inputs.len() > 1 || common.output.as_deref().is_some_and(series::has_name) {
        series::run(&mut request, common)
    } else {
        request.run_alone(common)
    }
}
