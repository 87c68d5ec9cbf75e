//! FLASH's plot files, checkpoints, tracers and 1-D models, in cgs. From its source/physics/Eos.

use fermibose_labels::facts::{Facts, Layout};

use super::code::{Code, Column};
use super::convention::Convention;
use crate::Field;

pub const CODE: Code = Code {
    name: "FLASH",
    keywords: &["flash"],
    yt_classes: &["FLASHDataset"],
    wrote,
    convention,
    coulomb_parameter,
    writes_cgs: true,
    own_names: &[
        (Field::Density, "dens"),
        (Field::Temperature, "temp"),
        (Field::Pressure, "pres"),
        (Field::Energy, "eint"),
        (Field::Gamma1, "gamc"),
    ],
    file_names: &["hdf5_plt_cnt", "hdf5_chk"],
    ..Code::NONE
};

fn wrote(facts: &Facts) -> bool {
    let has_layout = matches!(facts.layout, Layout::Flash | Layout::ListedNames) || facts.has_any(&["unknown_names"]);
    has_layout || coulomb_parameter(facts).is_some()
}

fn coulomb_parameter(facts: &Facts) -> Option<(&'static str, f64)> {
    Some(("eos_coulombMult", facts.number("eos_coulombmult")?))
}

/// The entropy is in kB per baryon with the nuclear equation of state, which has the parameter `eos_file`.
fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let is_per_baryon = column.stem == "entr" && facts.setting("eos_file").is_some();
    is_per_baryon.then(|| Convention::named(column.name).in_unit("kB/baryon"))
}
