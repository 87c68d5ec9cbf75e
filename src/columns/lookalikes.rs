//! Names that are not understood, but look like those of a species or a pressure. Such a column is never passed over
//! without a word.

use fermibose_labels::column_name::{ColumnName, LOGARITHMS, bare_name};
use fermibose_labels::units::{factor_between, has_dimension};

use super::isotope::{Isotope, atomic_number};

/// What people put before a species to mark its mass fraction or its abundance.
const FRACTION_WORDS: [&str; 8] = ["mass_fraction", "massfraction", "abundance", "abund", "frac", "mf", "x", "y"];
/// The symbols of elements that mostly name something else: a speed of sound, an electron density, a Reynolds number.
const COMMON_SYMBOLS: [&str; 9] = ["H", "Cs", "Pa", "Pr", "Ra", "Re", "ne", "sc", "co"];
/// The last element that is recognised in lower case. The symbols beyond zinc are mostly other words.
const LAST_IN_LOWER_CASE: u16 = 30;
/// Names of a pressure that have no "pres" in them, without underscores.
const PRESSURE_NAMES: [&str; 7] = ["pgas", "ptot", "ptotal", "pg", "prs", "pth", "p0"];

/// A stem without the word that says that it is a logarithm.
fn without_logarithm(stem: &str) -> &str {
    LOGARITHMS.iter().find_map(|(word, _)| stem.strip_prefix(word)).unwrap_or(stem).trim_start_matches('_')
}

/// Whether a name could be that of a mass fraction: `X(ash)`, `flourine-17`, `al26m`, `Fe`, `Y(He4)`, `12C` or a lone `d`.
pub fn looks_like_species(name: &str) -> bool {
    let ColumnName { stem, unit } = ColumnName::parse(name);
    let stem = without_logarithm(&stem);
    // In `Y(He4)` the brackets hold the species, and no unit.
    let in_brackets = unit.filter(|_| FRACTION_WORDS.contains(&stem)).map(str::to_lowercase);
    let after_word = FRACTION_WORDS.iter().find_map(|word| stem.strip_prefix(word));
    let after_word = after_word.map(|rest| rest.trim_start_matches('_'));
    stem.starts_with("x(")
        || ["d", "n"].contains(&stem)
        || is_odd_isotope(stem)
        || is_element(bare_name(name))
        || in_brackets.is_some_and(|species| is_isotope_or_element(&species))
        || after_word.is_some_and(|species| species.len() > 1 && is_isotope_or_element(species))
}

/// Whether a name is one of the letters for hydrogen, helium and the metals. They may as well be coordinates.
pub fn could_be_abundance_letter(name: &str) -> bool {
    ["X", "Y", "Z", "H"].contains(&bare_name(name))
}

fn is_isotope_or_element(text: &str) -> bool {
    Isotope::parse(text).is_some() || atomic_number(text).is_some()
}

/// Whether a name, in its own letter case, is that of an element with no mass number.
fn is_element(name: &str) -> bool {
    let Some(number) = atomic_number(&name.to_lowercase()) else { return false };
    match name.len() {
        _ if COMMON_SYMBOLS.contains(&name) => false,
        1 => ["C", "O"].contains(&name),
        2 => number <= LAST_IN_LOWER_CASE || name.starts_with(char::is_uppercase),
        _ => true,
    }
}

/// Whether a stem is an isotope in a form that is not read: misspelt, an isomer, or with its mass number first.
fn is_odd_isotope(stem: &str) -> bool {
    let Some(digit) = stem.find(|character: char| character.is_ascii_digit()) else { return false };
    let (word, number) = stem.split_at(digit);
    let ending = number.trim_start_matches(|character: char| character.is_ascii_digit());
    let mass = &number[..number.len() - ending.len()];

    let is_long_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    let is_misspelt = word.strip_suffix('-').is_some_and(is_long_word) && ending.is_empty();
    let is_isomer = ["m", "g", "*", "-1", "-2"].contains(&ending) && Isotope::parse(&format!("{word}{mass}")).is_some();
    let has_mass_first = word.is_empty() && Isotope::parse(&format!("{ending}{mass}")).is_some();
    is_misspelt || is_isomer || has_mass_first || word == "al*"
}

/// Whether a name could be that of a pressure: `logPgas`, `total_pressure`, or anything in `[dyn/cm^2]`.
pub fn looks_like_pressure(name: &str) -> bool {
    let ColumnName { stem, unit } = ColumnName::parse(name);
    let stem = without_logarithm(&stem);
    let has_word = stem.split(['_', '.']).any(|word| word.starts_with("pres") || word.ends_with("pressure"));
    // A density of energy has the same dimension, but is written with erg, J or eV.
    let is_energy_unit = |unit: &str| ["erg", "J", "eV"].iter().any(|word| unit.contains(word));
    let is_pressure_unit =
        |unit: &str| has_dimension(unit) && !is_energy_unit(unit) && factor_between(unit, "erg/cm**3").is_some();
    has_word || PRESSURE_NAMES.contains(&stem.replace('_', "").as_str()) || unit.is_some_and(is_pressure_unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn species_are_told_from_other_columns() {
        for name in "X(ash) flourine-17 al26m Fe fe Ne C iron Ba Y(He4) xhe4 X_Fe y_c12 12C d".split(' ') {
            assert!(looks_like_species(name), "{name}");
        }
        for name in "x y h c cs Re ne in xc xmom x1 omegadot(C12) radius gamma1 1 zone".split(' ') {
            assert!(!looks_like_species(name), "{name}");
        }
    }

    #[test]
    fn pressures_are_told_from_other_columns() {
        for name in ["logPgas", "P_tot", "total_pressure", "GasPressure", "pres_cgs", "Q [dyn/cm^2]"] {
            assert!(looks_like_pressure(name), "{name}");
        }
        for name in ["phi", "compression", "u [erg/cm^3]", "px", "r [cgs]"] {
            assert!(!looks_like_pressure(name), "{name}");
        }
    }
}
