//! Parthenon's `.phdf`, as AthenaPK and Phoebus write it: a dataset may hold several components, which the group `Info` names.

use std::io;

use hdf5_pure::{AttrValue, File};

use crate::array::{Array, shape_text};
use crate::errors::bad;

/// One component of a dataset.
pub struct Component {
    pub name: String,
    pub dataset: String,
    index: usize,
    count: usize,
    /// Whether the file is so old that the components may lie along the last axis.
    is_unversioned: bool,
}

/// Those that have names of their own.
pub fn components(file: &File) -> Option<Vec<Component>> {
    let info = file.group("Info").ok()?.attrs().ok()?;
    let strings = |key: &str| {
        let value = info.get(key)?;
        value.as_str().map(|one| vec![one.to_owned()]).or_else(|| AttrValue::as_strings(value).map(<[_]>::to_vec))
    };
    let is_unversioned = !info.contains_key("OutputFormatVersion");
    let datasets = strings("OutputDatasetNames")?.into_iter().zip(info.get("NumComponents")?.to_u64s()?);
    let places = datasets
        .flat_map(|(dataset, count)| (0..count as usize).map(move |index| (dataset.clone(), index, count as usize)));
    let component = |(name, (dataset, index, count))| Component { name, dataset, index, count, is_unversioned };
    let all = strings("ComponentNames")?.into_iter().zip(places).map(component);
    Some(all.filter(|component| component.name != component.dataset).collect())
}

impl Component {
    /// `whole` is its dataset, whose axes are the blocks, any of the components, and z, y and x.
    pub fn of(&self, whole: Array) -> io::Result<Array> {
        let shape = whole.shape.clone();
        let after_blocks = match shape[..] {
            [_, ref components @ .., z, y, x] if components.iter().product::<usize>() == self.count => Some([z, y, x]),
            _ => None,
        };
        let is_last =
            self.is_unversioned && self.count > 1 && matches!(shape[..], [_, _, _, _, last] if last == self.count);
        match (after_blocks, is_last) {
            (Some(block), false) => Ok(whole.within_blocks(self.count, self.index, &block)),
            (None, true) => whole.component(self.index).map_err(bad),
            _ => Err(bad(format!(
                "its shape {} does not show which axis has its {} components",
                shape_text(&shape),
                self.count
            ))),
        }
    }
}
