//! The commands, and the options that `eval`, `gas` and `eos` share.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::evaluate::grid::Axis;
use super::{Outcome, bench, fit, plot, validate};
use crate::problem::Kind;
use crate::{Backend, Options, Particle, Precision, Statistics, Units};

/// Thermodynamics of relativistic Fermi and Bose gases over millions of cells.
#[derive(Parser)]
#[command(name = "fermibose", version, after_help = "Exit status: 0 done, 1 failed, 2 wrong usage.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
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
    /// Ionised stellar matter in cgs, from density, temperature (or energy, pressure or entropy) and a composition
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
}

#[derive(Args)]
pub struct Eval {
    /// fermi or bose
    #[arg(long)]
    pub statistics: Statistics,
    /// Add antiparticles in equilibrium; rho is then the net density
    #[arg(long)]
    pub pairs: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Gas {
    /// electron, muon, proton, neutron, neutrino, pion, kaon or photon
    #[arg(long, value_name = "NAME", required_unless_present = "mass")]
    particle: Option<Particle>,
    /// The rest energy, which may be 0; with --particle, in place of its own
    #[arg(long, value_name = "MEV", allow_negative_numbers = true)]
    mass: Option<f64>,
    /// The number of internal states; with --particle, in place of its own
    #[arg(long, value_name = "G", required_unless_present = "particle", allow_negative_numbers = true)]
    degeneracy: Option<f64>,
    /// fermi or bose
    #[arg(long, required_unless_present = "particle", conflicts_with = "particle")]
    statistics: Option<Statistics>,
    /// cgs, si, or nuclear (MeV and fm)
    #[arg(long, default_value = "cgs")]
    units: Units,
    /// Add antiparticles in equilibrium; number_density is then the net density
    #[arg(long)]
    pub pairs: bool,
    #[command(flatten)]
    pub common: Common,
}

impl Gas {
    pub fn kind(&self) -> Outcome<Kind> {
        Ok(Kind::Gas(Particle::specified(self.particle, self.mass, self.degeneracy, self.statistics)?, self.units))
    }
}

#[derive(Args)]
pub struct Eos {
    /// Add the ions' Coulomb correction
    #[arg(long)]
    pub coulomb: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// A text table, .npy, .npz or HDF5 file; a folder of .npy files; or - for a table on standard input
    pub input: Option<PathBuf>,
    /// Generate an axis, both ends included; repeated, the outer product, first axis slowest
    #[arg(long, value_name = "NAME=LO:HI:N[:log]", conflicts_with = "input")]
    pub grid: Vec<Axis>,
    /// Which quantity is the input, where there are several that could be
    #[arg(long, value_name = "NAME")]
    pub given: Option<String>,
    /// A constant in place of a column
    #[arg(long, value_name = "NAME=VALUE", value_parser = named_number)]
    pub set: Vec<(String, f64)>,
    /// Take NAME from this column name, column number (from 1), array or dataset path
    #[arg(long, value_name = "NAME=SOURCE", value_parser = named_text)]
    pub map: Vec<(String, String)>,
    /// Multiply an input, from code units to the command's
    #[arg(long, value_name = "NAME=FACTOR", value_parser = named_number)]
    pub scale: Vec<(String, f64)>,
    /// A .csv, .npz or .h5 file [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Exactly these outputs [default: the main fields and status]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub fields: Vec<String>,
    /// precise, fast, a published set such as jel-3x3, or a file from `fermibose fit`
    #[arg(long, value_name = "NAME|FILE", default_value = "precise")]
    pub fit: String,
    /// auto, gpu, cpu, reference or exact
    #[arg(long, default_value = "auto")]
    pub backend: Backend,
    /// f32 or f64 [default: f32 if the input arrays are f32, else f64]
    #[arg(long)]
    pub precision: Option<Precision>,
    #[command(flatten)]
    pub machine: Machine,
    /// Fail if any cell is bad, and leave no output file
    #[arg(long)]
    pub strict: bool,
}

#[derive(Args)]
pub struct Machine {
    /// Threads that compute [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// The adapter whose name contains this
    #[arg(long, value_name = "NAME")]
    pub device: Option<String>,
}

impl Machine {
    /// Options for a backend, with the device if that backend has one.
    pub fn options(&self, backend: Backend) -> Options {
        let device = self.device.clone().filter(|_| matches!(backend, Backend::Auto | Backend::Gpu));
        Options { backend, precision: None, threads: self.threads.map_or(0, usize::from), device }
    }
}

pub fn named_text(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("it needs the form NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub fn number(text: &str) -> Result<f64, String> {
    crate::files::parse_number(text.trim())
        .filter(|_| !text.contains(','))
        .ok_or_else(|| format!("'{text}' is not a number"))
}

fn named_number(text: &str) -> Result<(String, f64), String> {
    let (name, value) = named_text(text)?;
    Ok((name, number(&value)?))
}
