//! From a column's stored numbers to an input's values: logarithms, multiples and units.

use crate::columns::names::{ColumnName, Logarithm, Notation, Quantity};
use crate::columns::units;
use crate::{Field, Float, Problem};

/// What the options say of one input, or what is finally done to it.
#[derive(Clone, Copy, Default)]
pub struct Decoding {
    pub logarithm: Option<Logarithm>,
    pub factor: Option<f64>,
}

impl Decoding {
    /// Adds what a column's name and unit say, where the options have not spoken. Also gives words for the summary.
    pub fn completed(
        mut self,
        problem: &Problem,
        quantity: Quantity,
        name: &str,
        unit: Option<&str>,
    ) -> Result<(Self, Vec<String>), String> {
        let (notation, mut words) = (Notation::of(problem.kind, name, quantity), Vec::new());
        if let Notation::Logarithm(logarithm) = notation {
            self.logarithm.get_or_insert(logarithm);
        }
        match self.logarithm {
            Some(Logarithm::Common) => words.push("as log10".to_owned()),
            Some(Logarithm::Natural) => words.push("as ln".to_owned()),
            None => {}
        }
        if let (Quantity::Field(field), None) = (quantity, self.factor) {
            let unit = ColumnName::parse(name).unit.or(unit).unwrap_or("");
            // A logarithm is a pure number, so this says nothing of its argument.
            let unit = if self.logarithm.is_some() && ["-", "1", "dex"].contains(&unit) { "" } else { unit };
            let (factor, unit) = factor_of(problem, field, notation, unit).map_err(|cause| {
                format!("'{}' {cause}; give --scale {field}=FACTOR (1 if it needs none)", name.trim())
            })?;
            if factor != 1.0 {
                words.push(format!("converted from {unit}"));
                self.factor = Some(factor);
            }
        }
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
