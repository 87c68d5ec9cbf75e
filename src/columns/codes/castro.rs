//! Castro's plotfiles and initial models, in cgs. From its Source/driver/Castro_setup.cpp and Castro_io.cpp.

use fermibose_labels::facts::{Facts, Layout};

use super::code::{Code, Column};
use super::convention::Convention;
use crate::Field;
use crate::columns::isotope::Isotope;

pub const CODE: Code = Code {
    name: "Castro",
    keywords: &["castro"],
    yt_classes: &["CastroDataset"],
    wrote,
    convention,
    coulomb_parameter,
    writes_cgs: true,
    own_names: &[(Field::Temperature, "Temp"), (Field::SoundSpeed, "soundspeed")],
    ..Code::NONE
};

fn wrote(facts: &Facts) -> bool {
    let has = |wanted: &str| facts.names.iter().any(|name| name.trim() == wanted);
    let is_initial_model = facts.layout == Layout::ListedNames && facts.setting("npts").is_some();
    facts.mentions("Castro Job Information") || has("eint_E") || (has("rho_E") && has("rho_e")) || is_initial_model
}

/// What Castro means by a column. Only the letter case tells its total energy from the internal.
fn convention(_: &Facts, column: &Column) -> Option<Convention> {
    let name = column.name.trim();
    if name == "eint_E" {
        // The total energy less the kinetic: a difference of large numbers.
        return Some(Convention::no_input(name));
    }
    match name.strip_prefix("rho_")? {
        "e" => Some(Convention::per_volume("energy")),
        auxiliary @ ("Ye" | "abar") => Some(Convention::per_volume(auxiliary)),
        species @ ("ash" | "fuel" | "inert") => Some(Convention::per_volume(&format!("X({species})"))),
        species => Isotope::parse(&format!("X({species})")).map(|_| Convention::per_volume(&format!("X({species})"))),
    }
}

/// `job_info` lists Microphysics's parameters, and marks those that were changed with `[*]`. yt has them as settings.
pub fn coulomb_parameter(facts: &Facts) -> Option<(&'static str, f64)> {
    const NAME: &str = "use_eos_coulomb";
    let in_notes = facts.notes.iter().find_map(|note| note.split_once(NAME)?.1.trim().strip_prefix('='));
    let value = in_notes.or_else(|| Some(facts.settings.iter().find(|(key, _)| key.ends_with(NAME))?.1.as_str()))?;
    Some((NAME, f64::from(!value.trim_start_matches([' ', '.']).starts_with(['0', 'F', 'f']))))
}
