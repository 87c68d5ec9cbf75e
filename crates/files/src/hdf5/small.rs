//! Reads the small datasets that describe a mesh, whole.

use std::io;

use hdf5_pure::{Dataset, File};

use super::dataset::{damaged, element};
use super::datatype;
use super::writer::Values;
use crate::array::checked_shape;
use crate::errors::{bad, within};

const MAX_BYTES: u64 = 256 << 20;

/// The shape and the bytes.
pub fn read(dataset: &Dataset) -> io::Result<(Vec<usize>, Vec<u8>)> {
    let shape = checked_shape(&dataset.shape().map_err(damaged)?)?;
    let size = dataset.element_size().map_err(damaged)?.saturating_mul(shape.iter().product::<usize>() as u64);
    if size > MAX_BYTES {
        return Err(bad(format!("it is beyond the limit of {MAX_BYTES} bytes for a part of a mesh")));
    }
    let bytes = if size == 0 { Vec::new() } else { dataset.read_raw().map_err(damaged)? };
    if bytes.len() as u64 == size { Ok((shape, bytes)) } else { Err(bad("it is truncated")) }
}

/// The shape and the values.
pub fn numbers(file: &File, name: &str) -> io::Result<(Vec<usize>, Vec<f64>)> {
    let decode = || {
        let dataset = file.dataset(name).map_err(damaged)?;
        let element = element(&dataset.datatype().map_err(damaged)?)?;
        let (shape, bytes) = read(&dataset)?;
        let mut values = vec![0.0; bytes.len() / element.size];
        element.decode(&bytes, &mut values);
        Ok((shape, values))
    };
    decode().map_err(within(format!("dataset '{name}'")))
}

/// Those of these datasets that have fewer axes than a variable, and a type that can be written.
pub fn copies<'a>(file: &File, names: impl Iterator<Item = &'a str>) -> io::Result<Vec<(String, Values)>> {
    let mut copies = Vec::new();
    for name in names {
        let Ok(dataset) = file.dataset(name) else { continue };
        let is_small = dataset.shape().map_err(damaged)?.len() < 4;
        if let Some(datatype) = datatype::of_stored(&dataset.datatype().map_err(damaged)?).filter(|_| is_small) {
            let (shape, bytes) = read(&dataset).map_err(within(format!("dataset '{name}'")))?;
            copies.push((name.to_owned(), Values { datatype, shape, bytes }));
        }
    }
    Ok(copies)
}
