//! What a file says of itself, from which its code and that code's units are found.

use std::collections::HashSet;

use crate::column_name::{last_of_path, stem};

/// A way to lay out a file that a reader knows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Layout {
    #[default]
    General,
    /// A profile or a saved model.
    Mesa,
    /// A count of variables, then one name a line.
    ListedNames,
    /// Blocks of cells, or tracers.
    Flash,
    Athena,
}

/// What a file says of itself, from which the code that wrote it is recognised.
#[derive(Default)]
pub struct Facts {
    pub layout: Layout,
    /// The columns, as the file has them.
    pub names: Vec<String>,
    /// The same without the paths of their groups. Only HDF5 files and archives have those.
    pub own_names: Vec<String>,
    /// The file's own names, if the user has given others in their place.
    pub replaced_names: Vec<String>,
    /// The titles and the comments of a text table, less its lines of names and of units.
    pub comments: Vec<String>,
    /// What the reader saw of units, and could not give to the columns.
    pub doubt_of_units: Option<String>,
    /// The lines before a table, or those of a plotfile's `job_info`.
    pub notes: Vec<String>,
    /// Attributes of groups, runtime parameters and lines such as `key = value`. A key may follow a group's path.
    pub settings: Vec<(String, String)>,
    stems: HashSet<String>,
}

impl Facts {
    pub fn new(names: Vec<String>) -> Self {
        Self::in_groups(names.clone(), names)
    }

    pub fn of_paths(paths: Vec<String>) -> Self {
        let own_names = paths.iter().map(|path| last_of_path(path).to_owned()).collect();
        Self::in_groups(paths, own_names)
    }

    /// Each of `names` ends with its own name.
    pub fn in_groups(names: Vec<String>, own_names: Vec<String>) -> Self {
        Self { stems: own_names.iter().map(|name| stem(name)).collect(), names, own_names, ..Self::default() }
    }

    pub fn laid_out(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    pub fn with(self, notes: Vec<String>, settings: Vec<(String, String)>) -> Self {
        Self { notes, settings, ..self }
    }

    /// Whether a column has one of these stems.
    pub fn has_any(&self, stems: &[&str]) -> bool {
        stems.iter().any(|&stem| self.stems.contains(stem))
    }

    pub fn mentions(&self, words: &str) -> bool {
        self.notes.iter().any(|note| note.contains(words))
    }

    /// The value of a setting, whatever its group and its letter case.
    pub fn setting(&self, key: &str) -> Option<&str> {
        let is_key = |path: &str| path.rsplit('/').next().is_some_and(|own| own.eq_ignore_ascii_case(key));
        self.settings.iter().find(|(path, _)| is_key(path)).map(|(_, value)| value.as_str())
    }

    /// A number among the settings of one group.
    pub fn number_in(&self, group: &str, key: &str) -> Option<f64> {
        let is_key = |path: &str| path.split_once('/') == Some((group, key));
        self.settings.iter().find(|(path, _)| is_key(path))?.1.parse().ok()
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.setting(key)?.parse().ok()
    }
}

/// Whether the name of a setting or an attribute could be that of a unit, or of a factor to one.
pub fn speaks_of_units(key: &str) -> bool {
    let key = key.to_lowercase().replace("unity", "");
    ["unit", "cgs", "conversion"].iter().any(|word| key.contains(word))
}
