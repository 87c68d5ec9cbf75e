//! The names that people give to columns.

use super::isotope::Isotope;
use crate::Field;
use crate::problem::Kind;

/// What a column can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Field(Field),
    Fraction(Isotope),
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
        Field::Density => &["density", "dens", "rho", "den", "mass_density", "ρ"],
        Field::Temperature => &["temperature", "temp", "t"],
        Field::Energy => {
            &["specific_thermal_energy", "energy", "eint", "specific_internal_energy", "internal_energy", "eps", "e"]
        }
        Field::Pressure => &["pressure", "pres", "press", "p"],
        Field::Entropy => &["entropy", "entr", "specific_entropy", "s"],
        Field::Abar => &["abar", "a_bar"],
        Field::Zbar => &["zbar", "z_bar"],
        Field::Ye => &["ye", "y_e", "electron_fraction"],
        Field::Sumy => &["sumy"],
        _ => &[],
    }
}

/// Every field that can be an input of this command.
pub fn inputs_of(kind: Kind) -> Vec<Field> {
    let others: &[Field] = match kind {
        Kind::Eval(_) => &[Field::T],
        Kind::Gas(..) => &[Field::Temperature],
        Kind::Eos(_) => &[Field::Density, Field::Abar, Field::Zbar, Field::Ye, Field::Sumy],
    };
    [kind.givens(), others].concat()
}

/// A column's name, taken apart.
pub struct ColumnName<'a> {
    /// In lower case, without its group, its number and its unit: `gas/Temp`, `[3]=temp` and `3:temp [K]` all have `temp`.
    pub stem: String,
    pub unit: Option<&'a str>,
}

impl<'a> ColumnName<'a> {
    pub fn parse(name: &'a str) -> Self {
        let name = without_number(name.trim_matches(|c: char| c.is_whitespace() || c == '\0'));
        let (name, unit) = split_unit(name);
        let without_group = name.rsplit('/').next().unwrap_or(name);
        Self { stem: without_group.trim().to_lowercase().replace(' ', "_"), unit }
    }
}

fn without_number(name: &str) -> &str {
    match name.split_once([':', '=']) {
        Some((number, rest)) if number.trim_matches(['[', ']']).parse::<u32>().is_ok() => rest,
        _ => name,
    }
}

/// Brackets at the end hold a unit, except in `X(he4)`.
fn split_unit(name: &str) -> (&str, Option<&str>) {
    if let Some(open) = name.find(['[', '('])
        && open > 0
        && !name[..open].ends_with(['x', 'X'])
        && let Some(inside) = name[open + 1..].strip_suffix([']', ')'])
    {
        return (&name[..open], Some(inside.trim()));
    }
    (name, None)
}

pub fn stem(name: &str) -> String {
    ColumnName::parse(name).stem
}

/// What a name stands for.
#[derive(Clone, Copy)]
pub struct Meaning {
    pub quantity: Quantity,
    /// 0 for the surest name of the quantity, and higher for vaguer ones.
    pub rank: usize,
}

/// The meaning of a name in this kind of problem.
pub fn recognise(kind: Kind, name: &str) -> Option<Meaning> {
    let stem = stem(name);
    for field in inputs_of(kind) {
        if let Some(rank) = spellings(field).iter().position(|spelling| *spelling == stem) {
            return Some(Meaning { quantity: Quantity::Field(field), rank });
        }
    }
    let isotope = Isotope::parse(&stem).filter(|_| matches!(kind, Kind::Eos(_)))?;
    Some(Meaning { quantity: Quantity::Fraction(isotope), rank: 0 })
}

/// The meaning of each column of one source. Reaction networks call free nucleons n and p; with both there, p is no
/// pressure.
pub fn recognise_all(kind: Kind, names: &[String]) -> Vec<Option<Meaning>> {
    let has = |wanted: &str| names.iter().any(|name| stem(name) == wanted);
    let has_nucleons = matches!(kind, Kind::Eos(_)) && has("n") && has("p");
    let meaning = |name: &String| match stem(name).as_str() {
        "n" if has_nucleons => Some(Meaning { quantity: Quantity::Fraction(Isotope::NEUTRON), rank: 0 }),
        "p" if has_nucleons => Some(Meaning { quantity: Quantity::Fraction(Isotope::PROTON), rank: 0 }),
        _ => recognise(kind, name),
    };
    names.iter().map(meaning).collect()
}
