//! What a file says of itself, from which its code and that code's units are found.

use std::collections::HashSet;

use crate::column_name::stem;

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
    /// The lines before a table, or those of a plotfile's `job_info`.
    pub notes: Vec<String>,
    /// Attributes of groups, runtime parameters and lines such as `key = value`. A key may follow a group's path.
    pub settings: Vec<(String, String)>,
    stems: HashSet<String>,
}

impl Facts {
    pub fn new(names: Vec<String>) -> Self {
        Self { stems: names.iter().map(|name| stem(name)).collect(), names, ..Self::default() }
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

    /// The keys of the settings that speak of units other than cgs.
    pub fn settings_of_units(&self) -> impl Iterator<Item = &str> {
        let is_plain = |value: &str| {
            let value = value.trim_matches(['"', '\'', ' ']).to_lowercase();
            ["", "none"].contains(&value.as_str()) || value.contains("cgs") || value.parse() == Ok(1.0)
        };
        let about_units = self.settings.iter().filter(move |(key, value)| speaks_of_units(key) && !is_plain(value));
        about_units.map(|(key, _)| key.as_str())
    }
}

/// Whether the name of a setting or an attribute could be that of a unit, or of a factor to one.
pub fn speaks_of_units(key: &str) -> bool {
    let key = key.to_lowercase().replace("unity", "");
    ["unit", "cgs", "conversion"].iter().any(|word| key.contains(word))
}
