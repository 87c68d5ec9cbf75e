//! MAESTROeX's plotfiles, in cgs. From its Source/MaestroPlot.cpp.

use fermibose_labels::facts::Facts;

use super::castro::coulomb_parameter;
use super::code::{Code, Column};
use super::convention::Convention;
use crate::Field;

pub const CODE: Code = Code {
    name: "MAESTROeX",
    keywords: &["maestroex", "maestro"],
    yt_classes: &["MaestroDataset"],
    wrote: |facts| facts.mentions("MAESTROeX Job Information") || facts.has_any(&["tfromp", "tfromh"]),
    convention,
    coulomb_parameter,
    writes_cgs: true,
    own_names: &[(Field::SoundSpeed, "soundspeed")],
    ..Code::NONE
};

fn convention(_: &Facts, column: &Column) -> Option<Convention> {
    Some(match column.stem {
        // The source of the velocity's divergence.
        "s" => Convention::no_input(column.name),
        "tfromh" => Convention::fallback("temperature"),
        // Of two names for one input, the general list ranks the first higher.
        "h" => Convention::fallback("enthalpy"),
        "rhoh" => Convention::per_volume("specific_enthalpy"),
        // In this method the thermodynamics has the pressure of the base state.
        "p0" => Convention::fallback("pressure"),
        stem if stem.starts_with("rhox(") => Convention::per_volume(&stem["rho".len()..]),
        _ => return None,
    })
}
