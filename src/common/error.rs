//! The library's one error type.

/// Why a whole call failed. A bad cell is no error: it gets a [`Status`](crate::Status).
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense: an unknown name, a field that the problem lacks, columns of different lengths.
    #[error("{0}")]
    Usage(String),
    /// A coefficient set cannot be read, or does not suit the problem.
    #[error("{0}")]
    Fit(String),
    /// No adapter can do what was asked. The message says what to install or change.
    #[error("{0}")]
    NoAdapter(String),
    /// The device was lost, or refused the work.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// The host or the device ran out of memory.
    #[error("out of memory: {0}")]
    OutOfMemory(String),
}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
