//! Several inputs in one run, each with an output of its own.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use super::arguments::Common;
use super::one_input::{Request, Summary};
use crate::cli::failure::{Failure, Outcome, about};
use crate::cli::output::{holding_notes, note, progress_bar};

/// In the output's path, this stands for the input's name.
const NAME: &str = "{name}";
/// The steps of the progress bar for one file.
const STEPS: u64 = 1000;

/// Whether the path of the output depends on the input.
pub fn has_name(output: &Path) -> bool {
    output.to_str().is_some_and(|output| output.contains(NAME))
}

/// An input's name, without its folder and its ending. A folder has no ending, and a number is none.
fn name_of(input: &Path) -> Outcome<PathBuf> {
    let whole = input.file_name().map(PathBuf::from).or_else(|| Some(input.canonicalize().ok()?.file_name()?.into()));
    let nameless = || Failure::Usage(format!("'{}' has no name for the {NAME} of the output", input.display()));
    let mut name = whole.filter(|_| input != Path::new("-")).ok_or_else(nameless)?;
    if name.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz")) {
        name.set_extension("");
    }
    let is_number = |ending: &OsStr| ending.as_encoded_bytes().iter().all(u8::is_ascii_digit);
    if !input.is_dir() && !name.extension().is_some_and(is_number) {
        name.set_extension("");
    }
    Ok(name)
}

/// One spelling for all the paths to a file, whether it exists yet or not.
fn identity(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = |folder: &Path| Some(folder.canonicalize().ok()?.join(whole.strip_prefix(folder).ok()?));
    whole.ancestors().find_map(resolved).unwrap_or_else(|| whole.clone())
}

/// The output of each input. No two are the same, and none is an input.
fn outputs_of(common: &Common) -> Outcome<Vec<PathBuf>> {
    let Some(pattern) = common.output.as_deref().filter(|output| has_name(output)) else {
        let count = common.inputs.len();
        return Err(Failure::Usage(format!(
            "{count} inputs would share one output; put {NAME} into its path, as in -o 'thermo/{NAME}.h5'"
        )));
    };
    if common.inputs.is_empty() {
        return Err(Failure::Usage(format!("the {NAME} of the output is that of an INPUT, and there is none")));
    }
    let pattern = pattern.to_string_lossy();
    let pieces: Vec<_> = pattern.split(NAME).map(OsStr::new).collect();
    let inputs: HashSet<_> = common.inputs.iter().map(|input| identity(input)).collect();
    let mut taken = HashMap::new();
    let output_of = |input: &PathBuf| {
        let output = PathBuf::from(pieces.join(name_of(input)?.as_os_str()));
        let place = identity(&output);
        if inputs.contains(&place) {
            let output = output.display();
            return Err(Failure::Usage(format!(
                "{output} is an input, and is never overwritten; choose another output"
            )));
        }
        if let Some(other) = taken.insert(place, input.clone()) {
            let [other, input, output] = [&other, input, &output].map(|path| path.display());
            return Err(Failure::Usage(format!("{other} and {input} would share the output {output}")));
        }
        Ok(output)
    };
    common.inputs.iter().map(output_of).collect()
}

/// Makes the missing folders of an output for some work, and takes them away again if that fails.
fn with_folders<T>(output: &Path, work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let is_missing = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
    let missing: Vec<_> = output.ancestors().skip(1).take_while(is_missing).collect();
    let made = missing.first().map_or(Ok(()), |folder| std::fs::create_dir_all(folder).map_err(about(folder)));
    made.and_then(|()| work()).inspect_err(|_| {
        // The first error is the one to report.
        let _ = missing.iter().try_for_each(std::fs::remove_dir);
    })
}

/// What the files so far have shown.
#[derive(Default)]
struct Seen {
    /// How each was read, less its name.
    readings: HashSet<String>,
    /// The parts of the split snapshots, each with the input that stood for it.
    parts: HashMap<PathBuf, PathBuf>,
}

impl Seen {
    /// A file has one line and its warnings. The first that is read in some way has its whole summary too.
    fn lines_for(&mut self, input: &Path, output: &Path, notes: Vec<String>, summary: Summary) -> Vec<String> {
        self.parts.extend(summary.parts.iter().map(|part| (identity(part), input.to_owned())));
        let name = input.display().to_string();
        let (warnings, notes): (Vec<_>, Vec<_>) = notes.into_iter().partition(|note| note.starts_with("warning: "));
        let reading = notes.iter().map(|note| note.strip_prefix(&name).unwrap_or(note));
        let is_new = self.readings.insert(format!("{} {:?}", reading.collect::<String>(), summary.ions));
        let mut lines = if is_new { [notes, summary.setting].concat() } else { Vec::new() };
        lines.push(format!("{name} -> {}: {}", output.display(), summary.outcome.join("; ")));
        let with_name = |warning: &String| warning.replacen("warning: ", &format!("warning: {name}: "), 1);
        lines.extend(warnings.iter().chain(&summary.warnings).map(with_name));
        lines
    }
}

pub fn run(request: &mut Request, common: &Common) -> Outcome {
    let outputs = outputs_of(common)?;
    let shared = Common { inputs: Vec::new(), ..common.clone() };
    let for_one = |input: &Path, output: &Path| Common {
        inputs: vec![input.to_owned()],
        output: Some(output.to_owned()),
        ..shared.clone()
    };
    if let ([input], [output]) = (&common.inputs[..], &outputs[..]) {
        return with_folders(output, || request.run_alone(&for_one(input, output)));
    }

    let count = outputs.len();
    let progress = progress_bar(count, "files");
    progress.set_length(count as u64 * STEPS);
    let mut seen = Seen::default();
    let mut failures = Vec::new();
    for (index, (input, output)) in common.inputs.iter().zip(&outputs).enumerate() {
        let name = input.display().to_string();
        let advance = |done: usize, cells: usize| {
            progress.set_position(index as u64 * STEPS + done as u64 * STEPS / cells.max(1) as u64);
        };
        let lines = match seen.parts.get(&identity(input)) {
            Some(first) => vec![format!("{name}: it was read with {}, as a part of one snapshot", first.display())],
            None => match holding_notes(|| with_folders(output, || request.run(&for_one(input, output), &advance))) {
                (Ok(summary), notes) => seen.lines_for(input, output, notes, summary),
                (Err(failure), _) => {
                    let cause = failure.cause().strip_prefix(&format!("{name}: ")).unwrap_or(failure.cause());
                    let line = format!("error: {name}: {cause}");
                    failures.push((name, failure));
                    vec![line]
                }
            },
        };
        advance(1, 1);
        progress.suspend(|| lines.iter().for_each(|line| note!("{line}")));
    }
    verdict(&failures, count)
}

/// It is wrong usage if that is why every file failed.
fn verdict(failures: &[(String, Failure)], count: usize) -> Outcome {
    let Some((first, _)) = failures.first() else { return Ok(()) };
    let cause = format!("{} of {count} inputs failed; the first is {first}", failures.len());
    let misused = failures.iter().filter(|(_, failure)| matches!(failure, Failure::Usage(_))).count();
    Err(if misused == count { Failure::Usage(cause) } else { Failure::Failed(cause) })
}
