//! The text of one shader variant: the files of `shaders/` that a job needs, and the constants that they refer to.

use std::fmt::Write;
use std::sync::Arc;

use fermibose_core::common::names::list;
use fermibose_core::fit::{Form, Set};
use fermibose_core::physics::job::Job;
use fermibose_core::{Precision, Statistics};

use super::arguments;
use super::constants::{Constants, Value};

/// All that a shader's text follows from, but for the precision.
#[derive(Clone, Copy)]
pub struct Kernel<'a> {
    pub job: &'a Job,
    pub set: &'a Arc<Set>,
}

/// The name of a file in `shaders/`, and its text.
pub type File = (&'static str, &'static str);

macro_rules! files {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../shaders/", $name, ".wgsl")))),+] };
}

/// What every gas needs.
pub const GAS: &[File] = files!(
    "numerics/scaled",
    "numerics/horner",
    "numerics/elementary",
    "gas/state",
    "gas/potential",
    "gas/totals",
    "gas/hot_bosons",
    "gas/condensation",
    "gas/pairs",
    "gas/at_density"
);
pub const FERMIONS: &[File] = files!("gas/classical", "gas/fermion", "gas/fermion_density");
pub const BOSONS: &[File] = files!("gas/boson", "gas/boson_density");
pub const STELLAR: &[File] = files!(
    "matter/ingredients",
    "matter/hot_pairs",
    "matter/electrons",
    "matter/detail",
    "matter/evaluation",
    "matter/extrapolation",
    "matter/ions",
    "matter/coulomb",
    "matter/plasma",
    "matter/coulomb_limit",
    "matter/ion_models",
    "matter/zero_kelvin",
    "matter/residual",
    "matter/bracket",
    "matter/second_root",
    "matter/root_choice",
    "matter/search",
    "matter/rough_model",
    "matter/temperature_guess",
    "matter/temperature",
    "matter/density_guess",
    "matter/at_pressure",
    "matter/search_loop",
    "stellar",
    "stellar_fields"
);
/// What dense ions add to that. The others read these only within `if DENSE_IONS`.
pub const DENSE: &[File] = files!(
    "numerics/curve",
    "numerics/dual",
    "dense/variables",
    "dense/exchange",
    "dense/liquid",
    "dense/crystal",
    "matter/dense_ions",
    "matter/stability",
    "matter/crystal_guess",
    "matter/melting",
    "matter/phase_choice",
    "matter/dense_steps",
    "matter/dense_search"
);
pub const SPECIES: &[File] = files!("gas/scalar_share", "species", "species_fields");
pub const KERNEL: &[File] = files!("numerics/real", "numerics/statuses", "results", "kernel");

fn declarations(constants: &Constants) -> String {
    let mut text = String::new();
    let mut coefficients = Vec::<f64>::new();
    for (name, value) in &constants.0 {
        let value = match value {
            Value::Switch(truth) => truth.to_string(),
            Value::Count(count) => count.to_string(),
            Value::Code(code) => format!("{code}u"),
            Value::Real(number) => format!("real({number:e})"),
            Value::Same(other) => (*other).to_owned(),
            Value::Polynomial { rows, terms } => {
                coefficients.extend(terms);
                format!("Polynomial({}, {rows}, {})", coefficients.len() - terms.len(), terms.len() / rows)
            }
        };
        let _ = writeln!(text, "const {name} = {value};");
    }
    if !coefficients.is_empty() {
        // It is never written. As a `const`, naga would copy the whole array at each use with a loop's index.
        let terms = list(coefficients.iter().map(|term| format!("{term:e}")));
        let _ = writeln!(text, "var<private> COEFFICIENTS = array<real, {}>({terms});", coefficients.len());
    }
    text
}

/// Takes out each `if DENSE_IONS`, up to the brace at its own indentation.
fn without_dense_ions(text: &str) -> String {
    let mut is_inside = false;
    let mut kept = String::new();
    for line in text.split_inclusive('\n') {
        is_inside |= line == "    if DENSE_IONS {\n";
        if !is_inside {
            kept += line;
        }
        is_inside &= line != "    }\n";
    }
    kept
}

fn assemble(job: &Job, precision: Precision, mut constants: Constants, physics: &[&[File]]) -> String {
    constants.add_job(job);
    let real: &[File] = if precision == Precision::F32 { files!("numerics/f32") } else { files!("numerics/f64") };
    let files = [real, KERNEL].into_iter().chain(physics.iter().copied()).flatten();
    let mut text: String = files.map(|file| file.1).collect();
    if !job.parts.has_dense_ions() {
        text = without_dense_ions(&text);
    }
    text + &arguments::declarations(job.input_columns()) + &declarations(&constants)
}

/// The shader for a job.
pub fn shader(job: &Job, form: &Form, precision: Precision) -> String {
    let species = if job.species.statistics == Statistics::Fermi { FERMIONS } else { BOSONS };
    let problem = if job.is_stellar() { STELLAR } else { SPECIES };
    let mut constants = Constants::of_set(form, precision);
    if !job.parts.has_dense_ions() {
        return assemble(job, precision, constants, &[GAS, species, problem]);
    }
    constants.add_dense_ions();
    assemble(job, precision, constants, &[GAS, species, problem, DENSE])
}

/// A shader with a job's buffers that does no arithmetic.
pub fn copying_shader(job: &Job, precision: Precision) -> String {
    assemble(job, precision, Constants::default(), &[files!("copy")])
}
