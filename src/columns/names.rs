//! The names that people give to columns.

use crate::Field;
use crate::columns::isotope::Isotope;
use crate::problem::Kind;

/// What a column can hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Field(Field),
    Fraction(Isotope),
}

/// Other names of an input, the most likely first.
fn aliases(field: Field) -> &'static [&'static str] {
    match field {
        Field::Psi => &["eta", "ψ"],
        Field::Mu => &["μ", "µ"],
        Field::Rho => &["dens", "density", "ρ"],
        Field::T => &["temp", "temperature"],
        Field::ChemicalPotential => &["mu", "μ", "µ"],
        Field::NumberDensity => &["n", "ndens"],
        Field::Density => &["dens", "rho", "den", "mass_density", "ρ"],
        Field::Temperature => &["temp", "t"],
        Field::Energy => &["eint", "specific_internal_energy", "internal_energy", "eps", "e"],
        Field::Pressure => &["pres", "press", "p"],
        Field::Entropy => &["entr", "specific_entropy", "s"],
        Field::Abar => &["a_bar"],
        Field::Zbar => &["z_bar"],
        Field::Ye => &["y_e", "electron_fraction"],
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

/// A column's name without its group, its number and its unit; and that unit.
/// So `gas/Temp`, `[3]=temp` and `3:temp [K]` all give `temp`.
pub fn bare(name: &str) -> (String, Option<&str>) {
    let mut name = name.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    if let Some((number, rest)) = name.split_once([':', '='])
        && number.trim_matches(['[', ']']).parse::<u32>().is_ok()
    {
        name = rest;
    }
    let mut unit = None;
    if let Some(open) = name.find(['[', '(']).filter(|&open| open > 0 && !name[..open].ends_with(['x', 'X']))
        && let Some(inside) = name[open + 1..].strip_suffix([']', ')'])
    {
        (name, unit) = (&name[..open], Some(inside.trim()));
    }
    (name.rsplit('/').next().unwrap_or(name).trim().to_lowercase().replace(' ', "_"), unit)
}

/// The quantity that a name stands for in this command, and how far down the aliases it is.
pub fn recognise(kind: Kind, name: &str) -> Option<(Quantity, usize)> {
    let name = bare(name).0;
    let rank = |field: Field| std::iter::once(&field.name()).chain(aliases(field)).position(|alias| *alias == name);
    let field = inputs_of(kind).into_iter().find_map(|field| Some((Quantity::Field(field), rank(field)?)));
    field.or_else(|| {
        Isotope::parse(&name).filter(|_| matches!(kind, Kind::Eos(_))).map(|isotope| (Quantity::Fraction(isotope), 0))
    })
}

/// Whether a unit that a file states is, in some usual spelling, the one that is expected.
pub fn is_unit(stated: &str, expected: &str) -> bool {
    let plain = |unit: &str| {
        let unit = unit
            .to_lowercase()
            .replace(['^', '*', ' ', '(', ')', '{', '}', '.', '·'], "")
            .replace('³', "3")
            .replace('²', "2")
            .replace('⁻', "-");
        let synonyms = [
            ("ergs", "erg"),
            ("dyne", "dyn"),
            ("kelvin", "k"),
            ("cc", "cm3"),
            ("cm-", "/cm"),
            ("fm-", "/fm"),
            ("m-", "/m"),
            ("g-1", "/g"),
            ("k-1", "/k"),
        ];
        let unit = synonyms.iter().fold(unit, |unit, (from, to)| unit.replace(from, to));
        match unit.trim_start_matches('1').replace("/g/k", "/gk").as_str() {
            "dyn/cm2" | "ba" | "barye" | "g/cms2" => "erg/cm3".into(),
            "cm2/s2" => "erg/g".into(),
            "-" | "dimensionless" | "none" | "amu" | "u" => String::new(),
            other => other.to_owned(),
        }
    };
    plain(stated) == plain(expected)
        || stated.is_empty()
        || (stated.eq_ignore_ascii_case("cgs") && !expected.contains(['J', 'V']))
}
