//! Where the results go.

use std::io;
use std::path::{Path, PathBuf};

use fermibose_files::{self as files, Format, Layout, Sink, Staged, StagedFolder, Template};

use super::arguments::Common;
use crate::cli::failure::{Failure, Outcome, about};
use crate::cli::output::{check_is_no_input, stage};

/// Where the results go.
pub enum Destination<'a> {
    StandardOutput,
    File {
        path: &'a Path,
        format: Format,
        staged: Staged,
    },
    /// A file of the input's kind.
    Snapshot {
        path: &'a Path,
        staged: Staged,
    },
    Plotfile {
        path: &'a Path,
        staged: StagedFolder,
    },
}

impl<'a> Destination<'a> {
    pub fn new(common: &'a Common) -> Outcome<Self> {
        let path = common.output_path();
        let inputs = common.input().into_iter().chain([Path::new(&common.fit)]);
        match (path, path.and_then(Format::of), common.same_format) {
            (None, _, false) => Ok(Self::StandardOutput),
            (Some(path), format, false) => {
                let staged = stage(path, inputs)?;
                let unknown =
                    || Failure::Usage(format!("{}: the output must end in .csv, .npz or .h5", path.display()));
                Ok(Self::File { path, format: format.ok_or_else(unknown)?, staged })
            }
            (Some(path), None, true) if common.input_name().is_dir() => {
                check_is_no_input(path, inputs)?;
                Ok(Self::Plotfile { path, staged: StagedFolder::new(path).map_err(about(path))? })
            }
            (Some(path), None | Some(Format::Hdf5), true) if !common.input_name().is_dir() => {
                Ok(Self::Snapshot { path, staged: stage(path, inputs)? })
            }
            (path, ..) => Err(Failure::Usage(format!(
                "--same-format writes a snapshot of the input's kind, and {} names another",
                path.unwrap_or(Path::new("-")).display()
            ))),
        }
    }

    fn path(&self) -> Option<&'a Path> {
        match self {
            Self::StandardOutput => None,
            Self::File { path, .. } | Self::Snapshot { path, .. } | Self::Plotfile { path, .. } => Some(path),
        }
    }

    /// Refuses to replace a file that the input links to.
    pub fn check_against(&self, files: &[PathBuf]) -> Outcome {
        self.path().map_or(Ok(()), |path| check_is_no_input(path, files.iter().map(PathBuf::as_path)))
    }

    pub fn scratch_folder(&self) -> PathBuf {
        match self {
            Self::StandardOutput => std::env::temp_dir(),
            Self::File { staged, .. } | Self::Snapshot { staged, .. } => staged.folder().to_owned(),
            Self::Plotfile { staged, .. } => staged.path(),
        }
    }

    pub fn is_csv(&self) -> bool {
        matches!(self, Self::StandardOutput | Self::File { format: Format::Csv, .. })
    }

    /// `template` is that of the input, if the output is of its kind.
    pub fn sink(&self, layout: Layout, template: Option<&dyn Template>) -> Outcome<Box<dyn Sink>> {
        let sink = match (self, template) {
            (Self::StandardOutput, _) => Ok(files::standard_output(layout)),
            (Self::File { format, staged, .. }, _) => staged.file().and_then(|file| format.create(file, layout)),
            (Self::Snapshot { staged, .. }, Some(template)) => files::create_like(template, staged.path(), layout),
            (Self::Plotfile { staged, .. }, Some(template)) => files::create_like(template, &staged.path(), layout),
            (_, None) => return Err(Failure::Usage("--same-format needs a snapshot as its INPUT".into())),
        };
        sink.map_err(|error| self.failure(error))
    }

    /// What an error in writing comes to.
    pub fn failure(&self, error: io::Error) -> Failure {
        match self.path() {
            Some(path) => about(path)(error),
            None => error.into(),
        }
    }

    /// Gives a whole file or folder its name.
    pub fn commit(self) -> Outcome {
        match self {
            Self::StandardOutput => Ok(()),
            Self::File { path, staged, .. } | Self::Snapshot { path, staged } => staged.commit().map_err(about(path)),
            Self::Plotfile { path, staged } => staged.commit().map_err(about(path)),
        }
    }
}
