//! FLASH's plot and checkpoint files: one dataset of blocks for each variable, and small ones for the mesh and the run.

use std::io;
use std::path::Path;

use hdf5_pure::{Datatype, File};

use super::writer::{Contents, Dataset, Values, Writer};
use super::{dataset, small};
use crate::array::checked_shape;
use crate::errors::bad;
use crate::mesh::{AXISYMMETRIC, CARTESIAN, Faces, Mesh, MeshBlock, POLAR, SPHERICAL};
use crate::sink::{Layout, Sink, Template};

pub const VARIABLE_NAMES: &str = "unknown names";
pub const TRACERS: &str = "tracer particles";
const MAX_TRACER_COLUMNS: usize = 100_000;
const TRACER_NAMES: &str = "particle names";
const NOT_OF_THE_MESH: [&str; 4] = [VARIABLE_NAMES, TRACERS, TRACER_NAMES, "localnp"];

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).split('\0').next().unwrap_or_default().trim().to_lowercase()
}

/// The names and values of a list of real or string settings.
fn settings_in(file: &File, list: &str) -> Option<Vec<(String, String)>> {
    let dataset = file.dataset(list).ok()?;
    let Datatype::Compound { size: size @ 1.., members } = dataset.datatype().ok()? else { return None };
    let part = |record: &[u8], name: &str| {
        let member = members.iter().find(|member| member.name == name)?;
        let bytes = record.get(member.byte_offset as usize..)?;
        if let Datatype::String { size, .. } = member.datatype {
            return Some(text(bytes.get(..size as usize)?));
        }
        let element = dataset::element(&member.datatype).ok()?;
        let mut value = [0.0_f64];
        element.decode(bytes.get(..element.size)?, &mut value);
        Some(format!("{:e}", value[0]))
    };
    let (_, records) = small::read(&dataset).ok()?;
    records.chunks(size as usize).map(|record| Some((part(record, "name")?, part(record, "value")?))).collect()
}

pub fn settings(file: &File) -> Vec<(String, String)> {
    let lists = ["string scalars", "string runtime parameters", "real runtime parameters"];
    lists.iter().filter_map(|list| settings_in(file, list)).flatten().collect()
}

/// What each column of the tracers holds.
pub fn tracer_names(file: &File) -> Option<Vec<String>> {
    let list = file.dataset(TRACER_NAMES).ok()?;
    let size = list.element_size().ok().filter(|&size| size > 0)?;
    let (_, names) = small::read(&list).ok()?;
    Some(names.chunks(size as usize).take(MAX_TRACER_COLUMNS).map(text).collect())
}

/// The shape of the first variable in the list: blocks, z, y and x.
fn variable_shape(file: &File) -> Option<[usize; 4]> {
    let list = file.dataset(VARIABLE_NAMES).ok()?;
    let size = list.element_size().ok()? as usize;
    let (_, names) = small::read(&list).ok()?;
    let first = String::from_utf8_lossy(names.get(..size)?);
    let first = first.trim_end_matches('\0');
    let variable = file.dataset(first).or_else(|_| file.dataset(first.trim())).ok()?;
    checked_shape(&variable.shape().ok()?).ok()?.try_into().ok().filter(|shape: &[usize; 4]| !shape.contains(&0))
}

pub fn mesh(file: &File) -> io::Result<Option<Mesh>> {
    let Some([count, z, y, x]) = variable_shape(file).filter(|_| file.dataset("bounding box").is_ok()) else {
        return Ok(None);
    };
    let (shape, ends) = small::numbers(file, "bounding box")?;
    let (_, levels) = small::numbers(file, "refine level")?;
    if !matches!(shape[..], [blocks, 1..=3, 2] if blocks == count && levels.len() == count) {
        return Err(bad("'bounding box' and 'refine level' do not list the blocks of the variables"));
    }
    let geometry = settings(file).into_iter().find(|(name, _)| name == "geometry");
    let axis_names = match geometry.map(|(_, value)| value).as_deref() {
        Some("cylindrical") => AXISYMMETRIC,
        Some("polar") => POLAR,
        Some("spherical") => SPHERICAL,
        _ => CARTESIAN,
    };
    // FLASH counts its levels from 1. What it stores for an axis that it does not use is often no extent at all.
    let block = |(ends, &level): (&[f64], &f64)| {
        let faces = |axis: usize| match (ends.get(2 * axis..2 * axis + 2), [x, y, z][axis]) {
            (Some(ends), cells) if cells > 1 || axis == 0 => Faces::Even { low: ends[0], high: ends[1], cells },
            _ => Faces::absent(axis_names[axis]),
        };
        MeshBlock { level: (level - 1.0) as usize, faces: std::array::from_fn(faces) }
    };
    let time = settings_in(file, "real scalars").into_iter().flatten().find(|(name, _)| name == "time");
    Ok(Some(Mesh {
        axis_names,
        blocks: ends.chunks(2 * shape[1]).zip(&levels).map(block).collect(),
        time: time.and_then(|(_, time)| time.parse().ok()),
        why_no_volumes: None,
    }))
}

/// The snapshot whose mesh an output is to have.
pub struct Original {
    shape: [usize; 4],
    description: Vec<(String, Values)>,
}

impl Original {
    pub fn read<'a>(file: &File, names: impl Iterator<Item = &'a str>) -> io::Result<Self> {
        let shape = mesh(file)?.and(variable_shape(file)).ok_or_else(|| bad("it does not say where its blocks lie"))?;
        Ok(Self { shape, description: small::copies(file, names.filter(|name| !NOT_OF_THE_MESH.contains(name)))? })
    }
}

impl Template for Original {
    fn shape(&self) -> Vec<usize> {
        self.shape.to_vec()
    }

    fn create(&self, path: &Path, layout: &Layout) -> io::Result<Box<dyn Sink>> {
        let is_free = |name: &str| layout.columns.iter().all(|column| column.name != name);
        let mut streamed: Vec<_> = layout.columns.iter().map(|column| Dataset::of_column(layout, column)).collect();
        for &(column, name) in &layout.own_names {
            streamed[column].names.push(name.to_owned());
        }
        let names: Vec<_> = streamed.iter().flat_map(|dataset| &dataset.names).map(String::as_str).collect();
        let names = Values::of_names(&names, vec![names.len(), 1]);
        let description = self.description.iter().filter(|(name, _)| is_free(name));
        let whole =
            description.map(|(name, values)| (name.as_str(), values)).chain([(VARIABLE_NAMES, &names)]).collect();
        let contents = Contents { notes: &layout.notes, attributes: Vec::new(), streamed, whole };
        Ok(Box::new(Writer::new(std::fs::File::create(path)?, &contents)?))
    }
}
