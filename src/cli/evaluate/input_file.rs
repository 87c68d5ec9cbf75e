//! The INPUT file: its columns, and the arrays of those that were selected.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::arguments::Common;
use super::decoding::Decoding;
use super::kept::Kept;
use crate::Field;
use crate::cli::column_list::ColumnList;
use crate::cli::failure::{Failure, Outcome, about, describe};
use crate::cli::output::note;
use crate::columns::names::{ColumnName, Quantity, is_unknown_species, recognise_in_file, stem};
use crate::columns::selection::{Origin, Selection};
use crate::common::names::list;
use crate::files::{self, Array, Reading, Source, Template, shape_text};
use crate::problem::Kind;

pub struct InputFile<'a> {
    path: &'a Path,
    source: Box<dyn Source>,
    /// The columns that `--map` names.
    mapped: Vec<String>,
    /// Those that `--keep` names.
    kept: &'a [String],
}

/// The arrays that feed a problem.
#[derive(Default)]
pub struct Arrays {
    /// By the index of their supply in the selection.
    pub by_supply: HashMap<usize, Array>,
    pub shape: Vec<usize>,
    pub kept: Vec<Kept>,
    /// Whether the entropy comes from a column whose unit nothing states.
    pub entropy_has_no_unit: bool,
}

impl<'a> InputFile<'a> {
    pub fn open(path: &'a Path, kind: Kind, common: &'a Common, scratch: &Path) -> Outcome<Self> {
        let is_mapped = |name: &str| common.map.iter().any(|(_, source)| stem(source) == stem(name));
        let is_kept = |name: &str| common.keep.iter().any(|kept| stem(kept) == stem(name));
        let is_wanted = |name: &str| recognise_in_file(kind, name).is_some() || is_mapped(name) || is_kept(name);
        let reading = Reading { is_wanted: &is_wanted, scratch: scratch.to_owned() };
        let mapped = common.map.iter().map(|(_, source)| source.clone()).collect();
        Ok(Self { path, source: files::open(path, &reading).map_err(about(path))?, mapped, kept: &common.keep })
    }

    pub fn recorded_coulomb(&self) -> Option<bool> {
        self.source.recorded_coulomb()
    }

    pub fn columns(&self) -> ColumnList {
        ColumnList::of(&*self.source)
    }

    pub fn files(&self) -> Vec<PathBuf> {
        self.source.files().to_vec()
    }

    /// For `--same-format`.
    pub fn template(&self) -> Outcome<Box<dyn Template>> {
        let (file, format) = (describe(self.path), self.source.format());
        let is_another_kind = || {
            Failure::Usage(format!("--same-format is for AMReX, FLASH and Athena++ snapshots, not {file} ({format})"))
        };
        self.source.template().map_err(about(self.path))?.ok_or_else(is_another_kind)
    }

    /// Opens the selected columns, completes their decodings, and says what each is taken for.
    pub fn into_arrays(self, selection: &Selection, decodings: &mut [Decoding]) -> Outcome<Arrays> {
        let (columns, file, format) = (self.columns(), describe(self.path), self.source.format());
        let mut warnings = self.doubts(selection, &columns);
        let column_of = |(position, origin)| match origin {
            Origin::Column(index) => Some((position, index)),
            Origin::Value(_) => None,
        };
        let (positions, indices): (Vec<_>, Vec<_>) =
            selection.supplies.iter().map(|supply| supply.origin).enumerate().filter_map(column_of).unzip();
        if indices.is_empty() {
            return Err(Failure::Usage(format!("nothing would be read from {file}: --set gives every input")));
        }

        let in_file = |message: String| Failure::Failed(format!("{file}: {message}"));
        let copied = self.kept.iter().map(|name| columns.find(name)).collect::<Result<Vec<_>, _>>().map_err(in_file)?;
        let mut arrays = self.source.open_with_copies(&indices, &copied).map_err(about(self.path))?;
        let copies = arrays.split_off(indices.len());
        let labels: Vec<_> = indices.iter().map(|&index| columns.short_label(index)).collect();
        let shape = common_shape(&arrays, &labels).map_err(in_file)?;
        let keep = |(index, array): (usize, Array)| match columns.names[index].trim() {
            "" => Kept::new(format!("column_{}", index + 1), array, &shape),
            name => Kept::new(name.to_owned(), array, &shape),
        };
        let kept = copied.into_iter().zip(copies).map(keep).collect::<Result<_, _>>().map_err(in_file)?;
        let (mut uses, mut entropy_has_no_unit) = (Vec::new(), false);
        for ((&position, &index), array) in positions.iter().zip(&indices).zip(&mut arrays) {
            let (name, quantity, unit) =
                (&columns.names[index], selection.supplies[position].quantity, array.unit.as_deref());
            let (decoding, words) =
                decodings[position].completed(&selection.problem, quantity, name, unit).map_err(in_file)?;
            let has_unit = decoding.factor.is_some() || ColumnName::parse(name).unit.or(unit).is_some();
            entropy_has_no_unit |= quantity == Quantity::Field(Field::Entropy) && !has_unit;
            decodings[position] = decoding;
            let what = match quantity {
                Quantity::Field(field) => field.name(),
                Quantity::Fraction(_) => "a mass fraction",
            };
            uses.push([vec![format!("{what} from {}", columns.label(index))], words].concat().join(" "));
            warnings.append(&mut array.warnings);
        }
        note!("{file} ({format}): {}", list(uses));
        for warning in warnings {
            note!("warning: {file}: {warning}");
        }
        Ok(Arrays { by_supply: positions.into_iter().zip(arrays).collect(), shape, kept, entropy_has_no_unit })
    }

    /// What the names leave open.
    fn doubts(&self, selection: &Selection, columns: &ColumnList) -> Vec<String> {
        let (mut doubts, mut has_fractions) = (Vec::new(), false);
        let is_mapped = |index: usize| self.mapped.iter().any(|wanted| columns.find(wanted) == Ok(index));
        for supply in &selection.supplies {
            let Origin::Column(index) = supply.origin else { continue };
            has_fractions |= matches!(supply.quantity, Quantity::Fraction(_));
            if supply.quantity == Quantity::Field(Field::Temperature)
                && columns.names[index].trim() == "t"
                && !is_mapped(index)
            {
                doubts
                    .push("'t' is taken for the temperature, not the time; --map temperature=SOURCE settles it".into());
            }
        }
        let is_left_out =
            |index: &usize| has_fractions && is_unknown_species(&columns.names[*index]) && !is_mapped(*index);
        for label in (0..columns.names.len()).filter(is_left_out).map(|index| columns.short_label(index)) {
            doubts
                .push(format!("the species {label} is not known, and is left out; give it with --map ISOTOPE=SOURCE"));
        }
        doubts
    }
}

/// The shape that the arrays share. A scalar goes with any.
fn common_shape(arrays: &[Array], labels: &[String]) -> Result<Vec<usize>, String> {
    let mut shaped = arrays.iter().map(|array| &array.shape).zip(labels).filter(|(shape, _)| !shape.is_empty());
    let Some((shape, first)) = shaped.next() else { return Ok(Vec::new()) };
    match shaped.find(|other| other.0 != shape) {
        Some((other, name)) => Err(format!(
            "the columns differ in length: {first} has the shape {}, and {name} has {}",
            shape_text(shape),
            shape_text(other)
        )),
        None => Ok(shape.clone()),
    }
}
