//! FLASH's plot files, checkpoints, tracers and 1-D models, in cgs. From its source/physics/Eos.

use fermibose_labels::facts::{Facts, Layout};

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};
use crate::Field;

pub const CODE: Code = Code {
    name: "FLASH",
    keywords: &["flash"],
    yt_classes: &["FLASHDataset"],
    wrote,
    convention,
    had_coulomb,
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
    has_layout || had_coulomb(facts).is_some()
}

fn had_coulomb(facts: &Facts) -> Option<bool> {
    Some(facts.number("eos_coulombmult")? != 0.0)
}

/// The entropy is in kB per baryon with the nuclear equation of state, and in erg/(g K) with Helmholtz. Only the first has
/// the parameter `eos_file`, but not every file has the parameters.
fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let entropy = (column.stem == "entr").then(|| Convention::named(column.name))?;
    Some(match facts.setting("eos_file") {
        Some(_) => entropy.in_unit("kB/baryon"),
        None => entropy.with_unit(CodeUnit::EitherEntropy),
    })
}
