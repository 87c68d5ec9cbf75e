//! Why a command ends early.

use std::io;
use std::path::Path;

use crate::Error;

/// Why a command ended early.
#[derive(Debug)]
pub enum Failure {
    Usage(String),
    Failed(String),
    /// The reader of standard output has gone, as `head` does.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn cause(&self) -> &str {
        match self {
            Self::Usage(cause) | Self::Failed(cause) => cause,
            Self::ClosedPipe => "standard output was closed",
        }
    }
}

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
pub fn about(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Failed(format!("{}: {error}", describe(path)))
}

pub fn describe(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}
