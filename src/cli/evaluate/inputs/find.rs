//! Step 1: finds what each column of the input holds, by its name, by the code that wrote it, and by its unit.

use std::iter::zip;

use fermibose_files::Source;
use fermibose_labels::column_name::ColumnName;
use fermibose_labels::facts::Facts;

use crate::cli::column_list::ColumnList;
use crate::cli::evaluate::arguments::Common;
use crate::columns::codes;
use crate::columns::codes::code::Code;
use crate::columns::codes::convention::{CodeUnit, Convention};
use crate::columns::lookalikes::{could_be_fractions, nuclear_letters};
use crate::columns::names::{Quantity, recognise, recognise_in_file};
use crate::columns::selection::{Candidates, InputSource};
use crate::columns::stated::description::Description;
use crate::columns::units;
use crate::problem::Kind;
use crate::{Field, Problem};

/// The units of this many columns are looked up before the choice. That of any other is checked once it is chosen.
const MAX_UNITS: usize = 256;

/// The columns of the input, and what is known of each.
pub struct FileColumns {
    kind: Kind,
    pub list: ColumnList,
    /// The code that wrote the file.
    pub code: &'static Code,
    pub facts: Facts,
    /// What each column means in that code.
    pub conventions: Vec<Convention>,
    /// The columns whose units measure something else than their names say: the field, and why.
    pub ruled_out: Vec<(Field, String)>,
    /// Whether what the file's mass fractions leave counts as metals.
    pub leaves_metals: bool,
    /// The columns whose one letter is taken for a nucleus.
    pub nuclear_letters: Vec<usize>,
}

impl FileColumns {
    /// No columns at all, for a run with no input file.
    pub fn none(kind: Kind) -> Self {
        Self {
            kind,
            list: ColumnList::default(),
            code: &Code::NONE,
            facts: Facts::default(),
            conventions: Vec::new(),
            ruled_out: Vec::new(),
            leaves_metals: false,
            nuclear_letters: Vec::new(),
        }
    }

    pub fn find(kind: Kind, file: &mut dyn Source, common: &Common) -> Result<Self, String> {
        let facts = file.facts();
        let list = ColumnList::of(file, &facts, common.named_columns());
        let code = common.code.unwrap_or_else(|| codes::recognise(&facts));
        let mut conventions = code.conventions(&facts);
        // The list ends with single columns of vectors. Each has its vector's convention, and is taken only by `--map`.
        for index in conventions.len()..list.names.len() {
            conventions.push(Convention { is_candidate: false, ..conventions[list.stored(index)].clone() });
        }
        let leaves_metals = (code.leaves_metals)(&facts);
        let mut columns = Self { list, code, facts, conventions, leaves_metals, ..Self::none(kind) };

        let repeats = columns.list.repeats();
        columns.exclude(|_, index| repeats[index]);
        let ignored = common.ignore.iter().map(|name| columns.list.find(name)).collect::<Result<Vec<_>, _>>()?;
        columns.exclude(|_, index| ignored.contains(&index));
        columns.choose_between_cells_and_records(file, common);
        if matches!(kind, Kind::Eos(_)) {
            columns.find_nuclear_letters(file);
        }
        let unwanted = columns.named(common.mapped_to_none());
        columns.exclude(|columns, index| columns.quantity(index).is_some_and(|quantity| unwanted.contains(&quantity)));
        columns.yield_to_stated_fractions(common);
        columns.rule_out_by_units(file, common);
        Ok(columns)
    }

    /// What the file says of a column. `stated` is the unit that its attributes or a row of units give it.
    pub fn description(&self, index: usize, stated: CodeUnit) -> Description<'_> {
        let Self { kind, code, ref facts, .. } = *self;
        let replaced_name = facts.replaced_names.get(self.list.stored(index)).map(String::as_str);
        Description {
            kind,
            facts,
            code,
            name: self.list.own_name(index),
            replaced_name,
            convention: &self.conventions[index],
            stated,
        }
    }

    /// Reaction networks call their lightest nuclei n, p, d and t.
    fn find_nuclear_letters(&mut self, file: &mut dyn Source) {
        let (columns, names): (Vec<_>, Vec<_>) = nuclear_letters(&self.standard_names()).into_iter().unzip();
        for ((column, name), values) in zip(columns.clone(), names).zip(file.peek(&columns)) {
            if could_be_fractions(&name, &values) {
                self.conventions[column].name = name;
                self.nuclear_letters.push(column);
            }
        }
    }

    /// The input that a column is a candidate for.
    pub fn quantity(&self, index: usize) -> Option<Quantity> {
        let convention = Some(&self.conventions[index]).filter(|convention| convention.is_candidate)?;
        Some(recognise_in_file(self.kind, &convention.name)?.quantity)
    }

    /// A name for each column that means the same in any file. It is empty for a column that is no candidate.
    pub fn standard_names(&self) -> Vec<String> {
        self.conventions.iter().map(Convention::candidate_name).collect()
    }

    pub fn candidates(&self, stated: Vec<InputSource>) -> Candidates {
        let fallbacks: Vec<_> = self.conventions.iter().map(|convention| convention.is_fallback).collect();
        Candidates::of_file(self.kind, &self.standard_names(), &fallbacks, stated)
    }

    /// Makes the columns that pass a test no candidates.
    fn exclude(&mut self, is_excluded: impl Fn(&Self, usize) -> bool) {
        for index in 0..self.conventions.len() {
            self.conventions[index].is_candidate &= !is_excluded(self, index);
        }
    }

    /// The inputs that these names from the options stand for.
    fn named<'a>(&self, names: impl IntoIterator<Item = &'a String>) -> Vec<Quantity> {
        names.into_iter().filter_map(|name| Some(recognise(self.kind, name)?.quantity)).collect()
    }

    /// Records and tracers beside the cells of a mesh are passed over, unless `--map` takes the density from them.
    fn choose_between_cells_and_records(&mut self, file: &dyn Source, common: &Common) {
        let density = Quantity::Field(Field::Density);
        let indices = 0..self.conventions.len();
        let is_record: Vec<_> = indices.clone().map(|index| file.is_secondary(self.list.stored(index))).collect();
        let mapped = common.mapped().find(|(name, _)| self.named([name]) == [density]);
        if let Some(column) = mapped.and_then(|(_, wanted)| self.list.find(wanted).ok()) {
            self.exclude(|Self { list, .. }, index| {
                let is_of_other_records = is_record[index] && list.group(index) != list.group(column);
                is_record[index] != is_record[column] || is_of_other_records
            });
        } else if indices.into_iter().any(|index| self.quantity(index) == Some(density) && !is_record[index]) {
            self.exclude(|_, index| is_record[index]);
        }
    }

    /// What only stands in for a composition is not added to one that the user gives.
    fn yield_to_stated_fractions(&mut self, common: &Common) {
        let stated = self.named(common.set.iter().map(|set| &set.0).chain(common.mapped().map(|map| &map.0)));
        if stated.iter().any(|quantity| matches!(quantity, Quantity::Fraction(_))) {
            self.leaves_metals = false;
            self.exclude(|columns, index| {
                columns.conventions[index].is_fallback
                    && columns.quantity(index).is_some_and(Quantity::is_of_composition)
            });
        }
    }

    /// `--scale` and `--per-volume` say that the user knows what the unit is.
    fn rule_out_by_units(&mut self, file: &dyn Source, common: &Common) {
        let known = self.named(common.scale.iter().map(|scale| &scale.0).chain(&common.per_volume));
        let field_of = |index: usize| match self.quantity(index).filter(|quantity| !known.contains(quantity))? {
            Quantity::Field(field) if !self.conventions[index].is_per_volume => Some((index, field)),
            _ => None,
        };
        let problem = Problem::new(self.kind, self.kind.givens()[0]);
        for (index, field) in (0..self.conventions.len()).filter_map(field_of).take(MAX_UNITS).collect::<Vec<_>>() {
            let in_name = ColumnName::parse(self.list.own_name(index)).unit.map(str::to_owned);
            let unit = in_name.or_else(|| file.unit(index)).unwrap_or_default();
            if let Err(wrong) = units::conversion(&problem, field, &unit)
                && wrong.is_of_another_quantity()
            {
                self.conventions[index].is_candidate = false;
                self.ruled_out.push((field, format!("{} {wrong}", self.list.short_label(index))));
            }
        }
    }
}
