//! Decides which column or stated value feeds each input of a problem.

use std::collections::HashSet;

use super::names::{Meaning, Notation, Quantity, recognise_in_file, variant_of};
use super::start::Start;
use crate::problem::Kind;
use crate::problem::definition::GIVENS_AT_PRESSURE;
use crate::{Composition, Field, Problem};

/// The ways to give a composition, for messages.
pub const COMPOSITIONS: &str = "abar with zbar or ye, sumy with ye, or mass fractions such as he4";

/// Where a quantity comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// The column with this index.
    Column(usize),
    /// Something that the caller holds, such as a constant, under this index.
    Value(usize),
}

/// A quantity, and where it comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InputSource {
    pub quantity: Quantity,
    pub origin: Origin,
}

impl InputSource {
    pub fn column(&self) -> Option<usize> {
        if let Origin::Column(index) = self.origin { Some(index) } else { None }
    }
}

/// A problem, and what feeds it.
pub struct Selection {
    pub problem: Problem,
    /// The sources, in the order of the problem's inputs. Mass fractions follow, and stand for the parts of the
    /// composition that are left out.
    pub sources: Vec<InputSource>,
}

impl Selection {
    /// The column that feeds a field.
    pub fn column_of(&self, field: Field) -> Option<usize> {
        self.sources.iter().find(|source| source.quantity == Quantity::Field(field))?.column()
    }

    pub fn has_fraction_columns(&self) -> bool {
        self.sources.iter().any(|source| matches!(source.quantity, Quantity::Fraction(_)) && source.column().is_some())
    }
}

/// Why there is no selection. Each caller words it with its own options.
#[derive(Debug, PartialEq)]
pub enum Unsettled {
    /// Nothing supplies any of these.
    Missing(Vec<Field>),
    NoComposition,
    /// Two columns have equally good names.
    Tie {
        field: Field,
        columns: [usize; 2],
    },
    /// Each of these could be the quantity to start from.
    SeveralGivens(Vec<Field>),
    /// What was stated at this index feeds none of the problem's inputs.
    Unused {
        index: usize,
        inputs: Vec<Field>,
    },
}

/// All that could feed a problem.
pub struct Candidates {
    kind: Kind,
    /// What the user stated, which goes before what the columns' names say.
    stated: Vec<InputSource>,
    /// The other columns whose names mean something, with their indices.
    named: Vec<(usize, Meaning)>,
}

impl Candidates {
    /// For `eos`, the composition in `kind` only says whether `ye` alone will do. `fallbacks` marks the columns that are taken
    /// only where nothing else would do, and may be empty.
    #[cfg(any(feature = "c", test))]
    pub fn new(kind: Kind, columns: &[String], fallbacks: &[bool], stated: Vec<InputSource>) -> Self {
        Self::with_names(kind, columns, fallbacks, super::names::recognise, stated)
    }

    /// Chooses among the columns of a file. These may be logarithms or multiples, which the caller must undo.
    pub fn of_file(kind: Kind, columns: &[String], fallbacks: &[bool], stated: Vec<InputSource>) -> Self {
        Self::with_names(kind, columns, fallbacks, recognise_in_file, stated)
    }

    fn with_names(
        kind: Kind,
        columns: &[String],
        fallbacks: &[bool],
        recognise: fn(Kind, &str) -> Option<Meaning>,
        stated: Vec<InputSource>,
    ) -> Self {
        let mut named = Vec::new();
        for (column, meaning) in columns.iter().map(|name| recognise(kind, name)).enumerate() {
            let is_taken = stated.iter().any(|source| source.origin == Origin::Column(column));
            if let Some(meaning) = meaning
                && !is_taken
            {
                named
                    .push((column, if fallbacks.get(column) == Some(&true) { meaning.as_fallback() } else { meaning }));
            }
        }
        Self { kind, stated, named: without_repeated_species(named, columns) }
    }

    /// Chooses the inputs. `start` is what to start from, if the user chose it.
    pub fn select(&self, start: Option<Start>) -> Result<Selection, Unsettled> {
        let start = match start.or_else(|| self.stated_start_at_pressure()) {
            Some(start) => start,
            None => Start { given: self.default_given()?, at_pressure: false },
        };
        let selection = match self.kind {
            Kind::Eos(_) => self.select_stellar(start)?,
            kind => self.select_fields(Problem::new(kind, start.given).mass_per_cell(self.is_stated(Field::Mass)))?,
        };
        // A column of pressures that the problem does not start from is one to check the results against.
        let is_stored_pressure =
            |source: &InputSource| source.quantity == Quantity::Field(Field::Pressure) && source.column().is_some();
        let is_unused = |source: &InputSource| !selection.sources.contains(source) && !is_stored_pressure(source);
        match self.stated.iter().position(is_unused) {
            Some(index) => Err(Unsettled::Unused { index, inputs: selection.problem.inputs() }),
            None => Ok(selection),
        }
    }

    fn select_fields(&self, problem: Problem) -> Result<Selection, Unsettled> {
        let sources = problem.inputs().into_iter().map(|field| self.source_of(field)).collect::<Result<_, _>>()?;
        Ok(Selection { problem, sources })
    }

    /// A pressure and a temperature or an entropy that were both stated, with no density anywhere.
    fn stated_start_at_pressure(&self) -> Option<Start> {
        let given = GIVENS_AT_PRESSURE.into_iter().find(|&field| self.is_stated(field))?;
        (self.is_stated(Field::Pressure) && !self.has(Field::Density)).then_some(Start { given, at_pressure: true })
    }

    fn select_stellar(&self, Start { given, at_pressure }: Start) -> Result<Selection, Unsettled> {
        let first = self.source_of(if at_pressure { Field::Pressure } else { Field::Density })?;
        let problem = |composition| {
            let problem = Problem { at_pressure, ..Problem::eos(given, composition) };
            let has_guess = problem.seeks_temperature() && self.has(Field::TemperatureGuess);
            problem.temperature_guess(has_guess)
        };
        let fractions_are_stated = self.stated.iter().any(|source| matches!(source.quantity, Quantity::Fraction(_)));
        if !fractions_are_stated && let Some(composition) = self.best_composition() {
            return self.select_fields(problem(composition));
        }
        let fractions = self.fractions();
        if fractions.is_empty() && self.kind == Kind::Eos(Composition::Ye) {
            return self.select_fields(problem(Composition::Ye));
        } else if fractions.is_empty() {
            return Err(Unsettled::NoComposition);
        }
        let parts = self.parts_beside_fractions();
        let composition = if parts.contains(&Field::Abar) { Composition::AbarYe } else { Composition::SumyYe };
        let problem = problem(composition);
        let guess = problem.has_guess.then_some(Field::TemperatureGuess);
        let parts = parts.into_iter().chain(guess).map(|field| self.source_of(field)).collect::<Result<_, _>>()?;
        Ok(Selection { problem, sources: [vec![first, self.source_of(given)?], parts, fractions].concat() })
    }

    /// The inputs among abar, sumy and ye that go before what the mass fractions give. Columns that make a whole
    /// composition do not: fractions were stated to replace it.
    fn parts_beside_fractions(&self) -> Vec<Field> {
        let is_replaced =
            Composition::ALL.iter().any(|choice| choice.fields().iter().copied().all(|field| self.has_column(field)));
        let counts = |field: &Field| self.is_stated(*field) || (self.has(*field) && !is_replaced);
        let ions = [Field::Abar, Field::Sumy].into_iter().filter(counts).min_by_key(|&field| !self.is_stated(field));
        ions.into_iter().chain(Some(Field::Ye).filter(counts)).collect()
    }

    fn stated_source(&self, quantity: Quantity) -> Option<InputSource> {
        self.stated.iter().copied().find(|source| source.quantity == quantity)
    }

    fn is_stated(&self, field: Field) -> bool {
        self.stated_source(Quantity::Field(field)).is_some()
    }

    pub fn has(&self, field: Field) -> bool {
        self.is_stated(field) || self.has_column(field)
    }

    fn has_column(&self, field: Field) -> bool {
        self.meanings_of(field).next().is_some()
    }

    fn meanings_of(&self, field: Field) -> impl Iterator<Item = Meaning> {
        self.named.iter().map(|named| named.1).filter(move |meaning| meaning.quantity == Quantity::Field(field))
    }

    /// The columns whose names offer a field, the surest first.
    pub fn columns_for(&self, field: Field) -> Vec<usize> {
        self.ranked(Quantity::Field(field)).into_iter().map(|&(column, _)| column).collect()
    }

    fn ranked(&self, quantity: Quantity) -> Vec<&(usize, Meaning)> {
        let mut found: Vec<_> = self.named.iter().filter(|(_, meaning)| meaning.quantity == quantity).collect();
        found.sort_by_key(|(_, meaning)| meaning.rank);
        found
    }

    /// What was stated for a field, or else the column with its surest name.
    fn source_of(&self, field: Field) -> Result<InputSource, Unsettled> {
        let quantity = Quantity::Field(field);
        if let Some(source) = self.stated_source(quantity) {
            return Ok(source);
        }
        match self.ranked(quantity)[..] {
            [] => Err(Unsettled::Missing(vec![field])),
            [&(first, best), &(second, next), ..] if best.rank == next.rank => {
                Err(Unsettled::Tie { field, columns: [first, second] })
            }
            [&(column, _), ..] => Ok(InputSource { quantity, origin: Origin::Column(column) }),
        }
    }

    /// The only quantity that there is to start from or, of several, the temperature.
    fn default_given(&self) -> Result<Field, Unsettled> {
        let givens = self.kind.givens();
        let mut present: Vec<_> = givens.iter().copied().filter(|&field| self.is_stated(field)).collect();
        if present.is_empty() {
            present = givens.iter().copied().filter(|&field| self.has(field)).collect();
            let is_sure = |field: &Field| self.meanings_of(*field).any(|meaning| !meaning.is_fallback());
            if present.iter().any(is_sure) {
                present.retain(is_sure);
            }
            // A column of enthalpies counts only where it is the only choice.
            if present.len() > 1 {
                present.retain(|&field| field != Field::Enthalpy);
            }
        }
        let is_plain = |field: &&Field| self.meanings_of(**field).any(|meaning| meaning.notation == Notation::Plain);
        let plain: Vec<_> = present.iter().filter(is_plain).copied().collect();
        match (&present[..], &plain[..]) {
            ([], _) => Err(Unsettled::Missing(givens.to_vec())),
            _ if present.contains(&Field::Temperature) => Ok(Field::Temperature),
            (&[given], _) => Ok(given),
            (_, &[given]) if !self.is_stated(present[0]) => Ok(given),
            _ => Err(Unsettled::SeveralGivens(present)),
        }
    }

    /// The complete pair of columns of which the most was stated.
    fn best_composition(&self) -> Option<Composition> {
        let is_complete = |choice: &Composition| choice.fields().iter().copied().all(|field| self.has(field));
        let unstated =
            |choice: &Composition| choice.fields().iter().copied().filter(|&field| !self.is_stated(field)).count();
        Composition::ALL.into_iter().filter(is_complete).min_by_key(unstated)
    }

    fn fractions(&self) -> Vec<InputSource> {
        let mut sources = self.stated.clone();
        for &(column, Meaning { quantity, .. }) in &self.named {
            if self.stated_source(quantity).is_none() {
                sources.push(InputSource { quantity, origin: Origin::Column(column) });
            }
        }
        sources.retain(|source| matches!(source.quantity, Quantity::Fraction(_)));
        sources
    }
}

/// Of the columns for one species, such as `He4`, `X(He4)` and `log_he4`, this keeps the surest.
fn without_repeated_species(mut named: Vec<(usize, Meaning)>, columns: &[String]) -> Vec<(usize, Meaning)> {
    let mut seen = HashSet::new();
    named.sort_by_key(|(_, meaning)| meaning.rank);
    named.retain(|&(column, meaning)| match meaning.quantity {
        Quantity::Fraction(isotope) => seen.insert((isotope, variant_of(isotope, &columns[column]))),
        Quantity::Field(_) => true,
    });
    named.sort_by_key(|&(column, _)| column);
    named
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::columns::names::recognise;

    /// The names that are taken, from those of the columns and those that were stated.
    fn taken(columns: &str, stated: &str) -> Result<String, Unsettled> {
        let kind = Kind::Eos(Composition::SumyYe);
        let [columns, stated] =
            [columns, stated].map(|names| names.split_whitespace().map(String::from).collect::<Vec<_>>());
        let source = |(index, name): (usize, &String)| InputSource {
            quantity: recognise(kind, name).unwrap().quantity,
            origin: Origin::Value(index),
        };
        let selection =
            Candidates::of_file(kind, &columns, &[], stated.iter().enumerate().map(source).collect()).select(None)?;
        let name = |source: &InputSource| match source.origin {
            Origin::Column(index) => columns[index].as_str(),
            Origin::Value(index) => stated[index].as_str(),
        };
        Ok(selection.sources.iter().map(name).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn stated_values_and_surer_names_go_first() {
        for (columns, stated, want) in [
            ("rho dens T pres abar zbar ye", "", "dens T abar zbar"),
            ("rho T abar zbar", "Ye", "rho T abar Ye"),
            ("rho T eint abar zbar c12", "energy he4", "rho energy he4 c12"),
            ("logRho logT P/rho he4 C12/O16", "", "logRho logT he4"),
            ("rho rho_cgs T_e T/keV al26 al26m", "", "rho_cgs T/keV al26 al26m"),
            ("rho p he4", "", "rho p he4"),
            ("t T9 logRho he4", "", "logRho T9 he4"),
            ("logT temp lnd dens he4", "", "dens temp he4"),
            ("rho eint logP he4", "", "rho eint he4"),
            ("rho T He4 X(He4) log_he4 h1 log_h1 prot X(p_nse)", "", "rho T X(He4) h1 prot X(p_nse)"),
            ("rho T ye fe54", "", "rho T ye fe54"),
            ("rho T fe54 abar", "", "rho T abar fe54"),
            ("rho T ye", "ni56", "rho T ye ni56"),
            ("rho T abar ye", "he4", "rho T he4"),
            ("rho eint enthalpy he4", "", "rho eint he4"),
            ("he4", "entropy pressure", "pressure entropy he4"),
        ] {
            assert_eq!(taken(columns, stated).unwrap(), want);
        }
    }

    #[test]
    fn what_is_not_settled_says_why() {
        assert_eq!(taken("T he4", ""), Err(Unsettled::Missing(vec![Field::Density])));
        assert_eq!(taken("rho T abar", ""), Err(Unsettled::NoComposition));
        assert_eq!(taken("t rho T he4", ""), Err(Unsettled::Tie { field: Field::Temperature, columns: [0, 2] }));
        assert_eq!(taken("rho e s he4", ""), Err(Unsettled::SeveralGivens(vec![Field::Energy, Field::Entropy])));
        assert!(matches!(taken("rho T", "he4 zbar"), Err(Unsettled::Unused { index: 1, .. })));
    }
}
