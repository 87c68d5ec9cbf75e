//! The options of `eval`, `gas` and `eos`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use fermibose_labels::column_name::stem;

use crate::cli::arguments::{Machine, Stellar, TableLayout, named_number, named_text};
use crate::cli::failure::Outcome;
use crate::cli::grid::Axis;
use crate::columns::codes;
use crate::columns::codes::code::Code;
use crate::problem::Kind;
use crate::{Backend, Field, Particle, Precision, Statistics, Units};

const NO_COLUMN: &str = "none";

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
    #[arg(long, value_name = "NAME", required_unless_present_any = ["mass", "statistics"])]
    particle: Option<Particle>,
    /// The rest energy, which may be 0; with --particle, in place of its own. For one in each cell, use --map mass=SOURCE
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
        let Common { set, map, grid, .. } = &self.common;
        let mut stated = (set.iter().map(|pair| &pair.0))
            .chain(map.iter().map(|pair| &pair.0))
            .chain(grid.iter().map(|axis| &axis.name));
        let mass = Particle::mass_beside_inputs(self.mass, stated.any(|name| stem(name) == Field::Mass.name()))?;
        Ok(Kind::Gas(Particle::specified(self.particle, mass, self.degeneracy, self.statistics)?, self.units))
    }
}

#[derive(Args)]
pub struct Eos {
    #[command(flatten)]
    pub stellar: Stellar,
    /// No Coulomb correction, whatever the file shows [default: as the run that wrote the file had it]
    #[arg(long, conflicts_with = "coulomb")]
    no_coulomb: bool,
    #[command(flatten)]
    pub common: Common,
}

impl Eos {
    /// Whether the Coulomb correction is left to the file.
    pub fn follows_file(&self) -> bool {
        !(self.stellar.coulomb || self.stellar.dense_ions || self.no_coulomb || self.stellar.no_ions)
    }
}

#[derive(Args, Clone)]
pub struct Common {
    /// A text table, .npy, .npz or HDF5 file; an AMReX plotfile; a folder of .npy files; or - for a table on standard input.
    /// Several need {name} in the output
    #[arg(id = "input", value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// Generate an axis, both ends included; repeated, the outer product, first axis slowest
    #[arg(long, value_name = "NAME=LO:HI:N[:log]", conflicts_with = "input")]
    pub grid: Vec<Axis>,
    /// Which quantity is the input, where there are several that could be; for eos also pressure,temperature or pressure,entropy
    #[arg(long, value_name = "NAME")]
    pub given: Option<String>,
    /// A constant in place of a column
    #[arg(long, value_name = "NAME=VALUE", value_parser = named_number)]
    pub set: Vec<(String, f64)>,
    /// Take NAME from this column name, column number (from 1), array or dataset path; SOURCE[k] is column k (from 0) of a vector.
    /// A pressure that the run does not start from is the one to check against. With the SOURCE none, no column is NAME
    #[arg(long, value_name = "NAME=SOURCE", value_parser = named_text)]
    pub map: Vec<(String, String)>,
    /// These columns are no inputs and no species, whatever their names
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "input")]
    pub ignore: Vec<String>,
    #[command(flatten)]
    pub table: TableLayout,
    /// These inputs are 1-D axes of a table, slowest first, and the cells are their outer product; or none of them is
    #[arg(long, value_name = "A,B,C|none", value_delimiter = ',', requires = "input", conflicts_with = "same_format")]
    pub axes: Vec<String>,
    /// Multiply an input, from code units to the command's
    #[arg(long, value_name = "NAME=FACTOR", value_parser = named_number)]
    pub scale: Vec<(String, f64)>,
    /// This input's column holds its base-10 logarithm, which is undone before --scale
    #[arg(long, value_name = "NAME")]
    pub log: Vec<String>,
    /// This input's column holds its natural logarithm
    #[arg(long, value_name = "NAME")]
    pub ln: Vec<String>,
    /// For eos: this input's column holds the density times the input
    #[arg(long, value_name = "NAME", requires = "input")]
    pub per_volume: Vec<String>,
    /// Read the file as this code writes: castro, maestroex, flash, athena++, gamer, mesa, kepler, swift, gadget, arepo, gizmo,
    /// phantom, splash, nugrid, winnet, or none [default: the one that the file shows]
    #[arg(long, value_name = "NAME", value_parser = codes::named, requires = "input")]
    pub code: Option<&'static Code>,
    /// For eos: the species that makes the mass fractions up to 1
    #[arg(long, value_name = "ISOTOPE")]
    pub rest: Option<String>,
    /// A .csv, .npz or .h5 file; {name} stands for the input's name, as in 'thermo/{name}.h5' [default: CSV on standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write the output as the input's kind of snapshot (AMReX, FLASH or Athena++), mesh included
    #[arg(long, requires = "output", requires = "input")]
    pub same_format: bool,
    /// Copy these columns of the input, such as a radius or a time, into the output; or those of its mesh: x, y, z, level,
    /// volume, leaf, time
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "input")]
    pub keep: Vec<String>,
    /// Exactly these outputs, or all [default: the main fields and status]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub fields: Vec<String>,
    /// precise, fine, fast, a published set such as jel-3x3, or a file from `fermibose fit`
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

impl Common {
    /// What `--map` says, less the inputs that it gives no column.
    pub fn mapped(&self) -> impl Iterator<Item = &(String, String)> {
        self.map.iter().filter(|(_, source)| source != NO_COLUMN)
    }

    /// The inputs that `--map` gives no column.
    pub fn mapped_to_none(&self) -> impl Iterator<Item = &String> {
        self.map.iter().filter(|(_, source)| source == NO_COLUMN).map(|(name, _)| name)
    }

    /// The columns that `--map` and `--keep` name.
    pub fn named_columns(&self) -> impl Iterator<Item = &str> {
        self.mapped().map(|(_, source)| source).chain(&self.keep).map(String::as_str)
    }

    /// The input, where there is at most one.
    pub fn input(&self) -> Option<&Path> {
        self.inputs.first().map(PathBuf::as_path)
    }

    /// The output, unless that is standard output.
    pub fn output_path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub fn writes_to_terminal(&self) -> bool {
        self.output_path().is_none() && io::stdout().is_terminal()
    }

    /// What errors in reading are about.
    pub fn input_name(&self) -> &Path {
        self.input().unwrap_or(Path::new("--grid"))
    }
}
