//! `table`: a `helm_table.dat`, for codes that read one.

use std::path::{Path, PathBuf};

use clap::Args;
use fermibose_files::check_is_no_link;
use fermibose_labels::column_name::stem;

use super::failure::{Failure, Outcome, about};
use super::grid::Axis;
use super::output::{progress_bar, say, stage};
use crate::Field;
use crate::columns::names::{Quantity, recognise};
use crate::problem::Kind;
use crate::table::axis::{Axes, AxisRequest};
use crate::table::report::Report;
use crate::table::whole::Table;

#[derive(Args)]
#[command(after_help = "The standard axes are density=1e-12:1e15:541:log, in g/cm³ and times ye, and \
    temperature=1e3:1e13:201:log.\n\n\
    Example: fermibose table -o helm_table.dat")]
pub struct Arguments {
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Another axis for the density or the temperature, both ends included
    #[arg(long, value_name = "NAME=LO:HI:N:log")]
    grid: Vec<Axis>,
    /// Threads that compute [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    threads: Option<u16>,
}

pub fn run(Arguments { output, grid, threads }: &Arguments) -> Outcome {
    let axes = axes_of(grid)?;
    if output == Path::new("-") {
        return Err(Failure::Usage("a table goes to a file, since standard output has the report on it".into()));
    }
    check_is_no_link(output).map_err(about(output))?;
    let staged = stage(output, [])?;
    let bar = progress_bar(Table::evaluations(&axes), "evaluations");
    let mut advance = |evaluations: usize| {
        bar.inc(evaluations as u64);
        Ok(())
    };
    let table = Table::new(axes, threads.map(usize::from), &mut advance)?;
    table.write(staged.file().map_err(about(output))?).map_err(about(output))?;
    staged.commit().map_err(about(output))?;
    bar.finish_and_clear();
    say!("{}", Report(&table));
    Ok(())
}

fn axes_of(grid: &[Axis]) -> Outcome<Axes> {
    let mut density: Option<AxisRequest> = None;
    let mut temperature: Option<AxisRequest> = None;
    for axis in grid {
        let refuse = |cause: &str| Err(Failure::Usage(format!("--grid {}: {cause}", axis.name)));
        // A name with a unit is refused, since the axes are always in cgs.
        let meaning =
            recognise(Kind::stellar(true), &axis.name).filter(|_| stem(&axis.name) == axis.name.to_lowercase());
        let request = match meaning.map(|meaning| meaning.quantity) {
            Some(Quantity::Field(Field::Density)) => &mut density,
            Some(Quantity::Field(Field::Temperature)) => &mut temperature,
            _ => return refuse("the axes of a table are density and temperature, in cgs"),
        };
        if !axis.logarithmic {
            return refuse("the codes that read a table need logarithmic axes; write LO:HI:N:log");
        }
        if request.replace((axis.low, axis.high, axis.count)).is_some() {
            return refuse("that axis is given twice");
        }
    }
    Ok(Axes::checked(density, temperature)?)
}
