//! Step 3: from a column's stored numbers to an input's values. It undoes logarithms, multiples and units.

use fermibose_labels::column_name::Logarithm;

use super::choice::Choice;
use crate::cli::evaluate::arguments::Common;
use crate::cli::failure::{Failure, Outcome};
use crate::columns::codes::convention::CodeUnit;
use crate::columns::names::{Notation, Quantity};
use crate::columns::selection::{InputSource, Origin, Selection};
use crate::columns::stated::description::Description;
use crate::columns::units;
use crate::{Field, Float, Problem};

/// About the natural logarithm of an energy or a pressure in cgs, by which its rounding is magnified.
const SIZE_OF_LOGARITHM: f64 = 40.0;

/// What is done to the numbers of one source, in this order. The options speak first, and the file completes it.
#[derive(Clone, Copy, Default)]
pub struct Decoding {
    /// The logarithm that is undone.
    pub logarithm: Option<Logarithm>,
    /// The factor to the input's unit. It is `None` if nothing states a unit.
    pub factor: Option<f64>,
    /// Whether it is then divided by the density.
    pub is_per_volume: bool,
}

/// How to turn the stored values of all the columns into inputs.
pub struct Decodings {
    /// How to decode each source of the selection.
    pub of_sources: Vec<Decoding>,
    /// How to decode the stored pressure, against which the results are checked.
    pub of_stored_pressure: Decoding,
}

/// What `--scale`, `--log`, `--ln` and `--per-volume` say.
pub fn from_options(choice: &Choice, common: &Common) -> Outcome<Decodings> {
    let as_source = |column| InputSource { quantity: Quantity::Field(Field::Pressure), origin: Origin::Column(column) };
    let mut sources = choice.selection.sources.clone();
    sources.extend(choice.stored_pressure().map(as_source));
    let inputs = choice.selection.problem.inputs();
    let positions_of = |option: &str, name: &str| choice.options.positions_of(option, name, &sources, &inputs);

    let mut decodings = vec![Decoding::default(); sources.len()];
    for name in &common.per_volume {
        if choice.options.quantity_named("--per-volume", name)? == Quantity::Field(Field::Density) {
            return Err(Failure::Usage("--per-volume is for what the density multiplies, not the density".into()));
        }
        for position in positions_of("--per-volume", name)? {
            decodings[position].is_per_volume = true;
        }
    }
    for (name, scale) in &common.scale {
        for position in positions_of("--scale", name)? {
            *decodings[position].factor.get_or_insert(1.0) *= scale;
        }
    }
    for (option, names, logarithm) in
        [("--log", &common.log, Logarithm::Common), ("--ln", &common.ln, Logarithm::Natural)]
    {
        for name in names {
            for position in positions_of(option, name)? {
                if decodings[position].logarithm.replace(logarithm).is_some() {
                    return Err(Failure::Usage(format!("{option}: {name} is called a logarithm twice")));
                }
            }
        }
    }
    let of_stored_pressure = decodings.split_off(choice.selection.sources.len()).pop().unwrap_or_default();
    Ok(Decodings { of_sources: decodings, of_stored_pressure })
}

/// What is per volume needs a density. A partial density with no factor of its own has that of the density.
pub fn settle_partial_densities(selection: &Selection, decodings: &mut [Decoding]) -> Outcome {
    let density_factor = decodings[0].factor;
    for (source, decoding) in selection.sources.iter().zip(decodings).filter(|(_, decoding)| decoding.is_per_volume) {
        if selection.problem.inputs()[0] != Field::Density {
            return Err(Failure::Usage("an input is stored per volume, so the density must be an input too".into()));
        }
        if matches!(source.quantity, Quantity::Fraction(_)) {
            decoding.factor = decoding.factor.or(density_factor);
        }
    }
    Ok(())
}

/// Why the factor from a column's unit is not known. `--scale` settles it.
pub struct UnitFault {
    pub field: Field,
    /// It goes on from the column's name.
    pub what: String,
    /// What in the file says so, if it is not the column itself.
    pub why: Option<String>,
}

impl Decoding {
    /// Adds what the file says, where the options have not spoken. Also gives words for the summary.
    pub fn completed(
        mut self,
        problem: &Problem,
        quantity: Quantity,
        column: &Description,
    ) -> Result<(Self, Vec<String>), UnitFault> {
        let notation = column.notation(quantity);
        let mut words = Vec::new();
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
            let is_times_density = self.is_per_volume && field != Field::Density;
            let expected = if is_times_density {
                units::times_density(problem.unit(field))
            } else {
                problem.unit(field).to_owned()
            };
            let unit = match column.unit(field, &expected, self.logarithm) {
                CodeUnit::Known(unit) => unit,
                CodeUnit::InDoubt(cause) if !quantity.is_of_composition() => {
                    return Err(UnitFault { field, what: format!("may not be in {expected}"), why: Some(cause) });
                }
                _ => String::new(),
            };
            let found = if is_times_density {
                let factor = units::conversion_per_volume(problem, field, &unit).map_err(|wrong| wrong.to_string());
                factor.map(|factor| (factor, unit))
            } else {
                factor_of(problem, field, notation, &unit)
            };
            let (factor, unit) = found.map_err(|what| UnitFault { field, what, why: None })?;
            if factor != 1.0 {
                words.push(format!("converted from {unit}"));
            }
            self.factor = (!unit.is_empty()).then_some(factor);
        }
        words.extend(self.is_per_volume.then(|| "over the density".to_owned()));
        Ok((self, words))
    }

    /// The relative spacing of the decoded values, if that of the stored ones is `epsilon`.
    pub fn spacing(self, epsilon: f64) -> f64 {
        if self.logarithm.is_some() { epsilon * SIZE_OF_LOGARITHM } else { epsilon }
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
    let stated = convert(unit)?;
    let factor = convert(&multiple)?;
    // T9 [GK] says the same thing twice, and so, loosely, does T9 [K].
    if unit.is_empty() || stated == convert(base)? || (stated / factor - 1.0).abs() < 1e-12 {
        Ok((factor, multiple))
    } else {
        Err(format!("is in {multiple} by its name, and in {unit} by its unit"))
    }
}
