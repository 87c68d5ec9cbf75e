//! All that a file says of one column's unit, from the surest place to the vaguest: its name and its attributes, the code that
//! wrote it, and then the file's comments and settings.

use fermibose_labels::column_name::{ColumnName, Logarithm, bare_name, suffixes};
use fermibose_labels::facts::Facts;
use fermibose_labels::units::{factor_between, logarithmic, suffix_as_unit};

use super::unit_statements::Input;
use crate::Field;
use crate::columns::codes::code::Code;
use crate::columns::codes::convention::{CodeUnit, Convention};
use crate::columns::names::{Notation, Quantity, VAGUE_SUFFIXES, recognise_in_file};
use crate::problem::Kind;

/// In erg/(g K), entropies are far above this; in kB per baryon, most are far below.
const LOW_ENTROPY: f64 = 1e4;

/// What a file says of one column.
pub struct Description<'a> {
    pub kind: Kind,
    pub facts: &'a Facts,
    pub code: &'a Code,
    /// The column's name, without its group.
    pub name: &'a str,
    /// The file's own name for it, if the user has given another.
    pub replaced_name: Option<&'a str>,
    pub convention: &'a Convention,
    /// The unit from an attribute or a row of units, or why those give none.
    pub stated: CodeUnit,
}

/// Whether entropies that state no unit may as well be in kB per baryon.
pub fn may_be_per_baryon(entropies: &[f64]) -> bool {
    let sizes: Vec<_> = entropies.iter().map(|entropy| entropy.abs()).filter(|&size| size > 0.0).collect();
    4 * sizes.iter().filter(|&&size| size < LOW_ENTROPY).count() > sizes.len()
}

impl Description<'_> {
    /// The name that the user replaced still counts, unless the new one says how the values are written.
    fn names(&self, quantity: Quantity) -> impl Iterator<Item = &str> {
        let is_plain = Notation::of(self.kind, self.name, quantity) == Notation::Plain
            && ColumnName::parse(self.name).unit.is_none();
        [self.name].into_iter().chain(self.replaced_name.filter(|_| is_plain))
    }

    pub fn notation(&self, quantity: Quantity) -> Notation {
        let in_unit = self.own_units().find_map(logarithmic).map(|(logarithm, _)| Notation::Logarithm(logarithm));
        // A title may have been taken for the replaced names, and "logged" is no logarithm.
        let is_sure = |name: &&str| {
            recognise_in_file(self.kind, name).is_some() || ColumnName::parse(name).stem.starts_with("log_")
        };
        let names = [self.convention.name.as_str()].into_iter().chain(self.names(quantity).skip(1).filter(is_sure));
        let in_name =
            names.map(|name| Notation::of(self.kind, name, quantity)).find(|&notation| notation != Notation::Plain);
        in_unit.or(in_name).unwrap_or(Notation::Plain)
    }

    fn own_units(&self) -> impl Iterator<Item = &str> {
        ColumnName::parse(self.name).unit.into_iter().chain(self.stated.known())
    }

    /// The unit of the column as `field`, which takes the `expected` one. Of a logarithm it is the argument's.
    pub fn unit(&self, field: Field, expected: &str, logarithm: Option<Logarithm>) -> CodeUnit {
        let in_suffix = |name: &str| {
            let mut sure = suffixes(name).filter(|(_, suffix)| !VAGUE_SUFFIXES.contains(suffix));
            sure.find_map(|(_, suffix)| suffix_as_unit(suffix, expected))
        };
        // A logarithm is a pure number, so this says nothing of its argument.
        let says_something =
            |unit: &&str| !unit.is_empty() && (logarithm.is_none() || !["-", "1", "dex"].contains(unit));
        let own = self
            .own_units()
            .map(|unit| logarithmic(unit).map_or(unit, |(_, argument)| argument))
            .filter(says_something);
        let units: Vec<_> =
            own.map(str::to_owned).chain(self.names(Quantity::Field(field)).find_map(in_suffix)).collect();
        let Some(unit) = units.first() else { return self.unit_from_elsewhere(field, expected) };
        let factor = |unit: &str| factor_between(unit, expected);
        match units.iter().find(|other| factor(other).zip(factor(unit)).is_some_and(|(one, another)| one != another)) {
            Some(other) => CodeUnit::InDoubt(format!("it states both {unit} and {other}")),
            None => CodeUnit::Known(unit.clone()),
        }
    }

    fn unit_from_elsewhere(&self, field: Field, expected: &str) -> CodeUnit {
        let is_multiple = matches!(self.notation(Quantity::Field(field)), Notation::Multiple(_));
        let vague = suffixes(self.name).map(|(_, suffix)| suffix).find(|&suffix| {
            suffix == "code" || (VAGUE_SUFFIXES.contains(&suffix) && factor_between(suffix, expected).is_some())
        });
        if expected.is_empty() || is_multiple {
            return CodeUnit::Unstated;
        } else if bare_name(self.name).contains('/') || ColumnName::parse(self.name).stem.contains('/') {
            return CodeUnit::InDoubt("its name is that of a ratio".into());
        } else if let Some(suffix) = vague {
            return CodeUnit::InDoubt(format!("its name ends with '{suffix}'"));
        }
        match (&self.stated, &self.convention.unit) {
            (CodeUnit::InDoubt(_), CodeUnit::Unstated) => self.stated.clone(),
            (_, CodeUnit::Unstated) => {
                let has_settings_of_units = !self.code.writes_cgs || !self.facts.comments.is_empty();
                Input { kind: self.kind, field, name: self.name, expected }.unit_in(self.facts, has_settings_of_units)
            }
            (_, by_code) => by_code.clone(),
        }
    }
}
