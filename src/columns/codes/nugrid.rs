//! NuGrid's trajectories: the time, the temperature and the density. From NuGridPy's ascii_table.py.

use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};

pub const CODE: Code = Code {
    name: "NuGrid",
    keywords: &["nugrid"],
    wrote: |facts| facts.setting("TUNIT").is_some() || facts.setting("RHOUNIT").is_some(),
    convention,
    ..Code::NONE
};

/// The code goes by the columns' places, so a file need not name them.
fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let unit = |key: &str| facts.setting(key).and_then(|value| value.split_whitespace().next()).unwrap_or_default();
    let (name, key) = match (column.stem, column.index) {
        ("t", 0) => return Some(Convention::no_input(column.name)),
        ("", 1) | ("t" | "temp" | "temperature", _) => ("temperature", "TUNIT"),
        ("", 2) | ("rho" | "dens" | "density", _) => ("density", "RHOUNIT"),
        _ => return None,
    };
    Some(match (name, unit(key).to_uppercase().as_str()) {
        ("temperature", "T9K") => Convention::named("T9"),
        ("temperature", "T8K") => Convention::named("T8"),
        ("density", "CGS") => Convention::named(name).in_unit("g/cm**3"),
        ("density", "LOG") => Convention::named("log_density").in_unit("g/cm**3"),
        (_, "") => Convention::named(name).with_unit(CodeUnit::InDoubt(format!("the file has no {key}"))),
        (_, unknown) => Convention::named(name).in_unit(unknown),
    })
}
