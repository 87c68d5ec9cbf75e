//! From a column's stored numbers to an input's values: logarithms, multiples and units.

use fermibose_labels::column_name::{ColumnName, Logarithm};

use crate::columns::codes::convention::Convention;
use crate::columns::names::{Notation, Quantity};
use crate::columns::units;
use crate::{Field, Float, Problem};

/// What the options say of one input, or what is finally done to it.
#[derive(Clone, Copy, Default)]
pub struct Decoding {
    pub logarithm: Option<Logarithm>,
    pub factor: Option<f64>,
    /// Whether it is still to be divided by the density.
    pub is_per_volume: bool,
}

/// What a file says of one column.
pub struct Description<'a> {
    /// As the file has it.
    pub name: &'a str,
    pub convention: &'a Convention,
    /// From an attribute or a row of units, or else from the file's code.
    pub unit: Option<&'a str>,
}

impl Description<'_> {
    fn stated_unit(&self) -> Option<&str> {
        ColumnName::parse(self.name).unit.or(self.unit)
    }
}

impl Decoding {
    /// Adds what the file says, where the options have not spoken. Also gives words for the summary.
    pub fn completed(
        mut self,
        problem: &Problem,
        quantity: Quantity,
        column: &Description,
    ) -> Result<(Self, Vec<String>), String> {
        let (notation, mut words) = (Notation::of(problem.kind, &column.convention.name, quantity), Vec::new());
        if let Notation::Logarithm(logarithm) = notation {
            self.logarithm.get_or_insert(logarithm);
        }
        match self.logarithm {
            Some(Logarithm::Common) => words.push("as log10".to_owned()),
            Some(Logarithm::Natural) => words.push("as ln".to_owned()),
            None => {}
        }
        self.is_per_volume |= column.convention.is_per_volume && quantity != Quantity::Field(Field::Density);
        let field = match quantity {
            Quantity::Field(field) => Some(field),
            // A partial density has the unit of the density.
            Quantity::Fraction(_) => self.is_per_volume.then_some(Field::Density),
        };
        if let (Some(field), None) = (field, self.factor) {
            let unit = column.stated_unit().unwrap_or("");
            // A logarithm is a pure number, so this says nothing of its argument.
            let unit = if self.logarithm.is_some() && ["-", "1", "dex"].contains(&unit) { "" } else { unit };
            let found = if self.is_per_volume && field != Field::Density {
                let factor = units::conversion_per_volume(problem, field, unit).map_err(|wrong| wrong.to_string());
                factor.map(|factor| (factor, unit.to_owned()))
            } else {
                factor_of(problem, field, notation, unit)
            };
            let (factor, unit) = found.map_err(|cause| {
                format!("'{}' {cause}; give --scale {field}=FACTOR (1 if it needs none)", column.name.trim())
            })?;
            if factor != 1.0 {
                words.push(format!("converted from {unit}"));
            }
            self.factor = (!unit.is_empty()).then_some(factor);
        }
        words.extend(self.is_per_volume.then(|| "over the density".to_owned()));
        Ok((self, words))
    }

    pub fn changes_values(self) -> bool {
        self.logarithm.is_some() || self.factor.is_some_and(|factor| factor != 1.0)
    }

    pub fn apply<T: Float>(self, values: &mut [T]) {
        if !self.changes_values() {
            return;
        }
        for value in values {
            let plain = match self.logarithm {
                Some(Logarithm::Common) => 10_f64.powf(value.widen()),
                Some(Logarithm::Natural) => value.widen().exp(),
                None => value.widen(),
            };
            *value = T::narrow(plain * self.factor.unwrap_or(1.0));
        }
    }
}

/// The factor for a column's unit or its name's multiple, and the unit that it converts from.
fn factor_of(problem: &Problem, field: Field, notation: Notation, unit: &str) -> Result<(f64, String), String> {
    let convert = |unit: &str| units::conversion(problem, field, unit).map_err(|wrong| wrong.to_string());
    let Notation::Multiple(power) = notation else { return Ok((convert(unit)?, unit.to_owned())) };
    let base = if field == Field::Temperature { "K" } else { "g/cm**3" };
    let multiple = format!("1e{power} {base}");
    let (stated, factor) = (convert(unit)?, convert(&multiple)?);
    // T9 [GK] says the same thing twice, and so, loosely, does T9 [K].
    if unit.is_empty() || stated == convert(base)? || (stated / factor - 1.0).abs() < 1e-12 {
        Ok((factor, multiple))
    } else {
        Err(format!("is in {multiple} by its name, and in {unit} by its unit"))
    }
}
