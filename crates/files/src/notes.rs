//! The notes and units that our `.npz` archives and plotfiles carry as JSON, read back.

use serde_json::Value;

#[derive(Default)]
pub struct Notes(pub Value);

impl Notes {
    pub fn unit_of(&self, name: &str) -> Option<String> {
        self.0["units"][name].as_str().filter(|unit| !unit.is_empty()).map(str::to_owned)
    }

    pub fn settings(&self) -> Vec<(String, String)> {
        let notes = self.0.as_object().into_iter().flatten();
        notes.filter_map(|(key, value)| Some((key.clone(), value.as_str()?.to_owned()))).collect()
    }
}
