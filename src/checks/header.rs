//! `fermibose.hpp` under each compiler, judged as `validate` judges a backend.

use std::path::Path;
use std::process::Command;

use super::depth::by_depth;
use super::header_program::HeaderProgram;
use super::judge::Subject;
use super::modes;
use super::sample_cells::Columns;
use super::sweep::Sweep;
use crate::evaluator::export;
use crate::problem::Kind;
use crate::{Field, Fit, Output, Precision, Problem, Statistics, Status};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn precise() -> Fit {
    Fit::named(Statistics::Fermi, "precise").unwrap()
}

/// A compiler, its flags, and the precision that it builds the header for.
type Build = (&'static str, &'static str, Precision);

/// The code for NVIDIA's cards, with their rough seeds, and with products fused into sums as nvcc fuses them.
const AS_ON_A_CARD: &str = "-O2 -march=native -ffp-contract=fast -include tests/c/card_seeds.hpp";

/// The plain tests take the first four. Several of these flags change the arithmetic and define no macro that says so.
const BUILDS: &[Build] = &[
    ("g++", "-O2", Precision::F64),
    ("clang++", "-O3 -ffast-math -fno-finite-math-only", Precision::F32),
    ("g++", AS_ON_A_CARD, Precision::F64),
    ("g++", AS_ON_A_CARD, Precision::F32),
    ("g++", "-O2", Precision::F32),
    ("g++", "-O3 -ffast-math -march=native", Precision::F64),
    ("g++", "-O3 -ffast-math -march=native", Precision::F32),
    ("g++", "-O2 -funsafe-math-optimizations -fopenmp", Precision::F64),
    ("g++", "-O2 -ffinite-math-only", Precision::F64),
    ("clang++", "-O2 -march=native", Precision::F64),
    ("clang++", "-O2 -march=native", Precision::F32),
    ("clang++", "-O3 -ffast-math", Precision::F64),
    ("clang++", "-O3 -ffast-math", Precision::F32),
    ("clang++", "-O3 -ffast-math -fno-finite-math-only", Precision::F64),
    ("clang++", "-O2 -funsafe-math-optimizations -march=native", Precision::F64),
    ("clang++", "-O2 -fassociative-math -fno-signed-zeros -fno-trapping-math -fno-honor-nans", Precision::F64),
    #[cfg(target_arch = "x86_64")]
    ("g++", "-O2 -mfpmath=387", Precision::F64),
    #[cfg(target_arch = "x86_64")]
    ("g++", "-O2 -mfpmath=387", Precision::F32),
];

/// Flags beyond plain fast-math, and a card, which has no traps. Under these a good cell may raise an exception.
const MAY_RAISE: [&str; 5] =
    ["-fno-finite-math-only", "-funsafe-math-optimizations", "-fassociative-math", "-mfpmath=387", AS_ON_A_CARD];

/// A build, and its running program.
struct Program {
    name: String,
    precision: Precision,
    running: HeaderProgram,
}

/// Builds `tests/c/header_cells.cpp`. A warning is a failure.
fn build((compiler, flags, precision): Build, folder: &Path) -> Program {
    let name = format!("{compiler} {flags}");
    let path = folder.join(format!("{name} {precision}").replace('/', " "));
    let mut command = Command::new(compiler);
    command.args(["-std=c++17", "-Wall", "-Wextra", "-pedantic", "-Werror", "-Ic", "tests/c/header_cells.cpp"]);
    command.arg(if precision == Precision::F32 { "-DREAL=float" } else { "-DREAL=double" });
    let built = command.args(flags.split(' ')).arg("-o").arg(&path).current_dir(ROOT).output();
    let built = built.unwrap_or_else(|error| panic!("this test needs {compiler}: {error}"));
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    Program { name, precision, running: HeaderProgram::start(&path).unwrap() }
}

/// The program's results. Where the manual promises it, no good cell may have raised an exception.
fn evaluate(program: &Program, problem: &Problem, fields: &[Field], cells: &Columns) -> Output<f64> {
    let (output, raised) = program.running.evaluate(problem, fields, cells).unwrap();
    let is_promised = matches!(problem.kind, Kind::Eos(_)) && program.precision == Precision::F64;
    let has_traps = is_promised && !MAY_RAISE.iter().any(|flag| program.name.contains(flag));
    if let Some(cell) = (0..raised.len()).find(|&cell| has_traps && raised[cell] && output.status[cell] == Status::Good)
    {
        let inputs: Vec<_> = cells.iter().map(|column| column[cell]).collect();
        panic!("{}, from {}: an exception at {inputs:?}", program.name, problem.start_name());
    }
    output
}

/// Each has density, energy, abar, ye and a guess. It is for a floor of 2e4 K and a ceiling of 1e10 K.
fn check_statuses(program: &Program) {
    let cells = [
        ([1e7, 3e17, 12.0, 0.5, f64::NAN], Status::Good),
        ([1e7, f64::NAN, 12.0, 0.5, 0.0], Status::InvalidInput),
        ([1e17, 3e17, 12.0, 0.5, 0.0], Status::OutOfDomain),
        ([1e7, 1e16, 12.0, 0.5, 1e8], Status::Floored),
        ([1e7, 1e22, 12.0, 0.5, 1e8], Status::Capped),
        ([10.0, 2.418_562e13, 12.0, 0.5, 0.0], Status::TwoStates),
        ([10.0, 2.418_562e13, 12.0, 0.5, 1.1e5], Status::Good),
    ];
    let columns: Columns = (0..5).map(|column| cells.iter().map(|cell| cell.0[column]).collect()).collect();
    let problem = Problem::eos(Field::Energy, crate::Composition::AbarYe).temperature_guess(true);
    let problem = problem.coulomb(true).floor(2e4).ceiling(1e10);
    let got = evaluate(program, &problem, &[Field::Temperature], &columns);
    assert_eq!(got.status, cells.map(|cell| cell.1), "{} in {}", program.name, program.precision);
    let kelvin = &got[Field::Temperature];
    assert!(
        kelvin[1].is_nan() && kelvin[2].is_nan() && kelvin[3..5] == [2e4, 1e10] && (kelvin[6] / 1e5 - 1.0).abs() < 1e-4
    );
    let contradiction = evaluate(program, &problem.clone().ions(false), &[Field::Temperature], &columns);
    assert_eq!(contradiction.status, [Status::InvalidInput; 7]);
}

#[test]
fn the_committed_header_is_that_of_the_shaders() {
    let written = export::header(&precise()).unwrap();
    let committed = std::fs::read_to_string(format!("{ROOT}/c/fermibose.hpp")).unwrap();
    // The terms of the fitted inverse come from this machine's libm.
    let is_same = |(ours, theirs): (&str, &str)| {
        let terms =
            |line: &str| line.split_terminator(',').map(|term| term.trim().parse().ok()).collect::<Option<Vec<f64>>>();
        let is_close =
            |(ours, theirs): (Vec<f64>, Vec<f64>)| ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-9);
        ours == theirs || terms(ours).zip(terms(theirs)).is_some_and(is_close)
    };
    let is_fresh =
        written.lines().count() == committed.lines().count() && written.lines().zip(committed.lines()).all(is_same);
    assert!(is_fresh, "it is stale; run: cargo run --release -- shader --language cpp -o c/fermibose.hpp");
}

#[test]
fn it_holds_under_each_compiler() {
    let folder = tempfile::tempdir().unwrap();
    let builds = &BUILDS[..by_depth(4, BUILDS.len())];
    let build_all = |builds: &[Build]| builds.iter().map(|&recipe| build(recipe, folder.path())).collect::<Vec<_>>();
    let (first_half, second_half) = builds.split_at(builds.len() / 2);
    let programs: Vec<Program> = std::thread::scope(|scope| {
        let others = scope.spawn(|| build_all(second_half));
        build_all(first_half).into_iter().chain(others.join().unwrap()).collect()
    });
    programs.iter().for_each(check_statuses);

    let runner = |program| {
        move |problem: &Problem, fields: &[Field], cells: &Columns| Ok(evaluate(program, problem, fields, cells))
    };
    let runners: Vec<_> = programs.iter().map(runner).collect();
    let subjects: Vec<_> = programs
        .iter()
        .zip(&runners)
        .map(|(program, run)| (program.name.clone(), program.precision, run as Subject))
        .collect();
    let modes: Vec<_> = export::sets_of_header(&precise()).unwrap().iter().flat_map(modes::all).collect();
    assert_eq!(Sweep::of_test(by_depth(2000, 20_000), &subjects).failures(&modes), [""; 0]);
}
