//! `eval`, `gas` and `eos`: streams blocks of cells from the input, through an evaluator, to the output.

pub mod arguments;
mod bad_cells;
mod block;
mod destination;
mod inputs;
mod kept;
mod overlap;
mod plan;
mod stream;

use std::path::Path;
use std::time::Instant;

use fermibose_core::backend::cpu::InstructionSet;
use fermibose_core::common::names::list;
use fermibose_files::Column;
use fermibose_gpu::adapters;

use self::arguments::Common;
use self::bad_cells::BadCells;
use self::destination::Destination;
use self::inputs::Inputs;
use self::plan::Plan;
use super::failure::{Outcome, about};
use super::output::note;
use crate::columns::codes::code::Code;
use crate::problem::Kind;
use crate::{Backend, Fit, Problem, Status};

/// `with_options` adds to a problem the options that are its command's own. `coulomb_follows_file` leaves one to the input.
pub fn run(
    kind: Kind,
    with_options: &dyn Fn(Problem) -> Problem,
    coulomb_follows_file: bool,
    common: &Common,
) -> Outcome {
    let started = Instant::now();
    let fit = Fit::named_or_file(kind.statistics(), &common.fit)?;
    let destination = Destination::new(common)?;
    let mut inputs = Inputs::open(kind, common, coulomb_follows_file, &destination.scratch_folder())?;
    destination.check_against(&inputs.linked_files)?;
    let problem = with_options(inputs.problem.clone()).fit(fit);
    let (problem, checked) = inputs.held_to_stored_values(problem).map_err(about(common.input_name()))?;
    warn_of_name(inputs.code, common);
    let plan = Plan::new(&problem, &inputs, common, destination.is_csv())?;
    let (backend, bad_cells) = stream::run(&plan, &mut inputs, &destination, common)?;
    destination.commit()?;
    let described = describe_backend(&plan, backend, common)?;
    summarise(&plan, &inputs, (backend, &described), &bad_cells, &checked, started.elapsed().as_secs_f64());
    Ok(())
}

/// yt tells some kinds of snapshots by their names.
fn warn_of_name(code: &Code, common: &Common) {
    let Some(name) = common.output.as_deref().filter(|_| common.same_format).and_then(Path::file_name) else { return };
    if !code.file_names.is_empty() && !code.file_names.iter().any(|part| name.to_string_lossy().contains(part)) {
        let name = name.display();
        let parts = code.file_names.join(" or ");
        note!("warning: yt cannot open {name}: the name of a snapshot of {} must have {parts} in it", code.name);
    }
}

fn describe_backend(plan: &Plan, backend: Backend, common: &Common) -> Outcome<String> {
    Ok(match backend {
        Backend::Gpu => {
            let adapter = adapters::choose(common.machine.device.as_deref(), plan.precision)?;
            if !adapter.is_hardware() && common.machine.device.is_none() {
                for card in &adapters::all().offers.hidden {
                    note!("warning: a software adapter did the work; {card}");
                }
            }
            format!("gpu ({})", adapter.info.name)
        }
        Backend::Cpu => format!("cpu ({}, threads: {})", InstructionSet::chosen()?.name(), plan.evaluator.threads()),
        other => other.to_string(),
    })
}

fn summarise(
    plan: &Plan,
    inputs: &Inputs,
    (backend, described): (Backend, &str),
    bad_cells: &BadCells,
    checked: &[String],
    seconds: f64,
) {
    if plan.cells() > 0 {
        note!("{}", inputs.ranges.line(&inputs.problem));
    }
    let results = plan.layout(backend).columns.into_iter().skip(plan.kept.len());
    let with_unit =
        |column: Column| Some(format!("{} [{}]", column.name, column.unit.filter(|unit| !unit.is_empty())?));
    let units = list(results.filter_map(with_unit));
    if !units.is_empty() {
        note!("units: {units}");
    }
    let cells = plan.cells();
    let fit = plan.fit_name(backend);
    let bad = bad_cells.total();
    let precision = plan.precision;
    let rate = cells as f64 / seconds;
    note!("{cells} cells, backend {described}, {precision}, fit {fit}: {seconds:.3} s, {rate:.3e} cells/s, {bad} bad");
    for status in [Status::Floored, Status::Capped].into_iter().filter(|&status| bad_cells.count(status) > 0) {
        note!("{} cells were {status}, and have status {}", bad_cells.count(status), status.code());
    }
    for line in checked {
        note!("{line}");
    }
    let of_cells = bad_cells.lines(inputs.fractions.cells_with_wrong_sum).into_iter().chain(inputs.fractions.warning());
    for line in plan.evaluator.take_warning().into_iter().chain(of_cells) {
        note!("warning: {line}");
    }
}
