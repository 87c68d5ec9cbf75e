//! What the header of a snapshot of GADGET, AREPO, GIZMO or SWIFT says of its parts.

use std::collections::HashMap;
use std::io;
use std::path::Path;

use hdf5_pure::{AttrValue, File, Layout};

use super::layout5;

/// The groups of the particles have this name, and the number of their type.
pub const TYPE_GROUP: &str = "PartType";

/// The header of one file of such a snapshot.
pub struct ParticleHeader {
    /// The number of files that the snapshot has.
    pub parts: u64,
    /// The particles of each type in this file, and in all. Either is empty if it is not stated.
    pub here: Vec<u64>,
    pub total: Vec<u64>,
    pub time: Option<f64>,
    /// The number of gas particles, if this file only points to the parts that hold them.
    pub virtual_gas: Option<u64>,
}

impl ParticleHeader {
    pub fn read(path: &Path) -> io::Result<Self> {
        let file = layout5::open(path)?;
        let attributes = file.group("Header").and_then(|header| header.attrs()).unwrap_or_default();
        let high_words = counts(&attributes, "NumPart_Total_HighWord");
        let with_high_word = |(index, low): (usize, u64)| low | high_words.get(index).map_or(0, |high| high << 32);
        Ok(Self {
            parts: counts(&attributes, "NumFilesPerSnapshot").first().copied().unwrap_or(1),
            here: counts(&attributes, "NumPart_ThisFile"),
            total: counts(&attributes, "NumPart_Total").into_iter().enumerate().map(with_high_word).collect(),
            time: attributes.get("Time").and_then(|time| time.to_f64s()?.first().copied()),
            virtual_gas: virtual_gas(&file),
        })
    }

    /// Whether other files hold some of the particles. A tool that merges the parts may leave their number in the header.
    pub fn is_of_a_part(&self) -> bool {
        self.parts > 1 && (self.here.is_empty() || self.here != self.total)
    }
}

/// Writers store counts as any type of number, and some let 32 bits overflow into the sign.
fn counts(attributes: &HashMap<String, AttrValue>, name: &str) -> Vec<u64> {
    let Some(value) = attributes.get(name) else { return Vec::new() };
    let of_signed = || Some(value.to_i64s()?.into_iter().map(|count| u64::from(count as u32)).collect());
    let of_floats = || Some(value.to_f64s()?.into_iter().map(|count| count as u64).collect());
    value.to_u64s().or_else(of_signed).or_else(of_floats).unwrap_or_default()
}

fn virtual_gas(file: &File) -> Option<u64> {
    let rows = |name: &str| {
        let dataset = file.dataset(&format!("{TYPE_GROUP}0/{name}")).ok()?;
        matches!(dataset.layout().ok()?, Layout::Virtual).then(|| dataset.shape().ok()?.first().copied())?
    };
    ["Densities", "Density", "Masses", "Coordinates"].into_iter().find_map(rows)
}
