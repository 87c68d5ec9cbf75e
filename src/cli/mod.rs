//! The `fermibose` command. This module is no part of the library's API.

mod arguments;
mod bench;
mod column_list;
mod devices;
mod evaluate;
mod failure;
mod fit;
mod grid;
mod header_words;
mod output;
mod plot;
mod shader;
mod table;
mod validate;

use std::ffi::OsString;

use clap::{Parser, Subcommand};

use self::evaluate::arguments::{Eos, Eval, Gas};
use self::failure::Failure;
use self::output::note;
use crate::problem::Kind;

/// Thermodynamics of relativistic Fermi and Bose gases over millions of cells.
#[derive(Parser)]
#[command(name = "fermibose", version, after_help = "Exit status: 0 done, 1 failed, 2 wrong usage.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// One species in dimensionless variables, from t and one of psi, mu and rho
    #[command(
        after_help = "Example: fermibose eval --statistics fermi --grid psi=-10:100:2000 --grid t=1e-3:1e3:2000:log -o grid.npz"
    )]
    Eval(Eval),
    /// One species in physical units, from temperature and one of chemical_potential and number_density
    #[command(
        after_help = "Example: fermibose gas --particle neutron --units nuclear --set number_density=0.16 --set temperature=10"
    )]
    Gas(Gas),
    /// Ionised stellar matter in cgs, from density and temperature (or another pair: see --given) and a composition
    #[command(
        after_help = "A composition is abar with zbar or ye; sumy with ye; or mass fractions such as he4 and C12.\n\n\
        Example: fermibose eos snapshot.h5 --coulomb --fields pressure,sound_speed -o thermo.h5"
    )]
    Eos(Eos),
    /// Check this machine's shaders and vector code against the reference, and the fits against the integrals
    Validate(validate::Arguments),
    /// Measure the cells per second of each backend here
    Bench(bench::Arguments),
    /// Fit new coefficients
    Fit(fit::Arguments),
    /// List the adapters, their f64 support, and what `auto` would take
    Devices,
    /// Draw one field as a PNG
    Plot(plot::Arguments),
    /// Write the shader of eval or eos, to run on your own GPU buffers from any language, or the C++ header
    Shader(shader::Arguments),
    /// Write a helm_table.dat, for a code that reads the Helmholtz table, and say how good it is
    Table(table::Arguments),
}

/// Runs a command line, whose first word is the program's name. Returns the exit status.
pub fn main(words: Vec<OsString>) -> u8 {
    fermibose_gpu::failures::hide_caught_panics();
    let outcome = match Cli::parse_from(words).command {
        Command::Eval(eval) => {
            evaluate::run(Kind::Eval(eval.statistics), &|problem| problem.pairs(eval.pairs), false, &eval.common)
        }
        Command::Gas(gas) => {
            gas.kind().and_then(|kind| evaluate::run(kind, &|problem| problem.pairs(gas.pairs), false, &gas.common))
        }
        Command::Eos(eos) => {
            let Eos { stellar, common, .. } = &eos;
            evaluate::run(
                Kind::stellar(!stellar.no_ions),
                &|problem| stellar.applied_to(problem),
                eos.follows_file(),
                common,
            )
        }
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Shader(arguments) => shader::run(&arguments),
        Command::Table(arguments) => table::run(&arguments),
        Command::Devices => devices::run(),
        Command::Plot(arguments) => plot::run(&arguments),
    };
    let (message, code) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return 0,
        Err(Failure::Failed(message)) => (message, 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    note!("error: {message}");
    code
}
