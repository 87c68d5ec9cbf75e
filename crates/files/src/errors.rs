//! Errors that name the fault in a file.

use std::io;

/// A file that is not what it should be.
pub fn bad(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message.into())
}

/// Says which part of a file an error is about.
pub fn within(part: impl std::fmt::Display) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{part}: {error}"))
}
