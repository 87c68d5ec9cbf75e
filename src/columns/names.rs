//! The names that people give to columns.

use fermibose_labels::column_name::{ColumnName, LOGARITHMS, Logarithm, stem, suffixes};
use fermibose_labels::units::suffix_as_unit;

use super::isotope::{Isotope, isomer_of};
use crate::problem::Kind;
use crate::{Field, Problem};

/// What a column can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Field(Field),
    Fraction(Isotope),
}

impl Quantity {
    pub fn is_of_composition(self) -> bool {
        matches!(self, Self::Fraction(_) | Self::Field(Field::Abar | Field::Zbar | Field::Ye | Field::Sumy))
    }
}

/// The names of an input, the surest first.
fn spellings(field: Field) -> &'static [&'static str] {
    match field {
        Field::Psi => &["psi", "eta", "ψ"],
        Field::Mu => &["mu", "μ", "µ"],
        Field::Rho => &["rho", "dens", "density", "ρ"],
        Field::T => &["t", "temp", "temperature"],
        Field::ChemicalPotential => &["chemical_potential", "mu", "μ", "µ"],
        Field::NumberDensity => &["number_density", "n", "ndens"],
        Field::Density => &["density", "dens", "rho", "den", "mass_density", "ρ", "rho_gas", "gas_density"],
        Field::Temperature => &["temperature", "temp", "tfromp", "t_gas", "tgas", "gas_temperature", "t"],
        Field::Energy => &[
            "specific_thermal_energy",
            "energy",
            "eint",
            "specific_internal_energy",
            "internal_energy",
            "internalenergy",
            "eint_e",
            "e_internal",
            "eps",
            "e",
        ],
        Field::Pressure => &["pressure", "pres", "press", "p"],
        Field::Entropy => &["entropy", "entr", "specific_entropy", "s"],
        Field::Enthalpy => &["enthalpy", "specific_enthalpy"],
        Field::Abar => &["abar", "a_bar"],
        Field::Zbar => &["zbar", "z_bar"],
        Field::Ye => &["ye", "y_e", "electron_fraction"],
        Field::Sumy => &["sumy"],
        Field::TemperatureGuess => &["temperature_guess"],
        Field::Mass => &["mass"],
        _ => &[],
    }
}

/// Every field that can be an input of this command.
pub fn inputs_of(kind: Kind) -> Vec<Field> {
    let others: &[Field] = match kind {
        Kind::Eval(_) => &[Field::T],
        Kind::Gas(..) => &[Field::Temperature, Field::Mass],
        Kind::Eos(_) => &[Field::Density, Field::Abar, Field::Zbar, Field::Ye, Field::Sumy, Field::TemperatureGuess],
    };
    [kind.givens(), others].concat()
}

/// How a name says that its values are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Plain,
    Logarithm(Logarithm),
    /// The column counts in this power of ten of the cgs unit, as `T9` does.
    Multiple(i32),
}

impl Notation {
    /// The meaning of a column that is taken for this quantity, whatever its name.
    pub fn of(kind: Kind, name: &str, quantity: Quantity) -> Self {
        let stem = stem(name);
        match recognise_written(kind, name) {
            Some(meaning) if meaning.quantity == quantity => meaning.notation,
            Some(Meaning { notation: logarithm @ Self::Logarithm(_), .. }) => logarithm,
            _ if stem.starts_with("log") && !stem.starts_with("log2") => Self::Logarithm(Logarithm::Common),
            _ if stem.starts_with("ln_") => Self::Logarithm(Logarithm::Natural),
            _ => Self::Plain,
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub quantity: Quantity,
    pub notation: Notation,
    /// Lowest for the surest name of the quantity.
    pub rank: usize,
}

/// These may be units, and as well a mean, silicon or no known unit at all.
pub const VAGUE_SUFFIXES: [&str; 4] = ["bar", "si", "Si", "code"];

/// These are added to a rank. `temp` is less sure than `temp_K`, since it may be in any unit. `logT` is less sure than `temp`, and surer than `t`, which may be the time.
const NO_SUFFIX: usize = 20;
const NOT_PLAIN: usize = 100;
const ONE_LETTER: usize = 200;
/// The rank of a column that is taken only where nothing else would do.
const FALLBACK: usize = 1000;

impl Meaning {
    fn plain(quantity: Quantity, rank: usize) -> Self {
        Self { quantity, notation: Notation::Plain, rank }
    }

    pub fn as_fallback(self) -> Self {
        Self { rank: self.rank + FALLBACK, ..self }
    }

    pub fn is_fallback(self) -> bool {
        self.rank >= FALLBACK
    }

    fn written(self, notation: Notation) -> Self {
        Self { notation, rank: self.rank % ONE_LETTER + NOT_PLAIN, ..self }
    }
}

fn recognise_stem(kind: Kind, stem: &str) -> Option<Meaning> {
    for field in inputs_of(kind) {
        if let Some(rank) = spellings(field).iter().position(|spelling| *spelling == stem) {
            let is_vague = stem.len() == 1 && stem != field.name();
            return Some(Meaning::plain(
                Quantity::Field(field),
                NO_SUFFIX + if is_vague { rank + ONE_LETTER } else { rank },
            ));
        }
    }
    let isotope = Isotope::parse(stem).filter(|_| matches!(kind, Kind::Eos(_)))?;
    Some(Meaning::plain(Quantity::Fraction(isotope), usize::from(!stem.starts_with("x("))))
}

/// The meaning of a plain name, with no unit, in this kind of problem.
pub fn recognise(kind: Kind, name: &str) -> Option<Meaning> {
    let ColumnName { stem, unit } = ColumnName::parse(name);
    recognise_stem(kind, &stem).filter(|_| unit.is_none())
}

/// The same, with units, the names of logarithms and multiples, and those that start with "cell".
fn recognise_written(kind: Kind, name: &str) -> Option<Meaning> {
    recognise_without_suffix(kind, name).or_else(|| recognise_with_suffix(kind, name))
}

fn recognise_without_suffix(kind: Kind, name: &str) -> Option<Meaning> {
    let stem = stem(name);
    recognise_stem(kind, &stem)
        .or_else(|| {
            recognise_stem(kind, stem.strip_prefix("cell_")?)
                .map(|plain| Meaning { rank: plain.rank + NOT_PLAIN / 2, ..plain })
        })
        .or_else(|| recognise_logarithm(kind, &stem))
        .or_else(|| recognise_multiple(kind, &stem))
}

/// `T_keV` and `T/K` are temperatures. `T_e` and `T/T_c` are not.
fn recognise_with_suffix(kind: Kind, name: &str) -> Option<Meaning> {
    suffixes(name).filter(|(_, suffix)| !VAGUE_SUFFIXES.contains(suffix)).find_map(|(start, suffix)| {
        let meaning = recognise_without_suffix(kind, &start)?;
        let Quantity::Field(field) = meaning.quantity else { return None };
        suffix_as_unit(suffix, Problem::new(kind, kind.givens()[0]).unit(field))?;
        Some(Meaning { rank: meaning.rank % ONE_LETTER - NO_SUFFIX, ..meaning })
    })
}

/// What a column of a file holds, by its name. One called mass mostly holds a star's.
pub fn recognise_in_file(kind: Kind, name: &str) -> Option<Meaning> {
    recognise_written(kind, name).filter(|meaning| meaning.quantity != Quantity::Field(Field::Mass))
}

fn recognise_logarithm(kind: Kind, stem: &str) -> Option<Meaning> {
    LOGARITHMS.into_iter().find_map(|(word, logarithm)| {
        let argument = stem.strip_prefix(word)?.trim_start_matches('_');
        // MESA's density.
        let plain = recognise_stem(kind, if argument == "d" { "density" } else { argument })?;
        Some(plain.written(Notation::Logarithm(logarithm)))
    })
}

/// Low numbers, as in `rho0` and `T2`, tell things apart.
fn recognise_multiple(kind: Kind, stem: &str) -> Option<Meaning> {
    let (name, digits) = stem.split_at(stem.find(|character: char| character.is_ascii_digit())?);
    let plain = recognise_stem(kind, name.trim_end_matches('_'))?;
    let power = digits.parse().ok()?;
    let has_multiples = matches!(plain.quantity, Quantity::Field(Field::Temperature | Field::Density));
    (has_multiples && (5..=14).contains(&power)).then(|| plain.written(Notation::Multiple(power)))
}

/// What tells two species of one isotope apart. Networks have isomers, and up to three kinds of protons: hydrogen, those
/// from photodisintegration, and those of NSE.
pub fn variant_of(isotope: Isotope, name: &str) -> &'static str {
    match stem(name) {
        stem if isotope != Isotope::PROTON => isomer_of(&stem),
        stem if stem.contains("nse") => "nse",
        stem if stem.contains('h') => "hydrogen",
        _ => "free",
    }
}
