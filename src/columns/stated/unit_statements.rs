//! What a file says of units away from the column itself: in its comments, and in settings such as `unit_density`.

use fermibose_labels::column_name::stem;
use fermibose_labels::facts::{Facts, speaks_of_units};
use fermibose_labels::units::factor_between;

use super::unit_phrases::{Phrase, Stated, is_among, phrases};
use crate::Field;
use crate::columns::codes::convention::CodeUnit;
use crate::columns::names::{Quantity, recognise};
use crate::problem::Kind;

/// In the key of a setting, these say nothing of what it is the unit of.
const FILLERS: [&str; 16] = [
    "in", "to", "of", "system", "code", "base", "factor", "factors", "internal", "physical", "phys", "opt", "g", "cm",
    "per", "s",
];

/// What a comment may give a system of units for, with no bearing on our inputs.
const OTHER_QUANTITIES: &str = "r radius radii x y z position positions coordinates length lengths distance m mass masses time times age \
    l luminosity v velocity velocities b field opacity";

/// One column that is an input, and has no unit of its own.
pub struct Input<'a> {
    pub kind: Kind,
    pub field: Field,
    pub name: &'a str,
    /// The unit that the input takes.
    pub expected: &'a str,
}

/// What one comment or setting comes to.
enum Statement {
    /// This very column is in that unit.
    OfColumn(String),
    /// All are in that system.
    OfAll(String),
    Doubt,
}

impl Input<'_> {
    fn is_called(&self, words: &str) -> bool {
        let means_field = |name: &str| {
            recognise(self.kind, name).is_some_and(|meaning| meaning.quantity == Quantity::Field(self.field))
        };
        let singular =
            words.strip_suffix("ies").map(|rest| format!("{rest}y")).or(words.strip_suffix('s').map(str::to_owned));
        stem(words) == stem(self.name)
            || means_field(words)
            || singular.is_some_and(|singular| singular.len() > 3 && means_field(&singular))
    }

    fn statement_of(&self, Phrase { subject, unit }: Phrase) -> Option<Statement> {
        let is_the_subject = !subject.is_empty() && self.is_called(&subject.join(" "));
        let may_be_meant = subject.is_empty() || subject.iter().any(|word| self.is_called(word));
        // A system is mostly that of the whole file, whatever a comment calls that.
        let is_of_whole_file = may_be_meant || !subject.last().is_some_and(|word| is_among(OTHER_QUANTITIES, word));
        match unit {
            Stated::Known(unit) if is_the_subject => Some(Statement::OfColumn(unit)),
            Stated::Known(unit) if subject.is_empty() && ["SI", "cgs"].contains(&unit.as_str()) => {
                Some(Statement::OfAll(unit))
            }
            Stated::Known(unit) if factor_between(&unit, self.expected) == Some(1.0) => None,
            Stated::Known(unit) if unit == "SI" => is_of_whole_file.then_some(Statement::Doubt),
            Stated::UnknownSystem => is_of_whole_file.then_some(Statement::Doubt),
            // A temperature may be in eV, but an energy in erg is none.
            Stated::Known(unit)
                if subject.is_empty() && self.field == Field::Temperature && !unit.contains(['V', 'K']) =>
            {
                None
            }
            Stated::OfAnotherDimension => is_the_subject.then_some(Statement::Doubt),
            Stated::Known(_) | Stated::Unknown => (is_the_subject || may_be_meant).then_some(Statement::Doubt),
        }
    }

    /// Whether a code's unit of what these words name would change the numbers of this input.
    fn depends_on(&self, words: &[String]) -> bool {
        let names = |parts: &[&str], letters: &str| {
            words.iter().any(|word| {
                parts.iter().any(|part| word.contains(part)) || (word.len() == 1 && letters.contains(word.as_str()))
            })
        };
        let of_density = names(&["dens", "rho", "mass", "length", "dist"], "dml");
        let of_energy = names(&["time", "vel", "pres", "ener", "length", "dist"], "tvpel");
        words.is_empty()
            || words.iter().any(|word| self.is_called(word))
            || match self.field {
                Field::Temperature | Field::TemperatureGuess => names(&["temp"], "t"),
                Field::Density | Field::NumberDensity => of_density,
                Field::Pressure => of_density || of_energy,
                _ => of_energy,
            }
    }

    fn statements_of_setting(&self, key: &str, value: &str) -> Vec<Statement> {
        let own_key = key.rsplit('/').next().unwrap_or(key).to_lowercase();
        let bare = ["units", "unit", "cgs", "conversion"].iter().fold(own_key, |key, word| key.replace(word, " "));
        let words = bare
            .split(|character: char| !character.is_alphabetic())
            .filter(|word| !word.is_empty() && !FILLERS.contains(word));
        let words: Vec<_> = words.map(str::to_owned).collect();
        let value = value.trim_matches(['"', '\'', ' ']);
        if ["", "none", "-"].contains(&value.to_lowercase().as_str()) || value.parse() == Ok(1.0) {
            return Vec::new();
        }
        let found = phrases(&format!("{} in {value}", words.join(" ")), self.expected);
        // A code's unit of mass or length enters every quantity, unless it is that of cgs.
        let is_of_base = words.iter().any(|word| word.contains("mass") || word.contains("length"));
        let is_other_base = is_of_base && !["g", "cm", "cgs"].contains(&value);
        if self.depends_on(&words) && (found.is_empty() || is_other_base) {
            return vec![Statement::Doubt];
        }
        found.into_iter().filter_map(|phrase| self.statement_of(phrase)).collect()
    }

    /// `has_settings_of_units` is false for a code that writes cgs, whatever else it has units for.
    pub fn unit_in(&self, facts: &Facts, has_settings_of_units: bool) -> CodeUnit {
        let mut statements = Vec::new();
        for comment in &facts.comments {
            let found = phrases(comment, self.expected).into_iter().filter_map(|phrase| self.statement_of(phrase));
            statements.extend(found.map(|statement| (statement, format!("'{:.80}'", comment.trim()))));
        }
        for (key, value) in facts.settings.iter().filter(|(key, _)| has_settings_of_units && speaks_of_units(key)) {
            let found = self.statements_of_setting(key, value);
            statements.extend(found.into_iter().map(|statement| (statement, format!("'{key}' = {value:.40}"))));
        }
        self.unit_by(&statements, facts)
    }

    /// What is said of the column goes before any doubt, and that before what is said of all.
    fn unit_by(&self, statements: &[(Statement, String)], facts: &Facts) -> CodeUnit {
        let mut of_column = Vec::new();
        let mut of_all = Vec::new();
        let mut doubt = facts.doubt_of_units.clone();
        for (statement, quote) in statements {
            match statement {
                Statement::OfColumn(unit) => of_column.push((unit, quote)),
                Statement::OfAll(unit) => of_all.push((unit, quote)),
                Statement::Doubt => _ = doubt.get_or_insert_with(|| format!("the file says {quote}")),
            }
        }
        let units = match doubt {
            _ if !of_column.is_empty() => of_column,
            Some(cause) => return CodeUnit::InDoubt(cause),
            None => of_all,
        };
        let Some(&(unit, quote)) = units.first() else { return CodeUnit::Unstated };
        match units
            .iter()
            .find(|(other, _)| factor_between(other, self.expected) != factor_between(unit, self.expected))
        {
            Some((_, other)) => CodeUnit::InDoubt(format!("the file says both {quote} and {other}")),
            None => CodeUnit::Known(unit.clone()),
        }
    }
}
