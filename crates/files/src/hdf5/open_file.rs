//! One HDF5 file, with what all its datasets share. So a thousand of them cost no more than a thousand times one.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::path::Path;

use hdf5_pure::{Dataset, File};

use super::attributes::Context;
use super::dataset::{Bytes, damaged};
use super::layout5;

/// The library goes through a whole group to find one name. After this many, the group's datasets are kept.
const MOST_SEARCHES: usize = 16;

/// The datasets of a group that have been asked for.
#[derive(Default)]
struct Group {
    searches: usize,
    /// All of them by name, once there were enough searches.
    datasets: HashMap<String, Dataset>,
}

/// A file that is open for reading.
pub struct OpenFile {
    pub file: File,
    pub bytes: Bytes,
    pub context: Context,
    groups: RefCell<HashMap<String, Group>>,
}

impl OpenFile {
    pub fn new(path: &Path) -> io::Result<Self> {
        let file = layout5::open(path)?;
        Ok(Self { bytes: Bytes::open(path)?, context: Context::of(&file), file, groups: RefCell::default() })
    }

    /// `path` starts with a slash, and has only hard links.
    pub fn dataset(&self, path: &str) -> io::Result<Dataset> {
        let (group_path, name) = path.rsplit_once('/').unwrap_or(("", path));
        let mut groups = self.groups.borrow_mut();
        let group = groups.entry(group_path.to_owned()).or_default();
        group.searches += 1;
        if group.searches == MOST_SEARCHES {
            let stored = if group_path.is_empty() { Ok(self.file.root()) } else { self.file.group(group_path) };
            // A damaged member is an error only for whoever asks for it.
            group.datasets.extend(stored.and_then(|stored| stored.iter_datasets()).into_iter().flatten());
        }
        group.datasets.get(name).map_or_else(|| self.file.dataset(path).map_err(damaged), |found| Ok(found.clone()))
    }
}
