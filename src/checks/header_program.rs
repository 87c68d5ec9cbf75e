//! A running build of `tests/c/header_cells.cpp`, as a subject of the sweeps. That file describes what the two say to each other.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use super::sample_cells::Columns;
use crate::{Backend, Error, Field, Output, Precision, Problem, Result, Status};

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
    fn ask(&self, problem: &Problem, cells: &[[f64; 5]], row_length: usize) -> io::Result<Vec<f64>> {
        let (requests, answers) = &mut *self.pipes.lock().unwrap_or_else(PoisonError::into_inner);
        let [coulomb, radiation, ions] = [problem.coulomb, problem.radiation, problem.ions].map(u8::from);
        let [floor, ceiling] = [problem.floor, problem.ceiling].map(|kelvin| kelvin.unwrap_or(0.0));
        let mode = problem.start_name();
        writeln!(requests, "{mode} {coulomb} {radiation} {ions} {floor:e} {ceiling:e} {}", cells.len())?;
        requests.write_all(bytemuck::cast_slice(cells))?;
        let mut rows = vec![0.0; cells.len() * row_length];
        answers.read_exact(bytemuck::cast_slice_mut(&mut rows))?;
        Ok(rows)
    }

    /// The fields of each cell, and whether it raised an exception. The columns are the density or the pressure, the other
    /// given quantity, abar, ye and perhaps a guess.
    pub fn evaluate(&self, problem: &Problem, fields: &[Field], cells: &Columns) -> Result<(Output<f64>, Vec<bool>)> {
        let failure = |cause: &dyn std::fmt::Display| Error::Device(format!("{}: {cause}", self.path.display()));
        let cell = |cell: usize| {
            let guess = cells.get(4).map_or(0.0, |guesses| guesses[cell]);
            [cells[0][cell], cells[1][cell], cells[2][cell], cells[2][cell] * cells[3][cell], guess]
        };
        let inputs: Vec<_> = (0..cells[0].len()).map(cell).collect();
        let all = problem.outputs();
        let places: Vec<_> = fields.iter().filter_map(|field| all.iter().position(|other| other == field)).collect();
        let mut columns = vec![Vec::new(); fields.len()];
        let mut statuses = Vec::new();
        let mut raised = Vec::new();
        for request in inputs.chunks(MOST_CELLS) {
            let rows = self.ask(problem, request, all.len() + 2).map_err(|error| failure(&error))?;
            for row in rows.chunks(all.len() + 2) {
                let status = Status::from_code(row[all.len()] as u32).ok_or_else(|| failure(&"an unknown status"))?;
                // The header has no status for a field that overflows, since it does not know which are read.
                let overflows =
                    self.precision == Precision::F32 && places.iter().any(|&place| row[place].is_infinite());
                statuses.push(if overflows { Status::TooLarge } else { status });
                raised.push(row[all.len() + 1] != 0.0);
                columns.iter_mut().zip(&places).for_each(|(column, &place)| column.push(row[place]));
            }
        }
        Ok((Output { fields: fields.to_vec(), columns, status: statuses, backend: Backend::Cpu }, raised))
    }
}
