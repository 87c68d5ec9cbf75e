//! Names that are not understood, or can mean two things, and look like those of a species or a pressure. Their values
//! settle what they can. A column that may be a species is never passed over.

use fermibose_labels::column_name::{ColumnName, LOGARITHMS, bare_name, stem};
use fermibose_labels::units::{factor_between, has_dimension};

use super::isotope::{Isotope, atomic_number};
use super::mixture::SUM_TOLERANCE;
use super::names::{Quantity, recognise_in_file, variant_of};
use crate::problem::Kind;

/// What people put before a species to mark its mass fraction or its abundance.
const FRACTION_WORDS: [&str; 8] = ["mass_fraction", "massfraction", "abundance", "abund", "frac", "mf", "x", "y"];
/// What follows such a word in the output of a nuclear equation of state: nucleons, light nuclei, alphas and heavy nuclei.
const NUCLEAR_WORDS: [&str; 13] = ["n", "p", "d", "t", "a", "h", "alp", "alph", "alpha", "alfa", "heavy", "nuc", "ash"];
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

/// Whether these values of a column with this name could be mass fractions.
pub fn could_be_fractions(name: &str, values: &[f64]) -> bool {
    let stem = stem(name);
    let range = if without_logarithm(&stem) == stem {
        -SUM_TOLERANCE..=1.0 + SUM_TOLERANCE
    } else {
        f64::NEG_INFINITY..=SUM_TOLERANCE
    };
    let mut numbers = values.iter().filter(|value| !value.is_nan()).peekable();
    numbers.peek().is_some() && numbers.all(|value| range.contains(value))
}

fn quantity_named(name: &str) -> Option<Quantity> {
    Some(recognise_in_file(Kind::stellar(true), name)?.quantity)
}

/// The columns whose one letter may stand for a nucleus, as in a reaction network, each with a name that says so. They are
/// such if their values `could_be_fractions`.
pub fn nuclear_letters(names: &[String]) -> Vec<(usize, String)> {
    let species_named = |name: &str| match quantity_named(name)? {
        Quantity::Fraction(isotope) => Some((isotope, variant_of(isotope, name))),
        Quantity::Field(_) => None,
    };
    let species: Vec<_> = names.iter().filter_map(|name| species_named(name)).collect();
    let has = |letter: &str| names.iter().any(|name| name.trim() == letter);
    if species.is_empty() && !(has("n") && has("p")) {
        return Vec::new();
    }
    // Anywhere but after the deuterons, t is the time or the temperature.
    let is_letter = |index: usize| match names[index].trim() {
        "t" => index > 0 && names[index - 1].trim() == "d",
        name => ["n", "p", "d"].contains(&name),
    };
    let letters =
        (0..names.len()).filter(|&index| is_letter(index)).map(|index| (index, format!("X({})", names[index].trim())));
    letters.filter(|(_, name)| species_named(name).is_some_and(|own| !species.contains(&own))).collect()
}

/// The columns that are no known species, and whose names may be those of some. `has_rest` says that a sum which falls short
/// would not show.
pub fn possible_species(names: &[String], has_rest: bool) -> Vec<usize> {
    let has_elements = names.iter().any(|name| is_element(bare_name(name)));
    let is_possible = |name: &str| match bare_name(name) {
        "N" | "P" | "D" => true,
        // They may as well be coordinates, heights and the like.
        "X" | "Y" | "Z" | "H" | "B" | "F" | "S" | "K" | "V" => has_rest || has_elements,
        _ => quantity_named(name).is_none() && looks_like_species(name),
    };
    (0..names.len()).filter(|&index| is_possible(&names[index])).collect()
}

/// Whether a name could be that of a mass fraction: `X(ash)`, `X_IME`, `flourine-17`, `Fe`, `Y(He4)`, `Xn` or a lone `d`.
fn looks_like_species(name: &str) -> bool {
    let ColumnName { stem, unit } = ColumnName::parse(name);
    let stem = without_logarithm(&stem);
    // In `Y(He4)` the brackets hold the species, and no unit.
    let in_brackets = unit.filter(|_| FRACTION_WORDS.contains(&stem)).map(str::to_lowercase);
    let after_word = FRACTION_WORDS.iter().find_map(|word| stem.strip_prefix(word));
    let after_word = after_word.map(|rest| rest.trim_start_matches('_'));
    let is_species = |text: &str| NUCLEAR_WORDS.contains(&text) || is_isotope_or_element(text);
    let is_ratio = stem.contains('/');
    !is_ratio
        && (stem.starts_with("x(")
            || name.trim().strip_prefix("X_").is_some_and(|rest| !rest.starts_with(char::is_lowercase))
            || ["d", "n"].contains(&stem)
            || is_odd_isotope(stem)
            || is_element(bare_name(name))
            || in_brackets.is_some_and(|species| is_species(&species))
            || after_word.is_some_and(|species| {
                if species.len() > 1 { is_species(species) } else { NUCLEAR_WORDS.contains(&species) }
            }))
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

/// Whether a stem is an isotope in a form that is not read: misspelt, or one of the two isomers of aluminium in REACLIB.
fn is_odd_isotope(stem: &str) -> bool {
    let word = stem.trim_end_matches(|character: char| character.is_ascii_digit());
    let is_long_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
    word != stem && (word.strip_suffix('-').is_some_and(is_long_word) || word == "al*")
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
        for name in "X(ash) flourine-17 al*6 Fe fe Ne C iron Ba Y(He4) X_Fe X_IME X_C y_c12 Xn Xa d".split(' ') {
            assert!(looks_like_species(name), "{name}");
        }
        for name in "x y h c cs Re ne in xc xmom x1 omegadot(C12) radius gamma1 1 zone x_velocity Fe/H".split(' ') {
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
