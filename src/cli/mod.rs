//! The `fermibose` command. This module is no part of the library's API.

pub(crate) mod arguments;
mod bench;
mod devices;
mod evaluate;
mod fit;
mod plot;
mod validate;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Cli, Command};
use crate::Error;

/// Why a command ended early.
#[derive(Debug)]
pub(crate) enum Failure {
    Usage(String),
    Failed(String),
    /// The reader of standard output has gone, as `head` does.
    ClosedPipe,
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if matches!(error, Error::Usage(_)) { Self::Usage(error.to_string()) } else { Self::Failed(error.to_string()) }
    }
}

/// An error in writing to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Failed(format!("standard output: {error}"))
        }
    }
}

/// Names the file that an error is about.
fn about(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Failed(format!("{}: {error}", describe(path)))
}

fn describe(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Starts an output file, which must be none of the inputs.
fn stage<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome<crate::files::Staged> {
    // Only a regular file is opened to compare it: opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| same_file::Handle::from_path(path).ok()).flatten();
    let is_output = |input: &Path| {
        let input = if input == Path::new("-") { same_file::Handle::stdin().ok() } else { handle(input) };
        input.is_some() && input == handle(output)
    };
    if inputs.into_iter().any(is_output) {
        return Err(Failure::Usage(format!(
            "{} is an input, and is never overwritten; choose another output",
            output.display()
        )));
    }
    crate::files::Staged::new(output).map_err(about(output))
}

/// Prints a line of results. Unlike `println!`, it does not panic on a closed pipe.
macro_rules! say {
    ($($format:tt)*) => { std::io::Write::write_fmt(&mut std::io::stdout(), format_args!("{}\n", format_args!($($format)*)))? };
}

/// Prints a line to standard error, if that is still there.
macro_rules! note {
    ($($format:tt)*) => { drop(std::io::Write::write_all(&mut std::io::stderr(), format!("{}\n", format_args!($($format)*)).as_bytes())) };
}

use {note, say};

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Eval(eval) => {
            evaluate::run(crate::problem::Kind::Eval(eval.statistics), eval.pairs, false, &eval.common)
        }
        Command::Gas(gas) => gas.kind().and_then(|kind| evaluate::run(kind, gas.pairs, false, &gas.common)),
        Command::Eos(eos) => {
            evaluate::run(crate::problem::Kind::Eos(crate::Composition::SumyYe), true, eos.coulomb, &eos.common)
        }
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Fit(arguments) => fit::run(&arguments),
        Command::Devices => devices::run(),
        Command::Plot(arguments) => plot::run(&arguments),
    };
    let (message, code) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Failed(message)) => (message, 1),
        Err(Failure::Usage(message)) => (message, 2),
    };
    note!("error: {message}");
    ExitCode::from(code)
}
