//! HDF5: any numeric datasets, and the layouts of FLASH and Athena++.

mod attributes;
mod dataset;
mod layout5;
mod writer;

use std::io;
use std::path::{Path, PathBuf};

use hdf5_pure::{AttrValue, Datatype, DatatypeByteOrder, File, Group};

pub use writer::Writer;

use self::dataset::damaged;
use super::array::{Array, Number};
use super::errors::{bad, within};
use super::source::Source;

/// The search for datasets stops at this depth and at this many groups, since links can form cycles.
const MAX_DEPTH: usize = 16;
const MAX_GROUPS: usize = 10_000;
const MAX_PARAMETER_BYTES: u64 = 1 << 24;

/// A dataset, or one of the variables that are packed along its first axis.
struct Variable {
    name: String,
    dataset: String,
    packed: Option<usize>,
}

struct Reader {
    path: PathBuf,
    file: File,
    format: &'static str,
    variables: Vec<Variable>,
    scratch: PathBuf,
}

/// Adds the path of each dataset below a group.
fn walk(group: &Group, prefix: &str, groups: &mut usize, paths: &mut Vec<String>) -> Result<(), hdf5_pure::Error> {
    paths.extend(group.datasets()?.into_iter().map(|name| format!("{prefix}{name}")));
    for (name, child) in group.iter_groups()? {
        *groups += 1;
        if *groups < MAX_GROUPS && prefix.matches('/').count() < MAX_DEPTH {
            walk(&child, &format!("{prefix}{name}/"), groups, paths)?;
        }
    }
    Ok(())
}

/// Athena++ names its datasets, the number of variables in each, and all the variables, in the root's attributes.
fn athena_variables(file: &File) -> Option<Vec<Variable>> {
    let attributes = file.root().attrs().ok()?;
    let strings = |name: &str| attributes.get(name).and_then(AttrValue::as_strings);
    let counts = attributes.get("NumVariables")?.to_u64s()?;
    let places = strings("DatasetNames")?
        .iter()
        .zip(counts)
        .flat_map(|(dataset, count)| (0..count as usize).map(move |index| (dataset, index)));
    let variable = |(name, (dataset, index)): (&String, (&String, usize))| Variable {
        name: name.clone(),
        dataset: dataset.trim().to_owned(),
        packed: Some(index),
    };
    Some(strings("VariableNames")?.iter().zip(places).map(variable).collect())
}

/// FLASH keeps its runtime parameters as records of a name and a value.
fn flash_parameter(file: &File, wanted: &str) -> Option<f64> {
    let dataset = file.dataset("real runtime parameters").ok()?;
    let Datatype::Compound { size, members } = dataset.datatype().ok()? else { return None };
    let member = |name: &str| members.iter().find(|member| member.name == name);
    let (name, value) = (member("name")?, member("value")?);
    let (Datatype::String { size: length, .. }, Datatype::FloatingPoint { size: 8, byte_order, .. }) =
        (&name.datatype, &value.datatype)
    else {
        return None;
    };
    let count = dataset.shape().ok()?.iter().try_fold(u64::from(size), |bytes, &length| bytes.checked_mul(length))?;
    let records = (1..=MAX_PARAMETER_BYTES).contains(&count).then(|| dataset.read_raw().ok())??;
    let is_wanted = |record: &&[u8]| {
        let text = record.get(name.byte_offset as usize..).and_then(|rest| rest.get(..*length as usize));
        String::from_utf8_lossy(text.unwrap_or_default()).trim_matches([' ', '\0']).eq_ignore_ascii_case(wanted)
    };
    let bytes = *records.chunks(size as usize).find(is_wanted)?.get(value.byte_offset as usize..)?.first_chunk()?;
    Some(if *byte_order == DatatypeByteOrder::BigEndian {
        f64::from_be_bytes(bytes)
    } else {
        f64::from_le_bytes(bytes)
    })
}

pub fn open(path: &Path, scratch: &Path) -> io::Result<Box<dyn Source>> {
    let source = layout5::AsLayout4::new(std::fs::File::open(path)?).map_err(|error| damaged(error.into()))?;
    let file = File::from_source(source).map_err(damaged)?;
    let mut paths = Vec::new();
    walk(&file.root(), "", &mut 0, &mut paths).map_err(damaged)?;
    let mut variables = athena_variables(&file).unwrap_or_default();
    let format = match paths.iter().any(|path| path == "unknown names") {
        true => "FLASH file",
        false if !variables.is_empty() => "Athena++ file",
        false => "HDF5 file",
    };
    variables.extend(paths.into_iter().map(|path| Variable { name: path.clone(), dataset: path, packed: None }));
    Ok(Box::new(Reader { path: path.to_owned(), file, format, variables, scratch: scratch.to_owned() }))
}

impl Reader {
    fn variable(&self, variable: &Variable) -> io::Result<Array> {
        let mut array =
            dataset::open(&self.path, self.file.dataset(&variable.dataset).map_err(damaged)?, &self.scratch)?;
        if let Some(index) = variable.packed {
            if array.shape.first().is_none_or(|&count| index >= count) {
                return Err(bad("the attribute NumVariables lists more variables than it has"));
            }
            if array.element.number != Number::Float {
                return Err(bad(
                    "it is one of Athena++'s integer outputs, whose scale the file does not hold; write floats",
                ));
            }
            array.shape.remove(0);
            array.first = index * array.shape.iter().product::<usize>();
        }
        Ok(array)
    }
}

impl Source for Reader {
    fn format(&self) -> &'static str {
        self.format
    }

    fn names(&self) -> Vec<String> {
        self.variables.iter().map(|variable| variable.name.clone()).collect()
    }

    fn recorded_coulomb(&self) -> Option<bool> {
        flash_parameter(&self.file, "eos_coulombMult").map(|multiplier| multiplier != 0.0)
    }

    fn open(self: Box<Self>, columns: &[usize]) -> io::Result<Vec<Array>> {
        let open =
            |variable: &Variable| self.variable(variable).map_err(within(format!("dataset '{}'", variable.dataset)));
        columns.iter().map(|&column| open(&self.variables[column])).collect()
    }
}
