//! The library's one error type.

use std::fmt;

/// Why a whole call failed. A bad cell is no error: it gets a `Status`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense: an unknown name, a field that the problem lacks, columns of different lengths.
    Usage(String),
    /// A coefficient set cannot be read, or does not suit the problem.
    Fit(String),
    /// No adapter can do what was asked. The message says what to install or change.
    NoAdapter(String),
    /// The device was lost, or refused the work.
    Device(String),
    /// The host or the device ran out of memory.
    OutOfMemory(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage(message) | Self::Fit(message) | Self::NoAdapter(message) => f.write_str(message),
            Self::Device(cause) => write!(f, "the GPU failed: {cause}"),
            Self::OutOfMemory(cause) => write!(f, "out of memory: {cause}"),
        }
    }
}

impl std::error::Error for Error {}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
