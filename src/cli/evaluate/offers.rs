//! What each column of the input offers: by the code that wrote it, and by its unit.

use fermibose_files::Source;
use fermibose_labels::column_name::ColumnName;
use fermibose_labels::facts::Facts;

use super::arguments::Common;
use crate::cli::column_list::ColumnList;
use crate::columns::codes;
use crate::columns::codes::code::Code;
use crate::columns::codes::convention::Convention;
use crate::columns::names::{Quantity, recognise, recognise_in_file};
use crate::columns::selection::{Candidates, Supply};
use crate::columns::units;
use crate::problem::Kind;
use crate::{Field, Problem};

/// The units of this many columns are looked up before the choice. That of any other is checked once it is chosen.
const MAX_UNITS: usize = 256;

pub struct Offers {
    kind: Kind,
    pub code: &'static Code,
    pub facts: Facts,
    /// One for each column.
    pub conventions: Vec<Convention>,
    /// The columns whose units measure something else than their names say: the field, and why.
    pub ruled_out: Vec<(Field, String)>,
    /// Whether what the file's mass fractions leave counts as metals.
    pub leaves_metals: bool,
}

impl Offers {
    pub fn none(kind: Kind) -> Self {
        let (conventions, ruled_out) = (Vec::new(), Vec::new());
        Self { kind, code: &Code::NONE, facts: Facts::default(), conventions, ruled_out, leaves_metals: false }
    }

    pub fn new(kind: Kind, source: &dyn Source, columns: &ColumnList, common: &Common) -> Self {
        let facts = source.facts();
        let code = common.code.unwrap_or_else(|| codes::recognise(&facts));
        let mut conventions = code.conventions(&facts);
        for index in conventions.len()..columns.names.len() {
            conventions.push(Convention { is_offered: false, ..conventions[columns.stored(index)].clone() });
        }
        let leaves_metals = (code.leaves_metals)(&facts);
        let mut offers = Self { code, facts, conventions, leaves_metals, ..Self::none(kind) };

        let repeats = columns.repeats();
        offers.withdraw(|_, index| repeats[index]);
        offers.choose_between_cells_and_records(source, columns, common);
        offers.yield_to_stated_fractions(common);
        offers.rule_out_by_units(source, columns, common);
        offers
    }

    /// What a column is offered for.
    pub fn quantity(&self, index: usize) -> Option<Quantity> {
        let convention = Some(&self.conventions[index]).filter(|convention| convention.is_offered)?;
        Some(recognise_in_file(self.kind, &convention.name)?.quantity)
    }

    /// A name for each column that means the same in any file, or an empty one.
    pub fn names(&self) -> Vec<String> {
        self.conventions.iter().map(Convention::offer).collect()
    }

    pub fn candidates(&self, stated: Vec<Supply>) -> Candidates {
        let fallbacks: Vec<_> = self.conventions.iter().map(|convention| convention.is_fallback).collect();
        Candidates::of_file(self.kind, &self.names(), &fallbacks, stated)
    }

    fn withdraw(&mut self, is_withdrawn: impl Fn(&Self, usize) -> bool) {
        for index in 0..self.conventions.len() {
            self.conventions[index].is_offered &= !is_withdrawn(self, index);
        }
    }

    fn named<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Vec<Quantity> {
        names.into_iter().filter_map(|name| Some(recognise(self.kind, name)?.quantity)).collect()
    }

    /// Records and tracers beside the cells of a mesh are passed over, unless `--map` takes the density from them.
    fn choose_between_cells_and_records(&mut self, source: &dyn Source, columns: &ColumnList, common: &Common) {
        let density = Quantity::Field(Field::Density);
        let is_secondary = |index: usize| source.is_secondary(columns.stored(index));
        let mapped = common.map.iter().find(|(name, _)| self.named([name]) == [density]);
        if let Some(column) = mapped.and_then(|(_, wanted)| columns.find(wanted).ok()) {
            let is_apart = |index: usize| columns.group(index) != columns.group(column);
            self.withdraw(|_, index| {
                is_secondary(index) != is_secondary(column) || (is_secondary(index) && is_apart(index))
            });
        } else if (0..self.conventions.len()).any(|index| self.quantity(index) == Some(density) && !is_secondary(index))
        {
            self.withdraw(|_, index| is_secondary(index));
        }
    }

    /// What only stands in for a composition is not added to one that the user gives.
    fn yield_to_stated_fractions(&mut self, common: &Common) {
        let stated = self.named(common.set.iter().map(|set| &set.0).chain(common.map.iter().map(|map| &map.0)));
        if stated.iter().any(|quantity| matches!(quantity, Quantity::Fraction(_))) {
            self.leaves_metals = false;
            self.withdraw(|offers, index| {
                offers.conventions[index].is_fallback && offers.quantity(index).is_some_and(Quantity::is_of_composition)
            });
        }
    }

    /// `--scale` and `--per-volume` say that the user knows what the unit is.
    fn rule_out_by_units(&mut self, source: &dyn Source, columns: &ColumnList, common: &Common) {
        let known = self.named(common.scale.iter().map(|scale| &scale.0).chain(&common.per_volume));
        let field_of = |index: usize| match self.quantity(index).filter(|quantity| !known.contains(quantity))? {
            Quantity::Field(field) if !self.conventions[index].is_per_volume => Some((index, field)),
            _ => None,
        };
        let problem = Problem::new(self.kind, self.kind.givens()[0]);
        for (index, field) in (0..self.conventions.len()).filter_map(field_of).take(MAX_UNITS).collect::<Vec<_>>() {
            let in_name = ColumnName::parse(&columns.names[index]).unit.map(str::to_owned);
            let unit = in_name.or_else(|| source.unit(index)).unwrap_or_default();
            if let Err(wrong) = units::conversion(&problem, field, &unit)
                && wrong.is_of_another_quantity()
            {
                self.conventions[index].is_offered = false;
                self.ruled_out.push((field, format!("{} {wrong}", columns.short_label(index))));
            }
        }
    }
}
