//! Step 2: the sources that are chosen for the inputs, and what their names and places leave open.

use super::find::FileColumns;
use super::options::{InputOptions, Value};
use crate::Field;
use crate::cli::evaluate::arguments::Common;
use crate::cli::failure::Outcome;
use crate::columns::codes::convention::Convention;
use crate::columns::lookalikes::{could_be_abundance_letter, looks_like_species};
use crate::columns::names::Quantity;
use crate::columns::selection::{InputSource, Selection};
use crate::problem::Kind;

/// The sources that were chosen, and what they were chosen from.
pub struct Choice<'a> {
    pub selection: Selection,
    /// A column `p` among the selection's mass fractions, which counts only if its values are those of free protons.
    pub possible_protons: Option<InputSource>,
    pub columns: &'a FileColumns,
    pub options: InputOptions<'a>,
}

impl<'a> Choice<'a> {
    pub fn new(options: InputOptions<'a>, columns: &'a FileColumns, common: &Common) -> Outcome<Self> {
        let mut selection = options.select(common.given.as_deref())?;
        let possible_protons = selection.possible_protons(&columns.standard_names());
        selection.sources.extend(possible_protons);
        Ok(Self { selection, possible_protons, columns, options })
    }

    pub fn is_used(&self, column: usize) -> bool {
        self.selection.sources.iter().any(|source| source.column() == Some(column))
    }

    /// The unused column with the surest name for a field, in the group of the first input.
    pub fn unused_column(&self, field: Field) -> Option<usize> {
        let list = &self.columns.list;
        let home = list.group(self.selection.sources[0].column()?);
        let mut candidates = self.options.candidates().columns_for(field).into_iter();
        candidates.find(|&column| !self.is_used(column) && list.group(column) == home)
    }

    /// Whether the run finds the pressure of stellar matter, and does not start from it.
    pub fn can_check_pressure(&self) -> bool {
        let problem = &self.selection.problem;
        matches!(problem.kind, Kind::Eos(_)) && !problem.at_pressure && problem.given != Field::Pressure
    }

    /// The column to check our pressure against: the one that `--map` names, or else that of the file's own states.
    pub fn stored_pressure(&self) -> Option<usize> {
        let has_own_states = self.selection.column_of(self.selection.problem.given).is_some();
        let own = || self.unused_column(Field::Pressure).filter(|_| has_own_states);
        self.options.mapped_to(Field::Pressure).or_else(own).filter(|_| self.can_check_pressure())
    }

    /// The column of a source, unless the user chose it.
    fn own_choice(&self, source: &InputSource) -> Option<usize> {
        source.column().filter(|&column| !self.options.is_mapped(column))
    }

    /// Refuses a state from two groups, of which one has both its parts.
    pub fn check_groups(&self) -> Result<(), String> {
        let [first, second] = [0, 1].map(|position| &self.selection.sources[position]);
        for (source, partner) in [(first, second), (second, first)] {
            let (Some(column), Some(partner), Quantity::Field(field)) =
                (self.own_choice(source), partner.column(), source.quantity)
            else {
                continue;
            };
            let is_beside_partner = |&other: &usize| self.columns.list.group(other) == self.columns.list.group(partner);
            let rival = self.options.candidates().columns_for(field).into_iter().find(is_beside_partner);
            if let Some(rival) =
                rival.filter(|&rival| self.columns.list.original(rival) != self.columns.list.original(column))
            {
                let [best, rival, partner] = [column, rival, partner].map(|index| self.columns.list.short_label(index));
                return Err(format!(
                    "{field} could be either of {best} and {rival}, which is beside {partner}; choose with --map {field}=SOURCE"
                ));
            }
        }
        Ok(())
    }

    /// `is_scalar` says whether the source at a position is one value for all cells.
    pub fn warnings(&self, is_scalar: impl Fn(usize) -> bool) -> Vec<String> {
        self.warning_about_time()
            .into_iter()
            .chain(self.warning_about_groups(is_scalar))
            .chain(self.warning_about_species())
            .collect()
    }

    fn warning_about_time(&self) -> Option<String> {
        let column = self.selection.column_of(Field::Temperature).filter(|&column| !self.options.is_mapped(column))?;
        (self.columns.conventions[column].name.trim() == "t")
            .then(|| "'t' is taken for the temperature, not the time; --map temperature=SOURCE settles it".into())
    }

    /// A composition may lie in a group within that of the state.
    fn warning_about_groups(&self, is_scalar: impl Fn(usize) -> bool) -> Option<String> {
        let sources = self.selection.sources.iter().enumerate().filter(|(position, _)| !is_scalar(*position));
        let arrays: Vec<_> = sources.filter_map(|(_, source)| Some((source, source.column()?))).collect();
        let (&(leader, first), others) = arrays.split_first()?;
        let home = self.columns.list.group(first);
        let is_apart = |&&(source, column): &&(&InputSource, usize)| {
            let group = self.columns.list.group(column);
            let is_within = home.is_empty() || group.strip_prefix(home).is_some_and(|rest| rest.starts_with('/'));
            let is_chosen = self.own_choice(source).is_none() && self.own_choice(leader).is_none();
            group != home && !is_chosen && !(is_within && source.quantity.is_of_composition())
        };
        let [one, other] = [first, others.iter().find(is_apart)?.1].map(|index| self.columns.list.short_label(index));
        Some(format!("{one} and {other} are in different groups; if they belong together, name both with --map"))
    }

    /// Columns beside the mass fractions that may be some too. Beside `--rest`, nothing else would show that they are lost.
    fn warning_about_species(&self) -> Option<String> {
        let has_rest = self.options.values.iter().any(|value| matches!(value, Value::Rest));
        let is_left_out = |&column: &usize| {
            let Convention { name, is_candidate, .. } = &self.columns.conventions[column];
            let is_unknown = *is_candidate && self.columns.quantity(column).is_none() && !self.is_used(column);
            is_unknown && (looks_like_species(name) || (has_rest && could_be_abundance_letter(name)))
        };
        let left_out: Vec<_> = (0..self.columns.list.names.len()).filter(is_left_out).collect();
        (self.selection.has_fraction_columns() && !left_out.is_empty()).then(|| {
            let labels = self.columns.list.short_labels(&left_out);
            format!("left out as no known species: {labels}; give any that is one with --map ISOTOPE=SOURCE")
        })
    }

    /// What the summary says of mass fractions that another composition went before.
    pub fn unused_fractions(&self) -> Option<String> {
        let is_fraction = |&column: &usize| matches!(self.columns.quantity(column), Some(Quantity::Fraction(_)));
        let fractions: Vec<_> = (0..self.columns.list.names.len()).filter(is_fraction).collect();
        (!self.selection.has_fraction_columns() && !fractions.is_empty()).then(|| {
            format!(
                "the mass fractions {}, since the composition is given otherwise",
                self.columns.list.short_labels(&fractions)
            )
        })
    }
}
