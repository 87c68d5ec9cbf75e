//! Output files, results, notes and the progress bar.

use std::path::Path;

use fermibose_files::Staged;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::failure::{Failure, Outcome, about};

/// Starts an output file, which must be none of the inputs.
pub fn stage<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome<Staged> {
    check_is_no_input(output, inputs)?;
    Staged::new(output).map_err(about(output))
}

pub fn check_is_no_input<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Outcome {
    // Only a regular file or a folder is opened to compare it: opening a pipe would wait for its other end.
    let handle =
        |path: &Path| (path.is_file() || path.is_dir()).then(|| same_file::Handle::from_path(path).ok()).flatten();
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
    Ok(())
}

/// A progress bar over this many things, such as "cells". It draws only on a terminal.
pub fn progress_bar(count: usize, things: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(&format!("{{wide_bar}} {{percent}}% of {{human_len}} {things}, {{eta}} left"));
    ProgressBar::new(count as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

/// Prints a line of results. Unlike `println!`, it does not panic on a closed pipe.
macro_rules! say {
    ($($format:tt)*) => { std::io::Write::write_fmt(&mut std::io::stdout(), format_args!("{}\n", format_args!($($format)*)))? };
}

/// Prints a line to standard error, if that is still there.
macro_rules! note {
    ($($format:tt)*) => {{
        let line = format!("{}\n", format_args!($($format)*));
        let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
    }};
}

pub(super) use {note, say};
