//! Output files, results, notes and the progress bar.

use std::cell::RefCell;
use std::io::Write;
use std::path::Path;

use fermibose_files::Staged;
use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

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
    let all = HumanCount(count as u64);
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {{percent}}% of {all} {things}, {{eta}} left"));
    ProgressBar::new(count as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

/// Prints a line of results. Unlike `println!`, it does not panic on a closed pipe.
macro_rules! say {
    ($($format:tt)*) => { std::io::Write::write_fmt(&mut std::io::stdout(), format_args!("{}\n", format_args!($($format)*)))? };
}

thread_local! {
    /// The notes that are held back, if they are.
    static HELD_NOTES: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// Does some work, and gives its notes in place of printing them.
pub fn holding_notes<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    HELD_NOTES.set(Some(Vec::new()));
    (work(), HELD_NOTES.take().unwrap_or_default())
}

pub fn add_note(line: String) {
    HELD_NOTES.with_borrow_mut(|held| match held {
        Some(notes) => notes.push(line),
        None => drop(std::io::stderr().write_all((line + "\n").as_bytes())),
    });
}

/// Prints a line to standard error, if that is still there.
macro_rules! note {
    ($($format:tt)*) => { $crate::cli::output::add_note(format!($($format)*)) };
}

pub(super) use {note, say};
