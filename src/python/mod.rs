//! The extension module `fermibose._native`. The package in `python/` gives it NumPy's habits.

mod attributes;
mod codes;
mod columns;
mod cuda;
mod engine;
mod errors;
mod fractions;
mod table;
mod xla;

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::Write;

use pyo3::prelude::*;

use crate::columns::comparison;
use crate::columns::stated::coulomb;
use crate::{Composition, Field, Particle, Problem, Statistics, Status, Units};

/// For each call, a line on each of its fields.
fn field_help(stellar: Problem) -> HashMap<&'static str, Vec<String>> {
    let lines = |problem: &Problem| {
        let line = |field: Field| match problem.unit(field) {
            "" => format!("{field}: {}", field.description()),
            unit => format!("{field} [{unit}]: {}", field.description()),
        };
        (problem.kind.command(), problem.outputs().into_iter().map(line).collect())
    };
    let gas = Problem::gas(Particle::ELECTRON, Units::Cgs, Field::NumberDensity);
    [Problem::eval(Statistics::Fermi, Field::Psi), gas, stellar].iter().map(lines).collect()
}

/// The `fermibose` command. Returns its exit status.
#[pyfunction]
fn run_command(py: Python, words: Vec<OsString>) -> u8 {
    let status = py.detach(|| crate::cli::main(words));
    // Only a Rust program does this as it ends. The command has reported any failure to write.
    let _ = std::io::stdout().flush();
    status
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    fermibose_gpu::failures::hide_caught_panics();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("STATUS_TEXTS", Status::ALL.map(|status| status.to_string()))?;
    let stellar = Problem::eos(Field::Temperature, Composition::AbarZbar);
    module.add("EOS_DEFAULT_FIELDS", stellar.default_outputs().into_iter().map(Field::name).collect::<Vec<_>>())?;
    let cold_fields = stellar.outputs().into_iter().filter(|field| field.entry().is_cold);
    module.add("COLD_FIELDS", cold_fields.map(Field::name).collect::<Vec<_>>())?;
    module.add("YE_TOLERANCE", comparison::YE_TOLERANCE)?;
    module.add("TELLING_FIELDS", coulomb::TELLING_FIELDS.map(Field::name))?;
    module.add("FIELD_HELP", field_help(stellar))?;
    module.add("COMPARED_FIELDS", comparison::FIELDS.map(Field::name))?;
    module.add("CUDA_KERNEL", fermibose_kernels::cpp::arrays::NAME)?;
    module.add("CUDA_BLOCK", fermibose_kernels::cpp::arrays::BLOCK)?;
    module.add_function(wrap_pyfunction!(xla::xla_handlers, module)?)?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<attributes::Attributes>()?;
    module.add_class::<codes::Code>()?;
    module.add_class::<codes::Convention>()?;
    module.add_function(wrap_pyfunction!(codes::compare_pressures, module)?)?;
    module.add_function(wrap_pyfunction!(codes::coulomb_by_values, module)?)?;
    module.add_function(wrap_pyfunction!(codes::coulomb_summary, module)?)?;
    module.add_function(wrap_pyfunction!(columns::nuclear_letters, module)?)?;
    module.add_function(wrap_pyfunction!(columns::possible_species, module)?)?;
    module.add_function(wrap_pyfunction!(columns::could_be_fractions, module)?)?;
    module.add_function(wrap_pyfunction!(columns::may_be_per_baryon, module)?)?;
    module.add_function(wrap_pyfunction!(codes::times_density, module)?)?;
    module.add_function(wrap_pyfunction!(table::write_table, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)?;
    module.add_function(wrap_pyfunction!(columns::is_isotope, module)?)?;
    module.add_function(wrap_pyfunction!(columns::select_fields, module)?)?;
    module.add_function(wrap_pyfunction!(columns::input_named, module)?)?;
    module.add_function(wrap_pyfunction!(columns::unit_factor, module)?)
}
