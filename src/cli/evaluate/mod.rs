//! `eval`, `gas` and `eos`: streams blocks of cells from the input, through an evaluator, to the output.

pub mod arguments;
mod bad_cells;
mod block;
mod destination;
mod grid;
mod input_file;
mod input_options;
mod inputs;
mod plan;
mod stream;

use std::time::Instant;

use self::arguments::Common;
use self::bad_cells::BadCells;
use self::destination::Destination;
use self::inputs::Inputs;
use self::plan::Plan;
use super::failure::Outcome;
use super::output::note;
use crate::common::names::list;
use crate::problem::Kind;
use crate::{Fit, Status};

pub fn run(kind: Kind, pairs: bool, coulomb: bool, common: &Common) -> Outcome {
    let started = Instant::now();
    let fit = Fit::named_or_file(kind.statistics(), &common.fit)?;
    let destination = Destination::new(common)?;
    let mut inputs = Inputs::open(kind, common, &destination.scratch_folder())?;
    let plan = Plan::new(&inputs.problem.clone().pairs(pairs).coulomb(coulomb).fit(fit), &inputs, common)?;
    let bad_cells = stream::run(&plan, &mut inputs, &destination, common)?;
    destination.commit()?;
    summarise(&plan, &inputs, &bad_cells, started.elapsed().as_secs_f64());
    Ok(())
}

fn summarise(plan: &Plan, inputs: &Inputs, bad_cells: &BadCells, seconds: f64) {
    let with_units = plan.layout().columns.into_iter().filter(|column| !column.unit.is_empty());
    let units = list(with_units.map(|column| format!("{} [{}]", column.name, column.unit)));
    if !units.is_empty() {
        note!("units: {units}");
    }
    let (cells, fit, bad) = (plan.cells(), plan.fit_name(), bad_cells.total());
    let (backend, precision, rate) = (&plan.backend_description, plan.precision, cells as f64 / seconds);
    note!("{cells} cells, backend {backend}, {precision}, fit {fit}: {seconds:.3} s, {rate:.3e} cells/s, {bad} bad");
    for line in bad_cells.lines() {
        note!("warning: {line}");
    }
    if inputs.has_fractions() && bad_cells.has(Status::InvalidInput) {
        note!("warning: sumy and ye are NaN in a cell whose mass fractions do not add up to 1 within 1%");
    }
}
