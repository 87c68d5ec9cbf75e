//! A running build of `tests/c/header_cells.cpp`, as a subject of the sweeps. That file describes what the two say to each other.

use std::array;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use fermibose_kernels::cpp::fields::Call;

use super::judge;
use super::sample_cells::Columns;
use crate::problem::Kind;
use crate::{Backend, Error, Field, Options, Output, Precision, Problem, Result, Status};

/// The cells of one request. Their answer is some tens of megabytes.
const MOST_CELLS: usize = 1 << 16;

/// The C++ header, under whatever compiler and flags its program was built with.
pub struct HeaderProgram {
    path: PathBuf,
    pub precision: Precision,
    /// Where it computes: the host, or a card.
    pub place: String,
    child: Child,
    pipes: Mutex<(ChildStdin, BufReader<ChildStdout>)>,
}

impl Drop for HeaderProgram {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl HeaderProgram {
    pub fn start(path: &Path) -> Result<Self> {
        let refusal = |cause: &dyn std::fmt::Display| Error::Usage(format!("{}: {cause}", path.display()));
        // A bare name is a file here, and no command to look for.
        let mut command = Command::new(Path::new(".").join(path));
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().map_err(|error| refusal(&error))?;
        let (requests, answers) =
            child.stdin.take().zip(child.stdout.take()).ok_or_else(|| refusal(&"it has no pipes"))?;
        let mut answers = BufReader::new(answers);
        let mut line = Vec::new();
        answers.read_until(b'\n', &mut line).map_err(|error| refusal(&error))?;
        let line = String::from_utf8_lossy(&line);
        let pipes = Mutex::new((requests, answers));
        let mut program = Self { path: path.into(), precision: Precision::F64, place: String::new(), child, pipes };
        match line.trim_end().splitn(3, ' ').collect::<Vec<_>>()[..] {
            ["fermibose.hpp", precision, place] => {
                (program.precision, program.place) = (precision.parse()?, place.into())
            }
            [""] => return Err(Error::Device(format!("{} ended before it took any cell", path.display()))),
            _ => return Err(refusal(&"it is no build of tests/c/header_cells.cpp")),
        }
        Ok(program)
    }

    /// The rows for these cells.
    fn ask(&self, problem: &Problem, fields: &[Field], cells: &[[f64; 5]]) -> io::Result<Vec<f64>> {
        let (requests, answers) = &mut *self.pipes.lock().unwrap_or_else(PoisonError::into_inner);
        let (call, mode) = match problem.kind {
            Kind::Eval(statistics) => (Call::Eval, format!("{statistics},{}", problem.given)),
            _ => (Call::Eos, problem.start_name()),
        };
        let [pairs, coulomb, dense_ions, radiation, ions] =
            [problem.pairs, problem.coulomb, problem.dense_ions, problem.radiation, problem.ions].map(u8::from);
        let [floor, ceiling] = [problem.floor, problem.ceiling].map(|kelvin| kelvin.unwrap_or(0.0));
        write!(
            requests,
            "{mode} {pairs} {coulomb} {dense_ions} {radiation} {ions} {floor:e} {ceiling:e} {}",
            cells.len()
        )?;
        for &field in fields {
            write!(requests, " {field}={}", call.fields().take_while(|&other| other != field).count())?;
        }
        writeln!(requests)?;
        requests.write_all(bytemuck::cast_slice(cells))?;
        let mut rows = vec![0.0; cells.len() * (fields.len() + 2)];
        answers.read_exact(bytemuck::cast_slice_mut(&mut rows))?;
        Ok(rows)
    }

    /// The fields of each cell, and whether it raised an exception. The columns are those of `eval`; or the density or the
    /// pressure, the other given quantity, abar, ye and perhaps a guess.
    pub fn evaluate(&self, problem: &Problem, fields: &[Field], cells: &Columns) -> Result<(Output<f64>, Vec<bool>)> {
        let failure = |cause: &dyn std::fmt::Display| Error::Device(format!("{}: {cause}", self.path.display()));
        let cell = |cell: usize| {
            let [first, second, abar, ye, guess] =
                array::from_fn(|index| cells.get(index).map_or(0.0, |own| own[cell]));
            [first, second, abar, abar * ye, guess]
        };
        let inputs: Vec<_> = (0..cells[0].len()).map(cell).collect();
        let mut columns = vec![Vec::new(); fields.len()];
        let mut statuses = Vec::new();
        let mut raised = Vec::new();
        for request in inputs.chunks(MOST_CELLS) {
            let rows = self.ask(problem, fields, request).map_err(|error| failure(&error))?;
            for row in rows.chunks(fields.len() + 2) {
                statuses
                    .push(Status::from_code(row[fields.len()] as u32).ok_or_else(|| failure(&"an unknown status"))?);
                raised.push(row[fields.len() + 1] != 0.0);
                columns.iter_mut().zip(row).for_each(|(column, &value)| column.push(value));
            }
        }
        let mut output = Output { fields: fields.to_vec(), columns, status: statuses, backend: Backend::Cpu };
        if self.precision == Precision::F32 {
            mark_overflows(problem, cells, &mut output)?;
        }
        Ok((output, raised))
    }
}

/// The header has no status for a field that overflows, since it does not know which are read. One that is infinite in f64
/// too is a true limit.
fn mark_overflows(problem: &Problem, cells: &Columns, output: &mut Output<f64>) -> Result<()> {
    if !output.columns.iter().flatten().any(|value| value.is_infinite()) {
        return Ok(());
    }
    let in_f64 = judge::evaluate(problem, &output.fields, &Options::default().backend(Backend::Cpu), cells)?;
    for (column, wider) in output.columns.iter().zip(&in_f64.columns) {
        for cell in (0..column.len()).filter(|&cell| column[cell].is_infinite() && !wider[cell].is_infinite()) {
            output.status[cell] = Status::TooLarge;
        }
    }
    Ok(())
}
