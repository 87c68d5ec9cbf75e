//! SWIFT's snapshots and initial conditions. From its src/common_io.c and src/hydro/*/hydro_io.h.

use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};
use super::gadget::is_no_gas;

const UNITS: [&str; 4] =
    ["Unit mass in cgs (U_M)", "Unit length in cgs (U_L)", "Unit time in cgs (U_t)", "Unit temperature in cgs (U_T)"];

pub const CODE: Code =
    Code { name: "SWIFT", keywords: &["swift"], yt_classes: &["SwiftDataset"], wrote, convention, ..Code::NONE };

fn wrote(facts: &Facts) -> bool {
    facts.setting(UNITS[0]).is_some() || facts.names.iter().any(|name| name == "PartType0/Densities")
}

/// In a snapshot, each dataset has its own factor to cgs, which goes before these.
fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let (name, powers) = match column.stem {
        _ if is_no_gas(column) => return Some(Convention::no_input(column.name)),
        // It is P/ρ^γ.
        "entropy" | "entropies" => return Some(Convention::no_input(column.name)),
        "density" | "densities" => ("density", [1, -3, 0, 0]),
        "temperature" | "temperatures" => ("temperature", [0, 0, 0, 1]),
        "internalenergy" | "internalenergies" => ("energy", [0, 2, -2, 0]),
        "pressure" | "pressures" => ("pressure", [1, -1, -2, 0]),
        _ => return None,
    };
    let factors = UNITS.iter().zip(powers).filter(|(_, power)| *power != 0);
    // `InternalCodeUnits` has the same keys as `Units`, but the datasets are not in those.
    let base_unit = |key: &str| facts.number_in("Units", key).or_else(|| facts.number(key));
    let factor: Option<f64> = factors.map(|(key, power)| Some(base_unit(key)?.powi(power))).product();
    let doubt = |cause: &str| CodeUnit::InDoubt(cause.to_owned());
    Some(Convention::named(name).with_unit(match factor {
        _ if facts.number("Scale-factor").is_some_and(|a| a != 1.0) => doubt("it is comoving, and states no factor"),
        Some(factor) => CodeUnit::Known(format!("{factor:e} cgs")),
        None => doubt("this code writes code units, and the file does not state them"),
    }))
}
