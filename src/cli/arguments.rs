//! Options and values that several commands take.

use clap::Args;
use fermibose_files::{LineRange, StatedLayout};

use crate::{Backend, Options, Problem};

#[derive(Args, Clone)]
pub struct Machine {
    /// Threads that compute, and that read and write [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// The adapter that `devices` lists with this number or PCI address, or whose name contains this
    #[arg(long, value_name = "N|ADDRESS|NAME")]
    pub device: Option<String>,
}

impl Machine {
    /// Options for a backend, with the device if that backend has one.
    pub fn options(&self, backend: Backend) -> Options {
        let device = self.device.clone().filter(|_| matches!(backend, Backend::Auto | Backend::Gpu));
        Options { backend, precision: None, threads: self.threads.map_or(0, usize::from), device }
    }
}

/// The options that say how a text table is laid out.
#[derive(Args, Clone)]
pub struct TableLayout {
    /// The text table is these lines of the file, counted from 1, its names too; the rest is not looked at
    #[arg(long, value_name = "FIRST[:LAST]", requires = "input")]
    lines: Option<LineRange>,
    /// The names of the text table's columns, in their order, in place of any that it has; they may carry units
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', requires = "input")]
    names: Vec<String>,
}

impl TableLayout {
    pub fn stated(&self) -> StatedLayout {
        StatedLayout { lines: self.lines, names: self.names.iter().map(|name| name.trim().to_owned()).collect() }
    }
}

pub fn named_text(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("it needs the form NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub fn number(text: &str) -> Result<f64, String> {
    fermibose_files::parse_number(text.trim())
        .filter(|_| !text.contains(','))
        .ok_or_else(|| format!("'{text}' is not a number"))
}

pub fn named_number(text: &str) -> Result<(String, f64), String> {
    let (name, value) = named_text(text)?;
    Ok((name, number(&value)?))
}

/// The options of stellar matter.
#[derive(Args, Default, PartialEq)]
pub struct Stellar {
    /// For eos: add the ions' Coulomb correction
    #[arg(long)]
    pub coulomb: bool,
    /// For eos: take the ions as a Coulomb liquid that freezes, as in a white dwarf
    #[arg(long, conflicts_with_all = ["coulomb", "no_ions"])]
    pub dense_ions: bool,
    /// For eos: leave out the radiation
    #[arg(long)]
    no_radiation: bool,
    /// For eos: leave out the ions; ye alone is then a composition
    #[arg(long)]
    pub no_ions: bool,
    /// For eos: evaluate a cell that would be colder at this temperature, with status 7
    #[arg(long, value_name = "KELVIN", allow_negative_numbers = true)]
    floor: Option<f64>,
    /// For eos: evaluate a cell that would be hotter at this temperature, with status 11
    #[arg(long, value_name = "KELVIN", allow_negative_numbers = true)]
    ceiling: Option<f64>,
}

impl Stellar {
    pub fn applied_to(&self, problem: Problem) -> Problem {
        let Self { coulomb, dense_ions, no_radiation, no_ions, floor, ceiling } = *self;
        Problem { coulomb, dense_ions, radiation: !no_radiation, ions: !no_ions, floor, ceiling, ..problem }
    }
}
