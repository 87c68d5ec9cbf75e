//! The factor between two units, and whether a word is a unit.

use fermibose_core::common::constants::BOLTZMANN;

use crate::unit_text::{ENERGY, NUMBER, TEMPERATURE, Unit};

/// What takes a value in the `stated` unit to the `expected` one, which is a unit of ours.
pub fn factor_between(stated: &str, expected: &str) -> Option<f64> {
    if stated.is_empty() || (expected.is_empty() && is_no_unit(stated)) {
        return Some(1.0);
    }
    let wanted = Unit::parse(if expected.is_empty() { "1" } else { expected })?;
    let factor = size_in_cgs(stated, wanted)? / wanted.in_cgs;
    // Two spellings of one unit must not differ by a rounding.
    Some(if (factor - 1.0).abs() < 1e-14 { 1.0 } else { factor })
}

/// `None` unless the unit measures the same thing as `wanted`.
fn size_in_cgs(stated: &str, wanted: Unit) -> Option<f64> {
    let (factor, system) = stated.rsplit_once(' ').unwrap_or(("1", stated));
    let [mass, length, ..] = wanted.dimension;
    match system.to_lowercase().as_str() {
        "cgs" => return factor.parse().ok(),
        "si" => return Some(factor.parse::<f64>().ok()? * 1e3_f64.powi(mass) * 1e2_f64.powi(length)),
        _ => {}
    }
    // Beside a baryon, k is Boltzmann's constant.
    let per_baryon = stated.strip_prefix("k/").map(|rest| format!("kB/{rest}"));
    let unit = Unit::parse(per_baryon.as_deref().unwrap_or(stated))?;
    match (unit.dimension, wanted.dimension) {
        (ENERGY, TEMPERATURE) => Some(unit.in_cgs / BOLTZMANN),
        (TEMPERATURE, ENERGY) => Some(unit.in_cgs * BOLTZMANN),
        (dimension, wanted) => (dimension == wanted).then_some(unit.in_cgs),
    }
}

/// Whether a word of a table's header is a unit, or says that there is none.
pub fn is_unit(text: &str) -> bool {
    has_dimension(text) || is_no_unit(text)
}

pub fn has_dimension(text: &str) -> bool {
    Unit::parse(text).is_some_and(|unit| unit.dimension != NUMBER)
}

fn is_no_unit(text: &str) -> bool {
    let text = text.trim_matches([' ', '(', ')', '.']).to_lowercase();
    ["", "1", "-", "dimensionless", "none", "amu", "u", "mass fraction"].contains(&text.as_str())
}
