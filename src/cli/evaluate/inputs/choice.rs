//! Step 2: the sources that are chosen for the inputs, and the columns that are left beside them.

use super::find::FileColumns;
use super::options::InputOptions;
use crate::Field;
use crate::cli::evaluate::arguments::Common;
use crate::cli::failure::Outcome;
use crate::columns::names::Quantity;
use crate::columns::selection::{InputSource, Selection};
use crate::problem::Kind;

/// The sources that were chosen, and what they were chosen from.
pub struct Choice<'a> {
    pub selection: Selection,
    pub columns: &'a FileColumns,
    pub options: InputOptions<'a>,
}

impl<'a> Choice<'a> {
    pub fn new(options: InputOptions<'a>, columns: &'a FileColumns, common: &Common) -> Outcome<Self> {
        Ok(Self { selection: options.select(common.given.as_deref())?, columns, options })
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

    /// The column of a field that the file's own run found for the states that ours starts from.
    pub fn stored_result(&self, field: Field) -> Option<usize> {
        let problem = &self.selection.problem;
        let has_own_states = matches!(problem.kind, Kind::Eos(_)) && self.selection.column_of(problem.given).is_some();
        // A lone t may be the time.
        let is_sure = |&column: &usize| self.columns.conventions[column].name.trim() != "t";
        self.unused_column(field).filter(is_sure).filter(|_| has_own_states && !problem.inputs().contains(&field))
    }

    /// The column to check our pressure against: the one that `--map` names, or else that of the file's own states.
    pub fn stored_pressure(&self) -> Option<usize> {
        let own = || self.stored_result(Field::Pressure);
        self.options.mapped_to(Field::Pressure).or_else(own).filter(|_| self.can_check_pressure())
    }

    /// The column of a source, unless the user chose it.
    pub fn own_choice(&self, source: &InputSource) -> Option<usize> {
        source.column().filter(|&column| !self.options.is_mapped(column))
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
