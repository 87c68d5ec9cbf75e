//! What datasets other than arrays say: the units of a table that Astropy wrote, and settings that are stored as scalars.

use hdf5_pure::{Dataset, Datatype, File};

use super::{dataset, small};
use crate::astropy::names_and_units;

const ASTROPY_METADATA: &str = "__table_column_meta__";

fn texts(dataset: &Dataset) -> Option<Vec<String>> {
    small::read(dataset).ok()?;
    dataset.read_string().ok()
}

/// The unit of one member of the records at `path`. The YAML is a dataset beside them, or in older files their attribute.
pub fn astropy_unit(file: &File, path: &str, member: &str) -> Option<String> {
    let beside = file.dataset(&format!("{path}.{ASTROPY_METADATA}")).ok().and_then(|yaml| texts(&yaml));
    let yaml = beside
        .or_else(|| Some(file.dataset(path).ok()?.attrs().ok()?.get(ASTROPY_METADATA)?.as_strings()?.to_vec()))?;
    let [_, unit] = names_and_units(yaml.iter().map(String::as_str)).into_iter().find(|[name, _]| name == member)?;
    Some(unit).filter(|unit| !unit.is_empty())
}

/// The value of a dataset that has only one, or of a member of its only record.
pub fn scalar(dataset: &Dataset, member: Option<&str>) -> Option<String> {
    dataset.shape().ok().filter(|shape| shape.iter().all(|&length| length == 1))?;
    let (offset, datatype) = match (dataset.datatype().ok()?, member) {
        (Datatype::Compound { members, .. }, Some(name)) => {
            let member = members.into_iter().find(|member| member.name == name)?;
            (member.byte_offset as usize, member.datatype)
        }
        (datatype, _) => (0, datatype),
    };
    let Ok(element) = dataset::element(&datatype) else { return texts(dataset)?.pop() };
    let mut value = [0.0_f64];
    element.decode(small::read(dataset).ok()?.1.get(offset..)?.get(..element.size)?, &mut value);
    Some(format!("{:e}", value[0]))
}
