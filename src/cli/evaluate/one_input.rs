//! The work on one input, from opening it to its summary.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::time::Instant;

use fermibose_core::backend::cpu::InstructionSet;
use fermibose_core::common::names::list;
use fermibose_files::Column;
use fermibose_gpu::adapters;

use super::arguments::Common;
use super::destination::Destination;
use super::inputs::Inputs;
use super::plan::Plan;
use super::stream::{self, Advance, Tally};
use crate::cli::failure::{Outcome, about};
use crate::cli::output::{note, progress_bar};
use crate::columns::codes::code::Code;
use crate::columns::stated::coulomb::Setting;
use crate::problem::Kind;
use crate::{Backend, Evaluator, Fit, Problem, Status};

/// What is asked of every input.
pub struct Request<'a> {
    pub kind: Kind,
    pub fit: Fit,
    /// Adds to a problem the options that are its command's own.
    pub with_options: &'a dyn Fn(Problem) -> Problem,
    /// Whether the Coulomb correction is left to the input.
    pub coulomb_follows_file: bool,
    /// That of the input before, with what `auto` has learnt of the machine.
    pub last_evaluator: Option<Evaluator>,
}

/// What is said of an input when it is done.
pub struct Summary {
    /// Lines on its ranges, the units, and its stored values.
    pub setting: Vec<String>,
    /// Lines on its cells.
    pub outcome: Vec<String>,
    pub warnings: Vec<String>,
    pub ions: Setting,
    /// The files of a split snapshot.
    pub parts: Vec<PathBuf>,
}

impl Request<'_> {
    /// For the only input of a run: it has a progress bar of its own, and prints its summary.
    pub fn run_alone(&mut self, common: &Common) -> Outcome {
        let progress = OnceCell::new();
        // A bar would mix with results on the terminal.
        let is_shown = !common.writes_to_terminal();
        let advance = |done: usize, cells: usize| {
            if is_shown {
                progress.get_or_init(|| progress_bar(cells, "cells")).set_position(done as u64);
            }
        };
        let Summary { setting, outcome, warnings, .. } = self.run(common, &advance)?;
        drop(progress);
        for line in [setting, outcome, warnings].concat() {
            note!("{line}");
        }
        Ok(())
    }

    /// `common` has one input, or none.
    pub fn run(&mut self, common: &Common, advance: Advance) -> Outcome<Summary> {
        let started = Instant::now();
        let destination = Destination::new(common)?;
        let mut inputs = Inputs::open(self.kind, common, self.coulomb_follows_file, &destination.scratch_folder())?;
        destination.check_against(&inputs.linked_files)?;
        let problem = (self.with_options)(inputs.problem.clone()).fit(self.fit.clone());
        let (problem, checked) = inputs.held_to_stored_values(problem).map_err(about(common.input_name()))?;
        warn_of_name(inputs.code, common);
        let mut plan = Plan::new(&problem, &inputs, common, destination.is_csv())?;
        if let Some(last) = &self.last_evaluator {
            plan.evaluator.go_on_from(last);
        }
        self.last_evaluator = Some(plan.evaluator.clone());
        let tally = stream::run(&plan, &mut inputs, &destination, common, advance)?;
        let described = describe_backend(&plan, tally.backend, common)?;
        destination.commit()?;

        let (doubts, checked): (Vec<_>, Vec<_>) = checked.into_iter().partition(|line| line.starts_with("warning: "));
        Ok(Summary {
            setting: [ranges_and_units(&plan, &inputs, tally.backend), checked].concat(),
            outcome: outcome(&plan, &tally, &described, started.elapsed().as_secs_f64()),
            warnings: [doubts, warnings(&plan, &inputs, &tally)].concat(),
            ions: Setting { coulomb: problem.coulomb, dense_ions: problem.dense_ions },
            parts: inputs.parts,
        })
    }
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

fn ranges_and_units(plan: &Plan, inputs: &Inputs, backend: Backend) -> Vec<String> {
    let ranges = (plan.cells() > 0).then(|| inputs.ranges.line(&inputs.problem));
    let results = plan.layout(backend).columns.into_iter().skip(plan.kept.len());
    let with_unit =
        |column: Column| Some(format!("{} [{}]", column.name, column.unit.filter(|unit| !unit.is_empty())?));
    let units = list(results.filter_map(with_unit));
    ranges.into_iter().chain((!units.is_empty()).then(|| format!("units: {units}"))).collect()
}

/// `described` is the backend in words.
fn outcome(plan: &Plan, Tally { backend, bad_cells, limits }: &Tally, described: &str, seconds: f64) -> Vec<String> {
    let cells = plan.cells();
    let fit = plan.fit_name(*backend);
    let bad = bad_cells.total();
    let precision = plan.precision;
    let rate = cells as f64 / seconds;
    let mut lines = vec![format!(
        "{cells} cells, backend {described}, {precision}, fit {fit}: {seconds:.3} s, {rate:.3e} cells/s, {bad} bad"
    )];
    for status in [Status::Floored, Status::Capped].into_iter().filter(|&status| bad_cells.count(status) > 0) {
        lines.push(format!("{} cells were {status}, and have status {}", bad_cells.count(status), status.code()));
    }
    lines.extend(limits.phrase());
    lines
}

fn warnings(plan: &Plan, inputs: &Inputs, tally: &Tally) -> Vec<String> {
    let of_cells = tally.bad_cells.lines(inputs.fractions.cells_with_wrong_sum);
    let all = plan.evaluator.take_warning().into_iter().chain(of_cells).chain(inputs.fractions.warning());
    all.map(|line| format!("warning: {line}")).collect()
}
