//! What the names and the places of the chosen columns leave open. Each doubt is an error, with the option that settles it.

use std::iter::zip;

use fermibose_core::common::constants::domain::TEMPERATURE_MIN;
use fermibose_files::Source;

use super::choice::Choice;
use crate::Field;
use crate::cli::evaluate::arguments::Common;
use crate::columns::lookalikes::{could_be_fractions, possible_species};
use crate::columns::names::Quantity;
use crate::columns::selection::InputSource;
use crate::problem::Kind;

/// Those that show before any array is open.
pub fn check_names(choice: &Choice, file: &mut dyn Source, common: &Common) -> Result<(), String> {
    check_rival_groups(choice)?;
    if common.given.is_none() {
        check_time(choice, file)?;
        check_row_numbers(choice, file)?;
    }
    check_species(choice, file)
}

/// The column that was taken for a field by one of these letters alone, with no unit.
fn lone_letter(choice: &Choice, file: &dyn Source, field: Field, letters: &[&str]) -> Option<usize> {
    let column = choice.selection.column_of(field).filter(|&column| !choice.options.is_mapped(column))?;
    let is_lone = letters.contains(&choice.columns.conventions[column].name.trim());
    (is_lone && file.unit(column).is_none()).then_some(column)
}

fn check_time(choice: &Choice, file: &mut dyn Source) -> Result<(), String> {
    let Some(column) = lone_letter(choice, file, Field::Temperature, &["t"]) else { return Ok(()) };
    let is_stellar = matches!(choice.selection.problem.kind, Kind::Eos(_));
    let values = file.peek(&[column]).concat();
    let others = [Field::Energy, Field::Pressure, Field::Entropy, Field::Enthalpy];
    let cause = match others.into_iter().find(|&field| choice.unused_column(field).is_some()) {
        _ if choice.columns.facts.has_any(&["time"]) => return Ok(()),
        Some(field) => format!("the file also has the {field}, which --given {field} starts from"),
        None if values.len() > 1 && values.is_sorted_by(|earlier, later| earlier < later) => {
            "it rises from row to row".into()
        }
        None if is_stellar && values.iter().any(|&value| value < TEMPERATURE_MIN) => {
            format!("it goes below {TEMPERATURE_MIN:.0} K")
        }
        None => return Ok(()),
    };
    Err(format!("'t' may be the time: {cause}. If it is the temperature, give --map temperature=t"))
}

fn check_row_numbers(choice: &Choice, file: &mut dyn Source) -> Result<(), String> {
    let Some(column) = lone_letter(choice, file, Field::NumberDensity, &["n", "N"]) else { return Ok(()) };
    let values = file.peek(&[column]).concat();
    let is_index = |value: &f64| value.fract() == 0.0 && *value <= u32::MAX.into();
    if values.len() > 1 && values.iter().all(is_index) && values.is_sorted_by(|earlier, later| earlier < later) {
        let name = choice.columns.list.names[column].trim();
        return Err(format!(
            "'{name}' may count the rows. If it is the number density, give --map number_density={name}"
        ));
    }
    Ok(())
}

/// A species that is left out is lost within the tolerance of the sum, and beside `--rest` whatever its size.
fn check_species(choice: &Choice, file: &mut dyn Source) -> Result<(), String> {
    let has_rest = choice.options.has_rest();
    if !has_rest && !choice.selection.has_fraction_columns() {
        return Ok(());
    }
    let list = &choice.columns.list;
    let names = choice.columns.standard_names();
    let used: Vec<_> = choice.selection.sources.iter().filter_map(InputSource::column).collect();
    let is_taken =
        |column: usize| choice.options.is_mapped(column) || used.iter().any(|&other| list.stored(other) == column);
    let is_beside_inputs = |column: usize| used.iter().any(|&other| lies_within(list.group(column), list.group(other)));
    let mut suspects = possible_species(&names, has_rest);
    suspects.retain(|&column| !is_taken(column) && is_beside_inputs(column));
    let could_be_one = |(column, values): &(usize, Vec<f64>)| {
        choice.columns.conventions[*column].is_per_volume || could_be_fractions(&names[*column], values)
    };
    let unknown: Vec<_> =
        zip(suspects.clone(), file.peek(&suspects)).filter(could_be_one).map(|(column, _)| column).collect();
    if unknown.is_empty() {
        return Ok(());
    }
    Err(format!(
        "these may be mass fractions, and name no isotope: {}. Give each that is one with --map ISOTOPE=SOURCE, and the \
         others with --ignore A,B",
        list.short_labels(&unknown)
    ))
}

/// Refuses a state from two groups, of which one has both its parts.
fn check_rival_groups(choice: &Choice) -> Result<(), String> {
    let list = &choice.columns.list;
    let [first, second] = [0, 1].map(|position| &choice.selection.sources[position]);
    for (source, partner) in [(first, second), (second, first)] {
        let (Some(column), Some(partner), Quantity::Field(field)) =
            (choice.own_choice(source), partner.column(), source.quantity)
        else {
            continue;
        };
        let is_beside_partner = |&other: &usize| list.group(other) == list.group(partner);
        let rival = choice.options.candidates().columns_for(field).into_iter().find(is_beside_partner);
        if let Some(rival) = rival.filter(|&rival| list.original(rival) != list.original(column)) {
            let [best, rival, partner] = [column, rival, partner].map(|index| list.short_label(index));
            return Err(format!(
                "{field} could be either of {best} and {rival}, which is beside {partner}; choose with --map {field}=SOURCE"
            ));
        }
    }
    Ok(())
}

/// Refuses arrays from different groups. A composition may lie in a group within that of the state. `is_scalar` says whether
/// the source at a position is one value for all cells.
pub fn check_groups(choice: &Choice, is_scalar: impl Fn(usize) -> bool) -> Result<(), String> {
    let list = &choice.columns.list;
    let sources = choice.selection.sources.iter().enumerate().filter(|(position, _)| !is_scalar(*position));
    let arrays: Vec<_> = sources.filter_map(|(_, source)| Some((source, source.column()?))).collect();
    let Some((&(_, first), others)) = arrays.split_first() else { return Ok(()) };
    let home = list.group(first);
    // The user has named a column of that group, and so vouches for it.
    let is_vouched_for = |group: &str| {
        others
            .iter()
            .any(|&(source, column)| lies_within(group, list.group(column)) && choice.own_choice(source).is_none())
    };
    let is_apart = |&&(source, column): &&(&InputSource, usize)| {
        let group = list.group(column);
        !((lies_within(group, home) && source.quantity.is_of_composition())
            || is_vouched_for(group)
            || list.are_in_one_group(first, column))
    };
    others.iter().find(is_apart).map_or(Ok(()), |&(_, other)| {
        let [one, other] = [first, other].map(|index| list.short_label(index));
        Err(format!("{one} and {other} are in different groups; if they belong together, name the second with --map"))
    })
}

fn lies_within(group: &str, outer: &str) -> bool {
    outer.is_empty() || group.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
