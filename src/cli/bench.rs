//! `bench`: cells per second of each backend here, and the ratios between them.

use std::hint::black_box;
use std::time::Instant;

use clap::Args;
use fermibose_core::backend::cpu::InstructionSet;
use fermibose_gpu::adapters;
use serde_json::json;

use super::arguments::Machine;
use super::failure::Outcome;
use super::output::{note, say};
use crate::checks::baseline;
use crate::checks::resident_kernel::{Kernel, has_clock};
use crate::checks::workloads::{self, Workload};
use crate::{Backend, Float, Precision, Result};

#[derive(Args)]
pub struct Arguments {
    /// Print JSON in place of the tables
    #[arg(long)]
    json: bool,
    /// Cells in each workload
    #[arg(long, value_name = "N", default_value_t = 4_000_000, value_parser = clap::value_parser!(u32).range(1000..=20_000_000))]
    cells: u32,
    /// Go through everything this many times and keep the best: for a machine that is shared
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
    /// Only the workloads whose names contain this; it may be repeated
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: Vec<String>,
    /// Only this backend, beside the baseline
    #[arg(long)]
    backend: Option<Backend>,
    #[command(flatten)]
    machine: Machine,
}

const BASELINE: &str = "plain baseline";
const ONE_THREAD: &str = "cpu 1 thread";
const ALL_THREADS: &str = "cpu all threads";
const END_TO_END: &str = "gpu end to end";
const KERNEL: &str = "gpu kernel";
const COPY: &str = "gpu copy only";

/// The time for one cell of a workload, on one path.
struct Timing {
    workload: &'static str,
    path: &'static str,
    precision: Precision,
    nanoseconds: f64,
}

/// Nanoseconds per cell of the fastest run: of up to 15, and of at least two, since the first may compile a shader.
fn fewest_nanoseconds(cells: usize, mut seconds_of_run: impl FnMut() -> Result<f64>) -> Result<f64> {
    let started = Instant::now();
    let mut best = f64::INFINITY;
    for count in 0..15 {
        if count >= 2 && started.elapsed().as_secs_f64() > 0.4 {
            break;
        }
        best = best.min(seconds_of_run()?);
    }
    Ok(best * 1e9 / cells as f64)
}

/// The same by the host's clock.
fn fastest<T>(cells: usize, mut run: impl FnMut() -> Result<T>) -> Result<f64> {
    fewest_nanoseconds(cells, || {
        let start = Instant::now();
        run().map(|_| start.elapsed().as_secs_f64())
    })
}

/// A run of the benchmark, with its timings so far.
struct Bench<'a> {
    arguments: &'a Arguments,
    timings: Vec<Timing>,
    round: u8,
}

impl Bench<'_> {
    /// Keeps a timing's best round, and prints it in the last.
    fn record(&mut self, workload: &Workload, path: &'static str, precision: Precision, nanoseconds: f64) -> Outcome {
        let key = (workload.name, path, precision);
        let known = self.timings.iter().position(|timing| (timing.workload, timing.path, timing.precision) == key);
        let index = known.unwrap_or_else(|| {
            self.timings.push(Timing { workload: workload.name, path, precision, nanoseconds });
            self.timings.len() - 1
        });
        let best = self.timings[index].nanoseconds.min(nanoseconds);
        self.timings[index].nanoseconds = best;
        if self.round == self.arguments.rounds && !self.arguments.json {
            let speed = self.timings[0].nanoseconds / best;
            say!("{:<23} {path:<19} {precision:<9} {best:>10.3} {:>10.3e} {speed:>10.2}", workload.name, 1e9 / best);
        }
        Ok(())
    }

    /// Times a workload on each path: a backend, with a way to call it. The slow backends get only the first workload.
    fn measure<T: Float>(&mut self, workload: &Workload, is_first: bool, round: fn(f64) -> T) -> Outcome {
        let Arguments { machine, backend: only, .. } = self.arguments;
        let cells = self.arguments.cells as usize;
        let scalar = is_first && T::PRECISION == Precision::F64;
        let paths = [
            (ONE_THREAD, machine.options(Backend::Cpu).threads(1), cells, true),
            (ALL_THREADS, machine.options(Backend::Cpu), cells, true),
            (
                END_TO_END,
                machine.options(Backend::Gpu),
                cells,
                adapters::choose(machine.device.as_deref(), T::PRECISION).is_ok(),
            ),
            ("reference 1 thread", machine.options(Backend::Reference).threads(1), cells / 20, scalar),
            ("exact 1 thread", machine.options(Backend::Exact).threads(1), cells / 500, scalar),
        ];
        for (path, options, cells, _) in paths
            .into_iter()
            .filter(|(_, options, _, can_run)| *can_run && only.is_none_or(|only| only == options.backend))
        {
            let mut prepared = workload.prepare(cells, &options, round)?;
            self.record(workload, path, T::PRECISION, fastest(cells, || prepared.run())?)?;
            for (path, copy) in [(KERNEL, false), (COPY, true)]
                .into_iter()
                .filter(|&(_, copy)| path == END_TO_END && (is_first || !copy))
            {
                let kernel = Kernel::new(&prepared.evaluator, machine.device.as_deref(), &prepared.inputs, copy)?;
                self.record(workload, path, T::PRECISION, fewest_nanoseconds(cells, || kernel.seconds())?)?;
            }
        }
        for &(path, per_call) in workload.short_calls().iter().filter(|_| only.is_none_or(|only| only == Backend::Cpu))
        {
            let mut prepared = workload.prepare(cells, &machine.options(Backend::Cpu).threads(1), round)?;
            self.record(workload, path, T::PRECISION, fastest(cells, || prepared.run_in_calls(per_call))?)?;
        }
        Ok(())
    }

    fn run_round(&mut self, workloads: &[Workload]) -> Outcome {
        self.round += 1;
        let first = &workloads[0];
        let mut outputs = vec![[1.0; 3]; self.arguments.cells as usize];
        let plain = fastest(outputs.len(), || {
            baseline::run(&first.inputs[0], &first.inputs[1], black_box(&mut outputs));
            Ok(())
        })?;
        self.record(first, BASELINE, Precision::F64, plain)?;
        for (index, workload) in workloads.iter().enumerate() {
            if self.arguments.only.iter().any(|text| workload.name.contains(text)) {
                self.measure(workload, index == 0, |value| value as f32)?;
                self.measure(workload, index == 0, |value| value)?;
            }
        }
        Ok(())
    }

    fn print_json(&self, threads: usize, adapter: &str) -> Outcome {
        let timing = |timing: &Timing| {
            json!({
                "workload": timing.workload,
                "path": timing.path,
                "precision": timing.precision.name(),
                "ns_per_cell": timing.nanoseconds,
                "cells_per_second": 1e9 / timing.nanoseconds,
            })
        };
        let ratio =
            |(name, [single, double]): (&str, [Option<f64>; 2])| json!({"ratio": name, "f32": single, "f64": double});
        let report = json!({
            "cells": self.arguments.cells,
            "cpu": InstructionSet::chosen()?.name(),
            "threads": threads,
            "gpu": adapter,
            "timings": self.timings.iter().map(timing).collect::<Vec<_>>(),
            "ratios": self.ratios().into_iter().map(ratio).collect::<Vec<_>>(),
        });
        say!("{report:#}");
        Ok(())
    }

    fn print_ratios(&self) -> Outcome {
        say!("\n{:<54} {:>7} {:>7}", "ratio", "f32", "f64");
        for (name, values) in self.ratios() {
            let [single, double] = values.map(|value| value.map_or("-".into(), |value| format!("{value:.2}")));
            say!("{name:<54} {single:>7} {double:>7}");
        }
        Ok(())
    }

    /// Each ratio's name, and its value in f32 and f64 where both of its timings were taken.
    fn ratios(&self) -> Vec<(&'static str, [Option<f64>; 2])> {
        const FAST: &str = "psi jel-3x3c";
        let time = |(workload, path): (&str, &str), precision| {
            let found = self.timings.iter().find(|timing| {
                (timing.workload, timing.path) == (workload, path)
                    && (timing.precision == precision || path == BASELINE)
            });
            found.map(|timing| timing.nanoseconds)
        };
        let one = |workload| (workload, ONE_THREAD);
        let ratios = [
            ("speed of one thread over the baseline, jel-3x3c", (FAST, BASELINE), one(FAST)),
            ("speed of all threads over one, jel-3x3c", one(FAST), (FAST, ALL_THREADS)),
            ("speed of gpu end to end over the baseline, jel-3x3c", (FAST, BASELINE), (FAST, END_TO_END)),
            ("time of gpu kernel over copy only, jel-3x3c", (FAST, KERNEL), (FAST, COPY)),
            ("time of gpu end to end over kernel, jel-3x3c", (FAST, END_TO_END), (FAST, KERNEL)),
            ("time of precise over jel-3x3c", one("psi precise"), one(FAST)),
            ("time from rho over from psi", one("rho precise"), one("psi precise")),
            ("time with pairs over without", one("rho pairs precise"), one("rho precise")),
            ("time from rho over from psi, bosons", one("bose rho precise"), one("bose psi precise")),
            ("time with pairs over without, bosons", one("bose rho pairs precise"), one("bose rho precise")),
            ("speed of eos on one thread over the baseline", (FAST, BASELINE), one("eos")),
            ("the same with Coulomb", (FAST, BASELINE), one("eos coulomb")),
            ("the same below 1e8 K", (FAST, BASELINE), one("eos cold")),
            ("the same in a smooth snapshot", (FAST, BASELINE), one("eos smooth")),
            ("speed of eos on gpu end to end over the baseline", (FAST, BASELINE), ("eos", END_TO_END)),
            ("time of eos given energy over given temperature", one("eos given energy"), one("eos")),
            ("the same given enthalpy", one("eos given enthalpy"), one("eos")),
            ("the same given pressure and temperature", one("eos given P, T"), one("eos")),
            ("the same given pressure and entropy", one("eos given P, s"), one("eos")),
            ("time of a white dwarf from energy over from T", one("white dwarf, energy"), one("white dwarf")),
            ("the same with a right guess", one("white dwarf, guess"), one("white dwarf")),
            ("the same with a guess 1% off", one("white dwarf, 1% off"), one("white dwarf")),
            ("time of warm cells over a white dwarf", one("eos warm"), one("white dwarf")),
            ("the same for hot cells", one("eos hot"), one("white dwarf")),
            ("the same for dense ions in a liquid", one("dense ions, liquid"), one("white dwarf")),
            ("the same in a crystal", one("dense ions, crystal"), one("white dwarf")),
            ("time of mixed phases over the same with Coulomb", one("dense ions, mixed"), one("dense cells, Coulomb")),
            ("time of dense ions from energy over from T", one("dense ions, energy"), one("dense ions, mixed")),
            ("time of fine over precise", one("psi fine"), one("psi precise")),
            ("the same for bosons", one("bose psi fine"), one("bose psi precise")),
            ("the same for eos", one("eos fine"), one("eos")),
        ];
        ratios
            .map(|(name, a, b)| {
                (
                    name,
                    [Precision::F32, Precision::F64].map(|precision| Some(time(a, precision)? / time(b, precision)?)),
                )
            })
            .into_iter()
            .filter(|(_, values)| *values != [None; 2])
            .collect()
    }
}

fn describe_adapter(arguments: &Arguments) -> Result<String> {
    match adapters::choose(arguments.machine.device.as_deref(), Precision::F32) {
        Ok(adapter) => {
            let kind = if adapter.is_hardware() { "hardware" } else { "software: these are not a GPU's figures" };
            let clock = if has_clock(&adapter) { "its own" } else { "the host's" };
            Ok(format!("{} ({kind}); kernels are timed by {clock} clock", adapter.info.name))
        }
        Err(error) if arguments.machine.device.is_some() || arguments.backend == Some(Backend::Gpu) => Err(error),
        Err(error) => Ok(format!("none; {error}")),
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let cells = arguments.cells as usize;
    let adapter = describe_adapter(arguments)?;
    let threads = arguments.machine.options(Backend::Cpu).thread_count();
    note!("{cells} cells\ncpu: {}, {threads} threads\ngpu: {adapter}", InstructionSet::chosen()?.name());
    if !arguments.json {
        say!(
            "{:<23} {:<19} {:<9} {:>10} {:>10} {:>10}",
            "workload",
            "path",
            "precision",
            "ns/cell",
            "cells/s",
            "×baseline"
        );
    }
    let mut bench = Bench { arguments, timings: Vec::new(), round: 0 };
    let workloads = workloads::all(cells)?;
    for _ in 0..arguments.rounds {
        bench.run_round(&workloads)?;
    }
    if arguments.json { bench.print_json(threads, &adapter) } else { bench.print_ratios() }
}
