//! A diagram of two fields, in which each cell counts by its mass.

use fermibose_plot::diagram::{Binned, Diagram};
use fermibose_plot::picture::{Picture, Subject};
use fermibose_plot::scale::Series;

use super::arguments::Arguments;
use super::input::Input;
use crate::cli::column_list::Found;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::output::note;

/// The names that meshes have for the density.
const DENSITIES: [&str; 3] = ["density", "dens", "rho"];

/// The columns whose product is a cell's weight, and a word for that. `x` tells the group of particles that is meant.
fn weights(arguments: &Arguments, input: &Input, x: Found) -> Outcome<(Vec<Found>, String)> {
    let leaf = input.find("leaf").ok();
    if !arguments.weight.is_empty() {
        let named: Vec<_> = arguments.weight.iter().map(|name| input.find(name)).collect::<Outcome<_>>()?;
        return Ok((named.into_iter().chain(leaf).collect(), arguments.weight.join(" × ")));
    }
    let group = x.of_file().map_or("", |index| input.columns.group(index));
    let masses = input.find(&format!("{group}/Masses")).ok();
    let density = DENSITIES.iter().find_map(|name| input.find(name).ok());
    let (factors, word) = match (masses, density, input.find("volume").ok()) {
        (Some(masses), ..) => (vec![masses], "mass"),
        (None, Some(density), Some(volume)) => (vec![density, volume], "mass"),
        (None, None, Some(volume)) => (vec![volume], "volume"),
        (None, _, None) => (Vec::new(), "cells"),
    };
    Ok((factors.into_iter().chain(leaf).collect(), word.to_owned()))
}

/// The diagram of `--x` and `--y`, coloured by `--field` if there is one; or else that of `--x` and the field.
pub fn picture(arguments: &Arguments, input: &mut Input, x: &str) -> Outcome<Picture> {
    if arguments.slice.is_some() {
        return Err(Failure::Usage("a diagram has all the cells, and takes no --slice".into()));
    }
    let x = input.find(x)?;
    let (y, field) = match &arguments.y {
        Some(y) => (input.find(y)?, arguments.field.as_deref().map(|name| input.find(name)).transpose()?),
        None => (input.field(arguments.field.as_deref())?, None),
    };
    let (weights, word) = weights(arguments, input, x)?;
    let mut arrays = input.arrays(&[&[x, y], field.as_slice(), &weights].concat())?;
    if let Some((label, _)) = arrays.iter().find(|(_, array)| array.shape != arrays[0].1.shape) {
        return Err(input.failed(format!("{label} does not have the shape of {}", arrays[0].0)));
    }
    let weights = arrays.split_off(arrays.len() - weights.len()).into_iter().map(|(_, array)| array).collect();
    let (label, field) = match field.and_then(|_| arrays.pop()) {
        Some((label, array)) => (format!("{label}, mean by {word}"), Some(array)),
        None => (format!("fraction of the {word}"), None),
    };
    let axes = [arrays.remove(0), arrays.remove(0)];
    let binned = Diagram { axes, weights, field }.binned().map_err(|error| input.failed(error))?;
    let Binned { values, x, y, left_out } = binned;
    if left_out > 0 {
        note!("warning: {left_out} cells are left out, since a value is not finite or the weight is negative");
    }
    Ok(Picture {
        title: arguments.title(""),
        field: Series { label, values },
        x,
        y: Some(y),
        scale: arguments.scale(),
        subject: Subject::Bins,
        is_to_scale: false,
    })
}
