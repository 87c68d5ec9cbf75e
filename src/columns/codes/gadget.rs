//! The HDF5 snapshots of GADGET, AREPO and GIZMO, in code units that their header states. From GIZMO's io.c, and from
//! GADGET-4's snapshots.

use fermibose_labels::facts::Facts;

use super::code::{Code, Column};
use super::convention::{CodeUnit, Convention};

pub const CODE: Code = Code {
    name: "GADGET, AREPO or GIZMO",
    keywords: &["gadget", "arepo", "gizmo"],
    yt_classes: &["GadgetDataset"],
    wrote: |facts| facts.names.iter().any(|name| name.starts_with("PartType0/")),
    convention,
    ..Code::NONE
};

/// Whether a column is of stars, dark matter or the like.
pub fn is_no_gas(column: &Column) -> bool {
    column.path.starts_with("PartType") && !column.path.starts_with("PartType0/")
}

fn convention(facts: &Facts, column: &Column) -> Option<Convention> {
    let own = Convention::named(column.name);
    // The powers of the units of density and of velocity.
    let powers = match column.stem {
        _ if is_no_gas(column) => return Some(Convention::no_input(column.name)),
        // It is P/ρ^γ.
        "entropy" => return Some(Convention::no_input(column.name)),
        "temperature" => return Some(own.in_unit("K")),
        "density" => (1, 0),
        "internalenergy" => (0, 2),
        "pressure" => (1, 2),
        _ => return None,
    };
    Some(match units(facts) {
        Some((density, velocity)) => {
            own.in_unit(&format!("{:e} cgs", density.powi(powers.0) * velocity.powi(powers.1)))
        }
        None => {
            own.with_unit(CodeUnit::InDoubt("this code writes code units, and the file does not state them".into()))
        }
    })
}

/// The units of the physical density and of velocity, in cgs.
fn units(facts: &Facts) -> Option<(f64, f64)> {
    let all = |keys: [&str; 3]| Some((facts.number(keys[0])?, facts.number(keys[1])?, facts.number(keys[2])?));
    // GIZMO has already divided its units of mass and length by h.
    let (h, (mass, length, velocity)) = match all(["UnitMass_In_CGS", "UnitLength_In_CGS", "UnitVelocity_In_CGS"]) {
        Some(units) => (1.0, units),
        None => (
            facts.number("HubbleParam").filter(|&h| h > 0.0).unwrap_or(1.0),
            all(["UnitMass_in_g", "UnitLength_in_cm", "UnitVelocity_in_cm_per_s"])?,
        ),
    };
    Some((mass * h * h / (length * scale_factor(facts)).powi(3), velocity))
}

/// In a cosmological run `Time` is the scale factor. Older headers show that only by their redshift.
fn scale_factor(facts: &Facts) -> f64 {
    let time = facts.number("Time").unwrap_or(1.0);
    let fits_redshift =
        || facts.number("Redshift").is_some_and(|redshift| (time * (1.0 + redshift) - 1.0).abs() < 1e-5);
    let is_comoving = facts.number("ComovingIntegrationOn").map_or_else(fits_redshift, |switch| switch != 0.0);
    if is_comoving { time } else { 1.0 }
}
