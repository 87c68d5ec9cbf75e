//! A coefficient set with its name.

use super::form::Form;

/// A coefficient set with its name.
#[derive(Debug)]
pub struct Set {
    /// The name of a set that ships, or the path of a file.
    pub name: String,
    pub form: Form,
}
