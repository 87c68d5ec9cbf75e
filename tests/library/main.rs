//! Tests through the public API. They are one program, since linking is most of their cost.

mod api;
mod batches;
mod condensation;
mod consistency;
mod dense_ions;
mod hot_pairs;
mod inverse;
mod known_physics;
mod limits;
mod masses;
mod melting;
mod modes;
mod options;
mod positrons;
mod properties;
mod searches;
mod short_calls;
mod species_fields;
mod stellar;
mod stellar_parts;
mod tables;
mod zero_kelvin;

use fermibose::checks::depth::{by_depth, is_thorough};
use fermibose::checks::{baseline, workloads};
use fermibose::{Backend, Evaluator, Field, Options, Output, Precision, Problem};

type Mode = (Backend, Precision);

const CPU: Mode = (Backend::Cpu, Precision::F64);
const CPU_F32: Mode = (Backend::Cpu, Precision::F32);
const EXACT: Mode = (Backend::Exact, Precision::F64);
/// Every way to run a fit.
const MODES: [Mode; 5] = [
    (Backend::Reference, Precision::F64),
    CPU,
    (Backend::Gpu, Precision::F64),
    CPU_F32,
    (Backend::Gpu, Precision::F32),
];

/// Those that run at this depth of the tests. Lavapipe takes up to a second to compile a shader, so the plain tests give
/// it f32 only. Its f64 still runs in `tables`, `batches` and `validate`.
fn usual_modes() -> Vec<Mode> {
    MODES.into_iter().filter(|&mode| is_thorough() || mode != (Backend::Gpu, Precision::F64)).collect()
}

/// The same, for a test that goes through several searches. The plain tests give lavapipe just two of those: one from
/// the density and one from the pressure. The shaders of the others still run in the interpreter and in the header.
fn modes_for(problem: &Problem) -> Vec<Mode> {
    let is_left_out = match problem.inputs()[..2] {
        [Field::Density, Field::Temperature | Field::Energy] | [Field::Pressure, Field::Entropy] => false,
        [Field::Density | Field::Pressure, _] => !is_thorough(),
        _ => false,
    };
    usual_modes().into_iter().filter(|mode| !(is_left_out && mode.0 == Backend::Gpu)).collect()
}

/// Evaluates cells that are given as rows.
fn run<const N: usize>(
    problem: &Problem,
    fields: &[Field],
    (backend, precision): Mode,
    cells: &[[f64; N]],
) -> Output<f64> {
    let columns: Vec<Vec<f64>> = (0..N).map(|column| cells.iter().map(|cell| cell[column]).collect()).collect();
    let evaluator = Evaluator::new(problem, fields, &Options::default().backend(backend).precision(precision)).unwrap();
    evaluator.evaluate(&columns.iter().collect::<Vec<_>>()).unwrap()
}

/// What a mode's rounding adds to a tolerance.
fn rounding(mode: Mode) -> f64 {
    if mode.1 == Precision::F32 { 3e-5 } else { 1e-11 }
}

macro_rules! assert_close {
    ($got:expr, $want:expr, $tolerance:expr, $($context:tt)+) => {{
        let (got, want): (f64, f64) = ($got, $want);
        assert!(got == want || (got / want - 1.0).abs() <= $tolerance, "{got:e} against {want:e}: {}", format_args!($($context)+));
    }};
}

use assert_close;
