//! `validate`: this machine's backends against the reference, and the fits against the integrals.

use std::iter::zip;
use std::path::PathBuf;

use clap::Args;
use fermibose_gpu::adapters;

use super::arguments::Machine;
use super::failure::{Failure, Outcome};
use super::output::say;
use crate::checks::accuracy::{Accuracy, Truth};
use crate::checks::header_program::HeaderProgram;
use crate::checks::judge::{Finding, Subject, evaluate_in};
use crate::checks::modes::{self, Mode};
use crate::checks::sample_cells::Columns;
use crate::checks::sweep::{Sweep, Verdict};
use crate::evaluator::export;
use crate::problem::fit_set::BUILT_IN;
use crate::{Backend, Field, Fit, Precision, Problem, Statistics};

#[derive(Args)]
pub struct Arguments {
    /// Seeded cells in each sweep
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(u32).range(1000..=20_000_000))]
    cells: u32,
    /// Another seed gives other cells
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// cpu or gpu [default: both, or only cpu if there is no adapter]
    #[arg(long)]
    backend: Option<Backend>,
    /// f32 or f64 [default: both, where the adapter has f64]
    #[arg(long)]
    precision: Option<Precision>,
    /// Only this set, by name or file [default: all that ship]
    #[arg(long, value_name = "NAME|FILE")]
    fit: Option<String>,
    /// Only the checks whose titles contain this, such as "from rho"
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
    /// Only the K-th of N parts of the checks, for runs side by side
    #[arg(long, value_name = "K/N", default_value = "1/1", value_parser = Part::parse)]
    part: Part,
    /// In place of the backends, the C++ header in this build of tests/c/header_cells.cpp
    #[arg(long, value_name = "PROGRAM", conflicts_with_all = ["backend", "precision", "device"])]
    header: Vec<PathBuf>,
    #[command(flatten)]
    machine: Machine,
}

/// Every `count`-th check, from that with the `index` on.
#[derive(Clone, Copy)]
struct Part {
    index: usize,
    count: usize,
}

impl Part {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let numbers = text.split_once('/').and_then(|(k, n)| k.parse::<usize>().ok().zip(n.parse().ok()));
        let part = numbers.filter(|&(k, n)| (1..=n).contains(&k)).map(|(k, count)| Self { index: k - 1, count });
        part.ok_or("it needs the form K/N, with K from 1 to N")
    }

    fn of<T>(self, checks: impl Iterator<Item = T>) -> Vec<T> {
        checks.skip(self.index).step_by(self.count).collect()
    }
}

/// What the docs promise of a set that ships: the worst error of p, u and rho, of s, and of cv and drho_dmu.
fn promise(fit: &Fit) -> Option<[f64; 3]> {
    const ANY: f64 = f64::INFINITY;
    Some(match (fit.statistics(), fit.name()) {
        (Statistics::Fermi, "precise") => [1e-6, 1e-6, 2e-5],
        (Statistics::Fermi, "jel-2x2") => [1.2e-3, 1.4e-2, ANY],
        (Statistics::Fermi, "jel-3x3") => [2e-4, 6.5e-4, ANY],
        (Statistics::Fermi, "jel-3x3c") => [5e-4, 1.2e-3, ANY],
        (Statistics::Fermi, "fine") => [1e-8, 1e-8, 2e-7],
        (Statistics::Bose, "precise") => [5e-6, 5e-6, 2e-4],
        (Statistics::Bose, "fine") => [1e-6, 1e-6, 2e-4],
        (Statistics::Bose, "jel-2x1") => [6e-2, 5e-2, ANY],
        (Statistics::Bose, "jel-2x2") => [7e-3, 7e-3, ANY],
        (Statistics::Bose, "jel-3x4" | "jel-3x4c") => [7e-4, 6e-4, ANY],
        _ => return None,
    })
}

fn keeps_promise(fit: &Fit, accuracy: &Accuracy) -> bool {
    let Some([main, entropy, cv]) = promise(fit) else {
        return accuracy.worst[..4].iter().all(|worst| worst.1.is_finite());
    };
    let kept = accuracy.worst.iter().all(|&(field, error, _)| match field {
        Field::P | Field::U | Field::Rho => error <= main,
        Field::S => error <= entropy,
        Field::Cv | Field::DrhoDmu => error <= cv,
        _ => true,
    });
    kept && (accuracy.stable || fit.name().starts_with("jel-"))
}

fn fits(choice: Option<&str>) -> Outcome<Vec<Fit>> {
    let name = choice.unwrap_or("");
    let named: Vec<_> = [Statistics::Fermi, Statistics::Bose]
        .into_iter()
        .filter_map(|statistics| Fit::named(statistics, name).ok())
        .collect();
    Ok(match choice {
        None => BUILT_IN.iter().map(|set| Fit::named(set.0, set.1)).collect::<Result<_, _>>()?,
        Some(path) if named.is_empty() => vec![Fit::named_or_file(Statistics::Fermi, path)?],
        Some(_) => named,
    })
}

/// The backends and precisions to check. One that was asked for must run; the default leaves out what this machine lacks.
fn subjects(arguments: &Arguments) -> Outcome<Vec<(Backend, Precision)>> {
    if arguments.backend.is_some_and(|backend| ![Backend::Cpu, Backend::Gpu].contains(&backend)) {
        return Err(Failure::Usage("--backend: only cpu and gpu are checked against the reference".into()));
    }
    let mut subjects = Vec::new();
    for backend in
        [Backend::Cpu, Backend::Gpu].into_iter().filter(|&backend| arguments.backend.is_none_or(|only| only == backend))
    {
        for &precision in
            Precision::ALL.iter().filter(|&&precision| arguments.precision.is_none_or(|only| only == precision))
        {
            let insisted = (arguments.backend.is_some() || arguments.machine.device.is_some())
                && (precision == Precision::F32 || arguments.precision.is_some());
            match (backend == Backend::Gpu).then(|| adapters::choose(arguments.machine.device.as_deref(), precision)) {
                Some(Err(error)) if insisted => return Err(error.into()),
                Some(Err(error)) => say!("NOT CHECKED: gpu {precision}: {error}"),
                Some(Ok(adapter)) => {
                    say!("gpu {precision} is {}", adapter.info.name);
                    subjects.push((backend, precision));
                }
                None => subjects.push((backend, precision)),
            }
        }
    }
    Ok(subjects)
}

/// Prints each check's outcome, and counts them.
#[derive(Default)]
struct Report {
    passed: usize,
    failed: usize,
}

impl Report {
    fn add(&mut self, title: &str, passed: bool, details: &[impl std::fmt::Display]) -> Outcome {
        if passed {
            self.passed += 1;
        } else {
            self.failed += 1;
        }
        say!("{} {title}", if passed { "ok  " } else { "FAIL" });
        for line in details {
            say!("       {line}");
        }
        Ok(())
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut report = Report::default();
    if arguments.header.is_empty() {
        let fits = fits(arguments.fit.as_deref())?;
        check_backends(arguments, &fits, &mut report)?;
        check_fits(arguments, fits, &mut report)?;
    } else {
        check_headers(arguments, &mut report)?;
    }
    let Report { passed, failed } = report;
    if passed + failed == 0 {
        let Part { index, count } = arguments.part;
        let of_part = if count == 1 { String::new() } else { format!(" of part {}/{count}", index + 1) };
        return Err(Failure::Usage(format!("no check{of_part} has '{}' in its title", arguments.only)));
    }
    say!("\n{passed} checks passed, {failed} failed");
    if failed > 0 { Err(Failure::Failed(format!("{failed} of {} checks failed", passed + failed))) } else { Ok(()) }
}

fn check_backends(arguments: &Arguments, fits: &[Fit], report: &mut Report) -> Outcome {
    let subjects = subjects(arguments)?;
    let runner = |&(backend, precision): &(Backend, Precision)| {
        let options = arguments.machine.options(backend);
        move |problem: &Problem, fields: &[Field], cells: &Columns| {
            evaluate_in(precision, problem, fields, &options, cells)
        }
    };
    let runners: Vec<_> = subjects.iter().map(runner).collect();
    let named = |((backend, precision), runner): (&(Backend, Precision), _)| (backend.to_string(), *precision, runner);
    let subjects: Vec<_> = zip(&subjects, runners.iter().map(|runner| runner as Subject)).map(named).collect();
    let modes_of = |fit: &Fit| {
        let is_thorough = fit.name() == "precise" || arguments.fit.is_some();
        if is_thorough { [modes::all(fit), modes::fields_alone(fit)].concat() } else { vec![modes::from_psi(fit)] }
    };
    sweep(arguments, &subjects, fits.iter().flat_map(modes_of).collect(), report)
}

/// `--fit` must name the set that the header was written with.
fn check_headers(arguments: &Arguments, report: &mut Report) -> Outcome {
    let sets = export::sets_of_header(&fits(Some(arguments.fit.as_deref().unwrap_or("precise")))?[0])?;
    let programs = arguments.header.iter().map(|path| HeaderProgram::start(path)).collect::<Result<Vec<_>, _>>()?;
    let mut runners = Vec::new();
    for program in &programs {
        say!("header {} runs on {}", program.precision, program.place);
        runners.push(|problem: &Problem, fields: &[Field], cells: &Columns| {
            Ok(program.evaluate(problem, fields, cells)?.0)
        });
    }
    let named = |(program, runner): (&HeaderProgram, _)| ("header".into(), program.precision, runner);
    let subjects: Vec<_> = zip(&programs, runners.iter().map(|runner| runner as Subject)).map(named).collect();
    sweep(arguments, &subjects, sets.iter().flat_map(modes::all).collect(), report)
}

fn sweep(
    arguments: &Arguments,
    subjects: &[(String, Precision, Subject)],
    modes: Vec<Mode>,
    report: &mut Report,
) -> Outcome {
    let cells = arguments.cells as usize;
    say!("\nBackends against the reference, on {cells} cells in each sweep: the worst relative error of each field");
    let modes = arguments.part.of(modes.into_iter().filter(|mode| mode.title().contains(&arguments.only)));
    let sweep =
        Sweep { cells, seed: arguments.seed, reference: arguments.machine.options(Backend::Reference), subjects };
    sweep.run(&modes, &mut |Verdict { title, findings }| {
        report.add(&title, findings.iter().all(Finding::passed), &findings)
    })
}

fn check_fits(arguments: &Arguments, fits: Vec<Fit>, report: &mut Report) -> Outcome {
    let cells = (arguments.cells as usize).div_ceil(5);
    say!("\nFits against the integrals, on {cells} cells: the worst relative error of each field");
    let title = |fit: &Fit| format!("{} {}", fit.statistics(), fit.name());
    let fits = arguments.part.of(fits.into_iter().filter(|fit| title(fit).contains(&arguments.only)));
    for group in fits.chunk_by(|a, b| a.statistics() == b.statistics()) {
        let truth =
            Truth::new(group[0].statistics(), cells, arguments.seed, &arguments.machine.options(Backend::Exact))?;
        for fit in group {
            let accuracy = truth.measure(fit)?;
            report.add(&title(fit), keeps_promise(fit, &accuracy), &accuracy.lines())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use fermibose_core::fit::Coefficients;

    use super::*;
    use crate::Options;

    /// A set that ships, with one coefficient changed by this fraction.
    fn perturbed(name: &str, change: f64) -> Fit {
        let mut set = Coefficients::parse(BUILT_IN.iter().find(|set| set.1 == name).unwrap().2).unwrap();
        let middle = set.values.len() / 2;
        set.values[middle] *= 1.0 + change;
        Fit::new(name, fermibose_core::fit::Form::new(&set))
    }

    #[test]
    fn a_perturbed_coefficient_fails_against_the_reference() {
        let modes = [modes::from_psi(&perturbed("jel-3x3c", 0.0))];
        let backends = [Backend::Cpu, Backend::Gpu].map(|backend| Options::default().backend(backend));
        for (precision, change, passes) in [
            (Precision::F32, 0.0, true),
            (Precision::F32, 1e-3, false),
            (Precision::F64, 0.0, true),
            (Precision::F64, 1e-10, false),
        ] {
            for options in &backends {
                let subject = |problem: &Problem, fields: &[Field], cells: &Columns| {
                    evaluate_in(precision, &problem.clone().fit(perturbed("jel-3x3c", change)), fields, options, cells)
                };
                let failures = Sweep::of_test(5000, &[(String::new(), precision, &subject)]).failures(&modes);
                assert_eq!(failures.is_empty(), passes, "{precision} with a change of {change}");
            }
        }
    }

    #[test]
    fn a_perturbed_coefficient_fails_against_the_integrals() {
        let truth = Truth::new(Statistics::Fermi, 3000, 1, &Options::default()).unwrap();
        for (change, passes) in [(0.0, true), (1e-4, false)] {
            let fit = perturbed("precise", change);
            assert_eq!(keeps_promise(&fit, &truth.measure(&fit).unwrap()), passes);
        }
    }
}
