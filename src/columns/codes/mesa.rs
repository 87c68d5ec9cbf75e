//! MESA's profiles and saved models, in cgs. From its star/defaults/profile_columns.list.

use fermibose_labels::facts::{Facts, Layout};

use super::code::{Code, Column};
use super::convention::Convention;

const HYDROGEN: [&str; 3] = ["x_mass_fraction_h", "x", "log_x"];
const HELIUM: [&str; 3] = ["y_mass_fraction_he", "y", "log_y"];

pub const CODE: Code = Code {
    name: "MESA",
    keywords: &["mesa"],
    wrote: |facts| facts.layout == Layout::Mesa || facts.has_any(&HYDROGEN[..1]),
    convention,
    leaves_metals,
    writes_cgs: true,
    ..Code::NONE
};

/// A profile lists only the isotopes that its user asked for, so X and Y stand in for those that it lacks.
fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let is_in_element = |isotope: [&str; 2], element: &[&str]| facts.has_any(element) && !facts.has_any(&isotope);
    Some(match column.stem {
        "x_mass_fraction_h" | "x" => Convention::fallback("h1"),
        "log_x" => Convention::fallback("log_h1"),
        "y_mass_fraction_he" | "y" => Convention::fallback("he4"),
        "log_y" => Convention::fallback("log_he4"),
        // They would count twice.
        "h2" | "log_h2" if is_in_element(["h1", "log_h1"], &HYDROGEN) => Convention::no_input(column.name),
        "he3" | "log_he3" if is_in_element(["he4", "log_he4"], &HELIUM) => Convention::no_input(column.name),
        "entropy" => Convention::named(column.name).in_unit("kB/baryon"),
        "logs" => Convention::named(column.name).in_unit("erg/(g*K)"),
        // MESA's profile_getval.f90 multiplies the entropy per gram by the atomic mass unit, and does not divide by k.
        "logs_per_baryon" => Convention::fallback("log_entropy").in_unit("erg/(baryon*K)"),
        // The mean molecular weight, and the metals, which are what the others leave.
        "mu" | "z" | "log_z" => Convention::no_input(column.name),
        _ => return None,
    })
}

fn leaves_metals(facts: &Facts) -> bool {
    let has = |isotope: [&str; 2], element: &[&str]| facts.has_any(element) || facts.has_any(&isotope);
    let has_elements = facts.has_any(&HYDROGEN) || facts.has_any(&HELIUM) || facts.has_any(&["z_mass_fraction_metals"]);
    has_elements && has(["h1", "log_h1"], &HYDROGEN) && has(["he4", "log_he4"], &HELIUM)
}
