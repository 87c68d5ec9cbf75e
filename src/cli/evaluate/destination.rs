//! Where the results go.

use std::io;
use std::path::{Path, PathBuf};

use super::arguments::Common;
use crate::cli::failure::{Failure, Outcome, about};
use crate::cli::output::stage;
use crate::files::{self, Format, Layout, Sink, Staged};

pub enum Destination<'a> {
    StandardOutput,
    File { path: &'a Path, format: Format, staged: Staged },
}

impl<'a> Destination<'a> {
    pub fn new(common: &'a Common) -> Outcome<Self> {
        let Some(path) = common.output.as_deref().filter(|&path| path != Path::new("-")) else {
            return Ok(Self::StandardOutput);
        };
        let staged = stage(path, common.input.as_deref().into_iter().chain([Path::new(&common.fit)]))?;
        match Format::of(path) {
            Some(format) => Ok(Self::File { path, format, staged }),
            None => Err(Failure::Usage(format!("{}: the output must end in .csv, .npz or .h5", path.display()))),
        }
    }

    pub fn scratch_folder(&self) -> PathBuf {
        match self {
            Self::StandardOutput => std::env::temp_dir(),
            Self::File { staged, .. } => staged.folder().to_owned(),
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::IsTerminal::is_terminal(&io::stdout())
    }

    pub fn sink(&self, layout: Layout) -> Outcome<Box<dyn Sink>> {
        match self {
            Self::StandardOutput => Ok(files::standard_output(layout)),
            Self::File { path, format, staged } => {
                staged.file().and_then(|file| format.create(file, layout)).map_err(about(path))
            }
        }
    }

    /// What an error in writing comes to.
    pub fn failure(&self, error: io::Error) -> Failure {
        match self {
            Self::StandardOutput => error.into(),
            Self::File { path, .. } => about(path)(error),
        }
    }

    /// Gives a whole file its name.
    pub fn commit(self) -> Outcome {
        match self {
            Self::StandardOutput => Ok(()),
            Self::File { path, staged, .. } => staged.commit().map_err(about(path)),
        }
    }
}
