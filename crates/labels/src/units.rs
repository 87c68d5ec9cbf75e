//! The factor between two units, and whether a word is a unit.

use fermibose_core::common::constants::BOLTZMANN;

use crate::column_name::{LOGARITHMS, Logarithm};
use crate::unit_text::{ENERGY, NUMBER, TEMPERATURE, Unit, set_apart};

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

/// The suffix of a name as a unit that converts to `expected`. A name has no room for a slash, so `g_cm3` and `kgm3` are
/// quotients too. One letter is mostly an index.
pub fn suffix_as_unit(suffix: &str, expected: &str) -> Option<String> {
    let product = suffix.replace('_', " ");
    let quotient = set_apart(&product).replace(" per ", " ").replace(' ', "/");
    let could_be_unit = !expected.is_empty() && (suffix.chars().count() > 1 || suffix == "K");
    [suffix.to_owned(), product, quotient]
        .into_iter()
        .find(|unit| could_be_unit && factor_between(unit, expected).is_some())
}

/// The logarithm that a unit such as `dex(g / cm3)` or `log(K)` states, and the unit of its argument.
pub fn logarithmic(unit: &str) -> Option<(Logarithm, &str)> {
    let (word, inside) = unit.strip_suffix(')')?.split_once('(')?;
    let mut words = LOGARITHMS.into_iter().chain([("dex", Logarithm::Common)]);
    words.find(|(own, _)| word.trim() == *own).map(|(_, logarithm)| (logarithm, inside))
}

/// Whether a word of a table's header is a unit, or says that there is none.
pub fn is_unit(text: &str) -> bool {
    has_dimension(logarithmic(text).map_or(text, |(_, argument)| argument)) || is_no_unit(text)
}

pub fn has_dimension(text: &str) -> bool {
    Unit::parse(text).is_some_and(|unit| unit.dimension != NUMBER)
}

fn is_no_unit(text: &str) -> bool {
    let text = text.trim_matches([' ', '(', ')', '.']).to_lowercase();
    ["", "1", "-", "dimensionless", "none", "amu", "u", "mass fraction"].contains(&text.as_str())
}
