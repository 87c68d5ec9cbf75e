//! The words by which the reader of a text table tells its header from a title.

use std::rc::Rc;

use fermibose_labels::column_name::stem;

use crate::columns::names::recognise_in_file;
use crate::problem::Kind;

/// Whether a word is one of the `wanted` names, or that of an input of this kind.
pub fn is_wanted<'a>(kind: Kind, wanted: impl IntoIterator<Item = &'a str>) -> Rc<dyn Fn(&str) -> bool> {
    let stems: Vec<_> = wanted.into_iter().map(stem).collect();
    Rc::new(move |name| recognise_in_file(kind, name).is_some() || stems.contains(&stem(name)))
}
