//! What a column holds, by the habits of the code that wrote it.

/// What is known of a column's unit.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum CodeUnit {
    #[default]
    Unstated,
    Known(String),
    /// Why it may not be cgs.
    InDoubt(String),
}

impl CodeUnit {
    pub fn new(unit: Option<String>, doubt: Option<String>) -> Self {
        unit.map(Self::Known).or(doubt.map(Self::InDoubt)).unwrap_or_default()
    }

    pub fn known(&self) -> Option<&str> {
        if let Self::Known(unit) = self { Some(unit) } else { None }
    }
}

/// What a code means by one column.
#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    /// A name that means the same in any file.
    pub name: String,
    /// Whether it may be taken without `--map`.
    pub is_candidate: bool,
    /// Whether it is taken only where nothing else, stored or stated, would do.
    pub is_fallback: bool,
    /// Whether it holds the density times its quantity.
    pub is_per_volume: bool,
    pub unit: CodeUnit,
}

impl Convention {
    pub fn named(name: &str) -> Self {
        let name = name.to_owned();
        let unit = CodeUnit::Unstated;
        Self { name, is_candidate: true, is_fallback: false, is_per_volume: false, unit }
    }

    /// A column that is never an input, although its name would suggest one.
    pub fn no_input(name: &str) -> Self {
        Self { is_candidate: false, ..Self::named(name) }
    }

    pub fn fallback(name: &str) -> Self {
        Self { is_fallback: true, ..Self::named(name) }
    }

    pub fn per_volume(name: &str) -> Self {
        Self { is_per_volume: true, ..Self::fallback(name) }
    }

    pub fn with_unit(self, unit: CodeUnit) -> Self {
        Self { unit, ..self }
    }

    pub fn in_unit(self, unit: &str) -> Self {
        self.with_unit(CodeUnit::Known(unit.to_owned()))
    }

    /// The name, or an empty one if the column is no candidate.
    pub fn candidate_name(&self) -> String {
        if self.is_candidate { self.name.clone() } else { String::new() }
    }
}
